"""Nothing that one person typed, and no record of the platform, reaches any output."""

import warnings

import pandas as pd
import pytest

import framestat as fs
from framestat._cli import main
from framestat._document.formats import SUFFIXES
from tests.privacy.marked import (
    FOOD,
    GENDER,
    MOODS,
    PET,
    TOOLS,
    TRAVEL,
    marked_export,
    marks_in,
    marks_of,
)

QUICK = {"stability": False}


@pytest.fixture(scope="module")
def export():
    return marked_export()


@pytest.fixture(scope="module")
def survey(export):
    return fs.questionnaire(export)


@pytest.fixture(scope="module")
def result(survey):
    asked = {"supplementary": [GENDER, "Interviewer", "Q22"], "categorical": GENDER}
    return survey.mca([*MOODS, PET, TRAVEL, TOOLS], min_frequency=0, **asked)


def test_the_marks_are_found_where_they_stand(export, result, tmp_path):
    export.to_excel(tmp_path / "export.xlsx")
    assert {"zqgender", "zqfirst", "zqremark", "zqhours"} <= marks_in(tmp_path / "export.xlsx")
    assert {"zqpet", "zqtravel"} <= marks_of(result.categories.summary.to_csv())
    assert {"zqfirst", "zqgender"} <= marks_of(result.supplementary.categories.summary.to_csv())


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_no_document_shows_a_mark(survey, result, suffix, tmp_path):
    sections = ["findings", "questionnaire", "data", "supplementary"]
    result.report(tmp_path / f"report{suffix}", sections=sections, **QUICK)
    result.brief(tmp_path / f"brief{suffix}")
    survey.tabulate([PET, FOOD, MOODS[1]], by=GENDER).report(tmp_path / f"tables{suffix}")
    assert marks_in(tmp_path) == set()


@pytest.mark.parametrize("focus", [None, FOOD])
def test_a_brief_shows_no_mark(survey, focus, tmp_path):
    survey.brief(tmp_path / "brief.html", focus=focus)
    assert marks_in(tmp_path) == set()


ANALYSES = {
    "behind a filter": lambda survey: survey.mca([FOOD, *MOODS]),
    "main topic": lambda survey: survey.mca(),
    "net of metadata": lambda survey: survey.mca(MOODS).net_of("Interviewer"),
    "between groups": lambda survey: survey.mca(MOODS).between(TRAVEL),
    "a write-in by name": lambda survey: survey.mca(MOODS).supplement("Q22").rotate(2),
    "crossing": lambda survey: survey.crosstab(PET, TRAVEL),
    "crossing with metadata": lambda survey: survey.crosstab("Interviewer", TRAVEL),
    "crossing with boxes": lambda survey: survey.crosstab(TOOLS, GENDER),
}


@pytest.mark.filterwarnings("ignore:the model holds each group")
@pytest.mark.parametrize("name", ANALYSES)
def test_no_output_of_an_analysis_shows_a_mark(survey, name, tmp_path):
    found = ANALYSES[name](survey)
    found.report(tmp_path / "report.html", tables="all", **QUICK)
    found.to_excel(tmp_path / "tables.xlsx")
    found.save(tmp_path / "model.framestat")
    assert marks_in(tmp_path) | marks_of(found.summary()) == set()


def test_what_was_found_before_passes_the_gate_too(result, tmp_path):
    found = {"stability": result.stability(20), "typology": result.cluster(3)}
    result.report(tmp_path / "report.html", tables="all", **found)
    assert marks_in(tmp_path) == set()
    assert "A number in square brackets" in (tmp_path / "report.html").read_text()


def test_a_workbook_keeps_its_numbers(result, tmp_path):
    result.to_excel(tmp_path / "tables.xlsx")
    sheets = pd.read_excel(tmp_path / "tables.xlsx", sheet_name=None, header=None)
    written = sheets["Individuals coordinates"].iloc[-300:, 1].astype(float)
    assert written.to_numpy() == pytest.approx(result.individuals.coordinates.iloc[:, 0].to_numpy())


def test_a_saved_model_still_places_those_who_typed(export, survey, result, tmp_path):
    result.save(tmp_path / "model.framestat")
    loaded = fs.load(tmp_path / "model.framestat")
    assert marks_in(tmp_path) == set()
    for rows in (export, survey.frame):
        pd.testing.assert_frame_equal(loaded.transform(rows), result.transform(export))


def test_a_codebook_shows_no_mark_and_gives_the_same_frame(export, survey, tmp_path):
    revised = survey.revise(merged={GENDER: {"Woman": ["Woman", "Woman (zqvariant)"]}})
    revised.save(tmp_path / "codebook.toml")
    assert marks_in(tmp_path) == set()
    again = fs.questionnaire(export, codebook=tmp_path / "codebook.toml")
    pd.testing.assert_frame_equal(again.frame, revised.frame)
    revised.report(tmp_path / "report.html", **QUICK)
    assert marks_in(tmp_path) == set()


def test_a_later_wave_does_not_miss_what_one_person_typed(export, survey, tmp_path):
    survey.save(tmp_path / "codebook.toml")
    later = fs.questionnaire(export.iloc[20:], codebook=tmp_path / "codebook.toml")
    assert list(later.frame[PET].cat.categories) == ["Cat", "Dog", "No pet"]
    assert "withheld" not in " ".join(later.notes)


def test_what_a_later_wave_typed_is_not_shown(export, tmp_path):
    fs.questionnaire(export.iloc[20:]).save(tmp_path / "codebook.toml")
    with warnings.catch_warnings(action="ignore"):
        later = fs.questionnaire(export, codebook=tmp_path / "codebook.toml")
    later.report(tmp_path / "report.html", tables="all", **QUICK)
    later.save(tmp_path / "later.toml")
    assert marks_in(tmp_path) == set()


def test_a_typed_word_that_the_program_uses_too_breaks_nothing(export, tmp_path):
    export = export.copy()
    export.loc[20:25, GENDER] = ["single", "pandas", "names", "mca", "preview", "rows"]
    export.loc[30, TRAVEL] = "zqlowercase"
    survey = fs.questionnaire(export.astype({GENDER: "category", TRAVEL: "category"}))
    for at, found in enumerate([survey.mca([*MOODS, TRAVEL]), survey.crosstab(GENDER, TRAVEL)]):
        found.report(tmp_path / f"{at}.html", **QUICK)
        found.save(tmp_path / f"{at}.framestat")
        assert fs.load(tmp_path / f"{at}.framestat").total_variance == found.total_variance
    assert marks_in(tmp_path) == set()


@pytest.mark.parametrize("swept", ["Q2*", "Q21:Q23"])
def test_a_pattern_takes_in_no_write_in(survey, swept):
    for found in (survey.mca(MOODS, supplementary=swept), survey.mca(MOODS).supplement(swept)):
        names = set(found.supplementary.categories.summary.index.get_level_values(0))
        assert names & {"Q21", "Q22", "Q23"} == {"Q23"}
    with pytest.raises(fs.FramestatError, match="only write-ins or metadata"):
        survey.mca(MOODS, supplementary="Q21:Q22")


def test_columns_that_nobody_chose_are_guarded_too(export, tmp_path):
    plain = export[[*MOODS, PET, TRAVEL, GENDER]]
    found = plain.mca.report(tmp_path / "report.html", **QUICK)
    assert "zqpet" in marks_of(found.categories.summary.to_csv())
    export.mca.tabulate(by=[GENDER, (PET, "Q23")]).to_excel(tmp_path / "tables.xlsx")
    assert marks_in(tmp_path) == set()


def test_a_usual_answer_keeps_its_words_though_one_person_gave_it(export, tmp_path):
    export = export.copy()
    export.loc[40, PET] = "Prefer not to say"
    fs.questionnaire(export).save(tmp_path / "codebook.toml")
    assert '"Prefer not to say"' in (tmp_path / "codebook.toml").read_text()


def test_a_group_of_four_shows_no_answers_unless_the_bound_is_lowered(tmp_path):
    frame = pd.DataFrame({"Team": ["Board"] * 4 + ["Shop"] * 40, "Happy": ["No", *["Yes"] * 43]})
    tables = frame.mca.tabulate("Happy", by="Team")
    assert "25%" not in str(tables)
    for bound, is_shown in ((None, False), (4, True)):
        tables.report(tmp_path / "tables.html", min_group=bound)
        tables.to_excel(tmp_path / "tables.xlsx", min_group=bound)
        sheets = pd.read_excel(tmp_path / "tables.xlsx", sheet_name=None, header=None)
        assert any(sheet.eq(0.25).any(axis=None) for sheet in sheets.values()) == is_shown
        assert (">25%" in (tmp_path / "tables.html").read_text()) == is_shown


@pytest.mark.parametrize("prepare", ["--prepare", "--no-prepare"])
def test_the_command_skips_groups_of_under_five(export, prepare, tmp_path, capsys):
    teams = ["Board"] * 4 + ["Zqteam"] + ["Shop"] * 55
    export[MOODS].iloc[20:80].assign(Team=teams).to_csv(tmp_path / "staff.csv", index=False)
    command = ["report", str(tmp_path / "staff.csv"), "--by", "Team", prepare]
    (out := tmp_path / "out").mkdir()
    assert main([*command, "-o", str(out / "{segment}.xlsx")]) == 0
    assert [path.name for path in out.iterdir()] == ["Shop.xlsx"]
    said = capsys.readouterr().err
    assert "leaves out 2" in said
    assert marks_of(said) == set()
    assert main([*command, "-o", str(out / "{segment}.xlsx"), "--min-group", "4"]) == 0
    assert (out / "Board.xlsx").exists()
    capsys.readouterr()
    assert main(["summary", *command[1:], "--min-group", "4"]) == 0
    assert "Team: Board" in capsys.readouterr().out
