"""Ellipses in a plane, from centres and covariance matrices."""

from dataclasses import dataclass

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector

CONCENTRATION = 2.0
"""κ of a concentration ellipse, which holds 86% of a normal cloud."""


@dataclass(frozen=True, eq=False)
class Ellipses:
    centres: Matrix
    """ellipses × 2."""
    major: Vector
    """Half the longer diameter; NaN where the ellipse is not defined."""
    minor: Vector
    angles: Vector
    """Of the longer diameter, in degrees anticlockwise from the first axis: −90 to 90."""

    @classmethod
    def of(cls, centres: Matrix, covariances: Matrix, radii: Vector | float) -> "Ellipses":
        """The points at these Mahalanobis distances. `covariances` is ellipses × 2 × 2."""
        across, up, both = covariances[:, 0, 0], covariances[:, 1, 1], covariances[:, 0, 1]
        middle = (across + up) / 2
        # Rounding must neither tilt a circle nor pick between +90° and −90°.
        excess, both = (np.where(np.abs(x) > 1e-12 * middle, x, 0.0) for x in (across - up, both))
        reach = np.hypot(excess / 2, both)
        major, minor = (np.sqrt(np.maximum(middle + x, 0)) * radii for x in (reach, -reach))
        return cls(centres, major, minor, np.degrees(np.arctan2(2 * both, excess) / 2))

    def take(self, chosen: Indices) -> "Ellipses":
        return Ellipses(*(values[chosen] for values in vars(self).values()))

    def outlines(self, n_points: int = 100) -> Matrix:
        """ellipses × points × 2: closed curves to draw."""
        turn = np.linspace(0, 2 * np.pi, n_points)
        upright = np.outer(self.major, np.cos(turn)) + 1j * np.outer(self.minor, np.sin(turn))
        tilted = upright * np.exp(1j * np.radians(self.angles))[:, None]
        return self.centres[:, None] + np.stack([tilted.real, tilted.imag], axis=-1)

    def contain(self, points: Matrix) -> np.ndarray:
        """Whether each ellipse holds its own point."""
        offsets = (points - self.centres) @ np.array([1, 1j])
        upright = offsets * np.exp(-1j * np.radians(self.angles))
        reach = np.hypot(upright.real * self.minor, upright.imag * self.major)
        return (reach <= self.major * self.minor) & (np.abs(upright) <= self.major)


def hotelling_radii(freedom: Vector, level: float) -> Vector:
    """√T² in a plane, for a covariance with these degrees of freedom; NaN if fewer than 2."""
    usable = np.where(freedom >= 2 - 1e-9, freedom, np.nan)
    return np.sqrt(usable * ((1 - level) ** (-2 / (usable - 1)) - 1))
