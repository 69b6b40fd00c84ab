"""Products with the indicator matrix Z, which is never built.

Several variables are packed into one code of a few hundred values. One `np.bincount` per pair
of packs then gives all their crossings, and one look-up per pack gives all their scores.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from math import log2, prod
from typing import TYPE_CHECKING

import numpy as np

from framestat._support.arrays import Codes, Indices, Matrix, Vector, code_type
from framestat._support.threads import thread_map

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_PACK_LIMITS = (32, 64, 128, 256, 320, 400)
_CROSSING_LIMITS = (1, 12, 36, 100, 256, 1_300)
_CROSSING_CELLS = 1 << 20
_SPARSE_PACK_LIMIT = 150
_COUNTING_BLOCK = 1 << 18
_LOOKUP_CELLS = 1 << 16


@dataclass(frozen=True)
class _Pack:
    codes: Codes
    size: int
    categories: Indices
    """The columns of Z that the pack stands for."""
    members: Matrix | None
    """Packed values × categories, 1 where the value holds the category. None: one variable."""

    def margins(self, table: Matrix) -> Matrix:
        return table if self.members is None else self.members.T @ table

    def within(self, cells: Codes, n_cells: int) -> "_Pack":
        """With a value for each of its own in each cell."""
        codes = _joined([self.codes, cells], (self.size, n_cells))
        return replace(self, codes=codes, size=self.size * n_cells)


class Packs:
    """Rows of integer codes. Variable q has `sizes[q]` consecutive columns in Z."""

    def __init__(
        self, codes: Sequence[Codes], sizes: Sequence[int], n_rows: int, limit: int | None = None
    ) -> None:
        """`limit` is the most values in a pack: by default, what suits the Burt table."""
        self.n_rows = n_rows
        self.n_categories = sum(sizes)
        starts = np.cumsum([0, *sizes])

        def pack(group: list[int]) -> _Pack:
            shape = tuple(sizes[q] for q in group)
            categories = np.concatenate([np.arange(starts[q], starts[q + 1]) for q in group])
            if len(group) == 1:
                return _Pack(codes[group[0]], shape[0], categories, None)
            packed = _joined([codes[q] for q in group], shape)
            return _Pack(packed, prod(shape), categories, _members(shape))

        # Resamples differ a little in their number of rows, and should share one grouping.
        about = round(2 ** (round(2 * log2(n_rows + 1)) / 2))
        groups = _best_grouping(tuple(sizes), about)[1] if limit is None else _group(sizes, limit)
        self._packs = thread_map(pack, groups, n_rows)

    def burt(self, weights: Vector | None = None) -> Matrix:
        """Z′ diag(weights) Z."""
        burt = np.zeros((self.n_categories, self.n_categories))

        def cross_with_earlier(position: int) -> None:
            first = self._packs[position]
            earlier = self._packs[:position]
            tables = _crossings(first, earlier, [weights])
            for second, (table,) in zip(earlier, tables, strict=True):
                block = second.margins(first.margins(table).T)
                burt[second.categories[:, None], first.categories] = block
                burt[first.categories[:, None], second.categories] = block.T
                if position == 1:
                    _fill_own_block(burt, second, table.sum(axis=0))
            own = table.sum(axis=1) if position else self._totals(first, weights)
            _fill_own_block(burt, first, own)

        last = len(self._packs) - 1
        thread_map(cross_with_earlier, range(last, 0 if last else -1, -1), self.n_rows)
        return burt

    def crossed(
        self,
        other: "Packs",
        weights: Sequence[Vector | None],
        cells: Indices | None = None,
        n_cells: int = 1,
    ) -> Matrix:
        """Z′ diag(w) Y, for the other's Y: categories × its categories × (weights × cells)."""
        depth = len(weights) * n_cells
        found = np.zeros((self.n_categories, other.n_categories, depth))
        seconds = other._packs
        if cells is not None:
            narrow = cells.astype(code_type(n_cells))
            seconds = [each.within(narrow, n_cells) for each in seconds]

        def cross(first: _Pack) -> None:
            for second, tables in zip(seconds, _crossings(first, seconds, weights), strict=True):
                rows = [first.margins(each) for each in tables]
                block = np.concatenate([each.reshape(len(each), -1, n_cells) for each in rows], 2)
                found[first.categories[:, None], second.categories] = second.margins(block)

        if self.n_rows:
            thread_map(cross, self._packs, self.n_rows)
        return found

    def totals(self, weights: Vector | None = None) -> Vector:
        """Z′ weights: each category's weight, or its count."""
        return self.sums([weights])[:, 0]

    def sums(self, columns: Sequence[Vector | None] | Matrix) -> Matrix:
        """Z′ [columns]: categories × columns. None stands for a column of ones."""
        sums = np.zeros((self.n_categories, len(columns)))

        def add(pack: _Pack) -> None:
            cells = pack.codes.astype(np.intp)
            table = np.array([np.bincount(cells, column, pack.size) for column in columns], float)
            sums[pack.categories] = pack.margins(table.T)

        if len(columns):
            thread_map(add, self._packs, self.n_rows)
        return sums

    def look_up(self, table: Matrix, constant: Vector) -> Matrix:
        """(Z · table + constant)′: a row per column of `table`, a column per row of codes."""
        width = table.shape[1]
        tables = [
            table[pack.categories]
            if pack.members is None
            else pack.members @ table[pack.categories]
            for pack in self._packs
        ]
        result = np.empty((width, self.n_rows))
        if not tables:
            result[:] = constant[:, None]
            return result
        tables[0] = tables[0] + constant
        step = max(_LOOKUP_CELLS // max(width, 1), 1)

        def fill(start: int) -> None:
            rows = slice(start, start + step)
            total = tables[0].take(self._packs[0].codes[rows], axis=0)
            for pack, values in zip(self._packs[1:], tables[1:], strict=True):
                total += values.take(pack.codes[rows], axis=0)
            result[:, rows] = total.T

        thread_map(fill, range(0, self.n_rows, step), self.n_rows)
        return result

    def _totals(self, pack: _Pack, weights: Vector | None) -> Vector:
        return np.bincount(pack.codes, weights, pack.size).astype(float)


def _joined(codes: Sequence[Codes], sizes: Sequence[int]) -> Codes:
    """One code for each combination. It is widened as late as can be, since that is the cost."""
    packed, size = codes[0], sizes[0]
    for column, factor in zip(codes[1:], sizes[1:], strict=True):
        size *= factor
        narrowest = np.min_scalar_type(max(size - 1, factor))
        if packed is codes[0] or packed.dtype != narrowest:
            packed = np.multiply(packed, factor, dtype=narrowest, casting="unsafe")
        else:
            packed *= factor
        packed += column
    return packed


def _crossings(
    first: _Pack, others: Sequence[_Pack], weights: Sequence[Vector | None]
) -> Iterator[list[Matrix]]:
    """With each of the others, a table for each of the weights.

    The buffers serve them all: a Dask worker pays the system anew for each large array.
    """
    n_rows, sizes = len(first.codes), [first.size * each.size for each in others]
    # Equal blocks, as each costs a whole table however few its rows.
    step = n_rows // max(round(n_rows / max([_COUNTING_BLOCK, *sizes])), 1) + 1
    scaled, wide = np.empty(step, np.uint64), np.empty(step, np.intp)
    for second, size in zip(others, sizes, strict=True):
        cell_type = np.min_scalar_type(max(size - 1, second.size))
        tables: list[np.ndarray] = []
        for start in range(0, max(n_rows, 1), step):
            rows = slice(start, start + step)
            length = len(first.codes[rows])
            narrow, cells = scaled.view(cell_type)[:length], wide[:length]
            # NumPy converts more quickly in a copy of its own than within an operation.
            narrow[:] = first.codes[rows]
            narrow *= second.size
            narrow += second.codes[rows]
            cells[:] = narrow
            counts = [np.bincount(cells, w if w is None else w[rows], size) for w in weights]
            tables = [np.add(a, b, out=a) for a, b in zip(tables, counts, strict=False)] or counts
        yield [each.astype(float, copy=False).reshape(first.size, second.size) for each in tables]


def crossing_limits(
    first: Sequence[int], second: Sequence[int], n_rows: int, n_cells: int = 1
) -> tuple[int, int]:
    """The sizes of packs with which `Packs.crossed` costs least."""

    def options(sizes: Sequence[int]) -> list[tuple[int, int, int]]:
        groupings = ((limit, _group(sizes, limit)) for limit in _CROSSING_LIMITS)
        return [
            (limit, len(groups), sum(prod(sizes[q] for q in group) for group in groups))
            for limit, groups in groupings
        ]

    costs = {
        (mine, theirs): packs * others * (1.5 * n_rows + 20_000) + 4 * values * across * n_cells
        for (mine, packs, values), (theirs, others, across) in product(
            *map(options, (first, second))
        )
        if mine * theirs * n_cells <= _CROSSING_CELLS or mine == theirs == 1
    }
    return min(costs, key=costs.__getitem__)


class SparsePacks:
    """`Packs` for many products with few rows: Z is (rows × packed values)(values × categories).

    Both factors are sparse, so a product is two calls however many packs there are.
    """

    def __init__(self, codes: Sequence[Codes], sizes: Sequence[int], n_rows: int) -> None:
        from scipy.sparse import csr_array

        places, offsets, self._members = _sparse_packing(tuple(sizes))
        values = (places @ np.array(codes, np.int32)).T + offsets
        ends = np.arange(n_rows + 1, dtype=np.int32) * len(offsets)
        shape = (n_rows, self._members.shape[0])
        self._rows = csr_array((np.ones(values.size), values.ravel(), ends), shape)
        self._transposed = self._members.T, self._rows.T

    def sums(self, columns: Matrix) -> Matrix:
        members, rows = self._transposed
        return np.asarray(members @ (rows @ columns.T))

    def look_up(self, table: Matrix, constant: Vector) -> Matrix:
        return np.asarray(self._rows @ (self._members @ table) + constant).T


@lru_cache(maxsize=8)
def sparse_product_cost(sizes: tuple[int, ...], n_rows: int) -> float:
    """About how many nanoseconds `SparsePacks` takes to look up one column and to sum it."""
    return 1.5 * len(_group(sizes, _SPARSE_PACK_LIMIT)) * (n_rows + 2 * _SPARSE_PACK_LIMIT)


@lru_cache(maxsize=2)
def _sparse_packing(sizes: tuple[int, ...]) -> "tuple[csr_array, np.ndarray, csr_array]":
    """Each code's place value in its pack, each pack's first value, and the values' categories."""
    from scipy.sparse import block_diag, csr_array, eye_array

    groups, starts = _group(sizes, _SPARSE_PACK_LIMIT), np.cumsum([0, *sizes])
    shapes = [tuple(sizes[q] for q in group) for group in groups]
    variables = np.concatenate(groups)
    place_values = [prod(shape[at + 1 :]) for shape in shapes for at in range(len(shape))]
    places = csr_array(
        (np.array(place_values, np.int32), variables, np.cumsum([0, *map(len, groups)]))
    )
    offsets = np.cumsum([0, *map(prod, shapes[:-1])], dtype=np.int32)
    blocks = [
        csr_array(_members(shape)) if len(shape) > 1 else eye_array(*shape) for shape in shapes
    ]
    categories = np.concatenate([np.arange(starts[q], starts[q + 1]) for q in variables])
    return places, offsets, block_diag(blocks, "csr")[:, np.argsort(categories)]


def packed_burt_cost(sizes: Sequence[int], n_rows: int) -> float:
    """About how many nanoseconds `Packs.burt` takes."""
    return _best_grouping(tuple(sizes), n_rows)[0]


def _fill_own_block(burt: Matrix, pack: _Pack, totals: Vector) -> None:
    if pack.members is None:
        burt[pack.categories, pack.categories] = totals
    else:
        burt[pack.categories[:, None], pack.categories] = (pack.members.T * totals) @ pack.members


@lru_cache(maxsize=256)
def _members(shape: tuple[int, ...]) -> Matrix:
    """Joined codes × categories: 1 where the code holds the category."""
    digits = np.unravel_index(np.arange(prod(shape)), shape)
    return np.hstack([np.eye(size)[digit] for size, digit in zip(shape, digits, strict=True)])


@lru_cache(maxsize=8)
def _best_grouping(sizes: tuple[int, ...], n_rows: int) -> tuple[float, list[list[int]]]:
    """Larger packs mean fewer pairs to count, but larger tables to sum for each."""

    def costed(limit: int) -> tuple[float, list[list[int]]]:
        groups = _group(sizes, limit)
        cells = sum(prod(sizes[q] for q in group) for group in groups)
        pairs = len(groups) * (len(groups) - 1) / 2
        return pairs * (1.5 * n_rows + 20_000) + 1.5 * cells**2, groups

    return min(map(costed, _PACK_LIMITS), key=lambda option: option[0])


def _group(sizes: Sequence[int], limit: int) -> list[list[int]]:
    """Fill each pack with the largest variables that still fit."""
    waiting = sorted(range(len(sizes)), key=sizes.__getitem__)
    groups = []
    while waiting:
        group = [waiting.pop()]
        room = limit // max(sizes[group[0]], 1)
        while room > 1 and (fitting := bisect_right(waiting, room, key=sizes.__getitem__)):
            group.append(waiting.pop(fitting - 1))
            room //= max(sizes[group[-1]], 2)
        groups.append(group)
    return groups
