"""The parts that only some fits have. Each brings its own sentences, tables and figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from framestat._analysis.axes.projection import Projector
from framestat._analysis.axes.spectrum import Spectrum
from framestat._analysis.contingency.counts import CountTable, Side
from framestat._analysis.contingency.residuals import residuals_of
from framestat._analysis.contingency.score_test import score_p_value
from framestat._analysis.contingency.table_side import TableSide
from framestat._coding.dataset import Dataset
from framestat._coding.inventory import Inventory, Sample
from framestat._coding.sampling import Sampling
from framestat._errors import FramestatError
from framestat._numerics.chance.tails import chi2_tail
from framestat._support.arrays import Matrix, Vector, ratio


class ScoreMoments(NamedTuple):
    """Of a group's standard scores on the shown axes."""

    mean: Vector
    covariances: Matrix


@dataclass(frozen=True, eq=False)
class Individuals:
    """The respondents, who can be placed on the axes, drawn as a cloud and clustered."""

    inventory: Inventory
    """What is read of each."""
    dataset: Dataset | None
    """None in a loaded model."""
    weights: str | None
    """The column that holds them; None too where they are counts, as the rows then repeat."""
    projector: Projector
    principal_projector: Projector
    """Onto the principal axes that the shown ones come from."""
    supplementary: ScoreMoments | None
    """Of the supplementary rows."""
    n_whole: int | None
    """If they are a class, the size of the cloud that it was taken from."""
    unused_columns: tuple[str, ...]
    """Those of the frame that a choice of columns left without a role."""

    @property
    def sample(self) -> Sample:
        return self.inventory.sample

    def data(self, purpose: str) -> Dataset:
        return data_for(self.dataset, purpose)


@dataclass(frozen=True, eq=False)
class Variables:
    """Active variables that share each axis between them. The matrices have a column per axis."""

    inventory: Inventory
    squared_loadings: Matrix
    contributions: Matrix
    spectrum: Spectrum
    weighted: bool
    """Whether the user gave them weights."""
    inertias: Vector
    """Per item, its share of the cloud's variance."""

    @property
    def names(self) -> list[str]:
        return self.inventory.names


class ChiSquared(NamedTuple):
    """Pearson's test of independence; with survey weights or a design, Rao and Scott's."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclass(frozen=True, eq=False)
class Contingency:
    """A two-way table whose rows and columns are points: its counts, profiles and χ²."""

    table: CountTable
    profiles: Mapping[Side, TableSide]
    scaling: str
    mean_square: float
    """φ²: χ² over the table's total."""

    @cached_property
    def counts(self) -> Matrix:
        """Of the active rows and columns."""
        return self.table.active

    @property
    def size(self) -> float | None:
        """The number of equally weighted respondents that it is worth; None if it is not counts."""
        return self.table.effective_size

    @property
    def sample(self) -> Sample | None:
        """The raw rows that were crossed, if any."""
        return self.table.sample

    @property
    def is_corrected(self) -> bool:
        return self.table.correction is not None

    @property
    def chi2(self) -> ChiSquared:
        """If nothing was said of the weights, its statistic is that of their sums as they are."""
        from scipy.special import chdtrc

        statistic = float(self.counts.sum() * self.mean_square)
        if (correction := self.table.correction) is None:
            return ChiSquared(statistic, self._freedom, float(chdtrc(self._freedom, statistic)))
        if self.table.ticks or self.table.sampling != Sampling():
            statistic = float(ratio(self._freedom * self.mean_square, correction.trace))
        return ChiSquared(statistic, self._freedom, correction.p_value(self.mean_square))

    @cached_property
    def verdict(self) -> ChiSquared | None:
        """The test that a report may draw on: for `size` respondents, and only if there is one."""
        if self.size is None:
            return None
        statistic = self.size * self.mean_square
        if self.is_corrected:
            return ChiSquared(statistic, self._freedom, score_p_value(self.table))
        return ChiSquared(statistic, self._freedom, chi2_tail(statistic, self._freedom))

    @property
    def _freedom(self) -> int:
        return (self.counts.shape[0] - 1) * (self.counts.shape[1] - 1)

    @cached_property
    def residuals(self) -> Matrix:
        """How far each cell is from independence, as a normal deviate; 0 if it is not counts."""
        return residuals_of(self.table)


def data_for(dataset: Dataset | None, purpose: str) -> Dataset:
    if dataset is None:
        raise FramestatError(
            f"{purpose} needs the individuals' data, which a saved model does not hold; "
            "use transform(frame) to place rows, or fit the analysis again"
        )
    return dataset
