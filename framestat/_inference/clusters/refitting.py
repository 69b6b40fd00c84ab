"""The clusters of the same rows under other weights: those of a resample, or of all but a fold."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._inference.clusters.classifiers import (
    DECIMALS,
    Classifier,
    LikeliestClass,
    NearestCentre,
    points_of,
)
from framestat._inference.clusters.patterns import Patterns
from framestat._inference.clusters.questions import read
from framestat._inference.clusters.search import CONSOLIDATION_STEPS, N_STARTS, Held, Tree, distinct
from framestat._numerics.kmeans import group_centres, kmeans, nearest
from framestat._numerics.mixture import Responses, climb, seeded_starts
from framestat._support.arrays import Codes, Indices, Matrix, Vector

_TOLERANCE = 1e-5


class Refitter(ABC):
    """It gives every row's cluster, whatever its weight."""

    @abstractmethod
    def afresh(self, weights: Vector, random: np.random.Generator) -> Indices:
        """With no start at the solution, which would stay there and seem to confirm it."""

    @abstractmethod
    def adjusted(self, weights: Vector) -> Indices:
        """From the solution, so that the clusters keep their numbers."""


def refitter_of(classifier: Classifier, held: Held) -> Refitter:
    if isinstance(classifier, LikeliestClass):
        return _OfClasses(classifier, *read(held.questions, held.rows))
    assert isinstance(classifier, NearestCentre)
    fit, questions = held.fit, held.questions if classifier.stretches else ()
    # The axes that separate groups are not those of the individuals' own variance.
    projector = fit.principal_projector(fit.axes.count if fit.is_between else fit.spectrum.n_held)
    points = points_of(projector, held.rows, questions)
    return _OfCentres(points, fit.axes.count, classifier.count, classifier.best(held.rows))


@dataclass(frozen=True, eq=False)
class _OfClasses(Refitter):
    classifier: LikeliestClass
    codes: Sequence[Codes]
    numbers: Matrix

    def afresh(self, weights: Vector, random: np.random.Generator) -> Indices:
        count = self.classifier.count
        return self._best(
            weights, lambda own: seeded_starts(own.responses, own.weights, count, N_STARTS, random)
        )

    def adjusted(self, weights: Vector) -> Indices:
        return self._best(weights, lambda _: self.classifier.parameters[None])

    def _best(self, weights: Vector, starts: Callable[[Patterns], Matrix]) -> Indices:
        layout, kept = self.classifier.layout, weights > 0
        codes = [each[kept] for each in self.codes]
        drawn = Patterns.of(layout, codes, self.numbers[:, kept], weights[kept])
        summits, heights = climb(drawn.responses, drawn.weights, starts(drawn), _TOLERANCE)
        best = summits[[heights.round(DECIMALS).argmax()]]
        return Responses(layout, self.codes, self.numbers).expected(best)[0][0].argmax(axis=0)


@dataclass(frozen=True, eq=False)
class _OfCentres(Refitter):
    points: Matrix
    """On all the axes that the fit holds, among which other weights find their own."""
    n_axes: int
    count: int
    clusters: Indices

    def afresh(self, weights: Vector, random: np.random.Generator) -> Indices:
        points, kept = self._places(weights), weights > 0
        drawn = distinct(points[kept], weights[kept])
        centres = Tree.of(*drawn, random).centres(self.count)
        return nearest(points, kmeans(*drawn, centres, CONSOLIDATION_STEPS))

    def adjusted(self, weights: Vector) -> Indices:
        points, kept = self._places(weights), weights > 0
        centres = group_centres(points[kept], weights[kept], self.clusters[kept])[0]
        centres = kmeans(points[kept], weights[kept], centres, CONSOLIDATION_STEPS)
        return np.unique(self.clusters[kept])[nearest(points, centres)]

    def _places(self, weights: Vector) -> Matrix:
        shares = weights / weights.sum()
        centred = self.points - shares @ self.points
        points = centred @ np.linalg.eigh((centred.T * shares) @ centred)[1][:, -self.n_axes :]
        # An axis's sign must not settle the order of the points.
        return (points * np.where(shares @ points**3 < 0, -1, 1)).round(DECIMALS)
