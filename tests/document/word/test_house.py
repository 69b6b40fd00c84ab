import re
import zipfile

import docx
import pytest
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import qn
from docx.shared import Cm
from lxml import etree
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

import framestat as fs
from framestat._document.word.markup import bookmark, field, runs, w
from tests.document.word.documents import (
    converted,
    edit,
    fields,
    house,
    parts,
    schema_errors,
    text_of,
    texts,
    write,
)

pytestmark = pytest.mark.xdist_group("word")


@pytest.fixture(scope="module")
def path(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("house")
    options = {"title": "Loisirs", "language": "fr", "paper": "letter"}
    sections = ["findings", "data", "dimensions", "appendix"]
    template = house(folder / "house.dotx")
    write(result, folder / "report.docx", template=template, sections=sections, **options)
    return folder / "report.docx"


@pytest.fixture(scope="module")
def document(path):
    return docx.Document(path)


@pytest.fixture
def through(result, tmp_path):
    """The section on the data, written into this template."""

    def report(template):
        if not hasattr(template, "suffix"):
            template.save(template := tmp_path / "house.docx")
        return write(result, tmp_path / "report.docx", template=template, sections="data")

    return report


def test_it_is_as_valid_as_the_template(path):
    assert set(schema_errors(path)) <= set(schema_errors(house(path.with_name("plain.docx"))))


def test_the_houses_styles_are_found_under_their_translated_ids(document):
    assert texts(document, "Heading 1")[0] == "Résultats"
    assert document.styles["Heading 1"].style_id == "Titre1"
    assert document.styles["Heading 1"].font.size.pt == 21
    assert document.styles["Table Caption"].base_style.style_id == "Lgende"
    for names in zip(
        *((style.name.lower(), style.style_id) for style in document.styles), strict=True
    ):
        assert len(set(names)) == len(names)


def test_a_missing_style_is_added_in_the_houses_type(document):
    bullets = document.styles["List Bullet"]
    assert bullets.font.name is None
    assert bullets.base_style.base_style.font.name == "Georgia"
    (number,) = bullets.element.xpath(".//w:numId/@w:val")
    lists = document.part.numbering_part.element
    (own,) = lists.xpath(f"w:num[@w:numId={number}]/w:abstractNumId/@w:val")
    assert lists.xpath(f"w:abstractNum[@w:abstractNumId={own}]//w:lvlText/@w:val") == ["•"]


def test_the_cover_stays_and_takes_the_title(document):
    said = [text for text in texts(document) if text]
    assert said[:4] == ["Institut d’études", "Loisirs", "1er mars 2024", "Résultats"]
    assert not document.element.xpath(".//w:showingPlcHdr")
    assert document.core_properties.author == ""


def test_the_letterhead_stays_and_only_the_reports_pages_are_numbered(document):
    cover, page = document.sections
    assert page.header._element.xpath(".//w:drawing")
    assert page.footer.paragraphs[0].text == "Confidentiel"
    assert fields(page.footer._element) == ["PAGE", "NUMPAGES"]
    assert cover.footer.is_linked_to_previous


def test_all_fits_the_houses_page(document):
    assert document.sections[-1].page_width.cm == pytest.approx(21, abs=0.01)
    widths = [int(each) for each in document.element.xpath(".//w:tblW/@w:w")]
    assert max(widths) == pytest.approx(Cm(15).twips, abs=6)
    assert max(shape.width for shape in document.inline_shapes) <= Cm(15.01)


def test_no_number_breaks_in_a_wide_face(tmp_path):
    """Matplotlib's own font is as wide as Verdana."""
    answers = fs.demo_survey(200)[["Music", "Sport", "Holiday"]].astype(str)
    result = (answers + ", in words that leave the numbers no room to spare").mca(n_axes=3)
    template = house(tmp_path / "house.docx")
    document = write(result, tmp_path / "report.docx", template=template, sections="appendix")
    face, widths = FontProperties(family=["DejaVu Sans"], weight="bold", size=8), []
    for cell in document.element.iter(qn("w:tc")):
        if re.fullmatch(r"[+−]\d\.\d+", text := text_of(cell)):
            need = text_to_path.get_text_width_height_descent(text, face, ismath=False)[0]
            widths.append(cell.width.pt - 3.5 - need)
    assert len(widths) > 20
    assert min(widths) > 0


def test_an_earlier_report_lends_its_look_and_none_of_its_content(path, through, tmp_path):
    again = through(path)
    assert texts(again, "Heading 1") == ["Data"]
    assert texts(again)[:2] == ["Institut d’études", "Museums, Reading and Music"]
    assert [name for name in parts(tmp_path / "report.docx") if "media/report" in name] == []
    assert fields(again.sections[-1].footer._element).count("PAGE") == 1
    assert again.core_properties.language == "en-GB"


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_an_earlier_reports_notes_go_with_it_and_the_houses_stay(kind, path, through, tmp_path):
    old, notes = docx.Document(path), w(f"{kind}s")
    places = old.paragraphs[3], old.add_paragraph("After the report")
    for number, (place, text) in enumerate(zip(places, ("Secret", "Terms"), strict=True), 1):
        place._p.append(w("r", w(f"{kind}Reference", id=number)))
        notes.append(w(kind, w("p", *runs(text)), id=number))
    name = kind.upper() + "S"
    content, content_type = etree.tostring(notes), getattr(CONTENT_TYPE, f"WML_{name}")
    part = Part(PackURI(f"/word/{kind}s.xml"), content_type, content, old.part.package)
    old.part.relate_to(part, getattr(RELATIONSHIP_TYPE, name))
    old.core_properties.keywords = "Secret"
    through(old)
    with zipfile.ZipFile(tmp_path / "report.docx") as new:
        assert not any(b"Secret" in new.read(name) for name in new.namelist())
        assert b"Terms" in new.read(f"word/{kind}s.xml")


def test_so_does_one_that_libreoffice_saved(path, through, tmp_path):
    again = through(converted(path, "docx"))
    assert texts(again, "Heading 1") == ["Data"]
    assert not any("Tableau" in text for text in texts(again))
    assert sum("media/" in name for name in parts(tmp_path / "report.docx")) == 1


def test_the_report_takes_the_place_of_the_bookmark(through):
    template = docx.Document()
    _, place, after = (template.add_paragraph(text)._p for text in ("Before", "Here", "After"))
    start, end = bookmark(1, "framestat")
    place.insert(0, start)
    after.insert(0, end)
    said = texts(through(template))
    assert (said[0], said[-1]) == ("Before", "After")
    assert "Here" not in said


def test_a_house_keeps_its_own_contents_page_numbers_tables_and_english(result, tmp_path):
    template = docx.Document()
    template.add_paragraph()._p.extend(field("TITLE", "Old title"))
    template.add_paragraph()._p.extend(field(r'TOC \o "1-3"', "No entries"))
    template.sections[0].header.paragraphs[0]._p.append(w("fldSimple", instr=" PAGE "))
    template.settings.element.append(w("defaultTableStyle", val="LightList"))
    template.save(tmp_path / "house.docx")
    options = {"title": "New title", "sections": ["data", "dimensions", "appendix"]}
    document = write(result, tmp_path / "report.docx", template=tmp_path / "house.docx", **options)
    assert texts(document).count("New title") == 1
    assert sum(each.startswith("TOC") for each in fields(document.element)) == 1
    assert document.settings.element.xpath("w:updateFields")
    assert document.sections[0].footer.is_linked_to_previous
    assert document.styles["Report Table"].base_style.name == "Light List"
    assert document.core_properties.language == "en-US"


def test_a_template_of_bare_text_is_given_all_it_lacks(through, tmp_path):
    template = docx.Document()
    template.element.body[:] = [w("p")]
    for name, link in list(template.part.rels.items()):
        if re.search("styles|settings|numbering", link.reltype):
            del template.part.rels[name]
    document = through(template)
    assert texts(document, "Heading 1") == ["Data"]
    assert text_of(document.element.body[0]) == "Museums, Reading and Music"
    assert document.sections[0].page_width.mm == pytest.approx(210, abs=0.1)


def test_columns_and_fractional_margins_set_the_width(through, tmp_path):
    template = docx.Document()
    page = template.element.body.sectPr
    page.pgSz.set(qn("w:w"), "16000.0")
    page.pgMar.set(qn("w:left"), "1799.9999999999998")
    page.replace(page.find(qn("w:cols")), w("cols", num=2, space=400))
    (width,) = through(template).element.xpath(".//w:tblW/@w:w")
    assert int(width) == pytest.approx((16000 - 3600 - 400) / 2, abs=6)


def _workbook(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")


def _changed(old, new):
    return lambda path: edit(house(path), lambda text: text.replace(old, new))


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.docx", lambda path: path.write_text(""), "damaged"),
        ("a.docx", lambda path: path.write_bytes(house(path).read_bytes()[:9000]), "damaged"),
        ("a.docx", _workbook, "no ordinary Word document"),
        ("a.docx", _changed("</w:styles>", ""), "damaged"),
        ("a.docx", _changed("w:body>", "w:boy>"), "damaged"),
        ("a.docx", _changed('w:left="1701"', 'w:left="9000"'), "too small"),
        ("a.doc", lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(99)), "old format"),
        ("a.docm", _changed("wordprocessingml.document.main", "macroEnabled.main"), "macros"),
        ("a.html", lambda path: path.write_text("{{ title }}"), r"takes a \.docx or \.dotx"),
    ],
)
def test_a_wrong_template_is_explained(name, make, cause, through, tmp_path):
    make(tmp_path / name)
    with pytest.raises(fs.FramestatError, match=f"template .*{name}.*{cause}"):
        through(tmp_path / name)
    assert [each.name for each in tmp_path.iterdir()] == [name]


def test_a_word_template_is_not_for_a_page(result, tmp_path):
    with pytest.raises(fs.FramestatError, match="a Jinja file"):
        result.report(tmp_path / "report.html", template=house(tmp_path / "house.docx"))
