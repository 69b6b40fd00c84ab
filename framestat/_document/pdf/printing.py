"""From the page to a PDF, through WeasyPrint."""

import importlib
import io
import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout
from types import ModuleType
from typing import Any, NamedTuple

from framestat._document.html.layout import Page
from framestat._errors import MissingExtraError
from framestat._support.progress import tell
from framestat._support.threads import uncollected

_POINTS_PER_PIXEL = 0.75
_TOP_MARGIN, _BOTTOM_MARGIN = 56, 52
"""In points, as print.css has them."""
_NOISY = ("weasyprint", "fontTools")
_LOADED_LATE = ("fontTools.subset", "fontTools.subset.timer", "fontTools.ttLib.ttFont")
_ONE_AT_A_TIME = threading.RLock()
_HOW_TO_INSTALL = """\
a PDF needs WeasyPrint and the system's Pango library, which could not be loaded. Install it:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
  Windows:         install MSYS2, run pacman -S mingw-w64-x86_64-pango in its shell, and set
                   WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\mingw64\\bin
Or write the report as .docx, which needs only python-docx, and save it as a PDF from Word;
or as .html, which needs nothing more, and print it from a browser."""


class Pdf(NamedTuple):
    content: bytes
    n_pages: int
    missing_letters: str
    """Those that no installed font has."""


@contextmanager
def _quiet() -> Iterator[None]:
    """WeasyPrint and fontTools log every step, which is of no use to a report's author.

    Only this thread's records are held back.
    """
    own, handled = threading.get_ident(), sys.exception()

    def is_anothers(record: logging.LogRecord) -> bool:
        if threading.get_ident() != own:
            return True
        # While it paints a figure, WeasyPrint logs even Ctrl-C as a fault, and goes on without it.
        caught = sys.exception()
        if caught is not None and caught is not handled and not isinstance(caught, Exception):
            raise caught
        return False

    names = [name for name in list(logging.root.manager.loggerDict) if name.startswith(_NOISY)]
    loggers = [logging.getLogger(name) for name in {*names, *_LOADED_LATE}]
    with _ONE_AT_A_TIME:
        for logger in loggers:
            logger.addFilter(is_anothers)
        try:
            yield
        finally:
            for logger in loggers:
                logger.removeFilter(is_anothers)


def load_weasyprint() -> ModuleType:
    try:
        # It prints advice of its own when it fails, but other threads' output must not be lost.
        with redirect_stdout(io.StringIO()) if threading.active_count() == 1 else nullcontext():
            return importlib.import_module("weasyprint")
    except (OSError, ImportError) as error:
        raise MissingExtraError(_HOW_TO_INSTALL) from error


def _laid_out(page: str) -> Any:
    """Only what the page itself holds is read: no URL and no file."""
    weasyprint = load_weasyprint()

    class EmbeddedOnly(weasyprint.urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.startswith("data:"):
                raise ValueError(f"a report reads nothing outside itself: {url}")
            return super().fetch(url, headers)

    return weasyprint.HTML(string=page, url_fetcher=EmbeddedOnly()).render()


class Printer:
    """It keeps its last layout, in case the page that was measured is the one to print."""

    def __init__(self) -> None:
        self._page, self._document = "", None

    def _layout_of(self, page: str) -> Any:
        if page != self._page:
            self._document = None
            self._page, self._document = page, _laid_out(page)
        return self._document

    def measure(self, page: str) -> list[Page]:
        with _quiet(), uncollected():
            return _measured(self._layout_of(page).pages)

    def pdf(self, page: str) -> Pdf:
        with _quiet(), uncollected():
            document = self._layout_of(page)
            tell(2, 3)
            content = document.write_pdf()
        return Pdf(content, len(document.pages), _missing_letters(document))


def _measured(sheets: list[Any]) -> list[Page]:
    return [
        Page(
            _TOP_MARGIN,
            sheet.height * _POINTS_PER_PIXEL - _BOTTOM_MARGIN,
            {
                name: (box[1] * _POINTS_PER_PIXEL, box[3] * _POINTS_PER_PIXEL)
                for name, box in sheet.anchors.items()
                if name.startswith("part-")
            },
        )
        for sheet in sheets
    ]


def _missing_letters(document: Any) -> str:
    """WeasyPrint has no public name for these. If it drops this one, only a warning is lost."""
    try:
        codes = {code for font in document.fonts.values() for code in font.missing}
        return "".join(sorted(map(chr, codes)))
    except (AttributeError, TypeError):
        return ""
