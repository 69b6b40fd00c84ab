"""Regularised iterative imputation (Josse and others, 2012), a block of rows at a time.

A table has a row per item and a last row of ones, so that its *products* with itself hold its
weight, means and covariances, and add up over blocks. Given the axes, a respondent's gaps and
scores determine each other linearly. They are solved for, so no row needs a memory of its own.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from framestat._numerics.eigen import refined
from framestat._support.arrays import Codes, Indices, Mask, Matrix, Vector, ratio

_BLOCK_CELLS = 1 << 17
_FEWEST_BLOCK_ROWS = 512
_FEWEST_REFINED = 400
_VANISHED = 0.01
_STRONGEST = 1 - 1e-9
"""Without any shrinking, a respondent with few answers would have no one place."""


@dataclass(frozen=True, eq=False)
class Layout:
    """What the items are. The arrays have an entry per item."""

    owners: Indices
    is_numeric: Mask
    weights: Vector
    """That of the item's variable, or 0 if the item is passive."""
    n_dimensions: int

    @cached_property
    def starts(self) -> Indices:
        return np.flatnonzero(np.diff(self.owners, prepend=-1))

    def metric(self, means: Vector, covariances: Matrix) -> Vector:
        squares = np.where(self.is_numeric, covariances.diagonal(), means)
        return np.sqrt(ratio(self.weights, squares))


@dataclass(frozen=True, eq=False)
class Filling:
    """A gap's items take `means` + `slopes` · the row's standard scores."""

    means: Vector
    coefficients: Matrix
    """items × axes: standard scores are the centred items times these."""
    slopes: Matrix
    """items × axes: the covariances with the scores, times 1 − σ²/μ."""

    @classmethod
    def flat(cls, means: Vector) -> "Filling":
        return cls(means, *np.empty((2, len(means), 0)))

    @classmethod
    def of(
        cls, layout: Layout, products: Matrix, n_axes: int, near: "Filling | None" = None
    ) -> "Filling":
        """With `near`, a wide table's axes are refined from those, and not found exactly."""
        from scipy.linalg import eigh

        means, covariances = moments(products)
        if not n_axes:
            return cls.flat(means)
        metric = layout.metric(means, covariances)
        matrix, size = covariances * metric * metric[:, None], len(means)
        if near is None or size < _FEWEST_REFINED:
            values, vectors = eigh(matrix, subset_by_index=(size - n_axes, size - 1))
        else:
            values, vectors = refined(matrix, ratio(near.coefficients, metric[:, None]), n_axes)
        noise = (matrix.trace() - values.sum()) / (layout.n_dimensions - n_axes)
        values = values * (values > 1e-11)
        coefficients = ratio(metric[:, None] * vectors, np.sqrt(values))
        strengths = np.clip(1 - ratio(noise, values), 0, _STRONGEST)
        return cls(means, coefficients, covariances @ coefficients * strengths)

    @property
    def n_axes(self) -> int:
        return self.slopes.shape[1]

    def among(self, layout: Layout, shares: Vector) -> "Filling":
        """For rows with these shares: a category that they lack hands its part to the others."""
        absent = ~layout.is_numeric & (shares <= 0)

        def by_variable(values: Matrix) -> Matrix:
            return np.add.reduceat(values, layout.starts)[layout.owners]

        parts = (shares * ~layout.is_numeric)[:, None]
        lines = np.column_stack([self.slopes, self.means])
        lost = lines * absent[:, None]
        lines += parts * by_variable(lost) - lost
        # With the others' average, moving its mean does not move the centre of the scores.
        averages = by_variable(parts * self.coefficients)
        coefficients = np.where(absent[:, None], averages, self.coefficients)
        return Filling(lines[:, -1], coefficients, lines[:, :-1])


@dataclass(frozen=True, eq=False)
class Rows:
    """Respondents as codes. Each array has a column per respondent."""

    chosen: Codes
    """Per categorical variable, the item; past the last one if there is none."""
    values: Matrix
    """Per numeric variable; 0 in a gap."""
    gaps: Mask
    """Per variable: where it is to be filled."""
    weights: Vector | None

    def __len__(self) -> int:
        return self.gaps.shape[1]

    @classmethod
    def stacked(cls, parts: Sequence["Rows"]) -> "Rows":
        weights = [each.weights for each in parts if each.weights is not None]
        return cls(
            np.hstack([each.chosen for each in parts]),
            np.hstack([each.values for each in parts]),
            np.hstack([each.gaps for each in parts]),
            np.concatenate(weights) if weights else None,
        )

    def take(self, rows: Indices | slice) -> "Rows":
        weights = None if self.weights is None else self.weights[rows]
        return Rows(self.chosen[:, rows], self.values[:, rows], self.gaps[:, rows], weights)

    def hiding(self, layout: Layout, cells: Mask) -> "Rows":
        """With gaps in these cells too."""
        numeric = layout.is_numeric[layout.starts]
        chosen = self.chosen.copy()
        chosen[cells[~numeric]] = len(layout.owners)
        values = np.where(cells[numeric], 0, self.values)
        return replace(self, chosen=chosen, values=values, gaps=self.gaps | cells)

    def tables(self, layout: Layout, filling: Filling) -> Iterator[tuple[slice, Matrix]]:
        """The completed table, a few respondents at a time."""
        starts, size, count = layout.starts, len(layout.owners), filling.n_axes
        coefficients = filling.coefficients
        centres = np.add.reduceat(filling.means[:, None] * coefficients, starts)
        echoes = np.add.reduceat(coefficients[:, :, None] * filling.slopes[:, None, :], starts)
        echoes = echoes.reshape(len(starts), count**2)
        lines = np.column_stack([filling.slopes, filling.means])
        step = max(_BLOCK_CELLS // size, _FEWEST_BLOCK_ROWS)
        for start in range(0, len(self), step):
            rows = slice(start, start + step)
            gaps = self.gaps[:, rows]
            width = gaps.shape[1]
            table = np.zeros((size + 1, width))
            table.ravel()[self.chosen[:, rows] * np.intp(width) + np.arange(width)] = 1
            table[:size][layout.is_numeric], table[size] = self.values[:, rows], 1
            scores = np.ones((count + 1, width))
            if count:
                absent = gaps.T.astype(float)
                given = table[:size].T @ coefficients - (1 - absent) @ centres
                loops = np.eye(count) - (absent @ echoes).reshape(width, count, count)
                scores[:count] = np.linalg.solve(loops, given[:, :, None])[:, :, 0].T
            cells = np.flatnonzero(gaps[layout.owners])
            table.ravel()[cells] = (lines @ scores).ravel()[cells]
            yield rows, table

    def products(self, layout: Layout, filling: Filling) -> Matrix:
        total = None
        for rows, table in self.tables(layout, filling):
            if self.weights is not None:
                table *= np.sqrt(self.weights[rows])
            total = table @ table.T if total is None else total + table @ table.T
        return np.zeros((len(layout.owners) + 1,) * 2) if total is None else total


class Completion(NamedTuple):
    filling: Filling
    products: Matrix
    """Of the table that it completes."""
    converged: bool


def moments(products: Matrix) -> tuple[Vector, Matrix]:
    means = products[-1, :-1] / products[-1, -1]
    covariances = products[:-1, :-1] / products[-1, -1]
    covariances -= np.outer(means, means)
    return means, covariances


def iterate(
    layout: Layout,
    products_for: Callable[[Filling], Matrix],
    start: Matrix,
    n_axes: int,
    tolerance: float,
    most_iterations: int,
    near: Filling | None = None,
) -> Completion | None:
    """From the products `start`, until no covariance between columns moves by `tolerance`.

    Values are not clipped, so they can cancel a rare category's few members. That gives None.
    A trial, which needs no exact axes, gives the filling that it ended `near` with one axis fewer.
    """
    means, covariances = moments(start)
    present = ~layout.is_numeric & (means > 0)
    least = _VANISHED * start[-1, :-1][present]
    scales = np.append(layout.metric(means, covariances), 1) / np.sqrt(start[-1, -1])
    for _ in range(most_iterations):
        filling = Filling.of(layout, start, n_axes, near)
        near = near and filling
        products = products_for(filling)
        step = products - start
        moves = step * scales
        if converged := bool((np.abs(moves, out=moves).max(axis=1) * scales).max() < tolerance):
            break
        # A full step can overshoot a rare category's frequency, which must keep its root.
        falls = ratio(-step[-1, :-1], start[-1, :-1])[present].max(initial=0)
        start = start + step / max(2 * falls, 1)
        if np.any(start[-1, :-1][present] < least):
            return None
    is_valid = np.all(products[-1, :-1][present] >= least)
    return Completion(filling, products, converged) if is_valid else None
