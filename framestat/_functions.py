"""The analyses as plain functions, with the frame first."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Unpack, cast

from framestat._analysis.axes.shown import RotationMethod
from framestat._analysis.contingency.correspondence import Scaling, fit_table
from framestat._analysis.contingency.counts import read_contingency
from framestat._analysis.contingency.crossing import cross_columns, crossing_request
from framestat._analysis.fitting import fit_frame
from framestat._analysis.headings import columns_under, parse_headings
from framestat._analysis.preparation import prepare
from framestat._analysis.privacy import with_lone_labels_withheld
from framestat._coding.options import AxisCount, Method, Options, parse_request
from framestat._coding.sampling import SamplingOptions
from framestat._errors import FramestatError, check_options
from framestat._frames.opening import header_rows_of, open_frame
from framestat._frames.types import ColumnName, Columns, Frame, Label, Weights
from framestat._questionnaire.raw_warning import warn_of_raw_export
from framestat._report.options import ReportOptions
from framestat._results.analysis import Analysis
from framestat._results.coding import Coding
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._support.files import PathLike

if TYPE_CHECKING:
    from framestat._results.brief import Brief
    from framestat._results.questionnaire import BriefOptions


class FitAndReportOptions(Options, ReportOptions, total=False):
    """The keyword options of `report`."""


def mca(frame: Frame, columns: Columns | None = None, **options: Unpack[Options]) -> Analysis:
    """Multiple correspondence analysis; specific MCA as soon as a category is passive.

    Args:
        frame: a pandas, Polars (eager or lazy) or Dask frame, with a row per respondent.
        columns: the active columns, as names or a Polars selector. By default the categorical
            ones; other numeric columns are then supplementary, and `notes` lists each choice.
        n_axes: how many axes the tables show. By default, enough for 80% of the modified rates;
            "test" keeps those that stand above chance, and at least one.
        weights: a column's name or an array. A row of weight 0 is placed but shapes nothing.
        weight_type: "frequency" if a row stands for that many respondents; "sampling" (default)
            if only the weights' proportions matter.
        strata, psu: the columns of strata and of primary sampling units; either may come alone.
        replicate_weights: in their place, the columns of replicate weights, or a pattern.
        replicate_method: "jackknife", "bootstrap", "brr", "sdr", or the variance's multiplier.
        key: a column, such as an identifier, that leads the tables of individuals.
        missing: "passive" (default), "category", "drop" to leave out rows with a gap, or
            "impute" to predict each gap from the row's other answers.
        impute_axes: how many axes predict them. By default, cross-validation chooses.
        passive: junk answers, as a list of labels or as `{variable: [labels]}`.
        min_frequency: categories rarer than this share become passive; 0.05 is usual.
        categorical, numeric: columns whose kind is forced.
        bins: how active numeric columns are cut: a number of equal-count classes (default 4),
            or `{column: number or edges}`.
        supplementary: columns to place on the axes without shaping them.
        supplementary_rows: such rows, as a Boolean column's name, array, Series or expression.
        variable_labels: `{column: question text}` for figures and reports.
        variable_weights: `{variable: weight}`; a weight of 2 counts the variable twice.

    Raises:
        FramestatError: for bad data or arguments, naming the cause and the way out.
    """
    return _literally(frame, "mca", columns, options)


def mixed(frame: Frame, columns: Columns | None = None, **options: Unpack[Options]) -> Analysis:
    """PCAMIX: numeric and categorical columns together; plain PCA if all are numeric.

    Takes the options of `mca`. A numeric type means a numeric variable, which is standardised
    and has its gaps replaced by its mean unless imputed; name answer codes in `categorical`.
    """
    return _literally(frame, "mixed", columns, options)


def mfa(frame: Frame, headings: Mapping[str, Columns], **options: Unpack[Options]) -> Analysis:
    """Multiple factor analysis: no heading outweighs another, however many columns it has.

    Each heading is scaled so that its own first axis has a variance of 1. `headings` is
    `{heading: columns}`, and the result's `headings` tells how each bears on the axes. Takes the
    options of `mca`. As in `mixed`, a numeric type means a numeric variable.
    """
    source = open_frame(frame)
    members = parse_headings(source, headings)
    fit = fit_frame(*parse_request(source, "mixed", columns_under(members), options), members)
    warn_of_raw_export(fit, header_rows_of(frame))
    return Analysis(fit)


def _literally(
    frame: Frame, method: Method, columns: Columns | None, options: Mapping[str, Any]
) -> Analysis:
    fit = fit_frame(*parse_request(open_frame(frame), method, columns, options))
    warn_of_raw_export(fit, header_rows_of(frame))
    return Analysis(fit)


def code(frame: Frame, columns: Columns | None = None, **options: Unpack[Options]) -> Coding:
    """How `mca` would code the frame with these options: each column's role, and why."""
    return Coding(prepare(*parse_request(open_frame(frame), "mca", columns, options)))


def crosstab(
    frame: Frame,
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
    """Correspondence analysis of the table that crosses two columns of raw data.

    Args:
        rows, columns: the two columns' names. Up to 200 distinct whole numbers are categories;
            other numbers are cut into four classes of equal weight.
        weights: a column's name or an array; the table then sums the weights.
        n_axes: how many axes the tables show. By default, those above the mean eigenvalue;
            "test" keeps those that stand above chance, and at least one.
        scaling: "principal" (both sets principal, the French map), "row_principal",
            "column_principal" or "symmetrical".
        missing: "drop" leaves out rows with a gap; "category" counts them as `(missing)`.
        supplementary_rows, supplementary_columns: answers to place without shaping the axes.
            Those who gave them count in no test. The two columns are then read into memory.
        sampling: `weight_type`, `strata`, `psu`, `replicate_weights` and `replicate_method`, as
            in `mca`. Without any, whole weights are counts and others are sampling weights.
    """
    check_options(sampling, [*SamplingOptions.__annotations__, "weights", "n_axes", "scaling"])
    source, options = open_frame(frame), {"weights": weights, "missing": missing, **sampling}
    crossing = crossing_request(source, rows, columns, options)
    table = cross_columns(*crossing, supplementary_rows, supplementary_columns)
    return CorrespondenceAnalysis(fit_table(table, n_axes, scaling, source))


def contingency(
    frame: Frame,
    *,
    labels: ColumnName | None = None,
    supplementary_rows: Iterable[Label] | None = None,
    supplementary_columns: Iterable[Label] | None = None,
    n_axes: AxisCount | None = None,
    scaling: Scaling = "principal",
) -> CorrespondenceAnalysis:
    """Correspondence analysis of a frame of counts. Totals and empty lines are left out.

    Args:
        labels: the column of row labels. By default the only text column, else the pandas index.
        supplementary_rows, supplementary_columns: labels to place without shaping the axes.
        n_axes, scaling: as in `crosstab`.
    """
    source = open_frame(frame)
    table = read_contingency(source, labels, supplementary_rows, supplementary_columns)
    return CorrespondenceAnalysis(fit_table(table, n_axes, scaling, source))


def report(
    frame: Frame,
    path: PathLike,
    columns: Columns | None = None,
    *,
    rotate: RotationMethod | None = None,
    prepare: bool | None = None,
    **options: Unpack[FitAndReportOptions],
) -> Analysis:
    """Fit an MCA and write its report, in one call. The report states every choice made.

    Args:
        path: the file to write, .html, .pdf, .docx, .pptx or .md.
        rotate: "varimax" or "quartimin", to rotate the axes shown.
        prepare: whether the frame goes through `framestat.questionnaire`, `columns` then being
            questions. By default it does if no column is named and it looks like a raw export.
        options: those of `mca`, and those of `Analysis.report`, such as `title`.
    """
    from framestat._questionnaire.marks import if_marked
    from framestat._questionnaire.opening import Opening
    from framestat._results.questionnaire import Questionnaire, write_report

    check_options(options, FitAndReportOptions.__annotations__)
    if not isinstance(prepare, bool | None):
        raise FramestatError(f"prepare must be True, False or None, not {prepare!r}")

    def analyse(own: dict[str, Any]) -> Analysis:
        if prepare is None and columns is not None:
            return mca(frame, columns, **own)
        if prepare is not False:
            opening = Opening.of_frame(frame, own.get("variable_labels"))
            if marked := opening if prepare else if_marked(opening, own):
                own.pop("variable_labels", None)
                return Questionnaire(marked.coded()).mca(cast(Any, columns), **own)
        fit = fit_frame(*parse_request(open_frame(frame), "mca", columns, own))
        return Analysis(fit if prepare is False else with_lone_labels_withheld(fit))

    return write_report(path, analyse, rotate, options)


def brief(
    frame: Frame,
    path: PathLike | None = None,
    columns: Columns | None = None,
    *,
    focus: str | None = None,
    **options: "Unpack[BriefOptions]",
) -> "Brief":
    """What the survey found, for a reader with no statistics; see `Questionnaire.brief`.

    The frame goes through `framestat.questionnaire`, and `columns` are the questions to tell of.
    """
    from framestat._results.questionnaire import questionnaire

    survey = questionnaire(frame, variable_labels=options.pop("variable_labels", None))
    if columns is not None and not isinstance(columns, str | list | tuple):
        columns = open_frame(frame).resolve(columns, "columns")
    return survey.brief(path, cast(Any, columns), focus=focus, **options)
