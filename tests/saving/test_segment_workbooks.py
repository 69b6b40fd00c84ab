"""A typology's tables, and the typing workbook as LibreOffice recalculates it."""

import zipfile

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import framestat as fs
from framestat._saving import typing_workbook
from tests.document.word.documents import converted
from tests.planted_segments import QUESTIONS, planted, segments_of

AWKWARD = {"Jazz": "=1+1", "Rock": "r*", "Opera": "R*", "Coffee": 'say "1-2"', "Cat": "@cat?"}
N_ROWS = 120


def awkward(n, seed):
    """With labels that a spreadsheet might misread, and every kind of variable."""
    frame, rng = planted(n, seed, loyalty=0.55), np.random.default_rng(seed)
    is_young = frame["Age"] == "Young"
    return (
        frame[QUESTIONS]
        .replace(AWKWARD)
        .mask(rng.random((n, 6)) < 0.15)
        .assign(
            Hours=np.round(rng.normal(30, 5, n) + 6 * is_young, 1),
            Rooms=rng.integers(1, 8, n) + 2 * is_young,
            Stars=(rng.integers(1, 4, n) + is_young).astype(str),
            Online=is_young ^ (rng.random(n) < 0.2),
            Gym=np.where(is_young ^ (rng.random(n) < 0.2), "Gym", None),
        )
    )


@pytest.fixture(scope="module")
def tool():
    frame = awkward(500, 0)
    frame.loc[:20, "Sport"] = "Don't know"
    options = {"bins": {"Rooms": [1, 3, 6, 9]}, "passive": ["Don't know"], "missing": "category"}
    segments = fs.mixed(frame, n_axes=3, **options).cluster(3, method="latent")
    return segments.name_clusters({1: "=SUM(A1)", 2: '<r>"b"</r>'}).typing_tool(frame.shape[1])


@pytest.fixture
def written(tool, tmp_path, monkeypatch):
    monkeypatch.setattr(typing_workbook, "LIST_ROWS", N_ROWS + 5)
    tool.to_excel(tmp_path / "typing.xlsx")
    return tmp_path / "typing.xlsx"


def put(cell, value):
    if pd.notna(value):
        cell.value = value
        cell.data_type = "s" if isinstance(value, str) else cell.data_type


@pytest.mark.filterwarnings("ignore::framestat.FramestatWarning")
def test_the_typing_workbook_agrees_with_predict(tool, written):
    rows = awkward(N_ROWS, 1)[tool.questions].astype(object)
    rows.loc[0, [x for x in rows if x != "Hours"]] = None
    rows.loc[1, "Music"], rows.loc[2, "Sport"] = "Polka", "Don't know"
    rows.loc[3:8, "Rooms"] = [0, 1, 3, 6, 9, 12]
    book = openpyxl.load_workbook(written)
    for column, name in enumerate(rows):
        put(book["One person"].cell(5 + column, 2), rows[name][10])
        for row, value in enumerate(rows[name]):
            put(book["List"].cell(5 + row, 6 + column), value)
    book["List"].cell(5 + N_ROWS + 5, 6).value = "one too many"
    book.save(written)
    book = openpyxl.load_workbook(converted(written, "xlsx"), data_only=True)

    typed = pd.DataFrame(book["List"].iter_rows(5, 9 + N_ROWS, 1, 4, values_only=True))
    expected = tool.predict(rows.infer_objects())
    assert expected.nunique() == 3
    assert expected.isna().any()
    assert typed[0].fillna(0).tolist() == [*expected.fillna(0), *[0] * 5]
    assert typed[1].dropna().tolist() == [tool.names[each] for each in expected.dropna()]
    assert typed[2].dropna().between(1 / 3, 1).all()
    assert typed[3][0].startswith("Under half")
    assert typed[3][1].startswith("An answer is not known")
    assert typed[3].str.startswith("An answer").sum() == 1
    assert book["One person"].cell(6 + rows.shape[1], 2).value == expected[10]
    assert "Paste it in parts" in book["List"]["A3"].value


def test_boxes_may_be_pasted_as_the_export_wrote_them(tmp_path, monkeypatch):
    monkeypatch.setattr(typing_workbook, "LIST_ROWS", 45)
    rng, sports = np.random.default_rng(0), ["Tennis", "Golf", "Rugby", "Judo"]
    is_keen = rng.random(300) < 0.5
    ticks = (rng.random((300, 4)) < 0.2) ^ (is_keen[:, None] == [True, True, False, False])
    export = pd.DataFrame(np.where(ticks, sports, None), columns=[f"Q1_{n}" for n in range(1, 5)])
    export["Q2"] = np.where(is_keen, "Town", "Country")
    tool = fs.questionnaire(export).mca("Q1").cluster(2, method="latent").typing_tool(4)
    tool.to_excel(tmp_path / "typing.xlsx")
    book = openpyxl.load_workbook(tmp_path / "typing.xlsx")
    for row in range(40):
        book["List"].cell(5 + row, 5).value = row
        for column, name in enumerate(tool.questions):
            put(book["List"].cell(5 + row, 6 + column), export.iloc[row, sports.index(name)])
    book.save(tmp_path / "typing.xlsx")
    book = openpyxl.load_workbook(converted(tmp_path / "typing.xlsx", "xlsx"), data_only=True)
    typed = pd.DataFrame(book["List"].iter_rows(5, 49, 1, 4, values_only=True))
    assert typed[0].fillna(0).tolist() == [*tool.predict(export)[:40], *[0] * 5]
    assert typed[3].isna().all()


def test_the_typing_workbook_has_no_macro_and_no_label_in_a_formula(written):
    assert not [x for x in zipfile.ZipFile(written).namelist() if x.endswith(".bin")]
    cells = [x for page in openpyxl.load_workbook(written) for row in page.rows for x in row]
    formulas = " ".join(each.value for each in cells if each.data_type == "f")
    texts = {each.value for each in cells if each.data_type == "s"}
    for label in (*AWKWARD.values(), "=SUM(A1)", '<r>"b"</r>'):
        assert label in texts
        assert label not in formulas


def test_a_loaded_tool_writes_the_same_points_in_french(tool, written, tmp_path):
    tool.save(tmp_path / "tool.framestat")
    fs.load(tmp_path / "tool.framestat").to_excel(tmp_path / "outil.xlsx", language="fr")
    own, loaded = (pd.read_excel(x, "Points") for x in (written, tmp_path / "outil.xlsx"))
    np.testing.assert_allclose(loaded.iloc[:, 2:], own.iloc[:, 2:])


def test_the_tables_are_those_of_the_data(tmp_path):
    frame = planted(300)
    frame.loc[:2, QUESTIONS[:4]] = None
    segments = segments_of(frame, weights="w").name_clusters({2: "=Young"})
    segments.to_excel(tmp_path / "segments.xlsx", first_row=1)
    sheets = pd.read_excel(tmp_path / "segments.xlsx", sheet_name=None)
    assert sheets["Segments"]["name"].tolist() == list(segments.names.values())
    people = sheets["Individuals"]
    assert people["row"].tolist() == list(range(1, 301))
    assert people["cluster"].fillna(0).tolist() == segments.labels.fillna(0).tolist()
    np.testing.assert_allclose(people.iloc[:, 3:], segments.probabilities)
    expected = pd.crosstab(frame["Age"], segments.labels, frame["w"], aggfunc="sum", normalize=1)
    found = sheets["Percentages"].query("question == 'Age'").set_index("answer")
    np.testing.assert_allclose(found.loc[expected.index].iloc[:, 2:5], 100 * expected)
    np.testing.assert_allclose(sheets["Stability"]["jaccard"], segments.stability()["jaccard"])
    assert "test_value" not in sheets["Profiles"]

    segments.save(tmp_path / "segments.framestat")
    fs.load(tmp_path / "segments.framestat").to_excel(tmp_path / "loaded.xlsx")
    loaded = pd.read_excel(tmp_path / "loaded.xlsx", sheet_name=None)
    assert "Individuals" not in loaded
    pd.testing.assert_frame_equal(loaded["Profiles"], sheets["Profiles"])


def test_a_lazy_frame_gives_its_keys_in_french(tmp_path):
    frame = pl.DataFrame(planted(120).to_dict("list")).with_columns(id=pl.int_range(500, 620))
    segments = segments_of(frame.lazy(), method="ward", key="id")
    segments.to_excel(tmp_path / "segments.xlsx", language="fr")
    people = pd.read_excel(tmp_path / "segments.xlsx", "Individus")
    assert (
        people[["id", "segment"]].to_numpy().tolist()
        == segments.labels.collect().to_numpy().tolist()
    )
