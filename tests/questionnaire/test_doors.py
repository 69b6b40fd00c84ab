import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from tests.questionnaire.surveys import N_ROWS, drawn, frame_with, items

TICKS = np.random.default_rng(0).random((N_ROWS, 4)) < 0.5
TOOLS = np.array(["Saw", "Drill", "Plane", "File"])
SKIPS = frame_with({"x": TOOLS[[0] * N_ROWS]})["Do you row?"] == "No"
RAW = {
    "a code": {"Drink": drawn("Tea", "Coffee", "-99")},
    "joined ticks": {"Tools": [";".join(TOOLS[row]) for row in TICKS]},
    "blank boxes": {
        name: np.where(own, name, None) for name, own in zip(TOOLS, TICKS.T, strict=True)
    },
    "metadata": {"UserLanguage": drawn("EN", "FR")},
    "a write-in": {"Other (please specify)": drawn(None, "kelp", "acorns", p=[0.9, 0.05, 0.05])},
}
ALSO_MARKED = {
    "a filter": {"Do you race?": np.where(SKIPS, None, drawn("Yes", "No"))},
    "many variables": items([f"Item {n}?" for n in range(100)], ["No", "Yes"]),
}
QUICKLY = {"sections": ["data"], "stability": False}


def went_through(result):
    return any("prepared as a questionnaire" in note for note in result.notes)


@pytest.mark.parametrize("mark", RAW)
def test_a_literal_analysis_of_a_raw_export_warns_once_and_stays_literal(mark, convert):
    frame = frame_with(RAW[mark])
    with pytest.warns(fs.FramestatWarning, match=r"raw export.*df\.mca\.questionnaire") as caught:
        result = convert(frame).mca()
    assert len(caught) == 1
    assert len(result.variables.eta2) == frame.shape[1]


@pytest.mark.parametrize("mark", [*RAW, *ALSO_MARKED])
def test_a_report_with_no_columns_prepares_a_raw_export_and_says_so(mark, tmp_path):
    frame = frame_with((RAW | ALSO_MARKED)[mark])
    result = frame.mca.report(tmp_path / "r.html", **QUICKLY)
    assert went_through(result)
    np.testing.assert_allclose(result.eigenvalues, frame.mca.questionnaire().mca().eigenvalues)
    literal = frame.mca.report(tmp_path / "r.html", prepare=False, **QUICKLY)
    assert len(literal.variables.eta2) == frame.shape[1]


def test_data_with_no_mark_gives_the_literal_numbers(tmp_path, convert):
    frame = fs.demo_survey(400).assign(
        Day=pd.Timestamp("2025-01-01").as_unit("us"),
        Remark=[f"Remark number {n}" for n in range(400)],
    )
    result = convert(frame).mca.report(tmp_path / "r.html", **QUICKLY)
    assert not went_through(result)
    assert result.eigenvalues.equals(convert(frame).mca().eigenvalues)


def test_a_code_that_is_already_passive_is_no_mark(tmp_path):
    frame = frame_with(RAW["a code"])
    assert not went_through(frame.mca.report(tmp_path / "r.html", passive=[-99], **QUICKLY))
    frame.mca(passive=[-99])


@pytest.mark.parametrize(
    "name", ["taste", "tea", "canal", "music_films", "gironde", "schools", "nhanes"]
)
def test_a_reference_survey_has_no_mark(name, reference_survey):
    from framestat._questionnaire.marks import if_marked
    from framestat._questionnaire.opening import Opening

    assert if_marked(Opening.of_frame(reference_survey(name), None), {}) is None


def test_prepare_decides_outright_and_a_lazy_frame_will_do(tmp_path):
    lazy = fs.demo_survey(400, backend="polars").lazy()
    result = lazy.mca.report(tmp_path / "r.html", "Museums:Sport", prepare=True, **QUICKLY)
    assert isinstance(result.eigenvalues, pl.DataFrame)
    assert "Respondents are weighted by “Weight”." in result.notes


def test_columns_may_be_patterns_and_ranges_unless_a_column_has_that_name(convert):
    frame = convert(pd.DataFrame(items(["a_1", "a_2", "a_3", "b_1", "b_2", "b*"], ["x", "y"])))

    def active(columns):
        return list(frame.mca(columns)._fit.inventory.names)

    assert active("a*") == active("a_1:a_3") == ["a_1", "a_2", "a_3"]
    assert active(["*_1", "b*"]) == ["a_1", "b_1", "b*"]
    with pytest.raises(fs.FramestatError, match=r"pattern 'c\*' in columns matches no column"):
        active(["c*"])
    with pytest.raises(fs.FramestatError, match="no column 'a_4'"):
        active("a_1:a_4")


def test_a_raw_export_is_placed_as_its_prepared_frame(tmp_path):
    fs.demo_export(path := tmp_path / "export.csv", 300)
    survey = fs.questionnaire(path)
    result = survey.mca()
    placed = result.transform(survey.frame)
    assert len(placed) == len(survey.frame)
    assert result.transform(fs.read(path)).equals(placed)
    with pytest.raises(fs.FramestatError, match="the new rows lack"):
        result.transform(fs.read(path).iloc[:, :8])
