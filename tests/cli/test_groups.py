import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import framestat as fs
from framestat._cli.outputs import safe_names
from tests.support import assert_same_result

REGIONS = ["Capital", "Coast", "Highlands", "Midlands", "North"]
ACTIVE = ["Museums", "Music", "Sport"]
BY_REGION = "--by Region --columns Museums,Music,Sport"


def test_each_group_has_its_own_analysis_files_and_title(run, reports, survey):
    outcome = run(
        f"report survey.csv {BY_REGION} --supplementary Gender,Region --title Leisure "
        "-o out.html -o {segment}.pdf"
    )
    assert outcome.out.split() == [f for r in REGIONS for f in (f"out-{r}.html", f"{r}.pdf")]
    for region, (result, _, options) in zip(REGIONS, reports[::2], strict=True):
        rows = survey[survey["Region"] == region]
        assert_same_result(result, fs.mca(rows, ACTIVE, supplementary=["Gender"]))
        assert options["title"] == f"Leisure (Region: {region})"


def test_one_groups_failure_is_reported_and_stops_no_other(run, reports, survey):
    survey.loc[0, "Region"] = "Atlantis"
    survey.to_csv("survey.csv", index=False)
    outcome = run(f"report survey.csv {BY_REGION} -o {{segment}}.html --min-group 1")
    assert outcome.status == 1
    assert "Region: Atlantis: only one row" in outcome.error
    assert [path.stem for _, path, _ in reports] == REGIONS


def test_a_group_may_lack_a_junk_label_but_the_whole_file_may_not(run, reports, survey):
    survey.loc[survey.index[survey["Region"] == "North"][:3], "Music"] = "Refused"
    survey.to_csv("survey.csv", index=False)
    outcome = run(f"report survey.csv {BY_REGION} -o out.html --passive Refusd")
    assert (outcome.status, reports) == (1, [])
    assert "did you mean 'Refused'" in outcome.error
    assert run(f"report survey.csv {BY_REGION} -o out.html --passive Refused").status == 0
    assert [len(result.passive.summary) for result, *_ in reports] == [0, 0, 0, 0, 1]


def test_columns_keep_their_roles_in_a_small_group(run, reports, survey):
    survey["Age"] = 20 + np.arange(len(survey)) % 50
    survey["Wave"] = np.where(survey.index < 10, 1, 2)
    survey[[*ACTIVE, "Respondent", "Age", "Wave"]].to_csv("survey.csv", index=False)
    assert run("report survey.csv --by Wave -o out.html").out.split() == [
        "out-1.html",
        "out-2.html",
    ]
    for result, *_ in reports:
        assert result.variables.eta2["variable"].to_list() == ACTIVE
        assert result.supplementary.numeric.loadings["variable"].to_list() == ["Age"]
        assert "Left out as an identifier: Respondent." in result.notes


def test_rows_without_an_answer_and_odd_labels_are_groups_too(run, reports, survey):
    survey["^by$"] = np.resize(np.array(["../up", "a/b", "A b", None], object), len(survey))
    survey.to_csv("survey.csv", index=False)
    assert run("report survey.csv --by ^by$ -o {segment}.html --title '{x} {segment}'").status == 0
    assert [options["title"] for *_, options in reports][-1] == "{x} (missing)"
    assert [result._fit.inventory.sample.n_rows for result, *_ in reports] == [75] * 4
    assert {path.parent for _, path, _ in reports} == {Path()}
    assert len({path.name.lower() for _, path, _ in reports}) == 4


def test_a_groups_workbook_numbers_the_rows_as_in_the_file(run, survey):
    pytest.importorskip("openpyxl")
    pytest.importorskip("xlsxwriter")
    assert run("report survey.csv --by Gender --columns Music,Sport -o out.xlsx").status == 0
    rows = pd.read_excel("out-Man.xlsx", "Individuals coordinates")["row"]
    assert rows.tolist() == (np.flatnonzero(survey["Gender"] == "Man") + 1).tolist()


def test_a_column_of_identifiers_is_refused_as_groups(run):
    pd.DataFrame({"id": range(1001), "a": "x"}).to_csv("long.csv", index=False)
    assert "over 1,000 different values" in run("summary long.csv --by id").error


_TRICKY = st.sampled_from(["a", "A", "a.", "ａ", "..", "CON", "é", "e\u0301", "漢" * 90, "a b"])


@given(st.sets(st.text(st.characters(codec="utf-8"), max_size=4) | _TRICKY, max_size=8))
def test_file_names_are_safe_and_distinct(labels):
    names = safe_names(labels).values()
    assert len({name.casefold() for name in names}) == len(labels)
    for name in names:
        assert 0 < len(name.encode()) < 100
        assert not set(name) & set('/\\:*?"<>|. \0\n')
        assert name.upper() != "CON"
        assert not name.startswith("-")


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        ("data.html", "data.html"),
        ("study.html", "survey.csv --config study.html"),
        ("logo.pdf", "survey.csv --logo logo.pdf"),
        ("own.html", "survey.csv --template own.html"),
        ("templates/part.html", "survey.csv --template templates/main.html"),
    ],
)
def test_an_output_never_overwrites_an_input(source, arguments, link, run, reports):
    Path("templates").mkdir()
    Path("templates/main.html").write_text('{% include "part.html" %}')
    Path(source).write_text("# Kept as it is.")
    if link:
        link(source, "other.html")
    output = "other.html" if link else f"templates/../{source}"
    outcome = run(f"report {arguments} -o first.html -o {output}")
    assert (outcome.status, reports) == (2, [])
    assert "would overwrite the input" in outcome.error


def test_a_groups_file_never_overwrites_the_input(run, reports):
    os.rename("survey.csv", "out-North.html")
    outcome = run("report out-North.html --by Region -o out.html")
    assert (outcome.status, reports) == (2, [])
    assert "would overwrite the input" in outcome.error


def test_two_outputs_may_not_be_one_file(run, reports):
    os.symlink("a.html", "b.pdf")
    assert "written twice" in run("report survey.csv -o a.html -o b.pdf").error
