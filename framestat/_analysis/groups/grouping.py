"""Analyses between a variable's groups, and net of them: what they keep, and where rows go."""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.sums.item_matrix import ItemMatrix
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Variable
from framestat._errors import quoted, warn
from framestat._numerics.products.unit_sums import members_of
from framestat._support.arrays import Indices, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Grouping:
    variable: Variable
    """Its categories are the groups."""
    is_net: bool
    between: Vector
    """Per item, the variance of the groups' means."""
    share: float
    """Of the individuals' whole variance, what lies between the groups."""
    p_values: Vector
    """That the groups do not differ; between them, then that they do not beyond each axis.

    Empty if the design leaves no way to test it.
    """
    effective_size: float
    """How many independent rows of equal weight tell as much of the groups' differences."""
    centres: Matrix
    """Net of them, groups × items: each group's means less the overall ones. Else no rows."""
    frequencies: Vector
    covariances: Matrix
    """Between them, items × held axes: with the individuals' own scores. Else no columns."""

    @property
    def name(self) -> str:
        return self.variable.name

    @property
    def n_groups(self) -> int:
        return len(self.variable.categories)

    @property
    def loadings(self) -> Matrix:
        """Net of them, items × groups: its products are the covariances that are taken out."""
        return self.centres.T * np.sqrt(self.frequencies)

    @property
    def p_value(self) -> float | None:
        return float(self.p_values[0]) if len(self.p_values) else None


@dataclass(frozen=True, eq=False, kw_only=True)
class NetProjector(Projector):
    """Places each row after taking off its group's mean."""

    grouping: Grouping

    def standard_coordinates(self, batch: Batch) -> Matrix:
        offsets = (self._centres @ self.coefficients).T
        return super().standard_coordinates(batch) - offsets[:, self._groups(batch)]

    def coordinates(self, batch: Batch) -> Matrix:
        return self.standard_coordinates(batch) * np.sqrt(self.variances)[:, None]

    def squared_distances(self, batch: Batch) -> Vector:
        """From the group's own centre."""
        found, centres = super().squared_distances(batch), self._centres
        pulls = centres * self.inventory.metric**2
        for group, rows in members_of(self._groups(batch), len(centres)):
            items = ItemMatrix(self.inventory, batch.select(rows))
            found[rows] += (
                centres[group] @ pulls[group] - 2 * items.combine(pulls[group, :, None])[0]
            )
        return found

    @property
    def _centres(self) -> Matrix:
        """The last is that of a group that the fit does not have."""
        return np.pad(self.grouping.centres, ((0, 1), (0, 0)))

    def _groups(self, batch: Batch) -> Indices:
        variable = self.grouping.variable
        answers = batch.answers[variable.name]
        places = variable.positions(answers.vocabulary.labels)
        if places.min(initial=0) < 0:
            chosen = answers.chosen_labels()
            if new := [
                x for x, at in zip(chosen, variable.positions(chosen), strict=True) if at < 0
            ]:
                warn(
                    f"no active row has {quoted(new)} in {variable.name!r}, so such rows are "
                    "placed with no group's mean taken off"
                )
        return np.where(places < 0, len(variable.categories), places)[answers.codes]
