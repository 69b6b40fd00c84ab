"""Whether a weighted or clustered table holds more than some axes of it, or than its margins.

Rao and Scott's F divides each cell's error by the share that the cell was seen to have, and counts
too few dimensions when there are few units. So it rejects too often for groups of whole units and
in thin tables, and too seldom in large ones. This form divides by the shares of independence, as
Pearson's χ² itself does, and takes the bias out of the dimensions.
"""

from dataclasses import replace

import numpy as np

from framestat._analysis.contingency.counts import CountTable
from framestat._analysis.contingency.rao_scott import Correction
from framestat._support.arrays import Matrix, Vector, ratio

_MOST_LINES = 600
_CAUTIOUS_POWER = 1 / 3


def score_p_value(
    table: CountTable, rows: Matrix | None = None, columns: Matrix | None = None
) -> float:
    """For what is left by the axes with these standard coordinates, if any."""
    plain = table.correction
    assert plain is not None
    shares = table.active / table.active.sum()
    roots = np.sqrt(shares.sum(axis=1)), np.sqrt(shares.sum(axis=0))
    down, across = (_taken(*each) for each in zip(roots, (rows, columns), strict=True))
    scales = np.outer(*roots)
    residuals = _left(shares / scales, down, across)
    if table.design is not None:
        trace, square = _of_covariance(table.design.covariance, scales, down, across)
    else:
        assert table.squared_weights is not None
        squares = table.squared_weights / table.active.sum() ** 2
        trace, square = _of_rows(squares, scales, residuals, down, across)
        factor = 1 + 1 / plain.freedom
        trace, square = trace * factor, square * factor**2
    most = (len(down) - down.shape[1]) * (len(across) - across.shape[1])
    dimensions = max(float(ratio(trace**2, square)), 1)
    # The cells of a table of ticks differ widely in their errors, and the bias keeps the level.
    if table.ticks is None:
        dimensions = _unbiased(float(ratio(trace**2, square)), plain.freedom, most)
    left = float(np.sum(residuals**2))
    # A few people who alone share two rare answers swell the trace, and can hide any association.
    # Rao and Scott's form sees past them, and is believed when it is overwhelming.
    part = most / ((len(down) - 1) * (len(across) - 1))
    wald = replace(plain, trace=plain.trace * part, dimensions=max(plain.dimensions * part, 1))
    own = Correction(trace, dimensions, plain.freedom)
    return min(own.p_value(left), float(wald.p_value(left) ** _CAUTIOUS_POWER))


def _taken(roots: Vector, standard: Matrix | None) -> Matrix:
    """Orthonormal columns, for a margin and the axes."""
    earlier = np.empty((len(roots), 0)) if standard is None else standard
    return np.column_stack([roots, earlier * roots[:, None]])


def _left(cells: np.ndarray, down: Matrix, across: Matrix) -> np.ndarray:
    """Tables, in the last two dimensions, less what lies along these rows' and columns' vectors."""
    cells = cells - down @ (down.T @ cells)
    return cells - cells @ across @ across.T


def _of_covariance(
    covariance: Matrix, scales: Matrix, down: Matrix, across: Matrix
) -> tuple[float, float]:
    """The traces of the residuals' covariance matrix, and of its square."""
    scaled = (covariance / np.outer(scales, scales)).reshape(-1, *scales.shape)
    left = _left(scaled, down, across).reshape(covariance.shape)
    return float(np.trace(left)), float(np.sum(left * left.T))


def _of_rows(
    squares: Matrix, scales: Matrix, residuals: Matrix, down: Matrix, across: Matrix
) -> tuple[float, float]:
    """The same where each row is a unit, from each cell's sum of squared shares of the weight.

    The covariance is then a diagonal matrix, less the two products of `residuals` and `centring`.
    """
    variances = squares / scales**2
    centring = _left(squares / scales, down, across) - squares.sum() * residuals / 2
    kept = np.outer(*(1 - np.sum(taken**2, axis=1) for taken in (down, across)))
    parts, crossed = variances * kept, np.sum(centring * residuals)
    if sum(variances.shape) > _MOST_LINES:
        square = np.sum(parts**2) / kept.mean()
    else:
        first, second = ((np.eye(len(each)) - each @ each.T) ** 2 for each in (down, across))
        square = np.sum(variances * (first @ variances @ second - 4 * centring * residuals))
        square += 2 * crossed**2 + 2 * np.sum(centring**2) * np.sum(residuals**2)
    return float(parts.sum() - 2 * crossed), float(square)


def _unbiased(dimensions: float, freedom: int, most: int) -> float:
    """Huynh and Feldt's correction: the covariance of few units looks less round than it is."""
    if dimensions >= freedom:
        return most
    return float(np.clip(((freedom + 1) * dimensions - 2) / (freedom - dimensions), 1, most))
