"""One slide, and the text, frames and pictures that are set on it."""

import io
from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any

from pptx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from pptx.opc.package import Part
from pptx.oxml.slide import CT_NotesSlide
from pptx.parts.slide import NotesSlidePart
from pptx.util import Emu

from framestat._document.pictures.raster import Picture
from framestat._document.slides.house import House
from framestat._document.slides.layouts import Layout, Slot
from framestat._document.slides.markup import Element, find, qualified, remove, tag
from framestat._document.slides.measure import BULLET_INDENT, Box, Face, Text
from framestat._text.printable import printable
from framestat._text.wording import Wording

_NUMBER_FIELD = "{C1FF6DA9-008F-8B48-92A6-B652298478BF}"
_VECTOR = "{96DAC541-7B7A-43D3-8B79-37D633B846F1}"
_NO_INSETS = {"lIns": 0, "tIns": 0, "rIns": 0, "bIns": 0}


class Pen:
    """Writes text in a house's type, at the scale of its slides."""

    def __init__(self, house: House, words: Wording) -> None:
        self.house, self.words, self.paints = house, words, house.paints
        body, self.unit = house.content.body, house.content.unit
        self.font = body.font if body else "+mn-lt"
        own = body.face if body else house.content.title.face
        self.face = Face(own.wide, own.leading)
        self.language = words.language if words.language.replace("-", "").isalpha() else None
        self.missing_letters: set[str] = set()

    def length(self, points: float) -> Emu:
        return Emu(round(points * self.unit))

    def letters(self, kind: str, size: float, paint: str, **style: object) -> Element:
        """Without a paint, a placeholder's own colour and font stand."""
        font = tag("a:latin", typeface=self.font) if paint else None
        fill = self.paints.fill(paint) if paint else None
        hundredths = 50 * round(size * self.unit / 127 / 50 - 0.01)
        return tag(kind, fill, font, lang=self.language, sz=max(hundredths, 100), **style)

    def paragraphs(
        self, texts: Sequence[Text], size: float, paint: str = "ink", align: str | None = "l"
    ) -> Iterator[Element]:
        """All that bears on their height is stated, as that is what was measured."""
        for at, text in enumerate(texts):
            own = size * text.scale
            indent = self.length(BULLET_INDENT * own * text.is_item)
            before = round(text.before * own * self.unit / 127) * (at > 0)
            bullet = [tag("a:buFont", typeface="Arial"), tag("a:buChar", char="•")]
            properties = tag(
                "a:pPr",
                tag("a:lnSpc", tag("a:spcPct", val=100_000)),
                tag("a:spcBef", tag("a:spcPts", val=before)),
                tag("a:spcAft", tag("a:spcPts", val=0)),
                *(bullet if text.is_item else [tag("a:buNone")]),
                marL=indent,
                indent=-indent,
                algn=align,
            )
            runs = []
            for words, bold in ((text.lead, 1), (text.whole[len(text.lead) :], None)):
                if words:
                    colour = text.paint if bold and text.paint else paint
                    letters = self.letters("a:rPr", own, colour, b=bold, cap="none", spc=0)
                    letters.attrib.update({"i": "1"} if text.is_italic else {})
                    runs.append(tag("a:r", letters, tag("a:t", printable(words))))
            yield tag("a:p", properties, *runs or [self.letters("a:endParaRPr", own, "")])


class Sheet:
    def __init__(self, pen: Pen, layout: Layout) -> None:
        self.pen, self.layout = pen, layout
        # A placeholder that stays empty would show its prompt, so each is added when it is filled.
        link, self.slide = pen.house.deck.part.add_slide(layout.source)
        pen.house.deck.element.get_or_add_sldIdLst().add_sldId(link)
        self.shapes = self.slide.shapes
        self._tree = find(self.slide.element, "p:cSld/p:spTree")[0]
        self._free = [each for each in (layout.body, layout.foot) if each]

    def lengths(self, box: Box) -> list[Emu]:
        return [self.pen.length(each) for each in box]

    def _take(self, slot: Slot | None) -> Element | None:
        if slot is None or slot not in self._free:
            return None
        self._free.remove(slot)
        return _mark(slot)

    def _shape(
        self, name: str, mark: Element | None, box: Box | None, frame: Element, *content: Element
    ) -> None:
        number = 1 + max(map(int, find(self._tree, ".//p:cNvPr/@id")))
        place = []
        if box:
            x, y, width, height = self.lengths(box)
            place = [tag("a:xfrm", tag("a:off", x=x, y=y), tag("a:ext", cx=width, cy=height))]
            place += [tag("a:prstGeom", tag("a:avLst"), prst="rect")] * (mark is None)
        identity = _identity(number, name, mark)
        body = tag("p:txBody", frame, tag("a:lstStyle"), *content)
        self._tree.append(tag("p:sp", identity, tag("p:spPr", *place), body))

    def title(self, text: str, size: float) -> None:
        slot = self.layout.title
        letters = self.pen.letters("a:rPr", size, "")
        if not slot.is_styled:
            letters.extend(_sampled(slot))
        elif size == slot.size:
            del letters.attrib["sz"]
        spacing = slot.of_text("a:lnSpc/*")
        is_loose = spacing is not None and (
            spacing.tag != qualified("a:spcPct")
            or not spacing.get("val").isdigit()
            or int(spacing.get("val")) > 100_000
        )
        single = tag("a:pPr", tag("a:lnSpc", tag("a:spcPct", val=100_000))) if is_loose else None
        paragraph = tag("a:p", single, tag("a:r", letters, tag("a:t", printable(text))))
        frame = tag("a:bodyPr", tag("a:normAutofit"), wrap="square")
        self._shape("Title", _mark(slot), None if slot.is_styled else slot.box, frame, paragraph)

    def subtitle(self, slot: Slot, texts: Sequence[Text], size: float) -> None:
        """Where the layout has it, and aligned as it says."""
        content = list(self.pen.paragraphs(texts, size, "", None))
        if not slot.is_styled:
            for letters in (x for each in content for x in find(each, "a:r/a:rPr")):
                letters.extend(_sampled(slot))
        frame = tag("a:bodyPr", tag("a:normAutofit"), wrap="square")
        self._shape("Subtitle", _mark(slot), None if slot.is_styled else slot.box, frame, *content)

    def text(
        self,
        name: str,
        box: Box,
        texts: Sequence[Text],
        size: float,
        *,
        slot: Slot | None = None,
        anchor: str = "t",
    ) -> None:
        """In the placeholder `slot`, if the layout has it and it is still free."""
        mark = self._take(slot)
        inherits = mark is not None and self.pen.paints.is_ink_inherited
        frame = tag(
            "a:bodyPr", tag("a:normAutofit"), wrap="square", numCol=1, anchor=anchor, **_NO_INSETS
        )
        content = self.pen.paragraphs(texts, size, "" if inherits else "ink")
        self._shape(name, mark, box, frame, *content)

    def describe(self, shape: Any, name: str, description: str) -> None:
        """A chart, table or picture gets its alternative text, and the place for content."""
        identity = find(shape.element, "*/p:cNvPr")[0]
        identity.set("name", name)
        identity.set("descr", printable(description))
        body = self.layout.body
        if body and body.kind == "obj" and (mark := self._take(body)) is not None:
            find(shape.element, "*/p:nvPr")[0].insert(0, mark)

    def picture(self, picture: Picture, box: Box) -> Any:
        self.pen.missing_letters |= set(picture.missing_letters)
        return self.shapes.add_picture(io.BytesIO(picture.raster), *self.lengths(box))

    def logo(self, picture: Picture, box: Box) -> None:
        shape = self.picture(picture, box)
        find(shape.element, "*/p:cNvPr")[0].attrib.update({"name": "Logo", "descr": "Logo"})
        if picture.vector:
            own = self.slide.part
            name = own.package.next_image_partname("svg")
            part = Part(name, "image/svg+xml", own.package, picture.vector)
            link = tag("asvg:svgBlip")
            link.set(qualified("r:embed"), own.relate_to(part, RELATIONSHIP_TYPE.IMAGE))
            extension = tag("a:extLst", tag("a:ext", link, uri=_VECTOR))
            find(shape.element, ".//a:blip")[0].append(extension)

    def running(self, number: int, footer: str) -> None:
        """The slide's number, and a footer: ours, or the house's if its new slides get one.

        Their places are repeated, or LibreOffice would not take their type from the layout.
        """
        master = self.layout.source.slide_master.element
        has_footer = bool(find(master, "p:hf[not(@ftr = '0' or @ftr = 'false')]"))
        for slot in self.layout.running:
            frame = tag("a:bodyPr")
            if slot.kind == "sldNum":
                field = tag("a:fld", tag("a:t", str(number)), id=_NUMBER_FIELD, type="slidenum")
                self._shape("Slide number", _mark(slot), slot.box, frame, tag("a:p", field))
            elif slot.kind == "ftr" and footer:
                text = slot.face.clipped(Text(footer), slot.size, slot.inner).text
                run = tag("a:r", tag("a:t", printable(text)))
                self._shape("Footer", _mark(slot), slot.box, frame, tag("a:p", run))
            elif slot.kind == "ftr" and has_footer and find(slot.shape, ".//a:t[text()]"):
                own = [deepcopy(each) for each in find(slot.shape, "p:txBody/a:p")]
                for each in own:
                    remove(each, ".//*[@r:id]")
                self._shape("Footer", _mark(slot), slot.box, frame, *own)

    def notes(self, lines: Sequence[str]) -> None:
        """Made here, as python-pptx takes longer over a page of notes than over a chart."""
        part, master = self.slide.part, self.pen.house.deck.notes_master
        page = CT_NotesSlide.new()
        texts = (tag("a:p", tag("a:r", tag("a:t", printable(each)))) for each in lines if each)
        body = tag("p:txBody", tag("a:bodyPr"), *[*texts] or [tag("a:p")])
        for number, (name, kind) in enumerate({"Slide": "sldImg", "Notes": "body"}.items(), 2):
            (mark,) = find(master.element, f".//p:ph[@type = '{kind}']")
            identity = _identity(number, name, tag("p:ph", type=kind, idx=mark.get("idx")))
            shape = tag("p:sp", identity, tag("p:spPr"), body if kind == "body" else None)
            find(page, "p:cSld/p:spTree")[0].append(shape)
        name = part.package.next_partname("/ppt/notesSlides/notesSlide%d.xml")
        notes = NotesSlidePart(name, CONTENT_TYPE.PML_NOTES_SLIDE, part.package, page)
        notes.relate_to(master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
        notes.relate_to(part, RELATIONSHIP_TYPE.SLIDE)
        part.relate_to(notes, RELATIONSHIP_TYPE.NOTES_SLIDE)


def _identity(number: int, name: str, mark: Element | None) -> Element:
    """Of a placeholder, or without a mark of a text box."""
    kind = (
        tag("p:cNvSpPr", txBox=1) if mark is None else tag("p:cNvSpPr", tag("a:spLocks", noGrp=1))
    )
    return tag("p:nvSpPr", tag("p:cNvPr", id=number, name=name), kind, tag("p:nvPr", mark))


def _mark(slot: Slot) -> Element:
    return tag("p:ph", **{key: slot.mark.get(key) for key in ("type", "sz", "idx")})


def _sampled(slot: Slot) -> list[Element]:
    found = (slot.of_text(f"a:defRPr/a:{each}") for each in ("solidFill", "latin"))
    return [deepcopy(each) for each in found if each is not None]
