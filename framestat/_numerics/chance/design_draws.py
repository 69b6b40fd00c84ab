"""A resample under a design, as factors for the weights of its units or of its rows."""

from dataclasses import dataclass

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector, ratio

MOST_POOLS = 256
_WHOLE_REPLICATES = 5
"""c·R is 1 for the bootstrap and half-samples, 4 for successive differences, and far more for
the jackknife, whose replicates each hold a small part of a resample's variation."""
_STRETCHES = 6


@dataclass(frozen=True, eq=False)
class Pools:
    """Sampling units, or pools of them."""

    strata: Indices
    """Per pool, from 0. Each stratum has at least two."""

    @property
    def freedom(self) -> int:
        return len(self.strata) - int(self.strata.max()) - 1

    def draw(self, random: np.random.Generator) -> Vector:
        """Rao and Wu: m − 1 draws in each stratum of m, which each count m/(m − 1) times."""
        sizes = np.bincount(self.strata)
        starts = np.cumsum(sizes) - sizes
        drawn = np.repeat(starts, sizes - 1) + random.integers(np.repeat(sizes, sizes - 1))
        units = np.argsort(self.strata, kind="stable")[drawn]
        return np.bincount(units, minlength=len(self.strata)) * (sizes / (sizes - 1))[self.strata]

    def fewer(self, most: int = MOST_POOLS) -> tuple[Indices, "Pools"]:
        """Each one's place among at most so many, which give about the same variances.

        Units are paired at random inside their strata, and the pairs dealt out to strata of two
        pools. A pair that straddles two strata can only add to a variance.
        """
        count = len(self.strata)
        if count <= most:
            return np.arange(count), self
        ranks = np.empty(count, np.intp)
        ranks[np.lexsort((np.random.default_rng(0).random(count), self.strata))] = range(count)
        return ranks % (most // 2 * 2), Pools(np.repeat(np.arange(most // 2), 2))


def point_freedom(freedom: float, shares: Vector) -> Vector:
    """A point that lies in this share of the units has as much of the degrees of freedom."""
    return np.maximum(freedom * np.minimum(shares, 1), min(freedom, 2))


def replicate_steps(count: int, multiplier: float, random: np.random.Generator) -> Vector:
    """e, such that w + Σ e·(replicate − w) varies as the sample would: E[e·e′] acts as c·I."""
    if multiplier * count < _WHOLE_REPLICATES:
        return np.sqrt(multiplier * count) * (np.arange(count) == random.integers(count))
    # With as many steps back as forth, a jackknife gives half of the units. Any other share would
    # need negative weights to vary as much.
    return np.sqrt(multiplier) * np.sign(random.permutation(count) - (count - 1) / 2)


def stepped(weights: Vector, replicates: Matrix, steps: Vector) -> Vector:
    """w + Σ e·(replicate − w), but never negative, and stretched to vary as much all the same."""
    shifts = ratio(steps @ replicates - steps.sum() * weights, weights)

    def spread(factors: Vector) -> float:
        mean = weights @ factors / weights.sum()
        return float(ratio(np.sqrt(weights @ (factors - mean) ** 2), mean))

    factors, stretch = 1 + shifts, 1.0
    if factors.min(initial=0) < 0:
        wanted = spread(factors)
        for _ in range(_STRETCHES):
            factors = np.maximum(1 + stretch * shifts, 0)
            stretch *= min(float(ratio(wanted, spread(factors))) or 1.0, 2.0)
    return weights * factors
