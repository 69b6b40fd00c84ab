"""`df.mca`, on pandas, Polars and Dask frames."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, Unpack

from framestat import _functions
from framestat._analysis.axes.shown import RotationMethod
from framestat._analysis.contingency.correspondence import Scaling
from framestat._coding.options import AxisCount, Options
from framestat._coding.sampling import SamplingOptions
from framestat._frames.opening import open_frame
from framestat._frames.types import ByColumn, ColumnName, Columns, Frame, Label, Weights
from framestat._functions import FitAndReportOptions
from framestat._results.analysis import Analysis
from framestat._results.coding import Coding
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._support.files import PathLike

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

    from framestat._explorer.handle import Explorer
    from framestat._results.brief import Brief
    from framestat._results.questionnaire import BriefOptions, Questionnaire
    from framestat._results.tabulation import By, Tabulation
    from framestat._results.variable_clusters import VariableClusters
    from framestat._sampling.weighting.targets import GivenTargets
    from framestat._tabulation.options import FrameTabulationOptions


class Accessor:
    """`df.mca`: call it for an MCA, or use its methods. `framestat.mca` describes the options."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def fit(self, columns: Columns | None = None, **options: Unpack[Options]) -> Analysis:
        """Multiple correspondence analysis of these columns; see `framestat.mca`."""
        return _functions.mca(self._frame, columns, **options)

    __call__ = fit

    def mixed(self, columns: Columns | None = None, **options: Unpack[Options]) -> Analysis:
        """PCAMIX of numeric and categorical columns; see `framestat.mixed`."""
        return _functions.mixed(self._frame, columns, **options)

    def mfa(self, headings: Mapping[str, Columns], **options: Unpack[Options]) -> Analysis:
        """Multiple factor analysis of `{heading: columns}`; see `framestat.mfa`."""
        return _functions.mfa(self._frame, headings, **options)

    def code(self, columns: Columns | None = None, **options: Unpack[Options]) -> Coding:
        """Each column's role in an MCA, and why; see `framestat.code`."""
        return _functions.code(self._frame, columns, **options)

    def crosstab(
        self,
        rows: ColumnName,
        columns: ColumnName,
        *,
        weights: Weights | None = None,
        n_axes: AxisCount | None = None,
        scaling: Scaling = "principal",
        missing: Literal["drop", "category"] = "drop",
        supplementary_rows: Iterable[Label] | None = None,
        supplementary_columns: Iterable[Label] | None = None,
        **sampling: Unpack[SamplingOptions],
    ) -> CorrespondenceAnalysis:
        """Correspondence analysis of two columns of raw data; see `framestat.crosstab`."""
        return _functions.crosstab(
            self._frame,
            rows,
            columns,
            weights=weights,
            n_axes=n_axes,
            scaling=scaling,
            missing=missing,
            supplementary_rows=supplementary_rows,
            supplementary_columns=supplementary_columns,
            **sampling,
        )

    def contingency(
        self,
        *,
        labels: ColumnName | None = None,
        supplementary_rows: Iterable[Label] | None = None,
        supplementary_columns: Iterable[Label] | None = None,
        n_axes: AxisCount | None = None,
        scaling: Scaling = "principal",
    ) -> CorrespondenceAnalysis:
        """Correspondence analysis of this table of counts; see `framestat.contingency`."""
        return _functions.contingency(
            self._frame,
            labels=labels,
            supplementary_rows=supplementary_rows,
            supplementary_columns=supplementary_columns,
            n_axes=n_axes,
            scaling=scaling,
        )

    def tabulate(
        self,
        columns: Columns | None = None,
        by: "By | None" = None,
        **options: "Unpack[FrameTabulationOptions]",
    ) -> "Tabulation":
        """The share of each answer, in all and in each group; see `framestat.tabulate`."""
        from framestat._results.tabulation import tabulate

        return tabulate(self._frame, columns, by, **options)

    def rake(
        self, targets: "GivenTargets", *, weights: Weights | None = None, trim: float | None = None
    ) -> "pd.Series | pl.Series":
        """A weight for each row, by which the columns meet these targets.

        Args:
            targets: `{"Sex": {"Woman": 0.51, "Man": 0.49}}`, as shares, percentages or counts;
                a tuple of columns takes tuples of answers. Or the path of a file with the columns
                variable, category and target.
            weights: those to start from, whose total is kept. Without them the mean is 1.
            trim: the largest weight, as a multiple of the mean.
        """
        from framestat._sampling.weighting.raking import raked_column
        from framestat._sampling.weighting.targets import parse_targets

        parsed = parse_targets(targets, trim)
        return raked_column(open_frame(self._frame), parsed, weights)["weight"]

    def cluster_variables(
        self,
        columns: Columns | None = None,
        n_clusters: int | None = None,
        **options: Unpack[Options],
    ) -> "VariableClusters":
        """Sort the variables into clusters; see `framestat.cluster_variables`."""
        from framestat._results.variable_clusters import cluster_variables

        return cluster_variables(self._frame, columns, n_clusters, **options)

    def report(
        self,
        path: PathLike,
        columns: Columns | None = None,
        *,
        rotate: RotationMethod | None = None,
        prepare: bool | None = None,
        **options: Unpack[FitAndReportOptions],
    ) -> Analysis:
        """Fit an MCA, write its report and return the result; see `framestat.report`."""
        return _functions.report(
            self._frame, path, columns, rotate=rotate, prepare=prepare, **options
        )

    def brief(
        self,
        path: PathLike | None = None,
        columns: Columns | None = None,
        *,
        focus: str | None = None,
        **options: "Unpack[BriefOptions]",
    ) -> "Brief":
        """What the survey found, in percentages and plain words; see `framestat.brief`."""
        return _functions.brief(self._frame, path, columns, focus=focus, **options)

    def explore(
        self, *, port: int | None = None, browser: bool = True, language: str | None = None
    ) -> "Explorer":
        """Analyse this frame by pointing and clicking; see `framestat.explore`."""
        from framestat._explorer.handle import explore

        return explore(self._frame, port=port, browser=browser, language=language)

    def questionnaire(
        self,
        *,
        definition: PathLike | None = None,
        codebook: PathLike | None = None,
        variable_labels: ByColumn[str] | None = None,
    ) -> "Questionnaire":
        """Find the questions in this raw export; see `framestat.questionnaire`."""
        from framestat._results.questionnaire import questionnaire

        return questionnaire(
            self._frame, definition=definition, codebook=codebook, variable_labels=variable_labels
        )
