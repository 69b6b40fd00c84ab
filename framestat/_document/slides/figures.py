"""A figure as a picture, drawn again in the shape of the slide, with the key to its labels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from framestat._document.parts import Figure, Size
from framestat._document.pictures.raster import draw_picture
from framestat._document.slides.measure import Box, Text, sizes_from
from framestat._document.slides.sheet import Pen, Sheet
from framestat._document.slides.texts import text_slides

_MAGNIFIED = 1.55
"""A figure is drawn for a page, and its type must be read across a room."""
_ROOM_FOR_BOTH, _KEY_WIDTH, _KEY_HEIGHT, _GAP = 750, 0.3, 0.18, 10
_BESIDE, _ALONE = (12, 10), (16, 12)
"""The largest and the smallest size of the key."""


def figure_slides(
    figure: Figure, key: Sequence[str], pen: Pen, room: Box
) -> list[Callable[[Sheet], None]]:
    """The key stands beside the picture or beneath it, if it fits there whole; else after it."""
    texts, width = [Text(each, before=0.4) for each in key], _KEY_WIDTH * room.width
    if room.width >= _ROOM_FOR_BOTH:
        box = room._replace(left=room.right - width, width=width)
    else:
        box = room.below(room.bottom - _KEY_HEIGHT * room.height)
    size = pen.face.size_for(texts, box, sizes_from(*_BESIDE))
    if not key or not size:
        after = text_slides("Key", texts, _ALONE, pen, room) if key else []
        return [partial(_picture, figure, room), *after]
    if box.top > room.top:
        box = room.below(room.bottom - pen.face.height(texts, size, room.width))

    def both(sheet: Sheet) -> None:
        _picture(figure, room.clear_of(box, _GAP), sheet)
        sheet.text("Key", box, texts, size)

    return [both]


def _picture(figure: Figure, room: Box, sheet: Sheet) -> None:
    scale = min(_MAGNIFIED, room.width / figure.size.width, room.height / (0.8 * figure.size.least))
    width = min(room.width / scale, 1.35 * figure.size.width)
    height = min(room.height / scale, 1.2 * figure.size.most)
    picture = draw_picture(replace(figure, size=Size.fixed(width, height)), height)
    box = Box(room.left + (room.width - scale * width) / 2, room.top, scale * width, scale * height)
    sheet.describe(sheet.picture(picture, box), "Figure", figure.views[0].description)
