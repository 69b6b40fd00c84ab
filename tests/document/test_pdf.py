import http.server
import logging
import re
import threading

import pytest
from PIL import Image
from pypdf import PdfReader

from framestat._demo.survey import ACTIVE_COLUMNS, VARIABLE_LABELS, demo_survey
from tests.report.reading import DAY, require_pdf, squeezed
from tests.report.surveys import hostile_survey, long_survey, scripts_survey
from tests.support import SMOKING

TITLE = "Leisure & <culture>"


def pdf_of(result, folder, **options):
    require_pdf()
    result.report(folder / "report.pdf", **{"date": DAY, "stability": False, **options})
    return PdfReader(folder / "report.pdf")


def texts(reader):
    return [squeezed(page.extract_text()) for page in reader.pages]


def placed_texts(page):
    """Each piece of text, with where it starts in points from the bottom left corner."""
    found = []

    def visit(text, frame, line, font, size):
        x, y = line[4:]
        if text.strip():
            place = (x * frame[0] + y * frame[2] + frame[4], x * frame[1] + y * frame[3] + frame[5])
            found.append((text.strip(), *place))

    page.extract_text(visitor_text=visit)
    return found


def body(page):
    return [each for each in placed_texts(page) if 50 < each[2] < float(page.mediabox.height) - 54]


def bookmarks(reader, outline=None):
    for item in reader.outline if outline is None else outline:
        if isinstance(item, list):
            yield from bookmarks(reader, item)
        else:
            yield item.title, reader.get_destination_page_number(item)


@pytest.fixture(scope="module")
def result():
    survey = demo_survey(600)
    return survey.mca(list(ACTIVE_COLUMNS), supplementary=["Age group", "Gender"]).rotate(3)


@pytest.fixture(scope="module")
def reader(result, tmp_path_factory):
    return pdf_of(result, tmp_path_factory.mktemp("pdf"), title=TITLE, author="Survey unit")


def test_it_carries_its_title_author_and_language_on_a4(reader):
    assert (reader.metadata.title, reader.metadata.author) == (TITLE, "Survey unit")
    assert reader.trailer["/Root"]["/Lang"] == "en"
    assert [round(side) for side in reader.pages[0].mediabox[2:]] == [595, 842]


def test_the_first_page_has_the_findings_and_the_map(reader, result):
    first = texts(reader)[0]
    for axis in (1, 2, 3):
        assert result.interpret(axis).categories["contribution"].idxmax()[1] in first
    assert "Figure 1. The active categories in plane 1–2" in first
    assert VARIABLE_LABELS["Museums"] in first
    assert not any(page.images for page in reader.pages)


def test_bookmarks_and_contents_lead_to_the_right_pages(reader):
    pages, marks = texts(reader), dict(bookmarks(reader))
    for title in ("Data", "How many axes", "Axis 2", "Rotation", "Appendix", "Method"):
        assert title in pages[marks[title]]
        assert f"{title} {marks[title] + 1} " in pages[1]


def test_later_pages_have_a_running_title_and_a_number(reader):
    for number, text in enumerate(texts(reader)[1:], 2):
        assert TITLE in text
        assert f"{number} / {len(reader.pages)}" in text


def test_no_page_is_mostly_blank_or_ends_with_a_heading(reader):
    headings = {title for title, _ in bookmarks(reader)}
    for page in reader.pages[:-1]:
        text, _, y = min(body(page), key=lambda each: each[2])
        assert y < float(page.mediabox.height) / 2
        assert text not in headings


def test_a_long_table_repeats_its_header_and_keeps_whole_questions(tmp_path):
    survey = long_survey(24, 300)
    reader = pdf_of(
        survey.iloc[:, :24].mca(n_axes=2), tmp_path, sections="appendix", paper="letter"
    )
    pages = [text for text in texts(reader) if "Strongly agree" in text]
    assert len(pages) > 1
    assert all("Contribution (%)" in text for text in pages)
    assert [round(side) for side in reader.pages[0].mediabox[2:]] == [612, 792]
    assert all(60 < x < 547 for page in reader.pages for _, x, _ in body(page))


def test_other_scripts_and_hostile_labels_are_printed_as_typed(tmp_path):
    frame = scripts_survey().iloc[:, 1:4].join(hostile_survey().iloc[:, :2])
    reader = pdf_of(frame.mca(), tmp_path, sections=["findings", "data"], language="fr")
    text = " ".join(texts(reader))
    for label in ("Поэзия", "Ταβέρνα", "Châteaux", "$5 to $10", "{{ 7*7 }}", r"$\frac{a}{$"):
        assert label in text
    assert reader.trailer["/Root"]["/Lang"] == "fr"
    assert re.search(r"\d,\d %", text)


def test_a_dated_pdf_is_the_same_file_and_is_written_in_silence(tmp_path, caplog, capfd):
    contents = []
    for _ in range(2):
        with caplog.at_level(logging.INFO):
            pdf_of(SMOKING.mca.contingency(), tmp_path, sections="findings")
        contents.append((tmp_path / "report.pdf").read_bytes())
    assert contents[0] == contents[1]
    assert [r.name for r in caplog.records if r.name.startswith(("weasy", "fontTools"))] == []
    assert capfd.readouterr() == ("", "")


def test_rendering_fetches_no_url_and_reads_no_file(tmp_path):
    requests = []

    class Recorder(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    Image.new("RGB", (8, 8)).save(picture := tmp_path / "picture.png")
    with http.server.HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        (tmp_path / "t.jinja").write_text(
            '{% extends "framestat/report.html" %}{% block footer %}'
            f'<img src="http://127.0.0.1:{server.server_port}/a.png"><img src="{picture.as_uri()}">'
            "{% endblock %}"
        )
        options = {"template": tmp_path / "t.jinja", "sections": "data"}
        try:
            plain = pdf_of(SMOKING.mca.contingency(), tmp_path, **options)
        finally:
            server.shutdown()
    assert (requests, len(plain.pages[0].images)) == ([], 0)
    with_logo = pdf_of(SMOKING.mca.contingency(), tmp_path, logo=picture, sections="data")
    assert len(with_logo.pages[0].images) == 1
