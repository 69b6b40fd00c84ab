"""Supplementary variables: the moments of the principal scores in each of their categories."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.sums.tally import check_category_limit
from framestat._coding.dataset import Batch, Column, Dataset, merge_each
from framestat._coding.ordering import sequence_of
from framestat._frames.answers import Vocabulary
from framestat._numerics.products.moments import GroupMoments
from framestat._sampling.mean_errors import MeanErrors
from framestat._support.arrays import Matrix, Vector, ratio
from framestat._support.threads import blas_threads_for, thread_map

_BLOCK_ROWS = 1 << 18


@dataclass(frozen=True, eq=False)
class Supplement:
    """Standard scores on the leading principal axes, by category; any rotation follows from them.

    A numeric variable has one group, the rows where it is present, and is itself the last value.
    """

    column: Column
    vocabulary: Vocabulary
    moments: GroupMoments
    errors: MeanErrors | None = None
    """Under a design: of the categories' means, or of a number's covariances with the scores."""

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def categories(self) -> tuple[str, ...]:
        return self.vocabulary.labels

    @property
    def sequence(self) -> tuple[int, ...]:
        """The positions of its ordered categories, in their order."""
        return sequence_of(self.categories, self.column.ordered or self.column.cuts is not None)

    @property
    def n_held(self) -> int:
        return self.moments.means.shape[1] - self.column.numeric

    @property
    def frequencies(self) -> Vector:
        return ratio(self.moments.weights, self.moments.weights.sum())

    def means(self, turn: Matrix) -> Matrix:
        """categories × axes: mean standard scores on the axes that `turn` gives."""
        if len(self.categories) == 1:
            return np.zeros((1, turn.shape[1]))
        return self.moments.means[:, : len(turn)] @ turn

    def covariances(self, turn: Matrix) -> Matrix:
        """categories × axes × axes: of the standard scores, within each category."""
        return turn.T @ self.moments.covariances[:, : len(turn), : len(turn)] @ turn

    def correlations(self, turn: Matrix) -> Matrix:
        """With the scores: a row per category, or one row if numeric (NaN if it is constant)."""
        if not self.column.numeric:
            shares = self.frequencies[:, None]
            return self.means(turn) * np.sqrt(ratio(shares, 1 - shares))
        joint = self.moments.covariances[0]
        if joint[-1, -1] <= 0:
            return np.full((1, turn.shape[1]), np.nan)
        spreads = self.covariances(turn)[0].diagonal()
        spreads = np.sqrt(np.where(spreads > 1e-20, spreads, 0)) * np.sqrt(joint[-1, -1])
        return ratio(joint[-1, : len(turn)] @ turn, spreads)[None]

    def eta2(self, turn: Matrix) -> Vector:
        return self.frequencies @ self.means(turn) ** 2

    def within(self, turn: Matrix) -> Vector:
        """The share of each axis's variance that lies inside the categories: 1 − η²."""
        return np.einsum("g,gll->l", self.frequencies, self.covariances(turn))

    def merge(self, other: "Supplement") -> "Supplement":
        if self.column.numeric:
            return Supplement(self.column, self.vocabulary, self.moments.merge(other.moments))
        vocabulary = self.vocabulary.union(other.vocabulary)
        check_category_limit({self.name: vocabulary})
        mine, theirs = (
            p.moments.take(p.vocabulary.positions(vocabulary.labels)) for p in (self, other)
        )
        return Supplement(self.column, vocabulary, mine.merge(theirs))

    def tidied(self) -> "Supplement":
        """In the order of tables, without the categories that no active row chose."""
        if self.column.numeric:
            return self
        order = [at for at in self.vocabulary.display_order() if self.moments.counts[at]]
        vocabulary = Vocabulary(tuple(self.categories[at] for at in order), declared=True)
        return Supplement(self.column, vocabulary, self.moments.take(np.array(order, np.intp)))


def measure_supplements(
    dataset: Dataset, projector: Projector, columns: Sequence[Column]
) -> tuple[tuple[Supplement, ...], GroupMoments]:
    """One pass: these variables on the active rows, and the supplementary rows as one group."""

    def measure_block(batch: Batch) -> list[Supplement]:
        scores = projector.standard_coordinates(batch)
        with blas_threads_for(len(scores)):
            return thread_map(lambda column: _measure(column, scores, batch), columns, batch.n_rows)

    def summarise(batch: Batch) -> list[Supplement | GroupMoments]:
        active = batch.active()
        found = measure_block(active.select(slice(_BLOCK_ROWS)))
        for start in range(_BLOCK_ROWS, active.n_rows if columns else 0, _BLOCK_ROWS):
            block = active.select(slice(start, start + _BLOCK_ROWS))
            found = merge_each(found, measure_block(block))
        extra = batch.select(batch.supplementary_mask)
        extra = extra.active() if extra.counted else extra
        scores = projector.standard_coordinates(extra)
        return [*found, _as_one_group(scores, extra.repeats, extra.counted)]

    *supplements, extra = dataset.plus(columns).reduce(summarise, merge_each)
    assert isinstance(extra, GroupMoments)
    return tuple(each.tidied() for each in supplements if isinstance(each, Supplement)), extra


def _measure(column: Column, scores: Matrix, batch: Batch) -> Supplement:
    if column.numeric:
        values = batch.numbers[column.name]
        present = ~np.isnan(values)
        weights = None if batch.weights is None else batch.weights[present]
        joint = np.vstack([scores, values]).compress(present, axis=1)
        return Supplement(column, Vocabulary(()), _as_one_group(joint, weights, batch.counted))
    answers = batch.answers[column.name]
    check_category_limit({column.name: answers.vocabulary})
    n_groups = len(answers.vocabulary)
    moments = GroupMoments.measure(scores, answers.codes, n_groups, batch.weights, batch.counted)
    return Supplement(column, answers.vocabulary, moments)


def _as_one_group(values: Matrix, weights: Vector | None, counted: bool) -> GroupMoments:
    return GroupMoments.measure(values, np.zeros(values.shape[1], np.uint8), 1, weights, counted)
