"""Rows in memory, read column by column into arrays."""

from abc import ABC, abstractmethod
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from framestat._errors import FramestatError
from framestat._frames.answers import MISSING, Answers
from framestat._frames.tables import NamedColumns
from framestat._frames.types import ResultTable
from framestat._support.arrays import Mask, Vector
from framestat._support.threads import thread_map

Storage = Literal["text", "categorical", "boolean", "number", "date", "other"]


@dataclass(frozen=True)
class ColumnType:
    storage: Storage
    ordered: bool = False
    levels: int | None = None
    """How many categories the type declares, if it does."""


class Chunk(ABC):
    """A whole frame, a streamed batch or a partition. Codes are worked out once and kept."""

    def __init__(self, n_rows: int) -> None:
        self.n_rows = n_rows
        self._answers: dict[str, Answers] = {}

    @abstractmethod
    def _read_answers(self, name: str) -> Answers: ...

    @abstractmethod
    def _is_text(self, name: str) -> bool: ...

    @abstractmethod
    def _read_numbers(self, name: str) -> Vector | None:
        """Floats with NaN for gaps; None if the column's type is not numeric."""

    @abstractmethod
    def head(self, name: str, n_rows: int) -> "Chunk":
        """The first rows of one column."""

    @abstractmethod
    def count_distinct(self, name: str) -> int:
        """Of the values as they are stored, which is quicker than coding them."""

    @abstractmethod
    def keyed(self, columns: NamedColumns, keep: Mask | None, key: str | None) -> ResultTable:
        """A native frame of values for the kept rows, with their `key` column or their position."""

    def row_labels(self) -> tuple[str, list[str]]:
        """What names the rows when no column does: its title, and a label per row."""
        return "", [str(position) for position in range(self.n_rows)]

    def answers(self, names: Sequence[str]) -> list[Answers]:
        unread = [name for name in dict.fromkeys(names) if name not in self._answers]
        # Columns that are codes already are read so quickly that threads seldom repay.
        is_slow = any(map(self._is_text, unread[:8]))
        read = thread_map(self._read_answers, unread, self.n_rows // (1 if is_slow else 8))
        self._answers.update(zip(unread, read, strict=True))
        return [self._answers[name] for name in names]

    def keep_codes_of(self, earlier: "Chunk", but: Container[str]) -> None:
        self._answers = {name: kept for name, kept in earlier._answers.items() if name not in but}

    def numbers(self, name: str) -> Vector:
        """The column as floats, NaN being a gap. The array may be the frame's own: do not write."""
        values = self._read_numbers(name)
        return as_numbers(self.answers([name])[0], name) if values is None else values

    def flags(self, name: str) -> Mask:
        """The column as a mask. A gap is false, as in a filter."""
        answers = self.answers([name])[0]
        labels = answers.vocabulary.labels
        return np.array([label == "True" for label in labels], bool).take(answers.codes)


def as_numbers(answers: Answers, column: str) -> Vector:
    answers = answers.without_unused()
    levels = [_number_of(label, column) for label in answers.vocabulary.labels]
    return np.array(levels, float).take(answers.codes)


def check_key_is_free(key: str, columns: NamedColumns) -> None:
    if key in columns:
        raise FramestatError(f"the key {key!r} is also a column of this table; use another key")


def _number_of(label: str, column: str) -> float:
    known = {MISSING: np.nan, "False": 0.0, "True": 1.0}
    try:
        return known[label] if label in known else float(label)
    except ValueError:
        raise FramestatError(
            f"{describe(column)} must hold numbers, but holds {label!r}; "
            "correct that value or make it missing"
        ) from None


_ATTACHED = "<framestat: "


def attached_name(option: str) -> str:
    """The name under which an array or expression given for `option` joins the columns."""
    return f"{_ATTACHED}{option}>"


def is_attached(name: str) -> bool:
    return name.startswith(_ATTACHED)


def describe(name: str) -> str:
    return name[len(_ATTACHED) : -1] if is_attached(name) else f"column {name!r}"
