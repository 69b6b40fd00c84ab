"""What `Analysis` and `CorrespondenceAnalysis` both do."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Generic, Self, overload

from framestat._analysis.axes.shown import Axes
from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.fit import Fit
from framestat._analysis.privacy import guarded
from framestat._analysis.survey import SurveyFit
from framestat._frames.types import ResultTable
from framestat._results.asked_axes import showing_asked_axes
from framestat._results.groups import Fit_co, TableGroup
from framestat._results.rotation import Rotation
from framestat._support.files import PathLike
from framestat._text.wording import Language, wording

# A fit needs none of these, so each method imports what it uses.
if TYPE_CHECKING:
    from framestat._document.options import Colours, Paper
    from framestat._interpretation.prose.sentences import Prose
    from framestat._report.options import SectionName, Tables
    from framestat._results.interpretation import AxisInterpretation, TableThresholds
    from framestat._results.plots.analysis import AnalysisPlots, CorrespondencePlots
    from framestat._results.stability import CorrespondenceStability, Stability
    from framestat._results.typology import Typology
    from framestat._results.variable_clusters import VariableClusters


class _PlotAccess:
    """The figures: `plot.scree()`, `plot.categories()`, ... Each returns Matplotlib Axes."""

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: Result[SurveyFit], owner: type) -> AnalysisPlots: ...
    @overload
    def __get__(self, result: Result[TableFit], owner: type) -> CorrespondencePlots: ...
    def __get__(self, result: Result[Fit] | None, owner: type) -> object:
        return self if result is None else result._plots()


class Result(Generic[Fit_co]):
    _fit: Fit_co
    plot = _PlotAccess()

    def __init__(self, fit: Fit_co) -> None:
        object.__setattr__(self, "_fit", fit)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a result cannot be changed, so {name!r} cannot be set")

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._fit,)

    def _with_axes(self, axes: Axes) -> Self:
        return type(self)(replace(self._fit, axes=axes))

    def _plots(self) -> object:
        raise NotImplementedError

    def _table_groups(self) -> Mapping[str, TableGroup[Fit_co]]:
        """By their title in a workbook."""
        raise NotImplementedError

    @property
    def eigenvalues(self) -> ResultTable:
        raise NotImplementedError

    @property
    def n_axes(self) -> int:
        """How many axes the tables show."""
        return self._fit.axes.count

    @property
    def total_variance(self) -> float:
        """The variance of the whole cloud: the sum of all the eigenvalues."""
        return self._fit.total_variance

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, a sentence each."""
        return tuple(note.text() for note in self._fit.notes)

    @property
    def axis_names(self) -> dict[int, str]:
        """The names given with `name_axes`."""
        return dict(self._fit.axes.names)

    @property
    def rotation(self) -> Rotation | None:
        """What `rotate` did; None before a rotation."""
        record = self._fit.axes.rotation
        return None if record is None else Rotation(self._fit, record)

    @showing_asked_axes
    def flip(self, *axes: int) -> Self:
        """The result with these axes reversed, as in `flip(1, 3)`. Flip after rotating."""
        return self._with_axes(self._fit.axes.flipped(axes))

    @showing_asked_axes
    def name_axes(self, names: Mapping[int, str]) -> Self:
        """The result with names for figures and reports, as in `{1: "Fact or fiction"}`."""
        return self._with_axes(self._fit.axes.named(names))

    @overload
    def interpret(
        self: Result[SurveyFit],
        axis: int,
        *,
        threshold: float | None = ...,
        language: Language = ...,
    ) -> AxisInterpretation[float]: ...
    @overload
    def interpret(
        self: Result[TableFit],
        axis: int,
        *,
        threshold: float | None = ...,
        language: Language = ...,
    ) -> AxisInterpretation[TableThresholds]: ...
    @showing_asked_axes
    def interpret(
        self, axis: int, *, threshold: float | None = None, language: Language = "en"
    ) -> AxisInterpretation[Any]:
        """Read an axis: the `categories` on its two sides, their `deviations`, and a `text`.

        Args:
            axis: its number, from 1.
            threshold: the contribution to exceed, as a share such as 0.03; by default the average.
            language: of the text, as in `report`.
        """
        from framestat._interpretation.findings.axis import check_threshold, read_axis
        from framestat._results.interpretation import AxisInterpretation

        index, threshold = self._fit.axes.index(axis), check_threshold(threshold)
        reading = read_axis(self._fit.active_points, index, threshold)
        return AxisInterpretation(self._fit, reading, language)

    @property
    def findings(self) -> ResultTable:
        """Every claim and caution that `print`, the notebook view and the report word, a row each.

        Columns: `kind`, `axis`, `variable` and `text`. A caution about several axes has a row for
        each. docs/reference/findings.md lists the kinds.
        """
        from framestat._interpretation.findings.finding import find
        from framestat._results.tables.findings import findings_table

        return findings_table(find(self._fit))

    def summary(self, language: Language = "en") -> str:
        """The findings as plain text: the axes and their poles, cautions and notes."""
        from framestat._interpretation.prose.summary import summary_text

        return summary_text(self._prose(language))

    def _prose(self, language: Language) -> Prose:
        from framestat._interpretation.findings.finding import find
        from framestat._interpretation.prose.sentences import Prose

        return Prose(find(guarded(self._fit)), wording(language))

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        from framestat._report.notebook import notebook_html

        return notebook_html(self._prose("en"))

    def report(
        self,
        path: PathLike,
        *,
        title: str | None = None,
        subtitle: str | None = None,
        author: str | None = None,
        date: datetime.date | str | None = None,
        language: Language = "en",
        template: PathLike | None = None,
        logo: PathLike | None = None,
        accent: str | None = None,
        palette: Colours | None = None,
        paper: Paper = "a4",
        min_group: int | None = None,
        sections: Iterable[SectionName] | None = None,
        tables: Tables = "short",
        stability: bool | int | Stability | CorrespondenceStability | None = None,
        typology: bool | int | Typology | None = None,
        variable_clusters: bool | int | VariableClusters | None = None,
    ) -> Self:
        """Write the report, as .pdf, .docx, .html, .pptx or .md by the suffix; return this result.

        Args:
            title, subtitle, author: printed on the first page. The default title is the method.
            date: by default today. Text is printed as it is, and "" prints none. With a date
                given, the same result always gives the same file.
            language: "en", "fr", or the path of a folder with your own wording.
            template: a Jinja file that extends "framestat/report.html" by its named blocks.
                For Word, a .docx or .dotx whose styles, page, headers and cover the report takes.
                For slides, a .pptx or .potx.
            logo: a PNG, JPEG or SVG file.
            accent: a colour, such as "#8a1538" or "teal".
            palette: for the variables and groups: a name such as "Set2", or a list of colours.
            paper: "a4" or "letter".
            min_group: the fewest people of whom a cluster's profile is shown; 5 by default.
            sections: some of "findings", "questionnaire", "data", "dimensions", "axes",
                "rotation", "supplementary", "typology", "variable_clusters" and "appendix".
            tables: "short" keeps the report to 25 pages, and leaves what is too long to
                `to_excel`; "all" prints every table and every axis in full.
            stability: True, False, a number of resamples, or what `stability()` gave. By default
                it is measured if the size of the data makes that a matter of a few seconds.
            typology: True, a number of clusters, or what `cluster()` gave, to add that section.
            variable_clusters: likewise, or what `df.mca.cluster_variables()` gave.

        A failure leaves any earlier file whole. A PDF needs the system's Pango library, and a
        .docx the extra `word`.
        """
        from framestat._report.options import ReportOptions
        from framestat._report.writing import write_report
        from framestat._results.reporting import findings_in

        options = ReportOptions(
            title=title,
            subtitle=subtitle,
            author=author,
            date=date,
            language=language,
            template=template,
            logo=logo,
            accent=accent,
            palette=palette,
            paper=paper,
            min_group=min_group,
            sections=sections,
            tables=tables,
            stability=findings_in("stability", stability, self._fit),
            typology=findings_in("typology", typology, self._fit),
            variable_clusters=findings_in("variable_clusters", variable_clusters, self._fit),
        )
        write_report(self._fit, path, options, self)
        return self

    @showing_asked_axes
    def article_table(
        self,
        path: PathLike | None = None,
        *,
        axes: int | Iterable[int] | None = None,
        title: str | None = None,
        language: Language = "en",
        template: PathLike | None = None,
        min_group: int | None = None,
    ) -> ResultTable:
        """The table that journals print: a row for each category, whatever its `role`.

        Keys: `variable`, `category`. Columns: `role`, `count`, weighted `share`, and for each axis
        `coordinate_1`, `contribution_1`, and the axis's own `rate_1`. Where there are any, also
        `modified_rate_1` and, with weights or a design, a supplementary `standard_error_1`.

        Args:
            path: a .docx, .tex or .md file in which to set it, with the rates above and a note.
            axes: their numbers; by default all that are shown.
            title: its caption.
            language: of its headings, note and numbers, as in `report`.
            template: a .docx or .dotx file whose styles and page a Word table takes.
            min_group: in the file, a passive or supplementary category of fewer people has no
                coordinates. The default is 5.
        """
        from framestat._report.article.numbers import article_numbers

        numbers = article_numbers(self._fit, axes)
        if path is not None:
            from framestat._report.article.writing import write_article_table
            from framestat._report.options import ReportOptions

            options = ReportOptions(
                title=title, language=language, template=template, min_group=min_group
            )
            write_article_table(self._fit, path, [at + 1 for at in numbers.axes], options)
        return numbers.table(counts_rows=self._fit.individuals is not None).to(self._fit.library)

    def methods_paragraph(
        self,
        language: Language = "en",
        *,
        stability: Stability | CorrespondenceStability | None = None,
        typology: Typology | None = None,
    ) -> str:
        """What was done, worded for an article; then a blank line, and a reference on each line.

        It also tells of a `stability` or a `typology` that was found on this result.
        """
        from framestat._report.article.writing import methods_text
        from framestat._results.reporting import findings_in

        found = {"stability": stability, "typology": typology}
        own = (findings_in(option, given, self._fit) for option, given in found.items())
        return methods_text(self._fit, language, *own)

    def to_excel(
        self,
        path: PathLike,
        *,
        individuals: bool = True,
        language: Language = "en",
        first_row: int = 0,
    ) -> None:
        """Write every table to an .xlsx workbook, a sheet each. Needs the `excel` extra.

        `individuals=False` leaves out the tables that have a row per respondent.
        `first_row=1` numbers those rows from 1, as the command line does. Another `language` also
        translates the names of the sheets and of their columns.
        """
        from framestat._results.tables.exporting import export_workbook

        export_workbook(self, path, individuals=individuals, language=language, first_row=first_row)

    def save(self, path: PathLike) -> None:
        """Write the fitted model, without any respondent's data, for `framestat.load`."""
        from framestat._saving.model import save_model

        save_model(self._fit, path)
