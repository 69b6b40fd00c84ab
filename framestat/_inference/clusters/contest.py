"""The answers fitted twice: by the best latent classes of any number, and by the best continuum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from framestat._inference.clusters.classifiers import Classifier
from framestat._inference.clusters.patterns import Patterns
from framestat._inference.clusters.questions import Question
from framestat._inference.clusters.search import FEW, MOST_CHOSEN, Held, overlaps
from framestat._inference.subsample import respondents
from framestat._numerics.latent_traits import Continua, Fitted
from framestat._numerics.mixture import Layout, climb, height_alone, seeded_starts, start_from
from framestat._support.arrays import Codes, Indices, Mask, Matrix, Vector, code_type, ratio

Kind = Literal["groups", "continuum", "undecided"]
_MOST_ROWS, _MOST_ANSWERS, _MOST_STEPS = 2_000, 240, 7
_N_STARTS, _TOLERANCE = 4, 1e-5
_ABOVE_CHANCE = 1.5
"""What a class or a trait must add to the log-likelihood. Chance gives it about 1."""
_MARGIN = 2.0
"""In log-likelihood: the one model must be about seven times as likely as the other."""
_SURE = 0.85
"""The share of people whom classes must expect to place rightly, to be called distinct."""
_SHARED = 0.3
_APART, _MOST_ASIDE = 0.9, 0.15
_THIN = 0.25
"""A path with under this part of a class's even share of the people joins nothing."""
_BROKEN = 0.5
"""Nor does one that has a quarter with under this part of its due."""


class _Classes(NamedTuple):
    fitted: Fitted
    chances: Matrix
    """classes × answers."""
    members: Matrix
    """classes × patterns: their chances of being in each."""


@dataclass(frozen=True, eq=False)
class Contest:
    held: Held
    clusters: Indices
    """Those in question, of the held rows."""
    patterns: Patterns
    classes: _Classes
    continua: Continua
    share_aside: float
    in_heaps: Mask
    """Per cluster, whether most of it was set aside."""

    @classmethod
    def of(cls, held: Held, classifier: Classifier) -> "Contest | None":
        """None if the questions are too few to tell the models apart.

        A few people in a heap of their own, such as those who tick one column throughout, would
        make any continuum fit badly. They are set aside, and the contest is about the others.
        """
        held = replace(held, rows=respondents(held.rows, held.random(0, 0))).at_most(_MOST_ROWS)
        clusters, kept = classifier.best(held.rows), 1.0
        shares = np.bincount(clusters, held.weights)
        while True:
            codes, sizes = _most_telling(held, clusters)
            if len(sizes) < 3:
                return None
            layout = Layout(sizes, np.empty(0, bool), np.empty(0))
            patterns = Patterns.of(layout, codes, np.empty((0, len(clusters))), held.weights)
            classes = _best_classes(held, patterns, clusters[patterns.firsts])
            stays = ~_in_heaps(classes.members, patterns.weights)[patterns.of_rows]
            if stays.all() or (left := kept * float(held.weights @ stays)) < 1 - _MOST_ASIDE:
                break
            held, clusters, kept = (
                replace(held, rows=held.rows.select(stays)),
                clusters[stays],
                left,
            )
        codes = [each[patterns.firsts] for each in codes]
        continua = Continua(layout, codes, patterns.weights, _TOLERANCE)
        in_heaps = kept * np.bincount(clusters, held.weights, len(shares)) < shares / 2
        return cls(held, clusters, patterns, classes, continua, 1 - kept, in_heaps)

    def winner(self) -> Kind:
        rows, weights, classes = self.patterns.responses, self.patterns.weights, self.classes
        alone = Fitted(height_alone(rows, weights), rows.layout.n_parameters(1))

        def score(fitted: Fitted, price: float = 1) -> float:
            cost = price * (fitted.n_parameters - alone.n_parameters)
            return self.held.effective_size * (fitted.height - alone.height) - cost

        own, rival, are_traits_real = score(classes.fitted), -np.inf, False
        # More traits than the classes span could fold themselves into heaps.
        for traits in islice(self.continua.traits(), len(classes.members) - 1):
            are_traits_real |= score(traits, _ABOVE_CHANCE) > 0
            if score(traits) < rival or (rival := score(traits)) > own + _MARGIN:
                break
        if rival > own + _MARGIN and are_traits_real:
            return "continuum"
        is_sure = classes.members.max(axis=0) @ weights >= _SURE
        is_real = is_sure and score(classes.fitted, _ABOVE_CHANCE) > 0
        return "groups" if is_real and own > rival + _MARGIN and self._paths[0] < 0 else "undecided"

    @property
    def is_one_path(self) -> bool:
        """Whether people are clearly spread between the classes, with no break on the way."""
        gain, are_joined = self._paths
        return gain > _MARGIN and are_joined

    @cached_property
    def _paths(self) -> tuple[float, bool]:
        """By how much they beat the classes, and whether they are all of one piece."""
        classes, count = self.classes, len(self.classes.members)
        if count == 2:
            return -np.inf, False  # One straight path is a flat trait, which has been tried.
        pairs, shares = _neighbours(classes.members, self.patterns.weights)
        height, quarters = self.continua.paths(classes.chances, pairs, shares)
        gain = self.held.effective_size * (height - classes.fitted.height) - (len(pairs) - count)
        is_used = quarters.sum(axis=1) > _THIN / count
        is_whole = quarters.min(axis=1) > _BROKEN * quarters.mean(axis=1)
        corners = (pairs == np.arange(count)[:, None, None]).any(axis=2)
        joints = corners[corners[:, is_used].any(axis=1)][:, is_used & is_whole]
        return gain, _count_linked(joints) == 1

    def count_groups(self) -> int:
        """Clusters that each hold a good part of one class make one group."""
        classes = self.classes.members.argmax(axis=0)[self.patterns.of_rows]
        both = overlaps(self.clusters, classes, self.held.weights)
        both = both[both.any(axis=1) & ~self.in_heaps[: len(both)]]
        links = both > _SHARED * np.minimum(both.sum(axis=1)[:, None], both.sum(axis=0))
        links[np.arange(len(both)), both.argmax(axis=1)] = True
        count = _count_linked(links)
        return count + int(self.in_heaps.sum()) if count > 1 else 1


def _count_linked(marks: Mask) -> int:
    """How many sets the rows make, if those that have a mark in one column go together."""
    from scipy.sparse.csgraph import connected_components

    return int(connected_components(marks @ marks.T, directed=False)[0])


def _in_heaps(members: Matrix, weights: Vector) -> Mask:
    """The members of small classes that leave no doubt of who is in them."""
    shares = members @ weights
    return ((shares < FEW) & (members**2 @ weights > _APART * shares))[members.argmax(axis=0)]


def _neighbours(members: Matrix, weights: Vector) -> tuple[Indices, Vector]:
    """The pairs of classes that most people hesitate between, and about how many do."""
    roots, pairs = np.sqrt(members), np.column_stack(np.triu_indices(len(members), 1))
    shared = ((roots * weights) @ roots.T)[pairs[:, 0], pairs[:, 1]]
    most = np.argsort(-shared.round(9), kind="stable")[: 2 * len(members)]
    return pairs[most], shared[most] + 0.01 * shared.max()


def _best_classes(held: Held, patterns: Patterns, clusters: Indices) -> _Classes:
    """Of any number. The clusters in question are one of the starts."""
    rows, weights = patterns.responses, patterns.weights
    clusters = np.unique(clusters, return_inverse=True)[1]
    given, found = int(clusters.max()) + 1, list[_Classes]()

    def merit(each: _Classes) -> float:
        return held.effective_size * each.fitted.height - _ABOVE_CHANCE * each.fitted.n_parameters

    for count in range(2, max(min(given, 2 * MOST_CHOSEN), MOST_CHOSEN) + 1):
        starts = seeded_starts(rows, weights, count, _N_STARTS, held.random(0, count))
        if count == given:
            starts[:1] = start_from(rows, weights, clusters, count)
        summits, heights = climb(rows, weights, starts, _TOLERANCE)
        best = summits[[heights.argmax()]]
        fitted = Fitted(float(heights.max()), rows.layout.n_parameters(count))
        found.append(
            _Classes(fitted, rows.layout.split(best[0]).chances, rows.expected(best)[0][0])
        )
        if count >= given and max(found, key=merit) is not found[-1]:
            break
    return max(found, key=merit)


def _most_telling(held: Held, clusters: Indices) -> tuple[Sequence[Codes], tuple[int, ...]]:
    """As codes, the questions that bear most on the clusters, as many as are quick to fit."""
    every = [_as_answers(each, held) for each in held.questions]

    def bearing(codes: Codes, size: int) -> float:
        both = overlaps(clusters, codes.astype(np.intp), held.weights)[:, :size]
        return float(ratio(both**2, np.outer(both.sum(axis=1), both.sum(axis=0))).sum().round(9))

    order = np.argsort([-bearing(*each) for each in every], kind="stable")
    order = order[np.cumsum([every[at][1] for at in order]) <= _MOST_ANSWERS]
    kept = [every[at] for at in np.sort(order) if every[at][1] > 1]
    return [codes for codes, _ in kept], tuple(size for _, size in kept)


def _as_answers(question: Question, held: Held) -> tuple[Codes, int]:
    """A number goes in steps, lest classes win merely because it is not normal."""
    if question.answers:
        values = np.where(question.answered(held.rows), question.codes(held.rows), np.nan)
    else:
        values = question.values(held.rows)
    steps = np.unique(given := values[~np.isnan(values)])
    if not question.answers and len(steps) > _MOST_STEPS:
        steps = np.unique(np.quantile(given, np.linspace(0.2, 1, 5), method="inverted_cdf"))
    return np.searchsorted(steps, values).astype(code_type(len(steps) + 1)), len(steps)
