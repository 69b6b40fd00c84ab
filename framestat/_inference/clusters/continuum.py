"""Are a typology's clusters distinct groups, or a continuum cut into parts?

Any cloud can be cut, and the answers to one normal trait make a curved cloud with heaps at its
ends. So groups must pass two tests. They are tighter than the clusters of simulated rows with the
same margins and correlations and no groups (Hennig and Lin, 2015). And the cloud thins out
between them, which a skewed continuum does not.
"""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.parts import Individuals
from framestat._coding.dataset import Batch
from framestat._inference.subsample import respondents
from framestat._numerics.chance.mehler import (
    completed,
    latent_correlations,
    step_terms,
    upper_bounds,
)
from framestat._numerics.kmeans import kmeans, nearest
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._support.threads import blas_threads_for

_MOST_ROWS = 2_000
_SIMULATIONS = 19
_STEPS = 15
_TIGHTER = 0.8
"""A trait that is flat or skewed, not normal, is a little tighter too, whatever the sample."""
_BAND = 0.15
"""Half the width of a band across the line between two centres, as a share of that line."""
_THINNER = 0.65
_CLEARLY = 1.645


def count_groups(
    individuals: Individuals, rows: Batch, centres: Matrix, random: np.random.Generator
) -> int:
    """How many distinct groups the clusters with these centres make; 1 for a continuum."""
    projector, sample = individuals.principal_projector, individuals.sample
    rows = respondents(rows, random)
    # A few sampling units of their own kind make heaps and valleys that the population lacks.
    effect = max(sample.kish_size / sample.size_for_means(len(projector.variances)), 1)
    points = projector.coordinates(rows).T
    weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
    if (count := _count_islands(points, weights, centres, effect)) == 1:
        return 1
    # In an order that is not the rows', on which the verdict must not depend.
    # Nor must it on an axis's sign, which the order of the columns may settle.
    signs = np.where((weights @ points**3).round(9) < 0, -1, 1)
    order = np.lexsort((weights, *(points * signs).round(9).T))
    if len(order) > _MOST_ROWS:
        order = order[np.linspace(0, len(order) - 1, _MOST_ROWS).astype(np.intp)]
    rows, points, weights = rows.select(order), points[order], weights[order]
    with blas_threads_for(len(projector.inventory.variables)):
        cloud = _Continuum.like(projector, rows, points * signs, weights)
        chance = [_looseness(cloud.draw(random), weights, centres) for _ in range(_SIMULATIONS)]
    limit = min(min(chance), _TIGHTER * float(np.mean(chance)))
    return count if _looseness(points, weights, centres) < limit else 1


def _looseness(points: Matrix, weights: Vector, centres: Matrix) -> float:
    """The share of variance that k-means leaves within the clusters, in their centres' span."""
    span = np.linalg.svd(centres - centres.mean(axis=0), full_matrices=False)[2][: len(centres) - 1]
    points, centres = points @ span.T, centres @ span.T
    centres = kmeans(points, weights, centres, _STEPS)
    within = np.sum((points - centres[nearest(points, centres)]) ** 2, axis=1)
    total = np.sum((points - np.average(points, axis=0, weights=weights)) ** 2, axis=1)
    return float(ratio(weights @ within, weights @ total))


def _count_islands(points: Matrix, weights: Vector, centres: Matrix, effect: float) -> int:
    """Two clusters are on one island unless the cloud thins out between them."""
    clusters, islands = nearest(points, centres), np.arange(len(centres))
    members = [np.flatnonzero(clusters == each) for each in islands]
    for first, second in combinations(range(len(centres)), 2):
        if islands[first] != islands[second]:
            own, line = (
                np.concatenate([members[first], members[second]]),
                centres[second] - centres[first],
            )
            places = (points[own] - centres[first]) @ line / (line @ line)
            if not _has_valley(places, weights[own], effect):
                islands[islands == islands[second]] = islands[first]
    return len(np.unique(islands))


def _has_valley(places: Vector, weights: Vector, effect: float) -> bool:
    """Whether the band midway between centres at 0 and 1 holds clearly less than each one's own."""

    def band(middle: float) -> tuple[float, float]:
        inside = weights[np.abs(places - middle) < _BAND]
        return float(inside.sum()), effect * float(inside @ inside)

    low, error = band(0.5)
    high, other = min(max(band(end + shift) for shift in (-_BAND, 0, _BAND)) for end in (0, 1))
    return low < _THINNER * high and high - low > _CLEARLY * np.sqrt(error + other)


@dataclass(frozen=True, eq=False)
class _Continuum:
    """Each variable as classes of a normal one, in the order that the axes give its answers."""

    projector: Projector
    rows: Batch
    factor: Matrix
    """Times its transpose, the normal variables' correlations."""
    classes: dict[str, tuple[Vector, np.ndarray]]
    """By variable: the bounds between its classes, and the code or the number of each."""

    @classmethod
    def like(
        cls, projector: Projector, rows: Batch, points: Matrix, weights: Vector
    ) -> "_Continuum":
        shares, classes, scores, terms = weights / weights.sum(), {}, [], []
        # Each variable's draws must not depend on the order of the columns.
        for variable in sorted(projector.inventory.variables, key=lambda each: each.name):
            if variable.numeric:
                numbers = rows.numbers[variable.name]
                mean = np.nan_to_num(numbers) @ shares / max(~np.isnan(numbers) @ shares, 1e-300)
                values, codes = np.unique(np.nan_to_num(numbers, nan=mean), return_inverse=True)
            else:
                values, codes = np.unique(rows.answers[variable.name].codes, return_inverse=True)
            masses = np.bincount(codes, shares).astype(float)
            line = values * 1.0 if variable.numeric else _main_order(codes, masses, points, shares)
            line = line - masses @ line
            line = ratio(line, np.sqrt(masses @ line**2))
            order = np.argsort(line.round(9), kind="stable")
            bounds = upper_bounds(np.cumsum(masses[order])[:-1])
            classes[variable.name] = bounds, values[order]
            scores.append(line[codes])
            terms.append(np.diff(line[order]) @ step_terms(bounds))
        centred = np.array(scores)
        if (groups := projector.inventory.groups) and groups.taken_out:
            # The simulated rows are as alike as these are inside their groups, and have none.
            centred = _inside_groups(centred, rows.answers[groups.variable.name].codes, shares)
            own = (projector.inventory, projector.coefficients, projector.variances)
            projector = Projector(*own, projector.divisor)
        observed = centred * shares @ centred.T
        latent = latent_correlations(completed(np.array(terms), observed.diagonal()), observed)
        np.fill_diagonal(latent, 1)
        values, vectors = np.linalg.eigh(latent)
        factor = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
        return cls(projector, rows, factor / np.linalg.norm(factor, axis=1)[:, None], classes)

    def draw(self, random: np.random.Generator) -> Matrix:
        normal = self.factor @ random.standard_normal((len(self.factor), self.rows.n_rows))
        drawn = {
            name: values[np.searchsorted(bounds, own)]
            for (name, (bounds, values)), own in zip(self.classes.items(), normal, strict=True)
        }
        given = self.rows.answers
        answers = {name: replace(given[name], codes=drawn[name]) for name in given.keys() & drawn}
        numbers = {name: drawn[name] for name in self.rows.numbers}
        return self.projector.coordinates(replace(self.rows, answers=answers, numbers=numbers)).T


def _inside_groups(scores: Matrix, groups: np.ndarray, shares: Vector) -> Matrix:
    """Each row of scores less its groups' means, and standardised again."""
    sums = np.array([np.bincount(groups, shares * own) for own in scores])
    left = scores - ratio(sums, np.bincount(groups, shares))[:, groups]
    return ratio(left, np.sqrt(left**2 @ shares + 1e-12)[:, None])


def _main_order(codes: Indices, masses: Vector, points: Matrix, shares: Vector) -> Vector:
    """The categories' places along the direction in which their mean points differ most."""
    means = np.column_stack([np.bincount(codes, shares * own) / masses for own in points.T])
    direction = np.linalg.svd(means * np.sqrt(masses)[:, None], full_matrices=False)[2][0]
    return means @ direction * np.sign(direction[np.abs(direction).argmax()])
