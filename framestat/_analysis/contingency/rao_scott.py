"""Rao and Scott's second-order correction of χ², from the covariance of a table's shares.

With D the shares, V their covariance and K the interaction contrasts, the design's effects are
the eigenvalues of Δ = n(K′D⁻¹K)⁻¹K′D⁻¹VD⁻¹K. They are those of D^−½VD^−½ once the main effects
are projected out, which needs no matrix of contrasts.
"""

from dataclasses import dataclass

import numpy as np

from framestat._numerics.chance.tails import f_tail
from framestat._support.arrays import Matrix, Vector, ratio

_MOST_LINES = 3_000


@dataclass(frozen=True)
class Correction:
    trace: float
    """tr Δ/n: the φ² that independence gives, on average."""
    dimensions: float
    """d = (tr Δ)²/tr(Δ²)."""
    freedom: int
    """ν, of the design."""

    def p_value(self, mean_square: float) -> float:
        if self.trace <= 0:
            return 1.0  # Units that are all alike say nothing of the error.
        return f_tail(mean_square / self.trace, self.dimensions, self.dimensions * self.freedom)


def of_weights(counts: Matrix, squared_weights: Matrix, n_rows: int) -> Correction:
    """Where each of `n_rows` rows is a unit, V is diagonal but for a main effect."""
    total, (height, width) = counts.sum(), counts.shape
    shares = _filled(counts / total)
    typical = squared_weights.sum() / total
    effects = np.where(counts > 0, ratio(squared_weights, counts), typical) / total
    effects *= n_rows / (n_rows - 1)
    if height + width > _MOST_LINES:
        rows, columns = (1 - shares.sum(axis=side) for side in (1, 0))
        return Correction(float(rows @ effects @ columns), (height - 1) * (width - 1), n_rows - 1)
    inverse = np.linalg.inv(_margin_products(shares))
    first, second = (inverse @ _margin_products(shares * effects**power) for power in (1, 2))
    trace = effects.sum() - np.trace(first)
    square = np.sum(effects**2) - 2 * np.trace(second) + np.sum(first * first.T)
    return _correction(trace, square, n_rows - 1)


def of_covariance(counts: Matrix, covariance: Matrix, freedom: int) -> Correction:
    """`covariance` is that of the cells' shares, row after row."""
    (height, width), shares = counts.shape, counts / counts.sum()
    roots, empty = np.sqrt(_filled(shares)).ravel(), np.flatnonzero(shares == 0)
    effects = covariance / np.outer(roots, roots)
    effects[empty, empty] = np.median(effects.diagonal()[shares.ravel() > 0])
    main = np.hstack(
        [np.repeat(np.eye(height), width, 0), np.tile(np.eye(width)[:, 1:], (height, 1))]
    )
    basis = np.linalg.qr(main * roots[:, None])[0]
    effects -= basis @ (basis.T @ effects)
    return _correction(np.trace(effects), np.sum(effects * effects.T), freedom)


def residual_variances(counts: Matrix, covariance: Matrix) -> Matrix:
    """Of each cell's share less the product of its margins."""
    masses: list[Vector] = [counts.sum(axis=side) / counts.sum() for side in (1, 0)]
    slopes = np.kron(*(np.eye(len(each)) - each[:, None] for each in masses))
    return np.sum((slopes @ covariance) * slopes, axis=1).reshape(counts.shape)


def _correction(trace: float, square: float, freedom: int) -> Correction:
    return Correction(float(trace), max(float(ratio(trace**2, square)), 1.0), freedom)


def _filled(shares: Matrix) -> Matrix:
    """An empty cell, which D⁻¹ has no room for, takes the share that independence gives it."""
    return np.where(shares > 0, shares, np.outer(shares.sum(axis=1), shares.sum(axis=0)))


def _margin_products(cells: Matrix) -> Matrix:
    """X′ diag(cells) X, for the indicators X of the rows and of all columns but the first."""
    inner = cells[:, 1:]
    return np.block([[np.diag(cells.sum(axis=1)), inner], [inner.T, np.diag(inner.sum(axis=0))]])
