"""Latent classes of the active variables. The axes only give them a start, and a map."""

import operator
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from framestat._coding.dataset import Batch
from framestat._errors import FramestatError
from framestat._inference.clusters.classifiers import DECIMALS, LikeliestClass, points_of
from framestat._inference.clusters.patterns import Patterns
from framestat._inference.clusters.questions import has_enough, read
from framestat._inference.clusters.recurrence import FAIR, quick_recurrence
from framestat._inference.clusters.search import (
    FEW,
    FEWEST_MEMBERS,
    MOST_CHOSEN,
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
from framestat._numerics.kmeans import nearest
from framestat._numerics.mixture import (
    Layout,
    climb,
    entropy_of,
    height_alone,
    seeded_starts,
    start_from,
)
from framestat._support.arrays import Matrix, Vector
from framestat._text.wording import Note

MOST_CLASSES = 50
_RACE, _FINISH, _FINISH_BY_PASSES = 1e-6, 1e-10, 1e-7
"""Gains in the log-likelihood per row at which the starts stop, then the best of them."""
_CLOSE = 2e-4
_ENOUGH_AGREEING, _PATIENCE, _MOST_STARTS = 3, 3, 120
_MOST_RACED, _MOST_PASSES = 20_000, 40
_HEAPED = 0.1
_LEAST_VARIANCE = 1e-4


@dataclass(eq=False)
class LatentSearch(Search):
    method = "latent"
    _n_agreeing: dict[int, int] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        if self.held.fit.grouping is not None:
            raise FramestatError(
                "latent classes are fitted to the answers themselves, so between and net_of would "
                "be ignored; cluster the result that they came from, or use method='ward'"
            )
        if len(self.held.questions) < 2:
            raise FramestatError(
                "latent classes need two variables that each have two active answers, as gaps and "
                "passive answers are ignored; make more answers active, or use method='ward'"
            )

    @cached_property
    def _layout(self) -> Layout:
        held = self.held
        numbers = [each.values(held.rows) for each in held.questions if not each.answers]
        spreads = np.array([_spread_rule(each, held.weights) for each in numbers]).reshape(-1, 2)
        sizes = tuple(len(each.answers) for each in held.questions if each.answers)
        return Layout(sizes, spreads[:, 0] > 0, spreads[:, 1])

    def _patterns_of(self, held: Held) -> Patterns:
        return Patterns.of(self._layout, *read(held.questions, held.rows), held.weights)

    @cached_property
    def _every(self) -> Patterns:
        return self._patterns_of(self.held)

    @cached_property
    def _raced(self) -> tuple[Patterns, Matrix]:
        """Those on which the starts are tried, and their places on the axes."""
        held, patterns = self.held, self._every
        if len(patterns.weights) > _MOST_RACED:
            held = held.at_most(_MOST_RACED)
            patterns = self._patterns_of(held)
        projector = held.individuals.principal_projector
        return patterns, points_of(projector, held.rows.select(patterns.firsts))

    @cached_property
    def _tree(self) -> Tree:
        patterns, points = self._raced
        return Tree.of(*distinct(points, patterns.weights), self.held.random())

    @property
    def gains(self) -> Vector:
        patterns, points = self._raced
        return self._tree.merges.costs[::-1] / variance_of(points, patterns.weights)

    def _check(self, count: int) -> None:
        layout, n_people = self._layout, self.held.rows.n_respondents
        n_cells = np.inf if len(layout.floors) else np.exp(min(np.log(layout.sizes).sum(), 50))
        if count > MOST_CLASSES:
            cause = f"the limit is {MOST_CLASSES}"
        elif count * FEWEST_MEMBERS > n_people:
            cause = f"{n_people:,} rows do not give each class {FEWEST_MEMBERS} members"
        elif count > len(self._every.weights):
            cause = f"the rows answer in only {len(self._every.weights):,} distinct ways"
        elif layout.n_parameters(count) > n_cells - 0.5:
            cause = (
                f"so many have {layout.n_parameters(count):,} parameters, and the answers can be "
                f"combined in only {n_cells:,.0f} ways"
            )
        else:
            return
        way_out = "ask for fewer" if count > 2 else "add variables or rows, or use method='ward'"
        raise FramestatError(
            f"n_clusters={count} is more latent classes than the data can bear: {cause}; {way_out}"
        )

    def _race(self, count: int) -> tuple[Matrix, Vector]:
        """The starts' summits and heights. Rounds of more follow, for as long as they do better."""
        (raced, points), random = self._raced, self.held.random(count)
        rows, weights = raced.responses, raced.weights
        cut = start_from(rows, weights, nearest(points, self._tree.centres(count)), count)
        starts = np.vstack([cut, seeded_starts(rows, weights, count, N_STARTS - 1, random)])
        summits, heights = climb(rows, weights, starts, _RACE)
        n_idle = (_PATIENCE - 1) * (np.sum(heights > heights.max() - _CLOSE) >= _ENOUGH_AGREEING)
        while n_idle < _PATIENCE and len(summits) < _MOST_STARTS:
            fresh = seeded_starts(rows, weights, count, 3, random)
            shaken = _shaken(raced, summits[heights.argmax()], N_STARTS - len(fresh), random)
            more, reached = climb(rows, weights, np.vstack([fresh, shaken]), _RACE, heights.max())
            n_idle = 0 if reached.max() > heights.max() + _CLOSE else n_idle + 1
            summits, heights = np.vstack([summits, more]), np.append(heights, reached)
        return summits, heights

    def _solve(self, count: int) -> Solution:
        self._check(count)
        raced, every, (summits, heights) = self._raced[0], self._every, self._race(count)
        found = [raced.classes(each) for each in summits]
        heights = np.where([len(np.unique(each)) == count for each in found], heights, -np.inf)
        best = np.argsort(-heights.round(DECIMALS), kind="stable")[:_ENOUGH_AGREEING]
        best = best[heights[best] >= heights.max() - _CLOSE][: None if raced is every else 1]
        finished, heights = climb(every.responses, every.weights, summits[best], _FINISH)
        parameters = finished[heights.round(DECIMALS).argmax()]
        own = raced.classes(parameters)
        self._n_agreeing[count] = sum(agree(own, each, raced.weights) for each in found[:N_STARTS])
        classifier = LikeliestClass(self.held.questions, self._layout, parameters)
        if self.held.is_sample:
            classifier = self._on_all_rows(classifier)
        classes = every.classes(classifier.parameters)
        sizes = np.bincount(classes, every.weights, count)
        if n_empty := np.count_nonzero(sizes == 0):
            raise FramestatError(
                f"of n_clusters={count} latent classes, {n_empty} emptied: no row is likeliest to "
                "be in it, so the data holds fewer; "
                + ("ask for fewer" if count > 2 else "use method='ward' to cut it all the same")
            )
        order = np.argsort(-sizes.round(DECIMALS), kind="stable")
        classifier = replace(classifier, parameters=classifier.parameters[order])
        return Solution(classifier, np.argsort(order)[classes][every.of_rows])

    def _on_all_rows(self, classifier: LikeliestClass) -> LikeliestClass:
        """From a sample's summit, a few more steps, each of which is a pass."""
        dataset, last = self.held.individuals.data("cluster"), -np.inf
        for _ in range(_MOST_PASSES):
            totals = dataset.reduce(_Expectation(classifier), operator.add)
            sums = totals[1:].reshape(classifier.count, -1)
            classifier = replace(classifier, parameters=classifier.layout.maximised(sums))
            if (height := totals[0] / sums[:, 0].sum()) - last < _FINISH_BY_PASSES:
                break
            last = height
        return classifier

    def propose(self) -> tuple[int, Note]:
        """That with the lowest AIC3, of those whose classes recur.

        The BIC misses real classes in small samples, and on a continuum any criterion goes on
        falling after the cuts have become arbitrary. The search ends once two more do no better.
        """
        criteria = {2: self._aic3(2)}
        for count in range(3, MOST_CHOSEN + 1):
            if count > min(criteria, key=criteria.__getitem__) + 2:
                break
            with suppress(FramestatError):
                criteria[count] = self._aic3(count)
        ranked = sorted(criteria, key=criteria.__getitem__)
        best = next(count for count in ranked if count == 2 or self._is_usable(count, criteria))
        values = {"count": best, "lowest": ranked[0], "most": max(criteria)}
        return best, InferenceNote("classes_chosen", values)

    def _is_usable(self, count: int, tried: Collection[int]) -> bool:
        """The large classes must recur. Small ones, which a resample may miss, must be worth it.

        They are if they make room for one more large class, or if the BIC vouches for them.
        """
        before, held = [each for each in tried if each < count], self.held
        fewer, clusters = (self.solution(each).clusters for each in (max(before), count))
        was_large, is_large = (np.bincount(each, held.weights) >= FEW for each in (fewer, clusters))
        is_enough = np.bincount(clusters, held.rows.repeats).min() >= FEWEST_MEMBERS
        makes_room = is_enough and (is_large.all() or is_large.sum() > was_large.sum())
        own, *others = (self._bic(each, self._height(each)) for each in (count, *before))
        if not makes_room and own > min(others):
            return False
        return bool(quick_recurrence(self, count)[is_large].min() >= FAIR)

    def cautions(self, count: int) -> list[Note]:
        held, notes = self.held, list[Note]()
        if self._aic3(1) < self._aic3(count):
            notes.append(InferenceNote("classes_too_many", {"count": count}))
        if small := np.flatnonzero(
            np.bincount(self.solution(count).clusters, held.weights) < FEW
        ).tolist():
            values = {"numbers": [at + 1 for at in small], "share": FEW}
            notes.append(InferenceNote("classes_small", values))
        inventory, used = held.individuals.inventory, {each.name for each in held.questions}
        if unused := [name for name in inventory.names if name not in used]:
            notes.append(InferenceNote("classes_unused", {"names": unused}))
        if np.ptp(inventory.variable_weights):
            notes.append(InferenceNote("classes_unweighted"))
        return notes

    def _height(self, count: int) -> float:
        """The log-likelihood per row, with the numbers in standard units."""
        every = self._every
        if count == 1:
            return height_alone(every.responses, every.weights)
        classifier = self.solution(count).classifier
        assert isinstance(classifier, LikeliestClass)
        return float(every.responses.expected(classifier.parameters[None])[1][0] @ every.weights)

    def _aic3(self, count: int) -> float:
        fit = 2 * self.held.effective_size * self._height(count)
        return 3 * self._layout.n_parameters(count) - fit

    def _bic(self, count: int, height: float) -> float:
        size = self.held.effective_size
        return float(self._layout.n_parameters(count) * np.log(size) - 2 * size * height)

    def measures(self, count: int) -> dict[str, float]:
        held, classifier = self.held, self.solution(count).classifier
        assert isinstance(classifier, LikeliestClass)
        chances, likelihoods = classifier.chances(held.rows)
        return {
            "bic": self._bic(count, float(likelihoods @ held.weights)),
            "entropy": entropy_of(chances, held.weights),
            "starts_agreeing": self._n_agreeing[count],
        }


@dataclass(frozen=True, eq=False)
class _Expectation:
    """A batch's weighted log-likelihood, then the sums of its classes."""

    classifier: LikeliestClass

    def __call__(self, batch: Batch) -> Vector:
        classifier, rows = self.classifier, batch.active()
        weights = has_enough(classifier.questions, rows) * (
            1.0 if rows.weights is None else rows.weights
        )
        width = classifier.parameters.shape[1] + len(classifier.layout.floors)
        totals = np.zeros(1 + classifier.count * width)
        for own, responses in classifier.blocks(rows):
            members, (likelihoods,) = responses.expected(classifier.parameters[None])
            totals += np.append(likelihoods @ weights[own], responses.sums(members * weights[own]))
        return totals


def _shaken(patterns: Patterns, best: Matrix, n_starts: int, random: np.random.Generator) -> Matrix:
    """In each, one class is dissolved, and another is split at random."""
    rows, starts = patterns.responses, []
    for _ in range(n_starts):
        gone, split = random.choice(len(best), 2, replace=False)
        without = best.copy()
        without[gone, 0] = 1e-100
        members = rows.expected(without[None])[0][0]
        members[gone] = members[split] * (random.random(rows.n_rows) < 0.5)
        members[split] -= members[gone]
        starts.append(rows.estimated(((members + 0.05 / len(best)) * patterns.weights)[None])[0])
    return np.array(starts)


def _spread_rule(values: Vector, weights: Vector) -> tuple[bool, float]:
    """Whether the classes share a number's variance, and the least that it may be.

    Where many people give one value, as on a scale, a class of just those would have no variance
    and an endless likelihood. So the variance is shared, and no step gets a chance above 1.
    """
    given = ~np.isnan(values)
    steps, places = np.unique(values[given], return_inverse=True)
    if len(steps) < 2:
        return True, 1.0
    shares = np.bincount(places, weights[given]) / weights[given].sum()
    floor = max(float(np.median(np.diff(steps))) ** 2 / (2 * np.pi), _LEAST_VARIANCE)
    return bool(shares.max() > _HEAPED), floor
