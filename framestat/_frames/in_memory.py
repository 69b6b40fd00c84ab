"""pandas and Polars frames that are in memory: a single chunk, whose codes are kept."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy

import numpy as np
import pandas as pd
import polars as pl

from framestat._errors import FramestatError, warn
from framestat._frames.answers import MISSING, Vocabulary
from framestat._frames.chunk import Chunk, ColumnType, is_attached
from framestat._frames.pandas_chunk import (
    PandasChunk,
    column_name,
    index_title,
    key_label,
    pandas_column_type,
)
from framestat._frames.polars_chunk import PolarsChunk, polars_column_type
from framestat._frames.source import RowValues, Source, Summary, as_array
from framestat._frames.tables import Labelled, detached, polars_columns
from framestat._frames.types import PerRow, ResultTable


class _InMemory(Source):
    chunk: Chunk

    def count_rows(self) -> int:
        return self.chunk.n_rows

    def reduce(
        self,
        names: Sequence[str],
        summarise: Callable[[Chunk], Summary],
        merge: Callable[[Summary, Summary], Summary],
    ) -> Summary:
        return summarise(self.chunk)

    def map_rows(
        self, names: Sequence[str], compute: Callable[[Chunk], RowValues], key: str | None = None
    ) -> ResultTable:
        return self.chunk.keyed(*compute(self.chunk), key)

    def collect(self, names: Sequence[str]) -> Chunk:
        return self.chunk


class PandasSource(_InMemory):
    library = "pandas"
    chunk: PandasChunk

    def __init__(self, frame: pd.DataFrame) -> None:
        labels = frame.attrs.get("variable_labels")
        if isinstance(labels, Mapping):
            self.variable_labels = {column_name(k): str(v) for k, v in labels.items() if v}
        declared = frame.attrs.get("declared")
        if isinstance(declared, Mapping) and isinstance(declared.get("measures"), Mapping):
            self.nominal = nominal_among(declared["measures"])
        snapshot = detached(frame)
        # pandas would copy the attrs into every column taken out.
        snapshot.attrs = {}
        keys = frame.columns.tolist()
        self._names = [column_name(key) for key in keys]
        self._keys = dict(zip(self._names, keys, strict=True))
        self._types: dict[str, ColumnType] = {}
        self.columns_title = index_title(frame.columns)
        self.chunk = PandasChunk.of(snapshot)

    @property
    def all_names(self) -> Sequence[str]:
        return self._names

    def column_type(self, name: str) -> ColumnType:
        if name not in self._types:
            self._types[name] = pandas_column_type(self.chunk.columns[name])
        return self._types[name]

    def column_label(self, name: str) -> str:
        return key_label(self._keys[name])

    def with_columns(self, columns: Mapping[str, PerRow], option: str) -> "PandasSource":
        index = self.chunk.index
        added = {name: as_pandas(values, option, index) for name, values in columns.items()}
        source = copy(self)
        source._names = [name for name in self._names if name not in added] + list(added)
        source._types = {}
        source.chunk = PandasChunk({**self.chunk.columns, **added}, index)
        source.chunk.keep_codes_of(self.chunk, but=added)
        return source


class PolarsSource(_InMemory):
    library = "polars"
    chunk: PolarsChunk

    def __init__(self, frame: pl.DataFrame) -> None:
        self.chunk = PolarsChunk(frame.clone())
        self._schema = frame.schema

    @property
    def all_names(self) -> Sequence[str]:
        return self._schema.names()

    def column_type(self, name: str) -> ColumnType:
        return polars_column_type(self._schema[name])

    def expand(self, selector: pl.Expr) -> list[str]:
        return selected_names(self._schema, selector)

    def with_columns(self, columns: Mapping[str, PerRow], option: str) -> "PolarsSource":
        added = {
            name: values
            if isinstance(values, pl.Expr)
            else as_polars(values, option, self.count_rows())
            for name, values in columns.items()
        }
        with polars_errors(option):
            source = PolarsSource(self.chunk.frame.with_columns(**added))
        source.chunk.keep_codes_of(self.chunk, but=added)
        source.nominal = self.nominal
        return source


def nominal_among(measures: Mapping[str, str]) -> frozenset[str]:
    return frozenset(name for name, measure in measures.items() if measure == "nominal")


@contextmanager
def polars_errors(what: str) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = " ".join(str(error).strip().split("\n\n")[0].split())
        raise FramestatError(f"Polars could not evaluate {what}: {cause}") from error


def selected_names(schema: pl.Schema, selector: pl.Expr) -> list[str]:
    if not selector.meta.is_column_selection():
        raise FramestatError("an expression may only select columns here; add the column first")
    with polars_errors("the selection of columns"):
        names = pl.LazyFrame(schema=schema).select(selector).collect_schema().names()
    return [name for name in names if not is_attached(name)]


def as_pandas(values: PerRow, option: str, index: pd.Index) -> pd.Series:
    """A copy of the values in the frame's order. A Series is matched by its index."""
    values = as_array(values, option, len(index))
    if isinstance(values, pl.Series):
        if isinstance(values.dtype, pl.Enum):
            return pd.Series(pd.Categorical(values.to_list(), values.dtype.categories, True))
        return pd.Series(values.to_numpy(writable=True))
    if not isinstance(values, pd.Series):
        return pd.Series(values)
    if values.index.equals(index):
        return values.copy()
    is_default = values.index.equals(pd.RangeIndex(len(index)))
    if values.index.is_unique and index.is_unique and index.isin(values.index).all():
        if is_default:
            warn(
                f"the frame's rows were reordered, and {option} has the default index: they are "
                "matched by index. Confirm that with .loc[df.index], or match them by position "
                "with .set_axis(df.index)"
            )
        return values.reindex(index)
    if is_default:
        return values.copy()
    raise FramestatError(
        f"the index of {option} is not the frame's, so their rows cannot be matched; "
        "if they are in the same order, say so with .set_axis(df.index)"
    )


def as_polars(values: PerRow, option: str, n_rows: int) -> pl.Series:
    """A copy of the values. Goes through our own codes, as Polars would need pyarrow."""
    values = as_array(values, option, n_rows)
    if isinstance(values, pl.Series):
        return values.clone()
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return pl.Series(values)
    series = pd.Series(values)
    chunk, kind = PandasChunk({"": series}, series.index), pandas_column_type(series)
    if kind.storage == "number":
        return pl.Series(chunk.numbers("").copy())
    answers = chunk.answers([""])[0]
    known = Vocabulary(tuple(label for label in answers.vocabulary.labels if label != MISSING))
    labelled = polars_columns({"": Labelled(answers.recoded(known), known.labels)})[0]
    if kind.storage == "boolean":
        return labelled.cast(pl.String) == "True"
    return labelled if kind.storage == "categorical" else labelled.cast(pl.String)
