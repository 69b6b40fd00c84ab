"""The sums of a table whose gaps are filled, from its plain tally and its incomplete rows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import add

import numpy as np

from framestat._analysis.imputation.gaps import incomplete_rows, layout_of
from framestat._analysis.sums.tally import Tally, tally_dataset
from framestat._coding.dataset import Batch, Dataset
from framestat._coding.imputation import Answered, Imputation
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING
from framestat._numerics.filling import Filling, Rows, iterate
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._support.threads import blas_threads_for

_MOST_HELD_CELLS = 50_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class CompletedTally(Tally):
    """Its features are the inventory's items, and its counts those of the answers given."""

    imputation: Imputation

    def features(self, inventory: Inventory) -> Indices:
        return np.arange(len(self.counts))

    def margins(self, features: Indices) -> tuple[Indices, Vector, Vector]:
        assert self.products is not None
        means = self.sums / self.sample.weight
        squares = self.products.diagonal() / self.sample.weight
        variances = np.where(squares - means**2 > 1e-12 * squares, squares - means**2, 0)
        return self.counts[features], (means + self.centres)[features], variances[features]

    def onto(self, inventory: Inventory) -> Inventory:
        """The inventory with these margins, and its own scales."""
        counts, centres, variances = self.margins(self.features(inventory))
        moved = replace(inventory, counts=counts, centres=centres, variances=variances)
        return replace(moved, sample=self.sample, imputation=self.imputation)


@dataclass(frozen=True, eq=False)
class Incomplete:
    """A table with gaps. Only its incomplete rows are read again."""

    inventory: Inventory
    tally: Tally
    origins: Vector
    revisit: Callable[[Filling], Matrix]
    """Gives the products of the incomplete rows."""

    @classmethod
    def of_batch(
        cls, inventory: Inventory, tally: Tally, batch: Batch, origins: Vector
    ) -> "Incomplete":
        layout, rows = layout_of(inventory), incomplete_rows(inventory, batch, origins)[1]
        return cls(inventory, tally, origins, lambda filling: rows.products(layout, filling))

    @classmethod
    def of_dataset(
        cls, inventory: Inventory, tally: Tally, dataset: Dataset, origins: Vector
    ) -> "Incomplete":
        """The incomplete rows are held as codes; of a stream with too many, read at each step."""
        layout = layout_of(inventory)

        def rows_in(batch: Batch) -> Rows:
            return incomplete_rows(inventory, batch.active(), origins)[1]

        def read_again(filling: Filling) -> Matrix:
            return dataset.reduce(lambda batch: rows_in(batch).products(layout, filling), add)

        n_rows = min(tally.sample.stored.n_active, int(inventory.gap_counts.sum()))
        n_cells = n_rows * (len(inventory.variables) + 4 * len(inventory.numeric_items))
        if dataset.source.streamed and n_cells > _MOST_HELD_CELLS:
            return cls(inventory, tally, origins, read_again)
        rows = Rows.stacked(dataset.reduce(lambda batch: [rows_in(batch)], add))
        return cls(inventory, tally, origins, lambda filling: rows.products(layout, filling))

    def imputed(
        self, n_axes: int, tolerance: float, most_iterations: int
    ) -> tuple[CompletedTally, bool] | None:
        """With whether it converged. None if a frequency turns negative."""
        means = np.append(self.answered.means - self.origins, 1)
        start = (np.pad(self.answered.covariances, (0, 1)) + np.outer(means, means)) * self._weight
        with blas_threads_for(len(means)):
            found = iterate(
                layout_of(self.inventory), self._products, start, n_axes, tolerance, most_iterations
            )
        return found and (self._as_tally(found.filling, found.products), found.converged)

    def filled(self, filling: Filling) -> CompletedTally | None:
        """As a larger set of rows was. None if a variable is empty, or a frequency negative."""
        inventory, shares = self.inventory, self.answered.means
        filling = filling.among(layout_of(inventory), shares)
        with blas_threads_for(len(shares)):
            products = self._products(filling)
        is_negative = (products[-1, :-1] <= 0) & (shares > 0) & ~inventory.is_numeric
        if is_negative.any() or self.answered.shares.min() < 1e-12:
            return None
        return self._as_tally(filling, products)

    @cached_property
    def answered(self) -> Answered:
        size, owners = len(self.origins), self.inventory.owners
        products = self._with_answering / self._weight
        items, crossed, together = (
            products[:size, :size],
            products[:size, size:-1][:, owners],
            products[size:-1, size:-1],
        )
        means = ratio(products[-1, :size], together.diagonal()[owners])
        both = together[np.ix_(owners, owners)] * np.outer(means, means)
        covariances = items - crossed * means - (crossed * means).T + both
        return Answered(means + self.origins, covariances, together)

    @property
    def _weight(self) -> float:
        return self.tally.sample.weight

    @cached_property
    def _with_answering(self) -> Matrix:
        """The products of the items, 0 in a gap; of having answered each variable; and of 1."""
        inventory, tally = self.inventory, self.tally
        assert tally.products is not None
        gaps = [
            gap_feature(tally, each.name) if each.imputed or each.numeric else -1
            for each in inventory.variables
        ]
        sums = tally.sums[:, None]
        bordered = np.pad(np.block([[tally.products, sums], [sums.T, self._weight]]), (0, 1))
        features = np.concatenate([tally.features(inventory), gaps, [len(sums)]])
        products, size = bordered[np.ix_(features, features)], len(self.origins)
        numeric = inventory.numeric_items
        centres = dict(zip(tally.numeric, tally.centres, strict=True))
        shifts = np.array([centres[inventory.labels[item]] for item in numeric])
        shifts = (shifts - self.origins[numeric]) * (tally.counts[features[numeric]] > 0)
        for side in (products, products.T):
            side[size:-1] = side[-1] - side[size:-1]
            side[numeric] += shifts[:, None] * side[size + inventory.owners[numeric]]
        return products

    @cached_property
    def _of_complete_rows(self) -> Matrix:
        kept = np.append(np.arange(len(self.origins)), -1)
        empty = Filling.flat(np.zeros(len(self.origins)))
        return self._with_answering[np.ix_(kept, kept)] - self.revisit(empty)

    def _products(self, filling: Filling) -> Matrix:
        return self._of_complete_rows + self.revisit(filling)

    def _as_tally(self, filling: Filling, products: Matrix) -> CompletedTally:
        tally = self.tally
        return CompletedTally(
            vocabularies=tally.vocabularies,
            numeric=tally.numeric,
            centres=self.origins,
            counts=tally.margins(tally.features(self.inventory))[0],
            sums=products[-1, :-1],
            squares=products.diagonal()[self.inventory.numeric_items],
            products=products[:-1, :-1],
            sample=tally.sample,
            imputation=Imputation(filling, self.origins, self.answered),
        )


def tally_for(inventory: Inventory, dataset: Dataset) -> Tally:
    """The dataset's tally, with any gaps filled as the inventory's were."""
    tally = tally_dataset(dataset)
    if (imputation := inventory.imputation) is None or tally.sample.n_active < 2:
        return tally
    table = Incomplete.of_dataset(inventory, tally.with_products(), dataset, imputation.origins)
    if (completed := table.filled(imputation.filling)) is None:
        raise FramestatError(
            "the class has too few answers to impute from: a variable has none, or a rare "
            "category's frequency turns negative; take a larger class, or use missing='passive'"
        )
    return completed


def gap_feature(tally: Tally, name: str) -> int:
    """−1 if these rows have none."""
    if name in tally.numeric:
        return len(tally.counts) + tally.numeric.index(name)
    position = int(tally.vocabularies[name].positions([MISSING])[0])
    return -1 if position < 0 else tally.offsets[name] + position
