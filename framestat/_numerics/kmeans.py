"""Lloyd's k-means for weighted points."""

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector, ratio

_BLOCK_CELLS = 1 << 18


def nearest(points: Matrix, centres: Matrix) -> Indices:
    """Each point's nearest centre. SciPy builds points × centres, so it gets blocks."""
    from scipy.cluster.vq import vq

    found = np.empty(len(points), np.intp)
    step = max(_BLOCK_CELLS // len(centres), 1)
    for start in range(0, len(points), step):
        block = slice(start, start + step)
        found[block] = vq(points[block], centres, check_finite=False)[0]
    return found


def group_centres(points: Matrix, weights: Vector, groups: Indices) -> tuple[Matrix, Vector]:
    """The mean point and the weight of each group that has members."""
    totals = np.bincount(groups, weights).astype(float)
    sums = np.column_stack([np.bincount(groups, weights * values) for values in points.T])
    return ratio(sums, totals[:, None])[totals > 0], totals[totals > 0]


def kmeans(points: Matrix, weights: Vector, centres: Matrix, most_steps: int) -> Matrix:
    """The centres, once no point changes group. None is left without a point."""
    groups = None
    for _ in range(most_steps):
        moved = nearest(points, centres)
        if groups is not None and np.array_equal(moved, groups):
            break
        groups = moved
        for empty in np.flatnonzero(np.bincount(groups, minlength=len(centres)) == 0):
            misfits = weights * np.sum((points - centres[groups]) ** 2, axis=1)
            groups[np.where(np.bincount(groups)[groups] > 1, misfits, -1).argmax()] = empty
        centres = group_centres(points, weights, groups)[0]
    return centres
