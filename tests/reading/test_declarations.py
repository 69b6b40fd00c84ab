"""What a file says besides its values, and what can be told of it before it is read."""

import gzip
import struct

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlsxwriter

import framestat as fs
from framestat._questionnaire import opening

TICKS = np.random.default_rng(0).random((80, 3)) < 0.3


def spss(path, frame, response_set=b"", weight=0):
    pyreadstat.write_sav(frame, str(path))
    content = bytearray(path.read_bytes())
    content[76:80] = struct.pack("<i", weight)
    if response_set:
        at = content.index(struct.pack("<ii", 999, 0))
        content[at:at] = struct.pack("<4i", 7, 7, 1, len(response_set)) + response_set
    path.write_bytes(content)
    return path


@pytest.mark.parametrize(("on", "off"), [(1, 2), (2, 1), (0, 1)])
def test_a_response_set_says_which_code_is_the_tick(on, off, tmp_path):
    frame = pd.DataFrame(np.where(TICKS, on, off) * 1.0, columns=["bus", "tram", "bike"])
    path = spss(tmp_path / "s.sav", frame, b"$ways=D1 %d 4 Ways bus tram bike\n" % on)
    for data in (path, fs.read(path)):
        np.testing.assert_array_equal(fs.questionnaire(data).frame == "Yes", TICKS)


def test_a_response_set_keeps_members_whose_short_names_have_accents(tmp_path):
    frame = pd.DataFrame(TICKS * 1.0, columns=["vélo_électrique", "tram", "bus"])
    path = spss(tmp_path / "s.sav", frame, "$ways=D1 1 4 Ways vélo_é tram bus\n".encode())
    # SPSS puts every letter of a short name in capitals, and pyreadstat only the plain ones.
    path.write_bytes(path.read_bytes().replace("VéLO_é".encode(), "VÉLO_É".encode()))
    assert fs.questionnaire(path).variables["question"].tolist() == ["ways"] * 3


def test_a_declared_weight_outlasts_read(tmp_path):
    frame = pd.DataFrame(TICKS * 1.0, columns=list("abc"))
    frame.insert(0, "factor_b", np.arange(80) % 4 + 1.0)
    read = fs.read(spss(tmp_path / "s.sav", frame, weight=1))
    assert read[read["a"] >= 0].mca.questionnaire().variables["role"].iloc[0] == "weight"
    with pytest.warns(fs.FramestatWarning, match="pass weights='factor_b'"):
        fs.read(tmp_path / "s.sav", backend="polars")
    assert "weight" not in set(read.iloc[:, 1:].mca.questionnaire().variables["role"])


@pytest.mark.parametrize(("top", "left"), [(0, 0), (2, 3)])
def test_merged_cells_give_their_value_to_each_row(top, left, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "s.xlsx") as book:
        book.add_worksheet("Notes")
        sheet = book.add_worksheet("Data & more")
        sheet.write_row(top, left, ["Score", "Town"])
        sheet.write_column(top + 1, left, range(7))
        sheet.merge_range(top + 1, left + 1, top + 3, left + 1, "Ayr")
        sheet.merge_range(top + 5, left + 1, top + 7, left + 1, "Ely")
    with pytest.warns(fs.FramestatWarning, match="merged over several rows in 'Town'"):
        towns = fs.read(tmp_path / "s.xlsx")["Town"]
    assert towns.fillna("").tolist() == ["Ayr"] * 3 + [""] + ["Ely"] * 3


def test_durations_are_no_dates(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "s.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Took", "Born"])
        sheet.write_column(1, 0, [260 / 86_400, 1.25], book.add_format({"num_format": "[h]:mm:ss"}))
        sheet.write_column(1, 1, [1, 36_526], book.add_format({"num_format": "yyyy-mm-dd"}))
    frame = fs.read(tmp_path / "s.xlsx")
    assert frame["Took"].tolist() == ["00:04:20", "30:00:00"]
    assert frame["Born"].dt.year.tolist() == [1900, 2000]


def test_a_formula_with_no_stored_value_is_warned_of(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Age", "Next"], [30, "=A2+1"], [40, "=A3+1"]):
        book.active.append(row)
    book.save(tmp_path / "bare.xlsx")
    with pytest.warns(fs.FramestatWarning, match="Formulas in column 'B' have no stored value"):
        fs.read(tmp_path / "bare.xlsx")
    with xlsxwriter.Workbook(tmp_path / "stored.xlsx") as stored:
        sheet = stored.add_worksheet()
        sheet.write_row(0, 0, ["Age", "Next"])
        sheet.write(1, 0, 30)
        sheet.write_formula(1, 1, "=A2+1", None, 31)
    assert fs.read(tmp_path / "stored.xlsx")["Next"].tolist() == [31]


def test_the_sheets_of_repeated_groups_do_not_rival_the_interviews(tmp_path):
    with pd.ExcelWriter(tmp_path / "s.xlsx") as book:
        pd.DataFrame({"roof": ["tin", "tile"], "_index": [1, 2]}).to_excel(book, index=False)
        members = pd.DataFrame({"age": range(9), "_parent_index": 1})
        members.to_excel(book, sheet_name="members", index=False)
    assert fs.read(tmp_path / "s.xlsx")["roof"].tolist() == ["tin", "tile"]


def test_one_garbled_word_does_not_refuse_a_western_file(tmp_path):
    words = ["café", "thé", "pâté", "crème", "gâteau", "purée", "prÀªt"]
    (tmp_path / "s.csv").write_text("\n".join(["plat", *words]), encoding="cp1252")
    with pytest.warns(fs.FramestatWarning, match="line 8 then holds"):
        assert fs.read(tmp_path / "s.csv")["plat"].tolist() == words


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "parquet"])
def test_a_file_with_too_many_cells_is_refused_unread(suffix, tmp_path, monkeypatch):
    frame = fs.demo_survey(500, backend="polars")
    path, text = tmp_path / f"s.{suffix}", frame.write_csv().encode()
    if suffix == "parquet":
        frame.write_parquet(path)
    else:
        path.write_bytes(gzip.compress(text) if suffix == "csv.gz" else text)
    monkeypatch.setattr(opening, "MOST_CELLS", frame.height * frame.width)
    assert len(fs.questionnaire(path).frame) == 500
    monkeypatch.setattr(opening, "MOST_CELLS", frame.height * frame.width // 2)
    monkeypatch.setattr(opening, "read_survey", lambda *_, **__: pytest.fail("it was read"))
    with pytest.raises(fs.FramestatError, match="holds its data in memory"):
        fs.questionnaire(path)
