"""What the analyses ask of a frame, whichever library holds it."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np
import pandas as pd
import polars as pl

from framestat._errors import FramestatError, WayOut, message, suggestion
from framestat._frames.chunk import Chunk, ColumnType, attached_name, is_attached
from framestat._frames.pandas_chunk import column_name, key_label
from framestat._frames.tables import Library, NamedColumns
from framestat._frames.types import ColumnName, PerRow, ResultTable, RowMask
from framestat._support.arrays import Mask
from framestat._text.patterns import is_pattern, matcher, range_of, unknown_end

Summary = TypeVar("Summary")
RowValues = tuple[NamedColumns, Mask | None]
"""Named arrays for some of a chunk's rows, and which rows those are (None: all)."""


class Source(ABC):
    """A snapshot of the user's frame, read in chunks."""

    library: Library
    streamed = False
    """Whether reading again costs a pass over data that is not in memory."""
    variable_labels: Mapping[str, str] = {}
    nominal: frozenset[str] = frozenset()
    """The columns whose file says that their categories have no order."""
    columns_title = ""
    """What the columns are the categories of, as in a table from `pd.crosstab`."""

    @property
    @abstractmethod
    def all_names(self) -> Sequence[str]: ...

    @abstractmethod
    def column_type(self, name: str) -> ColumnType: ...

    @abstractmethod
    def count_rows(self) -> int: ...

    @abstractmethod
    def reduce(
        self,
        names: Sequence[str],
        summarise: Callable[[Chunk], Summary],
        merge: Callable[[Summary, Summary], Summary],
    ) -> Summary:
        """One pass over these columns: summarise each chunk, even if empty, and merge in order.

        The functions may travel to other processes, so they must not hold the source.
        """

    @abstractmethod
    def map_rows(
        self, names: Sequence[str], compute: Callable[[Chunk], RowValues], key: str | None = None
    ) -> ResultTable:
        """A native table of values for the rows, lazy if the frame is, led by any `key`."""

    @abstractmethod
    def collect(self, names: Sequence[str]) -> Chunk:
        """These columns, all in memory."""

    def head(self, names: Sequence[str], n_rows: int) -> Chunk:
        """Some first rows of these columns: of a stream, at most so many."""
        return self.collect(names)

    @abstractmethod
    def with_columns(self, columns: Mapping[str, PerRow], option: str) -> "Source":
        """A source that also has these arrays, Series or expressions, in place of any namesakes."""

    @property
    def names(self) -> list[str]:
        """The user's columns."""
        return list(_unattached(tuple(self.all_names)))

    def column_label(self, name: str) -> str:
        """The column as a category of a table of counts."""
        return key_label(name)

    def expand(self, selector: pl.Expr) -> list[str]:
        raise FramestatError("a Polars selector needs a Polars frame; give the columns' names")

    def resolve(self, columns: object, option: str) -> list[str]:
        """The names of one column, several, or those that a selector picks; else an error."""
        known = Counter(self.names)
        one = isinstance(columns, str | pl.Expr)
        if isinstance(columns, tuple) and column_name(columns) in known:
            one = True
        if isinstance(columns, pd.DataFrame | pl.DataFrame | pl.LazyFrame):
            raise FramestatError(f"{option} takes the names of columns, not a frame")
        if isinstance(columns, pd.Series | pl.Series | np.ndarray) and len(columns) > len(known):
            raise FramestatError(
                f"{option} takes the names of columns, not their values; add the values to the "
                "frame under a name"
            )
        wanted: list[str] = []
        for item in columns if np.iterable(columns) and not one else [columns]:
            wanted += self.expand(item) if isinstance(item, pl.Expr) else [column_name(item)]
        if isinstance(columns, set | frozenset):
            wanted.sort()
        seen = set[str]()
        for name in wanted:
            if name not in known:
                raise FramestatError(f"no column {name!r}; {suggestion(name, self.names)}")
            if known[name] > 1:
                raise FramestatError(
                    f"the frame has a duplicated column {name!r}; rename or drop one of them"
                )
            if name in seen:
                raise FramestatError(f"column {name!r} is duplicated in {option}; name it once")
            seen.add(name)
        return wanted

    def resolve_patterns(self, columns: object, option: str) -> list[str]:
        """`resolve`, with patterns and ranges where no column has that very name."""
        given = [columns] if isinstance(columns, str) else columns
        if not isinstance(given, list | tuple) or not all(isinstance(each, str) for each in given):
            return self.resolve(columns, option)
        names = self.names
        places = {name: [at] for at, name in enumerate(names)}
        if all(each in places for each in given) or column_name(columns) in places:
            return self.resolve(columns, option)
        wanted: list[str] = []
        for text in given:
            if text in places:
                wanted.append(text)
            elif span := range_of(text, lambda name: places.get(name, ())):
                wanted += [names[at] for at in span]
            elif is_pattern(text):
                if not (found := list(filter(matcher(text), names))):
                    raise FramestatError(
                        f"the pattern {text!r} in {option} matches no column; "
                        + suggestion(text.replace("*", ""), names)
                    )
                wanted += found
            else:
                wanted += self.resolve(unknown_end(text, places), option)
        return self.resolve(list(dict.fromkeys(wanted)), option)

    def resolve_one(self, column: object, option: str) -> str:
        names = self.resolve(column, option)
        if len(names) != 1:
            raise FramestatError(f"{option} takes one column, not {len(names)}")
        return names[0]

    def per_row(self, values: ColumnName | PerRow, option: str) -> tuple["Source", str]:
        """A column's name as it is; an array, Series or expression as a new hidden column."""
        is_name = isinstance(values, str | int | np.integer) and not isinstance(values, bool)
        if is_name or (isinstance(values, tuple) and column_name(values) in self.names):
            return self, self.resolve_one(values, option)
        name = attached_name(option)
        while name in self.all_names:
            name = attached_name(option := f"inner {option}")
        return self.with_columns({name: values}, option), name

    def mask(self, values: RowMask, option: str) -> tuple["Source", str]:
        """`per_row`, for values that must be true or false."""
        source, name = self.per_row(values, option)
        if source.column_type(name).storage != "boolean":
            what = "the values given are not" if is_attached(name) else f"column {name!r} is not"
            raise FramestatError(
                message(
                    f"{option} must be Boolean, true for the rows meant, and {what}; ",
                    WayOut("comparison", "write a comparison, such as df['age'] >= 65"),
                )
            )
        return source, name


def unmatchable(option: str, whose: str, way_out: str) -> FramestatError:
    return FramestatError(
        f"{option} cannot be matched with the rows by position, as {whose} may give its rows in "
        f"another order at each run; make it a column of the frame and name that, or {way_out}"
    )


def as_array(values: PerRow, option: str, n_rows: int) -> np.ndarray | pd.Series | pl.Series:
    """One value per row, as a Series of either library or else as a fresh NumPy array."""
    if isinstance(values, pl.Expr):
        raise FramestatError(f"{option}: a Polars expression needs a Polars frame; give an array")
    if hasattr(values, "npartitions"):  # a Dask Series has an index to be matched by
        values = values.compute()  # type: ignore[union-attr]
    if not isinstance(values, pd.Series | pl.Series):
        try:
            values = np.array(values)
        except ValueError:
            values = np.empty((0, 0))
        if values.ndim != 1:
            raise FramestatError(f"{option} must be a column's name, or hold one value per row")
    if len(values) != n_rows:
        raise FramestatError(
            f"{option} has length {len(values):,}, but the frame has {n_rows:,} rows; "
            "give one value per row"
        )
    return values


@lru_cache(maxsize=8)
def _unattached(names: tuple[str, ...]) -> tuple[str, ...]:
    """Each name that is looked up asks for all of them."""
    return tuple(name for name in names if not is_attached(name))
