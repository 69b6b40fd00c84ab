import os
from pathlib import Path

import openpyxl
import pytest

import framestat as fs
from framestat._cli.arguments.flags import TABULATION
from framestat._results.tabulation import Tabulation
from framestat._tabulation.options import TabulationOptions


@pytest.fixture
def tabulated(run, monkeypatch):
    """By the workbook's name, the tables and the options that it is written with."""

    def tables_of(flags):
        found = {}
        monkeypatch.setattr(
            Tabulation,
            "to_excel",
            lambda own, path, **given: found.update({path.name: (own, given)}),
        )
        outcome = run(f"tabulate survey.csv -o out.xlsx {flags}")
        assert outcome.status == 0, outcome.err
        return found

    return tables_of


def test_it_has_a_flag_for_each_option_of_the_call():
    flags = {each.key for group in TABULATION.values() for each in group}
    assert TabulationOptions.__annotations__.keys() <= flags


def test_the_flags_give_the_tables_of_the_call(tabulated):
    flags = "--questions Music,Sport --across 'Region,Gender+Age group' --where Region=North"
    flags += " --nets 'Music=Calm=Jazz,Classical' --adjust none --level 0.9 --non-answers included"
    ((tables, _),) = tabulated(flags).values()
    expected = fs.questionnaire("survey.csv", backend="polars").tabulate(
        ["Music", "Sport"],
        by=["Region", ("Gender", "Age group")],
        where={"Region": ["North"]},
        nets={"Music": {"Calm": ["Jazz", "Classical"]}},
        adjust=None,
        level=0.9,
        non_answers="included",
    )
    assert tables.groups.equals(expected.groups)
    assert "Calm" in tables.totals["category"]


@pytest.mark.parametrize("flags", ["--questions Music", "--columns Music"])
def test_each_group_of_by_gets_its_own_peoples_shares(tabulated, survey, flags):
    found = tabulated(f"{flags} --by Gender --weights Weight --non-answers included --title T")
    assert sorted(found) == ["out-Man.xlsx", "out-Woman.xlsx"]
    tables, options = found["out-Man.xlsx"]
    men = survey[survey["Gender"] == "Man"]
    expected = men["Weight"][men["Music"] == "Jazz"].sum() / men["Weight"].sum()
    assert tables.totals.filter(category="Jazz")["share"].item() == pytest.approx(expected)
    assert options["title"] == "T (Gender: Man)"


def test_a_handful_of_people_get_no_file_of_their_own(run, survey):
    survey.assign(Gender=survey["Gender"].mask(survey.index < 2, "Private")).to_csv(
        "few.csv", index=False
    )
    outcome = run("tabulate few.csv --columns Music --by Gender -o {segment}.html")
    assert sorted(outcome.out.split()) == ["Man.html", "Woman.html"]
    assert "leaves out 1" in outcome.err
    assert "Private" not in outcome.err


def test_nor_does_a_group_that_where_narrows_to_a_handful(run, survey):
    is_kept = (survey["Gender"] == "Woman") | (survey.groupby("Gender").cumcount() < 2)
    survey.assign(Kept=is_kept.map({True: "in", False: "out"})).to_csv("few.csv", index=False)
    outcome = run("tabulate few.csv --columns Music --by Gender --where Kept=in -o {segment}.html")
    assert (outcome.status, outcome.out) == (0, "Woman.html\n")
    assert "Gender: Man: It gets no tables" in outcome.err


def test_a_plus_sign_in_a_name_nests_nothing(run, survey):
    survey.rename(columns={"Gender": "A+B"}).to_csv("plus.csv", index=False)
    assert run("tabulate plus.csv --columns Music --across A+B -o out.html").status == 0


def test_it_writes_a_workbook_and_a_document_or_else_prints(run):
    line = "tabulate survey.csv -q --questions Music --across Gender"
    assert run(f"{line} -o a.xlsx -o a.html --title Tastes") == (0, "a.xlsx\na.html\n", "")
    assert "Tastes" in [cell.value for cell in openpyxl.load_workbook("a.xlsx").active["A"]]
    assert "Jazz" in Path("a.html").read_text(encoding="utf-8")
    english, french = run(line).out, run(f"{line} --language fr").out
    assert "Jazz" in english
    assert ("people" in english, "people" in french) == (True, False)


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ("--across Gendre", 1, "--across names no question or variable 'Gendre'; did you mean"),
        ("--across Gender+Regio", 1, "did you mean 'Region'"),
        ("--level 95", 2, "such as 0.9"),
        ("--where Gender", 2, "QUESTION=LABELS"),
        ("--by Gender --where Gender=Man", 2, "keep one"),
        ("-o out.csv", 2, ".md or .xlsx"),
    ],
)
def test_what_is_wrong_is_said_and_nothing_is_written(run, flags, status, cause):
    outcome = run(f"tabulate survey.csv -o out.xlsx {flags}")
    assert (outcome.status, os.listdir()) == (status, ["survey.csv"])
    assert cause in outcome.error
