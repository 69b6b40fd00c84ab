"""Permutation, typicality and homogeneity tests, and the ellipses of groups."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import framestat as fs
from benchmarks.simulations import simulate_traits
from framestat._inference import subsample
from framestat._sampling.holm import holm
from tests.inference.frames import assert_like_pandas, in_other_frames
from tests.support import QUESTIONS, simulated_survey


@pytest.mark.parametrize("analyse", [fs.mca, fs.mixed])
def test_the_null_eigenvalues_are_those_of_refitting_shuffled_columns(analyse):
    noise = simulate_traits(np.random.default_rng(0), 100, [[0.3] * 4]).filter(like="q")
    result, random = analyse(noise, n_axes=3), subsample.generator(5)
    shuffles = (noise.apply(lambda c: c.to_numpy()[random.permutation(100)]) for _ in range(19))
    chance = np.array([analyse(each).eigenvalues["eigenvalue"].head(3) for each in shuffles])
    found = result.rotate(3).permutation_test(19, seed=5)
    observed = result.eigenvalues["eigenvalue"].head(3).to_numpy()
    np.testing.assert_allclose(found["eigenvalue"], observed)
    np.testing.assert_allclose(found["null_95"], chance.max(axis=0))
    np.testing.assert_allclose(found["p_value"], (1 + (chance >= observed).sum(axis=0)) / 20)


def test_shuffling_a_sample_of_the_rows_gives_the_chance_level_of_them_all(monkeypatch):
    survey = simulate_traits(np.random.default_rng(0), 8_000).filter(like="q")
    result = fs.mca(survey, n_axes=2, passive={"q02": [0]})
    full = result.permutation_test(99)["null_95"] - 1 / 8
    monkeypatch.setattr(subsample, "MOST_SUBSAMPLED_ROWS", 1_000)
    monkeypatch.setattr(subsample, "_FEWEST_DRAWS", 1)
    np.testing.assert_allclose(result.permutation_test(99)["null_95"] - 1 / 8, full, rtol=0.15)


def test_a_class_of_unusual_frequencies_is_not_taken_for_an_association():
    survey = simulate_traits(np.random.default_rng(0), 2_000, [[0] * 5]).filter(like="q")
    found = fs.mca(survey, n_axes=2).within(survey["q02"] > 1).permutation_test(39).loc[1]
    assert found["p_value"] > 0.05
    assert found["null_95"] == pytest.approx(found["eigenvalue"], rel=0.05)


def test_a_homogeneity_test_is_the_correlation_test_on_the_two_categories_rows(survey):
    result = fs.mca(survey, QUESTIONS).rotate(2, "quartimin")
    scores, found = result.individuals.standard_coordinates, result.compare("group")
    assert len(found) == 6
    for (axis, first, second), row in found.iterrows():
        both = survey["group"].isin([first, second])
        own, is_first = scores[f"axis_{axis}"][both], survey["group"][both] == first
        assert row["gap"] == pytest.approx(own[is_first].mean() - own[~is_first].mean())
        assert row["test_value"] == pytest.approx(own.corr(is_first) * np.sqrt(both.sum() - 1))
    np.testing.assert_allclose(
        found["unadjusted_p_value"], 2 * stats.norm.sf(abs(found.test_value))
    )
    np.testing.assert_allclose(found["p_value"], holm(found["unadjusted_p_value"].to_numpy()))


def test_holms_method_steps_down_and_never_reorders():
    found = holm(np.array([0.04, 0.01, 0.03, 0.005, 0.6, 0.7]))
    np.testing.assert_allclose(found, [0.12, 0.05, 0.12, 0.03, 1, 1])


@pytest.mark.parametrize("weight", [None, 250.0])
def test_with_equal_weights_the_p_values_follow_from_the_test_values(weight, survey):
    weights = weight and np.full(len(survey), weight)
    groups = fs.mca(survey, QUESTIONS, supplementary="group", weights=weights).supplementary
    expected = 2 * stats.norm.sf(groups.categories.test_values.abs())
    np.testing.assert_allclose(groups.categories.p_values, expected)


def test_a_group_that_is_weighted_up_counts_for_its_own_rows(survey):
    weights = np.where(survey["group"] == "top", 20, 1)
    groups = fs.mca(survey, QUESTIONS, supplementary="group", weights=weights).supplementary
    sizes = groups.categories.ellipses()["effective_size"]
    np.testing.assert_allclose(sizes, groups.categories.summary["count"])


def test_a_groups_ellipses_follow_from_the_covariance_of_its_members(survey):
    result = fs.mca(survey, QUESTIONS, supplementary="group").rotate(3).flip(3)
    members = result.individuals.coordinates[["axis_3", "axis_1"]][survey["group"] == "top"]
    found, size = result.supplementary.categories.ellipses((3, 1)).loc["group", "top"], len(members)
    values, vectors = np.linalg.eigh(members.cov(ddof=0))
    np.testing.assert_allclose(found[["x", "y"]], members.mean())
    np.testing.assert_allclose(
        found[["concentration_minor", "concentration_major"]], 2 * values**0.5
    )
    assert found["angle"] == pytest.approx(np.degrees(np.arctan(vectors[1, 1] / vectors[0, 1])))
    radius = np.sqrt(2 * stats.f.ppf(0.95, 2, size - 2) / (size - 2))
    np.testing.assert_allclose(
        found[["confidence_minor", "confidence_major"]], radius * values**0.5
    )


def test_groups_of_one_row_have_tests_but_no_confidence_ellipse(survey):
    survey.loc[:1, "group"] = ["one", "other"]
    result = fs.mca(survey, QUESTIONS, supplementary="group")
    assert np.isfinite(result.compare("group").to_numpy()).all()
    missing = result.supplementary.categories.ellipses()["confidence_major"].isna()
    assert [label for _, label in missing.index[missing]] == ["one", "other"]


def test_without_supplementary_variables_there_is_no_ellipse(survey):
    assert fs.mca(survey, QUESTIONS).supplementary.categories.ellipses().shape == (0, 8)


@in_other_frames
def test_the_tests_are_the_same_in_every_kind_of_frame(other):
    survey = simulated_survey(gaps=0.05)
    expected, found = (
        fs.mixed(frame, [*QUESTIONS, "x"], weights="weight", supplementary="group", n_axes=2)
        for frame in (survey, other(survey))
    )
    assert_like_pandas(found.permutation_test(9), expected.permutation_test(9))
    assert_like_pandas(found.compare("group"), expected.compare("group"))
    assert_like_pandas(*(each.supplementary.categories.ellipses() for each in (found, expected)))


def test_a_saved_model_compares_the_variables_that_it_holds(survey, tmp_path):
    result = fs.mca(survey, QUESTIONS, weights="weight", supplementary="group")
    result.save(tmp_path / "model")
    pd.testing.assert_frame_equal(
        fs.load(tmp_path / "model").compare("group"), result.compare("group")
    )
    with pytest.raises(fs.FramestatError, match="did you mean 'group'"):
        fs.load(tmp_path / "model").compare("grup")


@pytest.mark.parametrize(
    ("variable", "message"),
    [
        ("q1", "is active"),
        ("x", "is numeric"),
        ("grup", "did you mean 'group'"),
        ("same", "has 1 category"),
        (["group", "x"], "one column"),
    ],
)
def test_a_variable_that_cannot_be_compared_is_named(variable, message, survey):
    with pytest.raises(fs.FramestatError, match=message):
        fs.mca(survey.assign(same="a"), QUESTIONS).compare(variable)
