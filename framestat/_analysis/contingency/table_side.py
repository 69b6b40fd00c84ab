"""The rows, or the columns, of a correspondence analysis as points."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framestat._analysis.axes.shown import Axes
from framestat._analysis.points import Points, placed
from framestat._support.arrays import Matrix, Vector, ratio


@dataclass(frozen=True, eq=False)
class TableSide:
    """Unless stated, a matrix here is points × shown axes."""

    title: str
    labels: tuple[str, ...]
    across: tuple[str, ...]
    """The other set's active labels."""
    counts: Matrix
    """points × `across`."""
    totals_across: Vector
    unturned: Matrix
    """Standard coordinates on the principal axes."""
    singular_values: Vector
    power: float
    """Of the singular values in the coordinates: 1 if principal, 0 if standard."""
    axes: Axes

    @property
    def totals(self) -> Vector:
        return self.counts.sum(axis=1)

    @property
    def masses(self) -> Vector:
        return self.totals / self.totals_across.sum()

    @property
    def profiles(self) -> Matrix:
        return self.counts / self.totals[:, None]

    @cached_property
    def squared_distances(self) -> Vector:
        """χ² distances from the average profile."""
        average = self.totals_across / self.totals_across.sum()
        return np.sum((self.profiles - average) ** 2 / average, axis=1)

    @cached_property
    def coordinates(self) -> Matrix:
        """The pattern, if the axes are oblique."""
        return self.unturned * self.singular_values**self.power @ self.axes.pattern

    @property
    def standard_coordinates(self) -> Matrix:
        return self.unturned @ self.axes.pattern

    @property
    def mass_weighted(self) -> Matrix:
        return self.coordinates * np.sqrt(self.masses)[:, None]

    @property
    def structure(self) -> Matrix:
        return self.coordinates @ self.axes.matrix.T @ self.axes.matrix

    @property
    def pseudo_structure(self) -> Matrix:
        """pattern · S^½, with S = T′T."""
        _, values, right = np.linalg.svd(self.axes.matrix)
        return self.coordinates @ (right.T * values) @ right

    @cached_property
    def contributions(self) -> Matrix:
        squares = self.mass_weighted**2
        return squares / squares.sum(axis=0)

    @property
    def cos2(self) -> Matrix:
        """With each axis alone, in principal coordinates whatever the scaling."""
        along = self.unturned * self.singular_values @ (self.axes.matrix / self.axes.lengths)
        distances = np.where(self.squared_distances > 1e-24, self.squared_distances, 0)
        return ratio(along**2, distances[:, None])

    def as_placed(self, name: str) -> Points:
        untested = np.full(self.coordinates.shape, np.nan)
        points = placed(
            name, self.labels, self.totals, self.masses, self.coordinates, self.cos2, untested
        )
        return replace(points, sets=points.variables)

    def as_active(self, name: str) -> Points:
        return replace(
            self.as_placed(name),
            masses=self.masses,
            contributions=self.contributions,
            averages=np.full(len(self.labels), 1 / len(self.labels)),
        )
