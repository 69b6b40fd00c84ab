"""How many axes predict hidden answers best, on a sample that the rows' order cannot sway."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from framestat._numerics.filling import Filling, Layout, Rows, iterate
from framestat._support.arrays import Mask, Matrix, Vector, ratio

MOST_ROWS = 5_000
MOST_AXES = 20
_FOLDS = 10
_ENOUGH_CELLS = 30_000
_PATIENCE = 2
_LEAST_GAIN = 0.002
"""Of the error. Shrinking makes a needless axis nearly harmless, so the errors end flat."""
_TOLERANCE = 3e-3
_MOST_ITERATIONS = 20
_SEED = 2012


@dataclass(frozen=True, eq=False)
class RowSample:
    """The distinct rows whose hashes are least, in that order. Their weights are added up."""

    rows: Rows
    hashes: np.ndarray
    counts: Vector
    """How many respondents gave each."""

    @classmethod
    def of(cls, rows: Rows, numbers: list[Vector], counted: bool) -> "RowSample":
        """`numbers` are the numeric variables as given, which no rounding has touched."""
        hashes = np.zeros(len(rows), np.uint64)
        bits = ((np.nan_to_num(each, nan=np.inf) + 0.0).view(np.uint64) for each in numbers)
        for column in (*rows.chosen, *bits):
            hashes += column
            hashes ^= hashes >> np.uint64(31)
            hashes *= np.uint64(0x9E3779B97F4A7C15)
        ones = np.ones(len(rows))
        weights = ones if rows.weights is None else rows.weights
        return cls(replace(rows, weights=weights), hashes, weights if counted else ones)._least()

    def merge(self, other: "RowSample") -> "RowSample":
        hashes, counts = np.append(self.hashes, other.hashes), np.append(self.counts, other.counts)
        return RowSample(Rows.stacked([self.rows, other.rows]), hashes, counts)._least()

    def respondents(self) -> Rows:
        """Each row as often as it was given; of too many, evenly spaced ones."""
        ends = np.cumsum(self.counts)
        size = min(round(ends[-1]), MOST_ROWS)
        picked = np.searchsorted(ends, (np.arange(size) + 0.5) * ends[-1] / size)
        rows = self.rows.take(picked)
        return replace(rows, weights=rows.weights / self.counts[picked])

    def _least(self) -> "RowSample":
        hashes, firsts, places = np.unique(self.hashes, return_index=True, return_inverse=True)
        weights, counts = (
            np.bincount(places, each)[:MOST_ROWS] * 1.0 for each in (self.rows.weights, self.counts)
        )
        rows = replace(self.rows.take(firsts[:MOST_ROWS]), weights=weights)
        return RowSample(rows, hashes[:MOST_ROWS], counts)


def choose_axes(layout: Layout, rows: Rows, answered: Mask) -> int:
    """Hide a tenth of the `answered` cells at a time, and add axes while they predict them better.

    A small survey has each answer hidden once; a large one needs fewer of the ten folds.
    """
    folds = np.random.default_rng(_SEED).integers(_FOLDS, size=answered.shape)
    n_folds = min(-(-_ENOUGH_CELLS * _FOLDS // max(int(answered.sum()), 1)), _FOLDS)
    hidden = [answered & (folds == fold) for fold in range(n_folds)]
    trials = [rows.hiding(layout, cells) for cells in hidden]
    states = [_at_frequencies(layout, trial) for trial in trials]
    fillings = [Filling.flat(np.zeros(len(layout.owners)))] * n_folds
    best, least = 0, np.inf
    for count in range(min(MOST_AXES, layout.n_dimensions - 1) + 1):
        error = 0.0
        for at, (trial, cells) in enumerate(zip(trials, hidden, strict=True)):
            products_for = partial(trial.products, layout)
            limits = (_TOLERANCE, _MOST_ITERATIONS)
            found = iterate(layout, products_for, states[at], count, *limits, fillings[at])
            if found is None:
                error = np.inf
                break
            states[at], fillings[at] = found.products, found.filling
            error += _error(layout, rows, trial, cells, found.filling)
        if error < least * (1 - _LEAST_GAIN):
            best, least = count, error
        elif count - best >= _PATIENCE:
            break
    return best


def _at_frequencies(layout: Layout, rows: Rows) -> Matrix:
    assert rows.weights is not None
    sums = rows.products(layout, Filling.flat(np.zeros(len(layout.owners))))[-1, :-1]
    answered = ~rows.gaps @ rows.weights
    return rows.products(layout, Filling.flat(ratio(sums, answered[layout.owners])))


def _error(layout: Layout, truth: Rows, trial: Rows, hidden: Mask, filling: Filling) -> float:
    """The weighted squares of what the active items miss; numbers are standardised."""
    assert truth.weights is not None
    scales = 1.0 * (layout.weights > 0)
    present = ~truth.gaps[layout.is_numeric[layout.starts]]
    scales[layout.is_numeric] = ratio(present @ truth.weights, truth.values**2 @ truth.weights)
    pairs = zip(
        truth.tables(layout, Filling.flat(filling.means)),
        trial.tables(layout, filling),
        strict=True,
    )
    total = 0.0
    for (rows, given), (_, guessed) in pairs:
        squares = (given - guessed)[:-1] ** 2 * hidden[layout.owners, rows]
        total += float(scales @ squares @ truth.weights[rows])
    return total
