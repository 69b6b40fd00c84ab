from pathlib import Path

import openpyxl
import pytest

import framestat as fs
from tests.report.reading import squeezed


@pytest.fixture
def export(run):
    return fs.demo_export("export.csv", n_rows=400)


def test_questions_prints_the_table_and_saves_a_codebook_that_summary_uses(run, export):
    outcome = run("questions export.csv -o codebook.toml -q")
    assert outcome.status == 0
    assert "Q1 Which of these did you go to last year? tick answer 8 400 1" in squeezed(outcome.out)
    codebook = Path("codebook.toml")
    codebook.write_text(
        codebook.read_text("utf-8").replace('"weight"\nreasons', '"unused"\nreasons'), "utf-8"
    )
    assert "weighted by" in run("summary export.csv").out
    assert "weighted by" not in run("summary export.csv --codebook codebook.toml").out


def test_a_raw_export_goes_through_the_questionnaire_unless_told_not_to(run, export):
    outcome = run("summary export.csv")
    assert "prepared as a questionnaire" in outcome.err
    assert "--no-prepare" in outcome.err
    expected = fs.questionnaire(export).mca()
    assert f"{expected.eigenvalues['eigenvalue'][1]:.4f}" in outcome.out
    assert "questionnaire" not in run("summary export.csv --no-prepare").err
    assert "questionnaire" not in run("summary survey.csv").err


def test_named_columns_stay_literal_and_may_be_patterns_or_ranges(run, export):
    by_pattern, by_range = (run(f"summary export.csv --columns {c}") for c in ("Q2_*", "Q2_1:Q2_6"))
    assert by_pattern.out == by_range.out
    assert "6 variables" in squeezed(by_pattern.out)
    assert "raw export (the code -99" in by_pattern.err
    assert "--prepare" in by_pattern.err
    assert "matches no column" in run("summary export.csv --columns Z* -q").error


def test_questions_and_a_codebook_are_keys_of_a_study_file(run, export):
    Path("study").mkdir()
    fs.questionnaire(export).save("study/codebook.toml")
    Path("study/a.toml").write_text(
        'file = "../export.csv"\ncodebook = "codebook.toml"\nquestions = ["topic 2"]'
    )
    assert "to “Are you in a sports club?”" in squeezed(run("summary --config study/a.toml").out)


def test_groups_share_one_coding_and_a_workbook_leads_back_to_the_files_rows(run, export):
    outcome = run("report export.csv --by Q7 -o {segment}.xlsx")
    assert outcome.status == 0
    assert "are skipped, which leaves out 1" in outcome.err
    genders = fs.read(export)["Q7"]
    sheet = openpyxl.load_workbook("Man.xlsx")["Individuals coordinates"]
    rows = [row[0] for row in sheet.iter_rows(values_only=True) if isinstance(row[0], int)]
    assert len(rows) > 100
    assert set(genders.iloc[[row - 1 for row in rows]]) == {"Man"}


def test_a_file_with_nothing_to_analyse_shows_its_table(run):
    Path("none.csv").write_text(
        "id,Remark\n" + "".join(f"{n},Remark number {n}\n" for n in range(40))
    )
    outcome = run("summary none.csv --prepare -q")
    assert outcome.status == 1
    assert "nothing to analyse" in outcome.err
    assert "\nRemark " in outcome.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("summary export.csv --no-prepare --questions Q1", "--questions needs the questionnaire"),
        ("summary export.csv --questions Q1 --columns Q1", "keep one"),
        ("questions export.csv -o export.csv", "end a codebook's name in .toml"),
        ("questions export.csv --codebook c.toml -o c.toml", "would overwrite the input"),
    ],
)
def test_flags_that_contradict_each_other_are_bad_usage(flags, message, run, export):
    outcome = run(flags)
    assert outcome.status == 2
    assert message in outcome.err
