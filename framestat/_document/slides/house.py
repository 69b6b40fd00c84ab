"""The empty deck that slides are added to: a house template's masters, or our own."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import pptx
from lxml.etree import tostring
from pptx.exc import PythonPptxError
from pptx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from pptx.opc.package import OpcPackage, Part, XmlPart
from pptx.opc.packuri import PackURI
from pptx.presentation import Presentation as Deck

from framestat._document.office import mended_copy, refusal, refusing_damage
from framestat._document.presentation import Presentation
from framestat._document.slides.colours import Paints, paints_of
from framestat._document.slides.layouts import Layout, choose_layouts
from framestat._document.slides.markup import Element, find, local, remove, tag
from framestat._support.colours import ACCENT
from framestat._text.wording import TEMPLATES

_OTHER_KINDS = re.compile(rb"presentationml\.(?:template|slideshow)\.main")
_MACROS = re.compile(rb"powerpoint\.\w+\.macroEnabled\.main")
_ODDITIES = (LookupError, ValueError, AttributeError, TypeError, ArithmeticError, PythonPptxError)
_LOOK = {
    RELATIONSHIP_TYPE.SLIDE_MASTER,
    RELATIONSHIP_TYPE.THEME,
    RELATIONSHIP_TYPE.TABLE_STYLES,
    RELATIONSHIP_TYPE.FONT,
}
_EXPECTED = {
    RELATIONSHIP_TYPE.PRES_PROPS: (
        "presProps",
        CONTENT_TYPE.PML_PRES_PROPS,
        tag("p:presentationPr"),
    ),
    RELATIONSHIP_TYPE.VIEW_PROPS: ("viewProps", CONTENT_TYPE.PML_VIEW_PROPS, tag("p:viewPr")),
    RELATIONSHIP_TYPE.TABLE_STYLES: (
        "tableStyles",
        CONTENT_TYPE.PML_TABLE_STYLES,
        tag("a:tblStyleLst", **{"def": "{5C22544A-7EE6-4342-B048-85BDC9FD1C3A}"}),
    ),
}
"""PowerPoint expects these parts, though they may be empty."""
_SETTINGS = {
    "sldMasterIdLst",
    "sldIdLst",
    "sldSz",
    "notesSz",
    "embeddedFontLst",
    "kinsoku",
    "defaultTextStyle",
}


@dataclass(frozen=True)
class House:
    deck: Deck
    cover: Layout
    content: Layout
    paints: Paints


def open_house(look: Presentation) -> House:
    template = look.template
    if template is None:
        return _house(
            pptx.Presentation(_blank(look.accent)), None, tag("a:schemeClr", val="accent1")
        )
    accent = None if look.accent == ACCENT else tag("a:srgbClr", val=look.accent[1:].upper())
    damaged = (
        "it is damaged, or is no ordinary presentation; open it in PowerPoint, and save it as "
        "PowerPoint Presentation (.pptx) or PowerPoint Template (.potx)"
    )
    with refusing_damage(template, _ODDITIES, damaged):
        return _house(_read(template), template, accent)


def _house(deck: Deck, template: Path | None, accent: Element | None) -> House:
    if (layouts := choose_layouts(deck)) is None:
        raise refusal(
            template,
            "none of its layouts has a title with room for a chart; in PowerPoint's "
            "Slide Master view, add a layout such as Title and Content",
        )
    _empty(deck)
    _number_parts(deck.part.package)
    cover, content = layouts
    return House(deck, cover, content, paints_of(content, accent))


def _read(template: Path) -> Deck:
    """python-pptx opens no .potx, which differs from a presentation only by its declared type."""

    def mend(name: str, part: bytes) -> bytes:
        if name != "[Content_Types].xml":
            return part
        if _MACROS.search(part):
            raise refusal(template, "it may hold macros; save it as .pptx or .potx")
        return _OTHER_KINDS.sub(b"presentationml.presentation.main", part)

    locked = "it has a password, or is in the old format; save it as .pptx, with no password"
    return pptx.Presentation(mended_copy(template, mend, locked))


def _blank(accent: str) -> io.BytesIO:
    """Our own template, which is kept as text: the files of its archive."""
    folder, content = TEMPLATES / "slides", io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for file in sorted(folder.rglob("*.*")):
            name = file.relative_to(folder).as_posix()
            name = {"types.xml": "[Content_Types].xml", "package.rels": "_rels/.rels"}.get(
                name, name
            )
            archive.writestr(name, file.read_text("utf-8").replace(ACCENT[1:], accent[1:].upper()))
    return content


def _empty(deck: Deck) -> None:
    """Only what is linked gets saved. So all is cut off but the masters and their look."""
    main, package = deck.part, deck.part.package
    for name, link in list(package._rels.items()):
        if link.reltype != RELATIONSHIP_TYPE.OFFICE_DOCUMENT:
            package.drop_rel(name)
    for name, link in list(main.rels.items()):
        if link.reltype not in _LOOK:
            main.rels.pop(name)
    deck.element[:] = [each for each in deck.element if local(each) in _SETTINGS]
    remove(deck.element, "p:sldIdLst/*")
    deck.element.attrib.pop("firstSlideNum", None)
    for master in deck.slide_masters:
        for each in (master, *master.slide_layouts):
            _unlink_slides(each.part)
    if not find(deck.element, "p:notesSz"):
        find(deck.element, "p:sldSz")[0].addnext(tag("p:notesSz", cx=6858000, cy=9144000))
    linked = {link.reltype for link in main.rels.values()}
    for kind, (name, content_type, root) in _EXPECTED.items():
        if kind not in linked:
            part = Part(PackURI(f"/ppt/{name}.xml"), content_type, package, tostring(root))
            main.relate_to(part, kind)


def _number_parts(package: OpcPackage) -> None:
    """python-pptx would read the whole deck for each new part's name, which takes a long one
    minutes."""
    taken = {part.partname for part in package.iter_parts()}
    numbers: defaultdict[str, Iterator[int]] = defaultdict(lambda: count(1))

    def next_partname(tmpl: str) -> PackURI:
        return next(PackURI(tmpl % at) for at in numbers[tmpl] if tmpl % at not in taken)

    package.next_partname = next_partname  # type: ignore[method-assign]


def _unlink_slides(part: XmlPart) -> None:
    """A button that leads to one of the template's slides would bring that slide along."""
    unwanted = (RELATIONSHIP_TYPE.SLIDE, RELATIONSHIP_TYPE.CUSTOM_XML, RELATIONSHIP_TYPE.TAGS)
    for name, link in list(part.rels.items()):
        if link.reltype in unwanted:
            remove(part._element, f'.//*[@r:id = "{name}"]')
            part.rels.pop(name)
