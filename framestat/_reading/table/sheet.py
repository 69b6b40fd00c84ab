"""A sheet of text cells, from a CSV file or a workbook, before its table is found."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from framestat._reading.table.cells import BLANKS, tidy_text
from framestat._reading.table.spellings import few_spellings

MAX_COLUMNS = 20_000

Row = list[str]  # tidied cells; an empty one is ""


class Merge(NamedTuple):
    """Cells of one column that a workbook shows as one, and of which only the top has the value."""

    column: int
    top: int  # as numbered in the spreadsheet
    bottom: int


@dataclass(frozen=True)
class Grid:
    cells: pl.DataFrame
    lines: NDArray[np.int64]  # each row's number in an editor or spreadsheet
    ranks: NDArray[np.int64]  # its position before any row was left out
    widths: NDArray[np.int64] | None = None  # fields in each line of a text file
    separator: str | None = None  # None for a workbook
    quotes_first_fields: bool = False
    merges: tuple[Merge, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def unit(self) -> str:
        return "row" if self.separator is None else "line"

    def place(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def follows_gap(self, row: int) -> bool:
        return bool(self.ranks[row] > self.ranks[row - 1] + 1)

    def take(self, rows: slice | NDArray[np.bool_]) -> "Grid":
        if isinstance(rows, slice):
            start, stop, _ = rows.indices(len(self))
            cells = self.cells.slice(start, max(0, stop - start))
        elif rows.all():
            return self
        else:
            cells = self.cells.filter(pl.Series(rows))
        widths = None if self.widths is None else self.widths[rows]
        return replace(
            self, cells=cells, lines=self.lines[rows], ranks=self.ranks[rows], widths=widths
        )

    def rows(self, start: int, stop: int) -> list[Row]:
        part = self.take(slice(start, stop)).cells
        tidy = cache(lambda cell: tidy_text(cell or ""))
        return [list(map(tidy, row)) for row in part.rows()]

    def row(self, position: int) -> Row:
        position %= len(self)
        return self.rows(position, position + 1)[0]

    def unmerged(self) -> tuple["Grid", list[int]]:
        """With a merged cell's value in each of its rows, and the columns where that was needed."""
        sources: dict[int, NDArray[np.intp]] = {}
        for column, top, bottom in self.merges:
            start, stop = np.searchsorted(self.lines, [top, bottom + 1])
            is_inside = stop - start > 1 and self.lines[start] == top
            if is_inside and 0 <= column < self.cells.width and self.cells[int(start), column]:
                if column not in sources:
                    sources[column] = np.arange(len(self))
                sources[column][start:stop] = start
        filled = [self.cells.to_series(at).gather(rows) for at, rows in sources.items()]
        return replace(self, cells=self.cells.with_columns(filled)) if filled else self, [*sources]

    def filled_rows(self, from_column: int = 0) -> NDArray[np.bool_]:
        """Which rows hold anything. Most are settled by their first cell."""
        is_filled = np.zeros(len(self), dtype=bool)
        open_rows: NDArray[Any] = np.arange(len(self))
        for column in self.cells.get_columns()[from_column:]:
            if not len(open_rows):
                break
            if column.null_count() == len(column):
                continue
            cells = column if len(open_rows) == len(column) else column.gather(open_rows)
            has_text = is_text(cells).to_numpy()
            is_filled[open_rows[has_text]] = True
            open_rows = open_rows[~has_text]
        return is_filled


def is_text(cells: pl.Series) -> pl.Series:
    """Whether each cell holds more than blanks."""
    few = few_spellings(cells)
    if few is not None and all(text.strip(BLANKS) for text in few):
        return cells.is_not_null()
    return cells.str.contains(f"[^{BLANKS}]").fill_null(False)
