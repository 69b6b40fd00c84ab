"""Fonts, and the width of a text without drawing it."""

import unicodedata
from functools import cache
from typing import Any

from matplotlib import font_manager

from framestat._text.printable import printable, runs_from_the_right, shortened

# These share their letters' widths, so a page laid out with one holds when read with another.
SAME_WIDTHS = ("Arial", "Liberation Sans", "Arimo", "Helvetica")
_BUNDLED = "DejaVu Sans"
_OTHER_SCRIPTS = (
    *("Noto Sans CJK JP", "Noto Sans CJK SC", "Source Han Sans", "Hiragino Sans", "PingFang SC"),
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Arial Unicode MS", "Droid Sans Fallback"),
)
LINE_HEIGHT = 1.15


@cache
def _installed(families: tuple[str, ...]) -> tuple[str, ...]:
    known = {font.name for font in font_manager.fontManager.ttflist}
    return tuple(family for family in families if family in known)


def main_family() -> str:
    return (*_installed(SAME_WIDTHS), _BUNDLED)[0]


def plain_font(size: float = 10) -> font_manager.FontProperties:
    return font_manager.FontProperties(
        family=[main_family()],
        style="normal",
        variant="normal",
        weight="normal",
        stretch="normal",
        size=size,
    )


@cache
def _advance(letter: str) -> float | None:
    """In ems; None if the main font lacks the letter."""
    font = font_manager.get_font(font_manager.findfont(plain_font()))
    if not font.get_char_index(ord(letter)):
        return None
    # Against a digit, as the absolute scale depends on Matplotlib's version.
    font.set_size(100, 72)
    digit = 0.636 if main_family() == _BUNDLED else 0.556
    advances = [font.load_char(ord(each)).linearHoriAdvance for each in (letter, "0")]
    return digit * advances[0] / advances[1]


def text_width(text: str, size: float) -> float:
    """Of the longest line, in points."""

    return size * max(sum(map(_ems, line)) for line in text.split("\n"))


@cache
def _ems(letter: str) -> float:
    if (advance := _advance(letter)) is not None:
        return advance
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0
    if runs_from_the_right(letter):
        return 0.62
    return 1.05 if unicodedata.east_asian_width(letter) in "WFA" else 0.8


def needs_shaping(text: str) -> bool:
    """Whether its letters join, combine or run from the right, and cannot be set one by one."""
    return runs_from_the_right(text) or any(unicodedata.category(x) in ("Mn", "Mc") for x in text)


def font_for(text: str = "") -> dict[str, Any]:
    """Properties that print a text as typed: no mathematics, and a font for its script."""
    families = [main_family()]
    if any(_advance(letter) is None for letter in text.replace("\n", "")):
        families += [_BUNDLED, *_installed(_OTHER_SCRIPTS)]
    plain = dict.fromkeys(("fontweight", "fontstyle", "fontstretch", "fontvariant"), "normal")
    return {"fontfamily": families, "parse_math": False, "usetex": False, **plain}


def fitted(text: str, width: float, size: float, lines: int = 1) -> str:
    """The text on at most so many lines of this width in points, cut in the middle if need be."""
    text = printable(text)
    length = len(text)
    while True:
        broken = _broken(shortened(text, length), width, size)
        if len(broken) <= lines or length <= 6:
            return "\n".join(broken)
        length = min(length - 1, int(length * (lines + 0.9) / len(broken)))


def _broken(text: str, width: float, size: float) -> list[str]:
    lines = []
    while len(text) > 1 and text_width(text, size) > width:
        end, used = 0, 0.0
        while (used := used + text_width(text[end], size)) <= width:
            end += 1
        space = text.rfind(" ", 1, end + 1)
        end = space if space > end // 3 else max(end, 1)
        lines.append(text[:end].rstrip())
        text = text[end:].lstrip()
    return [*lines, text] if text or not lines else lines
