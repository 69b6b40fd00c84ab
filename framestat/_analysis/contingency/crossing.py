"""The table that crosses two columns of raw data."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from framestat._analysis.contingency.counts import CountTable, Margin, with_supplementary
from framestat._analysis.contingency.score_test import score_p_value
from framestat._analysis.contingency.table_design import table_design
from framestat._analysis.preparation import check_sample, sample_notes
from framestat._analysis.sums.tally import check_category_limit
from framestat._coding.dataset import Batch, Coder, Dataset
from framestat._coding.inventory import Sample
from framestat._coding.option_table import check_applies, checked_value
from framestat._coding.options import Kinds, Request, parse_request
from framestat._coding.roles import cast_columns
from framestat._coding.scan import MOST_ANSWERS, scan_columns
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._frames.source import Source
from framestat._frames.types import ColumnName, Labels
from framestat._numerics.chance.tails import SIGNIFICANCE
from framestat._support.arrays import Matrix
from framestat._text.wording import Note

_MOST_CELLS = 50_000_000


def crossing_request(
    source: Source, rows: ColumnName, columns: ColumnName, options: Mapping[str, Any]
) -> tuple[Source, Request]:
    options = {"missing": "drop", **options}
    check_applies({"method": "crosstab", "missing": checked_value("missing", options["missing"])})
    names = [source.resolve_one(rows, "rows"), source.resolve_one(columns, "columns")]
    if names[0] == names[1]:
        raise FramestatError(f"rows and columns are both {names[0]!r}; name two different columns")
    return parse_request(source, "mca", names, options)


def cross_columns(
    source: Source,
    request: Request,
    supplementary_rows: Labels | None = None,
    supplementary_columns: Labels | None = None,
) -> CountTable:
    """The weighted table of the request's two columns: in one pass, if no label is supplementary.

    Those who gave a supplementary answer are a domain's outside, for the tests and the bootstrap.
    """
    casting = cast_columns(source, replace(request, kinds=_crossed_kinds(source, request)))
    table = _crossed(casting.dataset, request)
    if supplementary_rows is not None or supplementary_columns is not None:
        whole = with_supplementary(table, supplementary_rows, supplementary_columns)
        if whole.active.shape != table.counts.shape:
            if whole.active.size:
                table = _crossed(_active_part(casting.dataset, whole), request)
            notes = (*table.notes, *whole.notes)
            table = replace(
                table, rows=whole.rows, columns=whole.columns, counts=whole.counts, notes=notes
            )
    return replace(table, notes=(*casting.notes, *table.notes))


def _active_part(dataset: Dataset, table: CountTable) -> Dataset:
    batch = dataset.collect()
    outside = np.zeros(batch.n_rows, bool)
    for margin in (table.rows, table.columns):
        active = Vocabulary(margin.keeping(~margin.supplementary).labels)
        outside |= batch.answers[margin.title].recoded(active) < 0
    outside &= True if batch.shaping is None else batch.shaping
    source, name = dataset.source.mask(outside, "the supplementary answers")
    return Dataset(source, replace(dataset.coder, supplementary_rows=name))


def _crossed(dataset: Dataset, request: Request) -> CountTable:
    first, second = (column.name for column in dataset.coder.columns)
    crossing = dataset.reduce(lambda batch: _Crossing.of(batch, first, second), _Crossing.merge)
    check_sample(crossing.sample, request)
    orders = [vocabulary.display_order() for vocabulary in crossing.vocabularies]
    counts, squares = crossing.counts[np.ix_(*orders)], crossing.squares[np.ix_(*orders)]
    margins = [
        Margin(name, tuple(vocabulary.labels[at] for at in order), np.zeros(len(order), bool))
        for name, vocabulary, order in zip(
            (first, second), crossing.vocabularies, orders, strict=True
        )
    ]
    # Its supplementary rows are respondents, and would be taken for the table's.
    notes = [note for note in sample_notes(crossing.sample) if note.key == "missing_dropped"]
    chosen_rows, chosen_columns = counts.sum(axis=1) > 0, counts.sum(axis=0) > 0
    has_weights = request.weights is not None and not request.sampling.counted
    table = CountTable(
        margins[0].keeping(chosen_rows),
        margins[1].keeping(chosen_columns),
        counts[chosen_rows][:, chosen_columns],
        tuple(notes),
        crossing.sample,
        squares[chosen_rows][:, chosen_columns] if has_weights else None,
        request.sampling,
        weights=request.weights,
    )
    if min(table.counts.shape) < 2:
        return table
    if dataset.coder.design:
        down, across = (Vocabulary(margin.labels) for margin in (table.rows, table.columns))
        design, summary = table_design(dataset, down, across)
        table = replace(table, sample=replace(crossing.sample, design=summary), design=design)
        notes += summary.notes
    if has_weights:
        notes.append(Note("weighted_table" if table.correction else "sampling.whole_weights"))
    if _chi2_misleads(table):
        notes.append(Note("sampling.thin_table"))
    return replace(table, notes=tuple(notes))


def _chi2_misleads(table: CountTable) -> bool:
    """Whether Rao and Scott's p-value claims an association that the score test does not find."""
    if table.correction is None:
        return False
    shares = table.active / table.active.sum()
    expected = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    mean_square = float(np.sum((shares - expected) ** 2 / expected))
    return table.correction.p_value(mean_square) <= SIGNIFICANCE < score_p_value(table)


def _crossed_kinds(source: Source, request: Request) -> Kinds:
    """Whole numbers are codes well past an MCA's limit, as in any cross-table; others are cut."""
    numbers = [n for n in request.columns or () if source.column_type(n).storage == "number"]
    scans = scan_columns(source, Coder((), request.weights), numbers)
    codes = {n for n, p in scans.items() if p.whole and len(p.distinct) <= MOST_ANSWERS}
    return Kinds(frozenset(codes), frozenset(numbers) - codes)


@dataclass(frozen=True, eq=False)
class _Crossing:
    vocabularies: tuple[Vocabulary, Vocabulary]
    counts: Matrix
    squares: Matrix
    sample: Sample

    @classmethod
    def of(cls, batch: Batch, first: str, second: str) -> "_Crossing":
        rows = batch.active()
        down, across = rows.answers[first], rows.answers[second]
        check_category_limit({first: down.vocabulary, second: across.vocabulary})
        counts = _empty_table(down.vocabulary, across.vocabulary)
        cells = down.codes.astype(np.intp) * counts.shape[1] + across.codes
        counts += np.bincount(cells, rows.weights, counts.size).reshape(counts.shape)
        squares = counts
        if rows.weights is not None:
            squares = np.bincount(cells, rows.weights**2, counts.size).reshape(counts.shape) * 1.0
        return cls((down.vocabulary, across.vocabulary), counts, squares, Sample.of(batch, rows))

    def merge(self, other: "_Crossing") -> "_Crossing":
        down, across = map(Vocabulary.union, self.vocabularies, other.vocabularies)
        counts, squares = _empty_table(down, across), _empty_table(down, across)
        for part in (self, other):
            own_down, own_across = part.vocabularies
            cells = np.ix_(down.positions(own_down.labels), across.positions(own_across.labels))
            counts[cells] += part.counts
            squares[cells] += part.squares
        return _Crossing((down, across), counts, squares, self.sample.merge(other.sample))


def _empty_table(down: Vocabulary, across: Vocabulary) -> Matrix:
    if len(down) * len(across) > _MOST_CELLS:
        raise FramestatError(
            f"a table of {len(down):,} × {len(across):,} is past the limit of {_MOST_CELLS:,} "
            "cells; group the rare answers"
        )
    return np.zeros((len(down), len(across)))
