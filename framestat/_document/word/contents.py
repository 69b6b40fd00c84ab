"""The contents. Their page numbers are left to the program that makes the pages."""

from collections.abc import Sequence
from typing import NamedTuple

from docx.oxml import parse_xml

from framestat._document.word.markup import (
    Element,
    field,
    field_end,
    field_start,
    paragraph,
    runs,
    twips,
    w,
)
from framestat._document.word.styles import Styles

_FOR_WORD_ALONE = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)


class Listed(NamedTuple):
    level: int
    text: str
    bookmark: str


def contents(title: str, entries: Sequence[Listed], styles: Styles, width: float) -> list[Element]:
    """Word renews a TOC field on opening. LibreOffice does not, and freezes the page references
    within one; so it is not shown the field, and keeps them up to date."""
    lines = []
    for at, entry in enumerate(entries, 1):
        page = field(rf"PAGEREF {entry.bookmark} \h")
        link = w("hyperlink", *runs(entry.text), w("r", w("tab")), *page, anchor=entry.bookmark)
        line = paragraph(styles[f"Toc{entry.level}"], [link], keeps=at < len(entries))
        # As Word does, for a house's styles seldom have this stop.
        line[0].append(w("tabs", w("tab", val="right", leader="dot", pos=twips(width))))
        lines.append(line)
    lines[0][1:1] = [_for_word_alone(mark) for mark in field_start(r'TOC \o "1-2" \h \z')]
    lines[-1].append(_for_word_alone(field_end()))
    return [paragraph(styles["TocHeading"], runs(title)), *lines]


def _for_word_alone(mark: Element) -> Element:
    choices = parse_xml(_FOR_WORD_ALONE)
    choices[0].append(mark)
    return w("r", choices)
