"""Rows by their key: a `key` column, or else the pandas index or, in Polars, the position."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import polars as pl

from framestat._frames.chunk import Chunk
from framestat._frames.in_memory import polars_errors
from framestat._frames.pandas_chunk import key_label
from framestat._frames.types import Label, ResultTable
from framestat._support.arrays import Mask, Matrix


def has_key(chunk: Chunk, key: str | None, wanted: Sequence[Label]) -> Mask:
    """The rows whose key is one of these. As among labels, 7 and "7" are the same."""
    keys, labels = _keys(chunk.keyed({}, None, key), key), list(map(key_label, wanted))
    if keys.dtype.kind in "iuf":
        # Whole numbers stay whole, as a long identifier does not survive being a float.
        numbers = [pd.to_numeric(label, errors="coerce") for label in labels]
        kept = [
            each for each in numbers if each == each and (keys.dtype.kind == "f" or each % 1 == 0)
        ]
        return keys.isin(kept if keys.dtype.kind == "f" else list(map(int, kept)))
    if keys.inferred_type == "string":
        return keys.str.strip().isin(labels)
    return np.isin(list(map(key_label, keys)), labels)


def keyed_values(table: ResultTable, key: str | None) -> tuple[list[str], Matrix]:
    """A table of rows, lazy or not, as their keys' labels and the numbers beside them."""
    if isinstance(table, pl.LazyFrame):
        with polars_errors("the lazy frame"):
            table = table.collect(engine="streaming")
    elif hasattr(table, "npartitions"):
        table = table.compute()
    first = int(key is not None or isinstance(table, pl.DataFrame))
    values = table[table.columns[first:]].to_numpy()
    return list(map(key_label, _keys(table, key))), np.asarray(values, float)


def _keys(table: pd.DataFrame | pl.DataFrame, key: str | None) -> pd.Index:
    if isinstance(table, pd.DataFrame):
        return table.index.to_flat_index() if key is None else pd.Index(table[key])
    column = table.to_series(0)
    return (
        pd.Index(column.to_list(), object) if column.null_count() else pd.Index(column.to_numpy())
    )
