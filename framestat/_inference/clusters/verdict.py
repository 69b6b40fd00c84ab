"""Distinct groups, a continuum, or no telling.

Classes that overlap leave no valley in the cloud, so its lack proves nothing. The answers are
therefore fitted twice: by the best latent classes, and by the best continuum of latent traits.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from framestat._inference.clusters.classifiers import NearestCentre, points_of
from framestat._inference.clusters.continuum import count_groups
from framestat._inference.clusters.latent import MOST_CHOSEN, Patterns
from framestat._inference.clusters.questions import Question, answered_shares
from framestat._inference.clusters.search import Held, Solution, overlaps
from framestat._inference.notes import InferenceNote
from framestat._inference.subsample import generator, respondents
from framestat._numerics.kmeans import group_centres
from framestat._numerics.latent_traits import fit_traits
from framestat._numerics.mixture import Layout, climb, seeded_starts, start_from
from framestat._support.arrays import Codes, Indices, Vector, code_type, ratio
from framestat._support.threads import blas_threads_for
from framestat._text.wording import Note

Kind = Literal["groups", "continuum", "undecided"]
_MOST_ROWS, _MOST_ANSWERS, _MOST_STEPS = 2_000, 240, 7
_N_STARTS, _TOLERANCE = 4, 1e-5
_PER_PARAMETER = 1.3
"""What a class or a trait must add to the log-likelihood. Chance gives it about 1."""
_ABOVE_CHANCE = 1.5
_MARGIN = 2.0
"""In log-likelihood: the one model must be about seven times as likely as the other."""
_SURE = 0.85
"""The share of people whom classes must expect to place rightly, to be called distinct."""
_SHARED = 0.3


@dataclass(frozen=True)
class Verdict:
    kind: Kind
    n_groups: int | None
    note: Note


class _Classes(NamedTuple):
    count: int
    height: float
    """The log-likelihood per row."""
    n_parameters: int
    members: Indices
    sureness: float


def judge(held: Held, solution: Solution) -> Verdict:
    classifier = solution.classifier
    values, is_cut = {"clusters": classifier.count}, isinstance(classifier, NearestCentre)
    with blas_threads_for(1):
        # Ward's groups are those of its own cloud, so only a valley there makes them distinct.
        n_apart = _count_apart(held, solution) if is_cut else 1
        kind, n_modelled = ("undecided", 1) if n_apart > 1 else _compare_models(held, solution)
        if kind != "groups" and not is_cut:
            n_apart = _count_apart(held, solution)
    if n_apart > 1:
        key = "groups" if n_apart == classifier.count else "some_groups"
        return Verdict("groups", n_apart, InferenceNote(key, {**values, "count": n_apart}))
    if kind == "groups" and not is_cut:
        key = "classes" if n_modelled == classifier.count else "some_groups"
        return Verdict(kind, n_modelled, InferenceNote(key, {**values, "count": n_modelled}))
    if kind == "continuum":
        return Verdict(kind, 1, InferenceNote(kind, values))
    note = InferenceNote("undecided", {**values, "try_latent": kind == "groups"})
    return Verdict("undecided", 1 if is_cut else None, note)


def _count_apart(held: Held, solution: Solution) -> int:
    classifier, rows, individuals = solution.classifier, held.rows, held.individuals
    if isinstance(classifier, NearestCentre):
        centres = classifier.centres
        if classifier.stretches:
            shares = answered_shares(held.questions, rows)
            rows = rows.select(shares >= np.median(shares))
    else:
        points = points_of(individuals.principal_projector, rows)
        centres = group_centres(points, held.weights, solution.clusters)[0]
    if len(np.unique(centres.round(9), axis=0)) < len(centres):
        return 1
    return count_groups(individuals, rows, centres, generator(held.seed))


def _compare_models(held: Held, solution: Solution) -> tuple[Kind, int]:
    """With the number of groups that the clusters make, if classes win."""
    held = replace(held, rows=respondents(held.rows, held.random(0, 0))).at_most(_MOST_ROWS)
    clusters, size = solution.classifier.best(held.rows), held.effective_size
    codes, sizes = _most_telling(held, clusters)
    if len(sizes) < 3:
        return "undecided", 1
    layout = Layout(sizes, np.empty(0, bool), np.empty(0))
    patterns = Patterns.of(layout, codes, np.empty((0, len(clusters))), held.weights)
    rows, weights = patterns.responses, patterns.weights
    alone = rows.step(rows.estimated(weights[None, None]), weights)[1][0]
    classes = _best_classes(held, patterns, clusters[patterns.firsts])

    def score(height: float, n_parameters: int, price: float = 1) -> float:
        return size * (height - alone) - price * (n_parameters - layout.n_parameters(1))

    own, rival, surest = score(classes.height, classes.n_parameters), -np.inf, -np.inf
    # More traits than the classes span could fold themselves into heaps.
    every = fit_traits(layout, [each[patterns.firsts] for each in codes], weights, _TOLERANCE)
    for traits in islice(every, classes.count - 1):
        fitted = float(traits.log_likelihoods @ weights), traits.n_parameters
        surest = max(surest, score(*fitted, _ABOVE_CHANCE))
        if score(*fitted) < rival or (rival := score(*fitted)) > own + _MARGIN:
            break
    if rival > own + _MARGIN and surest > 0:
        return "continuum", 1
    is_real = score(classes.height, classes.n_parameters, _ABOVE_CHANCE) > 0
    if own > rival + _MARGIN and is_real and classes.sureness >= _SURE:
        count = _count_matched(clusters, classes.members[patterns.of_rows], held.weights)
        return "groups" if count > 1 else "undecided", count
    return "undecided", 1


def _best_classes(held: Held, patterns: Patterns, clusters: Indices) -> _Classes:
    """Of any number. The clusters in question are one of the starts."""
    rows, weights, given = patterns.responses, patterns.weights, int(clusters.max()) + 1
    found: list[_Classes] = []

    def merit(each: _Classes) -> float:
        return held.effective_size * each.height - _PER_PARAMETER * each.n_parameters

    for count in range(2, max(min(given, 2 * MOST_CHOSEN), MOST_CHOSEN) + 1):
        starts = seeded_starts(rows, weights, count, _N_STARTS, held.random(0, count))
        if count == given:
            starts[:1] = start_from(rows, weights, clusters, count)
        summits, heights = climb(rows, weights, starts, _TOLERANCE)
        chances = rows.expected(summits[[heights.argmax()]])[0][0]
        members, sureness = chances.argmax(axis=0), float(chances.max(axis=0) @ weights)
        n_parameters = rows.layout.n_parameters(count)
        found.append(_Classes(count, float(heights.max()), n_parameters, members, sureness))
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


def _count_matched(clusters: Indices, classes: Indices, weights: Vector) -> int:
    """Clusters that each hold a good part of one class make one group."""
    from scipy.sparse.csgraph import connected_components

    both = overlaps(clusters, classes, weights)
    links = both > _SHARED * np.minimum(both.sum(axis=1)[:, None], both.sum(axis=0))
    links[np.arange(len(both)), both.argmax(axis=1)] = True
    return int(connected_components(links @ links.T, directed=False)[0])
