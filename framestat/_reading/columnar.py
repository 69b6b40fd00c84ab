"""Parquet and Feather files. Parquet can also be read lazily."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars as pl

from framestat._errors import FramestatError, WayOut, message
from framestat._reading.contents import FileContents, Guesses, in_order, unnamed, unused_name
from framestat._reading.local_file import native_reader, reading, unpacked_limit
from framestat._reading.options import Format, NaValues, ReadRequest
from framestat._reading.table.cells import (
    tidy_column,
    tidy_labels,
    tidy_text,
    without_missing_numbers,
)
from framestat._reading.table.columns import note_missing_markers
from framestat._reading.table.layout import ROW_LABELS
from framestat._support.files import PathLike

_PANDAS_INDEX = "__index_level_0__"
_EXTRA_PACKING = 4  # Parquet packs repeated answers tighter than gzip does


def stored_cells(file: Path, format: Format) -> int:
    with native_reader(format):
        stored, positions, _ = _scan(file, format, ReadRequest(), Guesses())
        return int(stored.select(pl.len()).collect().item()) * len(positions)


def read_columnar(
    file: Path, format: Format, options: ReadRequest, guesses: Guesses
) -> FileContents:
    with native_reader(format):
        stored, positions, row_labels = _scan(file, format, options, guesses)
        n_rows = stored.select(pl.len()).collect().item()
        if n_rows * len(positions) > _EXTRA_PACKING * unpacked_limit(file):
            scan = "scan_ipc" if format == "feather" else "scan_parquet"
            raise FramestatError(
                message(
                    f"it claims {n_rows:,} rows, far more than a file of its size holds; ",
                    "if you trust it, ",
                    WayOut(scan, f"open it with polars.{scan}"),
                )
            )
        raw = stored.collect()
    if raw.is_empty():
        raise FramestatError("it holds no rows; export it again")
    columns = {column.name: _tidy(column, column.name, options, row_labels) for column in raw}
    if options.na_values is None:
        note_missing_markers([unnamed(column) for column in raw], columns, guesses)
    labels = saved_labels(file, format)
    return FileContents(pl.DataFrame(columns), labels, row_labels, positions=positions)


def scan_parquet(
    path: PathLike, na_values: NaValues | None = None, *, row_labels: bool | None = None
) -> pl.LazyFrame:
    """A lazy frame with the values that `read` gives.

    Only the file's footer is read here. Damage elsewhere raises Polars' own error on collecting.
    """
    options = ReadRequest(na_values=na_values, row_labels=row_labels)
    with reading(path) as file, native_reader("parquet"):
        stored, _, labels = _scan(file, "parquet", options, Guesses())
        columns = []
        for position, empty in enumerate(pl.DataFrame(schema=stored.collect_schema())):
            tidy = partial(_tidy, name=empty.name, options=options, row_labels=labels)
            dtype = tidy(empty).dtype
            columns.append(pl.nth(position).map_batches(tidy, dtype, is_elementwise=True))
        return stored.select(columns)


def saved_labels(file: Path, format: Format) -> dict[str, str]:
    """The labels in the `attrs` of the pandas frame that was saved, if it was one."""
    with native_reader(format):
        attrs = _metadata(file, format, "PANDAS_ATTRS")
        attrs = attrs or _metadata(file, format, "pandas").get("attributes") or {}
        labels = attrs.get("variable_labels")
    if not isinstance(labels, dict):
        return {}
    return tidy_labels((tidy_text(name), text) for name, text in labels.items())


def _metadata(file: Path, format: Format, key: str) -> dict[str, Any]:
    with file.open("rb") as stream:
        if format == "parquet":
            return dict(json.loads(pl.read_parquet_metadata(stream).get(key, "{}")))
        if not _has_pyarrow():
            return {}
        import pyarrow.ipc

        stored = pyarrow.ipc.open_file(stream).schema.metadata or {}
        return dict(json.loads(stored.get(key.encode(), "{}")))


def _has_pyarrow() -> bool:
    try:
        import pyarrow  # noqa: F401
    except ImportError:
        return False
    return True


def _scan(
    file: Path, format: Format, options: ReadRequest, guesses: Guesses
) -> tuple[pl.LazyFrame, dict[str, int], str | None]:
    """The stored columns under their final names, their positions, and the row labels' name."""
    scan = pl.scan_parquet if format == "parquet" else pl.scan_ipc
    stored = scan(file, glob=False, hive_partitioning=False)
    schema = stored.collect_schema()
    described = {
        column["field_name"]: column
        for column in _metadata(file, format, "pandas").get("columns", [])
    }
    stored = stored.cast(pl.Schema(_pandas_orders(file, format, schema, described, guesses)))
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
    positions = in_order(schema)
    columns = [
        _as_pandas_shows(pl.nth(positions[name] - 1), described.get(name, {})).alias(names[name])
        for name in order
    ]
    return stored.select(columns), {names[name]: positions[name] for name in order}, row_labels


def _as_pandas_shows(column: pl.Expr, described: dict[str, Any]) -> pl.Expr:
    """pandas stores a period as a count from 1970, and an interval as its two ends."""
    dtype = str(described.get("numpy_type"))
    if not dtype.startswith(("period[", "interval[")):
        return column
    return column.map_batches(partial(_spelled, dtype=dtype), pl.String, is_elementwise=True)


def _spelled(column: pl.Series, dtype: str) -> pl.Series:
    stored = column.to_physical().to_list()
    parsed: Any = pd.api.types.pandas_dtype(dtype)

    def text(value: Any) -> str:
        if isinstance(parsed, pd.PeriodDtype):
            return str(pd.Period(ordinal=value, freq=parsed.freq))
        left, right = np.array(list(value.values())).astype(parsed.subtype)
        ends = pd.array([left, right]).tolist()
        return str(pd.Interval(*ends, closed=parsed.closed or "right"))

    return pl.Series([None if value is None else text(value) for value in stored], dtype=pl.String)


def _pandas_orders(
    file: Path, format: Format, schema: pl.Schema, described: dict[str, Any], guesses: Guesses
) -> dict[str, pl.Enum]:
    """The levels of ordered pandas categoricals. Polars drops them, so this takes pyarrow."""
    unordered = [name for name, dtype in schema.items() if isinstance(dtype, pl.Categorical)]
    ordered = [n for n in unordered if (described.get(n, {}).get("metadata") or {}).get("ordered")]
    if not _has_pyarrow():
        if doubtful := (unordered if format == "feather" else ordered):
            guesses.doubt(
                f"Any order of the categories of {doubtful[0]!r} is lost; "
                "install pyarrow to keep it."
            )
        return {}
    levels: dict[str, dict[str, None]] = {name: {} for name in ordered}
    for batch in _batches(file, format, ordered) if ordered else ():
        for name in ordered:
            levels[name] |= dict.fromkeys(batch[name].dictionary.to_pylist())
    return {name: pl.Enum(list(found)) for name, found in levels.items()}


def _batches(file: Path, format: Format, names: list[str]) -> Iterator[Any]:
    import pyarrow.feather
    import pyarrow.parquet

    if format == "feather":
        yield from pyarrow.feather.read_table(file, columns=names).to_batches()
        return
    with pyarrow.parquet.ParquetFile(file) as stored:
        yield from stored.iter_batches(columns=names)


def _tidy(column: pl.Series, name: str, options: ReadRequest, row_labels: str | None) -> pl.Series:
    column, markers, dtype = unnamed(column), options.markers_for(name), column.dtype
    if name == row_labels:
        return column.cast(pl.String)
    if dtype.is_decimal():
        column = column.cast(pl.Float64)
    if dtype.is_numeric():
        return without_missing_numbers(column, markers)
    if not isinstance(dtype, pl.String | pl.Categorical | pl.Enum | pl.Null):
        return column
    texts, _ = tidy_column(column.cast(pl.String), markers)
    if isinstance(dtype, pl.Enum):
        levels, _ = tidy_column(dtype.categories, markers)
        return texts.cast(pl.Enum(levels.drop_nulls().unique(maintain_order=True)))
    return texts
