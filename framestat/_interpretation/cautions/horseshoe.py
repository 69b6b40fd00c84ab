"""Axes that only bend earlier ones."""

from collections.abc import Iterator, Sequence

from framestat._interpretation.cautions.caution import Caution, Gravity, Kind, axes_of
from framestat._interpretation.cautions.evidence import Evidence, bearers
from framestat._interpretation.cautions.remedy import AS_NUMBERS, Remedy, first_axes
from framestat._interpretation.findings.horseshoes import places_along

_HALF_ITS_DUE = 0.5


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit = evidence.fit
    bent = [each for each in evidence.artefacts.horseshoes if each.axis < fit.axes.count]
    axes = bearers(fit, [each.axis for each in bent])
    if axes_of(earlier, Gravity.MISTAKEN).issuperset(axes):
        return
    sources = sorted({source for each in bent for source in each.sources})
    values = {
        "sources": [source + 1 for source in sources],
        "count": len(bent),
        "before": bent[0].axis,
        "table": fit.variables is None,
    }
    key = "arch_rotated" if fit.axes.rotation else "arch"
    remedies = _remedies(evidence, axes, sources, bent[0].axis)
    yield KIND.caution(key, axes, values, remedies, explains_instability=True)


def _remedies(
    evidence: Evidence, axes: Sequence[int], sources: Sequence[int], n_before: int
) -> Iterator[Remedy]:
    if (variables := evidence.fit.variables) is None:
        yield first_axes(n_before)
        return
    if evidence.has_scales:
        yield AS_NUMBERS
        yield Remedy("merged", {"scales": "merged"})
    # A horseshoe shows that answers have an order, and the axis that it bends shows which.
    shares = variables.contributions[:, [number - 1 for number in axes]].max(axis=1)
    unordered = {
        each.name
        for each in evidence.categorical
        if not each.column.ordered and len(each.categories) > 2
    }
    places = {
        name: places_along(variables, name, sources)
        for name, share in zip(variables.names, shares, strict=True)
        if name in unordered and share * len(shares) > _HALF_ITS_DUE
    }
    if places:
        yield Remedy("order", AS_NUMBERS.options, places=places)


KIND = Kind("horseshoe", Gravity.HOLLOW, _test)
