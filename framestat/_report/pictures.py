"""How tall each figure is drawn. On paper that follows from a first layout, without the figures."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import NamedTuple

from markupsafe import Markup

from framestat._report.parts import Beside, Figure, Part, Section, View
from framestat._report.svg import draw_svg

_SCREEN_SHARE = 0.6
_SAFETY = 4.0


class Page(NamedTuple):
    """From a first layout, in points from the top."""

    floor: float
    """Where the text must end."""
    bottoms: Mapping[str, float]
    """Where each element with an id ends."""


class Pictures:
    """What the template calls for a figure's picture. While `measuring`, that is an empty box."""

    def __init__(self, *, for_print: bool) -> None:
        self.measuring = False
        self._for_print = for_print
        self._anchors: dict[int, str] = {}
        self._growth: dict[Figure, float] = {}
        self._salts = count()

    def anchor(self, part: object) -> Markup:
        """An id that lets the first layout tell where the part ends."""
        if not self.measuring:
            return Markup()
        name = self._anchors.setdefault(id(part), f"part-{len(self._anchors)}")
        return Markup(' id="{}"').format(name)

    def picture(self, figure: Figure, view: View) -> Markup:
        _, least, most = figure.size
        if self.measuring:
            return Markup('<div style="height:{}pt"></div>').format(least)
        growth = self._growth.get(figure, 0) if self._for_print else _SCREEN_SHARE * (most - least)
        salt = str(next(self._salts))
        return draw_svg(figure, view, least + growth, salt, tips=not self._for_print)

    def fill(self, sections: Iterable[Section], pages: Iterable[Page]) -> None:
        """Share the room left on each page among its rows of figures."""
        rows = {self._anchors.get(id(part)): row for part, row in _rows_of_figures(sections)}
        for page in pages:
            spare = page.floor - max(page.bottoms.values(), default=0) - _SAFETY
            own = sorted((rows[name] for name in page.bottoms if name in rows), key=_stretch)
            for done, row in enumerate(own):
                growth = max(min(spare / (len(own) - done), _stretch(row)), 0)
                self._growth |= dict.fromkeys(row, growth)
                spare -= growth


def _stretch(row: list[Figure]) -> float:
    return min(figure.size.most - figure.size.least for figure in row)


def _rows_of_figures(sections: Iterable[Section]) -> Iterator[tuple[Part, list[Figure]]]:
    for part in (part for section in sections for part in section.parts):
        members = part.parts if isinstance(part, Beside) else [part]
        if figures := [each for each in members if isinstance(each, Figure)]:
            yield part, figures
