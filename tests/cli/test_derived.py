"""Headings and groups on the command line."""

from pathlib import Path

import pytest

import framestat as fs
from tests.cli.test_analysis import ACTIVE, COLUMNS, assert_same
from tests.support import QUESTIONS, simulated_survey

HEADINGS = {"Arts": ["Museums", "Music"], "Going out": ["Saturday night", "Sport", "Holiday"]}
FLAGS = "--headings Arts=Museums,Music --headings 'Going out=Saturday night,Sport,Holiday'"


def test_flags_and_a_study_file_give_the_library_s_result(analysed, survey):
    expected = fs.mfa(survey, HEADINGS).net_of("Gender").rotate(2)
    assert_same(analysed(f"survey.csv {FLAGS} --net-of Gender --rotate 2"), expected)
    table = "\n".join(f'"{name}" = {columns!r}' for name, columns in HEADINGS.items())
    Path("study.toml").write_text(f'method = "mfa"\nnet_of = "Gender"\n[headings]\n{table}')
    assert_same(analysed("survey.csv --config study.toml --rotate 2"), expected)


def test_the_groups_are_not_made_active_by_default(analysed, survey):
    result = analysed("survey.csv --no-prepare --between 'Age group'")
    assert "Age group" not in set(result.variables.eta2["variable"])
    assert result.share_p_value < 0.05


def test_each_group_has_its_own_headings_and_groups(run, reports, survey):
    line = f"report survey.csv {FLAGS} --between 'Age group' --by Gender -o '{{segment}}.html'"
    assert run(line).status == 0
    shares = [
        fs.mfa(own, HEADINGS).between("Age group").share_of_variance
        for _, own in survey.groupby("Gender")
    ]
    assert [each[0].share_of_variance for each in reports] == pytest.approx(shares)


def test_questions_as_headings_go_through_the_questionnaire(analysed):
    result = analysed(f"survey.csv --headings questions --questions '{','.join(ACTIVE)}'")
    assert sorted(result.headings.rv["heading"]) == sorted(ACTIVE)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--method mfa", "needs --headings"),
        ("--headings Arts=Museums,Music", "--headings needs two headings or more"),
        (f"{FLAGS} {COLUMNS}", "keep one"),
        (f"{FLAGS} --method mixed", "--headings belongs to --method mfa"),
        ("--headings topics --no-prepare", "needs the questionnaire"),
        ("--between Gender --net-of Gender", "two analyses"),
        ("--between Gender --by Gender", "nothing to compare in a group"),
        ("--method ca --between Gender", "does not apply to --method ca"),
    ],
)
def test_flags_that_do_not_go_together_are_explained(run, flags, message):
    outcome = run(f"summary survey.csv {flags}")
    assert outcome.status == 2
    assert message in outcome.error


@pytest.mark.parametrize("flag", ["--categorical Country", "--bins Country=4"])
def test_the_ways_out_for_numbered_groups_are_flags_that_work(run, flag):
    survey = simulated_survey(300)[QUESTIONS]
    survey.assign(Country=survey.index % 30).to_csv("countries.csv", index=False)
    line = "summary countries.csv --columns 'q*' --net-of Country"
    assert flag in run(line).error
    assert run(f"{line} {flag}").status == 0
