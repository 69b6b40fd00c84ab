import itertools

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._numerics.rotation.simplicity import LoadingSet
from framestat._numerics.rotation.varimax import varimax
from tests import textbook
from tests.support import QUESTIONS, simulated_survey, values

SEEDS = range(4)


def planar(angle):
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def assert_same_angle(found, expected, tolerance=1e-9):
    """A quarter turn only swaps and reverses the axes."""
    assert abs((found - expected + np.pi / 4) % (np.pi / 2) - np.pi / 4) < tolerance


def analysed(seed):
    frame = simulated_survey(150, seed)[QUESTIONS]
    book = textbook.analyse(frame)
    owners = pd.factorize(np.array([name for name, _ in book.keys]))[0]
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    turn = varimax([LoadingSet(book.loadings[:, :2], starts, np.ones(len(starts)))]).matrix
    return frame, book, owners, np.arctan2(turn[1, 0], turn[0, 0])


def criterion(loadings, owners):
    squared = np.array([np.sum(loadings[owners == q] ** 2, axis=0) for q in np.unique(owners)])
    return np.sum(squared**2) - np.sum(squared.sum(axis=0) ** 2) / len(squared)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_angle_is_the_best_of_a_fine_grid(seed):
    _, book, owners, angle = analysed(seed)
    grid = np.linspace(-np.pi / 4, np.pi / 4, 2001)
    heights = [criterion(book.loadings[:, :2] @ planar(each), owners) for each in grid]
    assert_same_angle(angle, grid[np.argmax(heights)], grid[1] - grid[0])
    assert criterion(book.loadings[:, :2] @ planar(angle), owners) >= max(heights)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_angle_is_that_of_the_long_formula_for_mca(seed):
    """Chavent, Kuentz and Saracco's equations 13 to 15, summed over pairs of categories."""
    frame, book, owners, angle = analysed(seed)
    p = len(QUESTIONS)
    masses = np.array([(frame[name] == label).mean() for name, label in book.keys]) / p
    y1, y2 = book.categories[:, 0], book.categories[:, 1]
    alpha, beta = np.outer(y1, y1) + np.outer(y2, y2), np.outer(y2, y1) - np.outer(y1, y2)
    gamma, delta = np.outer(y2, y1) + np.outer(y1, y2), np.outer(y1, y1) - np.outer(y2, y2)
    pairs = np.outer(masses, masses) * np.where(owners[:, None] == owners, p - 1, -1)
    a, b = np.sum(pairs * alpha * beta), np.sum(pairs * delta * gamma)
    c = np.sum(pairs * (gamma**2 - delta**2)) / 2
    roots = [(sign * np.arccos(-a / np.hypot(b, c)) + np.arctan2(c, b)) / 4 for sign in (1, -1)]
    best = max(roots, key=lambda root: criterion(book.loadings[:, :2] @ planar(root), owners))
    assert_same_angle(angle, best)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_angle_is_that_of_kiers_matrix_form(seed):
    frame, _, _, angle = analysed(seed)
    n, p = frame.shape
    centring = np.eye(n) - 1 / n
    tables = [pd.get_dummies(frame[name]).to_numpy(float) for name in frame]
    forms = [centring @ (table / table.sum(axis=0)) @ table.T @ centring for table in tables]
    scores = textbook.analyse(frame).scores[:, :2]
    spread = np.diag(np.linalg.eigvalsh(sum(forms))[::-1][:2])
    e = np.array([p * scores.T @ form @ scores - n * spread for form in forms])
    gaps, crosses = e[:, 0, 0] - e[:, 1, 1], e[:, 0, 1]
    assert_same_angle(
        angle, np.arctan2(4 * crosses @ gaps, gaps @ gaps - 4 * crosses @ crosses) / 4
    )


def test_the_log_linear_example_turns_by_its_known_angle_and_parts_its_two_groups():
    cells = pd.DataFrame(itertools.product([0, 1], repeat=4), columns=["x1", "x2", "x3", "x4"])
    z1, z2, z3, z4 = (cells == 0).to_numpy(float).T
    logs = z1 + 2 * z2 + z3 + 2 * z4 - 1.5 * z1 * z2 - 0.9 * z3 * z4 - 0.5 * z1 * z4
    result = fs.mca(cells, weights=np.exp(logs)).rotate(2)
    turn = np.abs(values(result.rotation.matrix))
    assert np.arccos(turn.max()) == pytest.approx(0.432, abs=5e-4)
    homes = values(result.variables.eta2).argmax(axis=1)
    assert homes[0] == homes[1] != homes[2] == homes[3]


@pytest.mark.parametrize("n_axes", [3, 4, 5, 6])
def test_no_plane_can_be_improved_at_the_optimum(n_axes):
    rng = np.random.default_rng(n_axes)
    loadings, owners = rng.normal(size=(36, n_axes)), np.repeat(np.arange(12), 3)
    found = varimax([LoadingSet(loadings, np.arange(0, 36, 3), np.ones(12))])
    turned = loadings @ found.matrix
    assert found.converged
    assert found.criterion == pytest.approx(criterion(turned, owners))
    for pair in map(list, itertools.combinations(range(n_axes), 2)):
        heights = [criterion(turned[:, pair] @ planar(a), owners) for a in (0, -1e-3, 1e-3, 0.5)]
        assert np.argmax(heights) == 0


def test_several_starts_escape_a_local_optimum():
    gains = []
    for seed in range(10):
        points = [LoadingSet.of_points(np.random.default_rng(seed).normal(size=(40, 6)))]
        gains.append(varimax(points).criterion - varimax(points, n_random=0).criterion)
    assert min(gains) >= -1e-9
    assert max(gains) > 1e-3


def test_a_plane_in_which_every_angle_is_as_good_is_left_alone():
    angles = np.arange(8) * np.pi / 8
    found = varimax([LoadingSet.of_points(np.column_stack([np.cos(angles), np.sin(angles)]))])
    np.testing.assert_array_equal(found.matrix, np.eye(2))
