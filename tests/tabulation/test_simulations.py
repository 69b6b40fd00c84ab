"""A few of the samples on which the validation page rests."""

import numpy as np
import pytest

from benchmarks.tabulation_claims import PLANS, coverage, false_findings


@pytest.mark.parametrize("plan", ["unequal weights", "24 clusters, weights"])
def test_intervals_cover_and_letters_are_seldom_false(plan):
    assert np.mean([coverage(PLANS[plan], seed) for seed in range(3)], axis=0).min() >= 0.93
    assert np.mean([false_findings(PLANS[plan], seed) for seed in range(4)], axis=0).max() <= 0.05
