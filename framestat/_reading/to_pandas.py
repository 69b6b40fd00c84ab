"""A Polars frame as a pandas one, without the pyarrow that Polars' own conversion needs."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import polars as pl

from framestat._reading.contents import DECLARED, FileContents, unnamed
from framestat._reading.table.layout import ROW_LABELS
from framestat._support.threads import thread_map


def to_pandas(table: FileContents) -> pd.DataFrame:
    values = partial(_values, text_type=pd.Series([""]).dtype)
    arrays = thread_map(values, [unnamed(column) for column in table.frame], len(table.frame))
    columns = dict(zip(table.frame.columns, arrays, strict=True))
    index = None
    if (name := table.row_labels) is not None:
        index = pd.Index(columns.pop(name), name=None if name.startswith(ROW_LABELS) else name)
    frame = pd.DataFrame(columns, index=index, copy=False)
    labels = table.variable_labels
    frame.attrs["variable_labels"] = {name: labels[name] for name in labels if name in columns}
    if table.header_rows > 1:
        frame.attrs["header_rows"] = table.header_rows
    if declared := {key: getattr(table, key) for key in DECLARED if getattr(table, key)}:
        frame.attrs["declared"] = declared
    return frame


def _values(column: pl.Series, text_type: Any) -> Any:
    dtype = column.dtype
    if isinstance(dtype, pl.Enum):
        levels = pd.Index(dtype.categories.to_list())
        return pd.Categorical.from_codes(_codes(column), levels, ordered=True)
    if dtype == pl.String:
        return _texts(column, text_type)
    if column.has_nulls() and (dtype.is_integer() or dtype == pl.Boolean):
        # Floats would round long identifiers.
        masked = pd.arrays.BooleanArray if dtype == pl.Boolean else pd.arrays.IntegerArray
        filled = column.fill_null(strategy="zero").to_numpy(writable=True)
        return masked(filled, column.is_null().to_numpy(writable=True))
    if isinstance(dtype, pl.Datetime) and dtype.time_zone:
        return pd.DatetimeIndex(column.to_numpy(), tz="UTC").tz_convert(dtype.time_zone).array
    if dtype.is_numeric() or dtype in (pl.Boolean, pl.Date, pl.Datetime, pl.Duration):
        return column.to_numpy(writable=True)
    return np.fromiter(column.to_list(), dtype=object, count=len(column))


def _codes(categories: pl.Series) -> np.ndarray:
    return categories.to_physical().cast(pl.Int32).fill_null(-1).to_numpy()


def _texts(column: pl.Series, dtype: Any) -> Any:
    """Text in pandas' default type for it, without a Python string for every cell."""
    if getattr(dtype, "storage", None) == "pyarrow":
        return pd.array(column.to_arrow(), dtype=dtype)
    distinct = column.unique().drop_nulls()
    texts = pd.array([*distinct, np.nan], dtype=dtype)
    return texts.take(_codes(column.cast(pl.Enum(distinct))))  # code -1 takes the NaN
