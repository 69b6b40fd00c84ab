"""Tidying text and marking missing answers, in the same way for every format."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from math import isfinite

import polars as pl

_HARD_SPACES = "\u00a0\u2007\u2009\u202f"
BLANKS = " \t\n\r\v\f\u2002\u2003\u200b\u3000\ufeff" + _HARD_SPACES


def tidy_text(text: str) -> str:
    """Trim, make no-break spaces plain, and compose accents."""
    text = text.strip(BLANKS)
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", re.sub(f"[{_HARD_SPACES}]", " ", text))


def tidy_labels(labels: Iterable[tuple[str, object]]) -> dict[str, str]:
    """Question texts by column, each on one line, less those that only repeat the name."""
    texts = {
        name: tidy_text(" ".join(text.split())) for name, text in labels if isinstance(text, str)
    }
    return {name: text for name, text in texts.items() if text not in ("", name)}


def tidy_column(cells: pl.Series, markers: Iterable[str]) -> tuple[pl.Series, pl.Series]:
    """A text column tidied and with nulls for missing answers, and its distinct answers.

    The work is done on the distinct values, of which a survey's column has few.
    """
    spellings = cells.unique().drop_nulls()
    answers = spellings.str.strip_chars(BLANKS)
    if (answers.str.len_bytes() != answers.str.len_chars()).any():
        answers = answers.str.replace_all(f"[{_HARD_SPACES}]", " ").str.normalize("NFC")
    is_missing = answers.is_in(["", *map(tidy_text, markers)])
    if answers.equals(spellings):
        if is_missing.any():
            cells = _nulled(cells, cells.is_in(answers.filter(is_missing).to_list()))
        return cells, answers.filter(~is_missing)
    answers = _nulled(answers, is_missing)
    cells = cells.replace_strict(spellings, answers, default=None, return_dtype=pl.String)
    return cells, answers.unique().drop_nulls()


def numeric_markers(markers: Iterable[str]) -> list[float]:
    numbers = []
    for marker in markers:
        with suppress(ValueError):
            numbers.append(float(marker))
    return [number for number in numbers if isfinite(number)]


def without_missing_numbers(numbers: pl.Series, markers: Iterable[str]) -> pl.Series:
    if numbers.dtype.is_float():
        numbers = numbers.fill_nan(None)
    if codes := numeric_markers(markers):
        # A short float's 9.9 is not a long one's.
        dtype = numbers.dtype if numbers.dtype.is_float() else pl.Float64
        wanted = pl.Series(codes).cast(dtype).cast(pl.Float64).to_list()
        numbers = _nulled(numbers, numbers.cast(pl.Float64).is_in(wanted))
    return numbers


def whole_if_possible(numbers: pl.Series) -> pl.Series:
    """Floats that are all whole as integers, since files differ in which of the two they keep."""
    is_whole = (numbers == numbers.floor()) & (numbers.abs() < 2**53)
    return numbers.cast(pl.Int64) if is_whole.all() else numbers


def _nulled(values: pl.Series, is_missing: pl.Series) -> pl.Series:
    return pl.select(pl.when(~is_missing).then(values).alias(values.name)).to_series()
