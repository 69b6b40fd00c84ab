"""The result of a correspondence analysis."""

from typing import TYPE_CHECKING, Literal

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit, rotated_table
from framestat._analysis.contingency.residuals import shares_of
from framestat._analysis.contingency.table_side import TableSide
from framestat._analysis.parts import ChiSquared
from framestat._frames.tables import NamedColumns, Table, axis_key
from framestat._frames.types import Labels, ResultTable
from framestat._numerics.rotation.simplicity import salient
from framestat._results.base import Result
from framestat._results.groups import TableGroup

if TYPE_CHECKING:
    from framestat._results.plots.analysis import CorrespondencePlots
    from framestat._results.stability import CorrespondenceStability


class SupplementaryPointTables(TableGroup[TableFit]):
    """The supplementary rows, or columns, of the table. Key: `label`."""

    def __init__(self, fit: TableFit, points: TableSide) -> None:
        super().__init__(fit)
        self._points = points

    def _keys(self) -> NamedColumns:
        return {"label": self._points.labels}

    @property
    def coordinates(self) -> ResultTable:
        """In the result's scaling; after an oblique rotation, the pattern."""
        return self._by_axis(self._points.coordinates)

    @property
    def cos2(self) -> ResultTable:
        """How much of the point's χ² distance from the average profile each axis shows."""
        return self._by_axis(self._points.cos2)


class PointTables(SupplementaryPointTables):
    """The active rows, or columns, of the table. Key: `label`."""

    @property
    def standard_coordinates(self) -> ResultTable:
        """Coordinates of variance 1 on the principal axes, turned as `coordinates` are."""
        return self._by_axis(self._points.standard_coordinates)

    @property
    def contributions(self) -> ResultTable:
        """Each point's share of Σ mass × coordinate² on each axis."""
        return self._by_axis(self._points.contributions)

    @property
    def salient(self) -> ResultTable:
        """True where the squared coordinate is above the axis's mean squared coordinate."""
        return self._by_axis(salient(self._points.coordinates))

    @property
    def structure(self) -> ResultTable:
        """The pattern times T′T. Unless the axes are oblique it equals `coordinates`."""
        return self._by_axis(self._points.structure)

    @property
    def pseudo_structure(self) -> ResultTable:
        """The pattern times (T′T)^½: rows and columns in it form a biplot on square axes."""
        return self._by_axis(self._points.pseudo_structure)

    @property
    def profiles(self) -> ResultTable:
        """Each point's counts as shares of its total, a column per point of the other set."""
        points = self._points
        names = [f"{label}_" if label == "label" else label for label in points.across]
        columns = dict(zip(names, points.profiles.T, strict=True))
        return Table(self._keys(), columns).to(self._fit.library)

    @property
    def summary(self) -> ResultTable:
        """`count`, `mass`, χ² `distance` from the centre, and `contribution` to the whole cloud."""
        points = self._points
        inertias = points.masses * points.squared_distances
        return self._table(
            count=points.totals,
            mass=points.masses,
            distance=np.sqrt(points.squared_distances),
            contribution=inertias / inertias.sum(),
        )


class SupplementaryPoints(TableGroup[TableFit]):
    """Rows and columns that are placed on the axes without shaping them."""

    @property
    def rows(self) -> SupplementaryPointTables:
        """The rows named in `supplementary_rows`."""
        return SupplementaryPointTables(self._fit, self._fit.side("rows", supplementary=True))

    @property
    def columns(self) -> SupplementaryPointTables:
        """The columns named in `supplementary_columns`."""
        return SupplementaryPointTables(self._fit, self._fit.side("columns", supplementary=True))


class CorrespondenceAnalysis(Result[TableFit]):
    """Axes fitted to a two-way table. Made by `df.mca.crosstab` or `df.mca.contingency`.

    It never changes: each method returns a new result.
    """

    @property
    def eigenvalues(self) -> ResultTable:
        """`eigenvalue`, `rate` and `cumulative_rate` of every non-null axis. Key: `axis`."""
        values = self._fit.eigenvalues
        rates = values / self.total_variance
        columns = {"eigenvalue": values, "rate": rates, "cumulative_rate": np.cumsum(rates)}
        return Table(axis_key(len(values)), columns).to(self._fit.library)

    @property
    def scaling(self) -> str:
        """One of "principal", "row_principal", "column_principal" and "symmetrical"."""
        return self._fit.scaling

    @property
    def rows(self) -> PointTables:
        """Tables about the active rows: `coordinates`, `contributions`, `profiles`, ..."""
        return PointTables(self._fit, self._fit.rows)

    @property
    def columns(self) -> PointTables:
        """Tables about the active columns: `coordinates`, `contributions`, `profiles`, ..."""
        return PointTables(self._fit, self._fit.columns)

    @property
    def supplementary(self) -> SupplementaryPoints:
        """Tables about the supplementary `rows` and `columns`."""
        return SupplementaryPoints(self._fit)

    @property
    def chi2(self) -> ChiSquared:
        """The test of independence: (`statistic`, `degrees_of_freedom`, `p_value`).

        With sampling weights or a design, the p-value is Rao and Scott's second-order one. The
        statistic is that of the table's sums, or, once `weight_type` or a design says that they
        are no counts, that of the effective sample size. That p-value is R's, but can be too small
        in a thin table or for groups of whole sampling units: see `independence_p_value`.
        """
        return self._fit.contingency.chi2

    @property
    def independence_p_value(self) -> float | None:
        """The p-value that findings and reports judge by; None if the table counts no respondents.

        For counts it is that of `chi2`. With sampling weights or a design it is from a score test,
        which keeps its level with few sampling units and in thin tables. For a table of ticks,
        that test takes the respondents as its units.
        """
        verdict = self._fit.contingency.verdict
        return verdict.p_value if verdict else None

    @property
    def deviations(self) -> ResultTable:
        """Where a row stands out, net of its own size and of the column's. Keys: `row`, `column`.

        Columns: the `share` of the row that is in the column, the share `expected` from the two
        totals, and the `p_value` of their gap, unadjusted; null if the table counts no respondents.
        In a grid, the shares are of the people in the cell's base; for a tick question against a
        variable, of the people in each of its groups.
        """
        from scipy.special import ndtr

        fit = self._fit
        shares, expected = shares_of(fit.table)
        p_values = 2 * ndtr(-np.abs(fit.contingency.residuals))
        keys = {
            "row": [label for label in fit.rows.labels for _ in fit.columns.labels],
            "column": list(fit.columns.labels) * len(fit.rows.labels),
        }
        columns = {
            "share": shares.ravel(),
            "expected": expected.ravel(),
            "p_value": np.where(fit.contingency.size is None, np.nan, p_values.ravel()),
        }
        return Table(keys, columns).to(fit.library)

    def rotate(
        self,
        n_axes: int | None = None,
        method: Literal["varimax", "quartimin"] = "varimax",
        *,
        weighting: Literal["mass", "kaiser"] | None = None,
        constraint: Literal["unit", "spread"] = "unit",
    ) -> "CorrespondenceAnalysis":
        """Turn the first axes to simplify the principal set, or both sets if symmetrical.

        The "principal" scaling cannot be rotated, and becomes "symmetrical".

        Args:
            n_axes: how many principal axes to turn; by default, those shown.
            method: "varimax" keeps the axes at right angles; "quartimin" does not.
            weighting: while the rotation is sought, "mass" gives light points less say, and
                "kaiser" gives all points the same.
            constraint: for quartimin, "unit" sets the diagonal of T′T to 1, and "spread" to the
                singular values.
        """
        fit = rotated_table(self._fit, n_axes, method, weighting, constraint)
        return CorrespondenceAnalysis(fit)

    def distances(
        self, rows: Labels | None = None, *, columns: Labels | None = None
    ) -> ResultTable:
        """χ² distances between the profiles of rows, or of columns: a square table. Key: `label`.

        Give their labels, supplementary ones too, or True for all the active ones.
        """
        from framestat._results.tables.distances import table_distances

        return table_distances(self._fit, rows, columns)

    def stability(
        self, n_resamples: int = 200, *, seed: int = 0, sample_size: int | None = None
    ) -> "CorrespondenceStability":
        """Would another sample give the same axes? A bootstrap of the respondents in the table.

        Each resample is fitted and rotated as this result was, and its axes are matched to these
        by order and sign alone. Read `verdicts` first, then `axes`, `rows` and `columns`.

        Args:
            sample_size: how many respondents are behind the table. By default its total, or for
                a weighted `crosstab` with several rows per cell, those rows with their weights.
                Give it for percentages and weighted totals; `notes` says what was assumed.
        """
        from framestat._inference.resampling.stability import bootstrap
        from framestat._results.stability import CorrespondenceStability

        found = bootstrap(self._fit, n_resamples, seed, sample_size)
        return CorrespondenceStability(self._fit, found)

    def _plots(self) -> "CorrespondencePlots":
        from framestat._results.plots.analysis import CorrespondencePlots

        return CorrespondencePlots(self._fit)

    def _table_groups(self) -> dict[str, TableGroup[TableFit]]:
        return {
            "Rows": self.rows,
            "Columns": self.columns,
            "Suppl. rows": self.supplementary.rows,
            "Suppl. columns": self.supplementary.columns,
        }

    def __repr__(self) -> str:
        fit, record = self._fit, self._fit.axes.rotation
        n_rows, n_columns = fit.table.active.shape
        turned = f", rotated by {record.method}" if record else ""
        return (
            f"<CorrespondenceAnalysis: {n_rows:,} × {n_columns:,} table; {self.n_axes} "
            f"{'axis' if self.n_axes == 1 else 'axes'}{turned}>"
        )
