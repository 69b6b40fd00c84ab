"""Recognising the user's frame."""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

import pandas as pd
import polars as pl

from framestat._errors import FramestatError, quoted
from framestat._frames.in_memory import PandasSource, PolarsSource, polars_errors
from framestat._frames.lazy import LazySource
from framestat._frames.pandas_chunk import column_name
from framestat._frames.query_order import WAY_OUT
from framestat._frames.source import Source, unmatchable
from framestat._frames.types import Frame, PerRow
from framestat._support.processes import check_polars_runs

if TYPE_CHECKING:
    import dask.dataframe as dd


def is_frame(value: object) -> bool:
    return isinstance(value, pd.DataFrame | pl.DataFrame | pl.LazyFrame) or _is_dask(value)


def open_frame(frame: Frame) -> Source:
    if isinstance(frame, pd.DataFrame):
        return PandasSource(frame)
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        check_polars_runs()
        return PolarsSource(frame) if isinstance(frame, pl.DataFrame) else LazySource(frame)
    if _is_dask(frame):
        from framestat._frames.dask_source import DaskSource

        return DaskSource(cast("dd.DataFrame", frame))
    raise FramestatError(
        f"expected a pandas, Polars or Dask DataFrame, not {type(frame).__name__}; "
        "open a file with framestat.read, or wrap an array in pd.DataFrame"
    )


def first_rows(frame: Frame, n_rows: int) -> Frame:
    """In memory. Of a Dask frame, no more than its first partition."""
    if isinstance(frame, pl.LazyFrame):
        with polars_errors("the query"):
            return frame.head(n_rows).collect()
    if isinstance(frame, pd.DataFrame | pl.DataFrame):
        return frame.head(n_rows)
    return cast(Any, frame).partitions[0].compute().head(n_rows)


def header_rows_of(frame: Frame) -> int:
    """How many `read` found, where the frame remembers."""
    found = frame.attrs.get("header_rows") if isinstance(frame, pd.DataFrame) else None
    return found if isinstance(found, int) else 1


def columns_of(value: Any) -> Mapping[str, PerRow] | None:
    """The columns of a frame or of a named Series; None for anything else."""
    if isinstance(value, pd.Series | pl.Series):
        return None if value.name in (None, "") else {column_name(value.name): value}
    if isinstance(value, pl.LazyFrame) and not LazySource(value).keeps_its_order:
        raise unmatchable("the lazy frame of variables", "its query", WAY_OUT)
    if isinstance(value, pl.DataFrame | pl.LazyFrame):
        return value.lazy().collect().to_dict()
    if not is_frame(value):
        return None
    columns = {column_name(key): value[key] for key in value.columns}
    if len(columns) < len(value.columns):
        raise FramestatError(
            f"the frame has duplicated columns among {quoted(columns)}; rename or drop them"
        )
    return columns


def _is_dask(value: object) -> bool:
    dask_frames = sys.modules.get("dask.dataframe")
    return dask_frames is not None and isinstance(value, dask_frames.DataFrame)
