"""What is taken away gives the result that was on screen."""

import ast
import io
import runpy
import shutil
import threading
import tomllib
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

import framestat as fs
from framestat._cli import main
from framestat._results.base import Result
from framestat._support.progress import progress
from tests.explorer.driving import RefusedError
from tests.fixtures.models import model_tables
from tests.sampling.frames import clustered_survey
from tests.support import SMOKING, simulated_survey

pytestmark = pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")

EXPORTS = Path(__file__).parents[3] / "shared" / "exports" / "files"
REAL_EXPORTS = ["real_starwars.csv", "real_thanksgiving.csv", "real_data_privacy.csv"]
REAL_EXPORTS += ["real_heritage_days.xlsx", "real_r_users_spanish.xlsx"]
HOSTILE = ['"]); raise SystemExit #', "'''\\", "{x}\u2028\u202e$(y)", "a, b=c"]
SURVEY = simulated_survey(300, gaps=0.03).replace({"q3": dict(zip("abcd", HOSTILE, strict=True))})
FILES = {"survey": SURVEY, "clustered": clustered_survey(300), "counts": SMOKING.reset_index()}
CLICKS = {
    "untouched": ("survey", []),
    "revised": (
        "survey",
        [
            ("part", {"names": ["q1"], "part": "supplementary"}),
            ("merge", {"name": "q3", "answers": HOSTILE[:2], "into": HOSTILE[0]}),
            ("passive", {"name": "q3", "answer": HOSTILE[3], "passive": True}),
            ("order", {"name": "q4", "answers": list("badce")}),
            ("role", {"name": "q2", "role": "background"}),
            ("set", {"weights": None, "axes": 3, "min_frequency": 0, "equal_weights": True}),
            ("set", {"rotation": "quartimin", "weighting": "kaiser"}),
            ("flip", {"axis": 2}),
            ("name", {"axis": 1, "name": HOSTILE[0] + "\nraise SystemExit"}),
            ("output", {"title": HOSTILE[1], "individuals": False}),
        ],
    ),
    "class": (
        "survey",
        [("set", {"scope": "within", "group": "q3", "members": HOSTILE[1:], "axes": "test"})],
    ),
    "mixed": ("survey", [("set", {"method": "mixed", "missing": "drop", "rotation": "varimax"})]),
    "imputed": ("survey", [("set", {"missing": "impute", "impute_axes": 2})]),
    "mfa": ("survey", [("set", {"method": "mfa"}), ("set", {"scope": "net_of", "group": "group"})]),
    "between": ("survey", [("set", {"scope": "between", "group": "group"})]),
    "design": ("clustered", [("set", {"strata": "stratum", "psu": "unit"})]),
    "crosstab": (
        "survey",
        [
            ("merge", {"name": "q4", "answers": ["a", "b"], "into": "low"}),
            ("set", {"method": "crosstab", "rows": "q3", "columns": "q4"}),
            ("set", {"supplementary_rows": HOSTILE[:1], "scaling": "row_principal"}),
        ],
    ),
    "counts": (
        "counts",
        [
            ("set", {"supplementary_rows": ["Secretaries"], "axes": 2}),
            ("set", {"rotation": "quartimin", "weighting": "mass", "constraint": "spread"}),
        ],
    ),
}


def assert_same(found, expected):
    tables, wanted = (
        model_tables(type(each)(replace(each._fit, library="pandas"))) for each in (found, expected)
    )
    assert tables.keys() == wanted.keys()
    for name, table in tables.items():
        assert_frame_equal(
            table, wanted[name], obj=name, check_dtype=False, check_index_type=False, atol=1e-9
        )
    assert found.axis_names == expected.axis_names


@pytest.fixture
def reported(monkeypatch, tmp_path):
    """The results whose report is asked for, in place of the time that it takes to write."""
    results = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Result, "report", lambda result, *_, **options: results.append(result))
    return results


@pytest.mark.parametrize("case", CLICKS)
def test_the_script_and_the_study_file_give_the_same_tables(client, reported, tmp_path, case):
    name, clicks = CLICKS[case]
    path = tmp_path / f"it's {name}.csv"
    FILES[name].to_csv(path, index=False)
    own = client()
    own.upload(path.name, path.read_bytes())
    for request, given in clicks:
        own.ask(request, **given)
    assert_given_again(own, reported, tmp_path)


@pytest.mark.parametrize("name", REAL_EXPORTS)
def test_they_do_on_real_exports_too(client, reported, tmp_path, name):
    if not (EXPORTS / name).exists():
        pytest.skip("the raw exports (../shared/exports) are not here")
    own = client(shutil.copy(EXPORTS / name, tmp_path))
    state = own.ask("state")
    active = [
        x
        for x in state["survey"]["questions"]
        if state["parts"]["named"].get(x["name"]) == "active"
    ]
    own.ask("part", names=[active[0]["name"]], part="supplementary")
    own.ask(
        "part", names=[max(active, key=lambda x: len(x["items"]))["items"][0]["name"]], part=None
    )
    assert_given_again(own, reported, tmp_path)


def assert_given_again(own, reported, tmp_path):
    (tmp_path / "analysis.py").write_bytes(own.download("script"))
    assert_same(runpy.run_path("analysis.py")["result"], own.result)

    zipfile.ZipFile(io.BytesIO(own.download("study"))).extractall(tmp_path)
    assert main(["report", "--config", "study.toml", "--quiet"]) == 0
    assert len(reported) == 2
    assert_same(reported[1], own.result)


def test_a_report_shows_its_progress_and_holds_up_no_click(client, monkeypatch):
    is_halfway, may_end = threading.Event(), threading.Event()

    def report(result, path):
        for done in progress(4, "Drawing"):
            if done == 2:
                is_halfway.set()
                may_end.wait()
        path.write_text(" ".join(result.variables.eta2.index))

    monkeypatch.setattr(Result, "report", report)
    own = client(SURVEY)
    own.ask("write", kind="html")
    try:
        assert is_halfway.wait(60)
        assert own.ask("part", names=["q1"], part=None)["jobs"]["html"]["share"] == 0.5
    finally:
        may_end.set()
    own.finished("html")
    assert b"q1" in own.request("GET", f"{own.root}file/html").content


def test_labels_are_only_literals_in_the_script(client):
    own = client(SURVEY)
    for request, given in CLICKS["revised"][1]:
        own.ask(request, **given)
    tree = ast.parse(own.download("script"))
    assert [type(each) for each in tree.body] == [ast.Import, *[ast.Assign] * 2, *[ast.Expr] * 2]
    names = {each.id for each in ast.walk(tree) if isinstance(each, ast.Name)}
    assert names == {"framestat", "df", "survey", "result"}


def test_a_frames_script_starts_from_df_and_has_no_study_file(client, reported, convert):
    own = client(convert(SURVEY))
    own.ask("set", scope="within", group="q3", members=HOSTILE[1:])
    names = {"df": convert(SURVEY)}
    exec(own.download("script"), names)
    assert_same(names["result"], own.result)
    with pytest.raises(RefusedError, match="Take the script"):
        own.download("study")


def test_the_model_the_codebook_the_workbook_and_the_word_file_open(client, tmp_path):
    openpyxl, docx = pytest.importorskip("openpyxl"), pytest.importorskip("docx")
    own = client(SURVEY)
    own.ask("merge", name="q4", answers=["a", "b"], into="low")
    (tmp_path / "model").write_bytes(own.download("model"))
    assert_same(fs.load(tmp_path / "model"), own.result)
    questions = tomllib.loads(own.download("codebook").decode())["question"]
    assert {"a": "low", "b": "low"} in [each.get("merged") for each in questions]
    for has_rows in (True, False):
        own.ask("output", individuals=has_rows)
        sheets = openpyxl.load_workbook(io.BytesIO(own.download("xlsx")), read_only=True).sheetnames
        assert any(name.startswith("Individuals") for name in sheets) == has_rows

    own = client(SMOKING)
    own.ask("start", language="fr")
    own.ask("output", title="Le tabac", stability=False)
    text = [each.text for each in docx.Document(io.BytesIO(own.download("docx"))).paragraphs]
    assert text[0] == "Le tabac"
    assert "Analyse des correspondances" in " ".join(text)


@pytest.mark.parametrize("figure", ["categories", "individuals", "scree"])
def test_the_figure_is_the_one_in_sight(client, figure):
    own = client(SURVEY)
    own.ask("set", axes=3)
    drawing = own.download("svg", figure=figure, axes=[3, 1], by="group").decode()
    assert ("Axis 3" in drawing, "Axis 2" in drawing) == (figure != "scree", False)
    assert ("Mean points" in drawing) == (figure == "individuals")


def test_no_output_of_the_script_or_the_study_replaces_the_data(client, reported, tmp_path):
    SMOKING.to_excel(path := tmp_path / "Tables.xlsx")
    own, before = client(path), path.read_bytes()
    assert_given_again(own, reported, tmp_path)
    assert path.read_bytes() == before
    assert sorted(each.name for each in tmp_path.glob("*.xlsx")) == ["Tables.xlsx", "tables-2.xlsx"]
