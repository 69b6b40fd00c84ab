"""What a rotation did."""

import numpy as np

from framestat._analysis.axes.shown import RotationRecord
from framestat._analysis.fit import Fit
from framestat._frames.tables import NamedColumns, Table, axis_key
from framestat._frames.types import ResultTable
from framestat._results.groups import TableGroup


class Rotation(TableGroup[Fit]):
    """`result.rotation`: how the shown axes come from the principal ones."""

    def __init__(self, fit: Fit, record: RotationRecord) -> None:
        super().__init__(fit)
        self._record = record

    def _keys(self) -> NamedColumns:
        return axis_key(self._fit.axes.count)

    @property
    def method(self) -> str:
        """Either "varimax" or "quartimin"."""
        return self._record.method

    @property
    def weighting(self) -> str | None:
        """How points were weighted while the rotation was sought."""
        return self._record.weighting

    @property
    def matrix(self) -> ResultTable:
        """T, flips included: a row per principal axis, a column per rotated one. Key: `axis`."""
        return self._by_axis(self._fit.axes.matrix)

    @property
    def variances(self) -> ResultTable:
        """Each rotated axis's `variance`, and its `rate` of the whole cloud's. Key: `axis`."""
        return self._table(variance=self._fit.variances, rate=self._fit.rates)

    @property
    def criterion(self) -> float:
        """The value reached, with any weighting: varimax raises it, quartimin lowers it."""
        return self._record.criterion

    @property
    def criterion_before(self) -> float:
        """The same criterion on the principal axes."""
        return self._record.criterion_before

    @property
    def correlations(self) -> ResultTable:
        """Φ, the correlations between the axes: the identity after varimax. Key: `axis`."""
        return self._by_axis(self._fit.axes.correlations)

    @property
    def simplicity(self) -> ResultTable:
        """Bentler's index `before` and `after`, from 0 to 1 (simplest). Key: `points`."""
        fit = self._fit
        indices = fit.simplicity()
        before, after = np.array(list(indices.values())).T
        return Table({"points": list(indices)}, {"before": before, "after": after}).to(fit.library)

    @property
    def converged(self) -> bool:
        """False if the search ran out of steps; a warning then says so."""
        return self._record.converged

    def __repr__(self) -> str:
        return f"<Rotation: {self.method} of {self._fit.axes.count} axes>"
