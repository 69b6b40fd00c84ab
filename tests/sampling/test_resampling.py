"""The bootstrap, the tests against chance and typologies under a design."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from benchmarks.clustered_samples import Plan, simulate
from benchmarks.designs import groups_trial, outcomes
from framestat._inference import subsample
from framestat._numerics.chance.design_draws import Pools, replicate_steps, stepped
from tests.sampling.frames import JACKKNIFE, clustered_survey
from tests.support import QUESTIONS

UNITS = {"weights": "weight", "psu": "town"}


def width(result):
    axes = result.stability(150).axes
    return (axes["variance_high"] - axes["variance_low"]).iloc[0]


def test_rao_and_wus_draws_have_the_variance_of_the_design():
    random, strata = np.random.default_rng(0), np.array([0, 1, 0, 1, 1, 2, 2, 2, 2])
    totals = random.normal(strata * 5)
    expected = sum(len(own) * own.var(ddof=1) for own in (totals[strata == h] for h in range(3)))
    drawn = [Pools(strata).draw(random) @ totals for _ in range(4000)]
    assert np.var(drawn) == pytest.approx(expected, rel=0.1)


def test_pools_of_many_units_have_about_their_variance():
    random, strata = np.random.default_rng(0), np.arange(6000) % 30
    totals = random.normal(strata)
    places, pools = Pools(strata).fewer()
    drawn = [pools.draw(random) @ np.bincount(places, totals) for _ in range(500)]
    assert np.var(drawn) == pytest.approx(6000, rel=0.3)


@pytest.mark.parametrize("count", [15, 30])
@pytest.mark.parametrize("paired", [False, True])
def test_jackknife_resamples_vary_as_much_as_the_jackknife_says(count, paired):
    random = np.random.default_rng(0)
    if paired:
        replicates, multiplier = 1 + np.kron(np.eye(count), [1, -1]), 1
    else:
        replicates, multiplier = (1 - np.eye(count)) * count / (count - 1), (count - 1) / count
    weights = np.ones(replicates.shape[1])
    drawn = np.array(
        [
            stepped(weights, replicates, replicate_steps(count, multiplier, random))
            for _ in range(500)
        ]
    )
    # The variance of a mean of independent values is the sum of the shares' squared shifts.
    shifts = drawn / drawn.sum(axis=1, keepdims=True) - 1 / len(weights)
    expected = multiplier * np.sum((replicates - 1) ** 2) / len(weights) ** 2
    found = np.sum(shifts**2, axis=1).mean()
    # Of an odd number of replicates, one takes no step.
    assert found == pytest.approx(expected, rel=0.005 + count % 2 / count)


def test_successive_difference_resamples_are_never_negative_and_vary_enough():
    random, weights = np.random.default_rng(0), np.ones(4000)
    replicates = 1 + random.choice([-1, 0, 0, 1], (40, 4000)) / np.sqrt(2)
    drawn = stepped(weights, replicates, replicate_steps(40, 4 / 40, random))
    assert drawn.min() >= 0
    assert drawn.std() / drawn.mean() == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("options", [UNITS, JACKKNIFE], ids=["units", "replicates"])
@pytest.mark.parametrize(
    "analyse",
    [
        lambda frame, **options: fs.mca(frame, QUESTIONS, n_axes=2, **options).rotate(2),
        lambda frame, **options: fs.mca(frame, QUESTIONS, **options).within(frame["q2"] != "a"),
        lambda frame, **options: fs.crosstab(frame, "q2", "q4", **options),
    ],
    ids=["rotated", "class", "table"],
)
@pytest.mark.parametrize("most_rows", [200_000, 100], ids=["held", "tallied"])
def test_copies_inside_the_units_narrow_no_interval(options, analyse, most_rows, monkeypatch):
    survey = clustered_survey()
    once = width(analyse(survey, **UNITS))
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", most_rows)
    copies = pd.concat([survey] * 9, ignore_index=True)
    assert width(analyse(copies, **options)) == pytest.approx(once, rel=0.25)


def test_strata_alone_are_resampled_row_by_row():
    survey = clustered_survey()
    plain, result = fs.mca(survey, QUESTIONS), fs.mca(survey, QUESTIONS, strata="stratum")
    assert width(result) == pytest.approx(width(plain), rel=0.25)


def test_clustered_noise_is_taken_for_structure_only_if_the_design_is_ignored():
    noise, options = simulate(np.random.default_rng(0), Plan(30, 0.4), [[0] * 8])
    ignored, result = fs.mca(noise, "q*", n_axes=2), fs.mca(noise, "q*", n_axes=2, **options)
    assert ignored._fit.chance.count > result._fit.chance.count == 0
    assert ignored.permutation_test(39)["p_value"].iloc[0] <= 0.05
    assert result.permutation_test(39)["p_value"].iloc[0] > 0.05
    assert fs.mca(noise, "q*", n_axes="test", **options).n_axes == 1
    assert fs.cluster_variables(noise, "q*", **options).n_clusters == 1


def test_copies_inside_the_units_strengthen_no_profile():
    survey = clustered_survey(gaps=0.03)

    def strongest(frame, **options):
        found = fs.mca(frame, QUESTIONS, n_axes=2, supplementary=["group", "y"], **options).cluster(
            3
        )
        return found.profiles["test_value"].abs().max(), found.numeric_profiles[
            "test_value"
        ].abs().max()

    copies = pd.concat([survey] * 9, ignore_index=True)
    np.testing.assert_allclose(strongest(copies, **UNITS), strongest(survey, **UNITS), rtol=0.25)


def test_tests_hold_their_level_where_ignoring_the_design_does_not():
    found = outcomes(groups_trial, "30 units, very alike", range(40)).mean()
    assert 0.01 < found["`p_values`, groups across units"] < 0.1
    assert found["`p_values`, the design ignored"] > 1.4 * found["`p_values`, groups across units"]
