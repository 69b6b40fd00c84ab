import numpy as np
import pytest

import framestat as fs
from tests.inference.frames import assert_like_pandas
from tests.support import QUESTIONS, SMOKING, simulated_survey, to_polars


def test_congruence_is_the_cosine_between_the_loadings_of_two_samples():
    first, second = (fs.mca(simulated_survey(2_000, seed), QUESTIONS, n_axes=2) for seed in (1, 2))
    mine, theirs = (
        each.categories.coordinates.mul(each.categories.summary["frequency"] ** 0.5, axis=0)
        for each in (first, second)
    )
    cosines = (mine * theirs).sum() / np.sqrt((mine**2).sum() * (theirs**2).sum())
    found = fs.congruence(first, second)
    np.testing.assert_allclose(found["congruence"] * found["sign"], cosines)


def test_points_are_matched_by_their_keys_and_axes_whatever_their_direction(survey):
    columns = [*QUESTIONS, "x"]
    first = fs.mixed(survey, columns, n_axes=3)
    second = fs.mixed(to_polars(survey), columns[::-1], n_axes=3).flip(2)
    found = fs.congruence(first, second)
    assert (list(found["matched_axis"]), list(found["sign"])) == ([1, 2, 3], [1, -1, 1])
    np.testing.assert_allclose(found["congruence"], 1)
    assert_like_pandas(fs.congruence(second, first), found)


def test_the_result_with_fewer_axes_settles_the_number_of_pairs(survey):
    few, many = (fs.mca(survey, QUESTIONS, n_axes=count) for count in (2, 4))
    assert list(fs.congruence(few, many).index) == list(fs.congruence(many, few).index) == [1, 2]


def test_a_table_is_congruent_with_its_shuffled_transpose_in_another_scaling():
    other = fs.contingency(SMOKING.iloc[::-1].T, scaling="row_principal")
    np.testing.assert_allclose(fs.congruence(fs.contingency(SMOKING), other)["congruence"], 1)


def test_results_that_share_only_some_points_are_compared_on_those_with_a_warning(survey):
    with pytest.warns(fs.FramestatWarning, match="leaves out 'q4: a'"):
        found = fs.congruence(fs.mca(survey, QUESTIONS), fs.mca(survey, QUESTIONS[:3]))
    assert set(found["n_points"]) == {survey[QUESTIONS[:3]].nunique().sum()}


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (lambda survey: fs.mca(survey, QUESTIONS[3:]), "share 0 active points"),
        (lambda survey: fs.contingency(SMOKING), "same kind"),
        (lambda survey: survey, "not a DataFrame"),
    ],
)
def test_what_cannot_be_compared_is_refused(other, message, survey):
    with pytest.raises(fs.FramestatError, match=message):
        fs.congruence(fs.mca(survey, QUESTIONS[:3]), other(survey))
