"""A typology of the individuals."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import polars as pl

from framestat._analysis.individuals import UnseenLabels, key_for, new_dataset
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._frames.source import RowValues
from framestat._frames.tables import NamedColumns, Table
from framestat._frames.types import ColumnName, Frame, ResultTable
from framestat._inference.clusters.typology import Partition
from framestat._results.stability import category_keys
from framestat._support.arrays import Indices, Matrix
from framestat._text.wording import Language, wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._document.options import Colours


class Typology:
    """Groups of similar individuals. Made by `result.cluster()`.

    Clusters count from 1, the largest first. Their test values rank what sets them apart; they
    are no tests for the active variables, from which the clusters were made.
    """

    def __init__(self, fit: SurveyFit, partition: Partition) -> None:
        self._fit, self._partition = fit, partition

    @property
    def n_clusters(self) -> int:
        """How many clusters there are."""
        return self._partition.count

    @property
    def explained(self) -> float:
        """The share of the shown axes' variance that lies between the clusters."""
        return self._partition.explained

    @property
    def n_groups(self) -> int:
        """How many distinct groups the clusters make: 1 if they are a continuum, cut into parts."""
        return self._partition.n_groups

    @property
    def findings(self) -> ResultTable:
        """The verdict as a row of `Analysis.findings`: its `kind` is "groups" or "continuum"."""
        from framestat._interpretation.prose.statements import typology_statement
        from framestat._results.tables.findings import statement_table

        return statement_table([typology_statement(self._partition, wording())], self._fit.library)

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, then the verdict: a sentence each."""
        return tuple(note.text() for note in self._partition.notes)

    @property
    def labels(self) -> ResultTable:
        """A Series named `cluster`, with an entry for every row of the frame.

        It is null for rows outside the cloud: supplementary, dropped, or not in the class.
        A Dask input gives a Dask Series; a LazyFrame gives a LazyFrame of `row` and `cluster`.
        With a `key`, either gives a frame of the key and `cluster`.
        """
        classify, sample = self._partition.classifier, self._fit.inventory.sample.stored

        def values(batch: Batch) -> RowValues:
            numbers = classify(batch) + 1.0
            if batch.individuals is not None:
                numbers[~batch.individuals] = np.nan
            return {"cluster": numbers}, None

        has_gaps = sample.n_active + sample.n_weightless < sample.n_rows
        return _whole_numbers(self._fit.data("labels").map(values), has_gaps)

    def predict(self, frame: Frame, *, key: ColumnName | None = None) -> ResultTable:
        """The cluster with the nearest centre for each new row, in the form of `labels`.

        `frame` needs the active columns. An unseen label counts as passive, with a warning.
        """
        classify, unseen = self._partition.classifier, UnseenLabels(self._fit.inventory)

        def values(batch: Batch) -> RowValues:
            unseen.check(batch)
            return {"cluster": classify(batch) + 1}, None

        rows = new_dataset(self._fit.inventory, frame, key_for(self._fit, frame, key))
        return _whole_numbers(rows.map(values), False)

    @property
    def sizes(self) -> ResultTable:
        """`count` of active rows, and `frequency`, which is weighted. Key: `cluster`."""
        groups = self._partition.groups
        columns = {"count": groups.moments.counts.astype(np.int64), "frequency": groups.frequencies}
        return Table(self._key(np.arange(self.n_clusters)), columns).to(self._fit.library)

    @property
    def mean_points(self) -> ResultTable:
        """Each cluster's centre in the cloud of individuals. Key: `cluster`."""
        fit = self._fit
        centres = self._partition.groups.means(fit.turn) * np.sqrt(fit.spreads)
        return Table.of_axes(self._key(np.arange(self.n_clusters)), centres).to(fit.library)

    @property
    def profiles(self) -> ResultTable:
        """Every category in every cluster, from most over- to most under-represented.

        Keys: `cluster`, `variable`, `category`; passive and supplementary categories included.
        Columns: `frequency` in the cluster; `overall_frequency`; `share_of_category`, the part
        of those who chose it that is in the cluster; and `test_value`, notable beyond ±2.
        """
        found = self._partition.profiles.categories
        clusters, at = _ranked(found.test_values)
        keys = {**self._key(clusters), **category_keys([found.keys[each] for each in at])}
        columns = {
            "frequency": found.frequencies[clusters, at],
            "overall_frequency": found.overall[at],
            "share_of_category": found.captured[clusters, at],
            "test_value": found.test_values[clusters, at],
        }
        return Table(keys, columns).to(self._fit.library)

    @property
    def numeric_profiles(self) -> ResultTable:
        """The numeric variables, active or supplementary. Keys: `cluster`, `variable`.

        Columns: `mean`, `overall_mean` and `test_value`, over the rows that have a value; null
        for a cluster in which none has.
        """
        found = self._partition.profiles.numeric
        clusters, at = _ranked(found.test_values)
        keys = {**self._key(clusters), "variable": [found.names[each] for each in at]}
        columns = {
            "mean": found.means[clusters, at],
            "overall_mean": found.overall[at],
            "test_value": found.test_values[clusters, at],
        }
        return Table(keys, columns).to(self._fit.library)

    @property
    def gains(self) -> ResultTable:
        """Ward's tree, to choose another number of clusters by. Key: `n_clusters`, from 2.

        Columns: the `gain` in explained variance that this many clusters bring over one fewer,
        and the `explained` share before k-means. Good numbers come just before a sharp fall,
        which a continuum has too: see `n_groups`.
        """
        gains = self._partition.gains
        keys = {"n_clusters": np.arange(2, len(gains) + 2, dtype=np.int64)}
        return Table(keys, {"gain": gains, "explained": np.cumsum(gains)}).to(self._fit.library)

    def plot(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        ax: "Axes | None" = None,
        palette: "Colours | None" = None,
        language: Language = "en",
    ) -> "Axes":
        """The cloud of individuals by cluster, with the centres and concentration ellipses."""
        from framestat._plots.plane import pair_of
        from framestat._plots.style import Look
        from framestat._plots.typology import draw_typology

        pair = pair_of(self._fit, axes)
        return draw_typology(ax, self._fit, self._partition, pair, Look.of(language, palette))

    def plot_tree(
        self,
        *,
        ax: "Axes | None" = None,
        palette: "Colours | None" = None,
        language: Language = "en",
    ) -> "Axes":
        """The top of Ward's tree, with each split at its `gains` and the cut as a dashed line.

        A branch has the name and size of the cluster that k-means then made of it.
        """
        from framestat._plots.style import Look
        from framestat._plots.typology import draw_ward_tree

        return draw_ward_tree(ax, self._partition, Look.of(language, palette))

    @staticmethod
    def _key(clusters: Indices) -> NamedColumns:
        return {"cluster": clusters.astype(np.int64) + 1}

    def __repr__(self) -> str:
        rows = self._fit.inventory.sample.n_active
        verdict = "; a continuum, cut into parts" if self.n_groups == 1 else ""
        return f"<Typology: {rows:,} rows in {self.n_clusters} clusters{verdict}>"


def _ranked(test_values: Matrix) -> tuple[Indices, Indices]:
    """The cells of clusters × items, by cluster and then by decreasing test value."""
    order = np.argsort(-test_values.round(8), axis=1, kind="stable")
    return np.repeat(np.arange(len(order)), order.shape[1]), order.ravel()


def _whole_numbers(table: ResultTable, has_gaps: bool) -> ResultTable:
    if isinstance(table, pl.DataFrame | pl.LazyFrame):
        table = table.with_columns(pl.col("cluster").cast(pl.Int64))
        return table["cluster"] if isinstance(table, pl.DataFrame) else table
    table = table.astype({"cluster": pd.Int64Dtype() if has_gaps else np.int64})
    return table["cluster"] if isinstance(table, pd.DataFrame) or len(table.columns) == 1 else table
