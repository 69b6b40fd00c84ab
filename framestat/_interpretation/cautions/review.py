"""What an expert would warn of before reading the axes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._coding.ordering import is_non_answer
from framestat._interpretation.findings.artefacts import Artefacts
from framestat._interpretation.findings.concentration import NEARLY_ALL, Few
from framestat._interpretation.findings.skipping import Skips
from framestat._interpretation.findings.ties import find_ties
from framestat._support.arrays import Indices, Mask, Vector, ratio

RARE = 0.05
_RARE_SHARE = 0.25
_VARIABLE_SHARE = 0.6
_NON_RESPONSE_SHARE = 0.4
_SPREAD_SHARE = 0.25
_MOSTLY_CHANCE = 0.6
KINDS = (
    *("few_individuals", "filter", "non_response", "response_style", "chance", "horseshoe"),
    *("rare_category", "single_variable", "unstable", "close_axes"),
)
"""From the one that most misleads a reader to the one that least does."""


@dataclass(frozen=True)
class Caution:
    kind: str
    key: str
    """That of its sentence."""
    axes: tuple[int, ...]
    """The numbers of the shown axes that it bears on."""
    values: Mapping[str, Any] = field(default_factory=dict)

    @property
    def variable(self) -> str | None:
        return self.values.get("variable")


def by_importance(cautions: Iterable[Caution]) -> tuple[Caution, ...]:
    return tuple(sorted(cautions, key=lambda each: (KINDS.index(each.kind), each.axes)))


def readable_axes(fit: Fit, artefacts: Artefacts) -> Mask:
    """The shown axes that are not mostly chance."""
    return _shares(fit, np.flatnonzero(~artefacts.above)) < _MOSTLY_CHANCE


def is_for_the_map(fit: Fit, artefacts: Artefacts) -> bool:
    """Whether a questionnaire keeps a second axis that it knows to be chance. Nobody is misled."""
    return bool(fit.provenance and not fit.axes.rotation and artefacts.above.tolist() == [1, 0])


def find_cautions(
    fit: Fit, points: Points, artefacts: Artefacts, few: Mapping[int, Few]
) -> tuple[Caution, ...]:
    found, readable = list(_chance(fit, artefacts)), readable_axes(fit, artefacts)
    for index in range(fit.axes.count):
        # The first explanation is the most telling: non-answers are often rare as well.
        causes = []
        if index in few and (readable[index] or few[index].share > NEARLY_ALL):
            causes.append(Caution("few_individuals", "few", (index + 1,), few[index]._asdict()))
        if readable[index]:
            causes += _non_response(fit, artefacts.skips, index)
            causes += _rare_categories(points, index)
        if readable[index] or (fit.variables and fit.variables.weighted):
            causes += _single_variable(fit, index)
        found += causes[:1]
        # Answers that only look skipped may be real, and are then merely rare.
        labels = causes[0].values.get("labels") if causes else None
        if labels and not any(map(is_non_answer, labels)):
            found += _rare_categories(points, index)
    explained = {number for each in found if each.kind in KINDS[:3] for number in each.axes}
    curves = [*_styles(fit, artefacts), *_horseshoes(fit, artefacts)]
    found += [each for each in curves if not explained.issuperset(each.axes)]
    real = artefacts.real
    if not fit.axes.rotation:
        real[[number - 1 for number in explained]] = False
    return by_importance([*found, *_close_axes(fit, real)])


def _shares(fit: Fit, principal: Sequence[int] | Indices) -> Vector:
    """How much of each shown axis comes from these principal ones."""
    squares = (fit.axes.matrix / fit.axes.lengths) ** 2
    return squares[[at for at in principal if at < len(squares)]].sum(axis=0)


def _bearers(fit: Fit, principal: Sequence[int]) -> tuple[int, ...]:
    """The numbers of the shown axes over which a rotation has spread these principal ones."""
    shares = _shares(fit, principal)
    return _numbers((shares > 0) & (shares >= min(_SPREAD_SHARE, shares.max())))


def _numbers(axes: Mask) -> tuple[int, ...]:
    return tuple((np.flatnonzero(axes) + 1).tolist())


def _chance(fit: Fit, artefacts: Artefacts) -> Iterator[Caution]:
    failed = ~artefacts.above[: fit.axes.count]
    values = {"count": int((~failed).sum()), "total": len(failed)}
    if failed.all() and fit.contingency and (test := fit.contingency.verdict):
        yield Caution("chance", "unrelated_table", _numbers(failed), {"p_value": test.p_value})
    elif not artefacts.above.any():
        yield Caution("chance", "unrelated", _numbers(failed), values)
    elif failed.any() and fit.axes.rotation:
        ranks = np.argsort(
            np.argsort(-_shares(fit, np.flatnonzero(failed)).round(9), kind="stable")
        )
        weakest = (ranks < failed.sum()) | ~readable_axes(fit, artefacts)
        yield Caution("chance", "chance_rotated", _numbers(weakest), values)
    elif failed.any() and not is_for_the_map(fit, artefacts):
        is_last = not artefacts.above[failed.argmax() :].any()
        yield Caution("chance", "chance", _numbers(failed), {"is_last": is_last})


def _non_response(fit: Fit, skips: Skips | None, index: int) -> Iterator[Caution]:
    """Passive non-answers count too: those who skip questions lack all the active answers."""
    if skips is None or fit.variables is None or not skips.items.any():
        return
    inventory = fit.variables.inventory
    between, total = skips.spreads(fit.axes.matrix[:, index], of_groups=fit.is_between)
    if ratio(between.sum(), total) <= _NON_RESPONSE_SHARE:
        return
    items = np.flatnonzero(between > 0.1 * between.max())
    items = items[np.argsort(-between[items].round(9), kind="stable")]
    block = skips.block_of(int(items[0]))
    if cause := skips.filter_of(block, fit.supplements):
        names = list(dict.fromkeys(name for name, _ in inventory.keys(block)))
        values = {"variable": cause.variable, "answers": cause.labels, "block": names}
        yield Caution("filter", "filter", (index + 1,), values)
        return
    # Once passive, their axis shrinks by about their frequency; and chance gives an axis 1.
    frequency = np.average(inventory.centres[items], weights=between[items])
    left = frequency * fit.variances[index] / fit.average_eigenvalue
    names, labels = (list(dict.fromkeys(each)) for each in zip(*inventory.keys(items), strict=True))
    is_curable = bool(inventory.active[items].all() and left < 1)
    is_block = 2 * len(names) <= len(inventory.names)
    advice = {"active": is_curable, "is_block": is_block}
    yield Caution(
        "non_response", "skipped", (index + 1,), {"block": names, "labels": labels, **advice}
    )


def _rare_categories(points: Points, index: int) -> Iterator[Caution]:
    """Rare points that each give far more than their due, and together a quarter."""
    contributions = points.contributions[:, index]
    rare = np.nan_to_num(points.frequencies, nan=1) < RARE
    apart = points.in_several_sets
    if apart:
        rare &= points.frequencies < points.averages / 2
    chosen = np.flatnonzero(rare & (contributions > np.maximum(3 * points.averages, 0.1)))
    chosen = chosen[np.argsort(-contributions[chosen].round(9), kind="stable")]
    if len(chosen):
        chosen = chosen[points.sets[chosen] == points.sets[chosen[0]]]
    share = float(contributions[chosen].sum())
    if share > (1.6 if apart else 1) * _RARE_SHARE:
        values = {
            "categories": [(points.variables[at], points.labels[at]) for at in chosen],
            "share": share,
            "frequency": float(points.frequencies[chosen].max()),
        }
        key = "light_point" if apart else "rare_category"
        yield Caution("rare_category", key, (index + 1,), values)


def _single_variable(fit: Fit, index: int) -> Iterator[Caution]:
    """Groups may well differ in one variable alone."""
    if fit.variables and len(fit.variables.names) > 2 and not fit.is_between:
        shares = fit.variables.contributions[:, index]
        if shares.max() > _VARIABLE_SHARE:
            values = {
                "variable": fit.variables.names[shares.argmax()],
                "share": float(shares.max()),
            }
            yield Caution("single_variable", "single_variable", (index + 1,), values)


def _styles(fit: Fit, artefacts: Artefacts) -> Iterator[Caution]:
    for style in artefacts.styles:
        if axes := _bearers(fit, style.axes):
            is_whole = (
                len(axes) == 1 and _shares(fit, style.axes).max() * style.correlation**2 > 0.6
            )
            values = {"questions": style.n_questions, "partly": not is_whole}
            yield Caution("response_style", f"style_{style.name}", axes, values)


def _horseshoes(fit: Fit, artefacts: Artefacts) -> Iterator[Caution]:
    bent = [each for each in artefacts.horseshoes if each.axis < fit.axes.count]
    if bent:
        values = {
            "sources": sorted({source + 1 for each in bent for source in each.sources}),
            "count": len(bent),
            "before": bent[0].axis,
            "table": fit.variables is None,
        }
        key = "arch_rotated" if fit.axes.rotation else "arch"
        yield Caution("horseshoe", key, _bearers(fit, [each.axis for each in bent]), values)


def _close_axes(fit: Fit, real: Mask) -> Iterator[Caution]:
    """A rotation does not depend on how its own axes were told apart, only on where they stop."""
    last = fit.axes.count
    for tie in find_ties(fit, real):
        numbers = tuple(range(tie.start + 1, tie.stop + 1))
        values = {"numbers": numbers, "apart": tie.is_apart, "last": last, "plane": None}
        if not fit.axes.rotation and tie.start < last:
            yield Caution("close_axes", "tied", numbers[: last - tie.start], values)
        elif tie.start < last < tie.stop:
            axes = _bearers(fit, range(tie.start, last))
            yield Caution("close_axes", "tied_cut", axes, values)
