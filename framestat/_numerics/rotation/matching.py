"""Pairing the axes of two solutions, which may differ in order and direction."""

from dataclasses import dataclass
from functools import cache
from itertools import permutations

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector, ratio

_MOST_ENUMERATED = 6
_TIE = 1e-12


@dataclass(frozen=True, eq=False)
class Matching:
    """An entry per pair of axes, as many as the smaller solution has."""

    first: Indices
    """Increasing."""
    second: Indices
    signs: Vector
    congruences: Vector
    """Tucker's coefficient once the sign is applied: from 0 to 1."""


def unit_columns(loadings: Matrix) -> Matrix:
    """Each column at length 1, or at 0 if it is mere rounding error."""
    lengths = np.linalg.norm(loadings, axis=0)
    return ratio(loadings, np.where(lengths > 1e-12, lengths, 0))


def match_axes(first: Matrix, second: Matrix) -> Matching:
    """The one-to-one pairs of columns with the highest sum of absolute congruences."""
    cosines = unit_columns(first).T @ unit_columns(second)
    mine, theirs = _best_pairs(np.abs(cosines))
    found = cosines[mine, theirs]
    return Matching(mine, theirs, np.where(found < 0, -1.0, 1.0), np.minimum(np.abs(found), 1))


def _best_pairs(gains: Matrix) -> tuple[Indices, Indices]:
    """SciPy's solver is slow to import, and is left the large tables and the ties.

    Each row usually has a best column of its own, and few axes have few arrangements.
    """
    if gains.size and len(set(best := gains.argmax(axis=1))) == len(gains):
        return np.arange(len(gains)), best
    if gains.size and max(gains.shape) <= _MOST_ENUMERATED and len(gains) <= gains.shape[1]:
        rows, choices = np.arange(len(gains)), _arrangements(*gains.shape)
        sums = gains[rows, choices].sum(axis=1)
        if (sums > sums.max() - _TIE).sum() == 1:
            return rows, choices[sums.argmax()].copy()
    from scipy.optimize import linear_sum_assignment

    rows, columns = linear_sum_assignment(gains, maximize=True)
    return rows, columns


@cache
def _arrangements(n_rows: int, n_columns: int) -> Indices:
    return np.array(list(permutations(range(n_columns), n_rows)), np.intp)
