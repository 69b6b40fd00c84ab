"""The deck: a cover, then the slides of each section."""

import datetime
import uuid
from collections.abc import Sequence

from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.presentation import Presentation as Deck

from framestat._document.delivery import Written
from framestat._document.document import Document
from framestat._document.office import unstamped
from framestat._document.pictures.logo import logo_picture
from framestat._document.pictures.raster import warning_of
from framestat._document.presentation import Presentation
from framestat._document.slides.house import open_house
from framestat._document.slides.markup import find, qualified, remove, tag
from framestat._document.slides.measure import Box, Text, sizes_from
from framestat._document.slides.outline import outline
from framestat._document.slides.setting import set_point
from framestat._document.slides.sheet import Pen, Sheet
from framestat._support.progress import stage
from framestat._text.printable import printable, shortened
from framestat._version import __version__

_SECTIONS = "{521415D9-36F7-43E2-AB2F-B90AF26B5E84}"
_LONGEST_PROPERTY = 255
_LOGO_SCALE, _LOGO_MARGIN = 1.6, 30


def check(look: Presentation) -> None:
    if look.template:
        open_house(look)


def write(document: Document) -> Written:
    stage("Writing the slides", 100)
    look = document.presentation
    pen = Pen(open_house(look), look.words)
    deck, starts = pen.house.deck, [(document.title, 0)]
    _cover(pen, look, document.title)
    every = outline(document.sections, document.title, look.words)
    for section, points in zip(document.sections, every, strict=True):
        if points and section.title:
            starts.append((section.title, len(deck.slides)))
        for sheet, notes in (each for point in points for each in set_point(point, pen)):
            sheet.running(len(deck.slides), "" if look.template else section.title)
            sheet.notes(notes)
    _list_parts(deck, starts)
    _describe(deck, look, document.title)
    return Written(unstamped(deck.save), warning=warning_of(pen.missing_letters))


def _cover(pen: Pen, look: Presentation, title: str) -> None:
    layout = pen.house.cover
    sheet, slot = Sheet(pen, layout), layout.title
    sizes = sizes_from(slot.size, 14)
    size = slot.face.size_for([Text(title)], slot.inner, sizes) or sizes[-1]
    # Slightly smaller type may save a last line of one word.
    near = [each for each in sizes if 0.85 * size <= each <= size]
    size = min(near, key=lambda each: slot.face.lines(Text(title), each, slot.inner.width))
    sheet.title(slot.face.clipped(Text(title), size, slot.inner).text, size)
    byline = " · ".join(filter(None, (look.author, look.date)))
    lines = [Text(look.subtitle), Text(byline, scale=0.8, before=0.5)]
    taken = [slot.box, *layout.ornaments]
    if texts := [each for each in lines if each.text]:
        below = slot.inner._replace(top=slot.box.bottom + 6, height=70)
        below = (
            below if below.bottom < layout.page.bottom else below._replace(top=slot.box.top - 76)
        )
        box, face = (layout.body.inner, layout.body.face) if layout.body else (below, pen.face)
        sizes = sizes_from(min(layout.body.size if layout.body else 20, 24), 11)
        if (fitting := face.size_for(texts, box, sizes)) is None:
            joined = Text(" · ".join(each.text for each in texts))
            texts = [face.clipped(joined, fitting := sizes[-1], box)]
        if layout.body:
            sheet.subtitle(layout.body, texts, fitting)
        else:
            sheet.text("Subtitle", box, texts, fitting)
        taken.append(box)
    if look.logo:
        logo, page = logo_picture(look.logo), layout.page
        width, height = _LOGO_SCALE * logo.width, _LOGO_SCALE * logo.height
        corners = [
            Box(x, y, width, height)
            for y in (_LOGO_MARGIN, page.bottom - _LOGO_MARGIN - height)
            for x in (page.right - _LOGO_MARGIN - width, _LOGO_MARGIN)
        ]
        sheet.logo(logo, min(corners, key=lambda box: sum(map(box.meets, taken))))
    sheet.notes([title, look.subtitle, byline])


def _list_parts(deck: Deck, starts: Sequence[tuple[str, int]]) -> None:
    """The notes' master, which python-pptx leaves unlisted, and PowerPoint's sections."""
    link = tag("p:notesMasterId")
    master = deck.notes_master.part
    link.set(qualified("r:id"), deck.part.relate_to(master, RELATIONSHIP_TYPE.NOTES_MASTER))
    find(deck.element, "p:sldMasterIdLst")[0].addnext(tag("p:notesMasterIdLst", link))
    numbers, sections = find(deck.element, "p:sldIdLst/p:sldId/@id"), []
    for (name, start), (_, end) in zip(starts, [*starts[1:], ("", None)], strict=True):
        slides = tag("p14:sldIdLst", *(tag("p14:sldId", id=each) for each in numbers[start:end]))
        key = f"{{{uuid.UUID(int=start + 1)}}}".upper()
        sections.append(tag("p14:section", slides, name=shortened(printable(name), 80), id=key))
    deck.element.append(
        tag("p:extLst", tag("p:ext", tag("p14:sectionLst", *sections), uri=_SECTIONS))
    )


def _describe(deck: Deck, look: Presentation, title: str) -> None:
    core = deck.core_properties
    texts = (
        shortened(printable(x), _LONGEST_PROPERTY) for x in (title, look.subtitle, look.author)
    )
    core.title, core.subject, core.author = texts
    core.last_modified_by = f"framestat {__version__}"
    remove(core._element, "*[local-name() = 'modified']")
    if look.day:
        core.created = core.modified = datetime.datetime.combine(look.day, datetime.time(12))
