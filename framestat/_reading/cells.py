"""Every sheet of a small file as plain rows of text, for files that are no table of respondents."""

from collections.abc import Callable, Sequence
from pathlib import Path

import polars as pl

from framestat._errors import FramestatError
from framestat._reading.contents import Guesses
from framestat._reading.excel.workbook import every_sheet
from framestat._reading.local_file import detect_format
from framestat._reading.options import FORMAT_NAMES, ReadRequest
from framestat._reading.text.delimited import read_grid

Rows = Sequence[Sequence[str]]
_MOST_TITLES = 10


def read_cells(file: Path, most_cells: int) -> dict[str, Rows]:
    """By sheet, without empty rows and empty sheets."""
    format = detect_format(file)
    if format not in ("csv", "excel"):
        raise FramestatError(f"it is a {FORMAT_NAMES[format]} file; save it as CSV or as Excel")
    if format == "excel":
        sheets = every_sheet(file)
    else:
        sheets = {"": read_grid(file, ReadRequest(), Guesses())[0].cells}
    if sum(cells.height * cells.width for cells in sheets.values()) > most_cells:
        raise FramestatError(f"it has over {most_cells:,} cells; check that it is the right file")
    return {name: rows for name, cells in sheets.items() if (rows := _filled_rows(cells))}


def from_header(rows: Rows, is_header: Callable[[Sequence[str]], bool]) -> Rows:
    """Without any titles above the header; empty if there is no such header."""
    start = next((at for at, row in enumerate(rows[:_MOST_TITLES]) if is_header(row)), len(rows))
    return rows[start:]


def _filled_rows(cells: pl.DataFrame) -> Rows:
    return [row for row in cells.fill_null("").rows() if any(map(str.strip, row))]
