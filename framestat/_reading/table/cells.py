"""Tidying text and marking missing answers, in the same way for every format."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from math import isfinite

import numpy as np
import polars as pl

from framestat._reading.table.spellings import SHORT, Spellings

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


def tidy_column(cells: pl.Series, markers: Iterable[str]) -> tuple[pl.Series, Spellings]:
    """A text column tidied and with nulls for missing answers, and its distinct answers.

    The work is done on the distinct values, of which a survey's column has few.
    """
    missing = ["", *map(tidy_text, markers)]
    spellings = Spellings.of(cells).texts
    if isinstance(spellings, pl.Series):
        cells, answers = _tidy_many(cells, spellings, missing)
        return cells, Spellings(answers)
    tidied = {each: None if (text := tidy_text(each)) in missing else text for each in spellings}
    if changes := {each: text for each, text in tidied.items() if text != each}:
        cells = _replaced(cells, changes)
    return cells, Spellings(list(dict.fromkeys(filter(None, tidied.values()))))


def _replaced(cells: pl.Series, changes: dict[str, str | None]) -> pl.Series:
    if len(cells) <= SHORT:
        texts = cells.to_list()
        return pl.Series(cells.name, list(map(changes.get, texts, texts)), pl.String)
    if any(changes.values()):
        return cells.replace(changes)
    return _nulled(cells, cells.is_in(list(changes)))


def _tidy_many(
    cells: pl.Series, spellings: pl.Series, missing: list[str]
) -> tuple[pl.Series, pl.Series]:
    answers = spellings.str.strip_chars(BLANKS)
    if (answers.str.len_bytes() != answers.str.len_chars()).any():
        answers = answers.str.replace_all(f"[{_HARD_SPACES}]", " ").str.normalize("NFC")
    is_missing = answers.is_in(missing)
    if answers.equals(spellings):
        if is_missing.any():
            cells = _nulled(cells, cells.is_in(answers.filter(is_missing).to_list()))
        return cells, answers.filter(~is_missing)
    answers = _nulled(answers, is_missing)
    cells = cells.replace_strict(spellings, answers, default=None, return_dtype=pl.String)
    return cells, answers.unique().drop_nulls()


@lru_cache
def numeric_markers(markers: tuple[str, ...]) -> tuple[float, ...]:
    numbers = []
    for marker in markers:
        with suppress(ValueError):
            numbers.append(float(marker))
    return tuple(filter(isfinite, numbers))


def without_missing_numbers(numbers: pl.Series, markers: tuple[str, ...]) -> pl.Series:
    if numbers.dtype.is_float() and np.isnan(numbers.to_numpy()).sum() > numbers.null_count():
        numbers = numbers.fill_nan(None)
    if codes := numeric_markers(markers):
        # A short float's 9.9 is not a long one's.
        dtype = numbers.dtype if numbers.dtype.is_float() else pl.Float64
        wanted = pl.Series(codes).cast(dtype).cast(pl.Float64).to_list()
        numbers = _nulled(numbers, numbers.cast(pl.Float64).is_in(wanted))
    return numbers


def whole_if_possible(numbers: pl.Series) -> pl.Series:
    """Floats that are all whole as integers, since files differ in which of the two they keep."""
    values = numbers.to_numpy()
    is_whole = (values == np.floor(values)) & (np.abs(values) < 2**53)
    n_others = len(values) - np.count_nonzero(is_whole)
    return numbers.cast(pl.Int64) if n_others == numbers.null_count() else numbers


def _nulled(values: pl.Series, is_missing: pl.Series) -> pl.Series:
    return pl.select(pl.when(~is_missing).then(values).alias(values.name)).to_series()
