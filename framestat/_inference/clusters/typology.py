"""A typology of the individuals: its clusters, by either method, and all that describes them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import add

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.parts import data_for
from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._errors import check_choice, check_count
from framestat._inference.clusters import recurrence
from framestat._inference.clusters.answers import Given, answers_by_cluster
from framestat._inference.clusters.classifiers import Classifier, LikeliestClass, points_of
from framestat._inference.clusters.latent import LatentSearch
from framestat._inference.clusters.questions import has_enough
from framestat._inference.clusters.search import Held, Method, Search, distinct, variance_of
from framestat._inference.clusters.verdict import Verdict, judge
from framestat._inference.clusters.ward import MOST_PROPOSED, WardSearch, gappy_clusters
from framestat._inference.notes import InferenceNote
from framestat._inference.profiles import Profiles, describe_groups
from framestat._inference.subsample import generator
from framestat._numerics.ward import Hierarchy
from framestat._support.arrays import Indices, Matrix, Vector
from framestat._support.threads import blas_threads_for
from framestat._text.wording import Note

_MOST_DRAWN_POINTS = 3_000


class Inquiry:
    """What takes time, and so is found when it is first asked for."""

    def __init__(self, search: Search, count: int) -> None:
        self.search, self.count = search, count

    @cached_property
    def answers(self) -> list[Given]:
        dataset = self.search.held.individuals.data("cluster")
        return answers_by_cluster(dataset, self.search.solution(self.count).classifier)

    @cached_property
    def verdict(self) -> Verdict:
        return judge(self.search.held, self.search.solution(self.count))

    @cached_property
    def solutions(self) -> dict[int, dict[str, float]]:
        return recurrence.solutions(self.search)

    @cached_property
    def log_likelihood(self) -> float | None:
        """Of all the rows that have a class, under weights whose mean is 1."""
        classifier = self.search.solution(self.count).classifier
        if not isinstance(classifier, LikeliestClass):
            return None

        def summarise(batch: Batch) -> Vector:
            rows = batch.active()
            rows = rows.select(has_enough(classifier.questions, rows))
            weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
            total = classifier.chances(rows)[1] @ weights
            return np.array([total, weights.sum(), rows.n_respondents])

        total, weight, size = self.search.held.individuals.data("cluster").reduce(summarise, add)
        return float(total / weight * size)

    @cached_property
    def drawn(self) -> tuple[Matrix, Indices]:
        """Some individuals × shown axes, and their clusters."""
        held, clusters = self.search.held, self.search.solution(self.count).clusters
        projector, fit = held.individuals.principal_projector, held.fit
        points = np.column_stack([points_of(projector, held.rows), clusters])
        points, weights = distinct(points, held.rows.weights)
        if len(points) > _MOST_DRAWN_POINTS:
            random = generator(held.seed)
            points = points[random.choice(len(points), _MOST_DRAWN_POINTS, False, weights)]
        places = points[:, :-1] / np.sqrt(projector.variances) @ fit.turn * np.sqrt(fit.spreads)
        return places, points[:, -1].astype(np.intp)


@dataclass(frozen=True, eq=False)
class Recalled:
    """What a saved model keeps of an inquiry."""

    verdict: Verdict
    log_likelihood: float | None
    drawn: tuple[Matrix, Indices]
    """Nobody."""
    names: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class Partition:
    """Clusters count from 0 here, by decreasing weight, and from 1 for the user."""

    classifier: Classifier
    groups: Supplement
    """The clusters as a supplementary variable: their sizes, means and covariances."""
    profiles: Profiles
    gains: Vector
    """The share of the axes' variance that Ward's tree gains by its 2nd, 3rd, ... cluster."""
    explained: float
    """The share of the shown axes' variance that lies between the clusters."""
    tree: tuple[Hierarchy, Indices] | None
    """The top of Ward's, whose costs are shares of the axes' variance, and each tip's cluster."""
    choices: tuple[Note, ...]
    known: Inquiry | Recalled
    given_names: Mapping[int, str] = field(default_factory=dict)

    @property
    def method(self) -> Method:
        return "latent" if isinstance(self.classifier, LikeliestClass) else "ward"

    @property
    def count(self) -> int:
        return self.classifier.count

    @property
    def sizes(self) -> Indices:
        """In people."""
        return self.groups.moments.counts

    @property
    def notes(self) -> tuple[Note, ...]:
        """The last is the verdict."""
        return (*self.choices, self.known.verdict.note)

    def inquiry(self, purpose: str) -> Inquiry:
        if isinstance(self.known, Recalled):
            data_for(None, purpose)
        assert isinstance(self.known, Inquiry)
        return self.known


def find_typology(
    fit: Fit, n_clusters: int | None = None, seed: int = 0, method: Method = "ward"
) -> Partition:
    check_choice("method", method, ["ward", "latent"])
    asked = None if n_clusters is None else check_count("n_clusters", n_clusters, 2)
    fit.individuals_for("typology")
    assert isinstance(fit, SurveyFit)
    held = Held.of(fit, seed, random := generator(seed))
    with blas_threads_for(1):
        search: Search = LatentSearch(held) if method == "latent" else WardSearch(held, random)
        count, why = (asked, None) if asked else search.propose()
        if isinstance(search, WardSearch):
            cured = search.without_gaps(count, not asked)
            count, why = (count, why) if asked or cured is search else cured.propose()
            search = cured
        solution = search.solution(count)
    groups, profiles = describe_groups(fit, solution.classifier, count)
    spreads = np.diag(np.sqrt(held.individuals.principal_projector.variances))
    between = variance_of(groups.means(spreads), groups.frequencies)
    total = between + groups.within(spreads).sum() if held.lacks_rows else np.sum(spreads**2)
    notes = [
        *_on_the_rows(held, method, int(groups.moments.counts.sum())),
        *solution.notes,
        *([why] if why else []),
        *search.cautions(count),
    ]
    if gappy := gappy_clusters(held, solution):
        notes.append(InferenceNote("clusters_with_gaps", {"numbers": [at + 1 for at in gappy]}))
    return Partition(
        solution.classifier,
        groups,
        profiles,
        search.gains[: max(count, 2 * MOST_PROPOSED) - 1],
        float(between / total),
        search.top(count) if isinstance(search, WardSearch) else None,
        tuple(notes),
        Inquiry(search, count),
    )


def _on_the_rows(held: Held, method: Method, n_placed: int) -> list[Note]:
    notes: list[Note] = []
    if n_left := held.individuals.sample.n_active - n_placed:
        notes.append(InferenceNote("clusters_unplaced", {"count": n_left}))
    if held.is_sample:
        key = "classes_sample" if method == "latent" else "clustered_sample"
        notes.append(InferenceNote(key, {"count": held.rows.n_rows}))
    return notes
