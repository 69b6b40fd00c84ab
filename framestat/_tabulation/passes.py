"""One pass over a dataset, for the sums of its answers by group and by part of its design."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from framestat._coding.dataset import Batch, Dataset, changed_data
from framestat._coding.design import Design
from framestat._support.arrays import Indices, Mask, Vector
from framestat._tabulation.layout import Banner, Stub
from framestat._tabulation.sums import Sheet, Sums

Measure = Callable[[Batch], Sheet]
"""It may travel to other processes, and must not hold the data."""
PEOPLE, WEIGHTS, SQUARES, SCALED_SQUARES = range(4)
"""The layers of the plain sums. The last has each row's m/(m − 1), where rows are units."""
_TILE_CELLS = 1 << 22
_STREAMED_CELLS = 1 << 25
_Part = TypeVar("_Part")


class _TooManyCellsError(Exception):
    """The sums by unit would outweigh the codes of the rows."""


@dataclass(frozen=True, eq=False)
class Counted:
    plain: Sums
    n_sampled: int
    """The people of positive weight, in the domain or not."""
    cell_weights: Vector
    """The domain's weight in each cell of the design, in the order of their strata."""
    layered: Sums | None = None
    """A stream's sums by cell or by replicate."""
    held: tuple[Batch, Sheet] | None = None
    """Or else the rows, from which those sums are made a tile at a time."""

    def merge(self, other: "Counted") -> "Counted":
        return Counted(
            self.plain.merge(other.plain),
            self.n_sampled + other.n_sampled,
            self.cell_weights + other.cell_weights,
            self.layered and other.layered and self.layered.merge(other.layered),
        )

    def tiles(
        self, stub: Stub, banners: Sequence[Banner], design: Design
    ) -> Iterator[tuple[Stub, Sequence[Banner], Sums]]:
        """The sums by cell or by replicate. Each banner meets the stub's parts in their order."""
        if self.held is None:
            assert self.layered is not None
            yield stub, banners, self.layered
            return
        rows, sheet = self.held
        down, across, cells = sheet.down(), sheet.across(), _cells(rows, design)
        room = _TILE_CELLS // (1 + len(rows.replicates) if cells is None else len(design.strata))
        heights = {key: len(items) + 2 for key, items in stub.variables.items()}
        widths = {each: sum(len(across[key].vocabulary) for key in each.keys) for each in banners}
        for some in _runs(widths, room // sum(heights.values())):
            columns = {key: across[key] for each in some for key in each.keys}
            for keys in _runs(heights, room // sum(widths[each] for each in some)):
                answers = {key: down[key] for key in keys if key in down}
                numbers = {
                    str(key[1]): sheet.numbers[str(key[1])] for key in keys if key not in down
                }
                sums = Sums.of(answers, numbers, columns, *_layers(rows, cells, design))
                yield Stub({key: stub.variables[key] for key in keys}), some, sums


def count_sums(
    dataset: Dataset, measure: Measure, overlaps: bool, domain: Callable[[Batch], Mask] | None
) -> Counted:
    design = dataset.coder.design

    def summarise(batch: Batch, holding: bool = False) -> Counted:
        rows = batch.active()
        rows = rows if domain is None else rows.select(domain(rows))
        sheet, cells = measure(rows), _cells(rows, design)
        plain = _plain_sums(rows, sheet, design, overlaps)
        n_sampled = batch.count(None if batch.weights is None else batch.weights > 0)
        if design is None:
            return Counted(plain, n_sampled, np.zeros(0))
        weights: Vector = np.zeros(0)
        if cells is not None:
            weights = np.bincount(cells, rows.weights, len(design.strata)) * 1.0
        if holding:
            return Counted(plain, n_sampled, weights, held=(rows, sheet))
        if plain.values[:, :, 0].size * len(weights) > _STREAMED_CELLS:
            raise _TooManyCellsError
        layered = Sums.of(
            sheet.down(), sheet.numbers, sheet.across(), *_layers(rows, cells, design)
        )
        return Counted(plain, n_sampled, weights, layered)

    if design is None:
        return dataset.reduce(summarise, Counted.merge)
    if dataset.source.streamed:
        try:
            return dataset.with_design().reduce(summarise, Counted.merge)
        except _TooManyCellsError:
            pass
    return summarise(dataset.with_design().collect(), holding=True)


def _plain_sums(rows: Batch, sheet: Sheet, design: Design | None, overlaps: bool) -> Sums:
    distinct: list[Vector | None] = [rows.weights]
    layers = [0, 0, 0]
    if rows.weights is not None and not rows.counted:
        distinct, layers = [None, rows.weights, rows.weights**2], [0, 1, 2]
    if design is not None and design.rows_are_units:
        factors = design.factors[rows.cells]
        layers.append(len(distinct))
        distinct.append(factors if distinct[-1] is None else factors * distinct[-1])
    sums = Sums.of(sheet.down(), sheet.numbers, sheet.across(overlaps), distinct)
    return Sums(sums.down, sums.across, sums.values[:, :, layers])


def _cells(rows: Batch, design: Design | None) -> Indices | None:
    """Numbered in the order of their strata."""
    if design is None or rows.cells is None:
        return None
    if rows.cells.min(initial=0) < 0:
        raise changed_data()
    return np.argsort(np.argsort(design.strata, kind="stable")).take(rows.cells)


def _layers(
    rows: Batch, cells: Indices | None, design: Design
) -> tuple[list[Vector | None], Indices | None, int]:
    if cells is not None:
        return [rows.weights], cells, len(design.strata)
    # One layer holds the weights on the replicates' scale, so that their bases compare.
    own = np.ones(rows.n_rows) if rows.weights is None else rows.weights
    return [own / design.replicate_scale, *rows.replicates], None, 1


def _runs(sizes: dict[_Part, int], room: int) -> list[list[_Part]]:
    """Neighbours together, as many as there is room for and at least one."""
    runs: list[list[_Part]] = []
    left = 0
    for part, size in sizes.items():
        if size > left:
            runs.append([])
            left = room
        runs[-1].append(part)
        left -= size
    return runs
