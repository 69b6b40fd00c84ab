"""The unweighted Burt table from bit sets: the fastest way when variables have few categories."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from framestat._support.arrays import Codes, Matrix
from framestat._support.threads import thread_map

# 1,000 words of 64 rows: a block's counts fit in 16 bits, and a tile of sets stays in cache.
_BLOCK_ROWS = 64_000
_TILE_WORDS = 64_000


def bitset_burt(codes: Sequence[Codes], sizes: Sequence[int], n_rows: int) -> Matrix:
    """Z′Z. Each variable's last category is left out of the counting and found by subtraction."""
    n_sets = 1 + sum(sizes) - len(sizes)
    counts = np.zeros((n_sets, n_sets))
    for start in range(0, n_rows, _BLOCK_ROWS):
        stop = min(start + _BLOCK_ROWS, n_rows)
        _count_overlaps(_sets([column[start:stop] for column in codes], sizes), counts)
    counts = np.tril(counts)
    counts += np.tril(counts, -1).T
    return _restore_last_categories(_restore_last_categories(counts, sizes).T, sizes)


def bitset_burt_cost(sizes: Sequence[int], n_rows: int) -> float:
    """About how many nanoseconds `bitset_burt` takes."""
    n_sets = 1 + sum(sizes) - len(sizes)
    return n_sets**2 * (n_rows / 128 + 15) + n_sets * (0.3 * n_rows + 5_000)


def _sets(codes: Sequence[Codes], sizes: Sequence[int]) -> NDArray[np.uint64]:
    """A bit set of rows per counted category, after the set of all rows."""
    n_rows = len(codes[0])
    sets = np.zeros((1 + sum(sizes) - len(sizes), 8 * -(-n_rows // 64)), np.uint8)
    used = sets[:, : -(-n_rows // 8)]
    used[0] = np.packbits(np.ones(n_rows, bool))
    row = 1
    for column, size in zip(codes, sizes, strict=True):
        for code in range(size - 1):
            used[row] = np.packbits(column == code)
            row += 1
    return sets.view(np.uint64)


def _count_overlaps(sets: NDArray[np.uint64], counts: Matrix) -> None:
    """Add to the lower triangle of `counts` the size of each pair's intersection."""
    height = max(_TILE_WORDS // sets.shape[1], 1)

    def count_tile(top: int) -> None:
        tile = sets[top : top + height]
        both, bits = np.empty_like(tile), np.empty(tile.shape, np.uint8)
        found = np.zeros((len(sets) - top, len(tile)), np.uint16)
        for offset, other in enumerate(sets[top:]):
            rows = slice(offset + 1)
            np.bitwise_and(tile[rows], other, out=both[rows])
            np.bitwise_count(both[rows], out=bits[rows])
            np.add.reduce(bits[rows], axis=1, dtype=np.uint16, out=found[offset, rows])
        counts[top:, top : top + height] += found

    thread_map(count_tile, range(0, len(sets), height), sets.size)


def _restore_last_categories(counts: Matrix, sizes: Sequence[int]) -> Matrix:
    """Turn rows for (all, the counted categories) into a row per category."""
    ends = np.cumsum(sizes)
    full = np.zeros((ends[-1], counts.shape[1]))
    full[np.delete(np.arange(ends[-1]), ends - 1)] = counts[1:]
    for end, size in zip(ends, sizes, strict=True):
        full[end - 1] = counts[0] - full[end - size : end - 1].sum(axis=0)
    return full
