"""What gives each row its cluster. They hold no data, and travel to a cluster's workers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._coding.dataset import Batch
from framestat._inference.clusters.questions import Question, answered_shares, has_enough, read
from framestat._numerics.kmeans import nearest
from framestat._numerics.mixture import Layout, Responses
from framestat._support.arrays import Indices, Matrix, Vector

DECIMALS = 9
_BLOCK_ROWS = 1 << 15


@dataclass(frozen=True, eq=False)
class Classifier(ABC):
    questions: tuple[Question, ...]

    @property
    @abstractmethod
    def count(self) -> int: ...

    @abstractmethod
    def best(self, batch: Batch) -> Indices:
        """From 0, however few answers a row has."""

    def __call__(self, batch: Batch) -> Indices:
        """−1 for a row with too few answers."""
        return np.where(has_enough(self.questions, batch), self.best(batch), -1)


@dataclass(frozen=True, eq=False)
class NearestCentre(Classifier):
    projector: Projector
    """Onto the principal axes, whose distances are the cloud's whatever the rotation."""
    centres: Matrix
    stretches: bool = False
    """Whether a row is placed by the answers that it has, so that gaps draw nobody inward."""

    @property
    def count(self) -> int:
        return len(self.centres)

    def best(self, batch: Batch) -> Indices:
        questions = self.questions if self.stretches else ()
        return nearest(points_of(self.projector, batch, questions), self.centres)


@dataclass(frozen=True, eq=False)
class LikeliestClass(Classifier):
    layout: Layout
    parameters: Matrix
    """A row per class."""

    @property
    def count(self) -> int:
        return len(self.parameters)

    def best(self, batch: Batch) -> Indices:
        return self.chances(batch)[0].argmax(axis=0)

    def blocks(self, batch: Batch) -> Iterator[tuple[slice, Responses]]:
        codes, numbers = read(self.questions, batch)
        for start in range(0, batch.n_rows, _BLOCK_ROWS):
            rows = slice(start, start + _BLOCK_ROWS)
            yield rows, Responses(self.layout, [each[rows] for each in codes], numbers[:, rows])

    def chances(self, batch: Batch) -> tuple[Matrix, Vector]:
        """classes × rows, and each row's log-likelihood, with its numbers in their own units."""
        chances, likelihoods = np.empty((self.count, batch.n_rows)), np.empty(batch.n_rows)
        for rows, responses in self.blocks(batch):
            (chances[:, rows],), (likelihoods[rows],) = responses.expected(self.parameters[None])
        for each in self.questions:
            if not each.answers:
                likelihoods -= each.answered(batch) * np.log(each.scale)
        return chances, likelihoods


def points_of(projector: Projector, batch: Batch, questions: tuple[Question, ...] = ()) -> Matrix:
    """Rounded, so that the order in which sums were taken cannot break a tie.

    With `questions`, each is divided by the share of them that its row answered.
    """
    points = projector.coordinates(batch)
    if questions:
        points = points / np.maximum(answered_shares(questions, batch), 0.5)
    return np.ascontiguousarray(points.T).round(DECIMALS)
