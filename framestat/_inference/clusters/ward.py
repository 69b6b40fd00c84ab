"""Ward's method on the shown axes, consolidated by k-means."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from framestat._errors import FramestatError, warn
from framestat._inference.clusters.classifiers import DECIMALS, NearestCentre, points_of
from framestat._inference.clusters.questions import answered_shares
from framestat._inference.clusters.search import (
    CONSOLIDATION_STEPS,
    FEWEST_MEMBERS,
    N_STARTS,
    Held,
    Search,
    Solution,
    Tree,
    agree,
    distinct,
    variance_of,
)
from framestat._inference.notes import InferenceNote
from framestat._inference.subsample import generator
from framestat._numerics.kmeans import group_centres, kmeans, nearest
from framestat._numerics.ward import Hierarchy
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._text.wording import Note

MOST_PROPOSED = 10
MOST_CLUSTERS = 200
MOST_WARD_POINTS = 3_000
SMALL_CLUSTERS = 1_000
_DRAWN_TIPS = 30
_NEGLIGIBLE_GAIN = 0.01
_MORE_GAPS = 0.12
"""A cluster that lacks so much more of its answers than the other rows is made by its gaps."""


@dataclass(eq=False)
class WardSearch(Search):
    method = "ward"
    random: np.random.Generator
    stretches: bool = False
    _centres: dict[int, Matrix] = field(default_factory=dict, init=False)

    @cached_property
    def _places(self) -> Matrix:
        held = self.held
        questions = held.questions if self.stretches else ()
        return points_of(held.individuals.principal_projector, held.rows, questions)

    @cached_property
    def _points(self) -> tuple[Matrix, Vector]:
        return distinct(self._places, self.held.rows.weights)

    @cached_property
    def _tree(self) -> Tree:
        points, weights = self._points
        most = SMALL_CLUSTERS if len(points) > MOST_WARD_POINTS else MOST_WARD_POINTS
        return Tree.of(points, weights, self.random, most)

    @cached_property
    def _total(self) -> float:
        individuals = self.held.individuals
        if not self.held.lacks_rows and not self.stretches:
            return float(individuals.principal_projector.variances.sum())
        return variance_of(*self._points)

    @property
    def gains(self) -> Vector:
        return self._tree.merges.costs[::-1] / self._total

    def check(self, count: int) -> None:
        if count > min(n_points := len(self._points[0]), MOST_CLUSTERS):
            raise FramestatError(
                f"n_clusters={count} is too many: the limit is {MOST_CLUSTERS}, and the rows take "
                f"{n_points:,} distinct positions on these axes; ask for fewer"
            )

    def propose(self) -> tuple[int, Note]:
        self.check(2)
        n_rows = self.held.rows.n_respondents
        if len(self._points[0]) > 2 and n_rows < 2 * FEWEST_MEMBERS:
            warn(
                f"{n_rows} rows are too few to propose a number of clusters; choose with n_clusters"
            )
        count = proposed_count(self.gains, max(2, min(MOST_PROPOSED, n_rows // FEWEST_MEMBERS)))
        return count, InferenceNote("clusters_proposed", {"count": count})

    def _solve(self, count: int) -> Solution:
        self.check(count)
        held, (points, weights) = self.held, self._points
        centres = self._consolidated(count)
        sizes = np.bincount(nearest(points, centres), weights, len(centres))
        centres = centres[np.argsort(-sizes.round(DECIMALS), kind="stable")]
        projector = held.individuals.principal_projector
        classifier = NearestCentre(held.questions, projector, centres, self.stretches)
        reduced = InferenceNote("clustered_reduced", {"count": len(self._tree.leaves)})
        notes = [reduced] * (len(points) > MOST_WARD_POINTS)
        notes += [InferenceNote("clustered_stretched")] * self.stretches
        return Solution(classifier, nearest(self._places, centres), tuple(notes))

    def _consolidated(self, count: int) -> Matrix:
        """The centres, in the order of the tree's branches."""
        if count not in self._centres:
            starts = self._tree.centres(count)
            self._centres[count] = kmeans(*self._points, starts, CONSOLIDATION_STEPS)
        return self._centres[count]

    def top(self, count: int) -> tuple[Hierarchy, Indices]:
        """The tree's last merges, and the cluster that k-means made of each tip's branch."""
        classifier, merges = self.solution(count).classifier, self._tree.merges
        assert isinstance(classifier, NearestCentre)
        made = nearest(self._consolidated(count), classifier.centres)
        top = merges.top(min(max(_DRAWN_TIPS, count + 1), len(self._tree.leaves)))
        owners = np.empty(len(top.costs) + 1, np.intp)
        owners[merges.cut(len(owners))] = made[merges.cut(count)]
        return replace(top, costs=top.costs / self._total), owners

    def without_gaps(self, count: int, is_proposed: bool) -> "WardSearch":
        """If gaps make a cluster, and placing each row by its own answers cures that, so placed."""
        inventory = self.held.individuals.inventory
        if inventory.imputation or not gappy_clusters(self.held, self.solution(count)):
            return self
        other = WardSearch(self.held, generator(self.held.seed), stretches=True)
        if count > len(other._points[0]):
            return self
        count = other.propose()[0] if is_proposed else count
        return self if gappy_clusters(self.held, other.solution(count)) else other

    def measures(self, count: int) -> dict[str, float]:
        (points, weights), solution = self._points, self.solution(count)
        assert isinstance(solution.classifier, NearestCentre)
        own, random = nearest(points, solution.classifier.centres), self.held.random(count)
        n_agreeing = 1
        for _ in range(N_STARTS - 1):
            starts = points[random.choice(len(points), count, replace=False, p=weights)]
            found = kmeans(points, weights, starts, CONSOLIDATION_STEPS)
            n_agreeing += agree(own, nearest(points, found), weights)
        between = variance_of(*group_centres(points, weights, own))
        return {"explained": between / variance_of(points, weights), "starts_agreeing": n_agreeing}


def proposed_count(gains: Vector, most: int = MOST_PROPOSED) -> int:
    """The number of clusters whose last split gains most, relative to the next one."""
    following = np.append(gains[1:], 0) + _NEGLIGIBLE_GAIN
    return 2 + int((gains / following)[: most - 1].round(DECIMALS).argmax())


def gappy_clusters(held: Held, solution: Solution) -> list[int]:
    """Those whose members lack clearly more of their answers than the other rows do."""
    gaps, weights = 1 - answered_shares(held.questions, held.rows), held.weights
    sizes, sums = (np.bincount(solution.clusters, own) for own in (weights, weights * gaps))
    excess = ratio(sums, sizes) - ratio(sums.sum() - sums, 1 - sizes)
    spread = variance_of(gaps[:, None], weights) / held.effective_size
    errors = np.sqrt(ratio(spread, sizes * (1 - sizes)))
    return np.flatnonzero(excess > np.maximum(_MORE_GAPS, 3 * errors)).tolist()
