"""Short seeded runs of benchmarks/simulations.py. A rate may miss by three standard errors."""

from functools import partial

import pandas as pd
import pytest

from benchmarks import simulations
from benchmarks.simulations import repeat


def assert_about(trials, rate):
    for name, outcomes in trials.items():
        error = outcomes.sem()
        assert abs(outcomes.mean() - rate) <= 3 * error, name


@pytest.mark.parametrize("weighted_by", [None, "group", "q02"])
def test_on_pure_noise_the_tests_reject_about_one_time_in_twenty(weighted_by):
    trials = repeat(
        partial(simulations.noise_trial, weighted_by=weighted_by, n_permutations=19), 80
    )
    assert_about(trials[["typicality tests", "homogeneity tests"]], 0.05)
    rare = trials[["permutation test, axis 1", "any of them after Holm"]]
    assert (rare.mean() <= 0.05 + 3 * (0.05 * 0.95 / len(trials)) ** 0.5).all()


def test_intervals_and_ellipses_cover_the_populations_values_about_95_times_in_100():
    analyses = ["MCA, varimax", "specific MCA, weighted", "class analysis", "CA, weighted"]
    trials = [
        repeat(partial(simulations.coverage_trial, analysis=name, n_resamples=30), 15, seed)
        for seed, name in enumerate(analyses)
    ]
    assert_about(pd.concat(trials), 0.95)


def test_planted_axes_are_stable_and_noise_axes_are_not():
    found = repeat(partial(simulations.verdict_trial, planted=True, n_resamples=50), 5).mean()
    assert (found["planted axes stable"], found["noise axes stable"]) == (1, 0)


@pytest.mark.parametrize(
    ("trial", "n_trials"),
    [
        (partial(simulations.typology_trial, n_rows=600), 5),
        (partial(simulations.typology_trial, n_rows=8_000), 2),
        (simulations.variables_trial, 10),
    ],
)
def test_planted_groups_and_their_number_are_recovered(trial, n_trials):
    found = repeat(trial, n_trials)
    assert found["right number"].all()
    assert found["members well placed"].mean() > 0.98
