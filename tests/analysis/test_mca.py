import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from tests import textbook
from tests.support import (
    QUESTIONS,
    as_pandas,
    assert_same_result,
    assert_same_table,
    simulated_survey,
    values,
)

CASES = {
    "plain": (0.0, False, ()),
    "weighted": (0.0, True, ()),
    "gaps": (0.06, False, ()),
    "specific and weighted": (0.06, True, ("d",)),
}


@pytest.fixture(params=list(CASES))
def case(request, convert):
    gaps, weighted, passive = CASES[request.param]
    frame = simulated_survey(gaps=gaps)
    result = convert(frame).mca(
        QUESTIONS, n_axes=4, weights="weight" if weighted else None, passive=passive
    )
    return (
        frame,
        result,
        textbook.analyse(frame[QUESTIONS], frame.weight if weighted else None, passive),
    )


def test_the_axes_and_categories_are_those_of_the_dense_svd(case):
    _, result, book = case
    assert list(as_pandas(result.categories.coordinates).index) == book.keys
    assert_allclose(as_pandas(result.eigenvalues).eigenvalue, book.eigenvalues, atol=1e-12)
    assert result.total_variance == pytest.approx(book.eigenvalues.sum())
    assert_allclose(values(result.categories.coordinates), book.categories[:, :4], atol=1e-9)
    assert_allclose(values(result.categories.contributions), book.contributions[:, :4], atol=1e-9)
    assert_allclose(
        values(result.variables.squared_loadings), book.squared_loadings[:, :4], atol=1e-9
    )


def test_the_individuals_are_those_of_the_dense_svd(case):
    _, result, book = case
    tables, coordinates = result.individuals, book.individuals[:, :4]
    assert_allclose(values(tables.coordinates), coordinates, atol=1e-9)
    assert_allclose(values(tables.standard_coordinates), book.scores[:, :4], atol=1e-9)
    assert_allclose(values(tables.cos2), coordinates**2 / book.distances[:, None], atol=1e-9)
    expected = book.weights[:, None] * coordinates**2 / book.eigenvalues[:4]
    assert_allclose(values(tables.contributions), expected, atol=1e-10)


def test_every_category_active_or_passive_is_its_members_mean(case):
    frame, result, book = case
    n, scores = len(frame), book.scores[:, :4]
    for group in (result.categories, result.passive):
        tables = [
            as_pandas(t) for t in (group.coordinates, group.cos2, group.test_values, group.summary)
        ]
        for name, label in tables[0].index:
            members = (frame[name].fillna("(missing)") == label).to_numpy()
            mean, f = (
                np.average(scores[members], 0, book.weights[members]),
                book.weights[members].sum(),
            )
            coordinates, cos2, test_values, summary = (t.loc[name, label] for t in tables)
            assert_allclose(coordinates, mean, atol=1e-9)
            assert_allclose(cos2, mean**2 / (1 / f - 1), atol=1e-9)
            assert_allclose(test_values, mean * np.sqrt((n - 1) * f / (1 - f)), atol=1e-8)
            assert (summary["count"], summary["frequency"]) == (members.sum(), pytest.approx(f))


def test_eta2_counts_the_passive_categories(case):
    frame, result, book = case
    expected = [
        textbook.correlation_ratio(book.scores[:, :4], frame[q], book.weights) for q in QUESTIONS
    ]
    assert_allclose(values(result.variables.eta2), expected, atol=1e-10)


def test_a_categorys_share_of_the_cloud_follows_from_its_frequency(survey):
    summary = survey.mca(QUESTIONS).categories.summary
    assert_allclose(summary.contribution, (1 - summary.frequency) / (len(summary) - 6))
    assert_allclose(summary.mass, summary.frequency / 6)


def test_modified_and_adjusted_rates_follow_their_definitions(survey):
    table = survey.mca(QUESTIONS, n_axes=2).eigenvalues
    excess = np.clip(table.eigenvalue - 1 / 6, 0, None) ** 2
    assert_allclose(table.modified_rate, excess / excess.sum())
    # Greenacre's denominator is the mean inertia of the two-way tables between variables.
    inertias = [
        fs.crosstab(survey, first, second).total_variance
        for first in QUESTIONS
        for second in QUESTIONS
        if first != second
    ]
    assert_allclose(table.adjusted_rate, (6 / 5) ** 2 * excess / np.mean(inertias))


def test_specific_mca_takes_the_average_eigenvalue_over_its_own_dimensions(survey):
    result = survey.mca(QUESTIONS, passive={"q4": ["e"]})
    table = result.eigenvalues
    average = result.total_variance / (len(result.categories.summary) - 5)
    excess = np.clip(table.eigenvalue - average, 0, None) ** 2
    assert_allclose(table.modified_rate, excess / excess.sum())
    assert table.adjusted_rate.isna().all()


def test_the_default_axes_are_the_fewest_that_reach_80_percent(survey):
    result = survey.mca(QUESTIONS)
    reached = int(np.argmax(result.eigenvalues.cumulative_modified_rate >= 0.8)) + 1
    assert result.n_axes == max(reached, 2)


def test_independent_variables_have_no_modified_rates():
    result = pd.DataFrame({"a": list("xxxyyy"), "b": list("uvwuvw")}).mca()
    assert result.eigenvalues.modified_rate.isna().all()
    assert result.n_axes == 2


def test_more_axes_than_exist_gives_them_all_with_a_note(survey, convert):
    result = convert(survey).mca(["q1", "q2"], n_axes=50)
    assert result.n_axes == 3
    assert "only 3 exist" in " ".join(result.notes)


def test_a_row_of_weight_zero_is_placed_but_shapes_nothing(survey, convert):
    survey.loc[:9, "weight"] = 0
    survey.loc[0, "q1"] = "only here"
    result = convert(survey).mca(QUESTIONS, weights="weight")
    rest = convert(survey[10:]).mca(QUESTIONS, weights="weight")
    assert_same_result(result, rest)
    assert len(result.individuals.coordinates) == len(survey)
    assert not values(result.individuals.contributions)[:10].any()
    assert_allclose(
        values(result.individuals.coordinates)[1:10], values(rest.transform(survey[1:10]))
    )


def test_a_row_with_no_answer_lies_where_the_dense_analysis_puts_it(survey, convert):
    survey.loc[3, QUESTIONS] = None
    found = values(convert(survey).mca(QUESTIONS, n_axes=2).individuals.coordinates)
    assert_allclose(found, textbook.analyse(survey[QUESTIONS]).individuals[:, :2], atol=1e-9)


def test_gaps_can_be_a_category_or_drop_the_row(convert):
    frame = simulated_survey(gaps=0.08)[QUESTIONS]
    as_category = convert(frame).mca(missing="category")
    filled = convert(frame.fillna("z")).mca()
    assert_allclose(
        values(as_category.categories.coordinates), values(filled.categories.coordinates)
    )
    assert ("q1", "(missing)") in as_pandas(as_category.categories.coordinates).index
    dropped = convert(frame).mca(missing="drop")
    assert_same_result(dropped, convert(frame.dropna()).mca())
    assert list(as_pandas(dropped.individuals.coordinates).index) == list(frame.dropna().index)


def test_rare_categories_become_passive_on_request_and_are_noted_otherwise(survey):
    survey.loc[:7, "q2"] = "rare"
    assert "“rare” (q2)" in " ".join(survey.mca(QUESTIONS).notes)
    result = survey.mca(QUESTIONS, min_frequency=0.05)
    assert_same_result(result, survey.mca(QUESTIONS, passive=["rare"]))
    assert list(result.passive.summary.index) == [("q2", "rare")]


@pytest.mark.parametrize("method", [None, "varimax", "quartimin"])
def test_a_variable_weight_of_two_equals_giving_the_column_twice(survey, method):
    weighted = survey.mca(QUESTIONS, n_axes=3, variable_weights={"q2": 2})
    twice = survey.assign(again=survey.q2).mca([*QUESTIONS, "again"], n_axes=3)
    if method:
        weighted, twice = weighted.rotate(3, method), twice.rotate(3, method)
    assert_allclose(weighted.eigenvalues.eigenvalue, twice.eigenvalues.eigenvalue)
    assert_same_table(weighted.individuals.coordinates, twice.individuals.coordinates, 1e-7)
    assert_same_table(weighted.individuals.cos2, twice.individuals.cos2, 1e-7)
    assert_same_table(weighted.categories.coordinates, twice.categories.coordinates[:-3], 1e-7)
    assert_same_table(
        weighted.variables.squared_loadings, twice.variables.squared_loadings[:-1], 1e-7
    )
    shares = weighted.variables.contributions.loc["q2"]
    assert_allclose(shares, 2 * twice.variables.contributions.loc["q2"], atol=1e-7)
    assert weighted.eigenvalues.adjusted_rate.isna().all()


def test_the_taste_survey_gives_the_lectures_figures(reference_survey, convert):
    result = convert(reference_survey("taste")).mca(["TV", "Film", "Art", "Eat"]).flip(1)
    table = as_pandas(result.eigenvalues)
    assert result.n_axes == 3
    assert result.total_variance == pytest.approx(6.25)
    assert_allclose(table.eigenvalue[:3], [0.4004, 0.3512, 0.3250], atol=5e-5)
    assert_allclose(table.modified_rate[:3], [0.476, 0.215, 0.118], atol=5e-4)
    gender = as_pandas(result.supplement("Gender").supplementary.categories.coordinates)
    assert_allclose(gender.loc["Gender", "Men"], [-0.178, -0.266, 0.526], atol=5e-4)
