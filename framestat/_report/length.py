"""Keeping a report short, whatever its sections have to say.

The section that is furthest beyond its share gives way, a step at a time, until all fits.
It cuts its long tables, then gives up its tables and figures from the last, and only then its text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby

from framestat._document.heights import PAGE_HEIGHTS, height_of, paragraph_lines, row_height
from framestat._document.parts import (
    Beside,
    Cards,
    Figure,
    Heading,
    Mark,
    Paragraph,
    Part,
    Section,
    Table,
    Together,
    every_part,
)
from framestat._report.composer import Composer

MOST_PAGES = 25
MOST_LINES = 10
_PAGE = PAGE_HEIGHTS["a4"]
_USED = 0.86
"""Of the pages, what the parts fill: the rest goes to titles, contents and the pages' feet."""
_SHARES = {"questionnaire": 5, "axes": 8, "supplementary": 3.5, "rotation": 2.5, "appendix": 1}
_OTHER_SHARE = 2
_LONGEST_TABLE, _LONGEST_APPENDIX = 1.6 * _PAGE, 4.5 * _PAGE
_CUT_TABLE = 0.55 * _PAGE
_SENTENCE_END = re.compile(r"(?<=[.?!]) (?=[A-ZÀ-Ý])")
_Display = Table | Cards | Figure | Beside


def with_short_paragraphs(parts: Sequence[Part]) -> list[Part]:
    found: list[Part] = []
    for part in parts:
        if isinstance(part, Together):
            found.append(Together(with_short_paragraphs(part.parts)))
        else:
            found += _halved(part) if isinstance(part, Paragraph) else [part]
    return found


def _halved(part: Paragraph) -> list[Paragraph]:
    if paragraph_lines(part) <= MOST_LINES:
        return [part]
    ends = [each.start() for each in _SENTENCE_END.finditer(part.text)]
    if not ends:
        return [part]
    at = min(ends, key=lambda end: abs(2 * end - len(part.text)))
    first, second = (
        replace(part, text=part.text[:at]),
        Paragraph(part.text[at + 1 :], "", part.style),
    )
    return _halved(first) + _halved(second)


def shortened_to(pages: float, sections: Sequence[Section], report: Composer) -> list[Section]:
    drafts = [_Draft(section, report) for section in sections]
    yielding = [draft for draft in drafts if draft.section.name != "findings"]
    room = _USED * pages * PAGE_HEIGHTS[report.settings.paper]
    while yielding and sum(draft.height for draft in drafts) > room:
        draft = max(yielding, key=lambda each: each.excess)
        if not draft.give_way():
            yielding.remove(draft)
    return [draft.finished() for draft in drafts]


@dataclass
class _Draft:
    section: Section
    report: Composer
    changes: dict[int, Part | None] = field(default_factory=dict)
    """By a part's id: what takes its place."""

    def __post_init__(self) -> None:
        self._parts = [p for p in every_part(self.section.parts) if not isinstance(p, Together)]
        self._heights = {id(part): height_of([part]) for part in self._parts}
        tables = [part for part in self._parts if isinstance(part, Table | Cards)]
        if self._is_appendix:
            self._keep_within(_LONGEST_APPENDIX, tables)
            return
        for table in tables:
            if isinstance(table, Table) and self._heights[id(table)] > _LONGEST_TABLE:
                self._change(table, table if table.bounded else _cut(table, self.report))

    def _keep_within(self, room: float, tables: Sequence[Table | Cards]) -> None:
        """A full table is whole or absent, even if it comes in several pieces."""
        for _, own in groupby(tables, _subject):
            pieces = list(own)
            height = sum(self._heights[id(piece)] for piece in pieces)
            if height <= room:
                room -= height
                continue
            for piece in pieces:
                self._change(piece, None)

    @property
    def height(self) -> float:
        return sum(self._heights.values())

    @property
    def excess(self) -> float:
        return self.height / _SHARES.get(self.section.name, _OTHER_SHARE)

    @property
    def _is_appendix(self) -> bool:
        return self.section.name == "appendix"

    def _change(self, part: Part, new: Part | None) -> None:
        self.changes[id(part)] = new
        self._heights[id(part)] = height_of([new] if new else [])

    def give_way(self) -> bool:
        """Takes one step, if there is one left to take."""
        left = [part for part in self._parts if self.changes.get(id(part), part) is not None]
        tables = [part for part in left if isinstance(part, Table | Cards)]
        if self._is_appendix:
            self._keep_within(sum(self._heights[id(each)] for each in tables) - 1, tables)
            return bool(tables)
        whole = [
            t
            for t in tables
            if isinstance(t, Table) and not t.bounded and id(t) not in self.changes
        ]
        longest = max(reversed(whole), key=lambda table: self._heights[id(table)], default=None)
        if longest and self._heights[id(longest)] > 1.3 * _CUT_TABLE:
            self._change(longest, _cut(longest, self.report))
            return True
        displays = [part for part in left if isinstance(part, _Display)]
        last = displays[1:][-1:] or left[1:][-1:]
        if last:
            self._change(last[0], None)
        return bool(last)

    def finished(self) -> Section:
        gone = [part for part in self._parts if self.changes.get(id(part), part) is None]
        self._drop_bare_headings()
        parts = list(self._changed(self.section.parts))
        if gone:
            remark = Paragraph(_omissions(gone, self.report, self._is_appendix), style="omitted")
            parts.insert(1 if self._is_appendix else len(parts), remark)
        return replace(self.section, parts=parts)

    def _drop_bare_headings(self) -> None:
        """Those that had something under them, with the words that only introduced it."""
        is_bare = True
        guides: list[Part] = []
        for part in reversed([] if self._is_appendix or not self.changes else self._parts):
            if isinstance(part, Heading):
                self.changes |= {id(each): None for each in (part, *guides) if is_bare}
                is_bare, guides = True, []
            elif isinstance(part, Paragraph) and part.style == "guide":
                guides.append(part)
            elif self.changes.get(id(part), part) is not None:
                is_bare = False

    def _changed(self, parts: Sequence[Part]) -> Iterator[Part]:
        for part in parts:
            if isinstance(part, Together):
                yield from [Together(own)] if (own := list(self._changed(part.parts))) else []
            elif (new := self.changes.get(id(part), part)) is not None:
                yield new


def _cut(table: Table, report: Composer) -> Table:
    """Each group of rows keeps its first, or if the groups are many, the first groups stay."""
    is_even = len(table.bodies) <= 4
    room, bodies = _CUT_TABLE / (len(table.bodies) if is_even else 1), []
    for body in table.bodies:
        ends = list(accumulate(row_height(row, table.widths) for row in body))
        is_joined = any(cell.rows > 1 for cell in body[0].cells)
        count = len(body) if is_joined else max(sum(end <= room for end in ends), 2)
        if room > 0 or Mark.TOTAL in body[0].marks:
            bodies.append(
                [*body[:count], *(row for row in body[count:] if Mark.TOTAL in row.marks)]
            )
        room -= 0 if is_even else ends[-1]
    shown, count = (
        sum(not row.marks & (Mark.GROUP | Mark.TOTAL) for body in each for row in body)
        for each in (bodies, table.bodies)
    )
    note = report.say("length.cut", note=table.note, shown=shown, count=count)
    return table if shown == count else replace(table, bodies=bodies, note=note)


def _subject(table: Table | Cards) -> str:
    """Its caption, less what tells one of its pieces from another."""
    return re.split(r",| \(", table.caption)[0].rstrip(".")


def _omissions(gone: Sequence[Part], report: Composer, by_name: bool) -> str:
    parts = [each for part in gone for each in (part.parts if isinstance(part, Beside) else [part])]
    tables = [part for part in parts if isinstance(part, Table | Cards)]
    return report.say(
        "length.omitted",
        captions=list(dict.fromkeys(map(_subject, tables))) if by_name else [],
        tables=len(tables),
        figures=sum(isinstance(part, Figure) for part in parts),
        text=any(not isinstance(part, _Display) for part in parts),
    )
