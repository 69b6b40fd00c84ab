"""Latent classes by EM: within a class, answers are independent and numbers are normal.

Several starts climb at once, so every array has a leading axis for the start.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from framestat._numerics.products.packs import SparsePacks
from framestat._support.arrays import Codes, Indices, Matrix, Vector, ratio

_LEAST_CHANCE = 1e-10
_NEGLIGIBLE_LOG = -60.0
_MOST_CYCLES = 400
_HOPELESS = 200
"""A start is given up when so many cycles at its present pace would not catch the leader."""
_CELLS_AT_ONCE = 1 << 21


class Parts(NamedTuple):
    """Views of the parameters. The last axis of each is its own."""

    shares: Matrix
    chances: Matrix
    means: Matrix
    variances: Matrix


@dataclass(frozen=True, eq=False)
class Layout:
    """A class is a row of parameters: its share, its answers' chances, means and variances."""

    sizes: tuple[int, ...]
    """How many answers each question has."""
    pooled: np.ndarray
    """Per number, whether all the classes have one variance."""
    floors: Vector
    """Per number, its least variance."""

    @cached_property
    def owners(self) -> Indices:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @cached_property
    def places(self) -> Indices:
        """Of the answers among the codes, where each question also has one for a gap."""
        return np.arange(len(self.owners)) + self.owners

    def split(self, parameters: Matrix) -> Parts:
        return Parts(*np.split(parameters, np.cumsum([1, len(self.owners), len(self.floors)]), -1))

    def by_question(self, values: Matrix) -> Matrix:
        """Beside each answer, the sum over its question."""
        if not self.sizes:
            return values
        return np.add.reduceat(values, np.cumsum([0, *self.sizes[:-1]]), -1)[..., self.owners]

    def n_parameters(self, count: int) -> int:
        own = len(self.owners) - len(self.sizes) + len(self.floors) + int((~self.pooled).sum())
        return count * (own + 1) - 1 + int(self.pooled.sum())

    def maximised(self, sums: Matrix) -> Matrix:
        """The M step, from what `Responses.sums` gives."""
        ends = np.cumsum([1, len(self.owners), len(self.floors), len(self.floors)])
        weights, counts, given, firsts, seconds = np.split(sums, ends, -1)
        counts, given = counts + 1e-200, given + 1e-200
        means = firsts / given
        squares = seconds - firsts * means
        common = squares.sum(axis=-2, keepdims=True) / given.sum(axis=-2, keepdims=True)
        variances = np.maximum(np.where(self.pooled, common, squares / given), self.floors)
        shares = np.maximum(weights / weights.sum(axis=-2, keepdims=True), _LEAST_CHANCE)
        chances = np.maximum(counts / self.by_question(counts), _LEAST_CHANCE)
        return np.concatenate([shares, chances, means, variances], -1)

    def bounded(self, leap: Matrix, near: Matrix) -> Matrix:
        """Parameters again, after a leap. No chance falls so far that it could not come back."""
        own, last = self.split(leap), self.split(near)
        shares = np.maximum(own.shares, 0.2 * last.shares)
        chances = np.maximum(own.chances, 0.05 * last.chances)
        variances = np.maximum(own.variances, np.maximum(0.2 * last.variances, self.floors))
        shares, chances = (
            shares / shares.sum(-2, keepdims=True),
            chances / self.by_question(chances),
        )
        return np.concatenate([shares, chances, own.means, variances], -1)


class Responses:
    """Rows of answers, and of numbers in standard units. A gap has the last code, or is NaN."""

    def __init__(self, layout: Layout, codes: Sequence[Codes], numbers: Matrix) -> None:
        self.layout, self.n_rows = layout, numbers.shape[1]
        sizes = [size + 1 for size in layout.sizes]
        self._packs = SparsePacks(codes, sizes, self.n_rows) if sizes else None
        values = np.nan_to_num(numbers)
        self._powers = np.vstack([~np.isnan(numbers), values, values**2])

    def expected(self, parameters: Matrix) -> tuple[Matrix, Matrix]:
        """The E step: starts × classes × rows of chances, and starts × rows of log-likelihoods."""
        layout, (n_starts, count, width) = self.layout, parameters.shape
        shares, chances, means, variances = layout.split(parameters.reshape(-1, width))
        joint = np.empty((n_starts * count, self.n_rows))
        if self._packs is None:
            joint[:] = np.log(shares)
        else:
            table = np.zeros((len(layout.owners) + len(layout.sizes), len(joint)))
            table[layout.places] = np.log(chances).T
            joint[:] = self._packs.look_up(table, np.log(shares[:, 0]))
        if len(self._powers):
            constants = np.log(2 * np.pi * variances) + means**2 / variances
            joint += np.hstack([-constants / 2, means / variances, -0.5 / variances]) @ self._powers
        joint = joint.reshape(n_starts, count, self.n_rows)
        peaks = joint.max(axis=1, keepdims=True)
        joint -= peaks
        np.exp(np.maximum(joint, _NEGLIGIBLE_LOG, out=joint), out=joint)
        totals = joint.sum(axis=1, keepdims=True)
        joint /= totals
        return joint, (peaks + np.log(totals))[:, 0]

    def sums(self, members: Matrix) -> Matrix:
        """What each class holds, given each row's weight in it. Those of several batches add up."""
        flat = members.reshape(members.shape[0] * members.shape[1], self.n_rows)
        counts = [] if self._packs is None else [self._packs.sums(flat)[self.layout.places].T]
        sums = np.hstack([flat.sum(axis=1, keepdims=True), *counts, flat @ self._powers.T])
        return sums.reshape(*members.shape[:2], -1)

    def estimated(self, members: Matrix) -> Matrix:
        return self.layout.maximised(self.sums(members))

    def step(self, parameters: Matrix, weights: Vector) -> tuple[Matrix, Vector]:
        """The next parameters, and the weighted log-likelihood of these."""
        moved, values = np.empty_like(parameters), np.empty(len(parameters))
        at_once = max(_CELLS_AT_ONCE // (parameters.shape[1] * self.n_rows), 1)
        for first in range(0, len(parameters), at_once):
            own = slice(first, first + at_once)
            members, likelihoods = self.expected(parameters[own])
            members *= weights
            moved[own], values[own] = self.estimated(members), likelihoods @ weights
        return moved, values


def climb(
    rows: Responses, weights: Vector, starts: Matrix, tolerance: float, to_beat: float = -np.inf
) -> tuple[Matrix, Vector]:
    """Each start's summit and its log-likelihood, for weights that add up to 1.

    Each cycle takes two steps and leaps on along their path (Varadhan and Roland's SQUAREM).
    A leap that loses height is not kept. A start stops when a step gains under the `tolerance`.
    """
    parameters, values = starts.copy(), np.full(len(starts), -np.inf)
    going, longest = np.arange(len(starts)), np.full(len(starts), 2.0)
    for _ in range(_MOST_CYCLES):
        here = parameters[going]
        first, low = rows.step(here, weights)
        second, high = rows.step(first, weights)
        pace, bend = first - here, second - 2 * first + here
        lengths = np.sqrt(ratio(*(np.sum(each**2, axis=(1, 2)) for each in (pace, bend))))
        lengths = np.clip(lengths, 1, longest[going])[:, None, None]
        leap = rows.layout.bounded(here + 2 * lengths * pace + lengths**2 * bend, second)
        third, highest = rows.step(leap, weights)
        is_better = highest >= high
        parameters[going] = np.where(is_better[:, None, None], third, second)
        longest[going] = np.clip(longest[going] * np.where(is_better, 2, 0.25), 2, 1e4)
        reached = np.maximum(highest, high)
        gains, values[going] = reached - values[going], reached
        has_hope = _HOPELESS * gains >= max(values.max(), to_beat) - reached
        if not len(going := going[(high - low > tolerance) & has_hope]):
            break
    return parameters, values


def seeded_starts(
    rows: Responses, weights: Vector, count: int, n_starts: int, random: np.random.Generator
) -> Matrix:
    """Each class is everybody, drawn toward a few rows of its own: from one to sixteen."""
    starts = []
    for at in range(n_starts):
        size, members = 2 ** (at % 5), np.tile(weights, (count, 1))
        seeds = random.choice(rows.n_rows, (count, size), p=weights)
        np.add.at(members, (np.arange(count)[:, None], seeds), 1 / size)
        starts.append(rows.estimated(members[None])[0])
    return np.array(starts)


def start_from(rows: Responses, weights: Vector, groups: Indices, count: int) -> Matrix:
    """Softened, as a chance of 0 would never move."""
    return rows.estimated((((groups == np.arange(count)[:, None]) + 0.05 / count) * weights)[None])


def height_alone(rows: Responses, weights: Vector) -> float:
    """The log-likelihood per row with everybody in one class."""
    return float(rows.step(rows.estimated(weights[None, None]), weights)[1][0])


def entropy_of(members: Matrix, weights: Vector) -> float:
    """Relative entropy of classes × rows: 1 if every row's class is certain, 0 if none is known."""
    return float(1 + np.sum(members * np.log(members), axis=0) @ weights / np.log(len(members)))
