"""The bootstrap: would another sample give the same axes, and the same coordinates on them?"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from framestat._analysis.correspondence import TableFit
from framestat._analysis.survey import SurveyFit
from framestat._arrays import Indices, Mask, Matrix, Vector, ratio
from framestat._errors import check_count
from framestat._inference.congruence import table_directions
from framestat._inference.notes import InferenceNote
from framestat._inference.resampling import RowResampler
from framestat._inference.subsample import generator
from framestat._inference.table_resampling import TableResampler
from framestat._numerics.ellipses import Ellipses, hotelling_radii
from framestat._numerics.matching import match_axes
from framestat._progress import progress
from framestat._threads import blas_threads_for
from framestat._wording import Note

Verdict = Literal["stable", "fair", "unstable"]
LEVEL = 0.95
STABLE = 0.90
"""An axis is stable if the 5th percentile of its congruence reaches this: a turn of 26°."""
FAIR = 0.75
"""Below this it is unstable. Two axes that blend freely give 0.71, the cosine of 45°."""
FEWEST_RESAMPLES = 5
_PRIOR_FREEDOM = 3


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
    notes: tuple[Note, ...]

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(
            "stable" if low >= STABLE else "fair" if low >= FAIR else "unstable"
            for low in self.congruence_low
        )

    @property
    def margins(self) -> Matrix:
        """points × shown axes: half the width of each interval."""
        return _student(self.freedom)[:, None] * np.sqrt(np.einsum("pll->pl", self.errors))

    def ellipses(self, plane: tuple[int, int]) -> Ellipses:
        """A confidence ellipse per point, on the axes at these positions."""
        pair = list(plane)
        radii = hotelling_radii(self.freedom, LEVEL)
        return Ellipses.of(self.coordinates[:, pair], self.errors[:, pair][:, :, pair], radii)


@dataclass(frozen=True, eq=False)
class _Solution:
    """What is compared between a fit and its replicates."""

    directions: Matrix
    variances: Vector
    coordinates: Matrix
    present: Mask


def bootstrap(
    fit: SurveyFit | TableFit, n_resamples: Any = 200, seed: Any = 0, sample_size: Any = None
) -> Bootstrap:
    """`sample_size` is the number of respondents behind a table that does not say."""
    count, random = check_count("n_resamples", n_resamples, FEWEST_RESAMPLES), generator(seed)
    if isinstance(fit, TableFit):
        cells = TableResampler.of(fit, sample_size)
        sizes = cells.effective_sizes()

        def draw_table() -> _Solution | None:
            return _table_solution(*drawn) if (drawn := cells.draw(random)) else None

        original = _table_solution(fit, np.ones(len(sizes), bool))
        return _compared(original, draw_table, count, _table_spreads(fit), sizes, 1, [cells.note])

    rows = RowResampler.of(fit, random)
    subsample = rows.subsample

    def draw() -> _Solution | None:
        return _solution(drawn) if (drawn := rows.draw(random)) else None

    notes = (
        [InferenceNote("resampled_sample", {"count": subsample.batch.n_rows})]
        if subsample.share < 1
        else []
    )
    sizes = rows.effective_sizes()
    return _compared(_solution(fit), draw, count, _spreads(fit), sizes, subsample.share, notes)


def category_points(fit: SurveyFit | TableFit) -> tuple[Indices, list[tuple[str, str]]]:
    """The active categories among a bootstrap's points, and their variables and labels."""
    if isinstance(fit, SurveyFit):
        return fit.inventory.active_categories, fit.inventory.keys(fit.inventory.active_categories)
    titles = (fit.rows.title or "rows", fit.columns.title or "columns")
    rows, columns = titles if titles[0] != titles[1] else ("rows", "columns")
    keys = [(rows, label) for label in fit.rows.labels]
    keys += [(columns, label) for label in fit.columns.labels]
    return np.arange(len(keys)), keys


def _compared(
    original: _Solution,
    draw: Callable[[], _Solution | None],
    count: int,
    spreads: Matrix,
    sizes: Vector,
    share_held: float,
    notes: list[InferenceNote],
) -> Bootstrap:
    """An axis that a resample lacks has no variance, no congruence and coordinates of 0."""
    n_points, n_axes = original.coordinates.shape
    variances, congruences = np.zeros((count, n_axes)), np.zeros((count, n_axes))
    products, times_seen = np.zeros((n_points, n_axes, n_axes)), np.zeros(n_points)
    with blas_threads_for(n_points):
        for resample in progress(count, "Resampling"):
            coordinates, present = np.zeros((n_points, n_axes)), original.present
            if (found := draw()) is not None:
                pairs, present = match_axes(original.directions, found.directions), found.present
                variances[resample, pairs.first] = found.variances[pairs.second]
                congruences[resample, pairs.first] = pairs.congruences
                coordinates[:, pairs.first] = found.coordinates[:, pairs.second] * pairs.signs
            shifts = (coordinates - original.coordinates) * present[:, None]
            products += shifts[:, :, None] * shifts[:, None, :]
            times_seen += present

    # Resampling m members shows (m − 1)/m of their mean's variance, and none if they are alike.
    # The missing share is taken from the spread of the whole cloud.
    members = np.maximum(sizes, 1)
    errors = ratio(products, times_seen[:, None, None])
    errors += spreads * (share_held / members**2)[:, None, None]
    freedom = np.minimum(members - 1 + _PRIOR_FREEDOM, np.maximum(times_seen, _PRIOR_FREEDOM))
    low, high = _variance_intervals(original.variances, variances)
    median, fifth = np.quantile(congruences, [0.5, 0.05], axis=0)
    return Bootstrap(
        count, low, high, median, fifth, original.coordinates, errors, freedom, tuple(notes)
    )


def _variance_intervals(observed: Vector, resampled: Matrix) -> tuple[Vector, Vector]:
    """Normal intervals for the square roots, less the bias, stretched to hold what was observed.

    A sample's leading eigenvalues exceed the population's, and a resample's exceed the sample's
    again, so percentiles of the resamples would count the bias twice instead of removing it.
    """
    roots = np.sqrt(resampled)
    centres = 2 * np.sqrt(observed) - roots.mean(axis=0)
    margins = _student(len(roots) - 1) * roots.std(axis=0, ddof=1) * np.sqrt(1 + 1 / len(roots))
    low, high = (np.maximum(centres + side, 0) ** 2 for side in (-margins, margins))
    return np.minimum(low, observed), np.maximum(high, observed)


def _student(freedom: Any) -> Vector:
    from scipy.special import stdtrit

    return stdtrit(freedom, (1 + LEVEL) / 2)


def _solution(fit: SurveyFit) -> _Solution:
    inventory = fit.inventory
    present = np.where(inventory.is_numeric, inventory.active, inventory.counts > 0)
    return _Solution(fit.directions, fit.variances, fit.coordinates, present)


def _table_solution(fit: TableFit, present: Mask) -> _Solution:
    directions, coordinates = np.zeros((2, len(present), fit.axes.count))
    directions[present] = table_directions(fit)
    coordinates[present] = np.vstack([fit.rows.coordinates, fit.columns.coordinates])
    return _Solution(directions, fit.variances, coordinates, present)


def _spreads(fit: SurveyFit) -> Matrix:
    """items × axes × axes: the covariance of the values that a coordinate is the mean of."""
    inventory = fit.inventory
    is_category = inventory.active & ~inventory.is_numeric
    in_class = np.where(is_category, ratio(inventory.centres, inventory.scales**2), 1)
    return in_class[:, None, None] ** 2 * np.linalg.inv(fit.axes.correlations)


def _table_spreads(fit: TableFit) -> Matrix:
    blocks = []
    for points in (fit.rows, fit.columns):
        turn = points.singular_values[:, None] ** (points.power - 1) * fit.axes.pattern
        blocks.append(np.tile(turn.T @ turn, (len(points.labels), 1, 1)))
    return np.concatenate(blocks)
