"""The table that crosses two columns of raw data."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from framestat._analysis.contingency.counts import CountTable, Margin, with_supplementary
from framestat._analysis.contingency.score_test import score_p_value
from framestat._analysis.contingency.table_design import table_design
from framestat._analysis.preparation import check_sample, sample_notes
from framestat._analysis.sums.tally import check_category_limit
from framestat._coding.dataset import Batch, Coder, Dataset, merge_each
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
from framestat._tabulation.sums import Sums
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
    sums, sample = dataset.reduce(lambda batch: _summed(batch, first, second), _merged)
    check_sample(sample, request)
    vocabularies = _vocabularies(sums)
    orders = [vocabulary.display_order() for vocabulary in vocabularies]
    counts, squares = (sums.values[:, :, layer][np.ix_(*orders)] for layer in (0, -1))
    margins = [
        Margin(name, tuple(vocabulary.labels[at] for at in order), np.zeros(len(order), bool))
        for name, vocabulary, order in zip((first, second), vocabularies, orders, strict=True)
    ]
    # Its supplementary rows are respondents, and would be taken for the table's.
    notes = [note for note in sample_notes(sample) if note.key == "missing_dropped"]
    chosen_rows, chosen_columns = counts.sum(axis=1) > 0, counts.sum(axis=0) > 0
    has_weights = request.weights is not None and not request.sampling.counted
    table = CountTable(
        margins[0].keeping(chosen_rows),
        margins[1].keeping(chosen_columns),
        counts[chosen_rows][:, chosen_columns],
        tuple(notes),
        sample,
        squares[chosen_rows][:, chosen_columns] if has_weights else None,
        request.sampling,
        weights=request.weights,
    )
    if min(table.counts.shape) < 2:
        return table
    if dataset.coder.design:
        down, across = (Vocabulary(margin.labels) for margin in (table.rows, table.columns))
        design, summary = table_design(dataset, down, across)
        table = replace(table, sample=replace(sample, design=summary), design=design)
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


def _summed(batch: Batch, first: str, second: str) -> list[Any]:
    """The weights and their squares in each cell, and the rows behind them."""
    rows = batch.active()
    down, across = rows.answers[first], rows.answers[second]
    check_category_limit({first: down.vocabulary, second: across.vocabulary})
    _check_size(down.vocabulary, across.vocabulary)
    weights = [None] if rows.weights is None else [rows.weights, rows.weights**2]
    return [Sums.of_groups({first: down}, across, weights), Sample.of(batch, rows)]


def _merged(first: list[Any], second: list[Any]) -> list[Any]:
    _check_size(*map(Vocabulary.union, _vocabularies(first[0]), _vocabularies(second[0])))
    return merge_each(first, second)


def _vocabularies(sums: Sums) -> list[Vocabulary]:
    return [*sums.down.values(), *sums.across.values()]


def _check_size(down: Vocabulary, across: Vocabulary) -> None:
    if len(down) * len(across) > _MOST_CELLS:
        raise FramestatError(
            f"a table of {len(down):,} × {len(across):,} is past the limit of {_MOST_CELLS:,} "
            "cells; group the rare answers"
        )
