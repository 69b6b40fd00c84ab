import html
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from framestat._analysis.sums import tally
from framestat._demo.survey import ACTIVE_COLUMNS, demo_survey
from framestat._report.article import sources
from framestat._report.call import reproducing_call
from tests.report.reading import written
from tests.support import (
    QUESTIONS,
    SMOKING,
    assert_same_result,
    assert_same_table,
    simulated_survey,
    to_polars,
)

pytestmark = pytest.mark.filterwarnings("error")
ALWAYS = ["findings", "data", "dimensions", "axes"]


def test_the_taste_report_tells_what_the_lecture_does(reference_survey, tmp_path):
    result = reference_survey("taste").mca(["TV", "Film", "Art", "Eat"])
    page = written(result.supplement(["Gender", "Age", "Income"]).flip(1), tmp_path, stability=None)
    for fact in (
        "total variance of 6.250, spread over 25 dimensions",
        "12 exceed the average eigenvalue, 0.250",
        "more than the average (3.4%)",
        "658 distinct points",
        "On axis 3 it separates “Women” from “Men”, a notable gap of 0.91",
        "from “55-64” to “18-24”, a large gap of 1.51",
        "from “GBP: >=60” to “GBP: <9”, a notable gap of 0.67",
        "The supplementary categories in plane 2–3",
    ):
        assert fact in page.text
    for start in (
        ["1", "0.4004", "12.3", "6.4", "47.6"],
        ["TV", "30.7", "Tv-News", "8.8", "8.4", "Tv-Soap", "26.8"],
        ["Eat", "15.3", "FrenchRest", "8.2", "5.3", "IndianRest", "12.9"],
        ["Tv-Sport", "11.2", "−0.045", "−0.133", "+1.469", "0.0", "0.1", "18.6"],
        ["Men", "513", "−0.178", "−0.266", "+0.526"],
        ["Landscape", "632", "52.0%", "1.9"],
    ):
        assert start in [row[: len(start)] for row in page.rows]
    incomes = [row[0] for row in page.rows if row and row[0].startswith("GBP")]
    assert (incomes[0], incomes[-1]) == ("GBP: <9", "GBP: >=60")
    assert len(re.findall(r"This axis is [a-z ]*stable over 200 resamples", page.text)) == 3


def many_supplements(df):
    rng = np.random.default_rng(0)
    extra = {f"s{at}": df["group"].where(rng.random(len(df)) < 0.7, "other") for at in range(20)}
    return df.mca(QUESTIONS).supplement(pd.DataFrame(extra).assign(same="one", flat=0.5))


SHAPES = {
    "specific, oblique": (
        lambda df: df.mca(QUESTIONS, weights="weight", passive=["e"]).rotate(2, "quartimin"),
        ["rotation"],
        ["effective sample size", "Correlations between the rotated axes", "passive categories"],
    ),
    "class": (
        lambda df: df.mca(QUESTIONS, n_axes=2).within(df["group"] == "mid"),
        [],
        ["The class against the whole cloud"],
    ),
    "pcamix": (
        lambda df: df.mca.mixed([*QUESTIONS, "x", "y"], n_axes=2),
        [],
        ["Correlation circle", "The active categories", "The active numeric variables"],
    ),
    "pca": (lambda df: df.assign(z=df.x + df.y).mca.mixed(["x", "y", "z"]), [], ["high values of"]),
    "ca": (
        lambda df: SMOKING.mca.contingency(supplementary_rows=["Secretaries"]).rotate(),
        ["rotation", "supplementary"],
        ["χ²", "Row profiles", "Column profiles", "Rotated axis 1"],
    ),
    "one axis": (
        lambda df: df.mca(QUESTIONS, n_axes=1, supplementary=["group", "x"]),
        ["supplementary"],
        ["One axis is kept"],
    ),
    "table of one axis": (lambda df: df.mca.crosstab("q1", "group"), [], ["single dimension"]),
    "twenty supplements": (many_supplements, ["supplementary"], ["s19", "no two groups"]),
    "supplementary rows": (
        lambda df: to_polars(df).lazy().mca(QUESTIONS, supplementary_rows=pl.col("x") > 14),
        ["supplementary"],
        ["supplementary individuals lies", "Mean point"],
    ),
}


@pytest.mark.parametrize(("make", "optional", "phrases"), SHAPES.values(), ids=SHAPES)
def test_each_kind_of_result_has_its_own_sections(survey, tmp_path, make, optional, phrases):
    page = written(make(survey), tmp_path)
    assert page.sections == [*ALWAYS, *optional, "appendix"]
    assert [phrase for phrase in phrases if phrase not in page.text] == []
    assert not re.search(r"\bnan\b|\binf\b|None\.|\{\{|\(\)| [,.] ", page.text)


@pytest.mark.parametrize("name", ["class", "pcamix", "ca", "supplementary rows"])
def test_a_french_report_has_no_english_left(survey, tmp_path, name):
    page = written(SHAPES[name][0](survey), tmp_path, language="fr", stability=20)
    assert "1er mars 2024" in page.text
    text = page.text
    for source in vars(sources).values():
        if isinstance(source, sources.Source):  # a publication keeps its own title
            text = text.replace(source.work, "")
    assert not re.search(r"\b(the|and|of|axis)\b", text, re.IGNORECASE)


def test_ten_axes_are_all_in_the_tables(survey, tmp_path):
    result = survey.mca(QUESTIONS, supplementary="group").rotate(10)
    page = written(result, tmp_path, sections=["rotation", "supplementary", "appendix"])
    cells = {cell for row in page.rows for cell in row}
    for table in (result.categories.coordinates, result.supplementary.categories.coordinates):
        printed = {f"{x:+.3f}".replace("-", "−") for x in table.to_numpy().flat if abs(x) > 5e-4}
        assert printed <= cells
    assert max(map(len, page.rows)) <= 14


def test_a_loaded_model_has_a_report_without_a_cloud(survey, tmp_path):
    survey.mca(QUESTIONS, supplementary="group", n_axes=2).save(tmp_path / "model")
    page = written(fs.load(tmp_path / "model"), tmp_path, stability=None)
    assert "made from a saved model" in page.text
    assert "active individuals in plane" not in page.text
    assert "resamples" not in page.text


def test_a_dask_frame_gives_the_report_of_the_same_rows_in_memory(survey, tmp_path):
    dask = pytest.importorskip("dask.dataframe")
    ours, theirs = (
        written(df.mca(QUESTIONS, supplementary="group"), tmp_path, sections="supplementary")
        for df in (survey, dask.from_pandas(survey, npartitions=3))
    )
    assert theirs.text == ours.text


def test_a_partial_spectrum_is_said_to_be_one(survey, tmp_path, monkeypatch):
    monkeypatch.setattr(tally, "DENSE_LIMIT", 5)
    page = written(survey.mca(QUESTIONS, n_axes=2), tmp_path, sections=["findings", "dimensions"])
    assert "axes were computed" in page.text
    assert "odified rate" not in page.text


def test_many_rows_make_a_file_no_larger_than_a_thousand(tmp_path):
    few, many = (
        written(
            demo_survey(n).mca(list(ACTIVE_COLUMNS), n_axes=2, supplementary="Age group"),
            tmp_path,
            sections="supplementary",
        )
        for n in (1000, 200_000)
    )
    assert "Shades hold" in many.text
    assert len(many.source) <= len(few.source)


def test_stability_is_left_out_when_its_estimate_is_high(survey, tmp_path, monkeypatch):
    monkeypatch.setattr("framestat._report.writing.bootstrap_seconds", lambda *_: 60.0)
    page = written(survey.mca(QUESTIONS), tmp_path, stability=None, sections="dimensions")
    assert "resamples" not in page.text


def test_the_optional_sections_describe_the_clusters(survey, tmp_path):
    result = survey.mca(QUESTIONS, n_axes=2)
    typology = result.cluster(3)
    names = ["typology", "variable_clusters"]
    page = written(result, tmp_path, typology=typology, variable_clusters=2, sections=names)
    assert page.sections == names
    for number, count in typology.sizes["count"].items():
        assert f"Cluster {number} (n = {count})" in page.text
    assert "The 6 variables fall into 2 clusters" in page.text


CALLS = [
    lambda df: df.drop(columns="weight").mca(missing="drop", min_frequency=0.15),
    lambda df: (
        df.mca([*QUESTIONS, "x"], bins={"x": [-np.inf, 9, 11]}, passive={"q4": ["a"]})
        .rotate(3, "quartimin", weighting="kaiser")
        .flip(2)
        .name_axes({1: 'a "name"'})
    ),
    lambda df: (
        df.mca.mixed([*QUESTIONS, "x"], weights="weight", variable_weights={"x": 2})
        .within("chosen")
        .supplement(["y", "group"], bins={"y": 3})
    ),
]


def run(call, frame):
    names = {"df": frame}
    exec(call, names)
    return names["result"]


@pytest.mark.parametrize("make", CALLS)
def test_the_printed_call_gives_the_result_again(make):
    frame = simulated_survey(gaps=0.02).assign(chosen=lambda df: df["group"] != "low")
    result = make(frame)
    again = run(reproducing_call(result._fit), frame)
    assert_same_result(again, result)
    assert again.axis_names == result.axis_names


@pytest.mark.parametrize("design", [{}, {"strata": "group"}])
def test_the_printed_call_of_a_saved_cross_table_names_its_weights(design, tmp_path):
    frame = simulated_survey()
    result = frame.mca.crosstab("q1", "q2", weights="weight", **design)
    result.save(tmp_path / "model")
    again = run(reproducing_call(fs.load(tmp_path / "model")._fit), frame)
    assert again.chi2 == result.chi2


def test_the_call_in_the_appendix_gives_a_table_again(tmp_path):
    result = SMOKING.mca.contingency(supplementary_columns=["Light"], scaling="row_principal")
    result = result.rotate(2, "quartimin", weighting="mass", constraint="spread")
    source = written(result, tmp_path, sections="appendix").source
    again = run(html.unescape(re.search("<pre>(.*)</pre>", source, re.DOTALL)[1]), SMOKING)
    assert_same_table(again.rows.coordinates, result.rows.coordinates)
