"""An axis that sets apart those who skipped questions, of their own accord or behind a filter."""

from collections.abc import Iterator, Sequence

import numpy as np

from framestat._interpretation.cautions.caution import Caution, Gravity, Kind, axes_of
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Remedy, Respondents
from framestat._support.arrays import Indices, Vector, ratio

_SHARE = 0.4


def _made_by_skipping(
    evidence: Evidence, earlier: Sequence[Caution]
) -> Iterator[tuple[int, Indices, Vector]]:
    """Each such axis's position, the non-answers that make it, and the variance of each.

    Passive non-answers count too: those who skip questions lack all the active answers.
    """
    fit, skips, taken = evidence.fit, evidence.artefacts.skips, axes_of(earlier, Gravity.MISTAKEN)
    if skips is None or not skips.items.any():
        return
    for index in np.flatnonzero(evidence.readable).tolist():
        between, total = skips.spreads(fit.axes.matrix[:, index], of_groups=fit.is_between)
        if index + 1 not in taken and ratio(between.sum(), total) > _SHARE:
            items = np.flatnonzero(between > 0.1 * between.max())
            items = items[np.argsort(-between[items].round(9), kind="stable")]
            yield index, items, between[items]


def _filters(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit, skips = evidence.fit, evidence.artefacts.skips
    if skips is None or fit.variables is None:
        return
    for index, items, _ in _made_by_skipping(evidence, earlier):
        block = skips.block_of(int(items[0]))
        if cause := skips.filter_of(block, fit.supplements):
            names = list(dict.fromkeys(name for name, _ in fit.variables.inventory.keys(block)))
            values = {"variable": cause.variable, "answers": cause.labels, "block": names}
            remedies = [
                Remedy("leave_out", left_out=tuple(names)),
                Remedy("asked", among=Respondents(cause.variable, tuple(cause.labels))),
            ]
            yield FILTER.caution("filter", [index + 1], values, remedies)


def _non_response(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit = evidence.fit
    if fit.variables is None:
        return
    inventory = fit.variables.inventory
    for index, items, variances in _made_by_skipping(evidence, earlier):
        # Once passive, their axis shrinks by about their frequency; and chance gives an axis 1.
        frequency = np.average(inventory.centres[items], weights=variances)
        left = frequency * fit.variances[index] / fit.average_eigenvalue
        names, labels = (list(dict.fromkeys(x)) for x in zip(*inventory.keys(items), strict=True))
        is_curable = bool(inventory.active[items].all() and left < 1)
        is_block = 2 * len(names) <= len(inventory.names)
        values = {"block": names, "labels": labels, "active": is_curable, "is_block": is_block}
        remedies = _remedies(names, labels, is_curable, is_block)
        yield NON_RESPONSE.caution("skipped", [index + 1], values, remedies)


def _remedies(
    names: list[str], labels: list[str], is_curable: bool, is_block: bool
) -> Iterator[Remedy]:
    if is_curable:
        yield Remedy("passive", passive=tuple((name, x) for name in names for x in labels))
        return
    if is_block:
        yield Remedy("leave_out", left_out=tuple(names))
    yield Remedy("answered", among=Respondents(names[0], tuple(labels)))


FILTER = Kind("filter", Gravity.MISTAKEN, _filters)
NON_RESPONSE = Kind("non_response", Gravity.MISTAKEN, _non_response)
