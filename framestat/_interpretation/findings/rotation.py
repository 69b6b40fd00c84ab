"""What a rotation changed, and whether it helped."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from framestat._analysis.fit import Fit
from framestat._support.arrays import Matrix, ratio

CLEAR_SHARE = 2 / 3
_SLIGHT_ANGLE = 8
_CLEAR_GAIN = 0.1
_SLIGHT_GAIN = 0.02
_SIMPLE = 0.5


@dataclass(frozen=True, eq=False)
class RotationEffect:
    before: Matrix
    """variables × axes, or in a CA rows then columns × axes: see `squared_loadings`."""
    after: Matrix
    simplicity: Mapping[str, tuple[float, float]]
    """Bentler's index before and after, by set of points."""
    judged: tuple[str, ...]
    """The sets that the verdict rests on: the categories only if the variables gained little."""
    angle: float
    """In degrees: the furthest that a rotated axis lies from the nearest principal one."""
    strongest_correlation: tuple[int, int, float] | None
    """Two oblique axes' numbers, and their correlation."""

    @property
    def index(self) -> tuple[float, float]:
        before, after = np.mean([self.simplicity[name] for name in self.judged], axis=0)
        return float(before), float(after)

    @property
    def n_clear(self) -> tuple[int, int]:
        """How many variables have most of what they show on one axis, before and after."""
        before, after = (
            int(np.sum(ratio(each.max(axis=1), each.sum(axis=1)) >= CLEAR_SHARE))
            for each in (self.before, self.after)
        )
        return before, after

    @property
    def verdict(self) -> Literal["unmoved", "helped", "partly", "slightly", "no"]:
        count = self.after.shape[1]
        gain = _gain(self.index, count)
        if gain >= _CLEAR_GAIN:
            is_simple = self.index[1] >= _SIMPLE and self.judged != ("categories",)
            return "helped" if is_simple else "partly"
        if self.angle < _SLIGHT_ANGLE:
            return "unmoved"
        return "slightly" if gain >= _SLIGHT_GAIN else "no"


def _gain(index: tuple[float, float], n_axes: int) -> float:
    """A determinant shrinks with every axis, so a small one is put on the scale of two axes."""
    before, after = index
    return max(after - before, after ** (2 / n_axes) - before ** (2 / n_axes))


def squared_loadings(fit: Fit) -> Matrix:
    """The variables'. Without any: each axis's share of a point's Σ coordinate²."""
    if fit.variables:
        return fit.variables.squared_loadings
    squares = fit.active_points.coordinates**2
    lengths = squares.sum(axis=1, keepdims=True)
    return ratio(squares, np.where(lengths > 1e-24, lengths, 0))


def find_rotation_effect(fit: Fit) -> RotationEffect | None:
    axes = fit.axes
    if axes.rotation is None:
        return None
    indices, judged = fit.simplicity(), fit.rotation_targets
    gains = {name: _gain(index, axes.count) for name, index in indices.items()}
    if max(gains[name] for name in judged) < _CLEAR_GAIN <= gains.get("categories", 0):
        judged = ("categories",)
    nearest = np.abs(axes.matrix / axes.lengths).max(axis=0)
    strongest = None
    if axes.oblique:
        between = np.triu(axes.correlations, 1)
        first, second = np.triu_indices(axes.count, 1)
        at = np.abs(between[first, second]).argmax()
        strongest = int(first[at]) + 1, int(second[at]) + 1, float(between[first[at], second[at]])
    angle = float(np.degrees(np.arccos(min(nearest.min(), 1))))
    before, after = squared_loadings(fit.unrotated()), squared_loadings(fit)
    return RotationEffect(before, after, indices, judged, angle, strongest)
