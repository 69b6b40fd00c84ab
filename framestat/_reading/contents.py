"""What the reader of each format hands back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import polars as pl


@dataclass(frozen=True, kw_only=True)
class Structure:
    """What a file tells of its columns, besides their values and their question texts."""

    positions: dict[str, int] = field(default_factory=dict)  # in the file, from 1
    header_rows: int = 1
    repeated: dict[str, str] = field(default_factory=dict)  # a numbered name: that in the file
    headings: dict[str, str] = field(default_factory=dict)  # the group name above a column's own
    codes: dict[str, dict[str, float]] = field(default_factory=dict)  # by column, then by label
    # SPSS's multiple response sets, each with its label and its columns
    response_sets: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    ticks: dict[str, str] = field(default_factory=dict)  # by set, the code that it counts
    weight: str | None = None
    measures: dict[str, str] = field(default_factory=dict)  # SPSS's, such as "nominal"
    import_ids: dict[str, str] = field(default_factory=dict)  # Qualtrics' own, as "QID4_1"
    other_names: dict[str, str] = field(default_factory=dict)  # by which a codebook may know it


@dataclass(frozen=True)
class FileContents(Structure):
    frame: pl.DataFrame
    variable_labels: dict[str, str] = field(default_factory=dict)
    row_labels: str | None = None  # the column that pandas takes as its index


DECLARED = ("weight", "response_sets", "ticks", "import_ids", "measures")
"""The parts of a file's structure that a pandas frame keeps in its `attrs`."""


def declared_in(attrs: Mapping[Any, Any]) -> dict[str, Any]:
    """Anybody may write to `attrs`, so what has another type than the reader's is passed over."""
    kept = attrs.get("declared")
    kept = kept if isinstance(kept, dict) else {}
    return {
        key: kept[key]
        for key in DECLARED
        if isinstance(kept.get(key), str if key == "weight" else dict)
    }


def in_order(names: Iterable[str]) -> dict[str, int]:
    return {name: position for position, name in enumerate(names, start=1)}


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


class OnLabelledCodes(str):
    """The doubt on labelled codes that stay numbers, with those codes by column."""

    codes: Mapping[str, tuple[object, ...]]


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
