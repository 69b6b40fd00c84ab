"""Axes that a few individuals make."""

from typing import NamedTuple

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.parts import Individuals, Variables
from framestat._coding.dataset import Batch
from framestat._support.arrays import Matrix, ratio

_FEW, _FEW_SHARE, _NEVER_FEW = 10, 0.005, 200
_FAR_OUT = 10
"""Times the average contribution: a score of over three standard deviations."""
_MOST_OF_THE_AXIS = 0.5
NEARLY_ALL = 0.75
_INSTANT_CELLS = 1_000_000
_BLOCK_ROWS = 1 << 18


class Few(NamedTuple):
    n_rows: int
    share: float
    """Of the axis's variance; from a category's members, a lower bound."""


def find_few(fit: Fit, *, may_read: bool) -> dict[int, Few]:
    """By the position of the shown axis.

    Those who share a rare category show in its mean. An outlying number or a heavy weight shows
    only in the rows, which are read if that is instant, or if `may_read`.
    """
    individuals, variables = fit.individuals, fit.variables
    if individuals is None or variables is None:
        return {}
    sample, inventory = individuals.sample, variables.inventory
    most = int(np.clip(_FEW_SHARE * sample.n_active, _FEW, _NEVER_FEW))
    if fit.is_between:
        return _in_groups(fit, most)
    found = _in_categories(variables, fit.axes.matrix, most)
    if individuals.dataset is None:
        return found
    is_small = sample.stored.n_rows * len(inventory.variables) <= _INSTANT_CELLS
    is_hidden = individuals.weights is not None or len(inventory.numeric_items) > 0
    if (is_small and not individuals.dataset.source.streamed) or (may_read and is_hidden):
        found |= {
            index: few
            for index, few in _in_rows(individuals, most).items()
            if index not in found or found[index].share < NEARLY_ALL
        }
    return found


def _in_groups(fit: Fit, most: int) -> dict[int, Few]:
    """Between groups, an individual counts through its group's mean."""
    groups = fit.groups
    counts = groups.moments.counts
    shares = groups.frequencies[:, None] * groups.means(fit.turn) ** 2
    shares *= (counts <= most)[:, None] / shares.sum(axis=0)
    shares *= shares > _FAR_OUT * counts[:, None] / counts.sum()
    return {
        index: Few(int(counts[own > 0].sum()), float(own.sum()))
        for index, own in enumerate(shares.T)
        if own.sum() > _MOST_OF_THE_AXIS and counts[own > 0].sum() <= most
    }


def _in_categories(variables: Variables, turn: Matrix, most: int) -> dict[int, Few]:
    inventory = variables.inventory
    squares = (variables.spectrum.covariances[:, : len(turn)] @ turn) ** 2
    counts = inventory.counts[:, None]
    shares = ratio(squares, inventory.centres[:, None]) * ~inventory.is_numeric[:, None]
    shares *= (counts <= most) & (shares > _FAR_OUT * counts / inventory.sample.n_active)
    return {
        index: Few(int(inventory.counts[item]), float(shares[item, index]))
        for index, item in enumerate(shares.round(9).argmax(axis=0))
        if shares[item, index] > _MOST_OF_THE_AXIS
    }


def _in_rows(individuals: Individuals, most: int) -> dict[int, Few]:
    projector = individuals.projector

    def largest(*parts: Matrix) -> Matrix:
        every = np.hstack([np.zeros((len(projector.variances), most)), *parts])
        return np.partition(every, -most, axis=1)[:, -most:]

    def of_respondents(rows: Batch) -> Matrix:
        contributions = projector.contributions(rows)
        if rows.repeats is None:
            return contributions
        each, times = contributions / rows.repeats, np.minimum(rows.repeats, most).astype(np.intp)
        leading = np.unique(np.argsort(-each, axis=1)[:, :most])
        return np.repeat(each[:, leading], times[leading], axis=1)

    def summarise(batch: Batch) -> Matrix:
        rows = batch.active()
        blocks = (
            rows.select(slice(at, at + _BLOCK_ROWS)) for at in range(0, rows.n_rows, _BLOCK_ROWS)
        )
        return largest(*(largest(of_respondents(block)) for block in blocks))

    found = {}
    for index, own in enumerate(individuals.data("findings").reduce(summarise, largest)):
        far = np.sort(own[own > _FAR_OUT / individuals.sample.n_active])
        far = far[far > far.max(initial=0) / _FAR_OUT**2]
        if far.sum() > _MOST_OF_THE_AXIS:
            found[index] = Few(len(far), float(far.sum()))
    return found
