"""A figure as a picture, drawn again in the shape of the slide, with the key to its labels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from framestat._document.parts import Figure, Size
from framestat._document.pictures.raster import draw_picture
from framestat._document.slides.measure import Box, Text, sizes_from
from framestat._document.slides.sheet import Sheet

_MAGNIFIED = 1.55
"""A figure is drawn for a page, and its type must be read across a room."""
_ROOM_FOR_BOTH, _KEY_WIDTH, _GAP = 750, 0.3, 14


def figure_slides(figure: Figure, key: Sequence[str], room: Box) -> list[Callable[[Sheet], None]]:
    """The key stands beside the picture, or on a narrow slide after it."""
    if not key:
        return [partial(_picture, figure, room)]
    if room.width < _ROOM_FOR_BOTH:
        return [partial(_picture, figure, room), partial(_key, key, room, 16)]
    width = _KEY_WIDTH * room.width

    def both(sheet: Sheet) -> None:
        _picture(figure, room._replace(width=room.width - width - _GAP), sheet)
        _key(key, room._replace(left=room.right - width, width=width), 12, sheet)

    return [both]


def _picture(figure: Figure, room: Box, sheet: Sheet) -> None:
    scale = min(_MAGNIFIED, room.width / figure.size.width, room.height / (0.8 * figure.size.least))
    width = min(room.width / scale, 1.35 * figure.size.width)
    height = min(room.height / scale, 1.2 * figure.size.most)
    picture = draw_picture(replace(figure, size=Size.fixed(width, height)), height)
    box = Box(room.left + (room.width - scale * width) / 2, room.top, scale * width, scale * height)
    sheet.describe(sheet.picture(picture, box), "Figure", figure.views[0].description)


def _key(key: Sequence[str], box: Box, largest: float, sheet: Sheet) -> None:
    """If it is too long, the longest entries lose a line at a time."""
    face, sizes = sheet.pen.face, sizes_from(largest, 10)
    texts = whole = [Text(each, before=0.4) for each in key]
    most = box.height
    while (size := face.size_for(texts, box, sizes)) is None and most > 3 * sizes[-1]:
        most -= sizes[-1]
        texts = [face.clipped(each, sizes[-1], box._replace(height=most)) for each in whole]
    sheet.text("Key", box, texts, size or sizes[-1])
