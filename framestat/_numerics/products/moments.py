"""Means and covariances of groups of rows, which merge exactly over batches."""

from dataclasses import dataclass

import numpy as np

from framestat._support.arrays import Codes, Indices, Matrix, Vector, ratio


@dataclass(frozen=True)
class GroupMoments:
    """Per group: its rows, their weight, and the mean and covariance of a few values."""

    counts: Indices
    weights: Vector
    means: Matrix
    covariances: Matrix
    """groups × values × values, divided by the group's weight."""
    squared_weights: Vector | None = None
    """Σw² per group, for its effective size; None if the rows have no weights, or counts."""
    by_squares: tuple[Matrix, Matrix] | None = None
    """The means and covariances with w² for weights, on which the means' errors depend."""

    @property
    def kish_sizes(self) -> Vector:
        """(Σw)²/Σw² per group."""
        if self.squared_weights is None:
            return self.counts.astype(float)
        return ratio(self.weights**2, self.squared_weights)

    def mean_errors(self) -> Matrix:
        """groups × values × values: Σw²(x − mean)(x − mean)′/(Σw)², for independent rows."""
        spreads = self.covariances
        if self.by_squares is not None:
            shifts = self.by_squares[0] - self.means
            spreads = self.by_squares[1] + shifts[:, :, None] * shifts[:, None, :]
        return ratio(spreads, self.kish_sizes[:, None, None])

    @classmethod
    def measure(
        cls,
        values: Matrix,
        groups: Codes,
        n_groups: int,
        weights: Vector | None,
        counted: bool = False,
    ) -> "GroupMoments":
        """`values` has a row per value and a column per row. Weights may be `counted` people."""
        width = len(values)
        counts = np.bincount(groups, minlength=n_groups)
        totals, means = np.zeros(n_groups), np.zeros((n_groups, width))
        covariances = np.zeros((n_groups, width, width))
        squared_means, squared_covariances = np.zeros(means.shape), np.zeros(covariances.shape)
        members = np.split(np.argsort(groups, kind="stable"), np.cumsum(counts)[:-1])
        for group in np.flatnonzero(counts):
            rows = members[group]
            own = np.ones(len(rows)) if weights is None else weights[rows]
            totals[group] = own.sum()
            shares = own / totals[group]
            block = values.take(rows, axis=1)
            # Measuring from a member keeps a constant's variance at exactly 0.
            origin = block[:, 0].copy()
            block -= origin[:, None]
            shift = block @ shares
            block -= shift[:, None]
            means[group] = origin + shift
            weighted = block * shares
            covariances[group] = weighted @ block.T
            if weights is not None and not counted:
                shift = weighted @ shares / (total := shares @ shares)
                squared_means[group] = means[group] + shift
                squared_covariances[group] = weighted @ weighted.T / total - np.outer(shift, shift)
        if weights is None or counted:
            return cls(np.rint(totals).astype(np.intp), totals, means, covariances)
        squares = np.bincount(groups, weights**2, n_groups) * 1.0
        return cls(
            counts, totals, means, covariances, squares, (squared_means, squared_covariances)
        )

    def take(self, groups: Indices) -> "GroupMoments":
        """These groups, in this order. Position −1 gives an empty group."""

        def pick(array: np.ndarray) -> np.ndarray:
            return np.concatenate([array, np.zeros((1, *array.shape[1:]), array.dtype)])[groups]

        counts, weights = pick(self.counts), pick(self.weights)
        squares = None if self.squared_weights is None else pick(self.squared_weights)
        others = self.by_squares and (pick(self.by_squares[0]), pick(self.by_squares[1]))
        means, covariances = pick(self.means), pick(self.covariances)
        return GroupMoments(counts, weights, means, covariances, squares, others)

    def merge(self, other: "GroupMoments") -> "GroupMoments":
        means, covariances = _pooled(
            (self.weights, self.means, self.covariances),
            (other.weights, other.means, other.covariances),
        )
        squares = by_squares = None
        if self.squared_weights is not None and other.squared_weights is not None:
            squares = self.squared_weights + other.squared_weights
            if self.by_squares and other.by_squares:
                by_squares = _pooled(
                    (self.squared_weights, *self.by_squares),
                    (other.squared_weights, *other.by_squares),
                )
        counts, weights = self.counts + other.counts, self.weights + other.weights
        return GroupMoments(counts, weights, means, covariances, squares, by_squares)


def _pooled(
    first: tuple[Vector, Matrix, Matrix], second: tuple[Vector, Matrix, Matrix]
) -> tuple[Matrix, Matrix]:
    """The means and covariances of two parts together, from each one's weights and those."""
    mine, theirs = (ratio(part[0], first[0] + second[0]) for part in (first, second))
    gap = second[1] - first[1]
    between = (mine * theirs)[:, None, None] * gap[:, :, None] * gap[:, None, :]
    within = mine[:, None, None] * first[2] + theirs[:, None, None] * second[2]
    return first[1] + theirs[:, None] * gap, within + between
