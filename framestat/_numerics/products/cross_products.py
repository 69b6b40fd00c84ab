"""The sums of products that every analysis starts from. They add up over batches of rows."""

from collections.abc import Sequence

import numpy as np

from framestat._numerics.products.bitsets import bitset_burt, bitset_burt_cost
from framestat._numerics.products.packs import Packs, packed_burt_cost
from framestat._support.arrays import Codes, Matrix, Vector
from framestat._support.threads import blas_threads_for


def burt_table(
    codes: Sequence[Codes], sizes: Sequence[int], n_rows: int, weights: Vector | None
) -> Matrix:
    """Z′ diag(weights) Z, by the kernel that costs least for this shape."""
    if not codes or not n_rows:
        return np.zeros((sum(sizes), sum(sizes)))
    if n_rows <= sum(sizes):
        return _wide_burt(codes, sizes, n_rows, weights)
    if weights is None and bitset_burt_cost(sizes, n_rows) < packed_burt_cost(sizes, n_rows):
        return bitset_burt(codes, sizes, n_rows)
    return Packs(codes, sizes, n_rows).burt(weights)


def _wide_burt(
    codes: Sequence[Codes], sizes: Sequence[int], n_rows: int, weights: Vector | None
) -> Matrix:
    """With so few rows, Z is no larger than the table, and one product beats a pass per pair."""
    indicators = np.zeros((sum(sizes), n_rows))
    indicators[np.array(codes, np.intp) + np.cumsum([0, *sizes[:-1]])[:, None], range(n_rows)] = 1
    if weights is None:
        return indicators @ indicators.T
    products = (indicators * weights) @ indicators.T
    return (products + products.T) / 2


def cross_products(
    codes: Sequence[Codes], sizes: Sequence[int], values: Matrix, weights: Vector | None
) -> Matrix:
    """M′ diag(weights) M for M = [Z, values′]. `values` has a row per numeric column."""
    n_rows = values.shape[1]
    with blas_threads_for(len(values)):
        burt = burt_table(codes, sizes, n_rows, weights)
        if not len(values):
            return burt
        weighted = values if weights is None else values * weights
        sums = Packs(codes, sizes, n_rows).sums(weighted)
        return np.block([[burt, sums], [sums.T, weighted @ values.T]])
