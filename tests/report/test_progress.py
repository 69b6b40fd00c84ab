import io
import sys

import pytest

from framestat._support import progress
from tests.support import SMOKING


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


def write(path):
    SMOKING.mca.contingency().report(path, sections=["findings", "dimensions"], stability=20)


@pytest.mark.parametrize("kind", [Terminal, Notebook, io.StringIO])
def test_a_long_report_shows_one_bar_to_whoever_watches(kind, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stderr", stream := kind())
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 0)
    write(tmp_path / "report.html")
    shown = stream.getvalue()
    if kind is io.StringIO:
        assert shown == ""
    else:
        assert 0 < shown.index("Resampling") < shown.index("Drawing the figures")
        assert "\n" not in shown


def test_a_listener_hears_one_rising_count_and_may_stop_the_report(tmp_path):
    heard = []
    with progress.told_to(lambda done, count: heard.append(done / count)):
        write(tmp_path / "report.html")
    assert heard == sorted(heard)
    assert len(set(heard)) > 10
    assert (heard[0], heard[-1]) == (0, 1)

    def stop(done, count):
        if done > count / 2:
            raise KeyboardInterrupt

    with progress.told_to(stop), pytest.raises(KeyboardInterrupt):
        write(tmp_path / "stopped.html")
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
