"""Names for what users hand in and get back."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np
import pandas as pd
import polars as pl

Value = TypeVar("Value")


class DaskCollection(Protocol):
    """A Dask DataFrame or Series, named without importing Dask."""

    @property
    def npartitions(self) -> int: ...


Frame: TypeAlias = pd.DataFrame | pl.DataFrame | pl.LazyFrame | DaskCollection
"""The user's data."""

ResultTable: TypeAlias = Any
"""A table in the library that the data came in; lazy too if it has a row per row of lazy data.

It is left open, as a union of the libraries would make type checkers refuse `.loc` or `.filter`.
"""

ColumnName: TypeAlias = Hashable
"""Usually text, but pandas allows numbers and tuples."""

Columns: TypeAlias = ColumnName | pl.Expr | Iterable[ColumnName | pl.Expr]
"""A choice of columns: one name, several, or Polars selectors."""

ByColumn: TypeAlias = Mapping[Any, Value]
"""Keyed by column name. With `Hashable` keys, a `dict[str, ...]` would not pass for one."""

RowArray: TypeAlias = Sequence[object] | np.ndarray | pd.Series | pl.Series
PerRow: TypeAlias = RowArray | pl.Expr | DaskCollection
"""A value for each row of the frame."""

Weights: TypeAlias = ColumnName | PerRow
"""A numeric column's name, or a number for each row."""

RowMask: TypeAlias = ColumnName | PerRow
"""A Boolean column's name, or true or false for each row."""

Label: TypeAlias = Hashable
"""An answer as it is stored: text, a number, a flag or a date."""

Labels: TypeAlias = Label | Iterable[Label]
Passive: TypeAlias = Iterable[Label] | ByColumn[Iterable[Label]]
"""Junk answers, of every variable or by variable."""

BinsByColumn: TypeAlias = ByColumn[int | Iterable[float]]
"""A number of classes, or their edges."""
