"""The largest eigenvalue that unrelated variables give, without simulating them.

The covariance matrix of unrelated variables has the spectrum of a sum of freely independent
blocks. Its upper edge is the least value of the sum's inverse Cauchy transform, and the largest
eigenvalue varies about that edge by the law of Tracy and Widom (Johnstone, 2001).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector

TRACY_WIDOM = 1.4538
"""The 97.5th percentile. Rare answers and unequal weights take the rest of 5%."""
_OVERSHOOT = 0.7
_GRID = 17
_ZOOMS = 3
_NEWTON_STEPS = 12
_SETTLED = 1e-3
_WEIGHT_LEVELS = 200
FEW_EXPECTED = 5
"""Shared members, below which their number is far from normal."""
_MOST_SHARED = 25


@dataclass(frozen=True, eq=False)
class Blocks:
    """The eigenvalues of each variable's own covariances: variable after variable."""

    values: Vector
    repeats: Vector
    starts: Indices

    @property
    def largest(self) -> float:
        return float(self.values[self.repeats > 0].max(initial=0))

    def plus(self, values: Vector) -> "Blocks":
        """With one more variable for each of these values."""
        return Blocks(
            np.append(self.values, values),
            np.append(self.repeats, np.ones(len(values))),
            np.append(self.starts, len(self.values) + np.arange(len(values))),
        )


def largest_eigenvalue(blocks: Blocks, n_rows: float) -> float:
    """What the first eigenvalue of `n_rows` independent rows seldom passes."""
    if (top := blocks.largest) <= 0:
        return 0.0
    values = np.where(blocks.repeats > 0, np.maximum(blocks.values / top, 1e-9), 1e-9)
    scaled = Blocks(values, np.maximum(blocks.repeats, 1e-9), blocks.starts)
    step = n_rows**-0.5
    reach = np.log1p(np.sqrt(scaled.repeats.sum() / n_rows)) + step
    low, high = np.arcsinh(-7 / step), np.arcsinh(reach / step)
    for _ in range(_ZOOMS):
        grid = np.linspace(low, high, _GRID)
        levels = np.exp(step * np.sinh(grid))
        edges, curvatures = _inverse_transform(scaled, n_rows, levels)
        best = int(edges.argmin())
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, _GRID - 1)]
    spread = np.cbrt(max(curvatures[best], 0) * levels[best] ** 4 / 2 / n_rows**2)
    excess = edges[best] + TRACY_WIDOM * spread - 1
    # The law is a limit. In few dimensions it overshoots, by a term of order 1/p that was fitted
    # to simulations of 2 to 40 dimensions.
    return top * float(1 + excess * (1 - _OVERSHOOT / (scaled.repeats.sum() + 2)))


def _inverse_transform(blocks: Blocks, n_rows: float, levels: Vector) -> tuple[Vector, Vector]:
    """K(s) = s + Σ(z − s) and K″(s), where each block's z solves z = s·(1 + Σ b/(z − b)/n)."""
    starts, values = blocks.starts, blocks.values
    owners = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(values)))
    tops = np.maximum.reduceat(values, starts)
    masses, below = blocks.repeats * values / n_rows, tops[owners] - values
    s = levels[:, None]

    def moments(excess: Matrix, count: int) -> Iterator[Matrix]:
        terms, inverse = masses, 1 / (excess[:, owners] + below)
        for _ in range(count):
            terms = terms * inverse
            yield np.add.reduceat(terms, starts, axis=1)

    # The block's largest value alone gives a quadratic, whose root Newton's steps climb from.
    pull, lead = s * np.add.reduceat(masses * (below < 1e-12), starts), s - tops
    root = np.sqrt(lead**2 + 4 * pull) + np.abs(lead)
    excess = np.where(lead > 0, root / 2, 2 * pull / root)
    for _ in range(_NEWTON_STEPS):
        first, second = moments(excess, 2)
        excess += (step := (lead + s * first - excess) / (1 + s * second))
        if np.max(step / excess) < _SETTLED:
            break
    first, second, third = moments(excess, 3)
    slope = (1 + first) / (1 + s * second)
    curvature = 2 * slope * (s * third * slope - second) / (1 + s * second)
    return levels * (1 + first.sum(axis=1)), curvature.sum(axis=1)


def equivalent_rows(n_rows: int, effective: float, n_dimensions: int, n_variables: int) -> float:
    """How many rows of equal weight give as high an edge as these weighted ones.

    Fewer than Kish's `effective` size: with many dimensions, one heavy row makes an axis. Only
    the weights' variance is known, so they are taken as log-normal, which has a long tail.
    """
    if effective > n_rows * (1 - 1e-9):
        return float(n_rows)
    tails = np.geomspace(0.5 / n_rows, 1, _WEIGHT_LEVELS)
    bounds = np.append(0, tails)
    normal, counts = NormalDist(), n_rows * np.diff(bounds)
    deviates = -np.array([normal.inv_cdf(p) for p in (bounds[1:] + bounds[:-1]) / 2])
    weights = np.exp(np.sqrt(np.log(n_rows / effective)) * deviates)
    # A heavy row makes its own categories more frequent, which draws it towards the centre.
    weights /= 1 + weights / (counts @ weights) * n_dimensions / n_variables
    shares = weights / (counts @ weights)
    # Marchenko and Pastur's equation for unequal weights, whose variable stays under a pole.
    pole = 1 / (n_dimensions * shares.max())
    highest = min(pole, np.sqrt(n_rows / n_dimensions))
    g = highest * (1 - np.geomspace(1e-7, 0.999, 400))
    return min(effective, rows_at_edge(g, shares, counts, n_dimensions))


def rows_at_edge(g: Vector, shares: Vector, counts: Vector, n_dimensions: int) -> float:
    """How many equal rows give the edge of these unequal ones, sought among the values `g`."""
    edge = np.min(1 / g + (shares / (1 - n_dimensions * shares * g[:, None])) @ counts)
    return float(n_dimensions / (np.sqrt(edge) - 1) ** 2)


def largest_coincidence(
    sizes: Vector, owners: Indices, n_rows: float, level: float, gains: Vector | None = None
) -> float:
    """The correlation that rare categories of two variables pass only with this chance.

    The number of members that they share is hypergeometric, and a single one may be far more
    than the normal law allows for. `gains` multiply the categories' variances, and then it is a
    covariance.
    """
    classes, inverse = np.unique(np.round(4 * np.log2(np.maximum(sizes, 1))), return_inverse=True)
    sizes, by_variable = 2 ** (classes / 4), np.zeros((owners.max(initial=0) + 1, len(classes)))
    np.add.at(by_variable, (owners, inverse), 1)
    numbers = by_variable.sum(axis=0)
    pairs = (np.outer(numbers, numbers) - by_variable.T @ by_variable) / 2
    expected = np.outer(sizes, sizes) / n_rows
    sparse = (expected < FEW_EXPECTED) & (pairs > 0)
    if not sparse.any():
        return 0.0
    first, second = (sizes[at, None] for at in np.nonzero(sparse))
    shared = np.arange(1, _MOST_SHARED + 1)
    steps = np.maximum(first - shared + 1, 0) * np.maximum(second - shared + 1, 0)
    odds = np.cumprod(steps / shared / np.maximum(n_rows - first - second + shared, 1), axis=1)
    chances = pairs[sparse, None] * odds / (1 + odds.sum(axis=1, keepdims=True))
    spreads = np.sqrt(
        first * second * np.maximum((1 - first / n_rows) * (1 - second / n_rows), 0.1)
    )
    correlations = np.minimum((shared - expected[sparse, None]) / spreads, 1)
    if gains is not None:
        typical = np.bincount(inverse, gains) / numbers
        correlations *= np.sqrt(np.outer(typical, typical))[sparse, None]
    correlations = correlations.ravel()
    order = np.argsort(-correlations)
    likely = np.cumsum(chances.ravel()[order]) > level
    return float(max(correlations[order][likely.argmax()], 0)) if likely.any() else 0.0
