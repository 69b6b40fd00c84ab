"""The kinds of value that a setting takes, from a flag's text or from a study file."""

import csv
import datetime
import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from framestat._errors import FramestatError
from framestat._reading.table.cells import tidy_text

# "<=" and ">=" belong to labels, and so does anything in quotes.
_KEYED = re.compile(r'("(?:[^"]|"")*"|[^",=]*[^",=<>])=(.*)', re.DOTALL)
_YES_NO = {"yes": True, "true": True, "no": False, "false": False}

_Value = TypeVar("_Value")
Reader = Callable[[Any], Any]
"""Checks a value and converts it, or raises ValueError."""


class UsageError(Exception):
    """A command or a study file that is wrong, whatever the data."""


@contextmanager
def as_usage() -> Iterator[None]:
    """For the library's checks that need no data."""
    try:
        yield
    except FramestatError as error:
        raise UsageError(str(error)) from error


@dataclass(frozen=True)
class ValueType:
    """Both functions give the same values, and raise ValueError for what is not of this kind."""

    expected: str
    from_text: Callable[[str], object]
    from_study: Reader


def _only(holds: object, value: _Value) -> _Value:
    if not holds:
        raise ValueError(value)
    return value


def _typed(*types: type) -> Reader:
    return lambda value: _only(type(value) in types, value)


def _then(first: Reader, second: Reader) -> Reader:
    return lambda value: second(first(value))


def _path(text: str) -> Path:
    return Path(_only(text and "\0" not in text, text))


TEXT = ValueType("text", str, _typed(str))
PATH = ValueType("a path", _path, _then(_typed(str), _path))
NAME = ValueType("a name", tidy_text, lambda value: tidy_text(str(_typed(str, int)(value))))
LABEL = ValueType(
    "a label",
    tidy_text,
    lambda value: tidy_text(value) if type(value) is str else _typed(int, float, bool)(value),
)
DAY = ValueType(
    "a date such as 2025-01-31",
    lambda text: datetime.date.fromisoformat(_only(len(text) == len("2025-01-31"), text)),
    _typed(datetime.date),
)
SWITCH = ValueType(
    "true or false",
    lambda text: _YES_NO[_only(text.lower() in _YES_NO, text.lower())],
    _typed(bool),
)


def count(least: int = 1) -> ValueType:
    def check(value: int) -> int:
        return _only(value >= least, value)

    return ValueType(
        f"a whole number from {least} up", _then(int, check), _then(_typed(int), check)
    )


def number(
    expected: str = "a number", holds: Callable[[float], bool] = lambda _: True
) -> ValueType:
    def check(value: float) -> float:
        return _only(not math.isnan(value) and holds(value), value)

    return ValueType(expected, _then(float, check), _then(_typed(int, float), check))


def choice(*words: str, **meanings: object) -> ValueType:
    """One of these words. A keyword gives a word that stands for another value."""
    known = {**dict(zip(words, words, strict=True)), **meanings}

    def look_up(word: str) -> object:
        return known[_only(type(word) is str and word in known, word)]

    return ValueType(" or ".join(map(repr, known)), look_up, look_up)


def either(*kinds: ValueType) -> ValueType:
    def first_of(readers: list[Reader]) -> Reader:
        def read(value: object) -> object:
            for reader in readers[:-1]:
                with suppress(ValueError):
                    return reader(value)
            return readers[-1](value)

        return read

    return ValueType(
        ", or ".join(kind.expected for kind in kinds),
        first_of([kind.from_text for kind in kinds]),
        first_of([kind.from_study for kind in kinds]),
    )


def listed(item: ValueType, expected: str, *, commas: bool = True) -> ValueType:
    """On the command line, commas separate the items, which may be quoted as in a CSV file."""

    def from_text(text: str) -> list[object]:
        return [item.from_text(part) for part in (_split(text) if commas else [text])]

    def from_study(value: object) -> list[object]:
        return [item.from_study(each) for each in (value if type(value) is list else [value])]

    return ValueType(expected, from_text, from_study)


def keyed(key: ValueType, value: ValueType, expected: str) -> ValueType:
    """KEY=VALUE on the command line, and a table in a study file."""

    def from_text(text: str) -> dict[object, object]:
        if not (match := _KEYED.fullmatch(text)):
            raise ValueError(text)
        name, rest = match.groups()
        return {key.from_text(_split(name)[0]): value.from_text(rest)}

    def from_study(table: object) -> dict[object, object]:
        return {key.from_text(name): value.from_study(v) for name, v in _typed(dict)(table).items()}

    return ValueType(expected, from_text, from_study)


def combined(earlier: object, later: object) -> object:
    """The value of a repeated flag: lists and tables add up, and else the last one holds."""
    _only(isinstance(earlier, dict) == isinstance(later, dict), later)
    if isinstance(earlier, dict) and isinstance(later, dict):
        return earlier | {
            k: combined(earlier[k], v) if k in earlier else v for k, v in later.items()
        }
    return earlier + later if isinstance(earlier, list) and isinstance(later, list) else later


def _split(text: str) -> list[str]:
    try:
        return [part for part in next(csv.reader([text], skipinitialspace=True)) if part]
    except csv.Error as error:
        raise ValueError(text) from error
