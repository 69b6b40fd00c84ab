"""Placing rows on the axes."""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.sums.item_matrix import ItemMatrix
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._support.arrays import Matrix, Vector, ratio


@dataclass(frozen=True, eq=False)
class Projector:
    """All that a batch needs of a fit. It holds no data, and travels to a cluster's workers.

    Its results have a row per axis and a column per row of the batch.
    """

    inventory: Inventory
    coefficients: Matrix
    """items × axes: standard scores are the centred items times these."""
    variances: Vector
    divisor: int

    def standard_coordinates(self, batch: Batch) -> Matrix:
        return ItemMatrix(self.inventory, batch).combine(self.coefficients)

    def coordinates(self, batch: Batch) -> Matrix:
        return ItemMatrix(self.inventory, batch).combine(
            self.coefficients * np.sqrt(self.variances)
        )

    def contributions(self, batch: Batch) -> Matrix:
        weights = 1.0 if batch.weights is None else batch.weights
        return self.standard_coordinates(batch) ** 2 * (weights / self.inventory.sample.weight)

    def cos2(self, batch: Batch) -> Matrix:
        """0 for a row at the very centre, which has no direction."""
        distances = self.squared_distances(batch) / self.divisor
        distances[distances < 1e-13] = 0
        return ratio(self.coordinates(batch) ** 2, distances)

    def squared_distances(self, batch: Batch) -> Vector:
        """From the centre, among the columns."""
        return ItemMatrix(self.inventory, batch).squared_lengths()
