"""The sums that a pass over the rows gives: the Burt table, and those of the numeric columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framestat._coding.dataset import Batch, Coder, Dataset
from framestat._coding.inventory import Inventory, Sample
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._frames.passes import Pass, run_alone
from framestat._numerics.products.cross_products import cross_products
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._support.threads import thread_map

MOST_CATEGORIES = 200_000
DENSE_LIMIT = 6_000
"""The largest matrix that is built and diagonalised whole."""
_MOST_COLLECTED_CELLS = 500_000_000
_NUMERIC_BLOCK_CELLS = 1 << 21


class TooWideError(Exception):
    """A stream has more categories than a Burt table should hold."""


@dataclass(frozen=True, eq=False)
class Tally:
    """Weighted sums over the active rows, of *features* and of their products.

    The features are each vocabulary's categories, then each numeric column less its centre
    (0 in a gap), then each numeric column's gaps as 0 or 1. With the gaps at hand, a tally can
    move to another centre afterwards, so that one pass replaces gaps by the overall mean.
    """

    vocabularies: Mapping[str, Vocabulary]
    numeric: tuple[str, ...]
    centres: Vector
    counts: Indices
    """Respondents per category, then those with a value per numeric column."""
    sums: Vector
    squares: Vector
    """Of the numeric columns."""
    products: Matrix | None
    """features × features; None for data too wide for it."""
    sample: Sample
    wide_rows: Batch | None = None
    """The active rows, to work from where there are no products."""

    @classmethod
    def of(cls, batch: Batch, with_products: bool = True) -> "Tally":
        rows = batch.active()
        sizes = [len(answers.vocabulary) for answers in rows.answers.values()]
        n_categories = sum(sizes)
        centres, present, value_sums, squares, gap_weights = _numeric_margins(rows)
        products = _products(rows, centres, present < rows.n_rows) if with_products else None
        if products is None or (rows.weights is not None and not rows.counted):
            packs = rows.packs()
            counts = packs.totals(rows.repeats)
        else:
            counts = products.diagonal()[:n_categories]
        totals = packs.totals(rows.weights) if products is None else products.diagonal()
        if rows.counted:
            present = rows.n_respondents - gap_weights
        return cls(
            {name: answers.vocabulary for name, answers in rows.answers.items()},
            tuple(rows.numbers),
            centres,
            np.concatenate([counts, present]).astype(np.intp),
            np.concatenate([totals[:n_categories], value_sums, gap_weights]),
            squares,
            products,
            Sample.of(batch, rows),
            None if with_products else rows,
        )

    def with_products(self) -> "Tally":
        if self.wide_rows is None:
            return self
        return replace(Tally.of(self.wide_rows), sample=self.sample)

    @cached_property
    def offsets(self) -> dict[str, int]:
        """Each column's first feature."""
        sizes = [len(vocabulary) for vocabulary in self.vocabularies.values()]
        starts = np.cumsum([0, *sizes, *[1] * len(self.numeric)]).tolist()
        return dict(zip([*self.vocabularies, *self.numeric], starts, strict=False))

    def features(self, inventory: Inventory) -> Indices:
        """Each item's feature; −1 for a category that these rows do not have."""
        found = []
        for variable in inventory.variables:
            positions = np.zeros(1, np.intp)
            if not variable.numeric:
                positions = self.vocabularies[variable.name].positions(variable.categories)
            found.append(np.where(positions < 0, -1, positions + self.offsets[variable.name]))
        return np.concatenate(found)

    def margins(self, features: Indices) -> tuple[Indices, Vector, Vector]:
        """These features' counts, means and variances; all 0 at position −1."""
        values, _ = self._numeric_slices
        means = self.sums[: values.stop] / self.sample.weight
        variances = means * (1 - means)
        variances[values] = self.squares / self.sample.weight - means[values] ** 2
        means[values] += self.centres
        # What is left of a constant after centring is the rounding of its mean.
        constant = self.counts == self.sample.n_active
        constant[values] = variances[values] <= (4e-16 * self.centres) ** 2
        variances[constant | (variances < 0)] = 0
        counts, means, variances = (
            np.append(x, 0)[features] for x in (self.counts, means, variances)
        )
        return counts, means, variances

    def covariances(self, rows: Indices, columns: Indices) -> Matrix:
        """Between two lists of features, none of them −1."""
        assert self.products is not None
        means = self.sums / self.sample.weight
        block = self.products.take(rows, axis=0).take(columns, axis=1)
        block /= self.sample.weight
        block -= np.outer(means[rows], means[columns])
        return block

    def merge(self, other: "Tally") -> "Tally":
        vocabularies = {n: own.union(other.vocabularies[n]) for n, own in self.vocabularies.items()}
        _check_width(vocabularies, len(self.numeric))
        mine, theirs = self._present_weights, other._present_weights
        pooled = self.centres + ratio(theirs, mine + theirs) * (other.centres - self.centres)
        first, second = (part._moved(pooled)._widened(vocabularies) for part in (self, other))
        assert first.products is not None
        assert second.products is not None
        return replace(
            first,
            counts=first.counts + second.counts,
            sums=first.sums + second.sums,
            squares=first.squares + second.squares,
            products=first.products + second.products,
            sample=self.sample.merge(other.sample),
        )

    def of_columns(self, names: Sequence[str]) -> "Tally":
        """As if these columns alone had been tallied, in this order."""
        assert self.products is not None
        vocabularies = {n: self.vocabularies[n] for n in names if n in self.vocabularies}
        numeric = tuple(name for name in names if name not in vocabularies)
        values = np.array([self.offsets[name] for name in numeric], np.intp)
        categories = [self.offsets[n] + np.arange(len(own)) for n, own in vocabularies.items()]
        counted = np.concatenate([*categories, values])
        features = np.concatenate([counted, values + len(self.numeric)])
        among_numeric = values - self._numeric_slices[0].start
        return Tally(
            vocabularies,
            numeric,
            self.centres[among_numeric],
            self.counts[counted],
            self.sums[features],
            self.squares[among_numeric],
            self.products[features[:, None], features],
            self.sample,
        )

    def times(self, factor: float) -> "Tally":
        """As if each weight were multiplied by this positive number."""
        assert self.products is not None
        sample = replace(
            self.sample,
            weight=self.sample.weight * factor,
            squared_weight=self.sample.squared_weight * factor**2,
        )
        sums, squares, products = (x * factor for x in (self.sums, self.squares, self.products))
        return replace(self, sums=sums, squares=squares, products=products, sample=sample)

    @property
    def _numeric_slices(self) -> tuple[slice, slice]:
        """Where the numeric columns' values, and their gaps, stand among the features."""
        end = len(self.counts)
        return slice(end - len(self.numeric), end), slice(end, None)

    @property
    def _present_weights(self) -> Vector:
        values, gaps = self._numeric_slices
        return np.where(self.counts[values] > 0, self.sample.weight - self.sums[gaps], 0.0)

    def _moved(self, centres: Vector) -> "Tally":
        """About other centres: each value grows by shift × (1 − gap)."""
        if not self.numeric:
            return self
        assert self.products is not None
        values, gaps = self._numeric_slices
        shifts = np.where(self.counts[values] > 0, self.centres - centres, 0.0)
        sums, products = self.sums.copy(), self.products.copy()
        products[:, values] += (sums[:, None] - products[:, gaps]) * shifts
        sums[values] += shifts * self._present_weights
        products[values] += shifts[:, None] * (sums - products[gaps])
        squares = products.diagonal()[values]
        return replace(self, centres=centres, sums=sums, squares=squares, products=products)

    def _widened(self, vocabularies: Mapping[str, Vocabulary]) -> "Tally":
        """With the features laid out for larger vocabularies."""
        if all(own.labels == vocabularies[n].labels for n, own in self.vocabularies.items()):
            return replace(self, vocabularies=vocabularies)
        places, size = [], 0
        for name, own in self.vocabularies.items():
            places.append(size + vocabularies[name].positions(own.labels))
            size += len(vocabularies[name])
        where = np.concatenate([*places, size + np.arange(2 * len(self.numeric))])
        size += 2 * len(self.numeric)
        counts = np.zeros(size - len(self.numeric), np.intp)
        sums, products = np.zeros(size), np.zeros((size, size))
        counts[where[: len(self.counts)]], sums[where] = self.counts, self.sums
        products[where[:, None], where] = self.products
        return replace(self, vocabularies=vocabularies, counts=counts, sums=sums, products=products)


def tally_dataset(dataset: Dataset) -> Tally:
    """One pass. Wide data gives only its margins, and its active rows to work from instead."""
    if dataset.source.streamed:
        try:
            return run_alone(dataset.source, tally_pass(dataset.coder))
        except TooWideError:
            if dataset.source.count_rows() * len(dataset.coder.columns) > _MOST_COLLECTED_CELLS:
                raise FramestatError(
                    f"more than {DENSE_LIMIT:,} categories cannot be streamed, and the frame is "
                    "too long to load instead; group rare answers or use fewer columns"
                ) from None
    batch = dataset.collect()
    vocabularies = {name: answers.vocabulary for name, answers in batch.answers.items()}
    check_category_limit(vocabularies)
    width = sum(map(len, vocabularies.values())) + len(batch.numbers)
    return Tally.of(batch, with_products=width <= min(DENSE_LIMIT, batch.n_rows))


def tally_pass(coder: Coder) -> Pass[Tally]:
    """Over a stream. It raises `TooWideError`."""
    return coder.planned("tally", _tally_of_streamed, Tally.merge)


def check_category_limit(vocabularies: Mapping[str, Vocabulary]) -> None:
    sizes = {name: len(vocabulary) for name, vocabulary in vocabularies.items()}
    if sum(sizes.values()) > MOST_CATEGORIES:
        largest = sorted(sizes, key=sizes.__getitem__, reverse=True)[:5]
        at_fault = [name for name in largest if sizes[name] >= sizes[largest[0]] / 10]
        listed = ", ".join(f"{name!r} ({sizes[name]:,})" for name in at_fault)
        raise FramestatError(
            f"the columns have more than the limit of {MOST_CATEGORIES:,} categories, most of "
            f"all {listed}; leave out identifiers and free text, or group their answers"
        )


def _check_width(vocabularies: Mapping[str, Vocabulary], n_numeric: int) -> None:
    check_category_limit(vocabularies)
    if sum(map(len, vocabularies.values())) + n_numeric > DENSE_LIMIT:
        raise TooWideError


def _tally_of_streamed(batch: Batch) -> Tally:
    _check_width({name: a.vocabulary for name, a in batch.answers.items()}, len(batch.numbers))
    return Tally.of(batch)


def _numeric_margins(rows: Batch) -> Matrix:
    """Per numeric column: its centre, rows with a value, Σwd, Σwd² and the weight of its gaps."""

    def margins(values: Vector) -> Sequence[float]:
        weights, gaps, gap_weight = rows.weights, np.isnan(values), 0.0
        if gaps.any():
            gap_weight = float(gaps.sum() if weights is None else weights[gaps].sum())
            values, weights = values[~gaps], None if weights is None else weights[~gaps]
        if not len(values):
            return 0, 0, 0, 0, gap_weight
        # Averaging the distances from one value is exact for a constant, and close for 1e9 + x.
        deviations = values - values[0]
        centre = values[0] + np.average(deviations, weights=weights)
        np.subtract(values, centre, out=deviations)
        weighted = deviations if weights is None else deviations * weights
        square = np.einsum("i,i", weighted, deviations)
        return centre, len(values), weighted.sum(), square, gap_weight

    found = thread_map(margins, list(rows.numbers.values()), rows.n_rows)
    return np.array(found, float).reshape(-1, 5).T


def _products(rows: Batch, centres: Vector, has_gaps: np.ndarray) -> Matrix:
    sizes = [len(answers.vocabulary) for answers in rows.answers.values()]
    n_numeric = len(centres)
    if not n_numeric:
        codes = [answers.codes for answers in rows.answers.values()]
        return cross_products(codes, sizes, np.empty((0, rows.n_rows)), rows.weights)
    used = np.flatnonzero(np.concatenate([np.ones(sum(sizes) + n_numeric, bool), has_gaps]))
    found = np.zeros((len(used), len(used)))
    step = max(_NUMERIC_BLOCK_CELLS // n_numeric, 1_000)
    for start in range(0, rows.n_rows, step):
        block = rows.select(slice(start, start + step))
        values = np.empty((len(used) - sum(sizes), block.n_rows))
        for row, column in enumerate(block.numbers.values()):
            np.subtract(column, centres[row], out=values[row])
        for row, column_row in enumerate(np.flatnonzero(has_gaps), n_numeric):
            values[row] = gaps = np.isnan(values[column_row])
            values[column_row, gaps] = 0
        codes = [answers.codes for answers in block.answers.values()]
        found += cross_products(codes, sizes, values, block.weights)
    products = np.zeros((sum(sizes) + 2 * n_numeric,) * 2)
    products[used[:, None], used] = found
    return products
