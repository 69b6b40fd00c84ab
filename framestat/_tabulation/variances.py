"""The variances of shares and means, from their sums by row, by sampling unit or by replicate.

An estimate has the linearised value u = w(x − mean)/Σw in its domain, and 0 outside. A covariance
is a sum of products of such values, whether or not two groups share units or members.
"""

from dataclasses import dataclass

import numpy as np

from framestat._coding.design import Design
from framestat._support.arrays import Matrix, Vector, ratio
from framestat._tabulation.layout import Powers

Ratios = tuple[Matrix, Matrix]
"""The sums of the values and of the bases: items × groups × layers."""
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Variances:
    """items × groups. Those of parts of the design add up."""

    inside: Matrix
    outside: Matrix
    between: Matrix
    """The covariance of the two sides."""
    pairs: Matrix
    """items × pairs of groups: their covariances, if they are wanted."""
    inside_units: Matrix
    """How many sampling units of equal weight the base lies in."""
    outside_units: Matrix

    @classmethod
    def concatenate(cls, parts: "list[Variances]") -> "Variances":
        return cls(*map(np.concatenate, zip(*(vars(each).values() for each in parts), strict=True)))


def row_products(squared: Powers, first: Matrix, second: Matrix) -> Matrix:
    """Σ w²(x − first)(x − second), from the sums under squared weights."""
    parts = squared.squares, (first + second) * squared.values, first * second * squared.bases
    found = parts[0] - parts[1] + parts[2]
    return np.where(np.abs(found) > _ROUNDING * parts[0], found, 0)


def of_layers(inside: Ratios, outside: Ratios, design: Design, with_pairs: bool) -> Variances:
    """The layers are the cells in the order of their strata, or the sample and its replicates.

    Where rows are units, this is only what the strata take away from the rows' own variance.
    """
    if design.sampling.replicates:
        sides = [_shifts(*each, design.sampling.multiplier) for each in (inside, outside)]
        terms = [(sides[0][0], sides[1][0], np.ones(1))]
    else:
        sides = [_linearised(*each) for each in (inside, outside)]
        values, strata = [own for own, _ in sides], np.sort(design.strata)
        starts = np.flatnonzero(np.diff(strata, prepend=-1))
        pooled = [np.add.reduceat(each, starts, axis=2) for each in values]
        terms = [(pooled[0], pooled[1], -1 / (design.sizes - 1))]
        if not design.rows_are_units:
            terms.append((values[0], values[1], (design.sizes / (design.sizes - 1))[strata]))
    first, second = np.triu_indices(inside[0].shape[1] if with_pairs else 0, 1)
    own, others, between = np.zeros((3, *inside[0].shape[:2]))
    pairs = np.zeros((len(own), len(first)))
    for mine, theirs, factors in terms:
        scaled = mine * factors
        own += np.vecdot(scaled, mine)
        others += np.vecdot(theirs * factors, theirs)
        between += np.vecdot(scaled, theirs)
        if len(first):
            pairs += (scaled @ mine.transpose(0, 2, 1))[:, first, second]
    return Variances(own, others, between, pairs, sides[0][1], sides[1][1])


def _linearised(values: Matrix, bases: Matrix) -> tuple[Matrix, Matrix]:
    """And the units that each base lies in. Both arrays are overwritten."""
    weights = bases.sum(axis=2)
    units = ratio(weights**2, np.vecdot(bases, bases))
    bases *= ratio(values.sum(axis=2), weights)[:, :, None]
    values -= bases
    values *= ratio(1, weights)[:, :, None]
    return values, units


def _shifts(values: Matrix, bases: Matrix, multiplier: float) -> tuple[Matrix, Matrix]:
    """A replicate that leaves a group out tells nothing of it, and the others make up for that."""
    estimates, seen = ratio(values, bases), bases[:, :, 1:] > 0
    shifts = (estimates[:, :, 1:] - estimates[:, :, :1]) * seen
    shifts *= np.sqrt(ratio(multiplier, seen.mean(axis=2, keepdims=True)))
    # The weight of a group that lies in k of U units has a relative variance of about 1/k − 1/U.
    swings: Vector = ratio(bases[:, :, 1:], bases[:, :, :1]) - 1
    return shifts, 1 / (multiplier * np.vecdot(swings, swings) + 1 / seen.shape[2])
