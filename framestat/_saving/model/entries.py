"""Reading untrusted JSON, one checked value at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

Value = TypeVar("Value")
LARGEST_COUNT = 2**53
LARGEST_NUMBER = 1e250


class DamageError(Exception):
    """What is wrong inside a file, as a clause."""


def require(holds: object, problem: str) -> None:
    if not holds:
        raise DamageError(problem)


@dataclass(frozen=True)
class JsonEntry:
    """A JSON value and where it stands. An absent entry reads as null."""

    value: Any
    place: str = ""

    def require(self, holds: object, expected: str) -> None:
        require(holds, f"{self.place or 'the description'} is not {expected}")

    def __getitem__(self, key: str) -> "JsonEntry":
        self.require(isinstance(self.value, dict), "an object")
        return JsonEntry(self.value.get(key), f"{self.place}.{repr(key)[1:-1]:.40}".lstrip("."))

    def optional(self, read: Callable[["JsonEntry"], Value]) -> Value | None:
        return None if self.value is None else read(self)

    def each(self) -> list["JsonEntry"]:
        self.require(isinstance(self.value, list), "a list")
        return [JsonEntry(item, f"{self.place}[{at}]") for at, item in enumerate(self.value)]

    def by_name(self, read: Callable[["JsonEntry"], Value]) -> dict[str, Value]:
        self.require(isinstance(self.value, dict), "an object")
        return {JsonEntry(key, self.place).text(): read(self[key]) for key in self.value}

    def text(self) -> str:
        self.require(isinstance(self.value, str) and _is_unicode(self.value), "text")
        return str(self.value)

    def names(self) -> tuple[str, ...]:
        names = tuple(entry.text() for entry in self.each())
        self.require(len(set(names)) == len(names), "a list of distinct texts")
        return names

    def flag(self) -> bool:
        self.require(isinstance(self.value, bool), "true or false")
        return bool(self.value)

    def choice(self, choices: Sequence[str | None]) -> Any:
        self.require(self.value in choices, f"one of {', '.join(map(str, choices))}")
        return self.value

    def count(self, low: int = 0, high: int = LARGEST_COUNT) -> int:
        holds = type(self.value) is int and low <= self.value <= high
        self.require(holds, f"a whole number from {low} to {high}")
        return int(self.value)

    def number(self, low: float = -LARGEST_NUMBER, high: float = LARGEST_NUMBER) -> float:
        holds = type(self.value) in (int, float) and low <= self.value <= high
        self.require(holds, f"a number from {low:g} to {high:g}")
        return float(self.value)


def _is_unicode(text: str) -> bool:
    """JSON can spell half a surrogate pair, which no table or report can hold."""
    return text.isascii() or text.encode(errors="replace").decode() == text
