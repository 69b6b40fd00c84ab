"""A tabulation as a research agency sends it: linked contents, and a sheet for each question."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from framestat._saving.workbook import HEADER_FILL, INK, Pen, new_workbook
from framestat._support.files import PathLike
from framestat._tabulation.banner import (
    Banners,
    BannerTable,
    Line,
    LineKind,
    QuestionTables,
    Summary,
    flag,
)
from framestat._text.printable import printable

if TYPE_CHECKING:
    from xlsxwriter.workbook import Workbook
    from xlsxwriter.worksheet import Worksheet

_PAPERS = {"a4": (9, 842, 595), "letter": (1, 792, 612)}
"""Excel's code, and the sides of a landscape page in points."""
_MARGINS = 72, 110
"""Points, across and down."""
_STUB, _COLUMN, _WIDEST_COLUMN = 36, 8.5, 16
"""Widths, in characters."""
_CHARACTER, _LINE, _LETTERS = 6.3, 13.0, 11.0
"""Points."""
_LEAST_SCALE = 0.55
_LONGEST_NAME, _LONGEST_FOOTER, _TALLEST_ROW = 31, 100, 409
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\'\s]+")
_GREY, _RULE, _MARK, _BAND = "#667085", "#D0D5DD", "#B42318", "#F5F7FA"
_HEAD = {"bold": True, "font_color": "#FFFFFF", "bg_color": INK, "valign": "vcenter"}
_FONT = {"font_name": "Arial", "font_size": 10}
_LOOKS: dict[str, dict[str, Any]] = {
    "share": {},
    "net": {"bold": True},
    "mean": {"bold": True},
    "aside": {"font_color": _GREY, "italic": True},
}
_FORMATS = {"share": "0%", "net": "0%", "mean": "#,##0.00"}


class _Listed(NamedTuple):
    sheet: str
    title: str
    base: float


def write_banner_workbook(path: PathLike, banners: Banners, title: str, paper: str) -> None:
    with new_workbook(path, {"default_format_properties": _FONT}) as workbook:
        _Writer(workbook, banners, title, paper).write()


class _Writer:
    def __init__(self, workbook: "Workbook", banners: Banners, title: str, paper: str) -> None:
        self.workbook, self.banners, self.title, self.paper = workbook, banners, title, paper
        self.pen, self.say, self.banner = Pen(workbook), banners.say, banners.found.banner
        self.listed: list[_Listed] = []

    def write(self) -> None:
        self.workbook.set_properties({"title": self.title})
        contents = self.workbook.add_worksheet(self.say("contents"))
        for question in self.banners.found.plan.questions:
            found = self.banners.of(question)
            if grid := self.banners.grid_before(question):
                self._summary(found, *grid)
            if found.summary is not None:
                self._summary(found, found.title, found.summary)
            self._question(found)
        self._contents(contents)

    def _contents(self, sheet: "Worksheet") -> None:
        page = _Page(self, sheet, [8, 90, 10], [1, 3])
        page.text(self.title, size=16, bold=True, font_color=INK)
        groups = [each.split.title for each in self.banner]
        about = [*self.banners.about(), *[self.say("groups", names=groups)] * bool(groups)]
        for text in (*about, *self.banners.legend(), ""):
            page.text(text, font_color=_GREY)
        heads = [self.say(key) for key in ("table", "question", "short_base")]
        sheet.repeat_rows(page.row)
        page.cells(
            [
                (text, {**_HEAD, "align": side})
                for text, side in zip(heads, ("left", "left", "right"), strict=True)
            ]
        )
        for number, (name, title, base) in enumerate(self.listed, 1):
            rule = {"bottom": 1, "bottom_color": _RULE, "valign": "top"}
            link = {**rule, "font_color": INK, "underline": 1}
            sheet.write_url(page.row, 1, f"internal:'{name}'!A1", None, name)
            counted = {**rule, "num_format": "#,##0"}
            page.cells([(number, {**rule, "align": "left"}), (title, link), (base, counted)])
        page.set_up(landscape=False)

    def _new_page(
        self, found: QuestionTables, title: str, heads: Sequence[str], starts: Sequence[int]
    ) -> "_Page":
        """`starts` are the columns before which a wide table may go on to another page."""
        number = len(self.listed) + 1
        words = _NOT_IN_NAMES.sub(" ", printable(title))
        name = f"{number} {words}".encode("utf-16-le")[: 2 * _LONGEST_NAME]
        sheet = self.workbook.add_worksheet(name.decode("utf-16-le", "ignore").strip())
        base = max(map(self.banners.found.base_of, found.question.variables))
        self.listed.append(_Listed(sheet.name, title, base))
        longest = [max(map(len, text.split()), default=0) + 1.5 for text in heads]
        page = _Page(self, sheet, [_STUB, *np.clip(longest, _COLUMN, _WIDEST_COLUMN)], starts)
        contents = f"internal:'{self.say('contents')}'!A1"
        link = self.pen.style(font_color=_GREY, underline=1, font_size=9)
        sheet.write_url(0, 0, contents, link, self.say("back"))
        page.advance(_LINE + 2)
        numbered = self.say("numbered", number=number)
        page.text(f"{numbered}   {title}", size=12, bold=True, font_color=INK)
        return page

    def _question(self, found: QuestionTables) -> None:
        heads = [self.say("total"), *(label for each in self.banner for label in each.shown)]
        starts = list(accumulate((len(each.labels) for each in self.banner), initial=2))
        page = self._new_page(found, found.title, heads, starts)
        bases = {table.who for table in found.tables}
        shared = bases.pop() if len(bases) == 1 else ""
        if shared:
            page.text(shared, font_color=_GREY)
        self._heads(page, heads, starts)
        page.freeze(2)
        tables = list(found.tables)
        if found.headlines and self.banner:
            tables.insert(0, replace(found.headlines, title=self.say("in_short")))
        for table in tables:
            self._table(page, table, starts, table.who.removeprefix(shared).strip())
        self._finish(page, self.banners.legend())

    def _heads(self, page: "_Page", heads: Sequence[str], starts: Sequence[int]) -> None:
        def style(column: int, **more: object) -> dict[str, object]:
            edge = {"left": 1, "left_color": "#FFFFFF"} if column in starts else {}
            return {"align": "center", **edge, **more}

        if self.banner:
            page.spans(
                [(0, 2, "", _HEAD)]
                + [
                    (start, start + len(each.labels), each.split.title, style(start, **_HEAD))
                    for start, each in zip(starts, self.banner, strict=False)
                ]
            )
        tint = {"bold": True, "font_color": INK, "bg_color": HEADER_FILL, "valign": "bottom"}
        page.cells([(text, style(at, **tint)) for at, text in enumerate(["", *heads])])
        if self.banner:
            letters = ["", "", *(letter for each in self.banner for letter in each.letters)]
            tint |= {"font_color": _MARK, "font_size": 9}
            page.cells([(text, style(at, **tint)) for at, text in enumerate(letters)])

    def _table(self, page: "_Page", table: BannerTable, starts: Sequence[int], who: str) -> None:
        page.may_break(between_tables=True)
        if table.title:
            page.text(table.title, room=8, bold=True, font_color=INK, valign="bottom")
        if who:
            page.text(who, font_color=_GREY)
        for line in table.lines:
            page.may_break()
            self._line(page, line, starts, bool(self.banner and line.letters))

    def _line(self, page: "_Page", line: Line, starts: Sequence[int], with_letters: bool) -> None:
        rule = {"bottom": 1, "bottom_color": _RULE}
        own = _look(line.kind) | ({} if with_letters else rule)
        edges = [
            {"left": 1, "left_color": _RULE} if at in starts else {}
            for at in range(1, len(line.values) + 1)
        ]
        cells = [
            _figure(value, line.kind, size, {**own, **edge, **({} if at else {"bold": True})})
            for at, (value, size, edge) in enumerate(
                zip(line.values, line.sizes, edges, strict=True)
            )
        ]
        page.cells([(line.label, own), *cells])
        if with_letters:
            mark = {
                **own,
                **rule,
                "font_color": _MARK,
                "font_size": 8,
                "bold": True,
                "valign": "top",
            }
            mark |= {"align": "center", "italic": False}
            letters = [(text, mark | edge) for text, edge in zip(line.letters, edges, strict=True)]
            page.cells([("", own | rule), *letters], _LETTERS)

    def _summary(self, found: QuestionTables, stem: str, summary: Summary) -> None:
        title = self.say("all_items", question=stem)
        page = self._new_page(found, title, summary.heads, [1, len(summary.heads) + 1])
        page.text(summary.who, font_color=_GREY)
        page.cells([(text, {**_HEAD, "align": "center"}) for text in ("", *summary.heads)])
        page.freeze(1)
        rule = {"bottom": 1, "bottom_color": _RULE, "valign": "vcenter"}
        for item, values, size in zip(summary.items, summary.values, summary.sizes, strict=True):
            pairs = zip(values, summary.kinds, strict=True)
            figures = [_figure(value, kind, size, _look(kind) | rule) for value, kind in pairs]
            page.cells([(item, rule), *figures])
        self._finish(page, [self.say("small_bases")] * any(map(flag, summary.sizes)))

    def _finish(self, page: "_Page", legend: Sequence[str]) -> None:
        if legend:
            page.text(" ".join(legend), size=8, room=6, font_color=_GREY, valign="bottom")
        page.set_up(landscape=True)


def _look(kind: LineKind) -> dict[str, Any]:
    return _LOOKS.get(kind, {"bg_color": _BAND, "font_color": _GREY})


def _figure(
    value: float, kind: LineKind, size: float, style: dict[str, Any]
) -> tuple[object, dict[str, Any]]:
    """A flag is part of the number's format, so that the cell stays a number."""
    pattern, marks = _FORMATS.get(kind, "#,##0"), flag(size)
    if kind == "base" and marks:
        pattern += f'"{marks}"'
    elif kind in _FORMATS and marks == "**":
        style = {**style, "font_color": _GREY, "italic": True}
    return "–" if np.isnan(value) else float(value), {
        **style,
        "num_format": pattern,
        "align": "center",
    }


class _Page:
    """A sheet that is written row by row, and knows where its printed pages end."""

    def __init__(
        self, writer: _Writer, sheet: "Worksheet", widths: Sequence[float], starts: Sequence[int]
    ) -> None:
        self._writer, self._sheet, self._widths = writer, sheet, list(map(float, widths))
        self._kept, self._frozen = starts[0], 0
        self._tops = [0.0]
        """Of each row so far, and of the next, in points."""
        self._tables: list[int] = []
        self._lines: list[int] = []
        sheet.hide_gridlines(2)
        for column, width in enumerate(self._widths):
            sheet.set_column(column, column, width)
        across, down = (
            side - margin for side, margin in zip(_PAPERS[writer.paper][1:], _MARGINS, strict=True)
        )
        self._across = list(self._page_starts(starts, across / _LEAST_SCALE / _CHARACTER))
        ends = [*self._across[1:], len(widths)]
        widest = max(sum(self._widths[a:b]) for a, b in zip(self._across, ends, strict=True))
        self._scale = min(across / _CHARACTER / (sum(self._widths[: self._kept]) + widest), 1)
        self._down = down
        # Text that runs on past the repeated columns would be cut on the further pages.
        self._text_end = self._kept if len(self._across) > 1 else len(widths)

    @property
    def row(self) -> int:
        return len(self._tops) - 1

    def _page_starts(self, starts: Sequence[int], room: float) -> Iterator[int]:
        """A `by` stays on one page, unless it is wider than a page."""
        room -= sum(self._widths[: self._kept])
        first = self._kept
        yield first
        for column in range(first + 1, len(self._widths)):
            end = min(each for each in starts if each > column)
            is_whole = column in starts and sum(self._widths[column:end]) <= room
            if sum(self._widths[first : end if is_whole else column + 1]) > room:
                yield (first := column)

    def height_of(self, text: str, width: float, size: float = 10) -> float:
        characters = max(int(width * 10.5 / size), 1)
        lines = sum(len(textwrap.wrap(each, characters)) or 1 for each in text.split("\n"))
        return lines * _LINE * size / 10 + 2

    def text(self, text: str, size: float = 10, room: float = 0, **style: object) -> None:
        """Across the table."""
        self.spans([(0, self._text_end, text, {"valign": "top", **style, "font_size": size})], room)

    def spans(self, spans: Sequence[tuple[int, int, str, dict[str, Any]]], room: float = 0) -> None:
        heights = []
        for first, end, text, style in spans:
            style = {**style, "text_wrap": True}
            # A heading is said again on each page that it reaches.
            cuts = [
                first,
                *(each for each in self._across if max(first, self._kept) < each < end),
                end,
            ]
            for start, stop in pairwise(cuts):
                if stop - start > 1:
                    merged = self._writer.pen.style(**style)
                    self._sheet.merge_range(self.row, start, self.row, stop - 1, "", merged)
                self._writer.pen.text(self._sheet, self.row, start, text, **style)
                width = sum(self._widths[start:stop])
                heights.append(self.height_of(text, width, style.get("font_size", 10)))
        self.advance(max(heights) + room)

    def cells(self, cells: Sequence[tuple[object, dict[str, Any]]], least: float = 0) -> None:
        heights = [least or _LINE + 2]
        for column, (value, style) in enumerate(cells):
            if not isinstance(value, str):
                self._sheet.write_number(self.row, column, value, self._writer.pen.style(**style))
                continue
            self._writer.pen.text(self._sheet, self.row, column, value, **style, text_wrap=True)
            if len(value) > self._widths[column] - 2:
                heights.append(
                    self.height_of(value, self._widths[column], style.get("font_size", 10))
                )
        self.advance(max(heights))

    def advance(self, height: float) -> None:
        self._sheet.set_row(self.row, min(height, _TALLEST_ROW))
        self._tops.append(self._tops[-1] + height)

    def freeze(self, columns: int) -> None:
        """The rows so far stay in view, and head every printed page."""
        self._sheet.freeze_panes(self.row, columns)
        self._sheet.repeat_rows(1, self.row - 1)
        self._frozen = self.row

    def may_break(self, between_tables: bool = False) -> None:
        (self._tables if between_tables else self._lines).append(self.row)

    def _scale_and_breaks(self) -> tuple[float, list[int]]:
        """A table stays on one page, if a legible scale lets it."""
        tops, ends = self._tops, [*self._tables[1:], self.row]
        head = tops[self._frozen] - tops[1]
        tallest = max(tops[b] - tops[a] for a, b in pairwise([self._frozen, *ends]))
        fitting = self._down / (head + tallest)
        scale = min(self._scale, fitting) if fitting >= _LEAST_SCALE else self._scale
        room, breaks = self._down / scale - head + 1e-6, [self._frozen]
        while tops[-1] - tops[breaks[-1]] > room:
            start = breaks[-1]
            rows = (
                [row for row in own if 0 < tops[row] - tops[start] <= room]
                for own in (self._tables, self._lines)
            )
            if not (found := next(filter(None, rows), None)):
                break
            breaks.append(found[-1])
        return scale, breaks[1:]

    def set_up(self, landscape: bool) -> None:
        sheet, writer = self._sheet, self._writer
        sheet.set_paper(_PAPERS[writer.paper][0])
        sheet.set_margins(0.5, 0.5, 0.6, 0.75)
        title = printable(writer.title)[:_LONGEST_FOOTER].replace("&", "&&")
        sheet.set_footer(f"&L&8 {title}&R&8 {writer.say('page')}")
        scale = self._scale
        if landscape:
            scale, breaks = self._scale_and_breaks()
            sheet.set_landscape()
            sheet.print_area(1, 0, self.row - 1, len(self._widths) - 1)
            sheet.set_h_pagebreaks(breaks)
        if len(self._across) == 1 and scale == self._scale:
            sheet.fit_to_pages(1, 0)
        else:
            sheet.set_print_scale(int(100 * scale))
        if len(self._across) > 1:
            sheet.set_v_pagebreaks(self._across[1:])
            sheet.repeat_columns(0, self._kept - 1)
            sheet.print_across()
