"""Giving each column of text its type, judged on all its rows."""

import re
from concurrent.futures import ThreadPoolExecutor

import polars as pl

from framestat._errors import quoted
from framestat._io.reading.cells import tidy_column, whole_if_possible, without_missing_numbers
from framestat._io.reading.grid import Grid
from framestat._io.reading.numbers import allowed_marks, choose_marks, number_pattern, to_numbers
from framestat._io.reading.options import DEFAULT_NA_VALUES, Options
from framestat._io.reading.table import Guesses, excerpt

_MOMENT = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]{1,6})?)?$"
_LIKE_MISSING = r"(?i)^(na|n/a|n\.a\.|nan|null|<na>|#[a-z/0]+[!?]?|[-–—.?]+)$"
_LIKE_AMOUNT = r"^(\([0-9][0-9.,]*\)|[0-9][0-9.,]*-|[-+]?[0-9][0-9.,' ]*[.,][0-9]+|[-.,０-９．]+)$"


def typed_frame(
    body: Grid, row_labels: str | None, options: Options, guesses: Guesses
) -> pl.DataFrame:
    def tidy(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
        return tidy_column(
            cells, () if cells.name == row_labels else options.markers_for(cells.name)
        )

    def convert(name: str) -> pl.Series:
        cells, answers = tidied[name]
        if name not in marks:
            return _booleans_or_dates(cells, answers) if name in open_columns else cells
        numbers = to_numbers(cells, answers, marks[name])
        if numbers is None:
            return cells
        numbers = without_missing_numbers(numbers, options.markers_for(name))
        return whole_if_possible(numbers) if numbers.dtype.is_float() else numbers

    # Polars releases the interpreter's lock, so columns go side by side.
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        tidied = dict(zip(body.cells.columns, pool.map(tidy, body.cells), strict=True))
        open_columns = {
            name: (cells, answers)
            for name, (cells, answers) in tidied.items()
            if len(answers) and name != row_labels and not options.keeps_as_text(name)
        }
        marks = choose_marks(open_columns, body, options, guesses)
        frame = pl.DataFrame(list(pool.map(convert, tidied)))
    for name, (cells, answers) in open_columns.items():
        if name not in marks:
            _explain_text_among_numbers(cells, answers, body, options, guesses)
    if options.na_values is None:
        note_missing_markers(body.cells, frame, guesses)
    return frame


def note_missing_markers(before: pl.DataFrame, after: pl.DataFrame, guesses: Guesses) -> None:
    found: set[str] = set()
    names = []
    for old, new in zip(before, after, strict=True):
        if not old.dtype.is_numeric() and new.null_count() > old.null_count():
            spellings = old.filter(new.is_null()).unique().cast(pl.String).str.strip_chars()
            if markers := set(spellings).intersection(DEFAULT_NA_VALUES):
                found |= markers
                names.append(new.name)
    if names:
        guesses.note(f"Read {quoted(sorted(found))} as missing in {quoted(names, limit=4)}.")


def _booleans_or_dates(cells: pl.Series, answers: pl.Series) -> pl.Series:
    if len(answers) <= 6 and {answer.lower() for answer in answers} <= {"true", "false"}:
        return cells.str.contains("^[tT]")
    if not re.match(_MOMENT, answers[0]) or not answers.str.contains(_MOMENT).all():
        return cells
    spelled = cells.str.replace("T", " ").str.replace("^(.{10})$", "${1} 00:00:00")
    moments = spelled.str.to_datetime("%Y-%m-%d %H:%M:%S%.f", time_unit="us", strict=False)
    if moments.null_count() > cells.null_count():
        return cells
    return moments.dt.date() if (moments == moments.dt.truncate("1d")).all() else moments


def _explain_text_among_numbers(
    cells: pl.Series, answers: pl.Series, body: Grid, options: Options, guesses: Guesses
) -> None:
    """Say which cell kept a column of numbers as text, and warn if that looks like a slip."""
    patterns = [number_pattern(mark, options.thousands) for mark in allowed_marks(options)]
    texts = min((answers.filter(~answers.str.contains(each)) for each in patterns), key=len)
    if texts.is_empty() or texts.str.contains("^0[0-9]+$").any():
        return
    is_missing_like = texts.str.contains(_LIKE_MISSING).all()
    is_amount_like = texts.str.contains(_LIKE_AMOUNT).all()
    if len(texts) == len(answers):
        return
    if len(texts) > len(answers) / 2 and not (is_missing_like or is_amount_like):
        return
    row = cells.is_in(texts.implode()).arg_true()[0]
    finding = (
        f"Column {cells.name!r} is text because {body.place(row)} holds {excerpt(cells[row])} "
        "among numbers"
    )
    if is_missing_like and options.na_values is None:
        markers = [*DEFAULT_NA_VALUES, *sorted(texts)[:5]]
        guesses.doubt(
            f"{finding}; pass na_values={markers} if it is a missing answer, or else "
            f"text_columns=[{cells.name!r}]."
        )
    elif is_amount_like:
        guesses.doubt(
            f"{finding} written in another way; mend it, or check decimal and thousands, or pass "
            f"text_columns=[{cells.name!r}]."
        )
    else:
        guesses.note(f"{finding}.")
