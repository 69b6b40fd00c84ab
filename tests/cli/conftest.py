import shlex
import sys
from typing import NamedTuple

import pytest

from framestat._cli import main
from framestat._demo.survey import demo_survey
from framestat._results.base import Result


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def error(self):
        """The one line that reports the failure."""
        (line,) = [line for line in self.err.splitlines() if line.startswith("framestat: error: ")]
        assert all(line.startswith("framestat: ") for line in self.err.splitlines())
        assert "unexpected" not in line
        return line


@pytest.fixture
def survey():
    """A simulated survey, with its answers as text, as a CSV file gives them."""
    frame = demo_survey(300)
    frame.attrs = {}
    return frame.astype(dict.fromkeys(frame.select_dtypes("category"), object))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, survey):
    """Runs a command line in a folder that holds survey.csv."""
    monkeypatch.chdir(tmp_path)
    survey.to_csv("survey.csv", index=False)

    def run_command(line):
        status = main(shlex.split(line))
        return Outcome(status, *capsys.readouterr())

    return run_command


@pytest.fixture
def reports(monkeypatch):
    """Records each (result, path, options) that is reported, and spares the drawing."""
    calls = []
    monkeypatch.setattr(Result, "report", lambda *given, **options: calls.append((*given, options)))
    return calls


@pytest.fixture
def analysed(run, reports):
    """The result that `framestat report` arrives at, from these arguments."""

    def result_of(arguments):
        outcome = run(f"report -o out.html {arguments}")
        assert outcome.status == 0, outcome.err
        return reports[-1][0]

    return result_of


@pytest.fixture
def no_pango(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
