"""`framestat explore`, `df.mca.explore()` and the handle."""

import asyncio
import os
import signal
import subprocess
import sys
import threading
import webbrowser
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from pandas.testing import assert_frame_equal

import framestat as fs
from framestat._cli import main
from framestat._explorer.keeping import intake
from tests.explorer.driving import Client
from tests.support import as_pandas, simulated_survey

SURVEY = simulated_survey(200)
pytestmark = pytest.mark.usefixtures("serve")


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_the_command_prints_the_address_first_and_leaves_nothing(export, tmp_path):
    command = [sys.executable, "-m", "framestat", "explore", export, "--no-browser", "--port", "0"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, env=environment, cwd=Path(__file__).parents[2], **pipes) as run:
        try:
            address = run.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            own = Client(SimpleNamespace(address=address))
            assert own.ask("state")["name"] == "export.csv"
            own.upload("other.csv", SURVEY.to_csv(index=False).encode())
            run.send_signal(signal.SIGTERM)
            assert run.wait(60) == 0
        finally:
            run.kill()
        assert "Traceback" not in run.stdout.read()
    assert list(tmp_path.iterdir()) == []


def test_the_command_refuses_an_absent_file_and_a_bad_port(capsys):
    assert main(["explore", "absent.csv", "--no-browser"]) == 1
    assert "there is no file 'absent.csv'" in capsys.readouterr().err
    assert main(["explore", "--port", "70000"]) == 2


def test_the_call_returns_before_the_data_is_read(monkeypatch):
    may_read, first_snapshot = threading.Event(), intake.first_snapshot
    monkeypatch.setattr(intake, "first_snapshot", lambda x: may_read.wait() and first_snapshot(x))
    frame = SURVEY.copy()
    with frame.mca.explore(browser=False) as explorer:
        assert Client(explorer).ask("start")["language"] == "en"
        frame.loc[:, "q1"] = "a"
        may_read.set()
        assert_frame_equal(explorer.result.eigenvalues, fs.questionnaire(SURVEY).mca().eigenvalues)


def test_the_handle_follows_the_page_and_outlives_it(convert):
    with convert(SURVEY).mca.explore(browser=False) as explorer:
        own, before = Client(explorer), explorer.result
        own.ask("flip", axis=1)
        assert explorer.address in explorer._repr_html_()
    flipped = as_pandas(explorer.result.categories.coordinates)
    assert_frame_equal(flipped, as_pandas(before.flip(1).categories.coordinates))
    assert type(explorer.result.eigenvalues) is type(convert(SURVEY))
    assert repr(explorer) == "<Explorer: closed>"


def test_with_no_data_the_handle_says_so(serve):
    with pytest.raises(fs.FramestatError, match="drop a file"):
        _ = serve().result
    with pytest.raises(fs.FramestatError, match="a file's path or a frame, not list"):
        serve([1, 2])


def test_the_browser_is_given_a_private_file_and_not_the_token(monkeypatch):
    opened, has_opened = [], threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda url: (opened.append(url), has_opened.set()))
    with fs.explore() as explorer:
        assert has_opened.wait(30)
        page = Path(url2pathname(urlsplit(opened[0]).path))
        assert Client(explorer).root not in opened[0]
        assert explorer.address in page.read_text()
        assert os.name != "posix" or page.parent.stat().st_mode & 0o077 == 0
    assert not page.parent.exists()


def test_neither_the_import_nor_a_fit_loads_a_web_module():
    code = (
        "import sys, framestat; framestat.demo_survey(99).mca(); "
        "print(*{'starlette', 'uvicorn', 'plotly', 'framestat._explorer'} & set(sys.modules))"
    )
    folder = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=folder).strip() == b""


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    monkeypatch.setitem(sys.modules, "plotly", None)
    with pytest.raises(
        fs.FramestatError, match=r"framestat\[explore\].*pip install plotly uvicorn"
    ):
        fs.explore(browser=False)


def test_the_page_is_served_where_asyncio_run_is_replaced(client, monkeypatch):
    monkeypatch.setattr(asyncio, "run", lambda main: pytest.fail("as nest_asyncio's would"))
    own = client()
    assert own.request("GET", own.root).status == 200


def test_a_server_that_does_not_start_is_an_error(monkeypatch):
    monkeypatch.setattr("uvicorn.Server.serve", lambda *_: 1 / 0)
    with pytest.raises(fs.FramestatError, match=r"did not start.*ZeroDivisionError"):
        fs.explore(browser=False)


def test_the_command_takes_a_study(monkeypatch, capsys):
    results = []
    monkeypatch.setattr(fs.Explorer, "wait", lambda explorer: results.append(explorer.result))
    study = Path(__file__).parents[1] / "fixtures" / "study-1" / "study.zip"
    assert main(["explore", "--config", str(study), "--no-browser"]) == 0
    assert results[0].axis_names == {2: "Breakfast"}
    assert main(["explore", "--config", str(study.with_name("survey.csv"))]) == 1
    assert "is no study" in capsys.readouterr().err
