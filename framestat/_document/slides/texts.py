"""Paragraphs that have a slide to themselves, and go on over several if they must."""

from collections.abc import Callable, Sequence
from functools import partial

from framestat._document.slides.measure import Box, Text, runs_of, sizes_from
from framestat._document.slides.sheet import Pen, Sheet


def text_slides(
    name: str, texts: Sequence[Text], sizes: tuple[int, int], pen: Pen, room: Box
) -> list[Callable[[Sheet], None]]:
    """`sizes` are the largest, and the smallest that may keep them on one slide."""

    def draw(own: Sequence[Text], size: float, sheet: Sheet) -> None:
        sheet.text(name, room, own, size, slot=sheet.layout.body)

    if size := pen.face.size_for(texts, room, sizes_from(*sizes)):
        return [partial(draw, texts, size)]
    size, pieces = sizes[1] + 2, list[Text]()
    for text in texts:
        rest: Text | None = text
        while rest:
            piece, rest = pen.face.split(rest, size, room)
            pieces.append(piece)
    heights = [pen.face.height([x], size, room.width) + x.before * size for x in pieces]
    kept = [at for at, each in enumerate(pieces) if not each.text]
    return [partial(draw, pieces[run], size) for run in runs_of(heights, room.height, kept)]
