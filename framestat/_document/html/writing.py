"""A document as one page for the screen."""

from framestat._document.document import Document, Written
from framestat._document.html.page import render_page
from framestat._document.presentation import Presentation


def check(presentation: Presentation) -> None:
    """It needs nothing beyond the core."""


def write(document: Document) -> Written:
    return Written(render_page(document).encode())
