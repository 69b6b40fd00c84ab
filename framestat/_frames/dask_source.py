"""A Dask DataFrame: partitions give their sums, and Dask adds them in a tree."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd

from framestat._errors import FramestatError
from framestat._frames.chunk import Chunk, ColumnType
from framestat._frames.in_memory import as_pandas
from framestat._frames.pandas_chunk import PandasChunk, column_name, key_label, pandas_column_type
from framestat._frames.source import RowValues, Source, Summary
from framestat._frames.types import PerRow

_BRANCHES = 8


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

    def column_type(self, name: str) -> ColumnType:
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
        leaf = dask.delayed(
            lambda part: summarise(PandasChunk.of(part)), name="summarise", pure=False
        )
        branch = dask.delayed(lambda *parts: reduce(merge, parts), name="merge", pure=False)
        level = [leaf(partition) for partition in self._select(names).to_delayed()]
        while len(level) > 1:
            level = [branch(*level[at : at + _BRANCHES]) for at in range(0, len(level), _BRANCHES)]
        return level[0].compute()

    def map_rows(self, names: Sequence[str], compute: Callable[[Chunk], RowValues]) -> dd.DataFrame:
        def table(partition: pd.DataFrame) -> pd.DataFrame:
            chunk = PandasChunk.of(partition)
            return chunk.keyed(*compute(chunk))

        selected = self._select(names)
        return selected.map_partitions(table, meta=table(selected._meta))

    def collect(self, names: Sequence[str]) -> Chunk:
        return PandasChunk.of(self._select(names).compute())

    def with_columns(self, columns: Mapping[str, PerRow], option: str) -> "DaskSource":
        frame = self._frame.drop(columns=[self._keys[n] for n in columns if n in self._keys])
        for name, values in columns.items():
            if not isinstance(values, dd.Series):
                values = self._partitioned(values, option)
            elif values.npartitions != frame.npartitions:
                raise FramestatError(
                    f"{option} is not partitioned like the frame; derive it from the same frame"
                )
            frame = frame.map_partitions(
                _assign,
                values,
                name,
                option,
                align_dataframes=False,
                meta=frame._meta.assign(**{name: values._meta.array}),
            )
        return DaskSource(frame)

    def _partitioned(self, values: PerRow, option: str) -> dd.Series:
        """Values in the frame's row order, cut as its partitions are."""
        lengths = self._frame.map_partitions(len).compute().to_numpy()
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


def _assign(partition: pd.DataFrame, values: pd.Series, name: str, option: str) -> pd.DataFrame:
    if len(values) != len(partition):
        raise FramestatError(f"{option} does not have the frame's rows; derive it from the frame")
    return partition.assign(**{name: values.array})
