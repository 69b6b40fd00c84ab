"""Putting `.mca` on the libraries' frames."""

from typing import Any

import pandas as pd
import polars as pl

from framestat._support.import_hook import when_imported
from framestat._support.processes import watch_forks


class _Attribute:
    """Gives a frame its accessor.

    The libraries' own registration stores the accessor on the frame, and that cycle holds a
    large frame in memory until the next garbage collection.
    """

    def __get__(self, frame: Any, owner: type) -> Any:
        from framestat._accessor import Accessor

        return Accessor if frame is None else Accessor(frame)


def register() -> None:
    watch_forks()
    for frame_type in (pd.DataFrame, pl.DataFrame, pl.LazyFrame):
        _register_on(frame_type)
    when_imported("dask.dataframe", lambda library: _register_on(library.DataFrame))


def _register_on(frame_type: Any) -> None:
    frame_type.mca = _Attribute()
