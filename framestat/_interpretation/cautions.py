"""What an expert would warn of before reading the axes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._arrays import Vector, ratio
from framestat._coding.ordering import is_non_answer
from framestat._interpretation.dimensions import Dimensions

RARE = 0.05
_RARE_SHARE = 0.25
_VARIABLE_SHARE = 0.6
_NON_RESPONSE_SHARE = 0.4
_PARABOLA_SHARE = 0.7
_PARABOLA_F = 25
_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Caution:
    key: str
    axes: tuple[int, ...]
    """The numbers of the shown axes that it bears on."""
    values: Mapping[str, Any] = field(default_factory=dict)


def find_cautions(fit: Fit, points: Points, dimensions: Dimensions) -> tuple[Caution, ...]:
    found = list(_independence(fit))
    for index in range(fit.axes.count):
        # The first explanation is the most telling: non-answers are often rare as well.
        causes = [
            *_non_response(fit, index),
            *_rare_categories(points, index),
            *_single_variable(fit, index),
        ]
        found += causes[:1]
    found += _horseshoes(fit, points)
    found += _close_eigenvalues(fit, dimensions)
    found += _weak_axes(fit, dimensions)
    return tuple(found)


def _independence(fit: Fit) -> Iterator[Caution]:
    if fit.contingency and not any(note.key == "not_counts" for note in fit.notes):
        p_value = fit.contingency.chi2.p_value
        if p_value > _SIGNIFICANCE:
            yield Caution("independence", (), {"p_value": p_value})


def _non_response(fit: Fit, index: int) -> Iterator[Caution]:
    """Passive non-answers count too: those who skip questions lack all the active answers."""
    if fit.variables is None:
        return
    inventory, between = fit.variables.inventory, fit.variables.item_spreads[:, index]
    silent = np.array([is_non_answer(label) for label in inventory.labels]) & ~inventory.is_numeric
    share = float(ratio(between[silent].sum(), between.sum()))
    if share > _NON_RESPONSE_SHARE:
        items = np.flatnonzero(silent & (between > 0.1 * between[silent].max()))
        items = items[np.argsort(-between[items], kind="stable")]
        values = {"share": share, "categories": inventory.keys(items)}
        yield Caution(
            "non_response", (index + 1,), {**values, "active": inventory.active[items].any()}
        )


def _rare_categories(points: Points, index: int) -> Iterator[Caution]:
    """Up to three rare points that each give far more than their due, and together a quarter."""
    contributions = points.contributions[:, index]
    rare = np.nan_to_num(points.frequencies, nan=1) < RARE
    apart = points.in_several_sets
    if apart:
        rare &= points.frequencies < points.averages / 2
    chosen = np.flatnonzero(rare & (contributions > np.maximum(3 * points.averages, 0.1)))
    chosen = chosen[np.argsort(-contributions[chosen], kind="stable")]
    if len(chosen):
        chosen = chosen[points.sets[chosen] == points.sets[chosen[0]]]
    share = float(contributions[chosen].sum())
    if share > (1.6 if apart else 1) * _RARE_SHARE:
        values = {
            "categories": [(points.variables[at], points.labels[at]) for at in chosen],
            "share": share,
            "frequency": float(points.frequencies[chosen].max()),
        }
        yield Caution("light_point" if apart else "rare_category", (index + 1,), values)


def _single_variable(fit: Fit, index: int) -> Iterator[Caution]:
    if fit.variables and len(fit.variables.names) > 2:
        shares = fit.variables.contributions[:, index]
        if shares.max() > _VARIABLE_SHARE:
            values = {
                "variable": fit.variables.names[shares.argmax()],
                "share": float(shares.max()),
            }
            yield Caution("single_variable", (index + 1,), values)


def _horseshoes(fit: Fit, points: Points) -> Iterator[Caution]:
    """An axis that is a parabola of another. Two categories of a variable cannot show one."""
    graded = np.zeros(len(points), bool)
    for own in points.by_variable().values():
        graded[own] = len(own) > 2
    members = max((own[graded[own]] for own in points.by_set().values()), key=len)
    if len(members) < 6:
        return
    coordinates, masses = points.coordinates[members], points.masses[members]
    contributions = points.contributions[members].sum(axis=0)
    bent: set[int] = set()
    for first, second in combinations(range(fit.axes.count), 2):
        if second in bent or first in bent or contributions[[first, second]].min() < 0.5:
            continue
        share = _parabola_share(coordinates[:, first], coordinates[:, second], masses)
        if share > _PARABOLA_SHARE and share * (len(members) - 3) > _PARABOLA_F * (1 - share):
            bent.add(second)
            yield Caution("horseshoe", (second + 1,), {"of": first + 1, "share": share})


def _parabola_share(x: Vector, y: Vector, masses: Vector) -> float:
    """The share of the variance of y that x² explains beyond a straight line."""
    roots = np.sqrt(masses)

    def unexplained(degree: int) -> float:
        basis = np.vander(x, degree + 1) * roots[:, None]
        return float(np.sum((y * roots - basis @ np.linalg.lstsq(basis, y * roots)[0]) ** 2))

    return float(ratio(unexplained(1) - unexplained(2), unexplained(0)))


def _close_eigenvalues(fit: Fit, dimensions: Dimensions) -> Iterator[Caution]:
    """Closer than an eigenvalue's relative sampling error, √(2/n), kept between 1% and 5%.

    A rotation does not depend on how its own axes were told apart, only on where they stop.
    """
    size = fit.effective_size
    close = dimensions.drops[: dimensions.n_shown] < np.clip(np.sqrt(2 / size), 0.01, 0.05)
    last = dimensions.n_shown
    if fit.axes.rotation:
        if len(close) == last and close[-1]:
            yield Caution("close_cut", (), {"last": last, "drop": dimensions.drops[last - 1]})
        return
    ends = np.flatnonzero(np.diff(close, prepend=False, append=False))
    for start, stop in ends.reshape(-1, 2).tolist():
        numbers = tuple(range(start + 1, stop + 2))
        values = {"numbers": numbers, "drop": float(dimensions.drops[start:stop].max())}
        yield Caution("close_eigenvalues", tuple(n for n in numbers if n <= last), values)


def _weak_axes(fit: Fit, dimensions: Dimensions) -> Iterator[Caution]:
    """The average is a mark only among variables. Elsewhere an axis under it is usual."""
    weak = tuple(range(dimensions.n_above_average + 1, dimensions.n_shown + 1))
    if weak and fit.variables:
        yield Caution("weak", () if fit.axes.rotation else weak, {"numbers": weak})
