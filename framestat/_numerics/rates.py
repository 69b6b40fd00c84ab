"""What share of a cloud each axis accounts for, and how many axes to show."""

import numpy as np

from framestat._numerics.eigen import TIE
from framestat._support.arrays import Vector

FEWEST_AXES = 2
MOST_AXES = 10
MODIFIED_RATE_TARGET = 0.8


def modified_rates(eigenvalues: Vector, average: float) -> Vector:
    """Benzécri's rates: each axis's share of Σ(λ − λ̄)² over the axes above λ̄; NaN if none is."""
    squares = _excess(eigenvalues, average) ** 2
    return squares / squares.sum() if squares.any() else np.full(len(squares), np.nan)


def adjusted_rates(eigenvalues: Vector, n_variables: int, n_categories: int) -> Vector:
    """Greenacre's rates: shares of the Burt table's inertia outside its diagonal blocks."""
    factor = n_variables / (n_variables - 1)
    excess = _excess(eigenvalues, 1 / n_variables)
    off_diagonal = np.sum(eigenvalues**2) - (n_categories - n_variables) / n_variables**2
    if not excess.any() or off_diagonal <= 1e-14:
        return np.full(len(eigenvalues), np.nan)
    return factor * excess**2 / off_diagonal


def axes_by_modified_rates(rates: Vector) -> int:
    """The fewest axes whose modified rates reach the target."""
    short = np.cumsum(rates) < MODIFIED_RATE_TARGET - TIE
    return _bounded(int(short.sum()) + 1, len(rates))


def axes_above(eigenvalues: Vector, average: float) -> int:
    return _bounded(int(np.count_nonzero(_excess(eigenvalues, average))), len(eigenvalues))


def _excess(eigenvalues: Vector, average: float) -> Vector:
    return np.where(eigenvalues > average * (1 + TIE), eigenvalues - average, 0.0)


def _bounded(count: int, existing: int) -> int:
    return min(max(count, FEWEST_AXES), MOST_AXES, existing)
