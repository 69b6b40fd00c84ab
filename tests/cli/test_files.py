import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from framestat._cli import survey as opening
from framestat._cli.phrasing import with_flags
from framestat._frames import lazy
from tests.fixtures.models import model_tables
from tests.support import assert_same_table, to_polars


def save_spss(frame, path):
    pyreadstat = pytest.importorskip("pyreadstat")
    coded = {name: pd.factorize(frame[name]) for name in frame}
    codes = pd.DataFrame({name: np.where(c < 0, np.nan, c) for name, (c, _) in coded.items()})
    labels = {name: dict(enumerate(levels)) for name, (_, levels) in coded.items()}
    pyreadstat.write_sav(codes, path, variable_value_labels=labels)


SAVERS = {
    "plain.csv": lambda frame, path: frame.to_csv(path, index=False),
    "indexed.csv.gz": lambda frame, path: frame.to_csv(path),
    "european.csv": lambda frame, path: frame.to_csv(path, sep=";", encoding="cp1252"),
    "unicode.tsv": lambda frame, path: frame.to_csv(path, sep="\t", encoding="utf-16"),
    "book.xlsx": lambda frame, path: frame.to_excel(path, index=False, startrow=2),
    "table.parquet": lambda frame, path: to_polars(frame).write_parquet(path),
    "spss.sav": save_spss,
    "stata.dta": lambda frame, path: frame.astype("category").to_stata(path, write_index=False),
}


@pytest.fixture(params=SAVERS)
def eigenvalues_through_the_command_line(request, run):
    for library in ("openpyxl", "xlsxwriter", "fastexcel", "pyreadstat"):
        pytest.importorskip(library)

    def save_and_analyse(frame):
        SAVERS[request.param](frame, request.param)
        outcome = run(f"report {request.param} -o tables.xlsx")
        assert outcome.status == 0, outcome.err
        return pd.read_excel("tables.xlsx", "Eigenvalues", index_col="axis")

    return save_and_analyse


def test_the_taste_survey_in_each_format_gives_the_same_eigenvalues(
    eigenvalues_through_the_command_line, reference_survey
):
    taste = reference_survey("taste")[["TV", "Film", "Art", "Eat"]]
    found = eigenvalues_through_the_command_line(taste)
    assert_same_table(found, fs.mca(taste).eigenvalues)
    assert found["eigenvalue"][:3].round(3).tolist() == [0.400, 0.351, 0.325]


def test_a_simulated_survey_in_each_format_gives_the_same_eigenvalues(
    eigenvalues_through_the_command_line, survey
):
    answers = survey[["Museums", "Reading", "Music", "Sport"]].head(100)
    found = eigenvalues_through_the_command_line(answers)
    assert_same_table(found, fs.mca(answers).eigenvalues)


def test_guesses_are_said_unless_quiet(run, reports, survey):
    survey.replace({"Pub": "Café"}).to_csv("wave.csv", sep=";", decimal=",", encoding="cp1252")
    notes = run("report wave.csv -o out.html").err
    for guess in ("1252", "semicolon", "decimal", "row labels"):
        assert re.search(f"framestat: note: .*{guess}", notes, re.IGNORECASE), guess
    assert run("report wave.csv -o out.html --quiet") == (0, "out.html\n", "")


def test_reading_flags_override_the_guesses(analysed, survey):
    answers = survey[["Museums", "Music", "Sport"]].replace({"Pop": "NA", "Jazz": "-9"})
    rows = answers.to_csv(index=False, header=False, sep="\t")
    Path("odd.txt").write_text(f"{rows}x\ty\tz\n", encoding="utf-16-le")
    found = analysed(
        "odd.txt --format csv --encoding utf-16-le --separator tab --quote none --header-row none "
        "--footer-rows 1 --no-row-labels --na-values -9,-8 --ragged-rows pad"
    )
    assert_same_table(found.eigenvalues, fs.mca(answers.replace({"-9": None})).eigenvalues)


@pytest.mark.parametrize(
    ("damage", "flag"),
    [
        (lambda text: text.replace("\n7,", "\n7,extra,"), "--ragged-rows skip"),
        (lambda text: text.replace("\n7,", "\nshort,row\n7,"), "--ragged-rows pad"),
    ],
)
def test_a_readers_error_names_the_flag_that_settles_it(damage, flag, run, reports):
    Path("damaged.csv").write_text(damage(Path("survey.csv").read_text()))
    assert flag in run("report damaged.csv -o out.html").error
    assert run(f"report damaged.csv -o out.html {flag}").status == 0


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("pass decimal='.' or decimal=',' to", "pass --decimal '.' or --decimal ',' to"),
        ("or text_columns=['Net, or gross']", "or --text-columns '\"Net, or gross\"'"),
        ("pass na_values={'Age': [998, 999]} if", "pass --na-values Age=998,999 if"),
        ("value_labels={'A]': False}.", f"--value-labels {shlex.quote('A]=no')}."),
        ("header_row=False or header_row=3.", "--header-row none or --header-row 3."),
        ("pass row_labels=False; quote=''", "pass --no-row-labels; --quote none"),
        ("pass header_row or separator", "pass --header-row or --separator"),
        ("pass the right encoding, or", "pass the right --encoding, or"),
        ("the columns' sums; pass footer_rows=1", "the columns' sums; pass --footer-rows 1"),
        ("no column 'header_row=1' or \"n_axes\"", "no column 'header_row=1' or \"n_axes\""),
    ],
)
def test_keywords_become_flags_but_the_users_text_stays(message, expected):
    assert with_flags(message) == expected


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(lazy, "_BATCH_ROWS", (70, 70))


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--method mixed --weights Weight --rotate 3",
        "--columns Music,Reading,Weight --missing drop --bins Respondent=3 "
        "--supplementary Respondent",
        "--method ca --columns Music,Region",
        "--by Gender --row-labels --na-values Pop,NA --supplementary-rows Region=North",
    ],
)
def test_streaming_changes_no_result(flags, run, reports, survey, small_batches):
    untidy = survey.replace({"Rock": " Rock\u00a0", "Jazz": "NA"})
    to_polars(untidy).write_parquet("survey.parquet", row_group_size=70)
    for how in ("--stream", "--no-stream"):
        outcome = run(f"report survey.parquet -o out.html {how} {flags}")
        assert outcome.status == 0, outcome.err
        assert ("is streamed" in outcome.err) == (how == "--stream")
    half = len(reports) // 2
    for (streamed, *_), (whole, *_) in zip(reports[:half], reports[half:], strict=True):
        assert streamed.notes == whole.notes
        expected = model_tables(whole)
        for name, table in model_tables(streamed).items():
            assert_same_table(table, expected[name])


def test_a_large_parquet_file_is_streamed_unasked(analysed, survey, monkeypatch):
    to_polars(survey).write_parquet("survey.parquet")
    assert isinstance(analysed("survey.parquet").individuals.coordinates, pl.DataFrame)
    monkeypatch.setattr(opening, "STREAMED_CELLS", survey.size - 1)
    assert isinstance(analysed("survey.parquet").individuals.coordinates, pl.LazyFrame)


@pytest.mark.parametrize("how", ["--stream", "--no-stream"])
def test_a_saved_pandas_frame_keeps_its_row_labels_and_questions(how, run, survey):
    for library in ("pyarrow", "openpyxl", "xlsxwriter"):
        pytest.importorskip(library)
    frame = survey[["Music", "Sport"]].head(40).rename(index="r{}".format)
    frame.attrs["variable_labels"] = {"Music": "Which music?"}
    frame.to_parquet("saved.parquet")
    assert run(f"report saved.parquet -o out.xlsx {how}").status == 0
    sheets = pd.read_excel("out.xlsx", None, index_col=0)
    assert_same_table(sheets["Individuals cos2"], fs.mca(frame).individuals.cos2)
    assert sheets["Questions"].loc["Music", "question"] == "Which music?"


def test_damage_inside_a_streamed_file_is_bad_data(run, survey):
    to_polars(survey).write_parquet("survey.parquet")
    content = Path("survey.parquet").read_bytes()
    Path("survey.parquet").write_bytes(content[:4] + bytes(1500) + content[1504:])
    outcome = run("report survey.parquet -o out.html --stream")
    assert outcome.status == 1
    assert "could not" in outcome.error


def test_a_workbook_can_leave_the_individuals_out(run):
    openpyxl = pytest.importorskip("openpyxl")
    pytest.importorskip("xlsxwriter")
    assert run("report survey.csv -o out.xlsx --no-individuals").status == 0
    names = openpyxl.load_workbook("out.xlsx").sheetnames
    assert "Categories coordinates" in names
    assert not [name for name in names if name.startswith("Individuals")]
