"""Tests and ellipses for groups of individuals: the categories of a supplementary variable."""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.supplements import Supplement
from framestat._errors import FramestatError
from framestat._inference.precision import precision_of
from framestat._numerics.ellipses import CONCENTRATION, Ellipses, hotelling_radii
from framestat._sampling.holm import holm
from framestat._support.arrays import Indices, Matrix, ratio

_MOST_COMPARISONS = 2_000_000


@dataclass(frozen=True, eq=False)
class Comparisons:
    """The matrices are pairs of categories × shown axes."""

    first: Indices
    second: Indices
    gaps: Matrix
    """The first category's mean standard score less the second's."""
    test_values: Matrix
    p_values: Matrix
    """Adjusted by Holm's method over all the pairs and axes."""
    unadjusted: Matrix


def standard_errors(fit: Fit, groups: Supplement, turn: Matrix) -> Matrix:
    """categories × axes, of the mean scores; NaN for a category that shows no error at all.

    Such a category lies in one sampling unit, or its rows all stand at one point.
    """
    if groups.errors is not None:
        errors = groups.errors.own
    else:
        sample = fit.individuals_for("standard_errors").sample
        n_units = sample.n_rows - sample.n_weightless
        errors = groups.moments.mean_errors() * n_units / (n_units - 1)
    size = len(turn)
    variances = np.maximum(np.einsum("al,gab,bl->gl", turn, errors[:, :size, :size], turn), 0)
    return np.where(variances.max(axis=1, keepdims=True) > 1e-20, np.sqrt(variances), np.nan)


def design_effects(fit: Fit, groups: Supplement, turn: Matrix) -> Matrix:
    """Those errors' squares, over what as many independent rows of equal weight would give."""
    sample = fit.individuals_for("design_effects").sample
    n_units = sample.n_rows - sample.n_weightless
    simple = ratio(np.einsum("gll->gl", groups.covariances(turn)), groups.moments.counts[:, None])
    effects = ratio(standard_errors(fit, groups, turn) ** 2, simple * n_units / (n_units - 1))
    return np.where(simple > 1e-20, effects, np.nan)


def concentration_ellipses(fit: Fit, groups: Supplement, plane: tuple[int, int]) -> Ellipses:
    """In the cloud of individuals, on the axes at these positions."""
    return Ellipses.of(*_in_plane(fit, groups, plane), CONCENTRATION)


def confidence_ellipses(
    fit: Fit, groups: Supplement, plane: tuple[int, int], level: float = 0.95
) -> Ellipses:
    """Hotelling's, for the mean points on fixed axes; NaN under 2 degrees of freedom."""
    errors, freedom = precision_of(groups, fit.turn[:, list(plane)]).errors()
    roots = np.sqrt(fit.spreads[list(plane)])
    centres = _in_plane(fit, groups, plane)[0]
    return Ellipses.of(centres, errors * np.outer(roots, roots), hotelling_radii(freedom, level))


def typicality(groups: Supplement, turn: Matrix) -> Matrix:
    """categories × axes: each category against all the other rows, as a normal deviate."""
    return precision_of(groups, turn).typicality()


def two_sided(deviates: Matrix) -> Matrix:
    from scipy.special import ndtr

    return 2 * ndtr(-np.abs(deviates))


def homogeneity(groups: Supplement, turn: Matrix) -> Comparisons:
    """Every pair of categories, on each axis."""
    count = len(groups.categories)
    if count < 2 or count * (count - 1) // 2 * turn.shape[1] > _MOST_COMPARISONS:
        advice = "compare a variable that has several" if count < 2 else "group its answers"
        raise FramestatError(
            f"{groups.name!r} has {count:,} {'category' if count == 1 else 'categories'} among "
            f"the active rows; {advice}"
        )
    first, second = np.triu_indices(count, 1)
    means = groups.means(turn)
    gaps, deviates = means[first] - means[second], precision_of(groups, turn).pairs(first, second)
    unadjusted = two_sided(deviates)
    adjusted = holm(unadjusted.ravel()).reshape(unadjusted.shape)
    return Comparisons(first, second, gaps, deviates, adjusted, unadjusted)


def _in_plane(fit: Fit, groups: Supplement, plane: tuple[int, int]) -> tuple[Matrix, Matrix]:
    turn = (fit.turn * np.sqrt(fit.spreads))[:, list(plane)]
    return groups.means(turn), groups.covariances(turn)
