import io
import re
import sys
from xml.etree import ElementTree

import docx
import pandas as pd
import pytest
from docx.oxml.ns import qn
from PIL import Image

import framestat as fs
from framestat._document.word import body
from tests.document.word.documents import (
    fields,
    pages,
    parts,
    picture,
    schema_errors,
    text_of,
    texts,
    write,
)
from tests.report.reading import squeezed, written
from tests.report.surveys import HOSTILE, hostile_survey
from tests.test_manners import run_python

pytestmark = pytest.mark.xdist_group("word")
COVER = {"title": "Leisure", "subtitle": "Simulated", "author": "Survey unit"}


@pytest.fixture(scope="module")
def path(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    (folder / "logo.jpg").write_bytes(picture("jpeg"))
    write(result, folder / "report.docx", logo=folder / "logo.jpg", **COVER)
    return folder / "report.docx"


@pytest.fixture(scope="module")
def document(path):
    return docx.Document(path)


def test_it_is_valid_by_the_schema(path):
    assert schema_errors(path) == []


def test_it_says_all_that_the_page_says(result, document, tmp_path):
    page = written(result, tmp_path, **COVER)
    source = re.sub(r"<(svg|style|script|nav)\b.*?</\1>", "", page.source, flags=re.DOTALL)
    said = squeezed(" ".join(texts(document)))
    sentences = [squeezed(text) for text in type(page)(source)._texts]
    assert len(sentences) > 300
    assert [text for text in sentences if text not in said] == []


def test_each_row_of_a_table_holds_the_pages_numbers(result, document, tmp_path):
    cells = (row.iterchildren(qn("w:tc")) for row in document.element.iter(qn("w:tr")))
    rows = ["|".join(filter(None, (text_of(c).removeprefix("■ ") for c in row))) for row in cells]
    wanted = ["|".join(row) for row in written(result, tmp_path).rows]
    assert len(wanted) > 50
    assert [row for row in wanted if not any(row in own for own in rows)] == []


def test_tables_fit_the_page_fill_their_grid_and_repeat_their_headers(document):
    page = document.sections[0]
    room = page.page_width.twips - page.left_margin.twips - page.right_margin.twips
    tables = list(document.element.iter(qn("w:tbl")))
    assert len(tables) > 8
    for table in tables:
        columns = [int(width) for width in table.xpath("w:tblGrid/w:gridCol/@w:w")]
        assert sum(columns) <= room + len(columns)
        assert {sum(cell.grid_span for cell in row.tc_lst) for row in table.tr_lst} == {
            len(columns)
        }
        is_data = table.tblStyle_val == document.styles["Report Table"].style_id
        assert bool(table.tr_lst[0].xpath("w:trPr/w:tblHeader")) == is_data
        assert table.getnext().tag == qn("w:p")


def test_styles_do_the_formatting(document):
    content = document.element.body
    known = {style.style_id for style in document.styles}
    assert set(content.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val")) <= known
    assert not content.xpath(".//w:p[not(w:pPr/w:pStyle)] | .//w:jc | .//w:spacing")
    direct = content.xpath(".//w:r[w:rPr/*[not(self::w:rStyle)]]")
    assert {text_of(run) for run in direct} == {"■ "}
    assert texts(document, "Heading 1")[:2] == ["Findings", "Data"]


def test_fields_number_the_captions(document):
    for word, style in (("Figure", "Caption"), ("Table", "Table Caption")):
        captions = texts(document, style)
        labels = [f"{word} {number}" for number in range(1, len(captions) + 1)]
        assert [text.partition(".")[0] for text in captions] == labels
        assert fields(document.element).count(rf"SEQ {word} \* ARABIC") == len(captions) > 5


def test_figures_are_sharp_and_described(document, path):
    figures, files = document.element.xpath(".//wp:inline"), document.part.related_parts
    assert len(figures) == len(texts(document, "Caption"))
    for figure, caption in zip(figures, texts(document, "Caption"), strict=True):
        assert figure.docPr.get("descr").startswith(caption.partition(". ")[2])
        raster, *vectors = (files[name].blob for name in figure.xpath(".//@r:embed"))
        image = Image.open(io.BytesIO(raster))
        assert image.width / figure.extent.cx.inches == pytest.approx(300, abs=1)
        assert image.height / figure.extent.cy.inches == pytest.approx(300, abs=1)
        assert image.convert("L").getextrema()[0] < 100
        assert len(vectors) == ("individuals" not in caption)
        for vector in vectors:
            assert len(list(ElementTree.fromstring(vector).itertext())) > 3
            assert b" href=" not in vector
    assert path.stat().st_size < 60_000 * len(figures)


def test_word_is_given_contents_to_renew(document, path):
    assert r'TOC \o "1-2" \h \z' in fields(document.element)
    assert document.settings.element.xpath("w:updateFields/@w:val") == ["true"]
    assert texts(document, "toc 1") == texts(document, "Heading 1")
    assert texts(document, "toc 2") == texts(document, "Heading 2")
    root = ElementTree.fromstring(parts(path)["word/document.xml"])
    marks = [each.get(qn("w:fldCharType")) for each in root.iter(qn("w:fldChar"))]
    assert marks.count("begin") == marks.count("separate") == marks.count("end")
    assert all("w15" in each.nsmap for each in document.element.xpath(".//*[@Requires]"))


def test_libreoffice_gives_true_page_numbers_and_the_map_on_the_first_page(document, path):
    sheets = pages(path)
    assert "Figure 1." in sheets[0]
    assert "Contents" in sheets[1]
    for number, sheet in enumerate(sheets, 1):
        assert f"{number} / {len(sheets)}" in sheet
    for heading in ("How many axes", "The axes", "Appendix", "Reproducing the result"):
        (number,) = re.findall(rf"{heading} ?\.{{5,}} ?(\d+)", sheets[1])
        assert re.search(rf"{heading} [A-Z]", sheets[int(number) - 1])


def test_it_has_its_properties_language_and_paper(result, document, tmp_path):
    core = document.core_properties
    assert (core.title, core.subject, core.author) == tuple(COVER.values())
    assert (core.language, str(core.created.date()), core.comments) == ("en-GB", "2024-03-01", "")
    assert document.sections[0].page_width.mm == pytest.approx(210, abs=0.1)
    options = {"language": "fr", "paper": "letter", "sections": "data", "title": "é " * 200}
    french = write(result, tmp_path / "fr.docx", **options)
    assert french.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["fr-FR"]
    assert french.sections[0].page_height.inches == 11
    assert r"SEQ Tableau \* ARABIC" in fields(french.element)
    assert not french.settings.element.xpath("w:updateFields")


def test_the_same_report_is_the_same_file(result, tmp_path, monkeypatch):
    write(result, tmp_path / "first.docx", sections="findings")
    monkeypatch.setattr("time.time", lambda: 2e9)
    write(result, tmp_path / "second.docx", sections="findings")
    assert (tmp_path / "first.docx").read_bytes() == (tmp_path / "second.docx").read_bytes()


def test_labels_stay_text(tmp_path):
    survey = hostile_survey().replace({"W" * 90: "\0\x0b\x1b\ufffe{ PAGE }"})
    result = survey.mca(supplementary="<b>group</b>", n_axes=2).name_axes({1: '"/><w:p>\x01'})
    options = {"title": "</w:t>\x02&", "sections": ["findings", "data", "appendix"]}
    document = write(result, tmp_path / "report.docx", **options)
    said = texts(document)
    assert {"</w:t> &", "bell  and break", *HOSTILE[:-1]} <= set(said)
    assert any("“ { PAGE }”" in text for text in said)
    assert {each.split()[0] for each in fields(document.element)} == {"SEQ", "TOC", "PAGEREF"}
    assert schema_errors(tmp_path / "report.docx") == []


def test_words_that_run_from_the_right_are_marked(tmp_path):
    counts = pd.DataFrame([[9, 2], [3, 8]], ["לא מסכים (2)", "yes"], ["a", "b"])
    document = write(fs.contingency(counts), tmp_path / "report.docx", sections="data")
    assert {text_of(run) for run in document.element.xpath(".//w:r[w:rPr/w:rtl]")} == {"לא מסכים"}
    assert any(text.startswith("לא מסכים (2)") for text in texts(document))


def test_a_letter_that_no_font_has_is_warned_of_once(result, tmp_path):
    with pytest.warns(fs.FramestatWarning, match="no installed font") as caught:
        write(result.name_axes({1: "\U000e0fff"}), tmp_path / "report.docx", sections="findings")
    assert len(caught) == 1


def test_logos_that_word_may_not_show_are_explained(result, tmp_path):
    logo, path = tmp_path / "logo", tmp_path / "report.docx"
    logo.write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10"/>')
    with pytest.warns(fs.FramestatWarning, match="SVG logo"):
        document = write(result, path, logo=logo, sections="data")
    (size,) = document.element.xpath(".//wp:anchor/wp:extent")
    assert size.cx == 3 * size.cy
    logo.write_bytes(picture()[:12])
    with pytest.raises(fs.FramestatError, match="logo is damaged"):
        write(result, path, logo=logo, sections="data")


def test_a_failure_leaves_the_earlier_file_whole(result, tmp_path, monkeypatch):
    (path := tmp_path / "report.docx").write_text("earlier")
    monkeypatch.setattr(body, "draw_picture", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write(result, path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


def test_without_the_extra_it_says_what_to_install(result, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "docx", None)
    with pytest.raises(fs.FramestatError, match=r"framestat\[word\].*pip install python-docx"):
        result.report(tmp_path / "report.docx")


def test_it_needs_no_pango_whose_message_offers_it(tmp_path):
    code = """
        import sys
        sys.modules["weasyprint"] = None
        import framestat as fs
        survey = fs.demo_survey(200)
        survey.mca.report(sys.argv[1] + ".docx", ["Music", "Sport"], sections="findings")
        try:
            survey.mca.report(sys.argv[1] + ".pdf", ["Music", "Sport"])
        except fs.FramestatError as error:
            print(".docx" in str(error))
    """
    assert run_python(code, tmp_path / "report") == ["True"]
    assert "Findings" in texts(docx.Document(tmp_path / "report.docx"))
