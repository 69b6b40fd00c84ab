"""Iterative proportional fitting, within a bound on the weights."""

from collections.abc import Sequence

import numpy as np

from framestat._support.arrays import Indices, Vector, ratio

_TOLERANCE = 1e-12
_PATIENCE, _PROGRESS = 100, 0.9
"""It gives up when so many sweeps have not shrunk the widest miss by this factor."""
_LARGEST = 1e100


def shares_of(codes: Indices, weights: Vector, size: int) -> Vector:
    """Of each category, among those who have one. The code `size` is a gap."""
    sums = np.bincount(codes, weights, size + 1)[:size]
    return ratio(sums, sums.sum())


def raked(
    start: Vector, margins: Sequence[tuple[Indices, Vector]], limits: Vector | None = None
) -> Vector:
    """min(limit, start × a factor for each margin), with the total of `start`.

    A margin is each unit's code and each category's share. If they cannot all be met, these are
    the weights at which it gave up.
    """
    free, total, earlier = start.astype(float), start.sum(), np.inf
    steps = [*margins, *([] if limits is None else [(np.zeros(len(start), np.intp), np.ones(1))])]

    def bounded() -> Vector:
        return free if limits is None else np.minimum(free, limits)

    while True:
        for _ in range(_PATIENCE):
            miss = 0.0
            for at, (codes, shares) in enumerate(steps):
                sums = np.bincount(codes, bounded(), len(shares) + 1)[:-1]
                wanted = shares * (sums.sum() if at < len(margins) else total)
                miss = max(miss, np.abs(wanted - sums).max() / total)
                factors = np.ones(len(shares) + 1)
                np.divide(wanted, sums, out=factors[:-1], where=sums > 0)
                free *= factors.take(codes)
            if miss < _TOLERANCE or free.max() > _LARGEST * total:
                return bounded()
        if not miss < _PROGRESS * earlier:
            return bounded()
        earlier = miss
