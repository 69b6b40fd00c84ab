import base64
import inspect
import os
import subprocess
import sys

import matplotlib
import pytest
from PIL import Image

import framestat as fs
from framestat._report.options import ReportOptions
from tests.report.reading import written
from tests.report.surveys import HOSTILE, hostile_survey
from tests.support import QUESTIONS, SMOKING, simulated_survey


@pytest.fixture(scope="module")
def result():
    return simulated_survey().mca(QUESTIONS, n_axes=2)


def test_the_typed_options_are_those_of_the_method():
    parameters = set(inspect.signature(fs.Analysis.report).parameters) - {"self", "path"}
    assert parameters == set(ReportOptions.__annotations__)


def test_a_team_can_put_its_name_logo_and_colour_on_it(result, tmp_path):
    logo = tmp_path / "logo.png"
    Image.new("RGB", (8, 8)).save(logo)
    options = {"title": "Wave 3", "subtitle": "Spring", "author": "Survey unit", "accent": "teal"}
    page = written(result, tmp_path, **options, logo=logo, sections=["dimensions", "data"])
    assert "Wave 3 Spring Survey unit · 1 March 2024" in page.text
    assert base64.b64decode(page.tags("img")[0]["src"].partition(",")[2]) == logo.read_bytes()
    assert "fill: #008080" in page.source
    assert page.sections == ["data", "dimensions"]


def test_a_template_extends_ours_by_its_blocks(result, tmp_path):
    template = tmp_path / "report.html.jinja"
    template.write_text(
        '{% extends "framestat/report.html" %}'
        "{% block data %}<p>Before.</p>{{ super() }}{% endblock %}"
        "{% block conclusion %}<p>{{ title }}: {{ result.total_variance | number(2) }}</p>"
        "{% endblock %}"
    )
    page = written(result, tmp_path, template=template, title="<x>", sections="data")
    assert "Before. Data All 400 rows" in page.text
    assert page.text.endswith(f"<x>: {result.total_variance:.2f}")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("{% block %}", "line 1"),
        ("{{ nobody.here }}", "nobody"),
        ('{% extends "x" %}', "not found"),
    ],
)
def test_a_faulty_template_leaves_the_earlier_report_whole(result, tmp_path, source, message):
    (tmp_path / "t.jinja").write_text(source)
    (tmp_path / "report.html").write_text("earlier")
    with pytest.raises(fs.FramestatError, match=message):
        written(result, tmp_path, template=tmp_path / "t.jinja", sections="data")
    assert (tmp_path / "report.html").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


def test_a_dated_report_is_the_same_file_whatever_the_users_style(result, tmp_path):
    first = written(result, tmp_path, sections=["findings", "dimensions"], stability=20)
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "black", "text.usetex": True}):
        before = dict(matplotlib.rcParams)
        second = written(result, tmp_path, sections=["findings", "dimensions"], stability=20)
        assert dict(matplotlib.rcParams) == before
    assert second.source == first.source


def test_hostile_labels_stay_text(tmp_path):
    result = hostile_survey().mca(supplementary="<b>group</b>").rotate(2)
    named = result.name_axes({1: "</style><script>x</script>"})
    page = written(named, tmp_path, title='"></title><b id="x">', author="{{ 7*7 }}", typology=2)
    assert [label for label in HOSTILE[:-1] if label not in page.text] == []
    assert (len(page.tags("script")), len(page.tags("style")), page.tags("img")) == (1, 1, [])
    values = [(name, value) for _, own in page.elements for name, value in own.items()]
    assert not [name for name, _ in values if name.startswith("on") or name == "src"]
    assert all(value.startswith(("#", "data:")) for name, value in values if name == "href")
    identifiers = [value for name, value in values if name == "id"]
    assert len(identifiers) == len(set(identifiers))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"accent": "red;} body{display:none"}, "no colour"),
        ({"paper": "a3"}, "'a4', 'letter'"),
        ({"sections": ["finding"]}, "did you mean 'findings'"),
        ({"sections": []}, "is empty"),
        ({"sections": ["rotation"]}, "nothing to say"),
        ({"logo": "https://example.invalid/logo.png"}, "not a file"),
        ({"logo": __file__}, "no PNG, JPEG or SVG"),
        ({"template": "absent.html"}, "not a file"),
        ({"title": 3}, "must be text"),
        ({"date": 2024}, "date must be"),
        ({"stability": "yes"}, "stability must be"),
        ({"stability": 2}, "from 5 up"),
        ({"typology": 1}, "from 2 up"),
    ],
)
def test_a_bad_option_is_explained_and_writes_nothing(result, tmp_path, options, message):
    with pytest.raises(fs.FramestatError, match=message):
        written(result, tmp_path, **options)
    assert list(tmp_path.iterdir()) == []


def test_a_bad_path_is_explained(result, tmp_path):
    with pytest.raises(fs.FramestatError, match="is none of them"):
        result.report(tmp_path / "report.odt")
    with pytest.raises(fs.FramestatError, match="does not exist"):
        result.report(tmp_path / "absent" / "report.html")


def test_findings_of_other_axes_are_refused(result, tmp_path):
    with pytest.raises(fs.FramestatError, match="other axes"):
        written(result.rotate(), tmp_path, stability=result.stability(5))
    with pytest.raises(fs.FramestatError, match="correspondence analysis does not have"):
        written(SMOKING.mca.contingency(), tmp_path, typology=True)


def test_without_pango_html_works_and_a_pdf_says_what_to_install(tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('noise'); raise OSError('no libpango')")
    script = """
import framestat, pandas
result = pandas.DataFrame([[30, 10], [12, 25]]).mca.contingency()
result.report("r.html", sections="data")
try:
    result.report("r.pdf")
except framestat.FramestatError as error:
    print(error)
"""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert all(word in run.stdout for word in ("apt install", "brew install", "Windows"))
    assert ("noise" in run.stdout, run.stderr) == (False, "")
    assert [path.name for path in tmp_path.glob("r.*")] == ["r.html"]
