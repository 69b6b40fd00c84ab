"""What the bootstrap asks of a way to draw the data again."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from framestat._support.arrays import Indices, Mask, Matrix, Vector
from framestat._text.wording import Note


@dataclass(frozen=True, eq=False)
class Solution:
    """What is compared between a fit and its replicates. The matrices are points × axes."""

    directions: Matrix
    variances: Vector
    coordinates: Matrix
    present: Mask
    """The points that this sample has."""


class Resampler(Protocol):
    """Its points are the fit's active ones, and any passive ones among them."""

    @property
    def active(self) -> Indices:
        """Where the active points stand."""

    @property
    def share(self) -> float:
        """Of the data, what is drawn again."""

    @property
    def notes(self) -> tuple[Note, ...]: ...

    @property
    def freedom(self) -> float:
        """The degrees of freedom of the design; infinite without one."""

    def point_freedom(self) -> Vector:
        """The most that the design leaves to each point."""

    def original(self) -> Solution: ...

    def solve(self, random: np.random.Generator) -> Solution | None:
        """For one resample; None if it has no axis."""

    def effective_sizes(self) -> Vector:
        """Per point."""

    def spreads(self) -> Matrix:
        """points × axes × axes: the covariance of the values that a coordinate is the mean of."""
