"""Values added up by group, for each sampling unit or replicate: all that their errors need."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import prod
from typing import NamedTuple

import numpy as np

from framestat._coding.dataset import Batch, Dataset, changed_data, merge_each
from framestat._coding.design import Design
from framestat._numerics.products.unit_sums import UnitSums, columns_at, group_products, members_of
from framestat._support.arrays import Indices, Matrix, Vector
from framestat._support.threads import blas_threads_for, thread_map

WIDEST_JOINT = 720
"""groups × (1 + values), past which only each group's own errors are kept."""
_BLOCK_ROWS = 1 << 16
_ROWS_PER_UNIT = 4
_RUNS = 8
"""Of blocks, for the threads to share. It is fixed, so that any machine rounds alike."""
_MOST_CROSSED = 64
_REPLICATE_CELLS = 1 << 18
"""So that the replicates of a few rows stay in the cache while every measure uses them."""


@dataclass(frozen=True, eq=False)
class Grouped:
    """Values of about unit size, to be averaged by group."""

    groups: np.ndarray
    n_groups: int
    values: Matrix
    """A row per value and a column per row of data."""


@dataclass(frozen=True, eq=False)
class StratumSums:
    """What whole units give to the errors. It adds up over sets of units that do not overlap."""

    cells: UnitSums
    """Per stratum."""
    own: Matrix
    """groups × values × values: Σ m/(m − 1) · the products of each unit's sums."""
    joint: Matrix | None
    """The same between all groups too."""
    squared_weights: Vector
    """Σ over the units of each group's squared weight."""
    squared_total: float
    """The same for all the groups together."""
    n_present: Indices
    """Each stratum's units that have a row."""

    def merge(self, other: "StratumSums") -> "StratumSums":
        return StratumSums(
            self.cells.merge(other.cells),
            self.own + other.own,
            None if self.joint is None or other.joint is None else self.joint + other.joint,
            self.squared_weights + other.squared_weights,
            self.squared_total + other.squared_total,
            self.n_present + other.n_present,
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

    def is_joint(self, widest: int) -> bool:
        count = self.cells.n_groups
        return count * self.cells.sums.shape[1] <= widest or count == 1

    def by_stratum(self, design: Design, widest: int = WIDEST_JOINT) -> StratumSums:
        """Once every row of its units is in."""
        cells, is_joint = self.cells, self.is_joint(widest)
        if self.squares is not None:
            own, of_groups = self.squares, self.squares[:, 0, 0]
            joint = _block_diagonal(own) if is_joint else None
            of_all, present = of_groups.sum(), design.sizes.astype(np.intp)
        else:
            factors = design.factors
            joint = cells.joint_products(factors) if is_joint else None
            own = cells.own_products(factors) if joint is None else _blocks(joint, cells.n_groups)
            weights = np.bincount(cells.units, cells.sums[:, 0], len(design.strata))
            of_groups = np.bincount(cells.groups, cells.sums[:, 0] ** 2, cells.n_groups) * 1.0
            of_all = weights @ weights
            present = np.bincount(design.strata[weights > 0], minlength=len(design.sizes))
        return StratumSums(cells.pooled(design.strata), own, joint, of_groups, of_all, present)


Measure = Callable[[Batch], Iterable[Grouped]]


def sum_by_design(dataset: Dataset, measure: Measure) -> Sequence[DesignSums | StratumSums]:
    """One pass over the active rows. `measure` must not hold the data.

    With very many units, their sums would outweigh the data. Rows in memory are then taken by
    blocks of whole units, whose sums need not be kept.
    """
    design = dataset.coder.design
    assert design is not None
    if dataset.source.streamed or not design.sampling.psu or len(design.strata) <= _BLOCK_ROWS:
        return sum_by_unit(dataset, measure)
    rows = dataset.with_design().collect().active()
    blocks = list(_whole_units(_known_cells(rows), design))

    def summarise(block: _Block) -> list[StratumSums]:
        own = replace(rows.select(block.rows), cells=block.cells)
        return [each.by_stratum(block.design) for each in _of_block(own, measure, block.design)]

    def of_run(start: int) -> list[StratumSums]:
        return reduce(merge_each, map(summarise, blocks[start::_RUNS]))

    with blas_threads_for(1):
        return reduce(merge_each, thread_map(of_run, range(len(blocks))[:_RUNS], rows.n_rows))


def sum_by_unit(dataset: Dataset, measure: Measure) -> list[DesignSums]:
    """The same, where each unit's or replicate's own sums are wanted."""
    design = dataset.coder.design
    assert design is not None

    def summarise(batch: Batch) -> list[DesignSums]:
        rows = batch.active()
        # Blocks with few rows to a unit would hardly shrink, and be summed again in merging.
        step = max(_BLOCK_ROWS, _ROWS_PER_UNIT * len(design.strata))
        parts = (rows.select(slice(at, at + step)) for at in range(0, max(rows.n_rows, 1), step))
        with blas_threads_for(1):
            blocks = [_of_block(each, measure, design) for each in parts]
        return [first.merge(*others) for first, *others in zip(*blocks, strict=True)]

    return dataset.with_design().reduce(summarise, merge_each)


class _Block(NamedTuple):
    rows: Indices | slice
    cells: Indices
    design: Design
    """Of its own units alone."""


def _whole_units(cells: Indices, design: Design) -> Iterator[_Block]:
    """In about the order of the data, so that the rows of a block lie close together."""
    a_row, ranks = np.zeros((2, len(design.strata)), np.intp)
    a_row[cells] = np.arange(len(cells))
    units = cells[a_row[cells] == np.arange(len(cells))]
    ranks[units] = np.arange(len(units))
    places = ranks[cells]
    blocks = np.cumsum(np.bincount(places)) // _BLOCK_ROWS
    for block, rows in members_of(blocks[places], int(blocks[-1]) + 1):
        first, last = np.searchsorted(blocks, [block, block + 1])
        own = replace(design, strata=design.strata[units[first:last]])
        yield _Block(rows, places[rows] - first, own)


def _known_cells(rows: Batch) -> Indices:
    assert rows.cells is not None
    if rows.cells.min(initial=0) < 0:
        raise changed_data()
    return rows.cells


def _of_block(rows: Batch, measure: Measure, design: Design) -> list[DesignSums]:
    weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
    if rows.cells is None:
        return _of_replicates(list(measure(rows)), (weights, *rows.replicates))
    return list(_of_cells(measure(rows), _known_cells(rows), weights, rows.counted, design))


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
            factors = design.factors[cells]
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


def _blocks(joint: Matrix, count: int) -> Matrix:
    return np.einsum("gagb->gab", joint.reshape(count, len(joint) // count, count, -1)).copy()


def _block_diagonal(blocks: Matrix) -> Matrix:
    count, width = len(blocks), len(blocks[0])
    joint = np.zeros((count, width, count, width))
    joint[np.arange(count), :, np.arange(count)] = blocks
    return joint.reshape(count * width, -1)
