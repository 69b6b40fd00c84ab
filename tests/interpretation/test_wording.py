import shutil
import subprocess
import sys

import jinja2
import jinja2.meta
import pytest

import framestat as fs
from framestat._text.wording import TEMPLATES, languages, read_entries, wording
from tests.interpretation import planted
from tests.support import QUESTIONS, SMOKING

ENGLISH = read_entries(TEMPLATES / "wording" / "en")


def values_used(entry):
    environment = jinja2.Environment()
    environment.filters.update(wording().filters)
    if not isinstance(entry, str):
        return len(entry)
    return jinja2.meta.find_undeclared_variables(environment.parse(entry))


@pytest.mark.parametrize("language", sorted(set(languages()) - {"en"}))
def test_a_shipped_language_has_every_english_key_and_uses_the_same_values(language):
    own = read_entries(TEMPLATES / "wording" / language)
    assert sorted(own) == sorted(ENGLISH)
    differing = [key for key in own if values_used(own[key]) != values_used(ENGLISH[key])]
    assert differing == []


def test_numbers_follow_the_language():
    assert wording("en").number(-12345.678, 2) == "−12,345.68"
    assert wording("fr").number(-12345.678, 2) == "−12\u202f345,68"
    assert wording("fr").percent(0.476) == "47,6\u00a0%"
    assert wording("en").number(-0.0004, 3, signed=True) == "0.000"


@pytest.mark.parametrize(
    ("make", "french"),
    [
        (lambda: planted.with_rare_category().mca(n_axes=3), "modalités rares"),
        (lambda: planted.with_non_response().mca(missing="category"), "axe de non-réponse"),
        (lambda: planted.with_horseshoe().mca(n_axes=8).rotate(), "seulement dépassent le hasard"),
        (lambda: planted.with_horseshoe().mca(), "effet Guttman"),
        (lambda: planted.with_twin_axes().mca(n_axes=2), "Leur plan se détache"),
        (lambda: SMOKING.mca.contingency(), "ne rejette pas l’indépendance"),
    ],
)
def test_cautions_are_worded_in_french(make, french):
    text = " ".join(make().summary("fr").split())
    assert french in text
    assert " the " not in text


def test_the_summary_is_what_print_shows_and_gives_the_eigenvalues(survey):
    result = survey.mca(QUESTIONS).supplement("group")
    assert str(result) == result.summary()
    assert f"{result.eigenvalues['eigenvalue'][1]:.4f}" in str(result)
    assert max(map(len, str(result).splitlines())) <= 88
    assert len(repr(result)) < 100


def test_the_notebook_view_escapes_labels(survey):
    page = survey.replace({"a": "<b>a</b>"}).mca(QUESTIONS)._repr_html_()
    assert "&lt;b&gt;a&lt;/b&gt;" in page
    assert "<b>a</b>" not in page


def test_a_folder_adds_a_language_and_english_fills_its_gaps(survey, tmp_path):
    folder = tmp_path / "de"
    folder.mkdir()
    (folder / "findings.toml").write_text('method.mca = "Multiple Korrespondenzanalyse"')
    (folder / "format.toml").write_text('decimal = ","\nthousands = "."')
    result = survey.mca(QUESTIONS)
    text = result.summary(folder)
    assert text.startswith("Multiple Korrespondenzanalyse of 400 individuals")
    assert f"{result.eigenvalues['eigenvalue'][1]:.4f}".replace(".", ",") in text
    result.report(tmp_path / "r.html", language=str(folder), sections=["data"])
    assert '<html lang="de"' in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_copy_of_a_shipped_language_gives_the_same_text(survey, tmp_path):
    folder = shutil.copytree(TEMPLATES / "wording" / "fr", tmp_path / "xx")
    result = survey.mca(QUESTIONS)
    assert result.summary(folder) == result.summary("fr")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "holds no wording"),
        ("not toml", "must be TOML"),
        ("method.mca = 3", "must be written like"),
        ('method.mca = "{{ nobody }}"', "findings.method.mca.*nobody"),
    ],
)
def test_a_faulty_folder_is_explained(survey, tmp_path, content, message):
    if content:
        (tmp_path / "findings.toml").write_text(content)
    with pytest.raises(fs.FramestatError, match=message):
        survey.mca(QUESTIONS).summary(tmp_path)


def test_an_unknown_language_lists_the_known_ones(survey):
    with pytest.raises(fs.FramestatError, match="'en', 'fr'"):
        survey.mca(QUESTIONS).summary("klingon")


def test_only_figures_and_reports_load_the_heavy_libraries():
    script = """
import sys, framestat
heavy = {"matplotlib", "seaborn", "weasyprint", "scipy", "textalloc"}
assert not (heavy | {"jinja2"}) & set(sys.modules)
import pandas
result = pandas.DataFrame({"a": list("xxyyz"), "b": list("uuvvu")}).mca()
result.summary(), result._repr_html_(), result.plot
assert not (heavy - {"scipy"}) & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
