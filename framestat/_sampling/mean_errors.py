"""The errors of groups' means under a design. Whatever infers under a design starts here.

A mean over a group has the linearised value u = w(x − mean)/Σw inside it, and 0 outside. Its
variance is Σ over the strata of m/(m − 1) times the sum of squares of the units' totals about
their mean; with replicate weights, c · Σ(replicate's mean − the mean)².
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from framestat._coding.design import Design
from framestat._sampling.design_sums import WIDEST_JOINT, DesignSums, StratumSums
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio
from framestat._support.threads import blas_threads_for

MOST_EXCESS = 100
_ROUNDING = 1e-13
_FEWEST_DEGREES = 0.5


class FewUnits(NamedTuple):
    """Per group: one that lies in k of the U units shows only 1 − 1/k + 1/U of its variance."""

    units: Vector
    """k."""
    freedom: Vector
    """k/U of the design's."""
    stretch: Vector
    """The factor that makes up for it in a standard error, and for the replicates' excess."""

    @classmethod
    def of(cls, units: Vector, n_units: float, freedom: int, excess: Vector | None) -> "FewUnits":
        """See `MeanErrors` for the arguments."""
        units = np.maximum(units, 1)
        own = np.minimum(freedom * np.minimum(units / n_units, 1), units - 1)
        if excess is None:
            return cls(units, own, np.ones(units.shape))
        return cls(units, own, (np.clip(1 - 1 / units + 1 / n_units, 0.25, 1) * excess) ** -0.5)

    @property
    def testable(self) -> Mask:
        return self.freedom >= _FEWEST_DEGREES


@dataclass(frozen=True, eq=False)
class MeanErrors:
    own: Matrix
    """groups × values × values: the covariance of each group's means."""
    joint: Matrix | None
    """groups × (1 + values), twice: that of every group's share of the weight and its means."""
    units: Vector
    """How many sampling units of equal weight each group is spread over."""
    n_units: float
    """The same for all the groups together."""
    freedom: int
    """ν, of the design."""
    excess: Vector | None
    """Each group's variance over its linearised one: replicates inflate that of a small group.

    None for a jackknife saved without it, where it about makes up for the group's few units.
    """

    def few_units(self, rows: Vector) -> FewUnits:
        """`rows` is Kish's size of each group."""
        return FewUnits.of(np.minimum(self.units, rows), self.n_units, self.freedom, self.excess)

    def turned(self, turn: Matrix) -> "MeanErrors":
        """Of the first values times `turn`."""
        size, joint = len(turn), None
        if self.joint is not None:
            both = np.zeros((size + 1, turn.shape[1] + 1))
            both[0, 0], both[1:, 1:] = 1, turn
            joint = np.einsum(
                "gahb,ac->gchb", self.joint[:, : size + 1, :, : size + 1] @ both, both
            )
        return replace(self, own=turn.T @ self.own[:, :size, :size] @ turn, joint=joint)

    def take(self, groups: Indices) -> "MeanErrors":
        joint = None if self.joint is None else self.joint[groups][:, :, groups]
        excess = None if self.excess is None else self.excess[groups]
        return replace(
            self, own=self.own[groups], joint=joint, units=self.units[groups], excess=excess
        )


def errors_of(
    sums: DesignSums | StratumSums, design: Design, widest: int = WIDEST_JOINT
) -> MeanErrors:
    n_groups, width = sums.cells.n_groups, sums.cells.sums.shape[1]
    with blas_threads_for(n_groups * width):
        if isinstance(sums, DesignSums) and design.sampling.replicates:
            found, freedom = _by_replicates(sums, design, sums.is_joint(widest)), design.freedom
        else:
            strata = sums.by_stratum(design, widest) if isinstance(sums, DesignSums) else sums
            found, freedom = _by_linearisation(strata, design), design.freedom_of(strata.n_present)
    own, joint, units, n_units, excess = found
    # What is left of an exact 0 is rounding, of either sign.
    values, vectors = np.linalg.eigh(own[:, 1:, 1:])
    own = (vectors * np.maximum(values, 0)[:, None]) @ vectors.transpose(0, 2, 1)
    shaped = None if joint is None else joint.reshape(n_groups, width, n_groups, width)
    return MeanErrors(own, shaped, units, n_units, freedom, excess)


_Found = tuple[Matrix, Matrix | None, Vector, float, Vector]


def _by_linearisation(sums: StratumSums, design: Design) -> _Found:
    strata, own, joint = sums.cells, sums.own, sums.joint
    totals, centring = strata.totals(), 1 / (design.sizes - 1)
    weights, width = totals[:, 0], totals.shape[1]
    # From a group's sums to the errors of its share and of its means.
    slopes = np.eye(width) * ratio(1, weights)[:, None, None]
    slopes[:, 1:, 0] = -ratio(ratio(totals[:, 1:], weights[:, None]), weights[:, None])
    slopes[:, 0, 0] = 1 / weights.sum()
    rounding = _ROUNDING * np.einsum("gab,gbb->ga", slopes**2, own)
    own = own - strata.own_products(centring)
    # A mean inside one unit has an error of exactly 0, which these subtractions would blur.
    slopes[np.einsum("gab,gbc,gac->ga", slopes, own, slopes) <= rounding] = 0
    own = slopes @ own @ slopes.transpose(0, 2, 1)
    if joint is not None:
        joint = joint - strata.joint_products(centring)
        for _ in range(2):
            joint = (slopes @ joint.reshape(len(slopes), width, -1)).reshape(joint.shape).T
        joint = _of_shares(joint, weights / weights.sum())
    n_units = float(weights.sum() ** 2 / sums.squared_total)
    return own, joint, ratio(weights**2, sums.squared_weights), n_units, np.ones(len(weights))


def _of_shares(joint: Matrix, shares: Vector) -> Matrix:
    """So far each share's denominator, the total weight, was held fixed."""
    width = len(joint) // len(shares)
    joint[::width] -= np.outer(shares, joint[::width].sum(axis=0))
    joint[:, ::width] -= np.outer(joint[:, ::width].sum(axis=1), shares)
    return joint


def _by_replicates(sums: DesignSums, design: Design, is_joint: bool) -> _Found:
    """A replicate that leaves a group out tells nothing of it, and the others make up for that."""
    cells, multiplier = sums.cells, design.sampling.multiplier
    table = np.zeros((1 + len(design.sampling.replicates), cells.n_groups, cells.sums.shape[1]))
    table[cells.units, cells.groups] = cells.sums
    weights = table[:, :, :1]
    shares = ratio(weights, weights.sum(axis=1, keepdims=True))
    estimates = np.concatenate([shares, ratio(table[:, :, 1:], weights)], axis=2)
    shifts, seen = (estimates[1:] - estimates[0]) * np.sqrt(multiplier), weights[1:] > 0
    linear = np.sum((shifts[:, :, 1:] * ratio(weights[1:], weights[0])) ** 2, axis=(0, 2))
    shifts[:, :, 1:] *= seen * np.sqrt(ratio(1, seen.mean(axis=0)))
    own, flat = np.einsum("rga,rgb->gab", shifts, shifts), shifts.reshape(len(shifts), -1)
    # The share f of a group that lies in k of U units has a variance of about f²(1/k − 1/U).
    units = 1 / (ratio(own[:, 0, 0], shares[0, :, 0] ** 2) + 1 / len(shifts))
    excess = np.where(linear > 1e-24, ratio(np.einsum("gaa->g", own[:, 1:, 1:]), linear), 1)
    excess = np.clip(excess, 1 / MOST_EXCESS, MOST_EXCESS)
    return own, flat.T @ flat if is_joint else None, units, float(len(shifts)), excess
