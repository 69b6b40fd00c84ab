"""Giving each column of text its type, judged on all its rows."""

import re

import polars as pl

from framestat._errors import quoted
from framestat._reading.contents import Guesses, excerpt, unnamed
from framestat._reading.options import DEFAULT_NA_VALUES, ReadRequest
from framestat._reading.table.cells import tidy_column, whole_if_possible, without_missing_numbers
from framestat._reading.table.numbers import (
    CODE_LIST,
    allowed_marks,
    choose_marks,
    number_pattern,
    plain_integers,
    to_numbers,
)
from framestat._reading.table.sheet import Grid
from framestat._reading.table.spellings import Spellings
from framestat._support.threads import thread_map

_MOST_CODES = 200
_PLAIN_ANSWERS = ["YES", "NO", "DK", "TRUE", "FALSE", "OUI", "NON", "JA", "NEIN", "SI", "MALE"]
_MOMENT = r"^[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}([ T][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]{1,6})?)?$"
_LIKE_MISSING = r"(?i)^(na|n/a|n\.a\.|nan|null|<na>|#[a-z/0]+[!?]?|[-–—.?]+)$"
_IP_ADDRESS = r"^([0-9]{1,3}\.){3}[0-9]{1,3}$"
_LIKE_AMOUNT = r"^(\([0-9][0-9.,]*\)|[0-9][0-9.,]*-|[-+]?[0-9][0-9.,' ]*[.,][0-9]+|[-.,０-９．]+)$"


def typed_columns(
    body: Grid, names: list[str], row_labels: str | None, options: ReadRequest, guesses: Guesses
) -> dict[str, pl.Series]:
    def is_open(name: str) -> bool:
        return name != row_labels and not options.keeps_as_text(name)

    def tidy(name: str) -> tuple[pl.Series, Spellings]:
        cells = raw[name]
        if is_open(name) and (integers := plain_integers(cells)) is not None:
            return integers, Spellings([])
        return tidy_column(cells, () if name == row_labels else options.markers_for(name))

    def convert(name: str) -> pl.Series:
        cells, answers = tidied[name]
        if name in marks:
            cells = to_numbers(cells, answers, marks[name])
        elif name in texts:
            cells = _booleans_or_dates(cells, answers)
        if cells.dtype.is_numeric():
            cells = without_missing_numbers(cells, options.markers_for(name))
        return whole_if_possible(cells) if cells.dtype.is_float() else cells

    raw = dict(zip(names, body.cells, strict=True))
    tidied = dict(zip(names, thread_map(tidy, names, len(body)), strict=True))
    texts = {name: pair for name, pair in tidied.items() if len(pair[1]) and is_open(name)}
    marks = choose_marks(texts, body, options, guesses)
    columns = dict(zip(names, thread_map(convert, names, len(body)), strict=True))
    for name, (cells, answers) in texts.items():
        if name not in marks:
            _explain_text_among_numbers(name, cells, answers, body, options, guesses)
        elif len(answers) <= _MOST_CODES:
            _doubt_merged_codes(name, answers, marks[name], guesses)
    if options.na_values is None:
        note_missing_markers(body.cells.get_columns(), columns, guesses)
    return columns


def note_missing_markers(
    before: list[pl.Series], after: dict[str, pl.Series], guesses: Guesses
) -> None:
    found: set[str] = set()
    names = []
    for old, (name, new) in zip(before, after.items(), strict=True):
        if not old.dtype.is_numeric() and new.null_count() > old.null_count():
            spellings = Spellings.of(old.filter(new.is_null()).cast(pl.String))
            if markers := set(map(str.strip, spellings)).intersection(DEFAULT_NA_VALUES):
                found |= markers
                names.append(name)
                if "NA" in markers and not new.dtype.is_numeric():
                    _doubt_na_among_codes(name, unnamed(new), guesses)
    if names:
        guesses.note(f"Read {quoted(sorted(found))} as missing in {quoted(names, limit=4)}.")


def _doubt_na_among_codes(name: str, column: pl.Series, guesses: Guesses) -> None:
    """NA is also North America, and Namibia."""
    answers = Spellings.of(column.cast(pl.String))
    codes = set(answers.matching("^[A-Z]{2,5}$")).difference(_PLAIN_ANSWERS)
    if len(codes) > len(answers) / 2:
        guesses.doubt(
            f"In column {name!r}, 'NA' was read as missing, though it stands among codes such as "
            f"{min(codes)!r}; pass na_values={{{name!r}: []}} if it is one of them, or else "
            f"na_values={{{name!r}: ['NA']}}."
        )


def _booleans_or_dates(cells: pl.Series, answers: Spellings) -> pl.Series:
    if len(answers) <= 6 and {answer.lower() for answer in answers} <= {"true", "false"}:
        return cells.str.contains("^[tT]")
    if not answers.all(_MOMENT):
        return cells
    spelled = cells.str.replace("T", " ").str.replace("^(.{10})$", "${1} 00:00:00")
    moments = spelled.str.to_datetime("%Y-%m-%d %H:%M:%S%.f", time_unit="us", strict=False)
    if moments.null_count() > cells.null_count():
        return cells
    return moments.dt.date() if (moments == moments.dt.truncate("1d")).all() else moments


def _doubt_merged_codes(name: str, answers: Spellings, decimal: str, guesses: Guesses) -> None:
    """Items 1.1 and 1.10 of a list would become one number."""
    spellings = set(answers)
    for answer in sorted(spellings):
        if re.fullmatch(rf"[0-9]+[{decimal}][1-9]", answer) and f"{answer}0" in spellings:
            guesses.doubt(
                f"In column {name!r}, {answer!r} and '{answer}0' were read as one number; if they "
                f"are codes, pass text_columns=[{name!r}]."
            )
            return


def _explain_text_among_numbers(
    name: str,
    cells: pl.Series,
    answers: Spellings,
    body: Grid,
    options: ReadRequest,
    guesses: Guesses,
) -> None:
    """Say which cell kept a column of numbers as text, and warn if that looks like a slip."""
    patterns = [number_pattern(mark, options.thousands) for mark in allowed_marks(options)]
    if not answers.any("|".join(f"(?:{each})" for each in patterns)):
        return
    texts = min((answers.matching(each, False) for each in patterns), key=len)
    are_codes = texts.any("^0[0-9]+$") or answers.all(CODE_LIST)
    if are_codes or answers.all(_IP_ADDRESS) or not texts:
        return
    is_missing_like = texts.all(_LIKE_MISSING)
    is_amount_like = texts.all(_LIKE_AMOUNT)
    if len(texts) > len(answers) / 2 and not (is_missing_like or is_amount_like):
        return
    row = cells.is_in(texts.series.implode()).arg_true()[0]
    finding = (
        f"Column {name!r} is text because {body.place(row)} holds {excerpt(cells[row])} "
        "among numbers"
    )
    if is_missing_like and options.na_values is None:
        markers = [*DEFAULT_NA_VALUES, *sorted(texts)[:5]]
        guesses.doubt(
            f"{finding}; pass na_values={markers} if it is a missing answer, or else "
            f"text_columns=[{name!r}]."
        )
    elif is_amount_like:
        guesses.doubt(
            f"{finding} written in another way; mend it, or check decimal and thousands, or pass "
            f"text_columns=[{name!r}]."
        )
    elif len(answers.matching("^-?[0-9]+[.,][0-9]+$")) > len(texts):
        guesses.doubt(
            f"{finding} with decimals; mend it, or add it to na_values, or pass "
            f"text_columns=[{name!r}]."
        )
    else:
        guesses.note(f"{finding}.")
