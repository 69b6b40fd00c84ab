"""What the reader of each format hands back."""

from dataclasses import dataclass, field

import polars as pl


@dataclass(frozen=True)
class FileContents:
    frame: pl.DataFrame
    variable_labels: dict[str, str] = field(default_factory=dict)
    row_labels: str | None = None  # the column that pandas takes as its index


@dataclass
class Guesses:
    """The choices made on the user's behalf, as sentences."""

    made: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)

    def note(self, sentence: str) -> None:
        self.made.append(sentence)

    def doubt(self, sentence: str) -> None:
        """Note a guess that may well be wrong, which `read` also gives as a warning."""
        self.made.append(sentence)
        self.doubtful.append(sentence)


def unnamed(column: pl.Series) -> pl.Series:
    """Polars takes a name such as "^a$" for a pattern, even in the methods of a Series."""
    return column.alias("")


def unused_name(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}_{number}"
    return name


def excerpt(text: str) -> str:
    """The start of a cell, quoted for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
