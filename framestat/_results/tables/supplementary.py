"""The tables of an `Analysis` about its supplementary variables."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._frames.tables import NamedColumns
from framestat._frames.types import ResultTable
from framestat._inference import groups
from framestat._inference.planes import plane_of
from framestat._inference.precision import precision_of
from framestat._results.groups import TableGroup
from framestat._results.tables.analysis import SupplementaryIndividualTables
from framestat._support.arrays import Matrix


class _OfSupplements(TableGroup[SurveyFit]):
    _numeric = False

    @property
    def _supplements(self) -> list[Supplement]:
        return [each for each in self._fit.supplements if each.column.numeric == self._numeric]

    def _keys(self) -> NamedColumns:
        return {"variable": [each.name for each in self._supplements]}

    def _stacked(self, measure: Callable[[Supplement, Matrix], Matrix]) -> Matrix:
        blocks = [measure(each, self._fit.turn) for each in self._supplements]
        return np.vstack([np.empty((0, self._fit.axes.count)), *blocks])


class SupplementaryCategoryTables(_OfSupplements):
    """The categories of the supplementary variables. Keys: `variable`, `category`."""

    def _keys(self) -> NamedColumns:
        return {
            "variable": [each.name for each in self._supplements for _ in each.categories],
            "category": [label for each in self._supplements for label in each.categories],
        }

    @property
    def coordinates(self) -> ResultTable:
        """The members' mean standard score; on oblique axes, the pattern.

        Between two categories, a gap above 0.5 is notable and one above 1 is large.
        """
        return self._by_axis(self._fit.as_pattern(self._stacked(Supplement.means)))

    @property
    def structure(self) -> ResultTable:
        """The members' mean scores, even on oblique axes. On others it equals `coordinates`."""
        return self._by_axis(self._stacked(Supplement.means))

    @property
    def mean_points(self) -> ResultTable:
        """Where the category's members lie, on average, in the cloud of individuals."""
        return self._by_axis(self._stacked(Supplement.means) * np.sqrt(self._fit.spreads))

    @property
    def cos2(self) -> ResultTable:
        """How well each axis shows the category, from 0 to 1."""
        return self._by_axis(self._stacked(Supplement.correlations) ** 2)

    @property
    def _test_values(self) -> Matrix:
        return self._stacked(Supplement.correlations) * np.sqrt(
            self._fit.inventory.sample.n_active - 1
        )

    @property
    def test_values(self) -> ResultTable:
        """The distance from the centre, for independent rows; beyond ±1.96 is atypical at 5%.

        With sampling weights or a design, read `p_values` instead.
        """
        return self._by_axis(self._test_values)

    @property
    def p_values(self) -> ResultTable:
        """Two-sided typicality tests, not corrected for their number.

        With equal weights they follow from `test_values`. Those count rows, so with unequal
        weights or a design trust these, which allow for both. Null for the variable of `between`
        or `net_of`, which shaped the axes.
        """
        found = groups.two_sided(self._stacked(groups.typicality))
        if grouping := self._fit.grouping:
            found[np.array(self._keys()["variable"]) == grouping.name] = np.nan
        return self._by_axis(found)

    @property
    def standard_errors(self) -> ResultTable:
        """Of the coordinates on fixed axes, with the weights and the design.

        Null for a category that shows no error, as one inside a single sampling unit.
        """
        return self._of_pattern(groups.standard_errors)

    @property
    def design_effects(self) -> ResultTable:
        """Each squared standard error, over that for as many independent rows of equal weight."""
        return self._of_pattern(groups.design_effects)

    def _of_pattern(
        self, measure: Callable[[SurveyFit, Supplement, Matrix], Matrix]
    ) -> ResultTable:
        fit = self._fit
        return self._by_axis(
            self._stacked(lambda each, turn: measure(fit, each, fit.as_pattern(turn)))
        )

    def ellipses(self, axes: tuple[int, int] = (1, 2)) -> ResultTable:
        """Two ellipses about each category's mean point, in the cloud of individuals.

        Columns: the centre `x`, `y`; the `angle` of the major diameters, in degrees anticlockwise
        from the first of `axes`; the half-diameters `concentration_major` and `_minor` of the
        ellipse that holds about 86% of the members; `confidence_major` and `_minor`, for the
        mean point at 95%; and the `effective_size`, under 3 of which those two are null, as
        they are under a design for a category in too few sampling units.
        """
        fit, rows = self._fit, [np.empty((0, 8))]
        plane = plane_of(fit.axes, axes)
        for each in self._supplements:
            wide = groups.concentration_ellipses(fit, each, plane)
            narrow = groups.confidence_ellipses(fit, each, plane)
            radii = (wide.major, wide.minor, narrow.major, narrow.minor)
            sizes = precision_of(each, fit.turn[:, list(plane)]).sizes
            rows.append(np.column_stack([wide.centres, wide.angles, *radii, sizes]))
        names = ["x", "y", "angle", "concentration_major", "concentration_minor"]
        names += ["confidence_major", "confidence_minor", "effective_size"]
        return self._table(**dict(zip(names, np.vstack(rows).T, strict=True)))

    @property
    def summary(self) -> ResultTable:
        """`count` of active rows, and `frequency`, which is weighted."""
        supplements = self._supplements
        return self._table(
            count=np.array([n for each in supplements for n in each.moments.counts], np.int64),
            frequency=np.array([share for each in supplements for share in each.frequencies]),
        )


class SupplementaryVariableTables(_OfSupplements):
    """The categorical supplementary variables. Key: `variable`."""

    @property
    def eta2(self) -> ResultTable:
        """The share of each axis's variance that lies between the variable's categories."""
        return self._by_axis(self._stacked(Supplement.eta2))

    @property
    def between_variances(self) -> ResultTable:
        """The variance of the categories' mean points on each axis."""
        return self._by_axis(self._stacked(Supplement.eta2) * self._fit.spreads)

    @property
    def within_variances(self) -> ResultTable:
        """The mean variance inside the categories. With the between variance, the axis's."""
        return self._by_axis(self._stacked(Supplement.within) * self._fit.spreads)


class SupplementaryNumericTables(_OfSupplements):
    """The numeric supplementary variables. Key: `variable`."""

    _numeric = True

    @property
    def loadings(self) -> ResultTable:
        """The correlation with each axis, over rows with a value; on oblique axes, the pattern."""
        return self._by_axis(self._fit.as_pattern(self._stacked(Supplement.correlations)))

    @property
    def structure(self) -> ResultTable:
        """The correlation with each axis, even an oblique one."""
        return self._by_axis(self._stacked(Supplement.correlations))


class SupplementaryTables(TableGroup[SurveyFit]):
    """Whatever is placed on the axes without shaping them. Tables are empty if there is none."""

    @property
    def categories(self) -> SupplementaryCategoryTables:
        """The categories of the categorical supplementary variables."""
        return SupplementaryCategoryTables(self._fit)

    @property
    def variables(self) -> SupplementaryVariableTables:
        """The categorical supplementary variables."""
        return SupplementaryVariableTables(self._fit)

    @property
    def numeric(self) -> SupplementaryNumericTables:
        """The numeric supplementary variables."""
        return SupplementaryNumericTables(self._fit)

    @cached_property
    def individuals(self) -> SupplementaryIndividualTables:
        """The rows marked by `supplementary_rows`."""
        return SupplementaryIndividualTables(self._fit)
