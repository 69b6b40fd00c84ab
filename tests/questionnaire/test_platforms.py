from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from tests.questionnaire import platforms
from tests.questionnaire.platforms import AT_WORK, GEAR, SINGLES, TYPED, UNSURE, VIEWS
from tests.support import as_pandas

CLEAN = platforms.clean_survey()
FILES = [form for form in platforms.FORMS if form not in (platforms.list_column, platforms.one_hot)]


def by_name(form):
    return form.__name__


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    return {form: form(CLEAN, folder / form.__name__) for form in platforms.FORMS}


def assert_same_cloud(found, expected):
    """Whatever the variables are called, and whichever way an axis points."""
    values = [as_pandas(each.eigenvalues)["eigenvalue"] for each in (found, expected)]
    np.testing.assert_allclose(*values, atol=1e-9)
    scores = [
        as_pandas(each.individuals.coordinates).iloc[:, :2].abs() for each in (found, expected)
    ]
    np.testing.assert_allclose(*scores, atol=1e-7)


@pytest.mark.parametrize("form", platforms.FORMS, ids=by_name)
def test_every_form_gives_the_analysis_that_an_analyst_gets_from_the_clean_frame(form, exports):
    answers = CLEAN[[*GEAR, *VIEWS, *SINGLES]]
    survey = fs.questionnaire(exports[form])
    assert_same_cloud(survey.mca(scales="categories"), answers.mca(passive=[UNSURE]))
    assert_same_cloud(survey.mca(), fs.questionnaire(CLEAN).mca())


@pytest.mark.parametrize("form", platforms.FORMS, ids=by_name)
def test_every_form_has_the_same_filter_background_and_second_topic(form, exports):
    survey = fs.questionnaire(exports[form])
    variables = as_pandas(survey.variables)
    assert variables["filter"].notna().sum() == len(AT_WORK)
    assert (variables["role"] == "background").sum() == 2
    assert_same_cloud(survey.mca("topic 2"), CLEAN[AT_WORK].dropna().mca())


@pytest.mark.parametrize(
    "read",
    [
        pd.read_csv,
        partial(pl.read_csv, infer_schema_length=None),
        lambda path: pd.read_csv(path, header=[0, 1]),
    ],
    ids=["pandas", "polars", "two levels"],
)
@pytest.mark.parametrize("form", [platforms.survey_monkey, platforms.qualtrics], ids=by_name)
def test_header_rows_that_another_reader_left_in_a_frame_are_no_respondents(form, read, exports):
    expected, found = fs.questionnaire(exports[form]), fs.questionnaire(read(exports[form]))
    assert list(found.frame.columns) == list(expected.frame.columns)
    assert len(found.frame) == len(CLEAN)
    assert any("header" in note for note in found.notes)
    np.testing.assert_allclose(
        *(as_pandas(each.mca().eigenvalues)["eigenvalue"] for each in (found, expected))
    )


def test_respondents_keep_their_index_below_a_leftover_header(exports):
    frame = pd.read_csv(exports[platforms.survey_monkey])
    assert frame.mca.questionnaire().frame.index.equals(frame.index[1:])


@pytest.mark.parametrize("form", FILES, ids=by_name)
def test_both_libraries_give_the_same_tables(form, exports):
    in_pandas, in_polars = (
        fs.questionnaire(exports[form], backend=b) for b in ("pandas", "polars")
    )
    for name in ("variables", "questions"):
        expected, found = getattr(in_pandas, name).reset_index(), getattr(in_polars, name)
        assert expected.astype(object).where(expected.notna(), None).to_dict(
            "list"
        ) == found.to_dict(as_series=False)
    assert list(in_pandas.frame) == in_polars.frame.columns
    for name, column in in_pandas.frame.select_dtypes("category").items():
        assert list(column.cat.categories) == in_polars.frame[name].dtype.categories.to_list()
        assert [None if pd.isna(x) else x for x in column] == in_polars.frame[name].to_list()


@pytest.mark.parametrize("form", FILES, ids=by_name)
def test_a_codebook_gives_the_same_questionnaire_again_and_holds_no_write_in(
    form, exports, tmp_path
):
    survey = fs.questionnaire(exports[form])
    survey.save(tmp_path / "codebook.toml")
    again = fs.questionnaire(exports[form], codebook=tmp_path / "codebook.toml")
    for name in ("variables", "questions", "frame"):
        pd.testing.assert_frame_equal(getattr(again, name), getattr(survey, name))
    text = (tmp_path / "codebook.toml").read_text(encoding="utf-8")
    assert not [typed for typed in (*TYPED, "example.org", "collect:") if typed in text]


@pytest.mark.parametrize("form", [platforms.survey_monkey, platforms.google_forms], ids=by_name)
def test_a_report_prints_no_write_in_and_no_metadata(form, exports, tmp_path):
    fs.questionnaire(exports[form]).report(tmp_path / "r.html", stability=False, tables="all")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Repair kit" in page
    assert not [
        text for text in ("cider", "socks", "example.org", "401200311", "iOS") if text in page
    ]
