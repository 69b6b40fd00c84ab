from pathlib import Path

import numpy as np
import pytest

import framestat as fs
from tests.fixtures.models import model_tables
from tests.support import SMOKING, assert_same_table

ACTIVE = ["Museums", "Music", "Saturday night", "Sport", "Holiday"]
COLUMNS = f"--columns '{','.join(ACTIVE)}'"


def assert_same(found, expected):
    tables = model_tables(expected)
    assert list(model_tables(found)) == list(tables)
    for name, table in model_tables(found).items():
        assert_same_table(table, tables[name])
    assert (found.notes, found.axis_names) == (expected.notes, expected.axis_names)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--weights Weight --axes 4", {"weights": "Weight", "n_axes": 4}),
        ('--passive "Don\'t know, Jazz"', {"passive": ["Don't know", "Jazz"]}),
        (
            "--passive Music=Jazz --passive Holiday=Resort --passive Music=Pop",
            {"passive": {"Music": ["Jazz", "Pop"], "Holiday": ["Resort"]}},
        ),
        ("--missing drop --min-frequency 0.05", {"missing": "drop", "min_frequency": 0.05}),
        (
            "--supplementary Gender --supplementary 'TV hours' --bins 'TV hours=5,10,inf'",
            {"supplementary": ["Gender", "TV hours"], "bins": {"TV hours": [5, 10, np.inf]}},
        ),
        (
            "--supplementary 'TV hours' --categorical 'TV hours'",
            {"supplementary": ["TV hours"], "categorical": ["TV hours"]},
        ),
        ("--variable-weights Music=2", {"variable_weights": {"Music": 2}}),
    ],
)
def test_flags_are_the_options_of_the_library(flags, options, analysed, survey):
    assert_same(analysed(f"survey.csv {COLUMNS} {flags}"), fs.mca(survey, ACTIVE, **options))


@pytest.mark.parametrize(
    ("flags", "finish"),
    [
        ("--rotate", lambda result: result.rotate()),
        ("--rotate 4", lambda result: result.rotate(4)),
        ("--rotate quartimin --axes 3", lambda result: result.rotate(3, "quartimin")),
        ("--rotate 3 --rotation-weighting kaiser", lambda r: r.rotate(3, weighting="kaiser")),
        ("--rotate 3 --flip 1,3", lambda result: result.rotate(3).flip(1, 3)),
        ("--rotate none --axis-names A,B", lambda result: result.name_axes({1: "A", 2: "B"})),
        ("--axis-names '2=In, or out'", lambda result: result.name_axes({2: "In, or out"})),
    ],
)
def test_flags_turn_and_name_the_axes(flags, finish, analysed, survey):
    assert_same(analysed(f"survey.csv {COLUMNS} {flags}"), finish(fs.mca(survey, ACTIVE)))


def test_with_no_option_every_choice_is_the_librarys(analysed, survey):
    assert_same(analysed("survey.csv"), fs.mca(survey))
    assert_same(analysed("survey.csv --method mixed"), fs.mixed(survey))


def test_supplementary_rows_are_a_boolean_column_or_some_answers(analysed, survey):
    extra = survey["Region"].isin(["North", "Coast"])
    survey.assign(extra=extra).to_csv("marked.csv", index=False)
    expected = fs.mca(survey, ACTIVE, supplementary_rows=extra)
    for rows in ("extra", "Region=North,Coast"):
        assert_same(analysed(f"marked.csv {COLUMNS} --supplementary-rows {rows}"), expected)


def test_labels_and_names_with_commas_or_equals_signs_can_be_given(analysed, survey):
    odd = survey.replace({"Jazz": "Jazz, blues", "Pop": "9=Pop", "Rock": ">=Rock", "Club": "Café"})
    odd.rename(columns={"Music": "a=b, c"}).to_csv("odd.csv", index=False)
    labels = '"Jazz, blues","9=Pop",>=Rock'
    for flags in (f"'{labels}'", f"'\"a=b, c\"={labels}'"):
        passive = analysed(f"odd.csv --passive {flags}").passive.summary["category"]
        assert {"Jazz, blues", "9=Pop", ">=Rock"} <= set(passive)
    for typed, label in ((">=Rock", ">=Rock"), ("Cafe\u0301", "Café")):
        assert label in analysed(f"odd.csv --passive {typed}").passive.summary["category"]


@pytest.mark.parametrize("pole", ["Museums: Never", "Monthly"])
def test_orient_puts_a_category_on_the_positive_side(pole, analysed):
    table = analysed(f"survey.csv {COLUMNS} --orient '1={pole}'").categories.coordinates
    assert table.filter(variable="Museums", category=pole.split()[-1])["axis_1"].item() > 0


def test_ca_crosses_two_columns_of_raw_data(analysed, survey):
    flags = "--weights Weight --missing category --scaling row_principal --axes 2"
    options = {"weights": "Weight", "missing": "category", "scaling": "row_principal", "n_axes": 2}
    found = analysed(f"survey.csv --method ca --columns Reading,Region {flags}")
    assert_same(found, fs.crosstab(survey, "Reading", "Region", **options))


@pytest.mark.parametrize("corner", [None, "Staff"])
def test_ca_takes_a_table_of_counts(corner, analysed):
    SMOKING.to_csv("counts.csv", index_label=corner)
    found = analysed(
        "counts.csv --method ca --supplementary-rows Secretaries --rotate quartimin "
        "--constraint spread --rotation-weighting mass --orient 1=Heavy"
    )
    expected = fs.contingency(SMOKING, supplementary_rows=["Secretaries"])
    expected = expected.rotate(2, "quartimin", weighting="mass", constraint="spread")
    is_reversed = expected.columns.coordinates.loc["Heavy", "axis_1"] < 0
    assert_same(found, expected.flip(1) if is_reversed else expected)
    assert found._fit.table.rows.title == (corner or "")


def test_a_study_file_is_its_flags_and_flags_override_it(analysed):
    Path("study.toml").write_text(
        f"""\ufefffile = "survey.csv"
        columns = {ACTIVE}
        min-frequency = 0.05
        axes = 3
        rotate = true
        flip = [2]
        passive = {{ Music = ["Jazz"] }}
        axis_names = {{ 1 = "Arts" }}
        variable_labels = {{ Music = "Which music?" }}
        """,
        encoding="utf-8",
    )
    flags = f"survey.csv {COLUMNS} --min-frequency 0.05 --axes 3 --flip 2 --axis-names Arts"
    found = analysed("--config study.toml")
    assert_same(found, analysed(f"{flags} --rotate --passive Music=Jazz"))
    assert found._fit.variable_labels == {"Music": "Which music?"}
    overridden = analysed("--config study.toml --rotate none --passive Pop")
    assert_same(overridden, analysed(f"{flags} --passive Pop"))


def test_paths_in_a_study_file_are_relative_to_it(run, reports):
    Path("study").mkdir()
    Path("study/logo.svg").write_text("<svg/>")
    Path("study/study.toml").write_text(
        'file = "../survey.csv"\noutput = "out.pdf"\nlogo = "logo.svg"\ntitle = "Wave 2"'
    )
    assert run("report --config study/study.toml").status == 0
    ((_, path, options),) = reports
    assert (path, options) == (
        Path("study/out.pdf"),
        {"logo": str(Path("study/logo.svg")), "title": "Wave 2"},
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("colums = ['a']", "unknown key 'colums'; did you mean 'columns'"),
        ("[zzz]\ntitle = 'a'", "unknown key 'zzz'"),
        ("axes = '3'", "axes takes a whole number"),
        ("axes = true", "axes takes a whole number"),
        ("columns = [['a']]", "a list of columns"),
        ("[axis_names]\ntitle = 'below the table'", "a name by axis"),
        ("min_frequency = 0.1\nmin-frequency = 0.2", "twice"),
        ("\ntitle = Wave", "line 2"),
        (None, "cannot read"),
    ],
)
def test_a_bad_study_file_is_bad_usage(text, cause, run):
    if text is not None:
        Path("study.toml").write_text(text)
    outcome = run("summary survey.csv --config study.toml")
    assert outcome.status == 2
    assert cause in outcome.error
