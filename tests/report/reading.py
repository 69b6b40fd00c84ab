"""Reading a written report back."""

import datetime
from html.parser import HTMLParser

import pytest

from framestat._document.pdf.printing import load_weasyprint
from framestat._errors import MissingExtraError

DAY = datetime.date(2024, 3, 1)


def require_pdf():
    try:
        load_weasyprint()
    except MissingExtraError:
        pytest.skip("a PDF needs the system's Pango library")


def squeezed(text):
    return " ".join(text.split())


class Page(HTMLParser):
    """An HTML report: its elements, and the text that a reader sees."""

    def __init__(self, source):
        super().__init__()
        self.source, self.elements, self.rows, self._texts = source, [], [], []
        self._open = None
        self.feed(source)
        self.text = squeezed(" ".join(self._texts))

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._open = self._open if tag == "i" else tag
        if tag == "tr":
            self.rows.append([])

    def handle_data(self, data):
        if self._open not in ("style", "script"):
            self._texts.append(data)
        if self._open in ("td", "th") and data.strip():
            self.rows[-1].append(data.strip())

    def tags(self, name):
        return [attributes for tag, attributes in self.elements if tag == name]

    @property
    def sections(self):
        return [attributes["id"] for attributes in self.tags("section")]


def written(result, folder, **options):
    path = folder / "report.html"
    result.report(path, **{"stability": False, "date": DAY, **options})
    return Page(path.read_text(encoding="utf-8"))
