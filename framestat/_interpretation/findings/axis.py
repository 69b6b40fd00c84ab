"""Reading an axis by the method of contributions of points and deviations."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from framestat._analysis.points import Points
from framestat._errors import FramestatError, is_number
from framestat._support.arrays import Indices


@dataclass(frozen=True)
class Kept:
    """A point whose contribution exceeds the threshold."""

    at: int
    """Its position among the active points."""
    variable: str
    label: str
    numeric: bool
    coordinate: float
    contribution: float


@dataclass(frozen=True)
class VariableReading:
    variable: str
    total: float
    """The contribution of all its categories, kept or not."""
    threshold: float
    left: tuple[Kept, ...]
    right: tuple[Kept, ...]
    deviation: float | None
    """The contribution of the deviation between the two sides, if it has both."""


@dataclass(frozen=True)
class AxisReading:
    """Variables, and the points of a side, come by decreasing contribution."""

    index: int
    variables: tuple[VariableReading, ...]
    n_points: int
    by_average: bool
    """Whether the threshold is the average contribution, rather than the user's."""

    @property
    def number(self) -> int:
        return self.index + 1

    @property
    def left(self) -> list[Kept]:
        return _strongest_first([kept for each in self.variables for kept in each.left])

    @property
    def right(self) -> list[Kept]:
        return _strongest_first([kept for each in self.variables for kept in each.right])

    @property
    def kept(self) -> list[Kept]:
        return _strongest_first(self.left + self.right)


def share_of(points: Iterable[Kept]) -> float:
    return float(sum(kept.contribution for kept in points))


def check_threshold(threshold: float | None) -> float | None:
    if threshold is None:
        return None
    if not is_number(threshold) or not 0 <= float(threshold) < 1:
        raise FramestatError(
            f"threshold must be a share from 0 to below 1, such as 0.03 for 3%, not {threshold!r}"
        )
    return float(threshold)


def read_axis(points: Points, index: int, threshold: float | None = None) -> AxisReading:
    above = points.above(threshold)[:, index]
    coordinates, contributions = points.coordinates[:, index], points.contributions[:, index]

    def kept(members: Indices) -> tuple[Kept, ...]:
        columns: list[np.ndarray] = [
            points.variables,
            points.labels,
            points.numeric,
            coordinates,
            contributions,
        ]
        found = [Kept(at, *(column.item(at) for column in columns)) for at in members.tolist()]
        return tuple(_strongest_first(found))

    variables = []
    for variable, members in points.by_variable().items():
        chosen = members[above[members]]
        left, right = chosen[coordinates[chosen] < 0], chosen[coordinates[chosen] >= 0]
        variables.append(
            VariableReading(
                variable,
                float(contributions[members].sum()),
                float(points.averages[members[0]]) if threshold is None else threshold,
                kept(left),
                kept(right),
                _deviation(points, index, left, right) if len(left) and len(right) else None,
            )
        )
    variables.sort(key=lambda each: -round(each.total, 9))
    return AxisReading(index, tuple(variables), len(points), threshold is None)


def _deviation(points: Points, index: int, left: Indices, right: Indices) -> float:
    """d²/(1/m₋ + 1/m₊)/μ, with d between the sides' mean points and m their masses."""
    masses, coordinates = points.masses, points.coordinates[:, index]
    low, high = (np.average(coordinates[side], weights=masses[side]) for side in (left, right))
    axis_sum = masses[left] @ coordinates[left] ** 2 / points.contributions[left, index].sum()
    return float((high - low) ** 2 / (1 / masses[left].sum() + 1 / masses[right].sum()) / axis_sum)


def _strongest_first(points: list[Kept]) -> list[Kept]:
    return sorted(points, key=lambda kept: (-round(kept.contribution, 9), kept.at))
