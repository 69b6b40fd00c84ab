"""What each group answered."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self, TypeAlias, Unpack, get_args

import polars as pl

from framestat._document.options import Colours, DocumentOptions, Paper
from framestat._errors import check_choice, check_options, quoted
from framestat._frames.opening import open_frame
from framestat._frames.types import ColumnName, Columns, Frame, PerRow, ResultTable
from framestat._results.tables import tabulation as tables
from framestat._results.typology import Typology
from framestat._support.files import PathLike
from framestat._support.privacy import parse_min_group
from framestat._tabulation.banner import Banners
from framestat._tabulation.frames import frame_plan, with_lone_answers_unnamed
from framestat._tabulation.options import FrameTabulationOptions, Lettering, TabulationOptions
from framestat._tabulation.tabulated import Tabulated, tabulated
from framestat._text.wording import Language, Note, wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._questionnaire.coded import CodedExport

Grouping: TypeAlias = ColumnName | PerRow | Typology
By: TypeAlias = Grouping | tuple[Grouping, ...] | list[Grouping | tuple[Grouping, ...]]


def tabulate(
    frame: Frame,
    columns: Columns | None = None,
    by: By | None = None,
    **options: Unpack[FrameTabulationOptions],
) -> "Tabulation":
    """The share of each answer, in all and in each group, with its error and its tests.

    Args:
        frame: a pandas, Polars (eager or lazy) or Dask frame, with a row per respondent.
        columns: names, patterns or a Polars selector. By default, all that hold answers or numbers.
        by: what makes the groups: a column, a Series, a `Typology`, or a tuple of these, which
            nests them. A list gives several, side by side.
        where: `{column: [answers]}` narrows the base, as a domain of the whole design.
        nets: "top2" adds the two ends of each ordered column; `{column: {name: [answers]}}`
            names others.
        non_answers: "excluded" (default) leaves gaps out of the base; "included" makes them an
            answer, `(missing)`.
        adjust: "holm" (default) adjusts the letters for the pairs of groups in each row and `by`;
            None tests each pair alone.
        level: of the letters and the intervals; 0.95 by default.
        weights, weight_type, strata, psu, replicate_weights, replicate_method, variable_labels:
            as in `mca`.
    """
    check_options(options, FrameTabulationOptions.__annotations__)
    lettering = Lettering.parse(options)
    private: Collection[str] = ()
    if columns is None:
        from framestat._questionnaire.marks import private_columns

        private = private_columns(frame)
    planned = frame_plan(open_frame(frame), columns, _with_labels(by), options, private)
    found = Tabulation(with_lone_answers_unnamed(tabulated(*planned, lettering)))
    return said_of_segments(found) if _has_typology(by) else found


def tabulate_export(
    coded: "CodedExport", questions: object, by: By | None, options: Mapping[str, Any]
) -> "Tabulation":
    from framestat._questionnaire.choice.tabulating import questionnaire_plan

    check_options(options, TabulationOptions.__annotations__)
    lettering = Lettering.parse(options)
    planned = questionnaire_plan(coded, questions, _with_labels(by), options)
    found = Tabulation(tabulated(*planned, lettering))
    return said_of_segments(found) if _has_typology(by) else found


def said_of_segments(tabulation: "Tabulation") -> "Tabulation":
    found = tabulation._found
    notes = (*found.sample_notes, Note("tabulation.segments"))
    return Tabulation(replace(found, sample_notes=notes))


def _has_typology(by: object) -> bool:
    return any(map(_has_typology, by)) if isinstance(by, list | tuple) else isinstance(by, Typology)


def _with_labels(by: object) -> object:
    """Each typology as its rows' clusters."""
    if isinstance(by, list | tuple):
        return type(by)(map(_with_labels, by))
    return clusters_by_row(by, by._partition.given_names) if isinstance(by, Typology) else by


def clusters_by_row(typology: Typology, names: Mapping[int, str]) -> Any:
    """A Series of their numbers, each followed by its name if it has one."""
    labels: Any = typology.labels
    labels = labels.collect() if isinstance(labels, pl.LazyFrame) else labels
    labels = labels["cluster"] if len(labels.shape) == 2 else labels
    if not names:
        return labels
    numbers = range(1, typology.n_clusters + 1)
    texts = {at: f"{at}. {names[at]}" if at in names else str(at) for at in numbers}
    if isinstance(labels, pl.Series):
        return labels.replace_strict(texts, default=None, return_dtype=pl.Enum(texts.values()))
    import pandas as pd

    return labels.astype(pd.CategoricalDtype(list(texts))).cat.rename_categories(texts)


class Tabulation:
    """What each group answered. Made by `tabulate`, on a frame or on a questionnaire.

    It holds no respondent's data. A net is one more `category` of its variable; a net of boxes has
    its question for `variable`.
    """

    def __init__(self, found: Tabulated) -> None:
        self._found = found

    @property
    def totals(self) -> ResultTable:
        """Keys: `variable`, `category`. Columns: the weighted `share`, its `standard_error`, the
        `low` and `high` ends of its interval, the `count` of people who gave the answer, the
        `base` of those who answered, and what the weights leave of it, `effective_base`.
        """
        return tables.totals_table(self._found).to(self._found.library)

    @property
    def groups(self) -> ResultTable:
        """The same with the keys `by` and `group`; the `p_value` against all the other groups
        together, unadjusted; and the `letters` of those that it exceeds, A being the first group
        of its `by`. An effective base under 30 has neither.
        """
        return tables.groups_table(self._found).to(self._found.library)

    @property
    def differences(self) -> ResultTable:
        """Each `group` less each `other` of the same `by`, both ways round. Columns: `difference`,
        `standard_error`, `p_value`, and the `adjusted_p_value` that decides the letters.
        """
        return tables.differences_table(self._found).to(self._found.library)

    @property
    def means(self) -> ResultTable:
        """Of numbers, ranks and scales. Keys: `variable`, `by` and `group`, which are null for the
        total. Columns: `mean`, `standard_error`, `base`.

        A scale's steps count as their own numbers, or else as 1, 2, 3 from its low end.
        """
        return tables.means_table(self._found).to(self._found.library)

    @property
    def notes(self) -> tuple[str, ...]:
        """Who is left out, how the others count, and which groups are not tested."""
        return tuple(note.text() for note in self._found.notes)

    def to_excel(
        self,
        path: PathLike,
        *,
        title: str | None = None,
        language: Language = "en",
        paper: Paper = "a4",
        min_group: int | None = None,
    ) -> None:
        """Write the banner workbook, set up to print. Needs the `excel` extra.

        It has linked contents and a sheet for each question, with the groups across. A grid also
        has one table of all its items, sorted. A group of under `min_group` people, 5 by default,
        shows no answers.
        """
        from framestat._saving.banner_workbook import write_banner_workbook

        check_choice("paper", paper, get_args(Paper))
        banners = Banners(self._found, wording(language), parse_min_group(min_group))
        write_banner_workbook(path, banners, str(title or banners.title), paper)

    def report(self, path: PathLike, **options: Unpack[DocumentOptions]) -> Self:
        """Write the tables for reading, as .pdf, .docx, .html, .pptx or .md; return itself.

        Args:
            options: `title`, `subtitle`, `author`, `date`, `language`, `template`, `logo`,
                `accent`, `paper` and `min_group`, as in `Analysis.report`.
        """
        from framestat._document.presentation import parse_presentation
        from framestat._results.tabulation_report import tabulation_document

        check_options(options, DocumentOptions.__annotations__)
        presentation = parse_presentation(path, options)
        banners = Banners(self._found, presentation.words, presentation.min_group)
        tabulation_document(banners, presentation, self).save(path)
        return self

    def plot(
        self,
        question: str,
        by: str | None = None,
        *,
        ax: "Axes | None" = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> "Axes":
        """One question's shares as bars, in all and in the groups of one `by`, or of the first.

        A grid shows all its items for everyone, or with `by` their means. Name an item to have it
        alone.
        """
        from framestat._plots.drawing.style import Look
        from framestat._results.plots.tabulation import plot_question

        return plot_question(self._found, question, by, ax, Look.of(language, palette))

    def __str__(self) -> str:
        from framestat._tabulation.text import as_text

        return as_text(Banners(self._found, wording()))

    def __repr__(self) -> str:
        found = self._found
        count, people = len(found.plan.questions), int(found.crossing.everyone.base)
        by = f", by {quoted(each.name for each in found.plan.splits)}" if found.plan.splits else ""
        return f"<Tabulation: {count:,} question{'s' * (count != 1)}, {people:,} people{by}>"
