"""Clusters of variables."""

from typing import TYPE_CHECKING, Unpack

import numpy as np

from framestat._coding.dataset import Batch
from framestat._coding.options import Options, parse_request
from framestat._errors import FramestatError
from framestat._frames.opening import open_frame
from framestat._frames.source import RowValues
from framestat._frames.tables import Table
from framestat._frames.types import Columns, Frame, ResultTable
from framestat._inference.clusters.variable_clusters import VariableTree, cluster_frame
from framestat._text.wording import Language

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._document.options import Colours


def cluster_variables(
    frame: Frame,
    columns: Columns | None = None,
    n_clusters: int | None = None,
    **options: Unpack[Options],
) -> "VariableClusters":
    """Sort the variables into clusters that each measure one thing.

    A cluster is summed up by its first PCAMIX axis. Clusters are split in two by rotating their
    first axes, and each variable then moves to the cluster that it loads on most.

    Args:
        frame: a pandas, Polars (eager or lazy) or Dask frame, with a row per respondent.
        columns: the variables, categorical or numeric, read as `mixed` reads them: a numeric
            type means a numeric variable, so name unordered answer codes in `categorical`.
        n_clusters: by default, splitting stops when it gains no more than chance would.
        options: those of `mca`, but for `n_axes` and `supplementary`.
    """
    for option in ("n_axes", "supplementary"):
        if options.get(option) is not None:
            raise FramestatError(
                f"cluster_variables has no use for {option}; leave it out, and choose the "
                "variables with columns and their number of clusters with n_clusters"
            )
    source, request = parse_request(open_frame(frame), "mixed", columns, options)
    return VariableClusters(cluster_frame(source, request, n_clusters))


class VariableClusters:
    """Made by `df.mca.cluster_variables(...)`. Clusters count from 1, most homogeneous first."""

    def __init__(self, tree: VariableTree) -> None:
        self._tree = tree

    @property
    def n_clusters(self) -> int:
        """How many clusters there are."""
        return self._tree.count

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, a sentence each."""
        return tuple(note.text() for note in self._tree.notes)

    @property
    def clusters(self) -> ResultTable:
        """A row per variable, in the order given. Key: `variable`.

        Columns: its `cluster`; its `squared_loading` on that cluster's score (r² or η²); and
        `next_best`, its highest on any other. A variable whose two are close belongs to neither.
        """
        tree = self._tree
        columns = {
            "cluster": tree.clusters.astype(np.int64) + 1,
            "squared_loading": tree.own_loadings,
            "next_best": tree.next_best,
        }
        return Table({"variable": tree.inventory.names}, columns).to(tree.dataset.source.library)

    @property
    def homogeneity(self) -> ResultTable:
        """A row per cluster. Key: `cluster`.

        Columns: `n_variables`; `homogeneity`, the first eigenvalue, which is the sum of their
        squared loadings; `share`, their mean squared loading; and `second_eigenvalue`.
        """
        tree = self._tree
        columns = {
            "n_variables": np.bincount(tree.clusters).astype(np.int64),
            "homogeneity": tree.homogeneities,
            "share": tree.shares,
            "second_eigenvalue": tree.second_eigenvalues,
        }
        keys = {"cluster": np.arange(1, tree.count + 1, dtype=np.int64)}
        return Table(keys, columns).to(tree.dataset.source.library)

    @property
    def scores(self) -> ResultTable:
        """Each individual's score on `cluster_1`, `cluster_2`, ...: of mean 0 and variance 1.

        Keyed like `result.individuals`, and lazy for a lazy or Dask input.
        """
        projector = self._tree.projector

        def values(batch: Batch) -> RowValues:
            scores = projector.standard_coordinates(batch.select(batch.individuals))
            return {f"cluster_{n}": own for n, own in enumerate(scores, 1)}, batch.individuals

        return self._tree.dataset.map(values)

    def plot(
        self,
        *,
        ax: "Axes | None" = None,
        palette: "Colours | None" = None,
        language: Language = "en",
    ) -> "Axes":
        """The tree of the splits, with each cluster's variables and their squared loadings."""
        from framestat._plots.drawing.style import Look
        from framestat._plots.variable_tree import draw_variable_tree

        return draw_variable_tree(ax, self._tree, Look.of(language, palette))

    def __repr__(self) -> str:
        count, size = self.n_clusters, len(self._tree.clusters)
        return f"<VariableClusters: {size:,} variables in {count:,} cluster{'s' * (count > 1)}>"
