"""The values that an option may take."""

from dataclasses import dataclass
from enum import Enum, auto
from math import inf
from typing import Any

from framestat._errors import FramestatError, check_choice, check_count, is_number, quoted


@dataclass(frozen=True)
class OneOf:
    words: tuple[str, ...]

    def checked(self, option: str, value: object) -> Any:
        check_choice(option, value, self.words)
        return value


@dataclass(frozen=True)
class Count:
    least: int
    words: tuple[str, ...] = ()
    """What may stand in place of a number."""

    def checked(self, option: str, value: object) -> Any:
        if not (self.words and isinstance(value, str)):
            return check_count(option, value, self.least)
        if value not in self.words:
            raise FramestatError(
                f"{option} must be a whole number from {self.least} up, or {quoted(self.words)}, "
                f"not {value!r}"
            )
        return value


@dataclass(frozen=True)
class Number:
    expected: str
    least: float = -inf
    below: float = inf
    words: tuple[str, ...] = ()

    def allows(self, number: float) -> bool:
        return self.least <= number < self.below

    def checked(self, option: str, value: Any) -> Any:
        if is_number(value) and self.allows(value):
            return float(value)
        if not self.words:
            raise FramestatError(f"{option} must be {self.expected}, not {value!r}")
        if not (isinstance(value, str) and value in self.words):
            raise FramestatError(
                f"{option}={value!r} is not known; choose from {quoted(self.words)}, "
                f"or give {self.expected}"
            )
        return value


class OfFrame(Enum):
    """What only the frame can tell right from wrong, and is checked once it is open."""

    COLUMN = auto()
    COLUMNS = auto()
    LABELS = auto()
    ANSWERS = auto()
    """Labels, in every column or by column."""
    ROWS = auto()
    HEADINGS = auto()
    CLASSES = auto()
    WEIGHT_BY_COLUMN = auto()
    TEXT_BY_COLUMN = auto()

    @property
    def words(self) -> tuple[str, ...]:
        return ("questions", "topics") if self is OfFrame.HEADINGS else ()

    def checked(self, option: str, value: object) -> Any:
        return value


Values = OneOf | Count | Number | OfFrame
