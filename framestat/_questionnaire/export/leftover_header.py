"""A frame from `read_csv` or its like, whose first rows are still the rest of the file's header."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import polars as pl

from framestat._errors import FramestatError
from framestat._frames.answers import label_of
from framestat._reading import SurveyFile
from framestat._reading.contents import FileContents, Guesses, Structure
from framestat._reading.options import ReadRequest
from framestat._reading.table.layout import to_table
from framestat._reading.table.sheet import Grid, Row
from framestat._reading.table.stacked import continues_header
from framestat._reading.to_pandas import to_pandas
from framestat._support.processes import where_polars_runs

InMemory: TypeAlias = pd.DataFrame | pl.DataFrame

_ROWS_JUDGED = 60
_BLANK_NAME = re.compile(r"Unnamed: \d+(?:_level_\d+)?|_duplicated_\d+|__UNNAMED__\d+")
_REPEATED_NAME = re.compile(r"(.+)(?:\.\d+|_duplicated_\d+)", re.DOTALL)
_EVERY_ROW = ReadRequest(footer_rows=0, empty_rows="keep", row_labels=False)


def with_whole_header(frame: object) -> SurveyFile[Any] | None:
    """The frame as `read` would have given it, if its header has more than one row."""
    if not isinstance(frame, InMemory) or not _is_as_read(frame):
        return None
    header = _header_rows(frame)
    if len(header) == 1:
        first, *below = map(list, zip(*_cells(frame.head(_ROWS_JUDGED)), strict=True))
        if not any(continues_header(header[0], first, below[skip:]) for skip in (0, 1)):
            return None
    columns = [[*own, *cells] for *own, cells in zip(*header, _cells(frame), strict=True)]
    file = where_polars_runs(_read, columns, isinstance(frame, pd.DataFrame))
    if file is None:
        return None
    n_left_over = len(frame) - len(file.frame)
    if isinstance(frame, pd.DataFrame):
        file.frame.index = frame.index[n_left_over:]
    # Columns on several levels are not by themselves the mark of a raw export.
    return file if n_left_over else replace(file, header_rows=1)


def _is_as_read(frame: InMemory) -> bool:
    """Categories and nested values come from somebody's work, not from a sheet of cells."""
    if isinstance(frame, pd.DataFrame):
        is_worked = any(isinstance(dtype, pd.CategoricalDtype) for dtype in frame.dtypes)
    else:
        is_worked = any(d.is_nested() or d in (pl.Categorical, pl.Enum) for d in frame.dtypes)
    return not is_worked and min(frame.shape) > 1


def _header_rows(frame: InMemory) -> list[Row]:
    levels = frame.columns
    if isinstance(levels, pd.MultiIndex):
        return [_as_in_the_file(levels.get_level_values(at)) for at in range(levels.nlevels)]
    return [_as_in_the_file(levels)]


def _as_in_the_file(keys: Iterable[object]) -> Row:
    """Libraries make up a name for a blank, and number those that repeat."""
    seen: set[str] = set()
    row = []
    for name in map(str, keys):
        repeated = _REPEATED_NAME.fullmatch(name)
        name = repeated[1] if repeated and repeated[1] in seen else name
        row.append("" if _BLANK_NAME.fullmatch(name) else name.strip())
        seen.add(name)
    return row


def _cells(frame: InMemory) -> list[Row]:
    """Column by column."""
    columns = (own for _, own in frame.items()) if isinstance(frame, pd.DataFrame) else frame
    return [list(map(_text, column.to_list())) for column in columns]


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return "" if not pd.api.types.is_scalar(cell) or pd.isna(cell) else label_of(cell)


def _read(columns: Sequence[Row], for_pandas: bool) -> SurveyFile[Any] | None:
    """None where the reader is not sure of a longer header, or finds more than that."""
    cells = pl.DataFrame({str(at): own for at, own in enumerate(columns)})
    cells, rows, guesses = (
        cells.select(pl.all().replace("", None)),
        np.arange(len(cells)),
        Guesses(),
    )
    try:
        table = to_table(Grid(cells, rows + 1, rows), _EVERY_ROW, guesses)
    except FramestatError:
        return None
    is_whole = len(table.frame) + table.header_rows == len(cells)
    if table.header_rows == 1 or guesses.doubtful or not is_whole:
        return None
    structure = {name: getattr(table, name) for name in Structure.__dataclass_fields__}
    frame = to_pandas(FileContents(table.frame)) if for_pandas else table.frame
    return SurveyFile(frame, table.variable_labels, tuple(guesses.made), (), None, **structure)
