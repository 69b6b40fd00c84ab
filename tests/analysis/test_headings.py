"""Multiple factor analysis."""

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from framestat._analysis.axes import spectrum
from framestat._report.call import reproducing_call
from tests import textbook_derived
from tests.support import assert_same_result, assert_same_table, simulated_survey, to_polars, values

HEADINGS = {"One": ["q1", "q2", "x"], "Two": ["q3", "q4", "q5"], "Three": ["y"]}
COLUMNS = [name for own in HEADINGS.values() for name in own]


@pytest.mark.parametrize("n_rows", [300, 14])
@pytest.mark.parametrize("in_a_class", [False, True])
def test_every_table_is_the_textbook_s_with_weights_and_gaps(n_rows, in_a_class):
    survey = simulated_survey(n_rows, gaps=0.04)
    survey = survey.fillna({"x": 10, "y": 10}) if in_a_class else survey
    result = survey.mca.mfa(HEADINGS, weights="weight", n_axes=3)
    members = (survey["group"] != "low").to_numpy() if in_a_class else np.ones(n_rows, bool)
    result = result.within(members) if in_a_class else result
    book = textbook_derived.columns_of(survey[COLUMNS], HEADINGS, survey["weight"], members)
    matrix, weights, blocks = book.matrix[members], book.weights[members], book.blocks.values()
    eigenvalues, vectors = textbook_derived.axes_of(matrix, weights, 3)
    rows = values(result.individuals.coordinates)
    vectors = textbook_derived.aligned(vectors, matrix, rows)
    np.testing.assert_allclose(result.eigenvalues["eigenvalue"], eigenvalues)
    np.testing.assert_allclose(rows, matrix @ vectors, atol=1e-9)

    shares = np.array([np.sum(vectors[block] ** 2, axis=0) for block in blocks])
    np.testing.assert_allclose(result.headings.contributions, shares)
    np.testing.assert_allclose(result.headings.coordinates, shares * eigenvalues[:3])
    rv = [
        [textbook_derived.rv(matrix[:, a], matrix[:, b], weights) for a in blocks] for b in blocks
    ]
    np.testing.assert_allclose(result.headings.rv, rv)
    for (name, label, heading), point in result.headings.partial_points.iterrows():
        block, own = book.blocks[heading], (survey[name] == label).to_numpy()[members]
        expected = np.average(3 * matrix[own][:, block] @ vectors[block], 0, weights[own])
        np.testing.assert_allclose(point, expected, atol=1e-9)


@pytest.mark.parametrize("method", ["varimax", "quartimin"])
def test_after_a_rotation_partial_points_still_average_to_the_mean_points(survey, method):
    result = survey.mca.mfa(HEADINGS).rotate(3, method).flip(2)
    means = result.headings.partial_points.groupby(level=[0, 1], sort=False).mean()
    assert_same_table(means, result.categories.mean_points)
    np.testing.assert_allclose(result.headings.contributions.sum(), 1)


def test_repeating_a_heading_s_variables_gives_it_no_more_say(survey):
    copies = survey[HEADINGS["Two"]].add_suffix("_again")
    longer = {**HEADINGS, "Two": [*HEADINGS["Two"], *copies]}
    once, twice = survey.mca.mfa(HEADINGS, n_axes=3), survey.join(copies).mca.mfa(longer, n_axes=3)
    assert_same_table(twice.headings.coordinates, once.headings.coordinates)


def test_with_a_variable_per_heading_it_is_pcamix(survey):
    names = ["q1", "q3", "x", "y"]
    result = survey.mca.mfa({name: name for name in names}, n_axes=3)
    assert_same_result(result, survey.mca.mixed(names, n_axes=3))


def test_variable_weights_act_inside_a_heading(survey):
    plain = survey.mca.mfa(HEADINGS)
    weights = dict.fromkeys(HEADINGS["Two"], 7)
    alike = survey.mca.mfa(HEADINGS, variable_weights=weights)
    assert_same_table(alike.headings.coordinates, plain.headings.coordinates)
    repeated = {**HEADINGS, "Two": [*HEADINGS["Two"], "again"]}
    expected = survey.assign(again=survey["q3"]).mca.mfa(repeated, n_axes=3)
    found = survey.mca.mfa(HEADINGS, variable_weights={"q3": 2}, n_axes=3)
    assert_same_table(found.headings.coordinates, expected.headings.coordinates)


def test_a_stream_and_a_dask_frame_give_the_same_result(survey):
    frames = [to_polars(survey).lazy()]
    frames.append(pytest.importorskip("dask.dataframe").from_pandas(survey, npartitions=5))
    expected = survey.mca.mfa(HEADINGS, weights="weight")
    for frame in frames:
        result = fs.mfa(frame, HEADINGS, weights="weight")
        assert_same_result(result, expected)
        assert_same_table(result.headings.coordinates, expected.headings.coordinates)


def test_a_resample_is_balanced_anew(survey):
    """A heading's first eigenvalue is 1 in each resample, so two alike always give 2."""
    twins = survey[["q3", "q4"]].join(survey[["q3", "q4"]].add_suffix("b"))
    found = twins.mca.mfa({"a": ["q3", "q4"], "b": ["q3b", "q4b"]}).stability(8).axes
    np.testing.assert_allclose(found.loc[1, ["variance_low", "variance_high"]], 2)


def test_a_wide_survey_is_resampled_shuffled_and_rotated_past_the_held_axes(monkeypatch):
    monkeypatch.setattr(spectrum, "HELD_AXES", 3)
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.integers(5, size=(60, 50)).astype(str)).add_prefix("q")
    result = frame.mca.mfa({"a": "q0:q9", "b": "q10:q49"}, n_axes=2)
    assert result.stability(5).axes["variance_high"].max() < 2.5
    assert result.permutation_test(19)["p_value"].iloc[0] > 0.05
    assert result._fit.spectrum.n_held < 5
    assert result.rotate(5).headings.partial_points.shape == (500, 5)


def test_the_call_gives_the_result_again(survey):
    result = survey.mca.mfa(HEADINGS, n_axes=3, supplementary="group").net_of("q6").rotate()
    names = {"df": survey}
    exec(reproducing_call(result._fit), names)
    assert_same_result(names["result"], result)


def test_a_constant_heading_is_left_out_with_a_warning(survey):
    with pytest.warns(fs.FramestatWarning, match="constant: flat"):
        result = survey.assign(flat="a").mca.mfa({"Flat": "flat", **HEADINGS})
    assert list(result.headings.rv) == list(HEADINGS)


@pytest.mark.parametrize(
    ("headings", "options", "message"),
    [
        (["q1", "q2"], {}, "a dict of two or more headings"),
        ({"a": ["q1", "q2"]}, {}, "a dict of two or more headings"),
        ({"a": ["q1", "q2"], "b": ["q2"]}, {}, "'q2' is under both 'a' and 'b'"),
        ({"a": ["q1"], "b": []}, {}, "'b' has no column"),
        ({"a": ["q1"], "b": ["q33"]}, {}, "did you mean 'q3'"),
        ({"a": ["q1"], "heading": ["q2"]}, {}, "cannot name a heading"),
        ({1: ["q1"], "1": ["q2"]}, {}, "cannot name a heading"),
        (HEADINGS, {"missing": "impute"}, "use missing='passive'"),
        (HEADINGS, {"supplementary": "q1"}, "both active and supplementary"),
    ],
)
def test_bad_headings_are_explained(survey, headings, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        survey.mca.mfa(headings, **options)


def test_other_results_have_no_headings_and_no_share(survey):
    result = survey.mca(["q1", "q2"])
    assert (result.headings, result.share_of_variance, result.share_p_value) == (None, None, None)


def test_the_call_of_long_headings_fits_the_page_and_gives_the_result():
    survey = simulated_survey(200).add_prefix("a question with a long name, ")
    headings = {"First": list(survey.columns[:4]), "Second": list(survey.columns[4:6])}
    result = fs.mfa(survey, headings)
    code, names = reproducing_call(result._fit), {"df": survey}
    assert max(map(len, code.splitlines())) <= 92
    exec(code, names)
    assert_same_table(names["result"].headings.coordinates, result.headings.coordinates)
