"""Zipped tables, and workbooks whose archive is laid out unusually."""

import io
import zipfile
from datetime import date

import openpyxl
import polars as pl
import pytest
import xlsxwriter

from framestat import FramestatError
from framestat._reading import read, read_survey

CSV = "TV,Day\nNews,2024-03-01\n"
ROWS = [("News", date(2024, 3, 1))]


@pytest.fixture
def zipped(tmp_path):
    def save(parts, name="export.zip"):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in parts.items():
                archive.writestr(member, content)
        return tmp_path / name

    return save


def workbook(**options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd", **options}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["TV", "Day"])
        sheet.write_row(1, 0, ROWS[0])
    return content.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize(
    "parts",
    [
        {"survey.csv": CSV},
        {"../wave/survey.csv": CSV, "README.txt": "Hello", "__MACOSX/._survey.csv": "x"},
        {"survey.txt": CSV, "questionnaire.pdf": "%PDF-"},
        {"survey.xlsx": workbook()},
    ],
)
def test_a_zip_of_one_table_reads_as_the_table(zipped, parts):
    survey = read_survey(zipped(parts), backend="polars")
    assert survey.frame.rows() == ROWS
    assert survey.guesses[0] == f"Read {next(iter(parts))!r} from the zip archive."


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"a.csv": CSV, "b.csv": CSV}, "several tables, 'a.csv', 'b.csv'"),
        ({"a.pdf": "%PDF-"}, "'a.pdf', with no table"),
        ({"a.csv": "a,b\n"}, "export.zip': in 'a.csv', there are no rows"),
        ({"a.csv": bytes(70 * 2**20)}, "unpacks to far more"),
    ],
    ids=["several", "none", "inner", "huge"],
)
def test_any_other_zip_is_refused(zipped, parts, cause):
    with pytest.raises(FramestatError, match=cause):
        read(zipped(parts))


def renamed(old, new):
    return lambda parts: {
        name.replace(old, new): text.replace(old, new) for name, text in parts.items()
    }


LAYOUTS = {
    "another folder": renamed("xl/", "book/"),
    "no folder": renamed("xl/", ""),
    "another workbook": renamed("workbook.xml", "workbook2.xml"),
    "other strings": renamed("sharedStrings.xml", "strings.xml"),
    "other styles": renamed("styles.xml", "looks.xml"),
    "sheets elsewhere": renamed("worksheets/sheet1", "data"),
    "backslashes": lambda parts: {name.replace("/", "\\"): text for name, text in parts.items()},
    "capitals": lambda parts: {name.upper(): text for name, text in parts.items()},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_workbooks_parts_may_lie_anywhere(zipped, layout):
    path = zipped(LAYOUTS[layout](parts_of(workbook())), "survey.xlsx")
    assert read(path, backend="polars").rows() == ROWS


def test_the_1904_calendar_outlasts_excels_second_list_of_properties(zipped):
    parts = parts_of(workbook(date_1904=True))
    added = '<extLst><ext uri="a" xmlns:x15="x15"><x15:workbookPr b="1"/></ext></extLst>'
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
        "</workbook>", added + "</workbook>"
    )
    path = zipped(parts, "mac.xlsx")
    assert openpyxl.load_workbook(path).active["B2"].value.date() == ROWS[0][1]
    assert read(path, backend="polars").rows() == ROWS


def test_an_opendocument_sheet_is_read(zipped):
    def row(*texts):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, texts))}</table:table-row>"

    table = f'<table:table table:name="a">{row("TV", "Film")}{row("News", "Drama")}</table:table>'
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{table}</office:document-content>",
    }
    expected = pl.DataFrame({"TV": ["News"], "Film": ["Drama"]})
    assert read(zipped(parts, "survey.ods"), backend="polars").equals(expected)
