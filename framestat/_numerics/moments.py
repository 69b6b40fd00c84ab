"""Means and covariances of groups of rows, which merge exactly over batches."""

from dataclasses import dataclass

import numpy as np

from framestat._arrays import Codes, Indices, Matrix, Vector, ratio


@dataclass(frozen=True)
class GroupMoments:
    """Per group: its rows, their weight, and the mean and covariance of a few values."""

    counts: Indices
    weights: Vector
    means: Matrix
    covariances: Matrix
    """groups × values × values, divided by the group's weight."""
    squared_weights: Vector | None = None
    """Σw² per group, for its effective size; None if the rows have no weights."""

    @classmethod
    def measure(
        cls, values: Matrix, groups: Codes, n_groups: int, weights: Vector | None
    ) -> "GroupMoments":
        """`values` has a row per value and a column per row of data."""
        width = len(values)
        counts = np.bincount(groups, minlength=n_groups)
        totals, means = np.zeros(n_groups), np.zeros((n_groups, width))
        covariances = np.zeros((n_groups, width, width))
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
            covariances[group] = (block * shares) @ block.T
        squares = None if weights is None else np.bincount(groups, weights**2, n_groups) * 1.0
        return cls(counts, totals, means, covariances, squares)

    def take(self, groups: Indices) -> "GroupMoments":
        """These groups, in this order. Position −1 gives an empty group."""

        def pick(array: np.ndarray) -> np.ndarray:
            return np.concatenate([array, np.zeros((1, *array.shape[1:]), array.dtype)])[groups]

        counts, weights = pick(self.counts), pick(self.weights)
        squares = None if self.squared_weights is None else pick(self.squared_weights)
        return GroupMoments(counts, weights, pick(self.means), pick(self.covariances), squares)

    def merge(self, other: "GroupMoments") -> "GroupMoments":
        weights = self.weights + other.weights
        mine, theirs = ratio(self.weights, weights), ratio(other.weights, weights)
        gap = other.means - self.means
        between = (mine * theirs)[:, None, None] * gap[:, :, None] * gap[:, None, :]
        within = mine[:, None, None] * self.covariances + theirs[:, None, None] * other.covariances
        means = self.means + theirs[:, None] * gap
        squares = None
        if self.squared_weights is not None and other.squared_weights is not None:
            squares = self.squared_weights + other.squared_weights
        return GroupMoments(self.counts + other.counts, weights, means, within + between, squares)
