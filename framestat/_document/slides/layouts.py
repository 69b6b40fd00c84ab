"""Which of a template's layouts serve, and what their placeholders inherit.

Layouts are judged by their placeholders, as their names are in any language.
"""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.opc.package import Part
from pptx.oxml import parse_xml
from pptx.presentation import Presentation as Deck
from pptx.slide import SlideLayout, SlideMaster

from framestat._document.slides.markup import Element, find, tag
from framestat._document.slides.measure import Box, Face

_POINT = 12700
_HEIGHT, _LEAST_WIDTH = 540, 720
_TITLES, _BODIES = ("title", "ctrTitle"), ("obj", "body", "subTitle")
_RUNNING = ("dt", "ftr", "sldNum", "hdr")
_INSETS = {"lIns": 91440, "tIns": 45720, "rIns": 91440, "bIns": 45720}
_LEAST_ROOM, _LEAST_TITLE = (430, 230), (170, 20)
_AMPLE, _AMPLE_TITLE = 0.45, 25_000
"""A share of the slide, and square points."""
_CLEARED = 0.8
_MARGIN, _GAP, _TALLEST_FOOT = 36, 6, 70


@dataclass(frozen=True, eq=False)
class Slot:
    """A layout's placeholder."""

    shape: Element
    lineage: Sequence[Element]
    """The shapes that give it its place and its frame, the nearest first."""
    styles: Sequence[Element]
    """The properties of its first level of text, the nearest first."""
    theme: Element
    unit: float
    is_styled: bool
    """If not, nothing is inherited, and a slide must state what the master's sample shows."""

    @property
    def mark(self) -> Element:
        return _mark(self.shape)

    @property
    def kind(self) -> str:
        return _kind(self.shape)

    def of_shape(self, path: str, default: Any = None) -> Any:
        return next((x for each in self.lineage for x in find(each, path)), default)

    def of_text(self, path: str, default: Any = None) -> Any:
        return next((x for each in self.styles for x in find(each, path)), default)

    @cached_property
    def box(self) -> Box:
        return _box(self.of_shape("p:spPr/a:xfrm"), self.unit)

    @cached_property
    def inner(self) -> Box:
        left, top, right, bottom = (
            int(self.of_shape(f"p:txBody/a:bodyPr/@{side}", usual)) / self.unit
            for side, usual in _INSETS.items()
        )
        x, y, width, height = self.box
        return Box(x + left, y + top, width - left - right, height - top - bottom)

    @property
    def is_level(self) -> bool:
        is_turned = 10 < int(self.of_shape("p:spPr/a:xfrm/@rot", 0)) / 60_000 % 360 < 350
        return not is_turned and self.of_shape("p:txBody/a:bodyPr/@vert", "horz") == "horz"

    @cached_property
    def size(self) -> float:
        size = int(self.of_text("a:defRPr/@sz", 1800)) / 100 * _POINT / self.unit
        return min(max(size, 6), 200)

    @cached_property
    def font(self) -> str:
        """As the template names it, which may be by its role in the theme."""
        usual = "+mj-lt" if self.kind in _TITLES else "+mn-lt"
        return str(self.of_text("a:defRPr/a:latin/@typeface") or usual)

    @cached_property
    def face(self) -> Face:
        role = {"+mj": "majorFont", "+mn": "minorFont"}.get(self.font[:3])
        family = find(self.theme, f".//a:{role}/a:latin/@typeface") if role else [self.font]
        face = Face.named("".join(family[:1]))
        is_bold = self.of_text("a:defRPr/@b") in ("1", "true")
        return replace(
            face,
            wide=face.wide * (1.1 if is_bold else 1),
            capitals=self.of_text("a:defRPr/@cap", "none") != "none",
            tracking=max(int(self.of_text("a:defRPr/@spc", 0)) / 100 * _POINT / self.unit, 0),
        )


@dataclass(frozen=True)
class Layout:
    source: SlideLayout
    page: Box
    title: Slot
    body: Slot | None
    """For the text or the chart; on a cover, for the subtitle."""
    foot: Slot | None
    """A low placeholder for text under the body, which many houses keep for the source."""
    running: Sequence[Slot]
    """Those of the date, the footer and the slide's number."""
    spare: Sequence[Slot]
    """Placeholders that nothing would fill. Those beside the body leave it their room."""

    @property
    def unit(self) -> float:
        """How many of the file's units make one of our points."""
        return self.title.unit

    @cached_property
    def room(self) -> Box:
        """For all but the title, and clear of any ornament that it can afford to avoid."""
        room = self.offered
        for box in (*(each.box for each in self.running), *self.ornaments):
            rest = room.clear_of(box, _GAP / 2 if self.body else 1.5 * _GAP)
            # A placeholder is where the house wants its content, so only its lower edge yields.
            is_allowed = self.body is None or rest[:3] == room[:3]
            room = rest if is_allowed and rest.area >= _CLEARED * room.area else room
        return room

    @cached_property
    def offered(self) -> Box:
        title, page = self.title.inner, self.page
        if self.body:
            room = self.body.inner
            for box in (each.inner for each in self.spare):
                if box.meets(room._replace(left=0, width=page.width)):
                    left = max(min(room.left, box.left), _MARGIN / 2)
                    room = room._replace(left=left, width=max(room.right, box.right) - left)
            room = room.above(self.foot.box.bottom) if self.foot else room
        else:
            margin = max(min(title.left, page.right - title.right), _MARGIN)
            room = Box(margin, _MARGIN, page.width - 2 * margin, page.bottom - 2 * _MARGIN)
        room = room.clear_of(self.title.box, _GAP if self.body else 2 * _GAP)
        room = room._replace(width=min(room.right, page.right - 2 * _GAP) - room.left)
        return room.above(min(room.bottom, page.bottom - 2 * _GAP))

    @cached_property
    def ornaments(self) -> list[Box]:
        """Of the logos, bands and texts that every slide shows."""
        return [box for box, _, _ in self._drawn()]

    def _drawn(self) -> Iterator[tuple[Box, Element, Part]]:
        """From the back to the front."""
        has_masters = self.source.element.get("showMasterSp") not in ("0", "false")
        path = "p:cSld/p:spTree/*[not(*/p:nvPr/p:ph)]/*[self::p:spPr or self::p:grpSpPr]/a:xfrm"
        for sheet in (*[self.source.slide_master] * has_masters, self.source):
            for frame in find(sheet.element, path):
                yield _box(frame, self.unit), frame.getparent().getparent(), sheet.part

    def backdrops(self) -> Iterator[tuple[Element, Part]]:
        """The fills behind the room, from the front to the back, each with its file."""
        fills = "*[self::a:solidFill or self::a:gradFill or self::a:blipFill]"
        for box, shape, part in reversed(list(self._drawn())):
            if box.holds(self.room):
                yield from ((x, part) for x in find(shape, f"p:spPr/{fills} | p:blipFill"))
        for sheet in (self.source, self.source.slide_master):
            path = f"p:cSld/p:bg/p:bgPr/{fills} | p:cSld/p:bg/p:bgRef"
            yield from ((each, sheet.part) for each in find(sheet.element, path))


def choose_layouts(deck: Deck) -> tuple[Layout, Layout] | None:
    """For the cover, and for every other slide. None if no layout has a title and room for more.

    The template's own slides show which of several masters the house uses for each.
    """
    width, height = deck.slide_width or 0, deck.slide_height or 0
    unit = min(height / _HEIGHT, width / _LEAST_WIDTH)
    page = Box(0, 0, width / unit, height / unit)
    every: list[Layout] = []
    for master in deck.slide_masters:
        theme = parse_xml(master.part.part_related_by(RELATIONSHIP_TYPE.THEME).blob)
        every += filter(None, (_layout(x, theme, page, unit) for x in master.slide_layouts))
    usable = [
        each
        for each in every
        if each.room.width >= _LEAST_ROOM[0] and each.room.height >= _LEAST_ROOM[1]
    ]
    if not usable:
        return None
    used = [each.slide_layout for each in deck.slides]
    content = max(usable, key=lambda x: _as_content(x, [own.slide_master for own in used[1:]]))
    covers = [each for each in every if _is_a_cover(each)]
    covers = covers or [each for each in every if each.source in used[:1] and not each.spare]
    cover = max(covers, key=lambda x: _as_cover(x, used[:1]), default=content)
    return cover, content


def _is_a_cover(layout: Layout) -> bool:
    return layout.source.element.get("type") == "title" or layout.title.kind == "ctrTitle"


def _as_cover(layout: Layout, used: Sequence[SlideLayout]) -> tuple[float, ...]:
    return -len(layout.spare), layout.source in used, layout.body is not None


def _as_content(layout: Layout, used: Sequence[SlideMaster]) -> tuple[float, ...]:
    """Of those that are about as good, the first wins, as a house lists its usual one first."""
    room, page, title = layout.room, layout.page, layout.title.inner
    is_ample = room.area > _AMPLE * page.area
    return (
        not _is_a_cover(layout),
        not layout.spare,
        is_ample,
        not any(each.meets(room) and not each.holds(room) for each in layout.ornaments),
        layout.source.slide_master in used,
        title.width > title.height,
        title.area > _AMPLE_TITLE,
        layout.body is not None and layout.body.kind != "subTitle",
        layout.body is not None,
        0 if is_ample else room.area,
    )


def _layout(source: SlideLayout, theme: Element, page: Box, unit: float) -> Layout | None:
    master = source.slide_master.element
    slots = [_slot(each, master, theme, unit) for each in _placeholders(source.element)]
    # Damage to a placeholder's type must show now, and not after the long work.
    slots = [x for x in slots if x.box.meets(page) and x.size and x.face and x.inner]
    title = next((x for x in slots if x.kind in _TITLES and x.is_level), None)
    if title is None or title.inner.width < _LEAST_TITLE[0] or title.inner.height < _LEAST_TITLE[1]:
        return None
    running = [x for x in slots if x.kind in _RUNNING]
    others = [x for x in slots if x is not title and x not in running]
    texts = [x for x in others if x.kind in _BODIES and x.is_level]
    body = max(texts, key=lambda x: x.box.area, default=None)
    if title.kind == "ctrTitle":
        body = next((x for x in texts if x.kind == "subTitle"), body)
    feet = (
        x
        for x in texts
        if body and x.box.top >= body.box.bottom - _GAP and x.box.height <= _TALLEST_FOOT
    )
    foot = next(
        (x for x in feet if x is not body and not any(x.box.meets(y.box) for y in running)), None
    )
    spare = [each for each in others if each not in (body, foot)]
    return Layout(source, page, title, body, foot, running, spare)


def _placeholders(sheet: Element) -> list[Element]:
    return find(sheet, "p:cSld/p:spTree/p:sp[p:nvSpPr/p:nvPr/p:ph]")


def _mark(shape: Element) -> Element:
    return find(shape, "p:nvSpPr/p:nvPr/p:ph")[0]


def _kind(shape: Element) -> str:
    return str(_mark(shape).get("type", "obj"))


def _slot(shape: Element, master: Element, theme: Element, unit: float) -> Slot:
    kind = _kind(shape)
    family = "title" if kind in _TITLES else kind if kind in _RUNNING else "body"
    lineage = [shape, *[each for each in _placeholders(master) if _kind(each) == family][:1]]
    style = {"title": "titleStyle", "body": "bodyStyle"}.get(family, "otherStyle")
    styles = [x for each in lineage for x in find(each, "p:txBody/a:lstStyle/a:lvl1pPr")]
    styles += find(master, f"p:txStyles/p:{style}/a:lvl1pPr")
    if styles or find(master, "p:txStyles"):
        return Slot(shape, lineage, styles, theme, unit, True)
    # LibreOffice saves no styles, and may give a layout the places of another master.
    lineage.reverse()
    samples = (x for each in lineage for x in find(each, ".//a:rPr | .//a:endParaRPr")[:1])
    styles = [tag("a:lvl1pPr", tag("a:defRPr", *deepcopy(x), **x.attrib)) for x in samples]
    return Slot(shape, lineage, styles, theme, unit, False)


def _box(frame: Element | None, unit: float) -> Box:
    paths = ("a:off/@x", "a:off/@y", "a:ext/@cx", "a:ext/@cy")
    found = [] if frame is None else [x for path in paths for x in find(frame, path)]
    return Box(*(int(each) / unit for each in found)) if len(found) == 4 else Box(0, 0, 0, 0)
