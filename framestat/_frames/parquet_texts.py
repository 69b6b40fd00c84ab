"""Text columns of Parquet files, read as the codes that the files already hold.

Polars and Dask spell out every cell of such a column, or hash it again if pandas wrote it.
pyarrow, where it is installed, hands over the files' own dictionaries, several times as fast.
"""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import repeat
from typing import TYPE_CHECKING

import polars as pl

from framestat._frames.answers import Answers
from framestat._frames.chunk import Chunk
from framestat._frames.polars_chunk import PolarsChunk
from framestat._frames.tables import NamedColumns
from framestat._frames.types import ResultTable
from framestat._support.arrays import Mask, Vector

if TYPE_CHECKING:
    import pyarrow as pa
    import pyarrow.parquet as pq

# Polars is the quicker over small groups of rows, and over identifiers.
_FEWEST_ROWS = 20_000
_MOST_BYTES_PER_ROW = 1.5
_RUN_ROWS = 1 << 17
_BUFFER_BYTES = 1 << 20
_CHANGING_OPTIONS = ("n_rows", "column_mapping", "deletion_files")


class IrregularFilesError(Exception):
    """A later file is unlike the first, or cannot be read in this way."""


class CodedChunk(Chunk):
    """Columns that are coded already, beside a chunk of the others."""

    def __init__(self, coded: Mapping[str, Answers], others: Chunk) -> None:
        super().__init__(len(next(iter(coded.values())).codes))
        self._answers.update(coded)
        self._coded, self._others = coded, others

    def _read_answers(self, name: str) -> Answers:
        return self._others._read_answers(name)

    def _is_text(self, name: str) -> bool:
        return self._others._is_text(name)

    def _read_numbers(self, name: str) -> Vector | None:
        return None if name in self._coded else self._others._read_numbers(name)

    def head(self, name: str, n_rows: int) -> Chunk:
        if name not in self._coded:
            return self._others.head(name, n_rows)
        return CodedChunk({name: self._coded[name].select(slice(n_rows))}, self._others)

    def count_distinct(self, name: str) -> int:
        if name not in self._coded:
            return self._others.count_distinct(name)
        return len(self._coded[name].chosen_labels())

    def keyed(self, columns: NamedColumns, keep: Mask | None, key: str | None) -> ResultTable:
        raise NotImplementedError("tables of rows are made from the library's own chunks")


@dataclass(frozen=True)
class StoredTexts:
    """The text columns of a Polars scan."""

    paths: list[str]
    names: list[str]
    file_columns: Mapping[str, bool]

    @classmethod
    def find(cls, texts: pl.LazyFrame) -> "StoredTexts | None":
        """Those of a query's columns that are worth it, if the query does no more than scan."""
        try:
            paths, partitioned = _scanned_files(texts)
            if not paths:
                return None
            import pyarrow.parquet as pq

            stored = pq.read_metadata(paths[0])
            worthwhile, n_rows = columns_of_few_labels(stored), stored.row_group(0).num_rows
            file_columns = _file_columns(stored)
        except Exception:  # No pyarrow, a plan that Polars will not show, or a file to refuse.
            return None
        names = [name for name in texts.collect_schema() if name in worthwhile - partitioned]
        return cls(paths, names, file_columns) if names and n_rows >= _FEWEST_ROWS else None

    def chunks(self, others: Iterator[pl.DataFrame] | None, size: int) -> Iterator[CodedChunk]:
        """Beside each batch of the other columns, or in batches of `size` if there is none."""
        runs = self._runs()
        waiting = next(runs, None)
        for frame in repeat(pl.DataFrame()) if others is None else others:
            missing, parts = size if others is None else frame.height, []
            while missing and waiting is not None:
                parts.append([each.select(slice(missing)) for each in waiting])
                taken = len(parts[-1][0].codes)
                rest = [each.select(slice(taken, None)) for each in waiting]
                waiting = rest if len(rest[0].codes) else next(runs, None)
                missing -= taken
            if not parts or (missing and others is not None):
                raise IrregularFilesError
            yield CodedChunk(end_to_end(self.names, parts), PolarsChunk(frame))
            if others is None and waiting is None:
                return
        if waiting is not None:
            raise IrregularFilesError

    def _runs(self) -> Iterator[list[Answers]]:
        for path in self.paths:
            with opened(path, self.names) as file:
                if _file_columns(file.metadata) != self.file_columns:
                    raise IrregularFilesError
                yield from coded_runs(file, self.names, threaded=pl.thread_pool_size() > 1)


@contextmanager
def opened(path: str, coded: Sequence[str] = ()) -> Iterator["pq.ParquetFile"]:
    """Any failure to read it is an `IrregularFilesError`."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        with pq.ParquetFile(
            path, read_dictionary=coded, buffer_size=_BUFFER_BYTES, pre_buffer=False
        ) as file:
            yield file
    except (pa.ArrowException, OSError, KeyError, ValueError) as error:
        raise IrregularFilesError from error


def coded_runs(
    file: "pq.ParquetFile",
    names: Sequence[str],
    row_groups: Sequence[int] | None = None,
    threaded: bool = False,
) -> Iterator[list[Answers]]:
    """Runs of rows in the file's order, none empty. Each has dictionaries of its own."""
    for batch in file.iter_batches(_RUN_ROWS, row_groups, names, use_threads=threaded):
        if batch.num_rows:
            yield [_answers(batch.column(name)) for name in names]


def end_to_end(names: Sequence[str], runs: Iterable[list[Answers]]) -> dict[str, Answers]:
    return dict(zip(names, map(Answers.concatenate, zip(*runs, strict=True)), strict=True))


def columns_of_few_labels(stored: "pq.FileMetaData") -> set[str]:
    """Judged by the room that they take in the first group of rows."""
    if not stored.num_rows:
        return set()
    group = stored.row_group(0)
    return {
        column.path_in_schema
        for column in map(group.column, range(group.num_columns))
        if column.physical_type == "BYTE_ARRAY"
        and "DICTIONARY" in str(column.encodings)
        and column.total_uncompressed_size <= _MOST_BYTES_PER_ROW * group.num_rows
    }


def _file_columns(stored: "pq.FileMetaData") -> dict[str, bool]:
    """Whether each is categorical, which Polars wants alike in all the files."""
    import pyarrow as pa

    return {
        each.name: pa.types.is_dictionary(each.type) for each in stored.schema.to_arrow_schema()
    }


def _scanned_files(query: pl.LazyFrame) -> tuple[list[str], set[str]]:
    """The local Parquet files of which the query gives whole columns, and those read off paths."""
    plan = query._ldf.visit()
    while type(step := plan.view_current_node()).__name__ == "SimpleProjection":
        plan.set_node(plan.get_inputs()[0])
    if type(step).__name__ != "Scan" or step.scan_type[0] != "parquet":
        return [], set()
    options = [step.predicate, *(getattr(step.file_options, name) for name in _CHANGING_OPTIONS)]
    paths = list(map(str, step.paths))
    if any(each is not None for each in options) or not all(map(os.path.isfile, paths)):
        return [], set()
    partitions = getattr(step, "hive_parts", None)  # Older versions show no plan that has any.
    return paths, set() if partitions is None else set(partitions.columns())


def _answers(column: "pa.Array") -> Answers:
    import pyarrow as pa

    labels = column.dictionary.to_pylist() if pa.types.is_dictionary(column.type) else [None]
    if not all(isinstance(label, str) for label in labels):
        raise IrregularFilesError
    if column.null_count:
        return Answers.from_levels(column.indices.fill_null(-1).to_numpy(), labels)
    codes = column.indices.to_numpy()
    return Answers.from_levels(codes.view(f"u{codes.itemsize}"), labels)
