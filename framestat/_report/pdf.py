"""From the page to a PDF, through WeasyPrint."""

import gc
import importlib
import io
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from types import ModuleType
from typing import Any

from framestat._errors import MissingExtraError
from framestat._report.layout import Page

_POINTS_PER_PIXEL = 0.75
_TOP_MARGIN, _BOTTOM_MARGIN = 56, 52
"""In points, as print.css has them."""
_NOISY = ("weasyprint", "weasyprint.progress", "fontTools")
_HOW_TO_INSTALL = """\
a PDF needs WeasyPrint and the system's Pango library, which could not be loaded. Install it:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
  Windows:         install MSYS2, run pacman -S mingw-w64-x86_64-pango in its shell, and set
                   WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\mingw64\\bin
Or write the report as .html, which needs nothing more, and print it from a browser."""


@contextmanager
def _quiet() -> Iterator[None]:
    """WeasyPrint and fontTools log every step, which is of no use to a report's author."""
    loggers = [logging.getLogger(name) for name in _NOISY]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.CRITICAL)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


@contextmanager
def _uncollected() -> Iterator[None]:
    """A layout makes a great many objects that all stay in use, so collecting only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def load_weasyprint() -> ModuleType:
    try:
        with _quiet(), redirect_stdout(io.StringIO()):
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


def measure_pages(page: str) -> list[Page]:
    with _quiet(), _uncollected():
        sheets = _laid_out(page).pages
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


def render_pdf(page: str) -> tuple[bytes, int]:
    """The file, and its number of pages."""
    with _quiet(), _uncollected():
        document = _laid_out(page)
        return document.write_pdf(), len(document.pages)
