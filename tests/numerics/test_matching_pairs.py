import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from framestat._numerics.rotation.matching import match_axes, unit_columns


@pytest.mark.parametrize("shape", [(2, 2), (3, 3), (3, 5), (5, 3), (6, 6), (7, 7)])
def test_axes_are_paired_as_the_assignment_problem_pairs_them(shape):
    random = np.random.default_rng(0)
    for trial in range(30):
        first, second = (random.normal(size=(9, count)) for count in shape)
        second[:, : 2 * (trial % 2)] = 0  # Axes that a resample lacks make ties.
        gains = np.abs(unit_columns(first).T @ unit_columns(second))
        found = match_axes(first, second)
        expected = linear_sum_assignment(gains, maximize=True)
        assert len(set(found.second)) == min(shape)
        assert found.congruences.sum() == pytest.approx(gains[expected].sum(), abs=1e-12)
