"""How precisely groups' means are known: what every test of them asks, however rows were drawn.

Tests answer with normal deviates. The matrices have a column per axis.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from framestat._analysis.supplements import Supplement
from framestat._numerics.chance.tails import chi2_tail
from framestat._sampling.design_precision import DesignPrecision
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio


class Precision(Protocol):
    @property
    def sizes(self) -> Vector:
        """Per group, how many independent rows of equal weight it is worth."""

    @property
    def testable(self) -> Mask:
        """The groups whose error can be estimated at all."""

    def errors(self) -> tuple[Matrix, Vector]:
        """groups × axes × axes: the covariance of each mean; and its degrees of freedom."""

    def typicality(self) -> Matrix:
        """Each group against all the other rows."""

    def pairs(self, first: Indices, second: Indices) -> Matrix:
        """The first group of each pair against the second."""

    def apart(self, chosen: Mask) -> Vector:
        """These groups together, against the others together."""

    def heterogeneity(self, compared: Indices) -> tuple[Vector, Matrix]:
        """The p-values that these groups have one mean, and the variance that chance gives each."""

    def correlations(self) -> Vector:
        """Of a numeric variable, against none."""


def precision_of(groups: Supplement, turn: Matrix) -> Precision:
    """On the axes that `turn` gives."""
    if groups.errors is None:
        return IndependentRows(groups, turn)
    means, spreads = groups.means(turn), groups.covariances(turn)
    if groups.column.numeric:
        joint = groups.moments.covariances[:, -1]
        means = ratio(joint[:, : len(turn)] @ turn, np.sqrt(joint[:, -1:]))
    errors = groups.errors.turned(turn)
    return DesignPrecision(means, spreads, groups.frequencies, groups.moments.kish_sizes, errors)


@dataclass(frozen=True, eq=False)
class IndependentRows:
    """With unequal weights, each group counts for Kish's effective size of its own rows."""

    groups: Supplement
    turn: Matrix

    @property
    def sizes(self) -> Vector:
        return self.groups.moments.kish_sizes

    @property
    def testable(self) -> Mask:
        return self.groups.moments.counts > 0

    def errors(self) -> tuple[Matrix, Vector]:
        freedom = self.sizes - 1
        return self.groups.covariances(self.turn) / np.maximum(freedom, 1)[:, None, None], freedom

    def typicality(self) -> Matrix:
        """With equal weights this is the test value."""
        shares, n_rows = self.groups.frequencies[:, None], self.groups.moments.counts.sum()
        own = ratio(shares**2, self.sizes[:, None])
        variances = (1 - shares) ** 2 * ratio(own, shares**2) + (own.sum() - own)
        return ratio(self._means, np.sqrt(variances * n_rows / (n_rows - 1)))

    def pairs(self, first: Indices, second: Indices) -> Matrix:
        """Could the rows of two groups have been dealt out between them at random?

        The gap's variance is then V·(1/n₁ + 1/n₂)·n/(n − 1), V being that of their n rows together.
        """
        moments, within, sizes = self.groups.moments, self._within, self.sizes
        gaps = self._means[first] - self._means[second]
        share = (moments.weights[first] / (moments.weights[first] + moments.weights[second]))[
            :, None
        ]
        together = share * within[first] + (1 - share) * within[second]
        together += share * (1 - share) * gaps**2
        together[together < 1e-20] = 0
        n_rows = moments.counts[first] + moments.counts[second]
        factors = (1 / sizes[first] + 1 / sizes[second]) * n_rows / (n_rows - 1)
        return ratio(gaps, np.sqrt(together * factors[:, None]))

    def apart(self, chosen: Mask) -> Vector:
        weights = self.groups.moments.weights
        contrast = weights / np.where(chosen, weights[chosen].sum(), -weights[~chosen].sum())
        return contrast @ self._means / np.sqrt(contrast**2 @ self._by_chance)

    def heterogeneity(self, compared: Indices) -> tuple[Vector, Matrix]:
        """Cochran's test."""
        means, variances = self._means[compared], self._by_chance[compared]
        deviations = means - np.average(means, axis=0, weights=1 / variances)
        statistics = np.sum(deviations**2 / variances, axis=0).tolist()
        return np.array([chi2_tail(each, len(compared) - 1) for each in statistics]), variances

    def correlations(self) -> Vector:
        """Student's test on the rows that have a value, by Wallace's approximation of its tail."""
        values, freedom = self.groups.correlations(self.turn)[0], max(float(self.sizes[0]) - 3, 0)
        return np.sign(values) * np.sqrt(-freedom * np.log(np.maximum(1 - values**2, 1e-12)))

    @cached_property
    def _means(self) -> Matrix:
        return self.groups.means(self.turn)

    @cached_property
    def _within(self) -> Matrix:
        return np.einsum("gll->gl", self.groups.covariances(self.turn))

    @cached_property
    def _by_chance(self) -> Matrix:
        """Chance gives a group the whole cloud's variance, 1; a wider one is taken as it is."""
        return np.maximum(self._within, 1) / np.maximum(self.sizes, 1)[:, None]
