"""How a frame is coded, before any axis is sought."""

from typing import Any

import numpy as np

from framestat._analysis.coded import Coded
from framestat._analysis.tally import DENSE_LIMIT, Tally
from framestat._arrays import Indices
from framestat._coding.rows import Batch
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._frames.source import RowValues
from framestat._frames.tables import Labelled, Table
from framestat._results.groups import Frame
from framestat._wording import wording


class Coding:
    """What `df.mca(...)` would make of each column. Made by `df.mca.code(...)`."""

    def __init__(self, coded: Coded) -> None:
        self._coded = coded

    @property
    def notes(self) -> tuple[str, ...]:
        """Every choice that was made on your behalf, a sentence each."""
        return tuple(note.text() for note in self._coded.notes)

    @property
    def summary(self) -> Frame:
        """A row per column of the frame. Key: `variable`.

        Columns: `role` ("active", "supplementary", "weights", "mask" or "left out"), `kind`
        ("categorical", "numeric" or empty), the `reason`, and for active variables the numbers of
        `active_categories` and `passive_categories`.
        """
        coded, design = self._coded, self._coded.design
        names = list(dict.fromkeys(coded.rows.source.names))
        roles = [coded.roles[name] for name in names]
        columns = [role.column for role in roles]
        positions = Vocabulary(tuple(design.names)).positions(names)

        def counted(items: Indices) -> Indices:
            return np.bincount(design.owners[items], minlength=len(design.names) + 1)[positions]

        table = {
            "role": [role.part for role in roles],
            "kind": ["" if not c else "numeric" if c.numeric else "categorical" for c in columns],
            "reason": [wording().say(f"notes.reason.{role.reason}") for role in roles],
            "active_categories": counted(design.active_categories),
            "passive_categories": counted(design.passive_categories),
        }
        return Table({"variable": names}, table).to(coded.rows.source.library)

    @property
    def frame(self) -> Frame:
        """The active columns as they are analysed: labels trimmed, numbers cut, gaps `(missing)`.

        A row per individual, keyed like `result.individuals`.
        """
        variables = self._coded.design.variables
        key_taken = self._coded.rows.source.library == "polars"
        names = _distinct(
            [variable.name for variable in variables], {"row"} if key_taken else set()
        )

        def values(batch: Batch) -> RowValues:
            rows = batch.select(batch.individuals)
            columns = {
                name: Labelled(
                    rows.answers[variable.name].recoded(Vocabulary(variable.categories)),
                    variable.categories,
                    variable.column.ordered,
                )
                for name, variable in zip(names, variables, strict=True)
            }
            return columns, batch.individuals

        return self._coded.rows.map(values)

    def indicator(self, *, passive: bool = True) -> Frame:
        """A row per individual and a 0/1 column per category, named `variable: category`.

        No analysis needs it, and it can be large. `passive=False` leaves passive categories out.
        """
        design, items = self._coded.design, self._items(passive)
        names = self._column_names(items)

        def values(batch: Batch) -> RowValues:
            rows = batch.select(batch.individuals)
            chosen = [
                design.locate(position, rows.answers[name].vocabulary)[rows.answers[name].codes]
                for position, name in enumerate(design.names)
            ]
            columns = [(chosen[design.owners[item]] == item).astype(np.int64) for item in items]
            return dict(zip(names, columns, strict=True)), batch.individuals

        return self._coded.rows.map(values)

    def burt(self, *, passive: bool = True) -> Frame:
        """How many active rows, or how much weight, each pair of categories shares.

        Keys: `variable`, `category`; columns as in `indicator`.
        """
        coded, items = self._coded, self._items(passive)
        if len(coded.tally.counts) > 2 * DENSE_LIMIT:
            raise FramestatError(
                f"a Burt table of {len(coded.tally.counts):,} categories is too large to build; "
                "name fewer columns"
            )
        tally = coded.tally if coded.wide_rows is None else Tally.of(coded.wide_rows)
        assert tally.products is not None
        features = tally.features(coded.design)[items]
        counts: Any = tally.products[np.ix_(features, features)]
        counts = counts.astype(np.int64) if coded.request.weights is None else counts
        variables, categories = zip(*coded.design.keys(items), strict=True)
        columns = dict(zip(self._column_names(items), counts, strict=True))
        table = Table({"variable": variables, "category": categories}, columns)
        return table.to(coded.rows.source.library)

    def _items(self, passive: bool) -> Indices:
        design = self._coded.design
        return np.arange(len(design.active)) if passive else design.active_categories

    def _column_names(self, items: Indices) -> list[str]:
        return _distinct([": ".join(key) for key in self._coded.design.keys(items)], set())

    def __repr__(self) -> str:
        design = self._coded.design
        return (
            f"<Coding: {design.sample.n_active:,} rows, {len(design.variables):,} variables, "
            f"{len(design.active_categories):,} active and "
            f"{len(design.passive_categories):,} passive categories>"
        )


def _distinct(names: list[str], taken: set[str]) -> list[str]:
    distinct = []
    for name in names:
        while name in taken:
            name += "_"
        taken.add(name)
        distinct.append(name)
    return distinct
