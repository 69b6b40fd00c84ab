import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._analysis.fitting import holding
from framestat._analysis.imputation import completed
from framestat._analysis.imputation import imputing as imputation
from framestat._analysis.sums.item_matrix import ItemMatrix
from tests import textbook
from tests.support import (
    QUESTIONS,
    assert_same_result,
    assert_same_table,
    simulated_survey,
    to_polars,
    values,
)
from tests.textbook_imputation import impute

MIXED = [*QUESTIONS, "x", "y"]
IMPUTE = {"missing": "impute", "impute_axes": 2, "n_axes": 3}


@pytest.fixture
def survey():
    return simulated_survey(300, gaps=0.15)


def assert_close(found, expected):
    np.testing.assert_allclose(values(found), expected[:, :3], atol=2e-5)


def noise(n_rows, seed):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(random.integers(3, size=(n_rows, 10))).add_prefix("q")
    return frame.mask(random.random(frame.shape) < 0.3)


@pytest.mark.parametrize("n_axes", [0, 1, 4])
@pytest.mark.parametrize("weights", [None, "weight"])
def test_the_result_is_the_textbook_analysis_of_the_completed_table(survey, n_axes, weights):
    expected = impute(survey[QUESTIONS], n_axes, weights and survey[weights])
    result = fs.mca(survey, QUESTIONS, **IMPUTE | {"impute_axes": n_axes}, weights=weights)
    np.testing.assert_allclose(result.eigenvalues["eigenvalue"], expected.eigenvalues, atol=1e-6)
    assert_close(result.categories.coordinates, expected.categories)
    assert_close(result.individuals.coordinates, expected.individuals)
    assert_close(result.individuals.cos2, expected.individuals**2 / expected.distances[:, None])
    assert len(result.passive.summary) == 0
    assert "specific" not in repr(result)
    assert result.eigenvalues["adjusted_rate"].isna().all()


def test_numbers_passive_categories_and_variable_weights_follow_the_textbook(survey, convert):
    options = {"passive": ["e"], "variable_weights": {"q2": 2}}
    expected = impute(survey[MIXED], 2, survey["weight"], **options, mixed=True)
    result = fs.mixed(convert(survey), MIXED, **IMPUTE, **options, weights="weight")
    assert_close(result.categories.coordinates, expected.categories)
    assert_close(result.passive.coordinates, expected.passive)
    assert_close(result.numeric.loadings, expected.numeric)
    assert_close(result.individuals.coordinates, expected.individuals)


def test_a_large_offset_or_unit_changes_nothing(survey):
    moved = survey.assign(x=survey["x"] + 1e8, y=survey["y"] * 1e-9)
    assert_same_result(fs.mixed(moved, MIXED, **IMPUTE), fs.mixed(survey, MIXED, **IMPUTE), 1e-6)


def test_the_coding_gives_the_completed_table(survey, convert):
    expected = impute(survey[QUESTIONS], 2).table
    coding = fs.code(convert(survey), QUESTIONS, **IMPUTE)
    np.testing.assert_allclose(values(coding.indicator()), expected, atol=1e-5)
    np.testing.assert_allclose(values(coding.burt()), expected.T @ expected, atol=1e-3)
    assert list(coding.frame["q1"]).count("(missing)") == survey["q1"].isna().sum()


def test_new_and_supplementary_rows_are_filled_as_rows_of_no_weight_are(survey):
    extra = np.arange(300) >= 250
    survey.loc[299, QUESTIONS] = None
    expected = impute(survey[QUESTIONS], 2, ~extra).individuals[extra]
    result = fs.mca(survey, QUESTIONS, **IMPUTE, supplementary_rows=extra)
    assert_close(result.supplementary.individuals.coordinates, expected)
    assert_close(result.transform(survey[extra]), expected)
    assert_close(result.transform(to_polars(survey[extra]).lazy()), expected)
    np.testing.assert_allclose(values(result.transform(survey.tail(1))), 0, atol=1e-6)


def test_complete_data_gives_the_plain_analysis_and_still_fills_new_rows():
    survey = simulated_survey(200)
    result, plain = fs.mca(survey, QUESTIONS, **IMPUTE), fs.mca(survey, QUESTIONS, n_axes=3)
    assert_same_result(result, plain)
    assert "The active rows have no answer to impute." in result.notes
    gappy = survey.assign(q1=None)
    errors = [
        np.abs(values(each.transform(gappy)) - values(plain.individuals.coordinates)).mean()
        for each in (result, plain)
    ]
    assert errors[0] < errors[1]


def test_supplementary_categories_are_means_of_the_completed_scores(survey):
    scores = impute(survey[QUESTIONS], 2, survey["weight"]).scores
    result = fs.mca(survey, QUESTIONS, **IMPUTE, weights="weight", supplementary="group")
    expected = textbook.group_means(scores, survey["group"], survey["weight"].to_numpy())
    assert_close(result.supplementary.categories.coordinates, expected)


def test_counts_and_test_values_rest_on_the_answers_that_were_given(survey):
    result = fs.mca(survey, QUESTIONS, **IMPUTE)
    summary, places = result.categories.summary.loc["q2"], result.categories.coordinates.loc["q2"]
    assert list(summary["count"]) == list(survey["q2"].value_counts().sort_index())
    shares = values(summary[["frequency"]])
    assert shares.sum() == pytest.approx(1)
    expected = values(places) * np.sqrt((survey["q2"].count() - 1) * shares / (1 - shares))
    np.testing.assert_allclose(values(result.categories.test_values.loc["q2"]), expected)


def test_axes_beyond_those_that_are_held_come_from_the_completed_table_too():
    frame = pd.concat([simulated_survey(150, s, 0.1)[QUESTIONS] for s in range(3)], axis=1)
    frame.columns = [f"q{at}" for at in range(18)]
    fit = fs.mca(frame, **IMPUTE)._fit
    further = holding(fit, 33)
    assert further.spectrum.n_held > fit.spectrum.n_held
    np.testing.assert_allclose(further.eigenvalues, fit.eigenvalues)


def test_a_class_is_analysed_on_the_table_that_the_whole_set_completed(survey):
    members = (survey["group"] == "mid").to_numpy()
    own = impute(survey[QUESTIONS], 2).matrix[members]
    expected = np.linalg.eigvalsh(np.cov(own.T, ddof=0))[::-1][:13] / 6
    part = fs.mca(survey, QUESTIONS, **IMPUTE).within(members)
    np.testing.assert_allclose(part.eigenvalues["eigenvalue"], expected, atol=1e-6)
    gaps = survey.loc[members, QUESTIONS].isna().sum().sum()
    assert [note.split()[0] for note in part.notes if "imputed" in note] == [str(gaps)]


def test_a_category_that_a_class_lacks_is_not_imputed_there(survey):
    part = fs.mca(survey, QUESTIONS, **IMPUTE).within(survey["q4"] != "a")
    assert part.categories.summary.loc["q4", "frequency"].sum() == pytest.approx(1)
    scores = values(part.individuals.standard_coordinates)
    np.testing.assert_allclose(scores.T @ scores / len(scores), np.eye(3), atol=1e-9)
    with pytest.raises(fs.FramestatError, match="too few answers"):
        fs.mca(survey, QUESTIONS, **IMPUTE).within(survey["q4"].isna())


def test_a_class_that_differs_only_in_imputed_answers_has_no_real_axis(survey):
    survey.loc[:2, QUESTIONS] = "a"
    survey.loc[0, ["q1", "x"]] = None
    survey.loc[1:2, "x"] = 5.0
    part = fs.mixed(survey, [*QUESTIONS, "x"], **IMPUTE).within(np.arange(300) < 3)
    assert "poles" not in set(part.findings["kind"])


def test_sums_over_the_rows_are_those_of_the_completed_table(survey):
    fit, expected = fs.mixed(survey, MIXED, **IMPUTE)._fit, impute(survey[MIXED], 2).table
    found = ItemMatrix(fit.inventory, fit.dataset.collect()).sums(values(survey[["weight"]]).T)
    sums = survey["weight"].to_numpy() @ (expected - expected.mean(axis=0))
    np.testing.assert_allclose(found[:, 0], sums, atol=1e-3)


def test_counted_rows_are_imputed_and_cross_validated_as_repeated_ones(survey):
    counts = np.arange(300) % 4
    options = {"missing": "impute", "n_axes": 3}
    counted = fs.mixed(survey, MIXED, **options, weights=counts, weight_type="frequency")
    repeated = fs.mixed(survey.loc[survey.index.repeat(counts)], MIXED, **options)
    assert_same_result(counted, repeated, 1e-6)
    assert set(repeated.notes) <= set(counted.notes)


@pytest.mark.parametrize("form", ["shuffled", "lazy", "read again", "dask"])
def test_neither_the_order_of_the_rows_nor_the_library_matters(survey, form, monkeypatch):
    options = {"missing": "impute", "n_axes": 3, "weights": "weight", "supplementary": "group"}
    expected = fs.mixed(survey, MIXED, **options)
    frame = to_polars(survey).lazy()
    if form == "shuffled":
        frame = survey.sample(frac=1, random_state=0)
    elif form == "dask":
        frame = pytest.importorskip("dask.dataframe").from_pandas(survey, npartitions=4)
    elif form == "read again":
        monkeypatch.setattr(completed, "_MOST_HELD_CELLS", 0)
    found = fs.mixed(frame, MIXED, **options)
    assert_same_result(found, expected, 1e-6)
    assert found.notes == expected.notes
    if form != "shuffled":
        assert_same_table(found.individuals.coordinates, expected.individuals.coordinates, 1e-6)


def test_more_categories_than_rows_can_be_imputed():
    result = fs.mca(noise(25, 1), **IMPUTE)
    scores = values(result.individuals.standard_coordinates)
    np.testing.assert_allclose(scores.T @ scores / 25, np.eye(3), atol=1e-9)


def test_axes_that_would_cancel_a_rare_category_are_refused_and_never_chosen(monkeypatch):
    with pytest.raises(fs.FramestatError, match="cancel the few members of a rare category"):
        fs.mca(noise(25, 0), **IMPUTE)
    monkeypatch.setattr(imputation, "choose_axes", lambda *given: 2)
    assert fs.mca(noise(25, 0), missing="impute").categories.summary["frequency"].min() > 0


def test_cross_validation_finds_the_planted_axes_and_none_in_noise():
    random = np.random.default_rng(0)
    numbers = np.repeat(random.normal(size=(400, 3)), 5, axis=1) + random.normal(size=(400, 15))
    frame = pd.DataFrame(numbers).mask(random.random(numbers.shape) < 0.1)
    assert "through three axes" in " ".join(fs.mixed(frame, missing="impute").notes)
    assert "no axis predicted" in " ".join(fs.mca(noise(400, 0), missing="impute").notes)


def test_failing_to_converge_is_a_warning_and_a_note(survey, monkeypatch):
    monkeypatch.setattr(imputation, "MOST_ITERATIONS", 2)
    with pytest.warns(fs.FramestatWarning, match="did not converge in 2 iterations"):
        result = fs.mca(survey, QUESTIONS, **IMPUTE)
    assert any("did not converge" in note for note in result.notes)


@pytest.mark.parametrize("role", ["active", "supplementary"])
def test_gaps_behind_a_filter_get_a_warning_whose_ways_out_work(survey, role):
    survey["owner"] = np.where(np.arange(300) % 3, "Yes", "No")
    survey.loc[survey["owner"] == "No", ["q5", "q6"]] = None
    options = {"columns": QUESTIONS, "supplementary": "owner"}
    options = IMPUTE | ({"columns": [*QUESTIONS, "owner"]} if role == "active" else options)
    with pytest.warns(fs.FramestatWarning, match="“No” to owner nearly all skip q5 and q6"):
        fs.mca(survey, **options)
    kept = fs.mca(survey, **options, passive={"q5": ["(missing)"], "q6": ["(missing)"]})
    assert list(kept.passive.summary.index) == [("q5", "(missing)"), ("q6", "(missing)")]
    fs.mca(survey[survey["owner"] == "Yes"], QUESTIONS, **IMPUTE, supplementary="owner")


def test_rarity_is_judged_among_those_who_answered(survey):
    survey.loc[:179, "q1"] = None
    result = fs.mca(survey, QUESTIONS[:2], **IMPUTE | {"impute_axes": 0}, min_frequency=0.22)
    assert len(result.passive.summary) == 0
    assert any(note.startswith("More than a third") and "in q1," in note for note in result.notes)


def test_one_answer_beside_gaps_is_a_constant(survey):
    survey["ticked"] = np.where(np.arange(300) % 2, "X", None)
    with pytest.warns(fs.FramestatWarning, match="constant: ticked"):
        fs.mca(survey, [*QUESTIONS, "ticked"], **IMPUTE)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"impute_axes": 2}, "needs missing='impute'"),
        ({"missing": "impute", "impute_axes": -1}, "impute_axes must be a whole number"),
        ({"missing": "impute", "impute_axes": 13}, "at most 12"),
    ],
)
def test_a_wrong_number_of_axes_is_refused(survey, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        fs.mca(survey, QUESTIONS, **options)


def test_what_cannot_rest_on_imputed_answers_is_refused(survey):
    result = fs.mca(survey, QUESTIONS, **IMPUTE)
    for refused in (
        lambda: fs.cluster_variables(survey, QUESTIONS, missing="impute"),
        lambda: fs.mfa(survey, {"a": QUESTIONS[:3], "b": QUESTIONS[3:]}, missing="impute"),
        lambda: result.between("group"),
        lambda: result.net_of("group"),
    ):
        with pytest.raises(fs.FramestatError, match="missing='passive'"):
            refused()
