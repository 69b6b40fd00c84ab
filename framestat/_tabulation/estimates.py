"""Shares and means with their errors, their intervals, and the tests of their differences.

A share's own error is too small just when chance has pushed the share toward 0 or 1. So intervals
and tests rest on the number of independent people that a share is worth, and not on that error.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framestat._numerics.chance.tails import student_deviates
from framestat._sampling.mean_errors import FewUnits
from framestat._support.arrays import Indices, Mask, Matrix, ratio

SMALLEST_BASE = 30
"""The effective base under which nothing is tested."""
SMALL_BASE = 100
_CASES_TO_TRUST = 100
_CONTINUITY = 0.25
"""People. Half of Yates's correction keeps far tails above the exact mid-p, and costs little."""
_NO_DEGREE = 1e-6


@dataclass(frozen=True, eq=False)
class Estimates:
    """Arrays of one shape, the items first. Where the base is empty, values and errors are NaN."""

    value: Matrix
    """The weighted share, or the mean."""
    standard_error: Matrix
    count: Indices
    """The people who gave the answer; for a mean, its base."""
    base: Indices
    weight: Matrix
    """That of the base."""
    effective_base: Matrix
    """Kish's: (Σw)²/Σw²."""
    worth: Matrix
    """The independent people of equal weight who would give a share as precisely."""
    freedom: Matrix
    """Of the error."""
    stretch: Matrix
    """What makes up, in the error, for a base that lies in few sampling units."""

    def __getitem__(self, at: object) -> "Estimates":
        return Estimates(*(each[at] for each in vars(self).values()))

    @classmethod
    def side_by_side(cls, parts: "Sequence[Estimates]") -> "Estimates":
        return cls(*map(np.hstack, zip(*(vars(each).values() for each in parts), strict=True)))

    def interval(self, level: float = 0.95) -> tuple[Matrix, Matrix]:
        """Of shares: Agresti and Coull's, with Student's quantile where sampling units are few."""
        from scipy.special import ndtri, stdtrit

        tail, freedom = (1 + level) / 2, np.maximum(self.freedom, 1)
        square = ndtri(tail) ** 2
        size = self.worth * square / stdtrit(freedom, tail) ** 2
        centre = (self.value * size + square / 2) / (size + square)
        reach = np.sqrt(square * np.abs(centre * (1 - centre)) / (size + square))
        return np.clip(centre - reach, 0, 1), np.clip(centre + reach, 0, 1)


@dataclass(frozen=True, eq=False)
class Differences:
    value: Matrix
    standard_error: Matrix
    deviate: Matrix
    """The normal deviate with the test's tail; 0 where there is nothing to test."""
    testable: Mask
    """Whether both effective bases reach 30, and lie in more than one sampling unit."""

    def __getitem__(self, at: object) -> "Differences":
        return Differences(*(each[at] for each in vars(self).values()))

    @classmethod
    def side_by_side(cls, parts: "Sequence[Differences]") -> "Differences":
        return cls(*map(np.hstack, zip(*(vars(each).values() for each in parts), strict=True)))

    @property
    def p_value(self) -> Matrix:
        """Two-sided; NaN where it is not `testable`."""
        from scipy.special import ndtr

        return np.where(self.testable, 2 * ndtr(-np.abs(self.deviate)), np.nan)


def worth_of(
    shares: Matrix, variances: Matrix, kish: Matrix, few: FewUnits | None, likeness: Matrix | float
) -> Matrix:
    """By the share's own variance, unless too few people gave or withheld the answer to trust it.

    Then it is at most what the weights allow, and the `likeness` of people in one sampling unit.
    """
    effect, expected = design_effect(shares, variances, kish, few), np.ones(kish.shape)
    if few is not None:
        expected += np.maximum(kish / few.units - 1, 0) * likeness
    return ratio(kish, np.maximum(_doubted(effect, expected, kish / expected, shares), 1e-6))


def _doubted(seen: Matrix, expected: Matrix, sizes: Matrix, shares: Matrix) -> Matrix:
    """A variance that falls short is believed more, the more people are on its rarer side."""
    cases = np.maximum(sizes * np.minimum(shares, 1 - shares), 0)
    return seen + np.maximum(expected - seen, 0) * np.exp(-cases / _CASES_TO_TRUST)


def design_effect(shares: Matrix, variances: Matrix, kish: Matrix, few: FewUnits | None) -> Matrix:
    """Beyond that of the weights."""
    stretch = 1 if few is None else few.stretch
    return ratio(variances * stretch**2 * kish, shares * (1 - shares))


def compared(
    first: Estimates,
    second: Estimates,
    covariance: Matrix,
    shared: Matrix | float,
    are_means: Mask,
    most_freedom: float,
) -> Differences:
    """`shared` is Σw²/(W₁W₂) over the people who are in both groups."""
    sides = first, second
    own = np.nan_to_num([each.standard_error**2 for each in sides])
    variance = own.sum(axis=0) - 2 * covariance
    variance = np.where(variance > 1e-12 * own.sum(axis=0), variance, 0)
    kept = np.where(own.any(axis=0), ratio(variance, own.sum(axis=0)), 1)
    gap = first.value - second.value

    parts = np.array([ratio(1, each.worth) for each in sides])
    independent = sum(ratio(1, each.effective_base) for each in sides) - 2 * shared
    # Groups that share units or members vary together. Few cases cannot show by how much.
    unshared = independent * first.effective_base * second.effective_base
    sizes = np.minimum([each.effective_base for each in sides], unshared)
    shares = np.where(are_means[:, None], 0, np.nan_to_num([each.value for each in sides]))
    expected = np.minimum(ratio(independent, parts.sum(axis=0)), 1)
    scale = _doubted(kept, expected, sizes, shares).max(axis=0)
    statistics = ratio(_two_by_two(first, second), np.sqrt(scale))
    freedom = np.array([each.freedom for each in sides])
    if are_means.any():
        stretched = own * np.array([each.stretch for each in sides]) ** 2
        statistics[are_means] = ratio(gap, np.sqrt(kept * stretched.sum(axis=0)))[are_means]
        parts[:, are_means] = stretched[:, are_means]
    is_known = (freedom >= 0.5).all(axis=0) & (np.abs(gap) > 1e-12 * np.abs(first.value))
    deviates = np.where(is_known, statistics, 0)
    if (finite := is_known & np.isfinite(freedom).any(axis=0)).any():
        # Satterthwaite's degrees of freedom.
        parts, degrees = parts[:, finite], freedom[:, finite]
        joint = ratio(parts.sum(axis=0) ** 2, np.sum(parts**2 / degrees, axis=0))
        joint = np.clip(joint, _NO_DEGREE, most_freedom)
        deviates[finite] = student_deviates(deviates[finite], joint)
    smaller = np.minimum(first.effective_base, second.effective_base)
    testable = (smaller > SMALLEST_BASE - 1e-9) & (freedom >= 0.5).all(axis=0)
    return Differences(gap, np.where(np.isnan(gap), np.nan, np.sqrt(variance)), deviates, testable)


def _two_by_two(first: Estimates, second: Estimates) -> Matrix:
    """The weaker of Pearson's deviate and the likelihood ratio's, on what the shares are worth.

    The first overstates an excess of a rare answer, and the second a lack of it.
    """
    from scipy.special import rel_entr

    sizes = np.array([first.worth, second.worth])
    shares = np.clip(np.nan_to_num([first.value, second.value]), 0, 1)
    pooled = np.clip(ratio(np.sum(sizes * shares, axis=0), sizes.sum(axis=0)), 1e-15, 1 - 1e-15)
    gap, harmonic = shares[0] - shares[1], ratio(sizes.prod(axis=0), sizes.sum(axis=0))
    kept = np.maximum(1 - ratio(_CONTINUITY, np.abs(gap) * harmonic), 0)
    shares = pooled + kept * (shares - pooled)
    pearson = (kept * gap) ** 2 * harmonic / (pooled * (1 - pooled))
    entropies = rel_entr(shares, pooled) + rel_entr(1 - shares, 1 - pooled)
    return np.sign(gap) * np.sqrt(np.clip(2 * np.sum(sizes * entropies, axis=0), 0, pearson))
