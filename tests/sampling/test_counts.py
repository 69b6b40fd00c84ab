"""With frequency weights, everything equals what the repeated rows give."""

import re

import numpy as np
import pandas as pd
import pytest

import framestat as fs
from tests.sampling.frames import clustered_survey
from tests.support import QUESTIONS, assert_same_table, small_tables, to_polars

COUNTS = {"weights": "n", "weight_type": "frequency"}
OPTIONS = {"supplementary": ["group", "y"], "n_axes": 3}


@pytest.fixture(scope="module")
def table():
    survey = clustered_survey(160, gaps=0.04)[[*QUESTIONS, "x", "y", "group", "stratum", "unit"]]
    return survey.assign(n=np.random.default_rng(1).integers(0, 7, 160), extra=survey.index < 9)


@pytest.fixture(scope="module")
def repeated(table):
    return table.loc[table.index.repeat(table["n"])].drop(columns="n").reset_index(drop=True)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"missing": "drop", "supplementary_rows": "extra"},
        {"strata": "stratum"},
        {"strata": "stratum", "psu": "unit"},
    ],
    ids=lambda options: "-".join(options),
)
@pytest.mark.parametrize("method", [fs.mca, fs.mixed])
def test_every_table_test_and_sentence_is_that_of_the_repeated_rows(
    method, options, table, repeated
):
    columns = [*QUESTIONS, "x"]
    found = method(table, columns, **OPTIONS, **options, **COUNTS).rotate(3)
    expected = method(repeated, columns, **OPTIONS, **options).rotate(3)
    for name, each in small_tables(expected).items():
        assert_same_table(small_tables(found)[name], each)
    assert (str(found), repr(found), found.notes) == (str(expected), repr(expected), expected.notes)
    for derive in (
        lambda result: result.supplementary.categories.ellipses(),
        lambda result: result.compare("group"),
        lambda result: result.stability(10).categories,
        lambda result: result.permutation_test(5),
        lambda result: result.cluster(3).profiles.select_dtypes("number"),
    ):
        assert_same_table(derive(found), derive(expected), atol=1e-7)


def test_a_class_is_that_of_the_repeated_rows(table, repeated):
    found = fs.mca(table, QUESTIONS, **COUNTS).within(table["group"] != "low")
    expected = fs.mca(repeated, QUESTIONS).within(repeated["group"] != "low")
    assert str(found) == str(expected)
    assert_same_table(found.stability(10).axes, expected.stability(10).axes)


def test_the_report_differs_only_by_saying_so(table, repeated, tmp_path):
    def paragraphs(frame, **options):
        fs.mca(frame, QUESTIONS, **OPTIONS, **options).report(tmp_path / "report.html")
        return re.findall(r"<(?:p|td|li)\b[^>]*>([^<]+)", (tmp_path / "report.html").read_text())

    said = f"The data holds counts: its 160 lines are read as {len(repeated)} rows, "
    said += "one per respondent. "
    found = paragraphs(table, **COUNTS)
    assert any(text.startswith(said) for text in found)
    assert [text.removeprefix(said) for text in found] == paragraphs(repeated)


def test_a_cross_table_is_that_of_the_repeated_rows(table, repeated):
    found, expected = fs.crosstab(table, "q2", "q3", **COUNTS), fs.crosstab(repeated, "q2", "q3")
    assert (found.chi2, str(found)) == (pytest.approx(expected.chi2), str(expected))
    assert_same_table(found.stability(10).axes, expected.stability(10).axes)


def test_billions_of_respondents_are_never_repeated(table):
    small = fs.mca(table, QUESTIONS, **OPTIONS, **COUNTS)
    large = fs.mca(
        to_polars(table.assign(n=table["n"] * 10**8)).lazy(), QUESTIONS, **OPTIONS, **COUNTS
    )
    errors = [
        np.array(r.supplementary.categories.standard_errors["axis_1"]) for r in (small, large)
    ]
    np.testing.assert_allclose(errors[0], errors[1] * 1e4, rtol=0.01)
    widths = [
        np.array(a["variance_high"] - a["variance_low"])
        for a in (r.stability(60).axes for r in (small, large))
    ]
    assert 0.5 < widths[0][0] / widths[1][0] / 1e4 < 2
    assert large.permutation_test(3)["null_95"][0] == pytest.approx(1 / 6, abs=1e-4)
    assert large.cluster(3).sizes["count"].sum() == table["n"].sum() * 10**8


def test_a_label_on_one_line_of_a_table_is_no_identifier():
    table = pd.DataFrame({"job": list("abcdefgh"), "sex": list("mmmmffff"), "n": range(20, 28)})
    assert "job" in fs.mca(table, **COUNTS).variables.eta2.index


@pytest.fixture(scope="module")
def crossed(repeated):
    return repeated.value_counts(["q1", "q2", "q3", "group"]).rename("n").reset_index()


@pytest.mark.parametrize("columns", [None, ["q1", "q2", "q3"]])
def test_whole_weights_on_rows_that_all_differ_are_warned_of(crossed, columns):
    with pytest.warns(fs.FramestatWarning, match="look like counts.*weight_type='frequency'"):
        unsaid = fs.mca(crossed, columns, weights="n")
    assert str(unsaid) == str(fs.mca(crossed, columns, weights="n", weight_type="sampling"))


def test_whole_weights_in_a_cross_table_are_counts_unless_told(crossed):
    unsaid = fs.crosstab(crossed, "q1", "q2", weights="n")
    assert unsaid.chi2 == fs.crosstab(crossed, "q1", "q2", **COUNTS).chi2
    assert any("takes them as counts" in note for note in unsaid.notes)
    told = fs.crosstab(crossed, "q1", "q2", weights="n", weight_type="sampling")
    assert told.chi2.p_value > unsaid.chi2.p_value
