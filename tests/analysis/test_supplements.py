import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import framestat as fs
from framestat._analysis import supplements
from tests import textbook
from tests.support import (
    QUESTIONS,
    as_pandas,
    assert_same_result,
    assert_same_table,
    simulated_survey,
    to_polars,
    values,
)


def test_supplementary_variables_are_measured_on_the_active_rows_alone(convert, monkeypatch):
    monkeypatch.setattr(supplements, "_BLOCK_ROWS", 100)
    frame = simulated_survey(gaps=0.1)
    frame["group"] = frame.group.mask(frame.y.isna())
    extra = np.arange(len(frame)) % 9 == 0
    result = convert(frame).mca(
        QUESTIONS,
        n_axes=3,
        weights="weight",
        supplementary=["group", "x"],
        supplementary_rows=extra,
    )
    active = frame[~extra]
    book, tables = textbook.analyse(active[QUESTIONS], active.weight), result.supplementary
    scores, labels = book.scores[:, :3], active.group.fillna("zz")
    means = textbook.group_means(scores, labels, book.weights)
    assert as_pandas(tables.categories.summary).index[-1] == ("group", "(missing)")
    assert_allclose(values(tables.categories.coordinates), means, atol=1e-10)
    assert_allclose(
        values(tables.categories.mean_points), means * book.eigenvalues[:3] ** 0.5, atol=1e-10
    )
    assert_allclose(
        values(tables.variables.eta2)[0], textbook.correlation_ratio(scores, labels, book.weights)
    )
    present = active.x.notna().to_numpy()
    joint = np.cov(np.column_stack([active.x, scores])[present].T, aweights=book.weights[present])
    assert_allclose(
        values(tables.numeric.loadings)[0], joint[0, 1:] / np.sqrt(joint[0, 0] * np.diag(joint)[1:])
    )
    assert list(as_pandas(tables.individuals.coordinates).index) == list(np.flatnonzero(extra))
    assert_allclose(values(tables.individuals.coordinates), values(result.transform(frame[extra])))
    assert len(result.individuals.coordinates) == len(active)


def test_a_copy_of_an_active_variable_lands_on_it(survey):
    result = (
        survey.assign(again=survey.q4).mca(QUESTIONS).rotate(3, "quartimin").supplement("again")
    )
    for name in ("coordinates", "cos2", "test_values", "mean_points"):
        found = getattr(result.supplementary.categories, name)
        assert_allclose(found, getattr(result.categories, name).loc["q4"], atol=1e-9)


@pytest.mark.parametrize("method", ["varimax", "quartimin"])
def test_supplementing_and_rotating_commute(survey, method):
    result = survey.mca(QUESTIONS, n_axes=2)
    after = result.rotate(4, method).supplement(["group", "x"])
    assert_same_result(result.supplement("group").supplement("x").rotate(4, method), after)


def test_variables_may_come_from_another_frame_of_either_library(survey, convert):
    expected = survey.mca(QUESTIONS).supplement(["group", "x"])
    result = convert(survey[QUESTIONS]).mca()
    for other in (survey[["group", "x"]], to_polars(survey[["group", "x"]])):
        assert_same_result(result.supplement(other), expected)
    assert_same_result(result.supplement(survey.group).supplement(survey.x), expected)


def test_another_pandas_frame_is_matched_by_its_index(survey):
    result = survey.mca(QUESTIONS)
    shuffled = survey[["group"]].sample(frac=1, random_state=1)
    assert_same_result(result.supplement(shuffled), result.supplement("group"))
    reordered = survey.sort_values("q1").mca(QUESTIONS)
    with pytest.warns(fs.FramestatWarning, match="matched by index"):
        assert_same_result(reordered.supplement(survey[["group"]]), result.supplement("group"))
    with pytest.raises(fs.FramestatError, match="index"):
        result.supplement(shuffled.set_axis(shuffled.index + 5))


def test_a_variable_with_one_category_lies_at_the_centre(survey, convert):
    tables = convert(survey.assign(wave="first")).mca(QUESTIONS).supplement("wave").supplementary
    for table in (
        tables.categories.coordinates,
        tables.categories.cos2,
        tables.categories.test_values,
        tables.variables.eta2,
    ):
        assert not values(table).any()


def test_a_constant_number_has_no_correlation_and_says_so(survey):
    result = survey.assign(flat=0.1).mca(QUESTIONS, weights="weight").supplement("flat")
    assert result.supplementary.numeric.loadings.isna().all(axis=None)
    assert "No correlation is defined for flat" in result.notes[-1]


def test_a_supplementary_columns_kind_can_be_chosen(survey):
    survey["score"] = np.arange(len(survey)) % 5
    result = survey.mca(QUESTIONS)
    assert len(result.supplement("score").supplementary.categories.summary) == 5
    assert len(result.supplement("score", numeric="score").supplementary.numeric.loadings) == 1
    classes = result.supplement("x", bins={"x": 2}).supplementary.categories.summary
    assert list(classes["count"]) == [200, 200]


def test_tables_are_empty_without_supplementary_elements(survey, convert):
    tables = convert(survey).mca(QUESTIONS).supplementary
    assert len(tables.categories.coordinates) == len(tables.individuals.coordinates) == 0


def test_new_rows_may_lack_categories_and_order_their_columns_otherwise(survey, convert):
    result = survey.mca(QUESTIONS).rotate(3)
    few = survey.loc[[7], QUESTIONS[::-1]]
    assert_allclose(values(result.transform(convert(few))), result.individuals.coordinates.loc[[7]])
    assert len(result.transform(convert(survey)[:0])) == 0
    assert isinstance(result.transform(to_polars(few)), pl.DataFrame)


def test_unseen_labels_count_as_passive_with_one_warning(survey, convert):
    result, new = survey.mca(QUESTIONS), survey[:3].copy()
    new.loc[0, "q1"], new.loc[1, "q2"] = "novel", "unheard"
    with pytest.warns(fs.FramestatWarning, match="'novel' in 'q1'; 'unheard' in 'q2'") as caught:
        found = result.transform(convert(new))
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert_same_table(found, result.transform(new.mask(new.isin(["novel", "unheard"]))))


def test_codes_match_whether_stored_as_integers_floats_or_text(survey):
    codes = survey[QUESTIONS].apply(lambda column: pd.factorize(column)[0])
    result = codes.mca()
    for other in (codes.astype(float), codes.astype(str), codes.astype("Int8")):
        assert_same_table(result.transform(other), result.individuals.coordinates)


def test_new_rows_without_an_active_column_are_refused(survey):
    with pytest.raises(fs.FramestatError, match="no column 'q3'"):
        survey.mca(QUESTIONS).transform(survey.drop(columns="q3"))
