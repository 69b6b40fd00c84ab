"""Tests of groups' means under a design, from the covariance of those means.

The tests allow for a group that lies in few sampling units, as a region or a small group would
otherwise differ from the rest far too often.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from framestat._numerics.chance.tails import f_tail, student_deviates
from framestat._sampling.mean_errors import FewUnits, MeanErrors
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio

_NO_DEGREE = 1e-6


@dataclass(frozen=True, eq=False)
class DesignPrecision:
    """The values have a variance of 1 over all the rows. See `Precision` for the methods."""

    means: Matrix
    spreads: Matrix
    """groups × values × values: the covariance inside each group."""
    shares: Vector
    rows: Vector
    """Kish's size of each group."""
    measured: MeanErrors

    @property
    def sizes(self) -> Vector:
        inside, errors = (np.einsum("gll->g", each) for each in (self.spreads, self.measured.own))
        return np.where(self.testable & (errors > 1e-20), ratio(inside, errors), 1)

    @property
    def testable(self) -> Mask:
        return self._few.testable

    def errors(self) -> tuple[Matrix, Vector]:
        unseen = self._unseen[:, None, None] * np.eye(self.means.shape[1])
        return self.measured.own * self._few.stretch[:, None, None] ** 2 + unseen, self._freedom

    def typicality(self) -> Matrix:
        if self._joint is not None:
            return np.array([self.apart(own) for own in np.eye(len(self.shares), dtype=bool)])
        shares = self.shares[:, None]
        gaps = self.means - ratio(self.shares @ self.means, self.shares.sum())
        own = (1 - shares) ** 2 * self._variances
        others = self.shares**2 @ self._variances - shares**2 * self._variances
        return student_deviates(ratio(gaps, np.sqrt(own + others)), self._freedom[:, None])

    def pairs(self, first: Indices, second: Indices) -> Matrix:
        parts = np.array([self._variances[first], self._variances[second]])
        variances = parts.sum(axis=0)
        if self._joint is not None:
            variances = variances - 2 * self._joint[:, first, 1, second, 1].T
        statistics = ratio(self.means[first] - self.means[second], np.sqrt(np.abs(variances)))
        freedom = self._combined(parts, self._freedom[np.array([first, second])][:, :, None])
        return student_deviates(statistics, np.minimum(freedom, self.measured.freedom))

    def apart(self, chosen: Mask) -> Vector:
        sides = np.array([chosen, ~chosen]) * self.shares
        if not (totals := sides.sum(axis=1)).all():
            return np.zeros(self.means.shape[1])
        pooled = sides @ self.means / totals[:, None]
        scales = np.where(chosen, 1 / totals[0], -1 / totals[1])
        on_means = scales * self.shares
        parts = on_means[:, None] ** 2 * self._variances
        variances = parts.sum(axis=0)
        if self._joint is not None:
            # A pooled mean also moves with the shares of the groups in it.
            on_shares = scales[:, None] * (self.means - pooled[1 * ~chosen])
            slopes = np.stack(np.broadcast_arrays(on_shares.T, on_means), axis=2)
            variances = np.einsum("lga,lgahb,lhb->l", slopes, self._joint, slopes)
        own = np.array([parts[side].sum(axis=0) for side in (chosen, ~chosen)])
        degrees = [self._combined(parts[s], self._freedom[s, None]) for s in (chosen, ~chosen)]
        freedom = np.minimum(self._combined(own, np.array(degrees)), self.measured.freedom)
        return student_deviates(ratio(pooled[0] - pooled[1], np.sqrt(np.abs(variances))), freedom)

    def heterogeneity(self, compared: Indices) -> tuple[Vector, Matrix]:
        """The variance between the groups, with Rao and Scott's second-order correction."""
        sizes, count = self.rows[compared], len(compared)
        shares = sizes / sizes.sum()
        means, own = self.means[compared], self._variances[compared]
        statistics = shares @ (means - shares @ means) ** 2
        if self._joint is None:
            variances, squares = (1 - shares[:, None]) * own, None
        else:
            centring = np.eye(count) - shares
            joint = centring @ self._joint[:, :, 1, :, 1][:, compared][:, :, compared] @ centring.T
            variances = np.maximum(np.einsum("lgg->gl", joint), 1e-30)
            squares = np.einsum("g,lgh,h->l", shares, joint**2, shares)
        parts = shares[:, None] * variances
        traces = parts.sum(axis=0)
        dimensions = ratio(traces**2, np.sum(parts**2, axis=0) if squares is None else squares)
        dimensions = np.clip(dimensions, 1, count - 1)
        freedom = self._combined(parts, self._freedom[compared, None])
        freedom = np.minimum(freedom, dimensions * self.measured.freedom)
        tests = zip(ratio(statistics, traces), dimensions, freedom, strict=True)
        return np.array([f_tail(*each) for each in tests]), variances / (1 - shares[:, None])

    def correlations(self) -> Vector:
        """The one group's means are the number's covariances with the axes."""
        return student_deviates(ratio(self.means[0], np.sqrt(self._variances[0])), self._freedom[0])

    @cached_property
    def _few(self) -> FewUnits:
        return self.measured.few_units(self.rows)

    @cached_property
    def _freedom(self) -> Vector:
        return np.maximum(self._few.freedom, _NO_DEGREE)

    @cached_property
    def _unseen(self) -> Vector:
        """A few rows that happen to agree show no variance. One row's worth is the cloud's own."""
        return 1 / np.maximum(self.rows, 1) ** 2

    @cached_property
    def _variances(self) -> Matrix:
        return np.einsum("gll->gl", self.errors()[0])

    @cached_property
    def _joint(self) -> np.ndarray | None:
        """axes × groups × 2 × groups × 2: of each group's share and mean. None: uncorrelated."""
        if (joint := self.measured.joint) is None:
            return None
        count, n_axes = self.means.shape
        found = np.array([joint[:, [0, at]][:, :, :, [0, at]] for at in range(1, n_axes + 1)])
        stretch = np.column_stack([np.ones(count), self._few.stretch])
        found *= stretch[:, :, None, None] * stretch
        found[:, np.arange(count), 1, np.arange(count), 1] += self._unseen
        return found

    @staticmethod
    def _combined(parts: Matrix, freedom: Matrix) -> Matrix:
        """Satterthwaite's degrees of freedom for a sum of variances along the first dimension."""
        found = ratio(parts.sum(axis=0) ** 2, np.sum(parts**2 / freedom, axis=0))
        return np.maximum(found, _NO_DEGREE)
