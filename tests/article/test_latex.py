import shutil
import subprocess
import unicodedata

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

import framestat as fs
from framestat._document.latex.text import escaped, needs_t1
from tests.document.markdown.parsers import AWKWARD
from tests.sampling.frames import DESIGN, clustered_survey
from tests.support import QUESTIONS

LABELS = [
    "[1] 50% & more",
    "*a_b #1 {x}",
    r"\end{table} $x^2$ ~",
    'a--b <<c>> "d" ?`',
    "« été » ≥ 5 €",
]
CODES = (*range(0x500), *range(0x2000, 0x2300))
PREAMBLE = r"\usepackage{array,booktabs,longtable}\begin{document}"


def compiled(folder, name, engine="pdflatex"):
    """Its log and its text."""
    if not shutil.which(engine):
        pytest.skip(f"{engine} is not installed")
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    pages = PdfReader((folder / name).with_suffix(".pdf")).pages
    return done.stdout, [squeezed(page.extract_text()) for page in pages]


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


@pytest.fixture(scope="module")
def result():
    survey = clustered_survey()
    survey["q4"] = survey["q4"].astype(str).map(dict(zip("abcde", LABELS, strict=True)))
    return fs.mca(survey, QUESTIONS[:4], n_axes=3, supplementary="group", **DESIGN)


def test_the_file_compiles_alone_and_shows_awkward_labels_as_they_are(result, tmp_path):
    table = result.article_table(tmp_path / "table.tex", title="100% of R&D_1", language="fr")
    log, (page,) = compiled(tmp_path, "table.tex")
    assert "Overfull" not in log
    for text in ("Tableau 1: 100% of R&D_1.", *LABELS):
        assert squeezed(text) in page
    assert f"({table['standard_error_3'].iloc[-1]:.3f})".replace(".", ",") in page


def test_an_article_in_two_columns_can_input_it_twice(result, tmp_path):
    result.article_table(tmp_path / "table.tex", axes=[1, 2])
    body = r"\listoftables Before \input{table}\input{table} After\end{document}"
    (tmp_path / "main.tex").write_text(rf"\documentclass[twocolumn]{{article}}{PREAMBLE}{body}")
    compiled(tmp_path, "main.tex")
    log, pages = compiled(tmp_path, "main.tex")
    assert "Overfull" not in log
    assert "BeforeAfter" in pages[0]
    assert "".join(pages).count("Eigenvalue") == 2


def test_a_long_table_repeats_its_head_and_warns_of_letters_that_pdflatex_lacks(tmp_path):
    labels = [*AWKWARD, "x" * 300, "long words " * 30]
    counts = np.random.default_rng(0).poisson(9, (len(labels), 3)) + 1
    result = fs.contingency(pd.DataFrame(counts, labels, ["a", "b", "Да"]))
    with pytest.warns(fs.FramestatWarning, match="pdfLaTeX cannot set 'Д'.*LuaLaTeX"):
        result.article_table(tmp_path / "table.tex")
    log, pages = compiled(tmp_path, "table.tex")
    assert "Overfull" not in log
    assert len(pages) > 1
    assert all("Eigenvalue" in page for page in pages)
    assert "Да" in (tmp_path / "table.tex").read_text(encoding="utf-8")


@pytest.mark.parametrize("labels", [["Музыка", "Ελληνικά"], ["Tiếng", "Việt"]])
def test_lualatex_shows_the_letters_that_pdflatex_lacks(labels, tmp_path):
    result = fs.contingency(pd.DataFrame([[9, 2], [3, 8]], labels, ["a", "b"]))
    with pytest.warns(fs.FramestatWarning, match="LuaLaTeX"):
        result.article_table(tmp_path / "table.tex")
    compiled(tmp_path, "table.tex")
    if subprocess.run(["kpsewhich", "luaotfload.sty"], capture_output=True).returncode:
        pytest.skip("LuaLaTeX's loader of fonts is not installed")
    compiled(tmp_path, "table.tex", "lualatex")
    log = (tmp_path / "table.log").read_text(errors="replace")
    assert "Missing character" not in log
    assert set(labels[0]) <= set((tmp_path / "table.tex").read_text(encoding="utf-8"))


def test_every_letter_and_sign_compiles(tmp_path):
    signs = " ".join(escaped(chr(code)) for code in CODES)
    default = " ".join(escaped(chr(code)) for code in CODES if not needs_t1(chr(code)))
    start = rf"\documentclass{{article}}\usepackage{{lmodern}}{PREAMBLE}"
    start += rf"{default}\fontencoding{{T1}}\selectfont "
    (tmp_path / "all.tex").write_text(rf"{start}{signs}\end{{document}}", encoding="utf-8")
    assert "ÀÁÂ" in "".join(compiled(tmp_path, "all.tex")[1])
