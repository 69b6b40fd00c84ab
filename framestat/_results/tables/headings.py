"""The tables of a multiple factor analysis about its headings."""

from framestat._analysis.headings import Headings
from framestat._analysis.survey import SurveyFit
from framestat._frames.tables import NamedColumns, Table
from framestat._frames.types import ResultTable
from framestat._results.groups import TableGroup


class HeadingTables(TableGroup[SurveyFit]):
    """The headings of a multiple factor analysis. Key: `heading`."""

    def __init__(self, fit: SurveyFit, headings: Headings) -> None:
        super().__init__(fit)
        self._headings = headings

    def _keys(self) -> NamedColumns:
        return {"heading": self._headings.names}

    def _n_keys(self, member: str) -> int:
        return 3 if member == "partial_points" else 1

    @property
    def coordinates(self) -> ResultTable:
        """How much of each heading lies along each axis: 1 if that is its own first axis."""
        return self._by_axis(self._headings.coordinates)

    @property
    def contributions(self) -> ResultTable:
        """Each heading's share of each axis's variance."""
        return self._by_axis(self._headings.contributions)

    @property
    def rv(self) -> ResultTable:
        """How alike two headings arrange the individuals, from 0 to 1: a column per heading.

        Between groups, how alike they arrange the groups' mean points.
        """
        columns = dict(zip(self._headings.names, self._headings.rv, strict=True))
        return Table(self._keys(), columns).to(self._fit.library)

    @property
    def partial_points(self) -> ResultTable:
        """Where each heading alone would place a category's members; on average, its mean point.

        Keys: `variable`, `category`, `heading`.
        """
        fit, names = self._fit, self._headings.names
        items = fit.inventory.active_categories
        pairs = [key for key in fit.inventory.keys(items) for _ in names]
        keys: NamedColumns = {
            "variable": [variable for variable, _ in pairs],
            "category": [label for _, label in pairs],
            "heading": names * len(items),
        }
        points = self._headings.partial_points[:, items].swapaxes(0, 1)
        return Table.of_axes(keys, points.reshape(-1, fit.axes.count)).to(fit.library)
