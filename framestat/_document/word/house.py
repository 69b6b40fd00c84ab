"""The document that a report is written into: a house template, or a blank one."""

import re
from dataclasses import dataclass
from pathlib import Path

import docx
from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Pt

from framestat._document.office import mended_copy, refusal, refusing_damage
from framestat._document.options import Paper
from framestat._document.parts import PAGE_WIDTH
from framestat._document.word.markup import Element, w
from framestat._document.word.orphans import drop_orphans

BOOKMARK = "framestat"
"""What it covers in a template gives way to the report, and in a report it covers all of ours."""

_PAPERS = {"a4": (595.3, 841.9), "letter": (612.0, 792.0)}
_TOP, _BOTTOM, _RUNNING = 56, 52, 26
_SMALLEST = 200
_TEMPLATE_TYPE = CONTENT_TYPE.WML_DOCUMENT_MAIN.replace("document.main", "template.main")
_NEEDED = {
    RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    RELATIONSHIP_TYPE.CORE_PROPERTIES,
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.SETTINGS,
    RELATIONSHIP_TYPE.FONT_TABLE,
    RELATIONSHIP_TYPE.THEME,
}
_ODDITIES = (KeyError, ValueError, AttributeError, TypeError)
_CONTENT = (
    ".//w:t[normalize-space()] | .//w:br | .//w:drawing | .//w:pict | .//w:object | .//w:sectPr"
    " | .//w:fldChar | .//w:fldSimple | .//w:bookmarkStart[@w:name != '_GoBack'] | .//w:sdt"
    " | .//w:pageBreakBefore[not(@w:val)]"
)


@dataclass(frozen=True)
class House:
    document: Document
    place: Element
    """An empty paragraph that stands where the report goes."""
    section: Section
    width: float
    """Of a column of text, in points."""
    height: float

    def running(self, side: str, pages: str) -> Element | None:
        """The section's "header" or "footer" on such pages, which an earlier one may lend it."""
        path = f"(. | preceding::w:sectPr)/w:{side}Reference[@w:type = '{pages}']/@r:id"
        names = self.section._sectPr.xpath(path)
        return self.document.part.related_parts[names[-1]].element if names else None


def open_house(template: Path | None, paper: Paper) -> House:
    if template is None:
        return _house(_blank(), paper)
    damaged = (
        "it is damaged, or is no ordinary Word document; open it in Word, and save it as "
        "Word Document (.docx) or Word Template (.dotx)"
    )
    with refusing_damage(template, _ODDITIES, damaged):
        house = _house(_read(template), paper)
    if min(house.width, house.height) < _SMALLEST:
        raise refusal(
            template,
            f"its text is {house.width:.0f} by {house.height:.0f} points, which is too small for "
            "the tables; give it a larger page, narrower margins or fewer columns",
        )
    return house


def _read(template: Path) -> Document:
    """python-docx opens no .dotx, which differs from a document only by the type it declares."""

    def mend(name: str, part: bytes) -> bytes:
        if name == "[Content_Types].xml":
            if b"macroEnabled.main" in part or b"macroEnabledTemplate.main" in part:
                raise refusal(template, "it may hold macros; save it as .docx or .dotx")
            return part.replace(_TEMPLATE_TYPE.encode(), CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
        if name == "_rels/.rels":
            # LibreOffice misnames this link, and python-docx would add a second such part.
            return part.replace(
                b"/officedocument/2006/relationships/m", b"/package/2006/relationships/m"
            )
        return part

    locked = "it has a password, or is in Word's old format; save it as .docx, with no password"
    return docx.Document(mended_copy(template, mend, locked))


def _blank() -> Document:
    """python-docx's, less its styles and the settings that open it in compatibility mode."""
    letters = w(
        "rPr",
        w("rFonts", ascii="Arial", hAnsi="Arial", cs="Arial"),
        w("sz", val=19),
        w("szCs", val=19),
    )
    defaults = w(
        "docDefaults", w("rPrDefault", letters), w("pPrDefault", w("pPr", w("widowControl")))
    )
    mode = w(
        "compatSetting",
        name="compatibilityMode",
        uri="http://schemas.microsoft.com/office/word",
        val=15,
    )
    document = docx.Document()
    document.element.body[:] = []
    document.styles.element[:] = [defaults]
    document.settings.element[:] = [w("compat", mode), w("doNotAutoCompressPictures")]
    document.core_properties.comments = ""
    for links in (document.part.rels, document.part.package.rels):
        for name in [name for name, link in links.items() if link.reltype not in _NEEDED]:
            del links[name]
    return document


def _house(document: Document, paper: Paper) -> House:
    body = document.element.body
    body.get_or_add_sectPr()
    place = _cleared_place(document)
    own = place.xpath("following::w:sectPr[parent::w:body or parent::w:pPr]")[0]
    # Some programs write fractions of a twip, which python-docx does not read.
    for element in own.xpath("w:pgSz | w:pgMar"):
        for name, value in element.items():
            if re.fullmatch(r"-?\d+\.\d+", value):
                element.set(name, str(round(float(value))))
    section = Section(own, document.part)
    _complete_page(section, paper)
    page, margins = own.pgSz, own.pgMar
    width = page.w.pt - margins.left.pt - margins.right.pt - margins.gutter.pt
    height = page.h.pt - abs(margins.top.pt) - abs(margins.bottom.pt)
    for columns in own.findall(qn("w:cols")):
        number, gap = int(columns.get(qn("w:num"), 1)), float(columns.get(qn("w:space"), 720)) / 20
        width = (width + gap) / max(number, 1) - gap
    return House(document, place, section, width, height)


def _complete_page(section: Section, paper: Paper) -> None:
    """What a template says of its page stands."""
    width, height = _PAPERS[paper]
    side = (width - PAGE_WIDTH) / 2
    lengths = {
        "page_width": width,
        "page_height": height,
        "top_margin": _TOP,
        "right_margin": side,
        "bottom_margin": _BOTTOM,
        "left_margin": side,
        "header_distance": _RUNNING,
        "footer_distance": _RUNNING,
        "gutter": 0,
    }
    for name, points in lengths.items():
        if getattr(section, name) is None:
            setattr(section, name, Pt(points))


def _cleared_place(document: Document) -> Element:
    """At the bookmark, or else after the template's text."""
    body, place = document.element.body, w("p")
    if covered := _covered(body):
        covered[0].addprevious(place)
        if len(covered) > 1:
            # More than a placeholder: these described an earlier report.
            core = document.core_properties
            core.comments = core.keywords = core.category = ""
        # The break that ends the report's section holds that section's page.
        for section in covered[-1].xpath("*[local-name() = 'pPr']/*[local-name() = 'sectPr']"):
            covered[-1].addnext(w("p", w("pPr", section)))
    else:
        body.sectPr.addprevious(place)
        for block in place.itersiblings(preceding=True):
            if block.tag != qn("w:p") or block.xpath(_CONTENT):
                break
            covered.append(block)
    for block in covered:
        body.remove(block)
    drop_orphans(document)
    return place


def _covered(body: Element) -> list[Element]:
    """Whole paragraphs and tables. LibreOffice may save a long bookmark as one at each end."""
    starts = [
        each
        for each in body.iter(qn("w:bookmarkStart"))
        if each.get(qn("w:name"), "").casefold() == BOOKMARK
    ]
    if not starts:
        return []
    ends = body.xpath(f".//w:bookmarkEnd[@w:id = {int(starts[-1].get(qn('w:id')))}]")
    end = ends[0] if ends else starts[-1]
    first, last = (
        body.index(next(x for x in (mark, *mark.iterancestors()) if x.getparent() is body))
        for mark in (starts[0], end)
    )
    # Word ends the bookmark of a whole paragraph at the start of the next.
    is_at_start = next(end.itersiblings(qn("w:r"), preceding=True), None) is None
    if last > first and end.getparent().tag == qn("w:p") and is_at_start:
        last -= 1
    return body[first : last + 1]
