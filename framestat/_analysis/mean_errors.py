"""The errors of groups' means under a design. Whatever infers under a design starts here.

A mean over a group has the linearised value u = w(x − mean)/Σw inside it, and 0 outside. Its
variance is Σ over the strata of m/(m − 1) times the sum of squares of the units' totals about
their mean; with replicate weights, c · Σ(replicate's mean − the mean)².
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

import numpy as np

from framestat._arrays import Indices, Mask, Matrix, Vector, ratio
from framestat._coding.dataset import Batch, Dataset, changed_data, merge_each
from framestat._coding.design import Design
from framestat._numerics.unit_sums import UnitSums, columns_at, group_products, members_of
from framestat._threads import blas_threads_for

WIDEST_JOINT = 720
"""groups × (1 + values), past which only each group's own errors are kept."""
MOST_EXCESS = 100
_BLOCK_ROWS = 1 << 16
_ROWS_PER_UNIT = 4
_MOST_CROSSED = 64
_ROUNDING = 1e-13
_FEWEST_DEGREES = 0.5
_REPLICATE_CELLS = 1 << 18
"""So that the replicates of a few rows stay in the cache while every measure uses them."""


@dataclass(frozen=True, eq=False)
class Grouped:
    """Values of about unit size, to be averaged by group."""

    groups: np.ndarray
    n_groups: int
    values: Matrix
    """A row per value and a column per row of data."""


class FewUnits(NamedTuple):
    """Per group: one that lies in k of the U units shows only 1 − 1/k + 1/U of its variance."""

    units: Vector
    """k."""
    freedom: Vector
    """k/U of the design's."""
    stretch: Vector
    """The factor that makes up for it in a standard error, and for the replicates' excess."""

    @property
    def testable(self) -> Mask:
        return self.freedom >= _FEWEST_DEGREES


@dataclass(frozen=True, eq=False)
class MeanErrors:
    own: Matrix
    """groups × values × values: the covariance of each group's means."""
    joint: Matrix | None
    """groups × (1 + values), twice: that of every group's share of the weight and its means."""
    units: Vector
    """How many sampling units of equal weight each group is spread over."""
    n_units: float
    """The same for all the groups together."""
    freedom: int
    """ν, of the design."""
    excess: Vector | None
    """Each group's variance over its linearised one: replicates inflate that of a small group.

    None for a jackknife saved without it, where it about makes up for the group's few units.
    """

    def few_units(self, rows: Vector) -> FewUnits:
        """`rows` is Kish's size of each group."""
        units = np.maximum(np.minimum(self.units, rows), 1)
        freedom = np.minimum(self.freedom * np.minimum(units / self.n_units, 1), units - 1)
        if self.excess is None:
            return FewUnits(units, freedom, np.ones(len(units)))
        shown = np.clip(1 - 1 / units + 1 / self.n_units, 0.25, 1) * self.excess
        return FewUnits(units, freedom, shown**-0.5)

    def turned(self, turn: Matrix) -> "MeanErrors":
        """Of the first values times `turn`."""
        size, joint = len(turn), None
        if self.joint is not None:
            both = np.zeros((size + 1, turn.shape[1] + 1))
            both[0, 0], both[1:, 1:] = 1, turn
            joint = np.einsum(
                "gahb,ac->gchb", self.joint[:, : size + 1, :, : size + 1] @ both, both
            )
        return replace(self, own=turn.T @ self.own[:, :size, :size] @ turn, joint=joint)

    def take(self, groups: Indices) -> "MeanErrors":
        joint = None if self.joint is None else self.joint[groups][:, :, groups]
        excess = None if self.excess is None else self.excess[groups]
        return replace(
            self, own=self.own[groups], joint=joint, units=self.units[groups], excess=excess
        )


@dataclass(frozen=True, eq=False)
class DesignSums:
    """Of w and of w·x by group: per cell of the design, or for the sample and each replicate."""

    cells: UnitSums
    squares: Matrix | None = None
    """Where rows are units: groups × values × values, Σ m/(m − 1) · their products."""

    def merge(self, *others: "DesignSums") -> "DesignSums":
        squares = [each.squares for each in (self, *others) if each.squares is not None]
        cells = self.cells.merge(*(each.cells for each in others))
        return DesignSums(cells, np.sum(squares, axis=0) if squares else None)


def sum_by_design(
    dataset: Dataset, measure: Callable[[Batch], Iterable[Grouped]]
) -> list[DesignSums]:
    """One pass over the active rows. `measure` must not hold the data."""
    design = dataset.coder.design
    assert design is not None

    def of_block(rows: Batch) -> list[DesignSums]:
        weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
        if rows.cells is None:
            return _of_replicates(list(measure(rows)), (weights, *rows.replicates))
        if rows.cells.min(initial=0) < 0:
            raise changed_data()
        return list(_of_cells(measure(rows), rows.cells, weights, rows.counted, design))

    def summarise(batch: Batch) -> list[DesignSums]:
        rows = batch.active()
        # Blocks with few rows to a unit would hardly shrink, and be summed again in merging.
        step = max(_BLOCK_ROWS, _ROWS_PER_UNIT * len(design.strata))
        starts = range(0, max(rows.n_rows, 1), step)
        with blas_threads_for(1):
            blocks = [of_block(rows.select(slice(at, at + step))) for at in starts]
        return [first.merge(*others) for first, *others in zip(*blocks, strict=True)]

    return dataset.with_design().reduce(summarise, merge_each)


def errors_of(sums: DesignSums, design: Design, widest: int = WIDEST_JOINT) -> MeanErrors:
    n_groups, width = sums.cells.n_groups, sums.cells.sums.shape[1]
    with blas_threads_for(n_groups * width):
        find = _by_replicates if design.sampling.replicates else _by_linearisation
        is_joint = n_groups * width <= widest or n_groups == 1
        own, joint, units, n_units, excess = find(sums, design, is_joint)
    # What is left of an exact 0 is rounding, of either sign.
    values, vectors = np.linalg.eigh(own[:, 1:, 1:])
    own = (vectors * np.maximum(values, 0)[:, None]) @ vectors.transpose(0, 2, 1)
    shaped = None if joint is None else joint.reshape(n_groups, width, n_groups, width)
    freedom = design.freedom_among(sums.cells.units)
    return MeanErrors(own, shaped, units, n_units, freedom, excess)


def _of_cells(
    measures: Iterable[Grouped], cells: Indices, weights: Vector, counted: bool, design: Design
) -> Iterator[DesignSums]:
    given = None
    for each in measures:
        # Most measures group the same scores, which are turned to rows only once.
        if each.values is not given:
            given, values = each.values, np.empty((len(cells), 1 + len(each.values)))
            values[:, 0], values[:, 1:] = 1, given.T
        sums, squares = UnitSums.of(cells, each.groups, each.n_groups, values, weights), None
        if design.rows_are_units:
            factors = (design.sizes / (design.sizes - 1))[design.strata][cells]
            factors *= weights if counted else weights**2
            squares = group_products(values.T, each.groups, each.n_groups, factors)
        yield DesignSums(sums, squares)


def _of_replicates(measures: Sequence[Grouped], weights: Sequence[Vector]) -> list[DesignSums]:
    """`weights` are the sample's, then each replicate's: each stands as a unit."""
    crossings = _crossed(measures)
    sums = [np.zeros((len(weights), each.n_groups, 1 + len(each.values))) for each, _ in crossings]
    step = max(_REPLICATE_CELLS // len(weights), 1_000)
    for start in range(0, len(weights[0]), step):
        block = slice(start, start + step)
        every = np.stack([each[block] for each in weights])
        for (each, _), own in zip(crossings, sums, strict=True):
            values = np.vstack([np.ones(every.shape[1]), each.values[:, block]])
            for group, rows in members_of(each.groups[block], each.n_groups):
                own[:, group] += columns_at(every, rows) @ columns_at(values, rows).T
    found = []
    for (_, sizes), own in zip(crossings, sums, strict=True):
        for at, size in enumerate(sizes):
            table = own.reshape(len(own), prod(sizes[:at]), size, -1, own.shape[2])
            margins = table.sum(axis=(1, 3)).reshape(len(own) * size, -1)
            found.append(DesignSums(UnitSums(size, np.arange(len(margins)), margins)))
    return found


def _crossed(measures: Sequence[Grouped]) -> list[tuple[Grouped, list[int]]]:
    """Neighbours that group the same values as one measure, with their numbers of groups."""
    found: list[tuple[Grouped, list[int]]] = []
    for each in measures:
        last, sizes = found[-1] if found else (None, [])
        if last and last.values is each.values and last.n_groups * each.n_groups <= _MOST_CROSSED:
            groups = last.groups * each.n_groups + each.groups
            joint = Grouped(groups, last.n_groups * each.n_groups, each.values)
            found[-1] = joint, [*sizes, each.n_groups]
        else:
            found.append((each, [each.n_groups]))
    return found


_Found = tuple[Matrix, Matrix | None, Vector, float, Vector]


def _by_linearisation(sums: DesignSums, design: Design, is_joint: bool) -> _Found:
    cells, strata = sums.cells, sums.cells.pooled(design.strata)
    totals, centring = strata.totals(), 1 / (design.sizes - 1)
    weights, width = totals[:, 0], totals.shape[1]
    factors = (design.sizes * centring)[design.strata]
    if sums.squares is not None:
        own, squares = sums.squares, sums.squares[:, 0, 0]
        joint = _block_diagonal(own) if is_joint else None
        all_squares = squares.sum()
    else:
        joint = cells.joint_products(factors) if is_joint else None
        own = cells.own_products(factors) if joint is None else _blocks(joint, width)
        squares = np.bincount(cells.groups, cells.sums[:, 0] ** 2, len(weights)) * 1.0
        all_squares = np.sum(np.bincount(cells.units, cells.sums[:, 0]) ** 2)
    # From a group's sums to the errors of its share and of its means.
    slopes = np.eye(width) * ratio(1, weights)[:, None, None]
    slopes[:, 1:, 0] = -ratio(ratio(totals[:, 1:], weights[:, None]), weights[:, None])
    slopes[:, 0, 0] = 1 / weights.sum()
    rounding = _ROUNDING * np.einsum("gab,gbb->ga", slopes**2, own)
    own = own - strata.own_products(centring)
    # A mean inside one unit has an error of exactly 0, which these subtractions would blur.
    slopes[np.einsum("gab,gbc,gac->ga", slopes, own, slopes) <= rounding] = 0
    own = slopes @ own @ slopes.transpose(0, 2, 1)
    if joint is not None:
        joint -= strata.joint_products(centring)
        for _ in range(2):
            joint = (slopes @ joint.reshape(len(slopes), width, -1)).reshape(joint.shape).T
        joint = _of_shares(joint, weights / weights.sum())
    n_units = float(weights.sum() ** 2 / all_squares)
    return own, joint, ratio(weights**2, squares), n_units, np.ones(len(weights))


def _of_shares(joint: Matrix, shares: Vector) -> Matrix:
    """So far each share's denominator, the total weight, was held fixed."""
    width = len(joint) // len(shares)
    joint[::width] -= np.outer(shares, joint[::width].sum(axis=0))
    joint[:, ::width] -= np.outer(joint[:, ::width].sum(axis=1), shares)
    return joint


def _by_replicates(sums: DesignSums, design: Design, is_joint: bool) -> _Found:
    """A replicate that leaves a group out tells nothing of it, and the others make up for that."""
    cells, multiplier = sums.cells, design.sampling.multiplier
    table = np.zeros((1 + len(design.sampling.replicates), cells.n_groups, cells.sums.shape[1]))
    table[cells.units, cells.groups] = cells.sums
    weights = table[:, :, :1]
    shares = ratio(weights, weights.sum(axis=1, keepdims=True))
    estimates = np.concatenate([shares, ratio(table[:, :, 1:], weights)], axis=2)
    shifts, seen = (estimates[1:] - estimates[0]) * np.sqrt(multiplier), weights[1:] > 0
    linear = np.sum((shifts[:, :, 1:] * ratio(weights[1:], weights[0])) ** 2, axis=(0, 2))
    shifts[:, :, 1:] *= seen * np.sqrt(ratio(1, seen.mean(axis=0)))
    own, flat = np.einsum("rga,rgb->gab", shifts, shifts), shifts.reshape(len(shifts), -1)
    # The share f of a group that lies in k of U units has a variance of about f²(1/k − 1/U).
    units = 1 / (ratio(own[:, 0, 0], shares[0, :, 0] ** 2) + 1 / len(shifts))
    excess = np.where(linear > 1e-24, ratio(np.einsum("gaa->g", own[:, 1:, 1:]), linear), 1)
    excess = np.clip(excess, 1 / MOST_EXCESS, MOST_EXCESS)
    return own, flat.T @ flat if is_joint else None, units, float(len(shifts)), excess


def _blocks(joint: Matrix, width: int) -> Matrix:
    count = len(joint) // width
    return np.einsum("gagb->gab", joint.reshape(count, width, count, width)).copy()


def _block_diagonal(blocks: Sequence[Matrix] | Matrix) -> Matrix:
    count, width = len(blocks), len(blocks[0])
    joint = np.zeros((count, width, count, width))
    joint[np.arange(count), :, np.arange(count)] = blocks
    return joint.reshape(count * width, -1)
