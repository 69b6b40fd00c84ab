"""The banner workbook, the report and the charts show the tables' own figures, and nothing else."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import framestat as fs
from framestat._tabulation.banner import Banners
from framestat._text.wording import wording
from tests.tabulation.exports import BOXES, GRID, PLOT, garden_export


@pytest.fixture(scope="module")
def tabs():
    return fs.questionnaire(garden_export()).tabulate(by=["Age", BOXES], nets="top2")


@pytest.fixture(scope="module")
def book(tabs, tmp_path_factory):
    path = tmp_path_factory.mktemp("tabs") / "tabs.xlsx"
    tabs.to_excel(path)
    return openpyxl.load_workbook(path)


def sheets_of(book, question):
    return [sheet for sheet in book if question in str(sheet["A2"].value)][-2:]


def row_of(sheet, label):
    return next(row for row in sheet.iter_rows() if row[0].value == label)


def test_a_sheet_holds_the_shares_as_numbers_with_their_letters_and_bases(tabs, book):
    sheet = sheets_of(book, BOXES)[-1]
    row = row_of(sheet, "Spade")
    expected = tabs.groups.xs("Yes", level="category").filter(like="Spade", axis=0)
    expected = expected.xs("Age", level="by")
    np.testing.assert_allclose([cell.value for cell in row[2:5]], expected["share"])
    assert row[2].number_format == "0%"
    assert [cell.value for cell in sheet[row[0].row + 1][2:5]] == [None, None, "AB"]
    for label, column in (
        ("Unweighted base (people)", "base"),
        ("Effective base", "effective_base"),
    ):
        np.testing.assert_allclose([c.value for c in row_of(sheet, label)[2:5]], expected[column])


def test_non_answers_are_counted_beneath(book):
    beneath = row_of(sheets_of(book, PLOT)[-1], "Don't know (people, outside the base)")
    assert beneath[1].value == (garden_export()[PLOT] == "Don't know").sum()


def test_a_grid_has_one_table_of_its_items_sorted(book):
    items = [row[0].value for row in sheets_of(book, GRID)[0].iter_rows(min_row=5, max_row=7)]
    assert items == ["Rain is welcome", "Lawns are dull", "Weeding is fun"]


def test_the_contents_lead_to_sheets_that_are_set_up_to_print(book):
    links = [cell.hyperlink.location for row in book["Contents"] for cell in row if cell.hyperlink]
    assert links == [f"'{name}'!A1" for name in book.sheetnames[1:]]
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes
        assert sheet.print_title_rows
        assert sheet.page_setup.orientation == "landscape"


def test_text_stays_text_and_nothing_typed_is_printed(tabs, book, tmp_path):
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=Herbs"] == ["s"]
    assert not any(cell.data_type == "f" for cell in cells)
    tabs.report(tmp_path / "tabs.html")
    texts = " ".join(str(cell.value) for cell in cells), (tmp_path / "tabs.html").read_text()
    for text in (*texts, str(tabs)):
        assert "Herbs" in text
        assert not re.search(r"secret|10\.0\.1\.", text)


@pytest.mark.parametrize("by", ["Gender", ("Gender", "Do you cycle?")])
def test_an_answer_of_one_person_is_counted_but_not_printed(by, tmp_path):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "Do you cycle?": random.choice(["Yes", "No"], 200),
            "How do you get to work?": random.choice(["Bus", "Car", "Tram"], 200),
            "Gender": random.choice(["Female", "Male"], 200),
        }
    )
    frame.loc[0, "Gender"] = "My secret word"
    frame.loc[1, "How do you get to work?"] = "I don't know, secret reasons"
    frame.loc[2, "How do you get to work?"] = "By secret tunnel"
    tabs = fs.questionnaire(frame).tabulate(by=[by])
    tabs.report(tmp_path / "tabs.html")
    tabs.to_excel(tmp_path / "tabs.xlsx")
    book = openpyxl.load_workbook(tmp_path / "tabs.xlsx")
    cells = " ".join(str(cell.value) for sheet in book for row in sheet for cell in row)
    for text in (cells, (tmp_path / "tabs.html").read_text(), str(tabs)):
        assert "secret" not in text
        assert "[1]" in text
    assert tabs.totals.loc[("Gender", "My secret word"), "count"] == 1


def test_sheets_have_valid_names_whatever_the_questions(tmp_path):
    names = [
        "'a/b?' [c]: *d\\",
        "History",
        "x" * 40 + "1",
        "x" * 40 + "2",
        "😀" * 20,
        "=1+1",
        "\x07",
    ]
    frame = pd.DataFrame({name: ["<r>a</r>", "b"] * 20 for name in names})
    frame.mca.tabulate(names).to_excel(tmp_path / "tabs.xlsx", title="R&D", language="fr")
    found = openpyxl.load_workbook(tmp_path / "tabs.xlsx").sheetnames
    assert len(found) == 1 + len(names)
    assert all(len(name.encode("utf-16-le")) <= 62 for name in found)
    assert not any(re.search(r"[\[\]:*?/\\'\x00-\x1f]", name) for name in found)


def test_a_wide_banner_is_cut_between_its_variables(tmp_path):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(12, size=(300, 4)), columns=list("qabc"))
    frame.mca.tabulate("q", by=list("abc")).to_excel(tmp_path / "tabs.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "tabs.xlsx").worksheets[1]
    assert [each.id for each in sheet.col_breaks.brk] == [14, 26]
    assert sheet.print_title_cols == "$A:$B"


@pytest.mark.parametrize(("language", "space"), [("en", ""), ("fr", "\u00a0")])
def test_the_report_prints_the_shares(tabs, tmp_path, language, space):
    tabs.report(tmp_path / "tabs.html", language=language, title="<b>Gardens</b>")
    page = (tmp_path / "tabs.html").read_text()
    share = tabs.groups.xs("55+", level="group").filter(like="Spade", axis=0)["share"].iloc[-1]
    assert f">AB {100 * share:.0f}{space}%<" in page
    assert "<b>Gardens</b>" not in page


def test_without_groups_the_report_draws_bars(tmp_path):
    frame = pd.DataFrame({"pet": ["cat"] * 30 + ["dog"] * 10})
    frame.mca.tabulate().report(tmp_path / "tabs.html")
    assert re.findall(r'width:([\d.]+)%"></i>', (tmp_path / "tabs.html").read_text()) == [
        "75.0",
        "25.0",
    ]


def test_a_chart_has_a_bar_for_each_share(tabs):
    ax = tabs.plot(PLOT, ax=Figure().add_subplot())
    name = next(name for name, label in tabs.totals.index if label == "Fruit")
    shares = [
        *tabs.totals.loc[name, "share"],
        *tabs.groups.xs((name, "Age"), level=(0, 2))["share"],
    ]
    np.testing.assert_allclose(sorted(bar.get_width() for bar in ax.patches), sorted(shares))
    assert len(tabs.plot(GRID, ax=Figure().add_subplot()).patches) == 3 * 5
    assert len(tabs.plot(GRID, "Age", ax=Figure().add_subplot()).patches) == 3 * 4
    with pytest.raises(fs.FramestatError, match="no question that is tabulated"):
        tabs.plot("Nothing")


def test_boxes_with_other_bases_have_their_own():
    export = garden_export()
    names = [name for name in export if BOXES in name]
    export[names] = export[names].notna() * 1.0
    for n_gaps, bases in ((20, ["580"]), (200, ["600", "600", "400"])):
        export.loc[: n_gaps - 1, names[0]] = np.nan
        text = str(fs.questionnaire(export).tabulate(BOXES, weights=None))
        assert re.findall(r"Base \(people\) +(\d+)", text) == bases


def test_a_chart_explains_its_stars_also_where_a_group_is_hidden():
    groups = np.repeat(["a", "b", "c"], [147, 50, 3])
    frame = pd.DataFrame({"q": np.resize(["cat", "dog"], 200), "g": groups})
    tabs = frame.mca.tabulate("q", by="g")
    ax = tabs.plot("q", ax=Figure().add_subplot())
    shown = " ".join(" ".join(each.get_text() for each in ax.figure.findobj(Text)).split())
    banners = Banners(tabs._found, wording())
    assert banners.say("small_bases") in shown
    assert banners.say("hidden", fewest=5) in shown
