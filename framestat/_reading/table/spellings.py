"""The distinct texts of a column, on which its type is judged.

A call to Polars costs as much as a few hundred matches in Python, which tells in a file of
thousands of columns. So a few texts are held as a list, and many as a Series.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from framestat._support.arrays import few_codes

SHORT = 2_000
"""Up to this many rows, plain Python is quicker than a query."""
_MOST_LISTED = 250
_MOST_COMPARED = 40


@dataclass(frozen=True)
class Spellings:
    """The patterns given must mean the same to Python and to Polars."""

    texts: list[str] | pl.Series

    @classmethod
    def of(cls, cells: pl.Series) -> "Spellings":
        few = few_spellings(cells)
        return cls(cells.unique().drop_nulls() if few is None else few)

    def __len__(self) -> int:
        return len(self.texts)

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts)

    @property
    def series(self) -> pl.Series:
        return pl.Series(self.texts, dtype=pl.String)

    def any(self, pattern: str) -> bool:
        if isinstance(self.texts, list):
            return any(map(re.compile(pattern).search, self.texts))
        return self.texts.str.contains(pattern).any()

    def all(self, pattern: str) -> bool:
        if isinstance(self.texts, list):
            return all(map(re.compile(pattern).search, self.texts))
        # The first text usually settles it.
        starts_well = Spellings(self.texts.head(1).to_list()).all(pattern)
        return starts_well and self.texts.str.contains(pattern).all()

    def matching(self, pattern: str, wanted: bool = True) -> "Spellings":
        if isinstance(self.texts, list):
            search = re.compile(pattern).search
            return Spellings([text for text in self.texts if bool(search(text)) == wanted])
        return Spellings(self.texts.filter(self.texts.str.contains(pattern) == wanted))


def few_spellings(cells: pl.Series) -> list[str] | None:
    """The distinct texts, unless they are many. Those of a long column are told by their hashes."""
    found = dict.fromkeys(cells.head(SHORT).to_list())
    if len(found) > (_MOST_LISTED if len(cells) <= SHORT else _MOST_COMPARED // 2):
        return None
    if len(cells) > SHORT:
        if (coded := few_codes(cells.hash().to_numpy(), _MOST_COMPARED)) is None:
            return None
        found = dict.fromkeys(cells[row] for row in coded[1])
    return [text for text in found if text is not None]
