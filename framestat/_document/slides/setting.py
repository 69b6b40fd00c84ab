"""A point set on its slide: the title, what introduces the exhibit, the exhibit and the foot."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from framestat._document.parts import Bars, Figure, Highlight, Lines, Table
from framestat._document.slides.bars import bar_slides
from framestat._document.slides.figures import figure_slides
from framestat._document.slides.lines import line_slides
from framestat._document.slides.measure import Box, Text, runs_of, sizes_from
from framestat._document.slides.outline import Exhibit, Point, Summary
from framestat._document.slides.sheet import Pen, Sheet
from framestat._document.slides.tables import summary_slides, table_slides
from framestat._text.wording import Wording, paragraph

Drawing = Callable[[Sheet], None]
_TITLE, _LEAD, _TEXT, _FOOT = (26, 18), (16, 13), (20, 13), (12, 10)
"""The largest and the smallest size of each."""
_LEAD_SHARE, _FOOT_SHARE = 0.35, 0.2
_GAP, _LOW_TITLE = 10.0, 66.0


def set_point(point: Point, pen: Pen) -> Iterator[tuple[Sheet, list[str]]]:
    """Its slides, each with its notes."""
    layout, face = pen.house.content, pen.face
    for count in ("", _count(pen, 99, 99)):
        title = _title(point, pen, count)
        texts = _introduction(point, title)
        foot, foot_size = _foot(point, pen, title, texts)
        room = layout.room
        foot_box = room.below(room.bottom - face.height(foot, foot_size, room.width))
        room = room.above(foot_box.top - _GAP * bool(foot))
        drawings = _drawings(point, texts, pen, room)
        # On several slides, their count may take the room of some of the title's words.
        if len(drawings) == 1 or _title(point, pen, _count(pen, 99, 99)) == title:
            break
    notes = [
        point.titles[0],
        *(each.whole for each in point.texts),
        point.question * (point.question not in point.titles[0]),
        *_numbers(point.exhibit, pen.words),
        *point.key,
        *point.foot,
        *point.notes,
    ]
    for at, draw in enumerate(drawings, 1):
        sheet, count = Sheet(pen, layout), _count(pen, at, len(drawings))
        sheet.title(title + count, _title_size(title + count, pen) or _title_sizes(pen)[-1])
        draw(sheet)
        if foot:
            sheet.text("Source", foot_box, foot, foot_size, slot=layout.foot, anchor="b")
        yield sheet, notes


def _count(pen: Pen, at: int, of: int) -> str:
    return " " + pen.words.say("slides.count", at=at, of=of) if of > 1 else ""


def _title_sizes(pen: Pen) -> list[float]:
    slot = pen.house.content.title
    largest = min(slot.size, _TITLE[0], slot.inner.height / 1.45)
    return sizes_from(largest, _TITLE[1] - 2 * (slot.inner.height < _LOW_TITLE))


def _title_size(title: str, pen: Pen) -> float | None:
    slot = pen.house.content.title
    return slot.face.size_for([Text(title)], slot.inner, _title_sizes(pen))


def _title(point: Point, pen: Pen, count: str) -> str:
    """The first that fits; or else the start of the last."""
    slot, titles = pen.house.content.title, point.titles
    if _only_adds_question(point, titles[-1]):
        size = _title_size(titles[0] + count, pen)
        is_long = not size or slot.face.lines(Text(titles[0] + count), size, slot.inner.width) > 2
        titles = titles[is_long:]
    if fitting := next((each for each in titles if _title_size(each + count, pen)), ""):
        return fitting
    whole = Text(f"{count} {titles[-1]}".strip())
    clipped = slot.face.clipped(whole, _title_sizes(pen)[-1], slot.inner).text
    return clipped.removeprefix(count.strip()).strip()


def _only_adds_question(point: Point, title: str) -> bool:
    """Whether the first title is this one, followed by the question."""
    rest = point.titles[0].removeprefix(title)
    return bool(point.question) and rest != point.titles[0] and point.question in rest


def _introduction(point: Point, title: str) -> list[Text]:
    """With all that the title had no room for."""
    texts = list(point.texts)
    if title != point.titles[0] and not _only_adds_question(point, title):
        texts.insert(0, Text("", point.titles[0]))
        title = point.titles[0]
    if point.question not in title:
        texts.insert(0, Text(point.question))
    return [each._replace(before=each.before or 0.25) for each in texts]


def _foot(point: Point, pen: Pen, title: str, above: Sequence[Text]) -> tuple[list[Text], float]:
    """The question and the base. If they are too long, the question gives way, and then the end."""
    room, face = pen.house.content.room, pen.face
    box = room._replace(height=_FOOT_SHARE * room.height)
    rest = [Text(each) for each in point.foot if each]
    question = [Text(point.question)] * bool(point.question)
    is_said = any(point.question in each for each in (title, *(x.whole for x in above)))
    if is_said and question and face.lines(question[0], _FOOT[1], box.width) > 2:
        question = []
    if size := face.size_for(question + rest, box, sizes_from(*_FOOT)):
        return question + rest, size
    size, kept = _FOOT[1], list[Text]()
    for text in (*rest[:1], *question * (not is_said), *rest[1:]):
        left = box.height - face.height(kept, size, box.width)
        if left >= 1.45 * size:
            kept.append(face.clipped(text, size, box._replace(height=left)))
    return kept, size


def _drawings(point: Point, texts: Sequence[Text], pen: Pen, room: Box) -> list[Drawing]:
    if point.exhibit is None:
        return _text_slides(texts, pen, room)
    if not texts:
        return _exhibit_slides(point, pen, room)
    box = room._replace(height=_LEAD_SHARE * room.height)
    sizes = sizes_from(*_LEAD)
    size = pen.face.size_for(texts, box._replace(height=0.7 * box.height), sizes)
    if (size := size or pen.face.size_for(texts, box, sizes[-1:])) is None:
        return [*_text_slides(texts, pen, room), *_exhibit_slides(point, pen, room)]
    box = box._replace(height=pen.face.height(texts, size, room.width))

    def introduced(draw: Drawing, sheet: Sheet) -> None:
        body = sheet.layout.body
        sheet.text("Lead", box, texts, size, slot=body if body and body.kind != "obj" else None)
        draw(sheet)

    rest = room.below(box.bottom + _GAP)
    return [partial(introduced, each) for each in _exhibit_slides(point, pen, rest)]


def _text_slides(texts: Sequence[Text], pen: Pen, room: Box) -> list[Drawing]:
    def draw(own: Sequence[Text], size: float, sheet: Sheet) -> None:
        sheet.text("Text", room, own, size, slot=sheet.layout.body)

    if size := pen.face.size_for(texts, room, sizes_from(*_TEXT)):
        return [partial(draw, texts, size)]
    size, pieces = _TEXT[1] + 2, list[Text]()
    for text in texts:
        rest: Text | None = text
        while rest:
            piece, rest = pen.face.split(rest, size, room)
            pieces.append(piece)
    heights = [pen.face.height([x], size, room.width) + x.before * size for x in pieces]
    kept = [at for at, each in enumerate(pieces) if not each.text]
    return [partial(draw, pieces[run], size) for run in runs_of(heights, room.height, kept)]


def _exhibit_slides(point: Point, pen: Pen, room: Box) -> list[Drawing]:
    match exhibit := point.exhibit:
        case Bars() if any(row.shares for row in exhibit.rows):
            return bar_slides(exhibit, pen, room)
        case Lines() if exhibit.lines and exhibit.steps:
            return line_slides(exhibit, pen, room)
        case Table():
            return table_slides(exhibit, pen, room)
        case Summary():
            return summary_slides(exhibit.findings, pen, room)
        case Highlight():
            return [partial(_figure_alone, exhibit, room)]
        case Figure():
            return figure_slides(exhibit, point.key, room)
    return [lambda sheet: None]


def _figure_alone(finding: Highlight, room: Box, sheet: Sheet) -> None:
    texts = [Text("", finding.figure, paint="figure"), Text(finding.under_figure, scale=0.3)]
    size = sheet.pen.face.size_for(texts, room, range(96, 12, -12)) or 12
    sheet.text(
        "Figure", room, [x for x in texts if x.whole], size, slot=sheet.layout.body, anchor="ctr"
    )


def _numbers(exhibit: Exhibit | None, words: Wording) -> Iterator[str]:
    """All that it shows, as lines of text."""

    def told(label: str, names: Sequence[str], shares: Sequence[float | None]) -> str:
        rows = [(name, x) for name, x in zip(names, shares, strict=False) if x is not None]
        if len(shares) == 1 and rows:
            return words.say("slides.series", name="", rows=[(label, rows[0][1])])
        return words.say("slides.series", name=label, rows=rows) if rows else label

    if isinstance(exhibit, Bars):
        yield from exhibit.series[:1] if len(exhibit.series) == 1 else ()
        yield from (told(x.label, exhibit.series or [""], x.shares) for x in exhibit.rows)
    elif isinstance(exhibit, Lines):
        yield from (told(x.label, exhibit.steps, x.shares) for x in exhibit.lines)
    elif isinstance(exhibit, Summary):
        yield from (paragraph(x.context, x.heading, x.text, x.note) for x in exhibit.findings)
    elif isinstance(exhibit, Table):
        rows = (row for body in (exhibit.header, *exhibit.bodies) for row in body)
        yield from (" | ".join(cell.text for cell in row.cells if cell.text) for row in rows)
