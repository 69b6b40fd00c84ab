"""Arrays to tables: keys are the index in pandas, and the leading columns in Polars."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
import polars as pl

from framestat._frames.types import ResultTable

Library = Literal["pandas", "polars"]
_PandasArray: TypeAlias = np.ndarray | pd.api.extensions.ExtensionArray
COPIES_ON_WRITE = int(pd.__version__.split(".")[0]) >= 3


@dataclass(frozen=True)
class Labelled:
    """A categorical column to be: codes into `labels`, −1 being a gap."""

    codes: np.ndarray
    labels: Sequence[str]
    ordered: bool = False


ColumnValues = np.ndarray | Sequence[str | None] | Labelled
NamedColumns = Mapping[str, ColumnValues]


@dataclass(frozen=True)
class Table:
    """A small table of any library. A NumPy array holds numbers or flags; a list holds text."""

    keys: NamedColumns
    columns: NamedColumns

    @classmethod
    def of_axes(cls, keys: NamedColumns, values: np.ndarray) -> "Table":
        return cls(keys, axis_columns(values.T))

    def to(self, library: Library) -> ResultTable:
        """A fresh frame that shares no memory with the arrays. In Polars, NaN becomes null."""
        columns = {
            name: values.copy() if isinstance(values, np.ndarray) else values
            for name, values in {**self.keys, **self.columns}.items()
        }
        if library == "polars":
            return pl.DataFrame(polars_columns(columns))
        arrays = pandas_columns(columns)
        levels = [pd.Index(arrays.pop(name), name=name) for name in self.keys]
        return pd.DataFrame(arrays, index=levels[0] if len(levels) == 1 else _multi_index(levels))


def axis_columns(axes: np.ndarray) -> dict[str, np.ndarray]:
    """`axis_1`, `axis_2`, ... from an array with a row per axis."""
    return {f"axis_{number}": values for number, values in enumerate(axes, 1)}


def axis_key(count: int) -> dict[str, np.ndarray]:
    return {"axis": np.arange(1, count + 1, dtype=np.int64)}


def pandas_columns(columns: NamedColumns) -> dict[str, _PandasArray]:
    def convert(values: ColumnValues) -> _PandasArray:
        if isinstance(values, Labelled):
            return pd.Categorical.from_codes(values.codes, list(values.labels), values.ordered)
        return values if isinstance(values, np.ndarray) else pd.Index(values, dtype=str).array

    return {name: convert(values) for name, values in columns.items()}


def polars_columns(columns: NamedColumns) -> list[pl.Series]:
    def convert(name: str, values: ColumnValues) -> pl.Series:
        if isinstance(values, Labelled):
            levels = pl.Series("", [None, *values.labels], pl.Enum(values.labels))
            return levels.gather(values.codes.astype(np.int64) + 1).alias(name)
        if isinstance(values, np.ndarray):
            return pl.Series(name, values, nan_to_null=values.dtype.kind == "f")
        return pl.Series(name, list(values), pl.String)

    return [convert(name, values) for name, values in columns.items()]


def detached(frame: ResultTable) -> ResultTable:
    """A frame that can be changed without changing this one."""
    if isinstance(frame, pd.DataFrame | pd.Series):
        return frame.copy(deep=not COPIES_ON_WRITE)
    is_polars = isinstance(frame, pl.DataFrame | pl.LazyFrame | pl.Series)
    return frame.clone() if is_polars else frame.copy()


def _multi_index(levels: Sequence[pd.Index]) -> pd.MultiIndex:
    """Levels in order of appearance, so that `.loc["TV"]` needs no sorting."""
    codes, uniques = zip(*(pd.factorize(level) for level in levels), strict=True)
    return pd.MultiIndex(uniques, codes, names=[level.name for level in levels])
