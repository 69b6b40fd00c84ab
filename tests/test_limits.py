"""What is refused at once, and what a failure leaves behind."""

import os
import signal
import subprocess
import sys

import pytest

import framestat as fs
from framestat._cli import main


@pytest.fixture
def result(survey):
    return survey.mca()


def test_too_many_resamples_or_permutations_are_refused_by_name(result):
    with pytest.raises(fs.FramestatError, match="n_resamples=1000000000 is past the limit"):
        result.stability(10**9)
    with pytest.raises(fs.FramestatError, match="n_permutations=1000000000 is past the limit"):
        result.permutation_test(10**9)


def test_a_read_only_file_is_not_replaced(result, tmp_path):
    (path := tmp_path / "tables.xlsx").write_text("signed")
    path.chmod(0o444)
    with pytest.raises(fs.FramestatError, match="read-only"):
        result.to_excel(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["signed"]


def test_a_file_that_windows_holds_open_is_to_be_closed(result, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(fs.FramestatError, match=r"open in Excel.*close it"):
        result.to_excel(tmp_path / "tables.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name != "posix", reason="only there can a process catch its termination")
def test_a_terminated_run_leaves_no_temporary_file(tmp_path):
    code = """
import sys, time
from framestat._support.files import replacing, scratch_folder
with replacing(sys.argv[1]), scratch_folder():
    print(flush=True)
    time.sleep(60)
"""
    command = [sys.executable, "-c", code, tmp_path / "report.pdf"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        process.stdout.readline()
        assert len(list(tmp_path.iterdir())) == 2
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    assert not list(tmp_path.iterdir())


def test_writing_leaves_the_signal_handlers_as_they_were(result, tmp_path):
    before = signal.getsignal(signal.SIGTERM)
    result.save(tmp_path / "model")
    assert signal.getsignal(signal.SIGTERM) == before


def test_segments_by_an_identifier_are_refused_in_one_line(tmp_path, capsys):
    fs.demo_survey(90).to_csv(path := tmp_path / "survey.csv", index=False)
    assert main(["summary", str(path), "--by", "Respondent", "--quiet"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "90 different values in 90 rows" in line


def test_a_study_file_in_another_encoding_is_located(tmp_path, capsys):
    (path := tmp_path / "study.toml").write_text('axes = 2\ntitle = "Cinéma"\n', encoding="cp1252")
    assert main(["summary", "--config", str(path)]) == 2
    message = capsys.readouterr().err
    assert "line 2 of" in message
    assert "save it as UTF-8" in message
