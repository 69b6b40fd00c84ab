"""The parts that only some fits have. Each brings its own sentences, tables and figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from framestat._analysis.counts import Side
from framestat._analysis.projection import Projector
from framestat._analysis.spectrum import Spectrum
from framestat._analysis.table_side import TableSide
from framestat._arrays import Matrix, Vector
from framestat._coding.dataset import Dataset
from framestat._coding.inventory import Inventory, Sample
from framestat._errors import FramestatError
from framestat._numerics.tails import chi2_tail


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
    """The column that holds them."""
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

    @property
    def names(self) -> list[str]:
        return self.inventory.names


class ChiSquared(NamedTuple):
    """Pearson's test of independence between the rows and the columns."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclass(frozen=True, eq=False)
class Contingency:
    """A two-way table whose rows and columns are points: its counts, profiles and χ²."""

    counts: Matrix
    """Of the active rows and columns."""
    profiles: Mapping[Side, TableSide]
    scaling: str
    mean_square: float
    """φ²: χ² over the table's total."""
    size: float | None
    """The number of equally weighted respondents that it is worth; None if it is not counts."""

    @property
    def chi2(self) -> ChiSquared:
        from scipy.special import chdtrc

        statistic = float(self.counts.sum() * self.mean_square)
        freedom = (self.counts.shape[0] - 1) * (self.counts.shape[1] - 1)
        return ChiSquared(statistic, freedom, float(chdtrc(freedom, statistic)))

    @property
    def verdict(self) -> ChiSquared | None:
        """The test that a report may draw on: for `size` respondents, and only if there is one."""
        if self.size is None:
            return None
        statistic = self.size * self.mean_square
        freedom = (self.counts.shape[0] - 1) * (self.counts.shape[1] - 1)
        return ChiSquared(statistic, freedom, chi2_tail(statistic, freedom))


def data_for(dataset: Dataset | None, purpose: str) -> Dataset:
    if dataset is None:
        raise FramestatError(
            f"{purpose} needs the individuals' data, which a saved model does not hold; "
            "use transform(frame) to place rows, or fit the analysis again"
        )
    return dataset
