import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from framestat._analysis.axes import spectrum
from framestat._numerics.rotation import quartimin
from tests import textbook
from tests.support import QUESTIONS, assert_same_result, simulated_survey, values


@pytest.fixture
def result(survey):
    return survey.mca(QUESTIONS, n_axes=3, weights="weight", supplementary=["group", "x"])


@pytest.mark.parametrize("weighting", [None, "kaiser"])
def test_varimax_keeps_the_variance_and_uncorrelated_scores(survey, result, weighting):
    rotated = result.rotate(3, weighting=weighting)
    variances, scores = (
        rotated.rotation.variances.variance,
        rotated.individuals.standard_coordinates,
    )
    assert variances.sum() == pytest.approx(result.eigenvalues.eigenvalue[:3].sum())
    assert variances.is_monotonic_decreasing
    assert_allclose(np.cov(scores.T, aweights=survey.weight, ddof=0), np.eye(3), atol=1e-10)
    assert_allclose(
        scores,
        values(result.individuals.standard_coordinates) @ values(rotated.rotation.matrix),
        atol=1e-10,
    )
    assert rotated.rotation.criterion > rotated.rotation.criterion_before
    pd.testing.assert_frame_equal(rotated.eigenvalues, result.eigenvalues)


def test_the_criterion_and_bentlers_index_are_those_of_the_squared_loadings(result):
    rotated = result.rotate(3)
    squared = values(rotated.variables.squared_loadings)
    assert rotated.rotation.criterion == pytest.approx(
        np.sum(squared**2) - np.sum(squared.sum(0) ** 2) / 6
    )
    products = squared.T @ squared
    index = np.linalg.det(products) / np.prod(np.diag(products))
    assert rotated.rotation.simplicity.loc["variables", "after"] == pytest.approx(index)


@pytest.mark.parametrize("method", ["varimax", "quartimin"])
def test_each_planted_pair_of_questions_gets_an_axis(method):
    rng = np.random.default_rng(0)
    traits = rng.normal(size=(500, 3)) + 0.5 * rng.normal(size=(500, 1))
    result = pd.DataFrame(np.tile(traits, 2) + 0.5 * rng.normal(size=(500, 6)) > 0).mca()
    homes = values(result.rotate(3, method).variables.squared_loadings).argmax(axis=1)
    assert list(homes[:3]) == list(homes[3:])
    assert len(set(homes)) == 3


@pytest.mark.parametrize("method", ["varimax", "quartimin"])
def test_structure_and_eta2_are_means_of_the_rotated_scores(survey, result, method):
    rotated, weights = result.rotate(3, method), survey.weight.to_numpy()
    scores = values(rotated.individuals.standard_coordinates)
    phi = np.cov(scores.T, aweights=weights, ddof=0)
    assert_allclose(rotated.rotation.correlations, phi, atol=1e-10)
    for tables, name in ((rotated.categories, "q3"), (rotated.supplementary.categories, "group")):
        means = textbook.group_means(scores, survey[name], weights)
        assert_allclose(tables.structure.loc[name], means, atol=1e-10)
        assert_allclose(values(tables.coordinates.loc[name]) @ phi, means, atol=1e-10)
    assert_allclose(
        rotated.variables.eta2.loc["q3"], textbook.correlation_ratio(scores, survey.q3, weights)
    )
    assert_allclose(rotated.categories.contributions.sum(), 1)
    assert_allclose(rotated.individuals.contributions.sum(), 1)
    assert_allclose(rotated.transform(survey), rotated.individuals.coordinates)


def test_a_rotation_always_starts_from_the_principal_axes(result):
    assert_same_result(result.rotate(2, "quartimin").flip(1).rotate(4), result.rotate(4))
    assert result.rotate().n_axes == 3
    assert result.rotation is None


def test_rotating_more_axes_than_are_held_computes_them(survey, monkeypatch):
    expected = survey.mca(QUESTIONS, n_axes=12, supplementary=["group", "x"]).rotate()
    monkeypatch.setattr(spectrum, "HELD_AXES", 3)
    assert_same_result(
        survey.mca(QUESTIONS, supplementary=["group", "x"]).rotate(12), expected, 1e-7
    )


def test_rotating_more_axes_than_exist_turns_them_all_with_a_note(survey):
    rotated = survey.mca(["q1", "q2"]).rotate(9)
    assert rotated.n_axes == 3
    assert "9 axes were asked for" in " ".join(rotated.notes)


def test_flipping_reverses_one_axis_everywhere_and_keeps_the_original(result):
    rotated = result.rotate(3, "quartimin")
    flipped, signs = rotated.flip(2), np.array([1, -1, 1])
    for table in (
        lambda r: r.categories.coordinates,
        lambda r: r.individuals.coordinates,
        lambda r: r.supplementary.numeric.loadings,
        lambda r: r.supplementary.categories.test_values,
    ):
        assert_allclose(table(flipped), table(rotated) * signs)
    assert_allclose(
        flipped.rotation.correlations, rotated.rotation.correlations * np.outer(signs, signs)
    )
    assert_same_result(flipped.flip(2), rotated)


def test_names_last_until_the_axes_change(result):
    named = result.name_axes({1: "Reach"}).name_axes({2: "Depth"}).flip(1)
    assert named.axis_names == {1: "Reach", 2: "Depth"}
    with pytest.warns(fs.FramestatWarning, match="names"):
        assert named.rotate(2).axis_names == {}


def test_failing_to_converge_is_reported(result, monkeypatch):
    monkeypatch.setattr(quartimin, "_MOST_STEPS", 1)
    with pytest.warns(fs.FramestatWarning, match="did not converge"):
        rotated = result.rotate(3, "quartimin")
    assert not rotated.rotation.converged
    assert "did not converge" in rotated.notes[-1]


def test_axes_that_collapse_together_are_reported():
    rng = np.random.default_rng(0)
    common, other = rng.normal(size=(2, 200))
    frame = pd.DataFrame(
        {j: common + 0.22 * (j % 2) * other + 0.01 * rng.normal(size=200) for j in range(6)}
    )
    with pytest.warns(fs.FramestatWarning, match="collapse"):
        frame.mca.mixed().rotate(2, "quartimin")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: r.rotate(1), "from 2 up"),
        (lambda r: r.rotate("varimax"), "number of axes"),
        (lambda r: r.rotate(2, "promax"), "'varimax', 'quartimin'"),
        (lambda r: r.rotate(2, weighting="mass"), "kaiser"),
        (lambda r: r.flip(0), "no axis 0"),
        (lambda r: r.name_axes({9: "x"}), "no axis 9"),
        (lambda r: r.name_axes(["x"]), "as in"),
    ],
)
def test_bad_arguments_name_the_way_out(result, call, message):
    with pytest.raises(fs.FramestatError, match=message):
        call(result)


def test_one_axis_cannot_be_rotated():
    frame = simulated_survey()[["q1"]].assign(copy=lambda f: f.q1)
    with pytest.raises(fs.FramestatError, match="only one axis"):
        frame.mca().rotate()
