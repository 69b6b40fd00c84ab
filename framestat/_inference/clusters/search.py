"""The rows among which clusters are sought, and what both methods do with them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from framestat._analysis.parts import Individuals
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._errors import FramestatError
from framestat._inference.clusters.classifiers import Classifier
from framestat._inference.clusters.questions import Question, has_enough, questions_of
from framestat._inference.subsample import draw_subsample, generator
from framestat._numerics.kmeans import group_centres, kmeans, nearest
from framestat._numerics.ward import Hierarchy, ward
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._text.wording import Note

Method = Literal["ward", "latent"]
N_STARTS, MOST_CHOSEN = 10, 8
CONSOLIDATION_STEPS = 300
FEWEST_MEMBERS = 5
"""In the average cluster."""
FEW = 0.05
"""A cluster with under this share of the people is no segment to speak of."""
_REDUCTION_STEPS = 3
_QUICK_LEAVES = 150
_SAME_SOLUTION = 0.95


@dataclass(frozen=True, eq=False)
class Held:
    """The active rows that have enough answers; of very many, a seeded sample."""

    fit: SurveyFit
    seed: int
    questions: tuple[Question, ...]
    rows: Batch
    is_sample: bool
    lacks_rows: bool
    """Whether some have too few answers, so that the cloud's variance is not that of these."""

    @classmethod
    def of(cls, fit: SurveyFit, seed: int, random: np.random.Generator, **options: bool) -> "Held":
        individuals = fit.individuals
        inventory, dataset = individuals.inventory, individuals.data("cluster")
        drawn = draw_subsample(dataset, inventory, inventory.sample.n_active, random, **options)
        questions = questions_of(inventory)
        enough = has_enough(questions, drawn.batch)
        if enough.sum() < 2:
            raise FramestatError(
                "a row needs half of its answers to get a cluster, and "
                f"{'only one has' if enough.any() else 'none has'} so many; analyse questions that "
                "the same people answered"
            )
        rows = drawn.batch if enough.all() else drawn.batch.select(enough)
        return cls(fit, seed, questions, rows, drawn.share < 1, not enough.all())

    @property
    def individuals(self) -> Individuals:
        return self.fit.individuals

    @cached_property
    def weights(self) -> Vector:
        """They add up to 1."""
        weights = np.ones(self.rows.n_rows) if self.rows.weights is None else self.rows.weights
        return weights / weights.sum()

    @cached_property
    def effective_size(self) -> float:
        """How many independent rows of equal weight these are worth."""
        sample = self.individuals.sample
        kish = self.rows.n_respondents if self.rows.counted else 1 / np.sum(self.weights**2)
        return float(kish * sample.effective_size / sample.kish_size)

    def with_design(self) -> "Held":
        """The same rows, each with its sampling unit or its replicate weights."""
        if self.individuals.data("cluster").coder.design is None:
            return self
        return Held.of(self.fit, self.seed, generator(self.seed), with_design=True)

    def at_most(self, size: int) -> "Held":
        """By their places on the axes, so that the frame's order has no say in what is drawn."""
        points = self.individuals.principal_projector.coordinates(self.rows).round(9)
        order, count = np.lexsort((self.weights, *np.abs(points))), self.rows.n_rows
        chosen = order[np.linspace(0, count - 1, min(size, count)).astype(np.intp)]
        return replace(
            self, rows=self.rows.select(chosen), is_sample=self.is_sample or size < count
        )

    def random(self, *purpose: int) -> np.random.Generator:
        """A stream for each purpose, so that no result depends on what was asked before it."""
        own = int(generator(self.seed).integers(2**31))
        return np.random.default_rng([self.seed, *purpose, own])


@dataclass(frozen=True, eq=False)
class Solution:
    classifier: Classifier
    clusters: Indices
    """Of the held rows."""
    notes: tuple[Note, ...] = ()


@dataclass(eq=False)
class Search(ABC):
    """One method's solutions for the held rows. Each is found once."""

    method: ClassVar[Method]
    held: Held
    _solutions: dict[int, Solution] = field(default_factory=dict, init=False)
    recurrences: dict[int, Vector] = field(default_factory=dict, init=False)

    def solution(self, count: int) -> Solution:
        """Its clusters come by decreasing weight. Too many of them raise FramestatError."""
        if count not in self._solutions:
            self._solutions[count] = self._solve(count)
        return self._solutions[count]

    @abstractmethod
    def _solve(self, count: int) -> Solution: ...

    @abstractmethod
    def propose(self) -> tuple[int, Note]:
        """A number of clusters, and why."""

    def cautions(self, count: int) -> list[Note]:
        """What to know before trusting that solution."""
        return []

    @property
    @abstractmethod
    def gains(self) -> Vector:
        """The share of the axes' variance that Ward's tree gains by its 2nd, 3rd, ... cluster."""

    @abstractmethod
    def measures(self, count: int) -> dict[str, float]:
        """How well that solution fits, and how many of its starts agree on it."""


@dataclass(frozen=True, eq=False)
class Tree:
    """Ward's, on the points or on small clusters of them."""

    leaves: Matrix
    weights: Vector
    merges: Hierarchy

    @classmethod
    def of(
        cls, points: Matrix, weights: Vector, random: np.random.Generator, most: int = _QUICK_LEAVES
    ) -> "Tree":
        """The points are distinct, and their weights add up to 1."""
        if len(points) > most:
            starts = points[random.choice(len(points), most, replace=False, p=weights)]
            small = kmeans(points, weights, starts, _REDUCTION_STEPS)
            points, weights = group_centres(points, weights, nearest(points, small))
        return cls(points, weights, ward(points, weights))

    def centres(self, count: int) -> Matrix:
        """Of its cut into so many branches, or of its leaves if they are fewer."""
        branches = self.merges.cut(min(count, len(self.leaves)))
        return group_centres(self.leaves, self.weights, branches)[0]


def distinct(points: Matrix, weights: Vector | None) -> tuple[Matrix, Vector]:
    """Each position once, in an order that is not the rows', with its share of the weight."""
    order = np.lexsort(points.T[::-1])
    points = points[order]
    starts = np.flatnonzero(np.append(True, np.any(points[1:] != points[:-1], axis=1)))
    totals = np.add.reduceat(np.ones(len(order)) if weights is None else weights[order], starts)
    return points[starts], np.maximum(totals / totals.sum(), 1e-100)


def variance_of(points: Matrix, weights: Vector) -> float:
    return float(np.sum(weights @ (points - weights @ points) ** 2))


def overlaps(first: Indices, second: Indices, weights: Vector) -> Matrix:
    """The weight in each pair of a cluster of the first and one of the second."""
    width = int(second.max()) + 1
    size = (int(first.max()) + 1) * width
    return np.bincount(first * width + second, weights, size).reshape(-1, width).astype(float)


def jaccards(first: Indices, second: Indices, weights: Vector) -> Vector:
    """For each of the first clusters, what it shares with its closest, over what either holds."""
    both = overlaps(first, second, weights)
    return ratio(both, both.sum(axis=1)[:, None] + both.sum(axis=0) - both).max(axis=1)


def agree(first: Indices, second: Indices, weights: Vector) -> bool:
    """Whether they put nearly everybody in the same clusters, whatever their numbers."""
    both = overlaps(first, second, weights)
    return bool(min(both.max(axis=0).sum(), both.max(axis=1).sum()) >= _SAME_SOLUTION * both.sum())
