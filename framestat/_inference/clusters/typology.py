"""A typology of the individuals: Ward's method on the shown axes, consolidated by k-means."""

from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.fit import Fit
from framestat._analysis.supplements import Supplement
from framestat._coding.dataset import Batch
from framestat._errors import FramestatError, check_count, warn
from framestat._inference.clusters.continuum import count_groups
from framestat._inference.notes import InferenceNote
from framestat._inference.profiles import Profiles, describe_groups
from framestat._inference.subsample import draw_subsample, generator
from framestat._numerics.kmeans import group_centres, kmeans, nearest
from framestat._numerics.ward import Hierarchy, ward
from framestat._support.arrays import Indices, Matrix, Vector
from framestat._text.wording import Note

MOST_PROPOSED = 10
MOST_CLUSTERS = 200
MOST_WARD_POINTS = 3_000
SMALL_CLUSTERS = 1_000
_DRAWN_TIPS = 30
_FEWEST_MEMBERS = 5  # in the average cluster of a proposal
_REDUCTION_STEPS = 3
_CONSOLIDATION_STEPS = 300
_MOST_DRAWN_POINTS = 3_000
_NEGLIGIBLE_GAIN = 0.01
_DECIMALS = 9


@dataclass(frozen=True, eq=False)
class Classifier:
    """Gives each row its nearest centre. It holds no data, and travels to a cluster's workers."""

    projector: Projector
    """Onto the principal axes, whose distances are the cloud's whatever the rotation."""
    centres: Matrix

    def __call__(self, batch: Batch) -> Indices:
        return nearest(_points(self.projector, batch), self.centres)


@dataclass(frozen=True, eq=False)
class Partition:
    """Clusters count from 0 here, by decreasing weight, and from 1 for the user."""

    classifier: Classifier
    groups: Supplement
    """The clusters as a supplementary variable: their sizes, means and covariances."""
    profiles: Profiles
    proposed: int
    n_groups: int
    """How many distinct groups the clusters make: 1 if they only cut up a continuum."""
    gains: Vector
    """The share of the axes' variance that Ward's tree gains by its 2nd, 3rd, ... cluster."""
    explained: float
    """The share of the shown axes' variance that lies between the clusters."""
    points: Matrix
    """Some individuals × shown axes, to draw."""
    point_clusters: Indices
    tree: Hierarchy
    """The top of Ward's, to draw. Its costs are shares of the axes' variance."""
    tip_clusters: Indices
    """The cluster that k-means made of each tip's branch."""
    notes: tuple[Note, ...]
    """The last is the verdict."""

    @property
    def count(self) -> int:
        return len(self.classifier.centres)


def find_typology(fit: Fit, n_clusters: int | None = None, seed: int = 0) -> Partition:
    asked = None if n_clusters is None else check_count("n_clusters", n_clusters, 2)
    random, individuals = generator(seed), fit.individuals_for("typology")
    projector, dataset = individuals.principal_projector, individuals.data("cluster")
    subsample = draw_subsample(dataset, individuals.inventory, individuals.sample.n_active, random)
    points, weights = _distinct(_points(projector, subsample.batch), subsample.batch.weights)
    if not 2 <= (asked or 2) <= min(len(points), MOST_CLUSTERS):
        raise FramestatError(
            f"n_clusters={asked or 2} is too many: the limit is {MOST_CLUSTERS}, and the rows take "
            f"{len(points):,} distinct positions on these axes; ask for fewer"
        )
    notes = (
        [InferenceNote("clustered_sample", {"count": subsample.batch.n_rows})]
        if subsample.share < 1
        else []
    )
    leaves, leaf_weights = points, weights
    if len(points) > MOST_WARD_POINTS:
        starts = points[random.choice(len(points), SMALL_CLUSTERS, replace=False, p=weights)]
        small = kmeans(points, weights, starts, _REDUCTION_STEPS)
        leaves, leaf_weights = group_centres(points, weights, nearest(points, small))
        notes.append(InferenceNote("clustered_reduced", {"count": len(leaves)}))

    tree, total = ward(leaves, leaf_weights), projector.variances.sum()
    gains = tree.costs[::-1] / total
    n_rows = individuals.sample.n_active
    proposed = proposed_count(gains, max(2, min(MOST_PROPOSED, n_rows // _FEWEST_MEMBERS)))
    if not asked and len(points) > 2 and n_rows < 2 * _FEWEST_MEMBERS:
        warn(f"{n_rows} rows are too few to propose a number of clusters; choose with n_clusters")
    notes += [] if asked else [InferenceNote("clusters_proposed", {"count": proposed})]
    branches = tree.cut(asked or proposed)
    centres = group_centres(leaves, leaf_weights, branches)[0]
    centres = kmeans(points, weights, centres, _CONSOLIDATION_STEPS)
    sizes = np.bincount(nearest(points, centres), weights, len(centres))
    by_size = np.argsort(-sizes.round(_DECIMALS), kind="stable")
    classifier = Classifier(projector, centres[by_size])
    top = tree.top(min(max(_DRAWN_TIPS, len(centres) + 1), len(leaves)))
    tip_clusters = np.empty(len(top.costs) + 1, np.intp)
    tip_clusters[tree.cut(len(tip_clusters))] = np.argsort(by_size)[branches]

    n_groups = count_groups(individuals, subsample.batch, classifier.centres, generator(seed))
    verdict = (
        "continuum" if n_groups == 1 else "groups" if n_groups == len(centres) else "some_groups"
    )
    notes.append(InferenceNote(verdict, {"count": n_groups, "clusters": len(centres)}))
    groups, profiles = describe_groups(fit, classifier, len(centres))
    between = groups.eta2(np.diag(np.sqrt(projector.variances))).sum()
    if len(points) > _MOST_DRAWN_POINTS:
        points = points[random.choice(len(points), _MOST_DRAWN_POINTS, replace=False, p=weights)]
    return Partition(
        classifier,
        groups,
        profiles,
        proposed,
        n_groups,
        gains[: max(len(centres), 2 * MOST_PROPOSED) - 1],
        float(between / total),
        points / np.sqrt(projector.variances) @ fit.turn * np.sqrt(fit.spreads),
        nearest(points, classifier.centres),
        replace(top, costs=top.costs / total),
        tip_clusters,
        tuple(notes),
    )


def proposed_count(gains: Vector, most: int = MOST_PROPOSED) -> int:
    """The number of clusters whose last split gains most, relative to the next one."""
    following = np.append(gains[1:], 0) + _NEGLIGIBLE_GAIN
    return 2 + int((gains / following)[: most - 1].round(_DECIMALS).argmax())


def _points(projector: Projector, batch: Batch) -> Matrix:
    """Rounded, so that the order in which sums were taken cannot break a tie."""
    return np.ascontiguousarray(projector.coordinates(batch).T).round(_DECIMALS)


def _distinct(points: Matrix, weights: Vector | None) -> tuple[Matrix, Vector]:
    """Each position once, in an order that is not the rows', with its share of the weight."""
    order = np.lexsort(points.T[::-1])
    points = points[order]
    starts = np.flatnonzero(np.append(True, np.any(points[1:] != points[:-1], axis=1)))
    totals = np.add.reduceat(np.ones(len(order)) if weights is None else weights[order], starts)
    return points[starts], np.maximum(totals / totals.sum(), 1e-100)
