"""Reading a pandas frame, or one partition of a Dask frame."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from framestat._errors import FramestatError
from framestat._frames.answers import MISSING, Answers, label_of
from framestat._frames.chunk import Chunk, ColumnType, Storage, check_key_is_free
from framestat._frames.tables import NamedColumns, pandas_columns
from framestat._frames.types import Label
from framestat._support.arrays import Mask, Vector

_PEEK = 2_000
_OBJECT_STORAGE: dict[str, Storage] = {
    **dict.fromkeys(["integer", "floating", "mixed-integer-float", "decimal"], "number"),
    **dict.fromkeys(["date", "datetime", "datetime64", "time", "timedelta", "period"], "date"),
    "boolean": "boolean",
}


def pandas_column_type(column: pd.Series) -> ColumnType:
    dtype = column.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        return ColumnType("categorical", bool(dtype.ordered), len(dtype.categories))
    if _is_ordered_dictionary(dtype):
        return ColumnType("categorical", ordered=True)
    if dtype.kind == "b":
        return ColumnType("boolean", levels=2)
    if dtype.kind in "iuf" or str(dtype).startswith("decimal"):
        return ColumnType("number")
    if dtype.kind in "mM" or isinstance(dtype, pd.PeriodDtype) or str(dtype).startswith("time"):
        return ColumnType("date")
    if dtype.kind == "c" or _is_nested(dtype):
        return ColumnType("other")
    return ColumnType(_object_storage(column) if dtype == np.dtype(object) else "text")


def _object_storage(column: pd.Series) -> Storage:
    if len(column) and isinstance(first := column.iloc[0], str) and first.strip():
        return "text"
    found = pd.api.types.infer_dtype(column, skipna=True)
    if found.startswith("mixed"):
        # Blank text is a gap, and does not make text of a column of numbers.
        values = [x for x in column.dropna() if not isinstance(x, str) or x.strip()]
        if any(isinstance(x, list | dict | set | np.ndarray) for x in values):
            return "other"
        found = pd.api.types.infer_dtype(values)
    return _OBJECT_STORAGE.get(found, "text")


def _is_nested(dtype: object) -> bool:
    if not isinstance(dtype, pd.ArrowDtype):
        return False
    stored = getattr(dtype.pyarrow_dtype, "storage_type", dtype.pyarrow_dtype)
    return bool(stored.num_fields)


def _is_ordered_dictionary(dtype: object) -> bool:
    return isinstance(dtype, pd.ArrowDtype) and getattr(dtype.pyarrow_dtype, "ordered", False)


class PandasChunk(Chunk):
    def __init__(self, columns: Mapping[str, pd.Series], index: pd.Index) -> None:
        super().__init__(len(index))
        self.columns = columns
        self.index = index

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "PandasChunk":
        return cls({column_name(key): column for key, column in frame.items()}, frame.index)

    def _read_answers(self, name: str) -> Answers:
        column = self.columns[name]
        values = column.array
        if _is_ordered_dictionary(column.dtype):
            values = values.__arrow_array__().to_pandas().array
        if isinstance(values, pd.Categorical):
            return Answers.from_levels(values.codes, _listed(values.categories), declared=True)
        if column.dtype.kind == "b":
            gaps = column.isna().to_numpy() if column.hasnans else None
            return Answers.from_flags(column.fillna(False).to_numpy(bool), gaps)
        if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
            answers = Answers.from_small_numbers(column.to_numpy())
            if answers is not None:
                return answers
        try:
            codes, levels = _factorize(column)
        except (TypeError, NotImplementedError):
            raise FramestatError(
                f"column {name!r} holds lists or other nested values; give it one answer per row"
            ) from None
        return Answers.from_levels(codes, list(levels))

    def _is_text(self, name: str) -> bool:
        return isinstance(self.columns[name].dtype, pd.StringDtype | pd.ArrowDtype)

    def _read_numbers(self, name: str) -> Vector | None:
        column = self.columns[name]
        if column.dtype.kind not in "iufb":
            return None
        if isinstance(column.dtype, np.dtype):
            return np.asarray(column.to_numpy(), float)
        return column.to_numpy(float, na_value=np.nan)

    def row_labels(self) -> tuple[str, list[str]]:
        return index_title(self.index), [key_label(key) for key in self.index]

    def head(self, name: str, n_rows: int) -> "PandasChunk":
        column = self.columns[name].iloc[:n_rows]
        return PandasChunk({name: column}, column.index)

    def count_distinct(self, name: str) -> int:
        return len(self.answers([name])[0].chosen_labels())

    def keyed(self, columns: NamedColumns, keep: Mask | None, key: str | None) -> pd.DataFrame:
        index = self.index if keep is None else self.index[keep]
        table = pd.DataFrame(pandas_columns(columns), index=index.copy(), copy=False)
        if key is not None:
            check_key_is_free(key, columns)
            values = self.columns[key].array
            kept = values.copy() if keep is None else values[keep]
            table.insert(0, key, pd.Series(kept, table.index, self.columns[key].dtype))
        return table


def _listed(index: pd.Index) -> list[object]:
    """pandas takes several times as long to list Arrow's texts as Arrow does."""
    if isinstance(index.dtype, pd.StringDtype) and index.dtype.storage == "pyarrow":
        return list(index.array.__arrow_array__().to_pylist())
    return index.tolist()


def _factorize(column: pd.Series) -> tuple[np.ndarray, Iterable[object]]:
    """A long column of Python strings usually repeats a few objects: hash their addresses."""
    holds_objects = column.dtype == object or getattr(column.dtype, "storage", "") == "python"
    if holds_objects and len(column) > _PEEK:
        objects = np.asarray(column.array)
        if len(set(map(id, objects[:_PEEK]))) < _PEEK // 20:
            codes, addresses = pd.factorize(np.frombuffer(objects.tobytes(), np.intp))
            examples = np.empty(len(addresses), np.intp)
            examples[codes] = np.arange(len(codes))
            merged, levels = pd.factorize(objects[examples])
            return merged.astype(np.min_scalar_type(-len(levels) - 1)).take(codes), levels
    codes, found = pd.factorize(column)
    return codes, found.array


def key_label(key: Label) -> str:
    """The label of a row or column of a table; the levels of a multiple index are joined."""
    parts = key if isinstance(key, tuple) else (key,)
    labels = [label_of(part) for part in parts if pd.isna(part) is not True]
    return ", ".join(label for label in labels if label != MISSING) or MISSING


def index_title(index: pd.Index) -> str:
    return ", ".join(str(name) for name in index.names if name is not None)


def column_name(key: object) -> str:
    """Names are text everywhere, so that tables are the same from every library."""
    return str(key)
