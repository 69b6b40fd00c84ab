"""Rows by their key: a `key` column, or else the pandas index or, in Polars, the position."""

from collections.abc import Callable, Collection, Sequence
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd
import polars as pl

from framestat._errors import warn
from framestat._frames.chunk import Chunk
from framestat._frames.in_memory import polars_errors
from framestat._frames.opening import open_frame
from framestat._frames.pandas_chunk import key_label
from framestat._frames.source import Source
from framestat._frames.types import Frame, Label, ResultTable
from framestat._support.arrays import Mask, Matrix

_ROWS_OF_A_STREAM_CHECKED = 100_000
_JOINT_KEY = "the keys"


def warn_of_repeats(source: Source, key: str | None) -> None:
    """A join on such a key multiplies rows, and says nothing of it."""
    if key is None:
        return
    chunk = source.head([key], _ROWS_OF_A_STREAM_CHECKED)
    if count := int(_keys(chunk.keyed({}, None, key), key).duplicated().sum()):
        warn(
            f"the key {key!r} repeats in {'at least ' * source.streamed}{count:,} of the rows, so "
            "a join on it would give one person's scores to another; name a column that does not"
        )


def with_leading_keys(
    table: Frame, values: Collection[str], mapped: Callable[[Source, str | None], ResultTable]
) -> ResultTable:
    """`mapped` carries one key along. A Polars table leads with its keys, which may be several."""
    source = open_frame(table)
    keys = list(takewhile(lambda name: name not in values, source.names))
    if not isinstance(table, pl.DataFrame | pl.LazyFrame) or not keys:
        return mapped(source, None)
    joint = table.with_columns(pl.struct(pl.nth(list(range(len(keys))))).alias(_JOINT_KEY))
    found: Any = mapped(open_frame(joint), _JOINT_KEY)
    return found.unnest(_JOINT_KEY)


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
