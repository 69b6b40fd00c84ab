"""A Polars LazyFrame, streamed in batches: memory does not grow with the rows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from itertools import chain

import polars as pl

from framestat._errors import warn
from framestat._frames.chunk import Chunk, ColumnType, attached_name
from framestat._frames.in_memory import as_polars, polars_errors, selected_names
from framestat._frames.parquet_texts import IrregularFilesError, StoredTexts
from framestat._frames.polars_chunk import PolarsChunk, polars_column_type
from framestat._frames.query_order import WAY_OUT, keeps_its_order
from framestat._frames.source import RowValues, Source, Summary, unmatchable
from framestat._frames.types import PerRow
from framestat._support.threads import one_ahead

_BATCH_CELLS = 8_000_000
_BATCH_ROWS = (10_000, 500_000)
_POSITION = attached_name("position")


class LazySource(Source):
    library = "polars"
    streamed = True

    def __init__(self, frame: pl.LazyFrame) -> None:
        self._frame = frame
        with polars_errors("the lazy frame"):
            self._schema = frame.collect_schema()

    @property
    def all_names(self) -> Sequence[str]:
        return self._schema.names()

    @cached_property
    def keeps_its_order(self) -> bool:
        with polars_errors("the lazy frame"):
            return keeps_its_order(self._frame)

    def column_type(self, name: str) -> ColumnType:
        return polars_column_type(self._schema[name])

    def expand(self, selector: pl.Expr) -> list[str]:
        return selected_names(self._schema, selector)

    def count_rows(self) -> int:
        with polars_errors("the lazy frame"):
            return int(self._frame.select(pl.len()).collect(engine="streaming").item())

    def reduce(
        self,
        names: Sequence[str],
        summarise: Callable[[Chunk], Summary],
        merge: Callable[[Summary, Summary], Summary],
    ) -> Summary:
        fewest, most = _BATCH_ROWS
        size = min(max(_BATCH_CELLS // len(names), fewest), most)
        with polars_errors("the lazy frame"):
            if (texts := self._stored_texts(names)) is not None:
                others = [name for name in names if name not in texts.names]
                chunks = texts.chunks(self._batches(others, size) if others else None, size)
                # Polars reads irregular files, or says what is wrong with them.
                with suppress(IrregularFilesError), one_ahead(chunks) as coming:
                    return reduce(merge, map(summarise, coming))
            return reduce(merge, map(summarise, map(PolarsChunk, self._batches(names, size))))

    def map_rows(
        self, names: Sequence[str], compute: Callable[[Chunk], RowValues], key: str | None = None
    ) -> pl.LazyFrame:
        if key is not None:
            names = [*names, key]
        elif not self.keeps_its_order:
            warn(
                "the query may give its rows in another order at each run, so `row` does not lead "
                f"back to them; carry an identifier along with key='id', or {WAY_OUT}"
            )

        def table(batch: pl.DataFrame) -> pl.DataFrame:
            chunk = PolarsChunk(batch, batch.get_column(_POSITION))
            return chunk.keyed(*compute(chunk), key)

        return (
            self._select(names)
            .with_row_index(_POSITION)
            .map_batches(
                table,
                schema=table(self._empty(names).with_row_index(_POSITION)).schema,
                streamable=True,
                predicate_pushdown=False,
                projection_pushdown=False,
                slice_pushdown=False,
            )
        )

    def collect(self, names: Sequence[str]) -> Chunk:
        with polars_errors("the lazy frame"):
            return PolarsChunk(self._select(names).collect())

    def head(self, names: Sequence[str], n_rows: int) -> Chunk:
        with polars_errors("the lazy frame"):
            return PolarsChunk(self._select(names).head(n_rows).collect(engine="streaming"))

    def with_columns(self, columns: Mapping[str, PerRow], option: str) -> "LazySource":
        expressions = {name: v for name, v in columns.items() if isinstance(v, pl.Expr)}
        frame = self._frame.with_columns(**expressions)
        if arrays := {name: v for name, v in columns.items() if name not in expressions}:
            if not self.keeps_its_order:
                raise unmatchable(option, "the query", WAY_OUT)
            n_rows = self.count_rows()
            added = {name: as_polars(values, option, n_rows) for name, values in arrays.items()}
            frame = frame.drop(list(added), strict=False)
            frame = pl.concat([frame, pl.LazyFrame(added)], how="horizontal")
        with polars_errors(option):
            frame.collect_schema()
        return LazySource(frame)

    def _batches(self, names: Sequence[str], size: int) -> Iterator[pl.DataFrame]:
        batches = iter(self._select(names).collect_batches(chunk_size=size, engine="streaming"))
        return chain([next(batches, self._empty(names))], batches)

    def _stored_texts(self, names: Sequence[str]) -> StoredTexts | None:
        texts = [n for n in names if isinstance(self._schema[n], pl.String | pl.Categorical)]
        found = StoredTexts.find(self._select(texts)) if texts else None
        # Polars gives the other columns, which must come in the files' order too.
        return found if found is not None and self.keeps_its_order else None

    def _select(self, names: Sequence[str]) -> pl.LazyFrame:
        """By position, as Polars takes a name like "*" or "^a$" for a pattern."""
        positions = {name: position for position, name in enumerate(self.all_names)}
        return self._frame.select(pl.nth([positions[name] for name in dict.fromkeys(names)]))

    def _empty(self, names: Sequence[str]) -> pl.DataFrame:
        return pl.DataFrame(schema={name: self._schema[name] for name in names})
