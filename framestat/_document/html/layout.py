"""Fitting a document to its pages, from trial layouts in which figures are empty boxes.

A trial shows which pages a wish to keep parts together has left too empty, and how much room
each page has for its figures to grow into.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from markupsafe import Markup

from framestat._document.document import Document
from framestat._document.parts import (
    Beside,
    Cell,
    Figure,
    Mark,
    Part,
    Row,
    Together,
    View,
    every_part,
)
from framestat._support.progress import tell

_CONTENTS = "part-contents"
_SCREEN_SHARE = 0.6
_SAFETY = 4.0
_EMPTIEST = 0.44
_GENTLE_TRIALS, _MOST_TRIALS = 3, 6
_NEAR_THE_TOP = 180
_SHORT_NUMBER = 6


class Page(NamedTuple):
    """In points, from the top of the sheet."""

    ceiling: float
    floor: float
    spans: Mapping[str, tuple[float, float]]
    """Where each anchored part that begins on this page starts and ends."""


class Layout:
    """The template asks it for pictures, and whether a part may still insist on its page."""

    def __init__(self, document: Document) -> None:
        presentation, sections = document.presentation, document.sections
        self.is_trial = False
        self._for_print, self._is_restyled = presentation.for_print, bool(presentation.template)
        parts = list(every_part(part for section in sections for part in section.parts))
        self._anchors = {id(part): f"part-{at}" for at, part in enumerate(parts)}
        self._rows = {self._anchors[id(part)]: row for part, row in _rows_of_figures(parts)}
        self._insisting = {self._anchors[id(p)] for p in parts if isinstance(p, Together)}
        self._insisting |= {_CONTENTS} if document.lists_contents else set()
        self._growth: dict[Figure, float] = {}
        self._drawn = count()
        self._n_views = sum(len(figure.views) for row in self._rows.values() for figure in row)

    def _anchor(self, part: Part | str) -> str:
        return f"part-{part}" if isinstance(part, str) else self._anchors.get(id(part), "")

    def anchor(self, part: Part | str) -> Markup:
        """The attribute by which a trial finds the part."""
        name = self._anchor(part)
        return Markup(' id="{}"').format(name) if self.is_trial and name else Markup()

    def insists(self, part: Part | str) -> bool:
        return self._anchor(part) in self._insisting

    def cells(self, row: Row) -> Sequence[Cell]:
        """A trial leaves out the short numbers that end a row: they cannot make it any taller."""
        if not self.is_trial or self._is_restyled:
            return row.cells
        cells = list(row.cells)
        while len(cells) > 1 and _is_short(cells[-1]) and any(map(_has_a_line, cells[:-1])):
            cells.pop()
        return cells

    def picture(self, figure: Figure, view: View) -> Markup:
        from framestat._document.pictures.svg import draw_svg

        _, least, most = figure.size
        if self.is_trial:
            return Markup('<div style="height:{}pt"></div>').format(least)
        growth = self._growth.get(figure, 0) if self._for_print else _SCREEN_SHARE * (most - least)
        drawn = next(self._drawn)
        tell(min(drawn, self._n_views), self._n_views)
        return draw_svg(figure, view, least + growth, str(drawn), for_print=self._for_print)

    def settle(self, trial: Callable[[], Sequence[Page]]) -> None:
        if not self._insisting and not any(map(_stretch, self._rows.values())):
            return
        self.is_trial = True
        pages = trial()
        for done in range(1, _MOST_TRIALS):
            if not (culprits := list(self._culprits(pages))):
                break
            # Giving way once moves all that follows, which often mends the later pages too.
            self._insisting -= set(culprits[:1] if done < _GENTLE_TRIALS else culprits)
            pages = trial()
        self.is_trial = False
        for page in pages:
            spare, rows = _spare(page), sorted(self._rows_on(page), key=_stretch)
            for done, row in enumerate(rows):
                growth = max(min(spare / (len(rows) - done), _stretch(row)), 0)
                self._growth |= dict.fromkeys(row, growth)
                spare -= growth

    def _rows_on(self, page: Page) -> list[list[Figure]]:
        return [self._rows[name] for name in page.spans if name in self._rows]

    def _culprits(self, pages: Sequence[Page]) -> Iterator[str]:
        """Parts that moved to a new page and left the one before it too empty."""
        # The contents wait for the second page only to leave the first to the findings.
        if _CONTENTS in self._insisting and any(_CONTENTS in page.spans for page in pages[2:]):
            yield _CONTENTS
        for page, following in pairwise(pages):
            unfilled = _spare(page) - sum(map(_stretch, self._rows_on(page)))
            if unfilled > _EMPTIEST * (page.floor - page.ceiling):
                moved = (
                    name
                    for name, (top, _) in following.spans.items()
                    if name in self._insisting and top < _NEAR_THE_TOP
                )
                yield from list(moved)[:1]


def _is_short(cell: Cell) -> bool:
    is_plain = cell.rows == 1 and cell.bar is None and Mark.TEXT not in cell.marks
    return is_plain and len(cell.text) <= _SHORT_NUMBER and " " not in cell.text


def _has_a_line(cell: Cell) -> bool:
    return bool(cell.text.strip()) and cell.rows == 1 and Mark.CODE not in cell.marks


def _spare(page: Page) -> float:
    return page.floor - max((end for _, end in page.spans.values()), default=page.floor) - _SAFETY


def _stretch(row: list[Figure]) -> float:
    return min(figure.size.most - figure.size.least for figure in row)


def _rows_of_figures(parts: Iterable[Part]) -> Iterator[tuple[Part, list[Figure]]]:
    for part in parts:
        members = part.parts if isinstance(part, Beside) else [part]
        if figures := [each for each in members if isinstance(each, Figure)]:
            yield part, figures
