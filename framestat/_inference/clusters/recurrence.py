"""Would another sample give the same clusters? And what would other numbers of them give?"""

from collections.abc import Callable

import numpy as np

from framestat._errors import FramestatError, check_count
from framestat._inference.clusters.refitting import refitter_of
from framestat._inference.clusters.search import MOST_CHOSEN, Held, Search, jaccards
from framestat._inference.resampling.design_resampler import reweighing
from framestat._inference.subsample import MOST_SUBSAMPLED_ROWS, generator
from framestat._support.arrays import Vector
from framestat._support.threads import blas_threads_for

STABLE, FAIR = 0.75, 0.6
QUICK_RESAMPLES = 10
_MOST_ROWS = 10_000
_MOST_RESAMPLES = 100_000


def recurrence(search: Search, count: int, n_resamples: int, seed: int) -> Vector:
    """Per cluster, its mean Jaccard index with the closest cluster of each resample (Hennig)."""
    n_resamples = check_count("n_resamples", n_resamples, 2, _MOST_RESAMPLES)
    random, held = generator(seed), search.held.with_design().at_most(_MOST_ROWS)
    classifier = search.solution(count).classifier
    clusters, refitter = classifier.best(held.rows), refitter_of(classifier, held)
    draw, sums = _resampling(held), np.zeros(count)
    with blas_threads_for(1):
        for _ in range(n_resamples):
            while not (weights := draw(random)).any():
                pass
            own = jaccards(clusters, refitter.afresh(weights, random), held.weights)
            sums[: len(own)] += own
    return sums / n_resamples


def quick_recurrence(search: Search, count: int) -> Vector:
    if count not in search.recurrences:
        search.recurrences[count] = recurrence(search, count, QUICK_RESAMPLES, search.held.seed)
    return search.recurrences[count]


def verdict_on(jaccard: float) -> str:
    return "stable" if jaccard >= STABLE else "fair" if jaccard >= FAIR else "unstable"


def _resampling(held: Held) -> Callable[[np.random.Generator], Vector]:
    """New weights: for whole units under a design, and else for respondents."""
    rows, design = held.rows, held.individuals.data("stability").coder.design
    weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
    if design is not None:
        is_vast = design.rows_are_units and design.sizes.sum() > 10 * MOST_SUBSAMPLED_ROWS
        if not is_vast and not (design.rows_are_units and rows.counted):
            return reweighing(rows, weights, design)
    if rows.counted:
        return lambda random: random.multinomial(rows.n_respondents, held.weights) * 1.0
    size = rows.n_rows
    return lambda random: weights * np.bincount(random.integers(size, size=size), minlength=size)


def solutions(search: Search) -> dict[int, dict[str, float]]:
    """For each number of clusters that the data can bear, from 2 to 8."""
    found, held = {}, search.held
    for count in range(2, MOST_CHOSEN + 1):
        try:
            with blas_threads_for(1):
                clusters, measures = search.solution(count).clusters, search.measures(count)
        except FramestatError:
            continue
        recurs = quick_recurrence(search, count)
        found[count] = {
            "smallest_share": float(np.bincount(clusters, held.weights).min()),
            **measures,
            "jaccard": float(recurs.mean()),
            "lowest_jaccard": float(recurs.min()),
        }
    return found
