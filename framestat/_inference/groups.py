"""Tests and ellipses for groups of individuals: the categories of a supplementary variable.

With unequal weights, each group counts for Kish's effective size (Σw)²/Σw² of its own rows.
"""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.supplements import Supplement
from framestat._arrays import Indices, Matrix, Vector, ratio
from framestat._errors import FramestatError
from framestat._numerics.ellipses import CONCENTRATION, Ellipses, hotelling_radii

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


def effective_sizes(groups: Supplement) -> Vector:
    moments = groups.moments
    if moments.squared_weights is None:
        return moments.counts.astype(float)
    return ratio(moments.weights**2, moments.squared_weights)


def concentration_ellipses(fit: Fit, groups: Supplement, plane: tuple[int, int]) -> Ellipses:
    """In the cloud of individuals, on the axes at these positions."""
    return Ellipses.of(*_in_plane(fit, groups, plane), CONCENTRATION)


def confidence_ellipses(
    fit: Fit, groups: Supplement, plane: tuple[int, int], level: float = 0.95
) -> Ellipses:
    """Hotelling's, for the mean points on fixed axes; NaN for an effective size under 3."""
    freedom = effective_sizes(groups) - 1
    radii = hotelling_radii(freedom, level) / np.sqrt(np.maximum(freedom, 1))
    return Ellipses.of(*_in_plane(fit, groups, plane), radii)


def typicality(groups: Supplement, turn: Matrix) -> Matrix:
    """categories × axes: each category against all the other rows, as a normal deviate.

    With equal weights this is the test value.
    """
    shares, n_rows = groups.frequencies[:, None], groups.moments.counts.sum()
    own = ratio(shares**2, effective_sizes(groups)[:, None])
    variances = (1 - shares) ** 2 * ratio(own, shares**2) + (own.sum() - own)
    return ratio(groups.means(turn), np.sqrt(variances * n_rows / (n_rows - 1)))


def two_sided(deviates: Matrix) -> Matrix:
    from scipy.special import ndtr

    return 2 * ndtr(-np.abs(deviates))


def homogeneity(groups: Supplement, turn: Matrix) -> Comparisons:
    """Could the rows of two categories have been dealt out between them at random?

    The gap's variance is then V·(1/n₁ + 1/n₂)·n/(n − 1), V being that of their n rows together.
    """
    count = len(groups.categories)
    if count < 2 or count * (count - 1) // 2 * turn.shape[1] > _MOST_COMPARISONS:
        advice = "compare a variable that has several" if count < 2 else "group its answers"
        raise FramestatError(
            f"{groups.name!r} has {count:,} {'category' if count == 1 else 'categories'} among "
            f"the active rows; {advice}"
        )
    first, second = np.triu_indices(count, 1)
    means, within = groups.means(turn), np.einsum("gll->gl", groups.covariances(turn))
    weights, counts, sizes = groups.moments.weights, groups.moments.counts, effective_sizes(groups)
    gaps = means[first] - means[second]
    share = (weights[first] / (weights[first] + weights[second]))[:, None]
    together = share * within[first] + (1 - share) * within[second] + share * (1 - share) * gaps**2
    together[together < 1e-20] = 0
    n_rows = counts[first] + counts[second]
    factors = (1 / sizes[first] + 1 / sizes[second]) * n_rows / (n_rows - 1)
    deviates = ratio(gaps, np.sqrt(together * factors[:, None]))
    unadjusted = two_sided(deviates)
    adjusted = holm(unadjusted.ravel()).reshape(unadjusted.shape)
    return Comparisons(first, second, gaps, deviates, adjusted, unadjusted)


def holm(p_values: Vector) -> Vector:
    order = np.argsort(p_values)
    adjusted = np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def _in_plane(fit: Fit, groups: Supplement, plane: tuple[int, int]) -> tuple[Matrix, Matrix]:
    turn = (fit.axes.matrix * np.sqrt(fit.variances))[:, list(plane)]
    return groups.means(turn), groups.covariances(turn)
