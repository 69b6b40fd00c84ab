import numpy as np
import pytest

from framestat._numerics.rotation import quartimin as module
from framestat._numerics.rotation.quartimin import quartimin, quartimin_value_and_gradient
from framestat._numerics.rotation.simplicity import LoadingSet
from tests import textbook


def oblique_loadings(seed=0):
    rng = np.random.default_rng(seed)
    pattern = np.kron(np.eye(3), np.ones((4, 1))) * 0.7 + rng.normal(0, 0.1, (12, 3))
    return pattern @ np.linalg.cholesky(0.6 * np.eye(3) + 0.4)


@pytest.mark.parametrize("lengths", [np.ones(3), np.array([0.9, 0.5, 0.2])])
def test_the_value_is_the_definition_and_the_gradient_matches_finite_differences(lengths):
    rng = np.random.default_rng(0)
    variables = LoadingSet(rng.normal(size=(9, 3)), np.array([0, 1, 4, 6]), np.ones(4))
    directions = np.eye(3) + 0.3 * rng.normal(size=(3, 3))

    def by_definition(matrix):
        pattern = variables.loadings @ np.linalg.inv(matrix * lengths).T
        squared = np.add.reduceat(pattern**2, variables.starts)
        return sum(c[i] * c[j] for c in squared for i in range(3) for j in range(3) if i != j)

    value, gradient = quartimin_value_and_gradient(variables.products(), directions[None], lengths)
    nudges = 1e-6 * np.eye(9).reshape(9, 3, 3)
    slopes = [
        (by_definition(directions + h) - by_definition(directions - h)) / 2e-6 for h in nudges
    ]
    assert value[0] == pytest.approx(by_definition(directions))
    np.testing.assert_allclose(gradient.ravel(), slopes, rtol=1e-6)


def test_on_single_points_it_is_ordinary_quartimin():
    loadings = oblique_loadings()
    found = quartimin([LoadingSet.of_points(loadings)])
    pattern, criterion = textbook.plain_quartimin(loadings)
    ours = loadings @ np.linalg.inv(found.matrix).T
    np.testing.assert_allclose(textbook.arranged(ours), textbook.arranged(pattern), atol=1e-5)
    assert found.criterion == pytest.approx(criterion)


@pytest.mark.parametrize("scale", [1e-8, 1e-3, 1e6])
def test_convergence_does_not_depend_on_the_scale(scale):
    loadings = oblique_loadings()
    found = quartimin([LoadingSet.of_points(loadings * scale)])
    assert found.converged
    expected = quartimin([LoadingSet.of_points(loadings)]).matrix
    np.testing.assert_allclose(found.matrix, expected, atol=1e-8)


def test_running_out_of_steps_is_not_called_convergence(monkeypatch):
    monkeypatch.setattr(module, "_MOST_STEPS", 2)
    assert not quartimin([LoadingSet.of_points(oblique_loadings())]).converged
