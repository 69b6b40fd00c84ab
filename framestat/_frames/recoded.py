"""Between a user's frame and one that is recoded from it, column by column."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import polars as pl

from framestat._frames.answers import Answers, label_of
from framestat._frames.chunk import Chunk
from framestat._frames.pandas_chunk import PandasChunk
from framestat._frames.polars_chunk import PolarsChunk
from framestat._frames.tables import Labelled, pandas_columns, polars_columns
from framestat._support.arrays import Vector


@dataclass(frozen=True)
class Unchanged:
    """A column that is taken over as it is."""

    name: str


def recoded_frame(
    chunk: Chunk, columns: Mapping[str, Labelled | Vector | Unchanged]
) -> pd.DataFrame | pl.DataFrame:
    """A frame of the chunk's library, with its rows and, in pandas, their index."""
    kept = {name: own.name for name, own in columns.items() if isinstance(own, Unchanged)}
    new = {name: own for name, own in columns.items() if not isinstance(own, Unchanged)}
    if isinstance(chunk, PandasChunk):
        arrays = pandas_columns(new) | {n: chunk.columns[own].array for n, own in kept.items()}
        return pd.DataFrame({name: arrays[name] for name in columns}, index=chunk.index)
    assert isinstance(chunk, PolarsChunk)
    series = dict(zip(new, polars_columns(new), strict=True))
    series |= {name: chunk.frame.get_column(own).alias(name) for name, own in kept.items()}
    return pl.DataFrame([series[name] for name in columns])


def joined_lists(chunk: Chunk, name: str, separator: str) -> Answers | None:
    """A column of lists as text, the items joined; None if it holds other nested values."""
    if isinstance(chunk, PandasChunk):
        cells = chunk.columns[name].tolist()
    else:
        assert isinstance(chunk, PolarsChunk)
        cells = chunk.frame.get_column(name).to_list()
    seen: dict[str, int] = {}
    codes = np.empty(len(cells), np.intp)
    for row, cell in enumerate(cells):
        if not isinstance(cell, list | tuple | set | np.ndarray):
            if not pd.api.types.is_scalar(cell) or not pd.isna(cell):
                return None
            cell = []
        items = sorted(cell, key=str) if isinstance(cell, set) else list(cell)
        if not all(map(pd.api.types.is_scalar, items)):
            return None
        text = separator.join(label_of(item) for item in items if not pd.isna(item))
        codes[row] = seen.setdefault(text, len(seen))
    return Answers.from_levels(codes, list(seen))
