import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from tests import textbook
from tests.support import (
    QUESTIONS,
    as_pandas,
    assert_same_result,
    simulated_survey,
    to_polars,
    values,
)


@pytest.mark.parametrize(("gaps", "weights"), [(0, None), (0.05, "weight")])
def test_class_analysis_is_the_dense_svd_in_the_whole_sets_metric(convert, gaps, weights):
    frame = simulated_survey(gaps=gaps)
    members = (frame.group == "mid").to_numpy()
    result = convert(frame).mca(QUESTIONS, n_axes=3, weights=weights).within(members)
    book = textbook.analyse(frame[QUESTIONS], frame.get(weights), members=members)
    assert_allclose(as_pandas(result.eigenvalues).eigenvalue, book.eigenvalues, atol=1e-11)
    assert_allclose(values(result.categories.coordinates), book.categories[:, :3], atol=1e-9)
    assert_allclose(
        values(result.individuals.coordinates), book.individuals[members, :3], atol=1e-9
    )
    assert list(as_pandas(result.individuals.cos2).index) == list(np.flatnonzero(members))
    spreads = book.weights @ book.matrix**2
    assert_allclose(
        values(result.categories.cos2), book.loadings[:, :3] ** 2 / spreads[:, None], atol=1e-9
    )
    whole = textbook.analyse(frame[QUESTIONS], frame.get(weights))
    assert_allclose(values(result.cosines), book.vectors[:, :3].T @ whole.vectors[:, :3], atol=1e-9)
    excess = np.clip(book.eigenvalues - book.eigenvalues.mean(), 0, None) ** 2
    assert_allclose(as_pandas(result.eigenvalues).modified_rate, excess / excess.sum(), atol=1e-10)


def test_a_class_of_a_pcamix_keeps_the_whole_sets_standard_deviations(survey):
    columns, members = ["q1", "q2", "x", "y"], (survey.group != "top").to_numpy()
    result = survey.mca.mixed(columns, n_axes=2).within(members)
    book = textbook.analyse(survey[columns], mixed=True, members=members)
    assert_allclose(result.individuals.coordinates, book.individuals[members, :2], atol=1e-9)


def test_the_class_of_everyone_is_the_analysis_itself(survey):
    result = survey.mca(QUESTIONS, supplementary=["group", "x"])
    everyone = result.within(np.ones(len(survey), bool))
    assert_same_result(everyone, result, but=["eigenvalues"])
    assert_allclose(everyone.cosines, np.eye(result.n_axes), atol=1e-10)
    assert result.cosines is None


def test_a_mask_may_be_a_name_a_series_or_an_expression(survey):
    survey["mid"] = survey.group == "mid"
    expected = survey.mca(QUESTIONS).within("mid")
    shuffled = survey.mid.sample(frac=1, random_state=0)
    assert_same_result(survey.mca(QUESTIONS).within(shuffled), expected)
    assert_same_result(to_polars(survey).mca(QUESTIONS).within(pl.col("group") == "mid"), expected)
    assert_same_result(to_polars(survey).mca(QUESTIONS).within(survey.mid), expected)


def test_a_class_of_a_class_is_their_intersection(survey):
    first, second = (survey.x > 9).to_numpy(), (survey.y > 8).to_numpy()
    result = survey.mca(QUESTIONS)
    assert_same_result(result.within(first).within(second), result.within(first & second))


def test_supplementary_variables_are_measured_in_the_class_and_survive_rotation(survey):
    members = survey.x > 9
    result = survey.mca(QUESTIONS, supplementary=["group"]).within(members).rotate(3)
    scores = result.individuals.standard_coordinates
    means = scores.groupby(survey.group[members]).mean()
    assert_allclose(result.supplementary.categories.coordinates, means, atol=1e-10)


def test_categories_absent_from_the_class_are_left_out_with_a_note(survey):
    result = survey.mca(QUESTIONS).within(survey.q2 == "a")
    assert list(result.categories.coordinates.loc["q2"].index) == ["a"]
    assert_allclose(result.categories.cos2.loc["q2"], 0)
    assert_allclose(result.categories.contributions.sum(), 1)
    assert "nobody in the class chose them: “b” (q2) and “c” (q2)" in " ".join(result.notes)


@pytest.mark.parametrize(("size", "message"), [(0, "empty"), (1, "only one active row")])
def test_a_class_too_small_is_refused(survey, convert, size, message):
    with pytest.raises(fs.FramestatError, match=message):
        convert(survey).mca(QUESTIONS).within(np.arange(len(survey)) < size)


def test_a_class_of_identical_rows_is_refused(survey):
    with pytest.raises(fs.FramestatError, match="do not differ"):
        survey.mca(["q1", "q2"]).within((survey.q1 == "a") & (survey.q2 == "a"))
