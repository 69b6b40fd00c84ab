import datetime
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import framestat as fs

SCHEDULED_JOB = Path(__file__).parents[2] / "examples" / "scheduled_job"
FEW = "--columns Museums,Music,Sport"


@pytest.fixture
def first_page(pango):
    pypdf = pytest.importorskip("pypdf")
    return lambda path: " ".join(pypdf.PdfReader(path).pages[0].extract_text().split())


@pytest.mark.parametrize("language", ["en", "fr"])
def test_summary_prints_the_findings(language, run, survey):
    expected = fs.mca(survey, ["Museums", "Music", "Sport"]).rotate(2).summary(language)
    outcome = run(f"summary survey.csv {FEW} --rotate 2 --language {language}")
    assert (outcome.status, outcome.out) == (0, expected.rstrip() + "\n")


def test_summary_heads_each_group(run):
    lines = run(f"summary survey.csv {FEW} --by Gender").out.splitlines()
    assert [line for line in lines if line.startswith("== ")] == [
        "== Gender: Man ==",
        "== Gender: Woman ==",
    ]


def test_summary_survives_a_narrow_locale_and_control_characters(run, survey, monkeypatch):
    survey.rename(columns={"Music": "音楽\x1b[2J"}).to_csv("odd.csv", index=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert run("summary odd.csv").status == 0
    printed = sys.stdout.buffer.getvalue()
    assert rb"\u97f3\u697d" in printed
    assert b"\x1b" not in printed


def test_a_closed_pipe_is_no_error(run):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "framestat", "summary", "survey.csv", "-q"]
    finished = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (finished.returncode, finished.stderr) == (0, b"")


def test_report_flags_are_the_options_of_report(run, reports):
    flags = "--date 2025-01-31 --sections findings,data --typology 3 --stability no --paper letter"
    assert run(f"report survey.csv -o out.pdf {flags} --variable-clusters").status == 0
    assert reports[0][2] == {
        "title": None,
        "date": datetime.date(2025, 1, 31),
        "paper": "letter",
        "sections": ["findings", "data"],
        "stability": False,
        "typology": 3,
        "variable_clusters": True,
    }


def test_without_pango_the_other_outputs_are_still_written(run, no_pango):
    outcome = run(f"report survey.csv {FEW} -o a.pdf -o a.html --title 'A & B' --sections data")
    assert (outcome.status, outcome.out) == (1, "a.html\n")
    assert "brew install pango" in outcome.err
    assert "A &amp; B" in Path("a.html").read_text(encoding="utf-8")


def test_the_demo_writes_the_brief_then_the_report_and_calls_them_simulated(run, first_page):
    outcome = run("demo")
    names = ("brief.pdf", "brief.html", "report.pdf", "report.html")
    paths = [Path("framestat-demo", name) for name in names]
    assert outcome == (0, "".join(f"{path}\n" for path in paths), "")
    for pdf, html in (paths[:2], paths[2:]):
        assert "a simulated survey</title>" in html.read_text(encoding="utf-8")
        assert "a simulated survey" in first_page(pdf)


def test_without_pango_the_demo_writes_the_html_and_says_what_to_install(run, no_pango):
    outcome = run("demo --out new/folder")
    assert (outcome.status, sorted(os.listdir("new/folder"))) == (0, ["brief.html", "report.html"])
    assert "apt install libpango" in outcome.err


def test_a_demo_folder_that_cannot_be_made_is_named(run):
    assert "cannot make the folder 'survey.csv'" in run("demo --out survey.csv").error


def test_the_scheduled_job_writes_a_pdf_per_region(first_page, tmp_path):
    survey = fs.demo_survey(800)
    survey[survey["Region"].isin(["Coast", "North"])].to_csv(tmp_path / "wave.csv", index=False)
    study = shutil.copytree(SCHEDULED_JOB, tmp_path / "job") / "study.toml"
    study.write_text(f'sections = ["findings"]\nstability = false\n{study.read_text()}')
    command = [sys.executable, "job/run.py", "wave.csv"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (0, "")
    written = sorted(tmp_path.glob("reports/*/*"))
    assert [path.name for path in written] == ["Coast.pdf", "North.pdf"]
    assert "Leisure and culture: North" in first_page(written[1])
