"""How the answers go together, read back from the axes that a fit holds, without its rows."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from framestat._analysis.axes.spectrum import Spectrum
from framestat._coding.inventory import Inventory
from framestat._numerics.chance.mehler import step_terms, upper_bounds
from framestat._support.arrays import Mask, Matrix, Vector, ratio

_NULL = 1e-9


@dataclass(frozen=True, eq=False)
class Associations:
    """A *scoring* gives each item a number, and so turns each variable into a numeric one."""

    inventory: Inventory
    spectrum: Spectrum
    answers: Mask
    """The items that a scoring bears on; the others stand at their variable's mean."""
    taken_out: Matrix | None = None
    """items × groups: loadings on any differences that the axes are net of.

    They count as further axes, since a scale bends along a trait whoever stands where on it.
    """

    @cached_property
    def masses(self) -> Vector:
        inventory = self.inventory
        return inventory.squared_scales * self.answers

    def by_variable(self, per_item: Matrix) -> Matrix:
        return np.add.reduceat(per_item, self.inventory.starts, axis=0)

    def product(self, first: Vector, second: Vector) -> Vector:
        """Per variable: the covariance of two centred scorings."""
        return self.by_variable(self.masses * first * second)

    def centred(self, scoring: Vector, *others: Vector) -> Vector:
        """Less its mean, and less its regression on some uncorrelated standard scorings."""
        owners, ones = self.inventory.owners, 1.0 * ~self.inventory.is_numeric
        means = ratio(self.product(scoring, ones), self.product(ones, ones))
        scoring = (scoring - means[owners] * ones) * self.answers
        for other in others:
            scoring = scoring - self.product(scoring, other)[owners] * other
        return scoring

    def standardised(self, scoring: Vector, *others: Vector) -> Vector:
        """`centred`, with a variance of 1; all 0 in a variable of which nothing is left."""
        centred = self.centred(scoring, *others)
        variances = self.product(centred, centred)
        return ratio(centred, np.sqrt(variances * (variances > _NULL))[self.inventory.owners])

    def loadings(self, scoring: Vector) -> Matrix:
        """variables × held axes: a standard scoring's correlations with the principal scores."""
        own = self.spectrum.covariances
        own = own if self.taken_out is None else np.hstack([own, self.taken_out])
        return self.by_variable(scoring[:, None] * own)

    def main_scoring(self, axes: Mask) -> Vector:
        """The standard scoring of each variable that these principal axes explain best."""
        means = ratio(self.spectrum.covariances[:, : len(axes)][:, axes], self.masses[:, None])
        means = np.column_stack([self.centred(column) for column in means.T])
        weighted = means * self.masses[:, None]
        squares = np.stack([self.by_variable(weighted * each[:, None]) for each in means.T], axis=1)
        leading = np.linalg.eigh(squares)[1][:, :, -1]
        return self.standardised(np.sum(means * leading[self.inventory.owners], axis=1))

    def hermite_terms(self, line: Vector) -> Callable[[Vector], Matrix]:
        """What expands a scoring in normal variables whose classes are the answers along `line`."""
        inventory = self.inventory
        order = np.lexsort((line, inventory.owners))
        shares = np.where(inventory.is_numeric, 0, self.masses)[order]
        totals = self.by_variable(shares)
        below = np.cumsum(shares) - shares - (np.cumsum(totals) - totals)[inventory.owners]
        steps = step_terms(upper_bounds(ratio(below, totals[inventory.owners])))
        classes = steps - np.roll(steps, -1, axis=0)
        classes *= np.sqrt(totals)[inventory.owners, None]
        classes[inventory.numeric_items, 0] = np.sqrt(self.masses[inventory.numeric_items])
        return lambda scoring: self.by_variable(scoring[order, None] * classes)


def correlations(loadings: Matrix) -> Matrix:
    """Between scored variables, as their common factors give them, with 0 on the diagonal.

    Only components above 1 are used, since the held axes may show a weaker one in part. What these
    leave of the variables is negatively correlated among those that share one, and is taken off.
    """
    left, values, _ = np.linalg.svd(loadings, full_matrices=False)
    shared, common = left[:, values > 1], (left * values)[:, values > 1]
    unseen = np.maximum(1 - np.sum(common**2, axis=1), 0)
    unique = np.minimum(ratio(unseen, 1 - np.sum(shared**2, axis=1)), 1)
    shared = shared * np.sqrt(unique)[:, None]
    found = common @ common.T - shared @ shared.T
    np.fill_diagonal(found, 0)
    return np.clip(found, -1, 1)


def unexplained(x: Vector, y: Vector, masses: Vector, degree: int) -> float:
    """The weighted squares of y that the best polynomial in x leaves."""
    roots = np.sqrt(masses)
    basis = np.vander(x, degree + 1) * roots[:, None]
    return float(np.sum((y * roots - basis @ np.linalg.lstsq(basis, y * roots)[0]) ** 2))
