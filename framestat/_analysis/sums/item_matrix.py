"""A batch's rows × an inventory's centred items, as a matrix that is never built."""

from collections.abc import Iterator

import numpy as np

from framestat._analysis.imputation.gaps import incomplete_rows, layout_of
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._numerics.products.packs import Packs, SparsePacks
from framestat._support.arrays import Indices, Matrix, Vector

_BLOCK_CELLS = 1 << 23


class ItemMatrix:
    """A label that the inventory does not have is in no category, like a passive one.

    If the inventory imputes, a row's gaps are filled from its other answers.
    """

    def __init__(self, inventory: Inventory, batch: Batch, *, sparse: bool = False) -> None:
        """`sparse` spends memory to make each product with a single vector quick."""
        self._inventory = inventory
        self.n_rows = batch.n_rows
        self._answers = {
            position: batch.answers[variable.name]
            for position, variable in enumerate(inventory.variables)
            if not variable.numeric
        }
        codes = [answers.codes for answers in self._answers.values()]
        sizes = [len(answers.vocabulary) for answers in self._answers.values()]
        self._packs = (SparsePacks if sparse and codes else Packs)(codes, sizes, batch.n_rows)
        self._located = {q: inventory.locate(q, a.vocabulary) for q, a in self._answers.items()}
        self._items = np.concatenate([np.empty(0, np.intp), *self._located.values()])
        self._frequencies = np.where(inventory.is_numeric, 0.0, inventory.centres)
        self._values = np.empty((len(inventory.numeric_items), batch.n_rows))
        origins = inventory.imputation.origins if inventory.imputation else inventory.centres
        for row, item in zip(self._values, inventory.numeric_items, strict=True):
            np.subtract(batch.numbers[inventory.labels[item]], inventory.centres[item], out=row)
            # A gap that is not imputed stands at the mean: the whole set's, if others are.
            row[np.isnan(row)] = origins[item] - inventory.centres[item]
        self._batch = batch

    def combine(self, coefficients: Matrix) -> Matrix:
        """(items · coefficients)′: a row per column of coefficients, a column per row of data."""
        combined = self._look_up(coefficients, -self._frequencies @ coefficients)
        if len(self._values):
            combined += coefficients[self._inventory.numeric_items].T @ self._values
        for rows, items in self.filled_blocks():
            combined[:, rows] = coefficients.T @ items
        return combined

    def sums(self, values: Matrix) -> Matrix:
        """items′ · values′, for `values` with a column per row of data."""
        filled = np.zeros((len(self._frequencies), len(values)))
        if self._inventory.imputation is not None:
            values = values.copy()
            for rows, items in self.filled_blocks():
                filled += items @ values[:, rows].T
                values[:, rows] = 0
        sums = -np.outer(self._frequencies, values.sum(axis=1))
        known = self._items >= 0
        sums[self._items[known]] += self._packs.sums(values)[known]
        sums[self._inventory.numeric_items] = self._values @ values.T
        return sums + filled

    def squared_lengths(self) -> Vector:
        """Each row's sum of squared columns."""
        squared, frequencies = self._inventory.metric**2, self._frequencies
        steps = (squared * (1 - 2 * frequencies))[:, None]
        lengths = self._look_up(steps, np.array([squared @ frequencies**2]))[0]
        lengths += squared[self._inventory.numeric_items] @ self._values**2
        for rows, items in self.filled_blocks():
            lengths[rows] = squared @ items**2
        return lengths

    def filled_blocks(self) -> Iterator[tuple[Indices, Matrix]]:
        """The rows that have gaps to impute, a few at a time, with their centred items."""
        inventory = self._inventory
        if (imputation := inventory.imputation) is not None:
            places, rows = incomplete_rows(inventory, self._batch, imputation.origins)
            centres = (inventory.centres - imputation.origins)[:, None]
            for own, table in rows.tables(layout_of(inventory), imputation.filling):
                yield places[own], table[:-1] - centres

    def column_blocks(self) -> Iterator[Matrix]:
        """The analysis's columns, transposed, a few at a time and in no stated order."""
        inventory = self._inventory
        height = max(_BLOCK_CELLS // max(self.n_rows, 1), 1)
        yield self._values * inventory.metric[inventory.numeric_items, None]
        categories = inventory.active_categories
        code_of = np.full(len(inventory.active), -1)
        for items in self._located.values():
            code_of[items[items >= 0]] = np.flatnonzero(items >= 0)
        for start in range(0, len(categories), height):
            items = categories[start : start + height]
            block = np.empty((len(items), self.n_rows))
            for row, item in zip(block, items, strict=True):
                row[:] = self._answers[inventory.owners[item]].codes == int(code_of[item])
            block -= inventory.centres[items, None]
            block *= inventory.metric[items, None]
            yield block

    def _look_up(self, per_item: Matrix, constant: Vector) -> Matrix:
        padded = np.vstack([per_item, np.zeros(per_item.shape[1])])
        return self._packs.look_up(padded[self._items], constant)
