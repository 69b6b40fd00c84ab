"""A short rule that gives a person's segment from a few of the questions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError, check_count
from framestat._inference.clusters.classifiers import Classifier
from framestat._inference.clusters.refitting import refitter_of
from framestat._inference.clusters.search import Held, overlaps
from framestat._numerics.points_rule import choose_questions, fit_points
from framestat._support.arrays import Indices, Mask, Matrix, ratio
from framestat._support.threads import blas_threads_for

N_FOLDS = 10
TOTAL_DECIMALS = 6
"""Totals are compared so rounded, here and in a spreadsheet, so both break ties alike."""
_POINT_DECIMALS = 2
_MOST_ROWS, _MOST_CELLS, _FEWEST_ROWS = 20_000, 20_000_000, 30


@dataclass(frozen=True, eq=False)
class TypingRule(Classifier):
    """The segment with the most points. Its questions come in the order of their choice."""

    constants: Matrix
    points: tuple[Matrix, ...]
    """Per question, answers × segments; for a number, one row, per standard deviation."""

    @property
    def count(self) -> int:
        return len(self.constants)

    def best(self, batch: Batch) -> Indices:
        totals = np.tile(self.constants, (batch.n_rows, 1))
        for question, points in zip(self.questions, self.points, strict=True):
            if question.answers:
                totals += np.vstack([points, np.zeros(self.count)])[question.codes(batch)]
            else:
                totals += np.nan_to_num(question.values(batch))[:, None] * points
        return totals.round(TOTAL_DECIMALS).argmax(axis=1)

    def inventory(self, whole: Inventory) -> Inventory:
        """Of its questions alone, by which new rows are read."""
        names = {each.name for each in self.questions}
        items = np.array([each.name in names for each in whole.variables])[whole.owners]
        margins = ("active", "counts", "centres", "variances", "scales")
        return replace(
            whole,
            variables=tuple(each for each in whole.variables if each.name in names),
            imputation=None,
            groups=None,
            **{margin: getattr(whole, margin)[items] for margin in margins},
        )


@dataclass(frozen=True, eq=False)
class Typing:
    rule: TypingRule
    confusion: Matrix
    """segments × segments: the weighted people of each, by what a rule made without them gave."""
    n_rows: int

    @property
    def accuracy(self) -> float:
        return float(np.trace(self.confusion) / self.confusion.sum())


def find_typing(held: Held, classifier: Classifier, n_questions: int) -> Typing:
    """Each fold is typed by questions and points that the other folds gave.

    Its segments are theirs too. Rows that helped to make the segments fall more neatly into them
    than new rows will, and so would flatter the tool.
    """
    questions, count = held.questions, classifier.count
    if check_count("n_questions", n_questions) > len(questions):
        raise FramestatError(
            f"n_questions={n_questions} is more than the {len(questions)} questions that have two "
            "active answers or a number; ask for fewer"
        )
    if held.rows.n_rows < _FEWEST_ROWS:
        raise FramestatError(
            f"a typing tool is tried on rows that did not make it, which takes {_FEWEST_ROWS} "
            f"rows, and there are {held.rows.n_rows}; use the typology's own predict"
        )
    sizes = [len(each.answers) or 1 for each in questions]
    held = held.with_design().at_most(min(_MOST_ROWS, max(_MOST_CELLS // sum(sizes), 2_000)))
    weights, folds, refitter = held.weights, _folds(held), refitter_of(classifier, held)
    blocks = np.split(np.arange(sum(sizes)), np.cumsum(sizes[:-1]))
    columns, shares = _columns(held)

    def rule_of(rows: Mask, clusters: Indices, products: Matrix) -> TypingRule:
        members, share = 1.0 * (clusters[:, None] == np.arange(count)), weights[rows].sum()
        centred = members - weights @ members
        weighted, size = centred.T * (weights * rows), held.effective_size * share
        crossed = weighted @ columns
        every = np.block([[products, crossed.T], [crossed, weighted @ centred]]) / share
        chosen = choose_questions(every, blocks, n_questions, size)
        own = columns[np.ix_(rows, np.concatenate([blocks[at] for at in chosen]))]
        constants, *_ = points = fit_points(own, members[rows], weights[rows] / share, size)
        parts = np.split(points[1:], np.cumsum([sizes[at] for at in chosen[:-1]]))
        parts = [each - shares[at] @ each for each, at in zip(parts, chosen, strict=True)]
        return TypingRule(
            tuple(questions[at] for at in chosen),
            constants.round(_POINT_DECIMALS),
            tuple(each.round(_POINT_DECIMALS) for each in parts),
        )

    def products_of(rows: Mask) -> Matrix:
        return np.asarray((columns[rows].T * weights[rows]) @ columns[rows])

    with blas_threads_for(len(columns.T)):
        everyone, (clusters, typed) = folds >= 0, np.empty((2, len(weights)), np.intp)
        products = products_of(everyone)
        rule = rule_of(everyone, classifier.best(held.rows), products)
        for fold in np.unique(folds):
            rows = folds == fold
            found = refitter.adjusted(weights * ~rows)
            other = rule_of(~rows, found, products - products_of(rows))
            clusters[rows], typed[rows] = found[rows], other(held.rows.select(rows))
    if not (is_typed := typed >= 0).any():
        raise FramestatError("no row answered half of the questions chosen; ask for more questions")
    both = overlaps(clusters[is_typed], typed[is_typed], weights[is_typed])
    confusion = np.pad(both, [(0, count - length) for length in both.shape])
    n_rows = held.rows.count(is_typed)
    return Typing(rule, confusion * n_rows / confusion.sum(), n_rows)


def _columns(held: Held) -> tuple[Matrix, Sequence[Matrix]]:
    """rows × answers and numbers, and what each question's answers were centred by."""
    columns, shares = [], list[Matrix]()
    for question in held.questions:
        if not question.answers:
            columns.append(np.nan_to_num(question.values(held.rows))[:, None])
            shares.append(np.zeros(1))
            continue
        chosen = question.codes(held.rows)[:, None] == np.arange(len(question.answers))
        shares.append(ratio(own := held.weights @ chosen, own.sum()))
        columns.append(chosen - chosen.any(axis=1, keepdims=True) * shares[-1])
    return np.hstack(columns), shares


def _folds(held: Held) -> Indices:
    """People of one sampling unit are alike, so they are left out together."""
    design, cells = held.individuals.data("a typing tool").coder.design, held.rows.cells
    units = np.arange(held.rows.n_rows)
    if design is not None and cells is not None and not design.rows_are_units:
        own = np.unique(cells, return_inverse=True)[1]
        units = own if own.max() + 1 >= N_FOLDS else units
    return held.random(1).permutation(units.max() + 1)[units] % N_FOLDS
