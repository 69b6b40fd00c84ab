"""A Dask DataFrame: partitions give their sums, and Dask adds them in a tree."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from threading import Lock
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.dataframe.utils import make_meta

from framestat._errors import FramestatError, warn
from framestat._frames.chunk import Chunk, ColumnType
from framestat._frames.dask_files import nested_columns, piece_reader, stored_pieces
from framestat._frames.dask_order import row_order
from framestat._frames.in_memory import as_pandas
from framestat._frames.pandas_chunk import PandasChunk, column_name, key_label, pandas_column_type
from framestat._frames.parquet_texts import IrregularFilesError
from framestat._frames.source import RowValues, Source, Summary, unmatchable
from framestat._frames.types import PerRow

_BRANCHES = 8
_WAY_OUT = "persist the frame first"
# pandas 2 takes an index for one with duplicates while another thread is hashing it.
_LOOKING_UP = Lock()


class DaskSource(Source):
    library = "pandas"
    streamed = True

    def __init__(self, frame: dd.DataFrame) -> None:
        self._frame = frame.copy()
        self._names = [column_name(key) for key in frame.columns]
        self._keys = dict(zip(self._names, frame.columns, strict=True))
        self._types = dict(zip(self._names, frame.dtypes, strict=True))

    @property
    def all_names(self) -> Sequence[str]:
        return self._names

    @cached_property
    def _nested(self) -> set[str]:
        return nested_columns(self._frame)

    def column_type(self, name: str) -> ColumnType:
        if name in self._nested:
            return ColumnType("other")
        found = pandas_column_type(pd.Series([], dtype=self._types[name]))
        if found.storage == "categorical" and not self._frame[self._keys[name]].cat.known:
            return ColumnType("categorical", found.ordered)
        return found

    def column_label(self, name: str) -> str:
        return key_label(self._keys[name])

    def count_rows(self) -> int:
        return len(self._frame)

    def reduce(
        self,
        names: Sequence[str],
        summarise: Callable[[Chunk], Summary],
        merge: Callable[[Summary, Summary], Summary],
    ) -> Summary:
        # Closures, so that Dask does not take the dataclasses in their arguments apart.
        branch = dask.delayed(lambda *parts: reduce(merge, parts), name="merge", pure=False)

        def total(read: Callable[[Any], Chunk], partitions: Sequence[object]) -> Summary:
            leaf = dask.delayed(lambda part: summarise(read(part)), name="summarise", pure=False)
            level = list(map(leaf, partitions))
            while len(level) > 1:
                starts = range(0, len(level), _BRANCHES)
                level = [branch(*level[at : at + _BRANCHES]) for at in starts]
            return level[0].compute()

        selected = self._select(names)
        if pieces := stored_pieces(selected):
            with suppress(IrregularFilesError):  # Dask reads them, or says what is wrong.
                return total(piece_reader(selected), pieces)
        return total(PandasChunk.of, selected.to_delayed())

    def map_rows(
        self, names: Sequence[str], compute: Callable[[Chunk], RowValues], key: str | None = None
    ) -> dd.DataFrame:
        if key is None and (order := row_order(self._frame)).shuffles and order.is_renumbered:
            warn(
                "the frame's rows may be numbered differently at each run, so the index does not "
                f"lead back to them; carry an identifier along with key='id', or {_WAY_OUT}"
            )

        def table(partition: pd.DataFrame) -> pd.DataFrame:
            chunk = PandasChunk.of(partition)
            return chunk.keyed(*compute(chunk), key)

        selected = self._select(names if key is None else [*names, key])
        return selected.map_partitions(table, meta=table(make_meta(selected)))

    def collect(self, names: Sequence[str]) -> Chunk:
        return PandasChunk.of(self._select(names).compute())

    def head(self, names: Sequence[str], n_rows: int) -> Chunk:
        selected = self._select(names)
        if pieces := stored_pieces(selected):
            with suppress(IrregularFilesError):
                return dask.delayed(piece_reader(selected, n_rows), pure=False)(pieces[0]).compute()
        return PandasChunk.of(selected.to_delayed()[0].head(n_rows).compute())

    def with_columns(self, columns: Mapping[str, PerRow], option: str) -> "DaskSource":
        frame = self._frame.drop(columns=[self._keys[n] for n in columns if n in self._keys])
        shuffles = row_order(self._frame).shuffles
        for name, values in columns.items():
            own = row_order(values).shuffles if isinstance(values, dd.Series) else None
            if shuffles and own == shuffles:
                # Dask then computes both from one run of the shuffle.
                frame = frame.assign(**{name: values})
            elif shuffles or own:
                frame = _assigned_by_index(frame, values, name, option)
            else:
                frame = self._assigned_by_partition(frame, values, name, option)
        return DaskSource(frame)

    def _assigned_by_partition(
        self, frame: dd.DataFrame, values: PerRow, name: str, option: str
    ) -> dd.DataFrame:
        if isinstance(values, dd.Series):
            series = values
        else:
            # Dask may yet join small files into one partition, so the partitions are fixed first.
            frame = dd.from_delayed(frame.to_delayed(), meta=make_meta(frame), verify_meta=False)
            series = self._partitioned(frame, values, option)
        if series.npartitions != frame.npartitions:
            raise FramestatError(
                f"{option} is not partitioned like the frame; derive it from the same frame"
            )
        meta = make_meta(frame).assign(**{name: make_meta(series).array})
        return frame.map_partitions(
            _assign, series, name, option, series is values, align_dataframes=False, meta=meta
        )

    def _partitioned(self, frame: dd.DataFrame, values: PerRow, option: str) -> dd.Series:
        """Values in the frame's row order, cut as its partitions are."""
        lengths = frame.map_partitions(len).compute().to_numpy()
        if isinstance(values, pd.Series):
            index = self._frame.index.compute()
        else:
            index = pd.RangeIndex(lengths.sum())
        series = as_pandas(values, option, index).reset_index(drop=True)
        ends = np.cumsum(lengths)
        pieces = [
            series.iloc[end - length : end] for end, length in zip(ends, lengths, strict=True)
        ]
        return dd.from_delayed(list(map(dask.delayed, pieces)), meta=series.iloc[:0])

    def _select(self, names: Sequence[str]) -> dd.DataFrame:
        return self._frame[[self._keys[name] for name in dict.fromkeys(names)]]


def _assigned_by_index(frame: dd.DataFrame, values: PerRow, name: str, option: str) -> dd.DataFrame:
    refusal = unmatchable(option, "a Dask frame after a shuffle, merge or sort", _WAY_OUT)
    lazy = [each for each in (frame, values) if isinstance(each, dd.DataFrame | dd.Series)]
    if any(row_order(each).is_renumbered for each in lazy):
        raise refusal
    index = frame.index.compute()
    given = values.compute() if isinstance(values, dd.Series) else values
    is_sorted = index.name is not None and frame.known_divisions and index.is_monotonic_increasing
    is_indexed = isinstance(given, pd.Series) and bool(index.isin(given.index).all())
    if not index.is_unique or not (is_indexed or is_sorted):
        raise refusal
    index = index.sort_values()
    series = as_pandas(given, option, index).set_axis(index)
    meta = make_meta(frame).assign(**{name: series.array[:0]})
    # As one partition, the Series goes whole to each of the frame's.
    whole = dd.from_delayed([dask.delayed(series)], meta=series.iloc[:0])
    return frame.map_partitions(_look_up, whole, name, align_dataframes=False, meta=meta)


def _look_up(partition: pd.DataFrame, values: pd.Series, name: str) -> pd.DataFrame:
    with _LOOKING_UP:
        values = values.reindex(partition.index)
    return partition.assign(**{name: values.array})


def _assign(
    partition: pd.DataFrame, values: pd.Series, name: str, option: str, by_index: bool
) -> pd.DataFrame:
    if by_index and not values.index.equals(partition.index):
        is_unique = values.index.is_unique and partition.index.is_unique
        if not (is_unique and partition.index.isin(values.index).all()):
            raise FramestatError(
                f"{option} does not have the frame's rows, partition by partition; derive it from "
                "the frame, or add it with assign, which aligns them, and name that column"
            )
        values = values.reindex(partition.index)
    return partition.assign(**{name: values.array})
