"""The room that text takes. PowerPoint shrinks nothing until it is edited, so all is measured.

Lengths are points on a slide 540 points high. They are scaled to the template's when written.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self

from framestat._plots.drawing.lettering import SAME_WIDTHS, text_width

_EAST_ASIAN = "\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef"
_WORD = re.compile(rf" *(?:[{_EAST_ASIAN}][、。，）」？！”]*|[^ {_EAST_ASIAN}]+)")
_TALL_SCRIPT = re.compile(f"[\u0590-\u109f{_EAST_ASIAN}]")
_MONOSPACED = re.compile("mono|courier|consol|code|typewriter", re.IGNORECASE)
_BOLD, _TALL_LINE = 1.09, 1.45
BULLET_INDENT = 1.1
"""In ems."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def area(self) -> float:
        return max(self.width, 0) * max(self.height, 0)

    def below(self, top: float) -> "Box":
        return Box(self.left, top, self.width, self.bottom - top)

    def above(self, bottom: float) -> "Box":
        return self._replace(height=bottom - self.top)

    def clear_of(self, other: "Box", gap: float) -> "Box":
        """The largest part that is on one side of it."""
        if not self.meets(other):
            return self
        sides = (
            self.below(other.bottom + gap),
            self.above(other.top - gap),
            self._replace(left=other.right + gap, width=self.right - other.right - gap),
            self._replace(width=other.left - gap - self.left),
        )
        return max(sides, key=lambda each: each.area)

    def holds(self, other: "Box") -> bool:
        is_across = self.left <= other.left and other.right <= self.right
        return is_across and self.top <= other.top and other.bottom <= self.bottom

    def meets(self, other: "Box") -> bool:
        across = min(self.right, other.right) - max(self.left, other.left)
        return across > 0 and min(self.bottom, other.bottom) > max(self.top, other.top)


class Text(NamedTuple):
    """A paragraph."""

    text: str
    lead: str = ""
    """Opening words, in bold."""
    scale: float = 1.0
    """Of the size that its box is set in."""
    before: float = 0.0
    """The space above it, in ems, unless it comes first."""
    paint: str = ""
    """Of the lead."""
    is_item: bool = False
    is_italic: bool = False

    @property
    def whole(self) -> str:
        return f"{self.lead} {self.text}" if self.lead and self.text else self.lead or self.text


@dataclass(frozen=True)
class Face:
    """A typeface, by how much more room than Arial it may take."""

    wide: float
    leading: float
    capitals: bool = False
    tracking: float = 0.0

    @classmethod
    def named(cls, family: str) -> Self:
        """The reader's machine may lack any other, and replace it with one as wide as Verdana."""
        if family in SAME_WIDTHS:
            return cls(1.02, 1.2)
        return cls(1.36 if _MONOSPACED.search(family) else 1.18, 1.25)

    def width(self, text: str, size: float, *, bold: bool = False) -> float:
        ems = _ems(text.upper() if self.capitals else text)
        return ems * size * self.wide * (_BOLD if bold else 1) + self.tracking * len(text)

    def longest_word(self, text: str, size: float, *, bold: bool = False) -> float:
        return max((self.width(x.strip(), size, bold=bold) for x in _WORD.findall(text)), default=0)

    def lines(self, text: Text, size: float, width: float) -> int:
        size *= text.scale
        width = max(width - BULLET_INDENT * size * text.is_item, size)
        count, used = 1, 0.0
        for word in _WORD.finditer(text.whole):
            bold = word.start() < len(text.lead)
            used += self.width(word[0], size, bold=bold)
            if used > width:
                more, used = divmod(self.width(word[0].strip(), size, bold=bold), width)
                # A word that is broken leaves part of a letter's room on each of its lines.
                count, used = count + (word.start() > 0) + int(more), used + more * size
        return count

    def height(self, texts: Sequence[Text], size: float, width: float) -> float:
        total = sum(each.before * each.scale for each in texts[1:])
        for each in texts:
            leading = _TALL_LINE if _TALL_SCRIPT.search(each.whole) else self.leading
            total += self.lines(each, size, width) * leading * each.scale
        return total * size

    def size_for(self, texts: Sequence[Text], box: Box, sizes: Iterable[float]) -> float | None:
        """The first of these at which they fit."""
        return next((x for x in sizes if self.height(texts, x, box.width) <= box.height), None)

    def split(self, text: Text, size: float, box: Box) -> tuple[Text, Text | None]:
        """What fits, to a word's end, with a mark that it goes on; and the rest."""
        if self.height([text], size, box.width) <= box.height:
            return text, None
        whole, n_bold = text.whole, len(text.lead)

        def part(start: int, end: int, mark: str = "") -> Text:
            middle = min(max(n_bold, start), end)
            lead, rest = whole[start:middle].strip(), whole[middle:end].strip()
            return text._replace(lead=lead + mark * (not rest), text=rest and rest + mark)

        low, high = 1, len(whole)
        while high - low > 1:
            end = (low + high) // 2
            fits = self.height([part(0, end, "…")], size, box.width) <= box.height
            low, high = (end, high) if fits else (low, end)
        space = whole.rfind(" ", 0, low + 1)
        end = space if space > low // 2 else low
        return part(0, end, "…"), part(end, len(whole))

    def clipped(self, text: Text, size: float, box: Box) -> Text:
        return self.split(text, size, box)[0]


@lru_cache(8192)
def _ems(text: str) -> float:
    return text_width(text, 1)


def sizes_from(largest: float, smallest: float) -> list[float]:
    """By whole points. If `largest` is the smaller, it stands alone."""
    return [largest, *range(int(largest - 0.01), int(smallest) - 1, -1)]


def runs_of(heights: Sequence[float], room: float, kept: Iterable[int] = ()) -> list[slice]:
    """Rows on the fewest slides, and evenly. Those that are `kept` stay with the next."""
    bound = set(kept)

    def starts(limit: float) -> Iterator[int]:
        yield (start := 0)
        for at in range(1, len(heights)):
            if at > start and sum(heights[start : at + 1]) > limit:
                start = next((x for x in range(at, start, -1) if x - 1 not in bound), at)
                start = start if sum(heights[start : at + 1]) <= limit else at
                yield start

    best = list(starts(room))
    for share in range(50, 100, 5) if len(best) > 1 else ():
        if len(tighter := list(starts(share / 100 * room))) == len(best):
            best = tighter
            break
    return [slice(*each) for each in pairwise([*best, len(heights)])]
