"""Sums per sampling unit, which add up over batches, and the covariances that they give."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector

_BLOCK_CELLS = 1 << 18
_DENSE_KEYS = 8


@dataclass(frozen=True, eq=False)
class UnitSums:
    """A few sums for each pair of a unit and a group that some row has."""

    n_groups: int
    keys: Indices
    """Increasing: unit × n_groups + group."""
    sums: Matrix
    """pairs × values."""

    @classmethod
    def of(
        cls,
        units: Indices,
        groups: np.ndarray,
        n_groups: int,
        values: Matrix,
        weights: Vector | None = None,
    ) -> "UnitSums":
        """`values` has a row per row of data."""
        from scipy.sparse import csc_array

        keys = units * n_groups + groups
        if (size := keys.max(initial=0) + 1) <= _DENSE_KEYS * len(keys):
            is_met, place_of = np.zeros(size, bool), np.empty(size, np.intp)
            is_met[keys] = True
            found = np.flatnonzero(is_met)
            place_of[found] = np.arange(len(found))
            places = place_of.take(keys)
        else:
            found, places = np.unique(keys, return_inverse=True)
        entries = np.ones(len(keys)) if weights is None else weights
        adding = csc_array((entries, places, np.arange(len(keys) + 1)), (len(found), len(keys)))
        return cls(n_groups, found, adding @ values)

    @cached_property
    def units(self) -> Indices:
        return self.keys // self.n_groups

    @cached_property
    def groups(self) -> Indices:
        return self.keys - self.units * self.n_groups

    def merge(self, *others: "UnitSums") -> "UnitSums":
        if not others:
            return self
        parts = (self, *others)
        keys = np.concatenate([each.keys for each in parts])
        found = UnitSums.of(keys, np.zeros(1, np.intp), 1, np.vstack([e.sums for e in parts]))
        return UnitSums(self.n_groups, found.keys, found.sums)

    def pooled(self, pools: Indices) -> "UnitSums":
        """With each unit replaced by its pool, such as its stratum."""
        return UnitSums.of(pools[self.units], self.groups, self.n_groups, self.sums)

    def totals(self) -> Matrix:
        """groups × values."""
        groups = self.groups
        return np.column_stack([np.bincount(groups, each, self.n_groups) for each in self.sums.T])

    def own_products(self, factors: Vector) -> Matrix:
        """groups × values × values: Σ factor · s·s′ over the units, inside each group."""
        return group_products(self.sums.T, self.groups, self.n_groups, factors[self.units])

    def joint_products(self, factors: Vector) -> Matrix:
        """The same between all groups too, as one matrix whose blocks are the groups."""
        width = self.n_groups * self.sums.shape[1]
        units, groups = self.units, self.groups
        rows = np.cumsum(np.diff(units, prepend=units[:1]) > 0)
        roots = np.sqrt(factors[units])[:, None]
        products, height = np.zeros((width, width)), max(_BLOCK_CELLS // width, width)
        starts = np.searchsorted(rows, np.arange(0, rows.max(initial=-1) + height + 1, height))
        for first, last in pairwise(starts):
            own = rows[first:last] - rows[first]
            block = np.zeros((own[-1] + 1, self.n_groups, self.sums.shape[1]))
            block[own, groups[first:last]] = self.sums[first:last] * roots[first:last]
            products += block.reshape(-1, width).T @ block.reshape(-1, width)
        return products


def members_of(groups: np.ndarray, n_groups: int) -> list[tuple[int, Indices | slice]]:
    """Each group that has rows, with their positions."""
    if n_groups == 1:
        return [(0, slice(None))]
    counts = np.bincount(groups, minlength=n_groups)
    order = np.argsort(groups.astype(np.min_scalar_type(n_groups)), kind="stable")
    members = np.split(order, np.cumsum(counts)[:-1])
    return [(group, members[group]) for group in np.flatnonzero(counts).tolist()]


def columns_at(values: Matrix, rows: Indices | slice) -> Matrix:
    """`take` is about twice as fast as indexing."""
    return values[:, rows] if isinstance(rows, slice) else values.take(rows, axis=1)


def group_products(values: Matrix, groups: np.ndarray, n_groups: int, factors: Vector) -> Matrix:
    """groups × values × values: Σ factor · v·v′ over each group's columns of `values`."""
    products = np.zeros((n_groups, len(values), len(values)))
    for group, rows in members_of(groups, n_groups):
        block = columns_at(values, rows)
        products[group] = (block * factors[rows]) @ block.T
    return products
