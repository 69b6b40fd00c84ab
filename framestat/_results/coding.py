"""How a frame is coded, before any axis is sought."""

import numpy as np

from framestat._analysis.preparation import Preparation
from framestat._analysis.sums.item_matrix import ItemMatrix
from framestat._analysis.sums.tally import DENSE_LIMIT
from framestat._coding.column_names import distinct, item_names
from framestat._coding.dataset import Batch
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._frames.source import RowValues
from framestat._frames.tables import Labelled, NamedColumns, Table
from framestat._frames.types import ResultTable
from framestat._support.arrays import Indices
from framestat._text.wording import wording


class Coding:
    """What `df.mca(...)` would make of each column. Made by `df.mca.code(...)`."""

    def __init__(self, prepared: Preparation) -> None:
        self._prepared = prepared

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, a sentence each."""
        return tuple(note.text() for note in self._prepared.notes)

    @property
    def summary(self) -> ResultTable:
        """A row per column of the frame. Key: `variable`.

        Columns: `role` ("active", "supplementary", "weights", "design", "mask" or "left out"),
        `kind` ("categorical", "numeric" or empty), the `reason`, and for active variables the
        numbers of `active_categories` and `passive_categories`.
        """
        prepared, inventory = self._prepared, self._prepared.inventory
        names = list(dict.fromkeys(prepared.casting.dataset.source.names))
        roles = [prepared.casting.roles[name] for name in names]
        columns = [role.column for role in roles]
        positions = Vocabulary(tuple(inventory.names)).positions(names)

        def counted(items: Indices) -> Indices:
            return np.bincount(inventory.owners[items], minlength=len(inventory.names) + 1)[
                positions
            ]

        table: NamedColumns = {
            "role": [role.part for role in roles],
            "kind": ["" if not c else "numeric" if c.numeric else "categorical" for c in columns],
            "reason": [wording().say(f"notes.reason.{role.reason}") for role in roles],
            "active_categories": counted(inventory.active_categories),
            "passive_categories": counted(inventory.passive_categories),
        }
        return Table({"variable": names}, table).to(prepared.casting.dataset.source.library)

    @property
    def frame(self) -> ResultTable:
        """The active columns as they are analysed: labels trimmed, numbers cut, gaps `(missing)`.

        A row per individual, keyed like `result.individuals`.
        """
        variables = self._prepared.inventory.variables
        key_taken = self._prepared.casting.dataset.source.library == "polars"
        names = distinct([variable.name for variable in variables], {"row"} if key_taken else set())

        def values(batch: Batch) -> RowValues:
            rows = batch.select(batch.individuals)
            columns = {
                name: Labelled(
                    rows.answers[variable.name].recoded(Vocabulary(variable.labels)),
                    variable.labels,
                    variable.column.ordered,
                )
                for name, variable in zip(names, variables, strict=True)
            }
            return columns, batch.individuals

        return self._prepared.casting.dataset.map(values)

    def indicator(self, *, passive: bool = True) -> ResultTable:
        """A row per individual and a 0/1 column per category, named `variable: category`.

        No analysis needs it, and it can be large. `passive=False` leaves passive categories out.
        With `missing="impute"` it is the completed table, where a gap holds expected shares.
        """
        inventory, items = self._prepared.inventory, self._items(passive)
        names = item_names(inventory, items)

        def values(batch: Batch) -> RowValues:
            rows = batch.select(batch.individuals)
            chosen = [
                inventory.locate(position, rows.answers[name].vocabulary)[rows.answers[name].codes]
                for position, name in enumerate(inventory.names)
            ]
            columns = [(chosen[inventory.owners[item]] == item).astype(np.int64) for item in items]
            if inventory.imputation is not None:
                table = np.array(columns, float)
                for places, centred in ItemMatrix(inventory, rows).filled_blocks():
                    table[:, places] = centred[items] + inventory.centres[items, None]
                columns = list(table)
            return dict(zip(names, columns, strict=True)), batch.individuals

        return self._prepared.casting.dataset.map(values)

    def burt(self, *, passive: bool = True) -> ResultTable:
        """How many active rows, or how much weight, each pair of categories shares.

        Keys: `variable`, `category`; columns as in `indicator`.
        """
        prepared, items = self._prepared, self._items(passive)
        if len(prepared.tally.counts) > 2 * DENSE_LIMIT:
            raise FramestatError(
                f"a Burt table of {len(prepared.tally.counts):,} categories is too large to build; "
                "name fewer columns"
            )
        tally = prepared.tally.with_products()
        assert tally.products is not None
        features = tally.features(prepared.inventory)[items]
        counts: np.ndarray = tally.products[np.ix_(features, features)]
        is_whole = prepared.request.weights is None or prepared.request.sampling.counted
        if is_whole and prepared.inventory.imputation is None:
            counts = counts.astype(np.int64)
        variables, categories = zip(*prepared.inventory.keys(items), strict=True)
        columns = dict(zip(item_names(prepared.inventory, items), counts, strict=True))
        table = Table({"variable": variables, "category": categories}, columns)
        return table.to(prepared.casting.dataset.source.library)

    def _items(self, passive: bool) -> Indices:
        inventory = self._prepared.inventory
        return np.arange(len(inventory.active)) if passive else inventory.active_categories

    def __repr__(self) -> str:
        inventory = self._prepared.inventory
        return (
            f"<Coding: {inventory.sample.n_active:,} rows, {len(inventory.variables):,} variables, "
            f"{len(inventory.active_categories):,} active and "
            f"{len(inventory.passive_categories):,} passive categories>"
        )
