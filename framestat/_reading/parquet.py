"""Parquet files, read whole or lazily."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from framestat._errors import FramestatError
from framestat._files import PathLike
from framestat._reading.cells import (
    tidy_column,
    tidy_labels,
    tidy_text,
    without_missing_numbers,
)
from framestat._reading.columns import note_missing_markers
from framestat._reading.contents import FileContents, Guesses, in_order, unnamed, unused_name
from framestat._reading.layout import ROW_LABELS
from framestat._reading.local_file import native_reader, reading, unpacked_limit
from framestat._reading.options import NaValues, ReadRequest

_PANDAS_INDEX = "__index_level_0__"
_EXTRA_PACKING = 4  # Parquet packs repeated answers tighter than gzip does


def read_parquet(file: Path, options: ReadRequest, guesses: Guesses) -> FileContents:
    with native_reader("parquet"):
        stored, row_labels = _scan(file, options, guesses)
        n_rows = stored.select(pl.len()).collect().item()
        if n_rows * len(stored.collect_schema()) > _EXTRA_PACKING * unpacked_limit(file):
            raise FramestatError(
                f"it claims {n_rows:,} rows, far more than a file of its size holds; if you "
                "trust it, open it with polars.scan_parquet"
            )
        raw = stored.collect()
    if raw.is_empty():
        raise FramestatError("it holds no rows; export it again")
    columns = {column.name: _tidy(column, column.name, options, row_labels) for column in raw}
    if options.na_values is None:
        note_missing_markers([unnamed(column) for column in raw], columns, guesses)
    names = list(columns)
    if row_labels is not None and _PANDAS_INDEX in (
        in_file := list(_stored(file).collect_schema())
    ):
        names.insert(in_file.index(_PANDAS_INDEX), names.pop(0))
    return FileContents(
        pl.DataFrame(columns), parquet_labels(file), row_labels, positions=in_order(names)
    )


def scan_parquet(
    path: PathLike, na_values: NaValues | None = None, *, row_labels: bool | None = None
) -> pl.LazyFrame:
    """A lazy frame with the values that `read` gives.

    Only the file's footer is read here. Damage elsewhere raises Polars' own error on collecting.
    """
    options = ReadRequest(na_values=na_values, row_labels=row_labels)
    with reading(path) as file, native_reader("parquet"):
        stored, labels = _scan(file, options, Guesses())
        columns = []
        for position, empty in enumerate(pl.DataFrame(schema=stored.collect_schema())):
            tidy = partial(_tidy, name=empty.name, options=options, row_labels=labels)
            dtype = tidy(empty).dtype
            columns.append(pl.nth(position).map_batches(tidy, dtype, is_elementwise=True))
        return stored.select(columns)


def parquet_labels(file: Path) -> dict[str, str]:
    """The labels in the `attrs` of the pandas frame that was saved, if it was one."""
    with native_reader("parquet"):
        labels = _metadata(file, "PANDAS_ATTRS").get("variable_labels")
    if not isinstance(labels, dict):
        return {}
    return tidy_labels((tidy_text(name), text) for name, text in labels.items())


def _metadata(file: Path, key: str) -> dict[str, Any]:
    with file.open("rb") as stream:
        return dict(json.loads(pl.read_parquet_metadata(stream).get(key, "{}")))


def _stored(file: Path) -> pl.LazyFrame:
    return pl.scan_parquet(file, glob=False, hive_partitioning=False)


def _scan(file: Path, options: ReadRequest, guesses: Guesses) -> tuple[pl.LazyFrame, str | None]:
    """The stored columns under their final names, and the name of the row labels."""
    stored = _stored(file)
    schema = stored.collect_schema()
    stored = stored.cast(pl.Schema(_pandas_orders(file, schema, guesses)))
    names = {name: tidy_text(name) for name in schema}
    if len(set(names.values())) < len(names):
        names = {name: name for name in schema}
    order, row_labels = list(schema), None
    if _PANDAS_INDEX in names and options.row_labels is not False and len(order) > 1:
        row_labels = names[_PANDAS_INDEX] = unused_name(ROW_LABELS, set(names.values()))
        order.sort(key=lambda name: name != _PANDAS_INDEX)
        guesses.note("The saved pandas index was taken as row labels.")
    elif options.row_labels:
        row_labels = names[order[0]]
    options.check_name_only(list(names.values()))
    positions = {name: position for position, name in enumerate(schema)}
    return stored.select(pl.nth(positions[name]).alias(names[name]) for name in order), row_labels


def _pandas_orders(file: Path, schema: pl.Schema, guesses: Guesses) -> dict[str, pl.Enum]:
    """The levels of ordered pandas categoricals. Polars drops them, so this takes pyarrow."""
    ordered = [
        column["field_name"]
        for column in _metadata(file, "pandas").get("columns", [])
        if (column.get("metadata") or {}).get("ordered")
        and schema.get(column["field_name"]) == pl.Categorical
    ]
    if not ordered:
        return {}
    try:
        import pyarrow.parquet
    except ImportError:
        guesses.doubt(
            f"The order of the categories of {ordered[0]!r} is lost; install pyarrow to keep it."
        )
        return {}
    levels: dict[str, dict[str, None]] = {name: {} for name in ordered}
    with pyarrow.parquet.ParquetFile(file) as stored:
        for batch in stored.iter_batches(columns=ordered):
            for name in ordered:
                levels[name] |= dict.fromkeys(batch[name].dictionary.to_pylist())
    return {name: pl.Enum(list(found)) for name, found in levels.items()}


def _tidy(column: pl.Series, name: str, options: ReadRequest, row_labels: str | None) -> pl.Series:
    column, markers, dtype = unnamed(column), options.markers_for(name), column.dtype
    if name == row_labels:
        return column.cast(pl.String)
    if dtype.is_decimal():
        column = column.cast(pl.Float64)
    if dtype.is_numeric():
        return without_missing_numbers(column, markers)
    if dtype not in (pl.String, pl.Categorical, pl.Enum, pl.Null):
        return column
    texts, _ = tidy_column(column.cast(pl.String), markers)
    if isinstance(dtype, pl.Enum):
        levels, _ = tidy_column(dtype.categories, markers)
        return texts.cast(pl.Enum(levels.drop_nulls().unique(maintain_order=True)))
    return texts
