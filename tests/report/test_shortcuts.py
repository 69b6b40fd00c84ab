"""What makes a PDF quick changes nothing in it."""

import io
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from framestat._document.html import layout
from framestat._document.pdf import printing as pdf
from framestat._document.pictures import svg
from tests.report.reading import DAY, require_pdf
from tests.support import QUESTIONS


@pytest.fixture
def write(survey, tmp_path):
    require_pdf()
    result = survey.mca(QUESTIONS[:3], n_axes=2, supplementary=QUESTIONS[3])

    def written(*sections):
        result.report(tmp_path / "report.pdf", sections=sections, stability=False, date=DAY)
        return tmp_path / "report.pdf"

    return written


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs Poppler's pdftoppm")
def test_a_lightened_figure_prints_as_the_plain_one(write, monkeypatch):
    def pixels():
        command = ["pdftoppm", "-gray", "-singlefile", write("dimensions", "supplementary")]
        printed = subprocess.run(command, capture_output=True, check=True).stdout
        return np.asarray(Image.open(io.BytesIO(printed)), int)

    light = pixels()
    monkeypatch.setattr(svg, "for_weasyprint", lambda root: root)
    assert (np.abs(pixels() - light) > 64).sum() == 0


def test_a_trial_without_its_numbers_measures_the_same_pages(write, monkeypatch):
    class MeasuredError(Exception):
        pass

    def settle(self, trial):
        self.is_trial = True
        light = trial()
        monkeypatch.setattr(layout.Layout, "cells", lambda _, row: row.cells)
        assert len(light) > 1
        assert light == trial()
        raise MeasuredError

    monkeypatch.setattr(layout.Layout, "settle", settle)
    with pytest.raises(MeasuredError):
        write("data", "dimensions", "axes")


def test_an_interruption_while_a_figure_is_painted_leaves_no_report(write, monkeypatch, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(pdf.load_weasyprint().svg.SVG, "draw", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write("dimensions")
    assert list(tmp_path.iterdir()) == []
