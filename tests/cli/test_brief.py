from pathlib import Path

import pytest

import framestat as fs
from framestat._cli.arguments import settings
from framestat._cli.arguments.flags import BRIEF
from framestat._results.questionnaire import BriefOptions


def test_it_has_a_flag_for_each_option_of_the_call():
    flags = {each.key for group in BRIEF.values() for each in group}
    assert {settings.key_of(name) for name in BriefOptions.__annotations__} <= flags


def test_without_an_output_it_prints_the_first_page_of_the_call(run):
    outcome = run("brief survey.csv -q --focus Music --weights Weight --language fr --title Goûts")
    options = {"focus": "Music", "weights": "Weight", "language": "fr", "title": "Goûts"}
    assert outcome == (0, f"{fs.questionnaire('survey.csv').brief(**options)}\n", "")


def test_each_output_is_written_and_a_template_serves_its_own_format(run):
    Path("own.html").write_text("<p>Our {{ result.title }}</p>", encoding="utf-8")
    outcome = run("brief survey.csv -q -o a.html -o a.docx --template own.html --title Tastes")
    assert outcome == (0, "a.html\na.docx\n", "")
    assert "Our Tastes" in Path("a.html").read_text(encoding="utf-8")
    assert Path("a.docx").read_bytes().startswith(b"PK")


def test_without_pango_the_other_briefs_are_still_written(run, no_pango):
    outcome = run("brief survey.csv -o a.pdf -o a.html")
    assert (outcome.status, outcome.out) == (1, "a.html\n")
    assert "brew install pango" in outcome.err


def test_a_study_of_the_report_serves_with_a_word_on_what_is_left_out(run):
    Path("study.toml").write_text('file = "survey.csv"\nrotate = 3\ntypology = 4\ntitle = "T"\n')
    outcome = run("brief --config study.toml -q")
    assert outcome.out.startswith("T\n")
    assert (
        outcome.err
        == "framestat: warning: brief leaves out what the study file says of 'rotate'.\n"
    )


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ("-o brief.xlsx", 2, "end its name in .pdf, .docx, .html, .pptx or .md"),
        ("-o brief.html --accent blurple", 2, "--accent blurple is no colour"),
        ("--by Region", 2, "brief takes no '--by'"),
        ("--impute-axes 2", 2, "needs --missing impute"),
        ("--focus Musik", 1, "did you mean 'Music'"),
        ("-o a.html --definition a.html", 2, "would overwrite the input"),
    ],
)
def test_what_is_wrong_is_said_in_one_line(run, flags, status, cause):
    outcome = run(f"brief survey.csv {flags}")
    assert (outcome.status, outcome.out) == (status, "")
    assert cause in outcome.error


def test_a_definition_gives_the_questions_their_texts(run, survey):
    survey[["Music", "Sport", "Gender"]].set_axis(["v1", "v2", "v3"], axis=1).to_csv(
        "coded.csv", index=False
    )
    Path("texts.csv").write_text(
        "name,label\nv1,Which music do you like?\nv2,Which sport?\nv3,Gender\n"
    )
    for command in ("brief", "questions"):
        assert "Which music" not in run(f"{command} coded.csv").out
        assert "Which music" in run(f"{command} coded.csv --definition texts.csv").out
