"""Finding the rows under the data: footnotes and totals."""

import re
from math import isclose

import polars as pl

from framestat._io.reading.grid import Grid, Row
from framestat._io.reading.table import Guesses, excerpt

_MAX_NOTES = 10
_TOTAL = re.compile(
    r"(grand |column )?(totals?|sum|totaal|totale|totaux|summe|gesamt|ensemble|all):?", re.I
)


def count_footnotes(body: Grid, guesses: Guesses) -> int:
    """The last rows are notes if an empty row sets them apart and each is one piece of text."""
    start = max(0, len(body) - _MAX_NOTES - 1)
    rows = body.rows(start, len(body))
    count = 0
    for position in range(len(body) - 1, start, -1):
        texts = list(filter(None, rows[position - start]))
        if len(texts) > 1 or not re.search(r"[^\W\d]\S* |^```", texts[0]):
            break
        column = body.cells[:, rows[position - start].index(texts[0])]
        if (column == texts[0]).sum() > 1:
            break
        is_set_apart = body.follows_gap(position) or texts[0] == "```"
        if is_set_apart and sum(map(bool, rows[position - start - 1])) > 1:
            count = len(body) - position
            guesses.note(
                f"The data end above {body.place(position)}; {excerpt(texts[0])} was taken as a "
                "footnote."
            )
            break
    return count


def has_totals(body: Grid, guesses: Guesses) -> bool:
    """Whether the last row is called a total and holds the sums of the columns."""
    if len(body) < 3:
        return False
    last = body.row(-1)
    first = next(position for position, cell in enumerate(last) if cell)
    if not _TOTAL.fullmatch(last[first]) or (body.cells[:, first] == last[first]).sum() > 1:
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


def doubt_total_column(names: Row, guesses: Guesses) -> None:
    """Beside a row of totals it is likely a margin, but in a survey it may be a score."""
    last = next(filter(None, reversed(names)), "")
    if _TOTAL.fullmatch(last):
        guesses.doubt(
            f"The row of totals was left out but column {last!r} was kept; drop it from a table "
            "of counts, and pass footer_rows=1 to confirm."
        )


def _is_sum(cells: pl.Series) -> bool | None:
    """Whether the last cell adds up the others, with either decimal mark; `None` for text."""
    verdict = None
    for thousands in ",.":
        digits = cells.str.replace_all(rf"[\s'{thousands}]", "").str.replace(",", ".")
        numbers = digits.cast(pl.Float64, strict=False).fill_nan(None)
        if numbers[-1] is not None:
            verdict = verdict or isclose(numbers[-1], numbers[:-1].sum(), rel_tol=1e-6)
    return verdict
