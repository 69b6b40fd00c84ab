"""The tables of an `Analysis` about its active variables and its individuals."""

from framestat._analysis.individuals import Measure, individuals_table
from framestat._analysis.survey import SurveyFit
from framestat._frames.tables import NamedColumns, detached
from framestat._frames.types import ResultTable
from framestat._numerics.rotation.simplicity import salient
from framestat._results.groups import TableGroup
from framestat._support.arrays import Indices


class PassiveCategoryTables(TableGroup[SurveyFit]):
    """The passive categories of the active variables. Keys: `variable`, `category`."""

    @property
    def _items(self) -> Indices:
        return self._fit.inventory.passive_categories

    def _keys(self) -> NamedColumns:
        keys = self._fit.inventory.keys(self._items)
        return {"variable": [name for name, _ in keys], "category": [label for _, label in keys]}

    @property
    def coordinates(self) -> ResultTable:
        """The mean standard score of each category's members; on oblique axes, the pattern.

        Between groups, each member stands at its group's mean point.
        """
        return self._by_axis(self._fit.coordinates[self._items])

    @property
    def structure(self) -> ResultTable:
        """The members' mean scores, even on oblique axes. On others it equals `coordinates`."""
        return self._by_axis(self._fit.structure[self._items])

    @property
    def mean_points(self) -> ResultTable:
        """Where the category's members lie, on average, in the cloud of individuals."""
        return self._by_axis(self._fit.means[self._items] * self._fit.spreads**0.5)

    @property
    def cos2(self) -> ResultTable:
        """How well each axis shows the category, from 0 to 1."""
        return self._by_axis(self._fit.cos2[self._items])

    @property
    def test_values(self) -> ResultTable:
        """The distance from the centre in standard errors. For active categories, descriptive."""
        return self._by_axis(self._fit.test_values[self._items])

    @property
    def summary(self) -> ResultTable:
        """`count` of rows, and `frequency`, which is weighted."""
        inventory, items = self._fit.inventory, self._items
        return self._table(count=inventory.counts[items], frequency=inventory.centres[items])


class CategoryTables(PassiveCategoryTables):
    """The active categories. Keys: `variable`, `category`."""

    @property
    def _items(self) -> Indices:
        return self._fit.inventory.active_categories

    @property
    def contributions(self) -> ResultTable:
        """Each category's share of each axis's variance."""
        return self._by_axis(self._fit.contributions[self._items])

    @property
    def salient(self) -> ResultTable:
        """True where the squared coordinate is above the axis's mean squared coordinate."""
        return self._by_axis(salient(self._fit.coordinates[self._items]))

    @property
    def summary(self) -> ResultTable:
        """`count` of rows, weighted `frequency`, `mass`, and `contribution` to the whole cloud."""
        inventory, items = self._fit.inventory, self._items
        weights = inventory.variable_weights[inventory.owners[items]]
        weights /= inventory.variable_weights.sum()
        return self._table(
            count=inventory.counts[items],
            frequency=inventory.centres[items],
            mass=inventory.scales[items] ** 2 * weights,
            contribution=self._fit.variables.inertias[items],
        )


class VariableTables(TableGroup[SurveyFit]):
    """The active variables, categorical and numeric. Key: `variable`."""

    def _keys(self) -> NamedColumns:
        return {"variable": self._fit.inventory.names}

    @property
    def eta2(self) -> ResultTable:
        """The correlation ratio with each axis, passive categories included; r² if numeric."""
        return self._by_axis(self._fit.eta2)

    @property
    def squared_loadings(self) -> ResultTable:
        """What a rotation simplifies. In plain MCA and PCAMIX on orthogonal axes, `eta2`."""
        return self._by_axis(self._fit.squared_loadings)

    @property
    def contributions(self) -> ResultTable:
        """Each variable's share of each axis's variance."""
        return self._by_axis(self._fit.by_variable(self._fit.contributions))


class NumericTables(TableGroup[SurveyFit]):
    """The active numeric variables of a PCAMIX; empty in an MCA. Key: `variable`."""

    @property
    def _items(self) -> Indices:
        return self._fit.inventory.numeric_items

    def _keys(self) -> NamedColumns:
        return {"variable": [self._fit.inventory.labels[item] for item in self._items]}

    @property
    def loadings(self) -> ResultTable:
        """The correlation with each axis; on oblique axes, the pattern."""
        return self._by_axis(self._fit.coordinates[self._items])

    @property
    def structure(self) -> ResultTable:
        """The correlation with each axis, even an oblique one."""
        return self._by_axis(self._fit.correlations[self._items])

    @property
    def contributions(self) -> ResultTable:
        """Each variable's share of each axis's variance."""
        return self._by_axis(self._fit.contributions[self._items])

    @property
    def salient(self) -> ResultTable:
        """True where the squared loading is above the axis's mean among numeric variables."""
        return self._by_axis(salient(self._fit.coordinates[self._items]))


class SupplementaryIndividualTables(TableGroup[SurveyFit]):
    """The supplementary rows. Key: the pandas index, or in Polars `row`, the input position."""

    _supplementary = True

    def __init__(self, fit: SurveyFit) -> None:
        super().__init__(fit)
        self._computed: dict[Measure, ResultTable] = {}

    def _measured(self, measure: Measure) -> ResultTable:
        if measure not in self._computed:
            table = individuals_table(self._fit, measure, supplementary=self._supplementary)
            self._computed[measure] = table
        return detached(self._computed[measure])

    @property
    def coordinates(self) -> ResultTable:
        """Principal coordinates: over the active rows, their variance is the axis's.

        Between groups it is larger, as the axis's is that of the groups' mean points.
        """
        return self._measured("coordinates")

    @property
    def standard_coordinates(self) -> ResultTable:
        """Scores that have mean 0 and variance 1 over the active rows."""
        return self._measured("standard_coordinates")

    @property
    def cos2(self) -> ResultTable:
        """The squared coordinate over the row's squared distance from the centre."""
        return self._measured("cos2")


class IndividualTables(SupplementaryIndividualTables):
    """The rows of the cloud. Key: the pandas index, or in Polars `row`, the input position.

    A fit's `key` column comes first, in Polars in place of `row`.
    Each table is computed when first asked for; for a lazy or Dask input it is lazy too.
    """

    _supplementary = False

    @property
    def contributions(self) -> ResultTable:
        """Each row's share of each axis's variance."""
        return self._measured("contributions")
