"""Finding the rows under the data: footnotes and totals."""

import re
from math import isclose

import polars as pl

from framestat._reading.contents import Guesses, excerpt
from framestat._reading.table.sheet import Grid, Row
from framestat._text.totals import names_a_total

_MAX_NOTES = 10
_NOTE_OPENING = re.compile(
    r"notes$|(sources?|notes?|bases?|champ|lecture|quelle|fuente|fonte|(un)?weighted base) ?:", re.I
)


def count_footnotes(body: Grid, guesses: Guesses) -> int:
    """The last rows are notes if they read like notes, from an empty row or a "Source:" on."""
    start = max(0, len(body) - _MAX_NOTES - 1)
    rows = body.rows(start, len(body))
    count = 0
    for position in range(len(body) - 1, start, -1):
        row = rows[position - start]
        if not _reads_like_a_note(row, body):
            break
        first = next(filter(None, row))
        is_set_apart = body.follows_gap(position) or first == "```" or _NOTE_OPENING.match(first)
        if is_set_apart and sum(map(bool, rows[position - start - 1])) > 1:
            count = len(body) - position
    if count:
        first = next(filter(None, rows[-count]))
        guesses.note(
            f"The data end above {body.place(len(body) - count)}; {excerpt(first)} was taken as a "
            "footnote."
        )
    return count


def _reads_like_a_note(row: Row, body: Grid) -> bool:
    """One piece of prose, or a few cells that open as a note does; and no other row starts so."""
    first, *others = filter(None, row)
    if others:
        is_like = len(others) < 3 and ":" in first and _NOTE_OPENING.match(first)
    else:
        is_like = _NOTE_OPENING.match(first) or re.search(r"[^\W\d]\S* |^```", first)
    return bool(is_like) and (body.cells[:, row.index(first)] == first).sum() == 1


def has_totals(body: Grid, guesses: Guesses) -> bool:
    """Whether the last row is called a total and holds the sums of the columns."""
    if len(body) < 3:
        return False
    last = body.row(-1)
    first = next(position for position, cell in enumerate(last) if cell)
    if not names_a_total(last[first]) or (body.cells[:, first] == last[first]).sum() > 1:
        return False
    are_sums = [
        _is_sum(body.cells[:, position])
        for position in range(first + 1, len(last))
        if last[position]
    ]
    if are_sums and all(are_sums):
        guesses.note(f"The totals on {body.place(-1)} were left out.")
        return True
    if are_sums and None not in are_sums:
        guesses.doubt(
            f"{body.place(-1).capitalize()} is called {last[first]!r} but does not hold the "
            "columns' sums, so it was kept; pass footer_rows=1 to drop it or 0 to keep it."
        )
    return False


def _is_sum(cells: pl.Series) -> bool | None:
    """Whether the last cell adds up the others, with either decimal mark; `None` for text."""
    verdict = None
    for thousands in ",.":
        digits = cells.str.replace_all(rf"[\s'{thousands}]", "").str.replace(",", ".")
        numbers = digits.cast(pl.Float64, strict=False).fill_nan(None)
        if numbers[-1] is not None:
            verdict = verdict or isclose(numbers[-1], numbers[:-1].sum(), rel_tol=1e-6)
    return verdict
