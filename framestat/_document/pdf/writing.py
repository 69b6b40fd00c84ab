"""A document as a PDF: its page, fitted to the paper and printed."""

from framestat._document.document import Document, Written
from framestat._document.html.page import render_page
from framestat._document.pdf.printing import Printer, load_weasyprint
from framestat._document.presentation import Presentation
from framestat._errors import quoted
from framestat._support.progress import stage


def check(presentation: Presentation) -> None:
    load_weasyprint()


def write(document: Document) -> Written:
    printer = Printer()
    page = render_page(document, printer.measure)
    stage("Setting the pages", 100)
    pdf = printer.pdf(page)
    warning = pdf.missing_letters and (
        f"no installed font has {quoted(pdf.missing_letters, 5)}, so the PDF shows empty boxes "
        "in their place; install a font for that script, such as one of the Noto family, or "
        "write the report as .html, which uses its reader's fonts"
    )
    return Written(pdf.content, pdf.n_pages, warning)
