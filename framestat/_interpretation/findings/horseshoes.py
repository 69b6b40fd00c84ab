"""Principal axes that only bend earlier ones: the Guttman effect.

Where ordered answers follow traits that correlate at ρ, their squares correlate at about ρ² and
their cubes at ρ³ (Lancaster, 1957). These make axes on which the individuals' scores are a curve
of the earlier ones. Three unordered segments lie on a curve too, but their second axis is about as
strong as their first. So an axis is a horseshoe when the earlier axes imply its strength.

People who give one answer all the way down a grid strengthen every curve of it, part of the way
from a trait's to that of segments. So a grid has more leeway; and where the order of the answers
is known, it is enough that the axis turns back along it.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from framestat._analysis.axes.chance import Chance
from framestat._analysis.parts import Variables
from framestat._analysis.points import Points
from framestat._coding.ordering import sequence_of
from framestat._interpretation.findings.associations import Associations, correlations, unexplained
from framestat._numerics.chance.mehler import completed, covariances, latent_correlations
from framestat._support.arrays import Mask, Matrix, Vector, ratio

_ARCH_POWER = 1.6
"""Between that of segments, 1, and that of a trait, 2 or more."""
_WEAKER = 0.95
"""Of two copies of one variable, every axis is as strong as the first, and none is a curve."""
_LEEWAY = 0.3
_GRID_LEEWAY = 0.5
_MOST_EXCESS = 2
_MOST_ORDERED_EXCESS = 1.25
_FEWEST_IN_A_GRID = 3
_ALONG_THE_ORDER = 0.7
_CURVED_SHARE = 0.5
_SOURCE_SHARE = 0.2
_NOISE_EDGE = 0.9
_MOST_VARIABLES = 200
"""Of more, the correlations of an even sample stand for all."""
_PARABOLA_SHARE = 0.7
_PARABOLA_F = 25
_FEWEST_POINTS = 6


class Horseshoe(NamedTuple):
    """Positions among the principal axes."""

    axis: int
    sources: tuple[int, ...]


def survey_horseshoes(answers: Associations, chance: Chance) -> Iterator[Horseshoe]:
    if answers.by_variable(1.0 * answers.answers).max() < 3:
        return
    straight, trait = np.zeros(chance.last, bool), None
    for axis in np.flatnonzero(chance.above).tolist():
        if straight.any():
            trait = trait or _Traits(answers, straight.copy())
            # Noise lifts an eigenvalue and blurs its axis, both as in a spiked random matrix.
            edge = _NOISE_EDGE * (chance.limits[axis] - chance.own[axis])
            strength = np.sqrt(max((1 - chance.own[axis]) ** 2 - edge**2, 0))
            if sources := trait.bent_by(axis, strength, 1 - chance.own[axis]):
                yield Horseshoe(axis, sources)
                continue
        straight[axis], trait = True, None


class _Traits:
    """The answers in the order that the straight axes give them, as classes of normal traits."""

    def __init__(self, answers: Associations, straight: Mask) -> None:
        self._answers, self._straight = answers, straight
        self._line = answers.main_scoring(straight)
        self._loadings = answers.loadings(self._line)
        count = len(self._loadings)
        self._sampled = np.linspace(0, count - 1, min(count, _MOST_VARIABLES)).astype(np.intp)
        self._observed = correlations(self._loadings[self._sampled])

    def bent_by(self, axis: int, strength: float, observed: float) -> tuple[int, ...]:
        """The straight axes that imply this share of the axis's variance, if they do.

        `observed` is that share with the noise left in.
        """
        answers, inventory = self._answers, self._answers.inventory
        means = ratio(answers.spectrum.covariances[:, axis], answers.masses)
        weights = inventory.variable_weights[inventory.owners] / answers.spectrum.values[axis]
        curve = answers.centred(means * weights, self._line)
        sizes = np.sqrt(answers.product(curve, curve))
        to_share = answers.spectrum.values[axis] / inventory.variable_weights
        if sizes**2 @ to_share < _CURVED_SHARE:
            return ()
        sampled = sizes[self._sampled]
        scale = (len(sizes) / len(sampled)) ** 2
        of_segments = scale * sampled @ np.abs(self._observed) @ sampled
        if self._turning(means * weights) @ to_share > _CURVED_SHARE:
            if observed > _MOST_ORDERED_EXCESS * of_segments:
                return ()
        elif observed > _WEAKER * of_segments:
            return ()
        else:
            latent, terms = self._model
            curves = completed(terms(curve), sizes**2)[self._sampled]
            of_traits = scale * covariances(curves, latent).sum()
            most = min(_MOST_EXCESS * of_traits, of_traits + _LEEWAY * (of_segments - of_traits))
            if (sizes**2 * _in_grids(answers)) @ to_share > _CURVED_SHARE:
                most = of_traits + _GRID_LEEWAY * (of_segments - of_traits)
            if strength > most:
                return ()
        shares = sizes**2 @ self._loadings[:, : len(self._straight)] ** 2 * self._straight
        least = min(_SOURCE_SHARE * shares.sum(), shares.max())
        return tuple(np.flatnonzero(shares >= least).tolist())

    def _turning(self, scoring: Vector) -> Vector:
        """Per variable whose known order the straight axes follow: the variance that turns back."""
        answers = self._answers
        steps = answers.standardised(_steps(answers))
        follows = np.abs(answers.product(steps, self._line)) > _ALONG_THE_ORDER
        rest = answers.centred(scoring, steps)
        return answers.product(rest, rest) * follows

    @cached_property
    def _model(self) -> tuple[Matrix, Callable[[Vector], Matrix]]:
        """The traits' correlations, and what gives a scoring's Hermite coefficients."""
        answers = self._answers
        terms = answers.hermite_terms(self._line)
        lines = completed(terms(self._line), answers.product(self._line, self._line))
        return latent_correlations(lines[self._sampled], self._observed), terms


def _steps(answers: Associations) -> Vector:
    """Each answer's place in its question's order; 0 throughout where none is known."""
    inventory, steps = answers.inventory, np.zeros(len(answers.answers))
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        if sequence := sequence_of(variable.categories, variable.column.ordered):
            steps[start + np.array(sequence)] = np.arange(len(sequence)) - (len(sequence) - 1) / 2
    return steps


def _in_grids(answers: Associations) -> Mask:
    """The variables whose answers are mostly those of several others."""
    inventory = answers.inventory
    items = np.flatnonzero(answers.answers & ~inventory.is_numeric)
    uses = Counter(inventory.labels[item] for item in items)
    is_shared = np.zeros(len(answers.answers))
    is_shared[items] = [uses[inventory.labels[item]] >= _FEWEST_IN_A_GRID for item in items]
    return answers.by_variable(answers.masses * (2 * is_shared - 1)) > 0


def table_horseshoes(points: Points, eigenvalues: Vector, real: Mask) -> Iterator[Horseshoe]:
    """In a two-way table the individuals are the points of the larger set."""
    members = max(points.by_set().values(), key=len)
    if len(members) < _FEWEST_POINTS:
        return
    coordinates, masses = points.coordinates[members], points.masses[members]
    straight: list[int] = []
    for axis in np.flatnonzero(real).tolist():
        for earlier in straight:
            share = _parabola_share(coordinates[:, earlier], coordinates[:, axis], masses)
            is_clear = share * (len(members) - 3) > _PARABOLA_F * (1 - share)
            is_implied = eigenvalues[axis] <= eigenvalues[earlier] ** _ARCH_POWER
            if share > _PARABOLA_SHARE and is_clear and is_implied:
                yield Horseshoe(axis, (earlier,))
                break
        else:
            straight.append(axis)


def places_along(variables: Variables, name: str, sources: Sequence[int]) -> dict[str, float]:
    """The mean score of each of a variable's categories, on the source that parts them most."""
    inventory = variables.inventory
    items = np.flatnonzero(inventory.owners == inventory.names.index(name))
    shares = inventory.centres[items]
    means = ratio(variables.spectrum.covariances[items][:, list(sources)], shares[:, None])
    best = means[:, np.argmax(shares @ means**2)]
    return {label: float(x) for (_, label), x in zip(inventory.keys(items), best, strict=True)}


def _parabola_share(x: Vector, y: Vector, masses: Vector) -> float:
    """The share of the variance of y that x² explains beyond a straight line."""
    total, by_line, by_parabola = (unexplained(x, y, masses, degree) for degree in range(3))
    return float(ratio(by_line - by_parabola, total))
