"""Distinct groups, a continuum, or no telling.

A valley in the cloud shows groups. But classes that overlap leave none, so its lack proves
nothing, and models of the answers then decide.
"""

from dataclasses import dataclass

import numpy as np

from framestat._inference.clusters.classifiers import Classifier, NearestCentre, points_of
from framestat._inference.clusters.contest import Contest, Kind
from framestat._inference.clusters.continuum import count_groups
from framestat._inference.clusters.questions import answered_shares
from framestat._inference.clusters.search import FEW, Held, Solution
from framestat._inference.notes import InferenceNote
from framestat._inference.subsample import generator
from framestat._numerics.kmeans import group_centres
from framestat._support.threads import blas_threads_for
from framestat._text.wording import Note


@dataclass(frozen=True)
class Verdict:
    kind: Kind
    n_groups: int | None
    note: Note


def judge(held: Held, solution: Solution) -> Verdict:
    values: dict[str, float] = {"clusters": (count := solution.classifier.count)}

    def groups(n_groups: int, key: str) -> Verdict:
        key = key if n_groups == count else "some_groups"
        return Verdict("groups", n_groups, InferenceNote(key, {**values, "count": n_groups}))

    is_cut = isinstance(solution.classifier, NearestCentre)
    with blas_threads_for(1):
        # Ward's groups are those of its own cloud, so only a valley there makes them distinct.
        if is_cut and (n_apart := _count_apart(held, solution.classifier)) > 1:
            return groups(n_apart, "groups")
        contest = Contest.of(held, solution.classifier)
        kind = contest.winner() if contest else "undecided"
        if contest and not is_cut:
            if kind == "groups" and (n_groups := contest.count_groups()) > 1:
                return groups(n_groups, "classes")
            # Traits may win over groups whose members differ by degrees too.
            if (n_apart := _count_apart(contest.held, solution.classifier)) > 1:
                if not contest.is_one_path:
                    return groups(n_apart, "groups")
                kind = "undecided"
    values["aside"] = contest.share_aside if contest else 0
    if kind == "continuum":
        return Verdict(kind, 1, InferenceNote(kind, values))
    note = InferenceNote("undecided", {**values, "try_latent": is_cut and kind == "groups"})
    return Verdict("undecided", 1 if is_cut else None, note)


def _count_apart(held: Held, classifier: Classifier) -> int:
    rows, individuals = held.rows, held.individuals
    if isinstance(classifier, NearestCentre):
        centres = classifier.centres
        if classifier.stretches:
            shares = answered_shares(held.questions, rows)
            rows = rows.select(shares >= np.median(shares))
    else:
        points = points_of(individuals.principal_projector, rows)
        centres, shares = group_centres(points, held.weights, classifier.best(rows))
        centres = centres[shares >= FEW]
    if len(centres) < 2 or len(np.unique(centres.round(9), axis=0)) < len(centres):
        return 1
    return count_groups(individuals, rows, centres, generator(held.seed))
