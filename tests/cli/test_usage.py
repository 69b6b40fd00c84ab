import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import framestat as fs
from framestat._cli import commands
from framestat._cli.arguments import settings
from framestat._cli.arguments.settings import SETTINGS
from framestat._coding.options import Options
from framestat._reading import ReadOptions
from framestat._report.options import ReportOptions

DOCS = Path(__file__).parents[2] / "docs" / "command-line.md"


@pytest.mark.parametrize("command", ["", "brief", "tabulate", "demo", "summary", "report"])
def test_help_shows_examples(command, run):
    outcome = run(f"{command} --help")
    assert outcome.status == 0
    assert f"examples:\n  framestat {command}" in outcome.out


def test_version_is_the_packages(run):
    assert run("--version") == (0, f"framestat {fs.__version__}\n", "")


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "framestat", "report", "--help"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = set(re.findall(r"\| +(\w+)", finished.stderr))
    assert "framestat" in loaded
    heavy = {"matplotlib", "seaborn", "weasyprint", "scipy", "dask", "sklearn", "xlsxwriter"}
    assert not loaded & heavy


def test_every_option_of_the_library_has_a_setting():
    assert {setting.key for setting in settings.READING} == set(ReadOptions.__annotations__)
    assert {s.key for s in (*settings.REPORT, settings.LANGUAGE)} == set(
        ReportOptions.__annotations__
    )
    options = {*Options.__annotations__, *inspect.signature(fs.contingency).parameters}
    assert options - set(SETTINGS) == {"frame", "n_axes"}


def test_the_manual_names_every_flag():
    text = DOCS.read_text(encoding="utf-8")
    named = set(re.findall(r"--[a-z-]+", text))
    assert {setting.flag for setting in SETTINGS.values()} - named == {"--file"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("analyse survey.csv", "invalid choice"),
        ("summary", "name the survey's FILE"),
        ("summary survey.csv --colums a", "did you mean '--columns'"),
        ("summary survey.csv --col a", "takes no '--col'"),
        ("summary survey.csv other.csv", "takes no 'other.csv'"),
        ("summary survey.csv --axes two", "--axes N|test takes a whole number"),
        ("summary survey.csv --min-frequency 5", "such as 0.05"),
        ("summary survey.csv --rotate promax", "'varimax' or 'quartimin'"),
        ("summary survey.csv --rotation-weighting kaiser", "needs --rotate"),
        ("summary survey.csv --passive a --passive Music=b", "both with and without ="),
        ("summary survey.csv --scaling symmetrical", "needs --method ca"),
        ("summary survey.csv --method ca --passive a", "does not apply to --method ca"),
        ("summary survey.csv --method ca --columns a,b,c", "the two columns"),
        ("summary survey.csv --method ca --weights Weight", "needs raw data"),
        ("summary survey.csv --by Region --columns Region,Music", "constant in a group"),
        ("summary survey.csv --language xx", "--language xx is not known"),
        ("summary survey.csv --separator ab", "one character"),
        ("report survey.csv", "-o report.pdf"),
        ("report survey.csv -o out.odt", ".pdf, .docx, .html, .pptx, .md, .xlsx or .framestat"),
        ("report survey.csv -o {segment}.pdf", "needs --by"),
        ("report survey.csv -o out.pdf --accent blurple", "--accent blurple is no colour"),
        ("report survey.csv -o out.pdf --palette navy,bleu", "--palette bleu is no palette"),
        ("report survey.csv -o out.pdf --logo absent.png", "--logo absent.png is not a file"),
        ("report survey.csv -o out.pdf --sections finding", "did you mean 'findings'"),
    ],
)
def test_bad_usage_exits_with_2_and_one_line(line, cause, run):
    outcome = run(line)
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.error


def test_a_palette_comes_from_a_study_file_or_its_flag(run, tmp_path):
    (tmp_path / "study.toml").write_text('palette = ["navy", "#aa1122"]', encoding="utf-8")
    line = "report survey.csv --config study.toml -o out.html --sections findings --stability no"
    for flag, colour in (("", "#aa1122"), (" --palette Set1", "#e41a1c")):
        assert run(f"{line} --columns Music,Sport{flag}").status == 0
        assert colour in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("survy.csv", "did you mean 'survey.csv'"),
        ("survey.csv --columns Musik,Sport", "did you mean 'Music'"),
        ("survey.csv --passive Dunno", "matches no category"),
        ("survey.csv --columns Music", "Name more columns"),
        ("survey.csv --method ca", "--columns ROWS,COLUMNS for raw data"),
        ("survey.csv --axes 2 --flip 3", "--axes asks for more"),
        ("survey.csv --sheet 2", "does not apply to CSV"),
        ("survey.csv --stream", "no Parquet file"),
        ("survey.csv --supplementary-rows Region", "as in COLUMN=LABELS"),
        ("survey.csv --supplementary-rows Region=Nord", "did you mean 'North'"),
        ("survey.csv --orient '1=Music: Jaz'", "did you mean 'Music: Jazz'"),
        ('survey.csv --orient "1=Don\'t know"', "more than one"),
        ("survey.csv --by Regio", "did you mean 'Region'"),
        ("survey.csv -o absent/out.pdf", "does not exist"),
    ],
)
def test_bad_data_exits_with_1_and_one_line(arguments, cause, run, reports):
    outcome = run(f"report -o out.html {arguments}")
    assert (outcome.status, reports) == (1, [])
    assert cause in outcome.error


def test_an_unforeseen_error_is_one_line_unless_its_traceback_is_asked_for(run, monkeypatch):
    monkeypatch.setattr(commands, "open_survey", lambda *_: 1 / 0)
    assert run("summary survey.csv") == (
        1,
        "",
        "framestat: error: unexpected ZeroDivisionError: division by zero; "
        "--traceback shows where it arose\n",
    )
    assert "Traceback (most recent call last)" in run("summary survey.csv --traceback").err


def test_an_interruption_is_quiet_and_stops_every_group(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(commands, "with_axis_settings", interrupt)
    assert run("summary survey.csv --by Region -q") == (130, "", "")


def test_progress_shows_on_a_terminal_only(run, reports, monkeypatch):
    line = "report survey.csv -o out.html"
    assert "\r" not in run(line).err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "\rwriting out.html" in run(line).err
    assert run(f"{line} --quiet").err == ""
