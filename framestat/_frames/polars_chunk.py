"""Reading a Polars frame, or one batch of a lazy one."""

from typing import cast

import numpy as np
import polars as pl

from framestat._errors import FramestatError
from framestat._frames.answers import LEVELS_KEPT_UNCHECKED, Answers
from framestat._frames.chunk import Chunk, ColumnType, check_key_is_free
from framestat._frames.tables import NamedColumns, polars_columns
from framestat._support.arrays import Mask, Vector, few_codes

_PEEK = 4_096
_FEW = 127
_LEVELS_WORTH_COMPARING = 40
# Up to here plain Python is quicker than setting up the queries.
_SHORT = 2_000


def polars_column_type(dtype: pl.DataType) -> ColumnType:
    if isinstance(dtype, pl.Enum):
        return ColumnType("categorical", ordered=True, levels=len(dtype.categories))
    if dtype == pl.Boolean:
        return ColumnType("boolean", levels=2)
    if dtype.is_numeric():
        return ColumnType("number")
    if dtype.is_temporal():
        return ColumnType("date")
    # A Polars Categorical declares neither levels nor an order.
    if isinstance(dtype, pl.String | pl.Categorical | pl.Null | pl.Binary):
        return ColumnType("text")
    return ColumnType("other")


class PolarsChunk(Chunk):
    def __init__(self, frame: pl.DataFrame, positions: pl.Series | None = None) -> None:
        super().__init__(frame.height)
        self.frame = frame
        self._positions = positions

    def _column(self, name: str) -> pl.Series:
        """Nameless, as a Series' own methods take a name like "^a$" for a pattern."""
        return self.frame.get_column(name).alias("")

    def _read_answers(self, name: str) -> Answers:
        column = self._column(name)
        dtype = column.dtype
        if isinstance(dtype, pl.Enum):
            return Answers.from_levels(_codes(column), dtype.categories.to_list(), declared=True)
        if column.null_count() == len(column):
            return Answers.from_levels(np.full(len(column), -1), [])
        if dtype == pl.Boolean:
            gaps = column.is_null().to_numpy() if column.null_count() else None
            return Answers.from_flags(column.fill_null(False).to_numpy(), gaps)
        if isinstance(dtype, pl.Categorical):
            return _categorical_answers(column)
        if dtype == pl.String:
            return _text_answers(column)
        if polars_column_type(dtype).storage == "other":
            raise FramestatError(
                f"column {name!r} holds values of type {dtype}; give it one answer per row"
            )
        if dtype.is_integer() and column.has_nulls() and (answers := _small_integers(column)):
            return answers
        if dtype in (pl.Int8, pl.Int16, pl.Int32, pl.Int64, pl.UInt8, pl.Float32, pl.Float64):
            answers = Answers.from_small_numbers(column.to_numpy())
            if answers is not None:
                return answers
        if dtype.is_numeric() and (answers := _few_answers(column)) is not None:
            return answers
        levels = column.drop_nulls().unique().sort()
        return Answers.from_levels(_places(column, levels), _values(levels))

    def _is_text(self, name: str) -> bool:
        return self._column(name).dtype == pl.String

    def _read_numbers(self, name: str) -> Vector | None:
        column = self._column(name)
        if column.dtype.is_numeric() or column.dtype == pl.Boolean:
            return column.cast(pl.Float64).to_numpy()
        return None

    def head(self, name: str, n_rows: int) -> "PolarsChunk":
        return PolarsChunk(self._column(name).head(n_rows).alias(name).to_frame())

    def count_distinct(self, name: str) -> int:
        return self._column(name).n_unique()

    def keyed(self, columns: NamedColumns, keep: Mask | None, key: str | None) -> pl.DataFrame:
        if key is not None:
            check_key_is_free(key, columns)
            keys = self._column(key) if keep is None else self._column(key).filter(pl.Series(keep))
            return pl.DataFrame([keys.alias(key), *polars_columns(columns)])
        rows = np.arange(self.n_rows) if self._positions is None else self._positions.to_numpy()
        positions = pl.Series("row", rows if keep is None else rows[keep], pl.Int64)
        return pl.DataFrame([positions, *polars_columns(columns)])


def _codes(column: pl.Series) -> np.ndarray:
    """An Enum's codes, −1 being a gap."""
    physical = column.to_physical()
    if physical.null_count():
        physical = physical.cast(pl.Int16 if physical.dtype == pl.UInt8 else pl.Int64).fill_null(-1)
    return physical.to_numpy()


def _small_integers(column: pl.Series) -> Answers | None:
    """With gaps, which would otherwise make floats of them."""
    low, high = cast(int, column.min()), cast(int, column.max())
    if high - low >= LEVELS_KEPT_UNCHECKED or max(-low, high) > _FEW:
        return None
    codes = column.cast(pl.Int8, wrap_numerical=True).fill_null(low - 1).to_numpy() - np.int8(low)
    return Answers.from_levels(codes, range(low, high + 1))


def _places(column: pl.Series, levels: pl.Series) -> np.ndarray:
    """Among its sorted levels, −1 being a gap. Close whole numbers are looked up, with no sort."""
    if column.dtype.is_integer() and levels[0] >= 0 and levels[-1] < len(column):
        places = np.full(levels[-1] + 2, -1)
        places[levels.cast(pl.Int64).to_numpy()] = np.arange(len(levels))
        return places.take(column.cast(pl.Int64).fill_null(-1).to_numpy())
    return (column.rank("dense").cast(pl.Int64) - 1).fill_null(-1).to_numpy()


def _values(levels: pl.Series) -> list[object]:
    """A short float stays one, for its label's sake."""
    return list(levels.to_numpy() if levels.dtype.is_float() else levels)


def _few_answers(column: pl.Series) -> Answers | None:
    """By their 64-bit hashes, which two of so few values share less than once in 10¹⁶ columns."""
    if len(column) <= _SHORT:
        return None
    if column.head(_PEEK).n_unique() > _LEVELS_WORTH_COMPARING // 2:
        return None
    if (found := few_codes(column.hash().to_numpy(), _LEVELS_WORTH_COMPARING)) is None:
        return None
    codes, firsts = found
    return Answers.from_levels(codes, _values(column.gather(firsts)))


def _text_answers(column: pl.Series) -> Answers:
    """The first rows nearly always hold every answer, which saves hashing the column twice."""
    if len(column) <= _SHORT:
        seen: dict[str | None, int] = {}
        codes = [seen.setdefault(text, len(seen)) for text in column.to_list()]
        return Answers.from_levels(np.array(codes), list(seen))
    if (answers := _few_answers(column)) is not None:
        return answers
    levels = column.head(_PEEK).drop_nulls().unique().sort()
    coded = column.cast(pl.Enum(levels), strict=False)
    if coded.null_count() > column.null_count():
        later = column.filter(coded.is_null()).drop_nulls().unique().sort()
        levels = pl.concat([levels, later])
        coded = column.cast(pl.Enum(levels))
    return Answers.from_levels(_codes(coded), levels.to_list())


def _categorical_answers(column: pl.Series) -> Answers:
    """Categoricals share one pool of codes, of which a column uses a few, found in its head."""
    physical = column.to_physical()
    has_gaps = column.null_count() > 0
    values = (physical.cast(pl.Int64).fill_null(-1) if has_gaps else physical).to_numpy()
    pooled, firsts = np.unique(values[:_PEEK], return_index=True)
    pooled, firsts = pooled[pooled >= 0].astype(np.intp), firsts[pooled >= 0]
    if not 0 < len(pooled) < _FEW:
        return _text_answers(column.cast(pl.String))
    levels = [column[row] for row in firsts.tolist()]
    low, high = int(pooled[0]), int(pooled[-1])
    is_a_run = not has_gaps and high - low + 1 == len(pooled)
    if is_a_run and values.max() == high and (not low or values.min() == low):
        codes = values.astype(np.uint8)
        codes -= low % 256
        return Answers.from_levels(codes, levels)
    # Slot 0 is for gaps. Codes that the head does not show fall on _FEW.
    lookup = np.full(high + 3, _FEW, np.int8)
    lookup[0], lookup[pooled + 1] = -1, np.arange(len(pooled))
    found = lookup.take(np.add(values, 1, dtype=np.intp), mode="clip")
    if found.max() == _FEW:
        return _text_answers(column.cast(pl.String))
    return Answers.from_levels(found, levels)
