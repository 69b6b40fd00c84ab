"""The bootstrap: would another sample give the same axes, and the same coordinates on them?"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._analysis.survey import SurveyFit
from framestat._errors import check_count
from framestat._inference.resampling.design_resampler import row_resampler
from framestat._inference.resampling.resampler import Resampler
from framestat._inference.resampling.table_resampler import TableResampler
from framestat._inference.subsample import generator
from framestat._numerics.ellipses import Ellipses, hotelling_radii
from framestat._numerics.rotation.matching import match_axes, unit_columns
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._support.progress import progress
from framestat._support.threads import blas_threads_for
from framestat._text.wording import Note

Verdict = Literal["stable", "fair", "unstable"]
LEVEL = 0.95
STABLE = 0.90
"""An axis is stable if the 5th percentile of its congruence reaches this: a turn of 26°."""
FAIR = 0.75
"""Below this it is unstable. Two axes that blend freely give 0.71, the cosine of 45°."""
MOST_RESAMPLES = 100_000
FEWEST_RESAMPLES = 5
_PRIOR_FREEDOM = 3


class Span(NamedTuple):
    """The cosine of the angle by which a plane, or a larger space, turns in the resamples."""

    congruence: float
    congruence_low: float
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """Its *points* are a `SurveyFit`'s items, or a table's active rows and then its columns."""

    n_resamples: int
    variance_low: Vector
    variance_high: Vector
    congruence: Vector
    """Per shown axis, the median over the resamples."""
    congruence_low: Vector
    """The 5th percentile."""
    coordinates: Matrix
    """points × shown axes: the fit's own."""
    errors: Matrix
    """points × axes × axes: the estimated mean products of the coordinates' errors."""
    freedom: Vector
    """Per point, the degrees of freedom of that estimate."""
    active: Indices
    """Where the fit's active points stand among the points."""
    notes: tuple[Note, ...]
    inner: Matrix
    """axes × axes: the cosines between the fit's own directions."""
    crossed: Matrix
    """resamples × axes × axes: the same between them and their matches; 0 for a lost axis."""
    resampled_inner: Matrix
    """And between these matches."""

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(map(_verdict, self.congruence_low))

    def span(self, axes: Sequence[int]) -> "Span":
        """The axes at these positions taken together, by their largest principal angle."""
        own = np.array(axes)
        left = _inverse_roots(self.inner[own[:, None], own])
        right = _inverse_roots(self.resampled_inner[:, own[:, None], own])
        cosines = np.linalg.svd(left @ self.crossed[:, own[:, None], own] @ right, compute_uv=False)
        median, low = np.quantile(np.minimum(cosines[:, -1], 1), [0.5, 0.05]).tolist()
        return Span(median, low, _verdict(low))

    @property
    def margins(self) -> Matrix:
        """points × shown axes: half the width of each interval."""
        return _student(self.freedom)[:, None] * np.sqrt(np.einsum("pll->pl", self.errors))

    def ellipses(self, plane: tuple[int, int]) -> Ellipses:
        """A confidence ellipse per point, on the axes at these positions."""
        pair = list(plane)
        radii = hotelling_radii(self.freedom, LEVEL)
        return Ellipses.of(self.coordinates[:, pair], self.errors[:, pair][:, :, pair], radii)


def _verdict(low: float) -> Verdict:
    return "stable" if low >= STABLE else "fair" if low >= FAIR else "unstable"


def _inverse_roots(matrices: Matrix) -> Matrix:
    values, vectors = np.linalg.eigh(matrices)
    scales = ratio(1.0, np.sqrt(values * (values > 1e-12)))
    return (vectors * scales[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def bootstrap(
    fit: Fit, n_resamples: int = 200, seed: int = 0, sample_size: int | None = None
) -> Bootstrap:
    """`sample_size` is the number of respondents behind a table that does not say."""
    count, random = (
        check_count("n_resamples", n_resamples, FEWEST_RESAMPLES, MOST_RESAMPLES),
        generator(seed),
    )
    return _compared(_resampler(fit, random, sample_size), count, random)


def category_points(fit: Fit, found: Bootstrap) -> tuple[Indices, Points]:
    """The active categories, and where they stand among the bootstrap's points."""
    active = fit.active_points
    return found.active[~active.numeric], active.take(~active.numeric)


def _resampler(fit: Fit, random: np.random.Generator, sample_size: int | None) -> Resampler:
    """A replicate is fitted anew, which takes the method's own computation."""
    if isinstance(fit, TableFit):
        return TableResampler.of(fit, sample_size)
    assert isinstance(fit, SurveyFit)
    return row_resampler(fit, random)


def _compared(resampler: Resampler, count: int, random: np.random.Generator) -> Bootstrap:
    """An axis that a resample lacks has no variance, no congruence and coordinates of 0."""
    original = resampler.original()
    n_points, n_axes = original.coordinates.shape
    variances, congruences = np.zeros((count, n_axes)), np.zeros((count, n_axes))
    products, times_seen = np.zeros((n_points, n_axes, n_axes)), np.zeros(n_points)
    crossed, inner = np.zeros((2, count, n_axes, n_axes))
    directions = unit_columns(original.directions)
    with blas_threads_for(n_points):
        for resample in progress(count, "Resampling"):
            coordinates, present = np.zeros((n_points, n_axes)), original.present
            if (found := resampler.solve(random)) is not None:
                pairs, present = match_axes(original.directions, found.directions), found.present
                variances[resample, pairs.first] = found.variances[pairs.second]
                congruences[resample, pairs.first] = pairs.congruences
                coordinates[:, pairs.first] = found.coordinates[:, pairs.second] * pairs.signs
                matched = np.zeros(directions.shape)
                matched[:, pairs.first] = unit_columns(found.directions)[:, pairs.second]
                crossed[resample], inner[resample] = directions.T @ matched, matched.T @ matched
            shifts = (coordinates - original.coordinates) * present[:, None]
            products += shifts[:, :, None] * shifts[:, None, :]
            times_seen += present

    # Resampling m members shows (m − 1)/m of their mean's variance, and none if they are alike.
    # The missing share is taken from the spread of the whole cloud.
    members = np.maximum(resampler.effective_sizes(), 1)
    errors = ratio(products, times_seen[:, None, None])
    errors += resampler.spreads() * (resampler.share / members**2)[:, None, None]
    freedom = np.minimum(members - 1 + _PRIOR_FREEDOM, np.maximum(times_seen, _PRIOR_FREEDOM))
    freedom = np.minimum(freedom, resampler.point_freedom())
    low, high = _variance_intervals(original.variances, variances, resampler.freedom)
    median, fifth = np.quantile(congruences, [0.5, 0.05], axis=0)
    return Bootstrap(
        count,
        low,
        high,
        median,
        fifth,
        original.coordinates,
        errors,
        freedom,
        resampler.active,
        resampler.notes,
        directions.T @ directions,
        crossed,
        inner,
    )


def _variance_intervals(
    observed: Vector, resampled: Matrix, freedom: float
) -> tuple[Vector, Vector]:
    """Normal intervals for the square roots, less the bias, stretched to hold what was observed.

    A sample's leading eigenvalues exceed the population's, and a resample's exceed the sample's
    again, so percentiles of the resamples would count the bias twice instead of removing it.
    """
    roots = np.sqrt(resampled)
    centres = 2 * np.sqrt(observed) - roots.mean(axis=0)
    errors = roots.std(axis=0, ddof=1) * np.sqrt(1 + 1 / len(roots))
    margins = _student(min(len(roots) - 1, freedom)) * errors
    low, high = (np.maximum(centres + side, 0) ** 2 for side in (-margins, margins))
    return np.minimum(low, observed), np.maximum(high, observed)


def _student(freedom: float | Vector) -> Vector:
    from scipy.special import stdtrit

    return stdtrit(freedom, (1 + LEVEL) / 2)
