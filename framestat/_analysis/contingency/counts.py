"""A two-way table of counts, and reading one from a frame that holds it."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np

from framestat._analysis.contingency import rao_scott
from framestat._analysis.contingency.look_alikes import look_alike
from framestat._analysis.contingency.table_design import TableDesign
from framestat._coding.inventory import Sample
from framestat._coding.sampling import Sampling
from framestat._coding.spelling import are_quantities
from framestat._errors import (
    FramestatError,
    WayOut,
    message,
    one_or_several,
    quoted,
    suggestion,
    warn,
)
from framestat._frames.answers import MISSING
from framestat._frames.chunk import Chunk
from framestat._frames.pandas_chunk import key_label
from framestat._frames.source import Source
from framestat._frames.types import ColumnName, Labels
from framestat._support.arrays import Indices, Mask, Matrix, Vector
from framestat._text.totals import names_a_total
from framestat._text.wording import Note

Side = Literal["rows", "columns"]
_CROSSTAB = WayOut("crosstab", "use df.mca.crosstab(rows, columns)")
_WRITE_ZERO = WayOut("write_zero", "write 0 if nobody is there")


@dataclass(frozen=True, eq=False)
class Margin:
    """The rows, or the columns, of a table."""

    title: str
    """The variable that they are the categories of; may be empty."""
    labels: tuple[str, ...]
    supplementary: Mask

    def keeping(self, kept: Mask) -> "Margin":
        labels = tuple(label for label, keep in zip(self.labels, kept, strict=True) if keep)
        return Margin(self.title, labels, self.supplementary[kept])


@dataclass(frozen=True, eq=False)
class Ticks:
    """Per active cell of a table in which one respondent may count many times."""

    wholes: Matrix
    """What the cell would hold if all those whom it concerns had ticked."""
    sizes: Matrix
    """Kish's size of its base."""


@dataclass(frozen=True, eq=False)
class CountTable:
    rows: Margin
    columns: Margin
    counts: Matrix
    """Supplementary rows and columns included; where those two cross, 0."""
    notes: tuple[Note, ...] = ()
    sample: Sample | None = None
    """The raw rows that were crossed, if any."""
    squared_weights: Matrix | None = None
    """Σw² per active cell, if those rows have weights that are not known to be counts."""
    sampling: Sampling = field(default_factory=Sampling)
    design: TableDesign | None = None
    """Of the active cells."""
    weights: str | None = None
    """The column of those rows' weights, where it is known."""
    ticks: Ticks | None = None
    """With them, `design` has the covariance over the respondents, whether or not they have one."""

    @property
    def freedom(self) -> int:
        """ν, of `design`."""
        assert self.sample is not None
        return self.sample.design.freedom if self.sample.design else self.sample.n_active - 1

    @property
    def transposed(self) -> "CountTable":
        squares = None if self.squared_weights is None else self.squared_weights.T
        turned = replace(self, rows=self.columns, columns=self.rows, counts=self.counts.T)
        return replace(turned, squared_weights=squares, design=None, ticks=None)

    @property
    def active(self) -> Matrix:
        return self.counts[~self.rows.supplementary][:, ~self.columns.supplementary]

    @property
    def respondents_squares(self) -> Matrix | None:
        """`squared_weights`, unless there was a row per cell, whose weight is then a count."""
        if self.sample is None or self.sampling != Sampling():
            return self.squared_weights
        is_table = self.sample.n_active == np.count_nonzero(self.active)
        return None if is_table else self.squared_weights

    @cached_property
    def correction(self) -> rao_scott.Correction | None:
        """What its χ² needs if it sums survey weights or has a design; None if it is counts."""
        sample, squares = self.sample, self.squared_weights
        if self.design:
            return rao_scott.of_covariance(self.active, self.design.covariance, self.freedom)
        if sample is None or squares is None:
            return None
        is_whole = all(np.array_equal(sums, np.rint(sums)) for sums in (self.active, squares))
        if is_whole and self.sampling.weight_type is None:
            return None
        n_rows = sample.n_rows - sample.n_weightless - sample.n_supplementary
        return rao_scott.of_weights(self.active, squares, n_rows)

    @property
    def knows_its_sample(self) -> bool:
        """Whether it says how many respondents it holds, as a table of percentages does not."""
        if self.ticks or self.respondents_squares is not None:
            return True
        return np.array_equal(self.active, np.rint(self.active))

    @cached_property
    def effective_size(self) -> float | None:
        """How many equally weighted respondents it is worth; None if it does not count them.

        With weights or a design, this is Rao and Scott's first-order correction.
        """
        counts = self.active
        if not (self.knows_its_sample if self.sample else not look_alike(counts)):
            return None
        if self.correction is None:
            return float(counts.sum())
        freedom = (counts.shape[0] - 1) * (counts.shape[1] - 1)
        return freedom / self.correction.trace if self.correction.trace > 0 else None

    def without_rows(self, dropped: Mask, notes: list[Note]) -> "CountTable":
        rows, counts = self.rows.keeping(~dropped), self.counts[~dropped]
        return replace(self, rows=rows, counts=counts, notes=(*self.notes, *notes))


def read_contingency(
    source: Source,
    labels: ColumnName | None,
    supplementary_rows: Labels | None,
    supplementary_columns: Labels | None,
) -> CountTable:
    names = source.resolve(source.names, "the table")
    texts = [name for name in names if source.column_type(name).storage != "number"]
    if labels is not None:
        labels = source.resolve_one(labels, "labels")
    _check_no_stray_text(source, [name for name in texts if name != labels], labels)
    if labels is None and len(texts) == 1:
        labels = texts[0]
    if others := [name for name in texts if name != labels]:
        raise FramestatError(
            message(
                f"a table of counts has numbers beside one column of labels, but {quoted(others)} "
                "hold no numbers; ",
                WayOut(
                    "name_labels", "drop or convert them and name the labels' column with labels="
                ),
                ", or ",
                _CROSSTAB,
                " for raw data",
            )
        )
    names = [name for name in names if name != labels]
    if not names:
        raise FramestatError(message("the frame has no column of counts; for raw data ", _CROSSTAB))
    chunk = source.collect(source.names)
    if labels is None:
        title, row_labels = chunk.row_labels()
    else:
        title, row_labels = labels, _cells(chunk, labels)
    counts = np.column_stack([chunk.numbers(name) for name in names])
    is_blank = np.isin(row_labels, [MISSING]) & np.isnan(counts).all(axis=1)
    column_labels = [source.column_label(name) for name in names]
    _check_distinct("row", list(compress(row_labels, ~is_blank)))
    _check_distinct("column", column_labels)
    unlabelled = labels is None and row_labels == list(map(str, range(len(counts))))
    table = CountTable(
        _margin(title, row_labels, supplementary_rows, "rows"),
        _margin(source.columns_title, column_labels, supplementary_columns, "columns"),
        counts,
        _doubt_labels(names[0], counts[:, 0]) if unlabelled else (),
    )
    table = _without_empty(_without_totals(_without_empty(table)))
    _check_counts(table)
    table = replace(table, counts=np.nan_to_num(table.counts))
    if table.active.size and (key := look_alike(table.active)):
        return replace(table, notes=(*table.notes, Note(key)))
    return table


def _check_no_stray_text(source: Source, texts: list[str], labels: str | None) -> None:
    """One word among the counts makes text of their column. Labels come first, and may be mixed."""
    if not (
        later := [
            n for n in texts if n != source.names[0] and source.column_type(n).storage == "text"
        ]
    ):
        return
    chunk = source.collect(source.names)
    first = labels or (source.names[0] if source.names[0] in texts else None)
    rows = chunk.row_labels()[1] if first is None else _cells(chunk, first)
    for name in later:
        cells = _cells(chunk, name)
        words = [
            at for at, cell in enumerate(cells) if not (cell == MISSING or are_quantities([cell]))
        ]
        if 0 < len(words) <= len(cells) / 2:
            raise FramestatError(
                message(
                    f"the count in row {rows[words[0]]!r}, column {name!r} is "
                    f"{cells[words[0]]!r:.60}, which is no number; correct it, or ",
                    _WRITE_ZERO,
                )
            )


def _cells(chunk: Chunk, name: str) -> list[str]:
    answers = chunk.answers([name])[0]
    return [answers.vocabulary.labels[code] for code in answers.codes]


def _margin(title: str, labels: list[str], supplementary: Labels | None, side: Side) -> Margin:
    wanted = [] if supplementary is None else list(map(key_label, one_or_several(supplementary)))
    for label in wanted:
        if label not in labels:
            raise FramestatError(
                f"supplementary_{side} names {label!r}, which is not in the table; "
                + suggestion(label, labels)
            )
    return Margin(title, tuple(labels), np.array([label in wanted for label in labels], bool))


def _check_distinct(side: str, labels: list[str]) -> None:
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise FramestatError(
            f"the {side} labels {quoted(repeated)} are duplicated; sum those {side}s or rename them"
        )


def _doubt_labels(name: str, values: Vector) -> tuple[Note, ...]:
    """Years or ratings in the first column of a table would pass for counts."""
    steps = np.diff(values[np.isfinite(values)])
    regular = len(steps) > 1 and steps[0] != 0 and not np.ptp(steps)
    if not (regular or (len(steps) > 3 and steps.min() > 0)):
        return ()
    note = Note("labels_as_counts", {"column": name})
    warn(note.text())
    return (note,)


def with_supplementary(
    table: CountTable, rows: Labels | None, columns: Labels | None
) -> CountTable:
    """A table of sums alone, in which these labels are supplementary."""
    down = _margin(table.rows.title, list(table.rows.labels), rows, "rows")
    across = _margin(table.columns.title, list(table.columns.labels), columns, "columns")
    corner = np.outer(down.supplementary, across.supplementary)
    return _without_empty(CountTable(down, across, np.where(corner, 0.0, table.counts)))


def _without_empty(table: CountTable) -> CountTable:
    """Dropping empty active lines can empty a supplementary one, so the rows come round again."""
    for side in ("rows", "columns", "rows", "columns"):
        cells = np.nan_to_num(table.counts[:, ~table.columns.supplementary])
        empty = np.count_nonzero(cells, axis=1) == 0
        labels = [label for label, drop in zip(table.rows.labels, empty, strict=True) if drop]
        notes = [Note(f"empty_{side}", {"labels": labels})] if labels else []
        table = table.without_rows(empty, notes).transposed
    return table


def _without_totals(table: CountTable) -> CountTable:
    for side in ("rows", "columns"):
        totals = np.zeros(len(table.counts), bool)
        notes = []
        for row in _total_candidates(table.rows):
            label = table.rows.labels[row]
            named = names_a_total(label)
            if not totals.any() and _is_total(table, row, named):
                totals[row] = True
                notes.append(Note(f"total_{side}", {"label": label}))
            elif named:
                notes.append(Note("false_total", {"label": label}))
                warn(notes[-1].text())
        table = table.without_rows(totals, notes).transposed
    return table


def _total_candidates(rows: Margin) -> Indices:
    """Active rows that are named like a total, then the last and the first."""
    active = np.flatnonzero(~rows.supplementary)
    named = [row for row in active if names_a_total(rows.labels[row])]
    return np.array(list(dict.fromkeys([*named, *active[-1:], *active[:1]])), np.intp)


def _is_total(table: CountTable, row: int, named: bool) -> bool:
    """Whether the row sums the active others, or all of them. A named one may be rounded."""
    counts = table.counts[:, ~table.columns.supplementary]
    own, others = counts[row], np.arange(len(counts)) != row
    known = np.isfinite(own)
    for summed in (others & ~table.rows.supplementary, others):
        if summed.sum() >= 2 and known.any():
            sums = np.nan_to_num(counts[summed], posinf=0, neginf=0).sum(axis=0)
            if np.allclose(own[known], sums[known], rtol=0.03 if named else 1e-9, atol=0):
                return True
    return False


def _check_counts(table: CountTable) -> None:
    corner = np.outer(table.rows.supplementary, table.columns.supplementary)
    table.counts[corner] = 0
    bad = ~((table.counts >= 0) & (table.counts < 1e100))
    if bad.any():
        row, column = np.argwhere(bad)[0]
        value = table.counts[row, column]
        found = "missing" if np.isnan(value) else "negative" if value < 0 else "infinite"
        raise FramestatError(
            message(
                f"the count in row {table.rows.labels[row]!r}, column "
                f"{table.columns.labels[column]!r} is {found}; counts must be 0 or more, ",
                "so correct it, or ",
                _WRITE_ZERO,
            )
        )
