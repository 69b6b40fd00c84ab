import io
import sys

import numpy as np
import pytest
from scipy import stats
from scipy.cluster import hierarchy, vq

from benchmarks.simulations import agreement
from framestat._numerics.ellipses import Ellipses, hotelling_radii
from framestat._numerics.kmeans import kmeans, nearest
from framestat._numerics.rotation.matching import match_axes
from framestat._numerics.ward import ward
from framestat._support import progress


@pytest.fixture
def points():
    return np.random.default_rng(0).standard_normal((80, 3))


@pytest.mark.parametrize("most_copies", [1, 4])
def test_weighted_ward_is_scipys_ward_of_copied_points(points, most_copies):
    copies = np.random.default_rng(1).integers(1, most_copies + 1, len(points))
    tree, linkage = ward(points, 1.0 * copies), hierarchy.ward(np.repeat(points, copies, axis=0))
    np.testing.assert_allclose(tree.costs, linkage[-len(tree.costs) :, 2] ** 2 / 2)
    for count in (2, 5, 30):
        expected = hierarchy.fcluster(linkage, count, "maxclust")
        assert agreement(np.repeat(tree.cut(count), copies), expected) == 1


def test_wards_costs_add_up_to_the_sum_of_squares_on_a_grid_full_of_ties():
    grid = np.indices((4, 4, 4)).reshape(3, -1).T * 1.0
    tree = ward(grid, np.ones(64))
    assert tree.costs.sum() == pytest.approx(64 * grid.var(axis=0).sum())
    assert [len(set(tree.cut(count))) for count in range(1, 65)] == list(range(1, 65))


def test_weighted_kmeans_is_scipys_kmeans_of_copied_points(points):
    copies = np.random.default_rng(1).integers(1, 5, len(points))
    expected, _ = vq.kmeans2(np.repeat(points, copies, axis=0), points[:4], 100, minit="matrix")
    np.testing.assert_allclose(kmeans(points, 1.0 * copies, points[:4], 100), expected)


def test_kmeans_refills_a_cluster_that_lost_its_points(points):
    centres = kmeans(points, np.ones(len(points)), np.vstack([points[:2], [99, 99, 99]]), 100)
    assert set(nearest(points, centres)) == {0, 1, 2}


def test_matching_undoes_a_reordering_a_reversal_and_a_rescaling(points):
    pairs = match_axes(points, points[:, [2, 0, 1]] * [3, -1, 0.1])
    assert (pairs.second.tolist(), pairs.signs.tolist()) == ([1, 2, 0], [-1, 1, 1])
    np.testing.assert_allclose(pairs.congruences, 1)


def test_an_ellipses_outline_is_at_the_stated_mahalanobis_distance():
    covariance, centre = np.array([[1.0, -1.2], [-1.2, 3.0]]), np.array([[4.0, 5.0]])
    ellipse = Ellipses.of(centre, covariance[None], 2.0)
    offsets = ellipse.outlines()[0] - centre
    np.testing.assert_allclose(np.sum(offsets @ np.linalg.inv(covariance) * offsets, axis=1), 4)
    assert ellipse.contain(centre + 0.99 * offsets).all()
    assert not ellipse.contain(centre + 1.01 * offsets).any()


def test_hotellings_radius_comes_from_the_f_distribution():
    freedom = np.array([2, 5.5, 100])
    expected = 2 * freedom / (freedom - 1) * stats.f.ppf(0.95, 2, freedom - 1)
    np.testing.assert_allclose(hotelling_radii(freedom, 0.95) ** 2, expected)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(terminal, monkeypatch):
    stream = type("Stream", (io.StringIO,), {"isatty": lambda self: terminal})()
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 0)
    assert list(progress.progress(3, "Resampling")) == [0, 1, 2]
    assert ("Resampling" in stream.getvalue()) == terminal
