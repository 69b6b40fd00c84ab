"""The view that every fit offers to the layers above it."""

from dataclasses import dataclass, field, replace

import numpy as np
import pytest

from framestat._analysis.axes.shown import Axes
from framestat._analysis.fit import Fit
from framestat._analysis.origin.calls import call
from framestat._analysis.points import placed
from framestat._errors import FramestatError
from framestat._results.base import Result
from tests.report.reading import written
from tests.support import values


@pytest.fixture
def fit(result):
    return result._fit


def test_in_each_set_contributions_are_the_shares_of_mass_times_squared_coordinate(fit):
    points = fit.active_points
    for members in points.by_set().values():
        own = points.take(members)
        inertias = own.masses[:, None] * own.coordinates**2
        np.testing.assert_allclose(own.contributions, inertias / inertias.sum(axis=0), atol=1e-12)
        np.testing.assert_allclose(own.averages, 1 / len(own))


def test_points_that_are_only_placed_shape_nothing(fit):
    for points in (fit.passive_points, fit.supplementary_points):
        assert points.coordinates.shape == (len(points), fit.axes.count)
        assert not points.masses.any()
        assert not points.contributions.any()


def test_every_point_s_variable_has_a_title(fit):
    for points in (fit.active_points, fit.passive_points, fit.supplementary_points):
        assert set(points.variables) <= set(fit.titles)


def test_unrotated_axes_have_the_eigenvalues_as_variances(fit):
    np.testing.assert_allclose(fit.unrotated().variances, fit.eigenvalues[: fit.axes.count])
    assert fit.modified_rates.shape == fit.eigenvalues.shape


def test_a_rotation_aims_at_tables_that_the_fit_has(fit):
    assert fit.rotation_targets
    assert set(fit.rotation_targets) <= set(fit.squares)


def test_the_optional_parts_agree_with_the_points(result, fit):
    points = fit.active_points
    if fit.variables:
        members = points.by_variable()
        sums = [points.contributions[members[name]].sum(axis=0) for name in fit.variables.names]
        np.testing.assert_allclose(fit.variables.contributions, sums)
    if fit.individuals:
        rows = fit.individuals.dataset.collect()
        scores = fit.individuals.projector.coordinates(rows.select(rows.individuals))
        np.testing.assert_allclose(scores.T, values(result.individuals.coordinates), atol=1e-12)
    if table := fit.contingency:
        expected = np.outer(table.counts.sum(1), table.counts.sum(0)) / table.counts.sum()
        has_design = table.table.design is not None
        scale = table.size / table.counts.sum() if has_design else 1
        assert table.chi2.statistic == pytest.approx(
            scale * ((table.counts - expected) ** 2 / expected).sum()
        )
        for name, members in points.by_set().items():
            assert table.profiles[name].labels == tuple(points.labels[members])
            np.testing.assert_allclose(table.profiles[name].profiles.sum(axis=1), 1)


@dataclass(frozen=True, eq=False)
class BareFit(Fit):
    """A method that the layers above have never met: four points, and no optional part."""

    variable_labels: dict = field(default_factory=dict)
    places = np.array([[3, 1], [1, -3], [-1, 3], [-3, -1]]) * [0.3, 0.1]
    kind, calls, titles = "mca", (call("bare"),), property(lambda _: {"wind": "wind"})
    effective_size, default_n_axes, rotation_targets = 100, 2, ("categories",)
    eigenvalues = variances = np.mean(places**2, axis=0)
    total_variance, average_eigenvalue = eigenvalues.sum(), eigenvalues.mean()
    active_loadings, squares = places, property(lambda self: {"categories": self.places**2})

    @property
    def active_points(self):
        squares, quarters = self.places**2, np.full(4, 0.25)
        cos2 = squares / squares.sum(axis=1, keepdims=True)
        labels = ["east", "south", "north", "west"]
        points = placed("wind", labels, 100 * quarters, quarters, self.places, cos2, cos2 * np.nan)
        shares = squares / squares.sum(axis=0)
        return replace(points, masses=quarters, averages=quarters, contributions=shares)


def test_a_fit_of_a_new_class_is_read_and_reported_from_its_view_alone(tmp_path):
    result = Result(BareFit(axes=Axes.principal(2), library="pandas", notes=()))
    assert [label for _, label in result.interpret(1).categories.index] == ["west", "east"]
    page = written(result, tmp_path, stability=None)
    assert page.sections == ["findings", "data", "dimensions", "axes", "appendix"]
    assert "bare()" in page.text
    assert any(row[:1] == ["north"] and "+0.300" in row for row in page.rows)
    with pytest.raises(FramestatError, match="typology needs individuals"):
        written(result, tmp_path, typology=True)
