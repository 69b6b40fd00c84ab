"""Tables, whose headers repeat and whose rows stay whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from framestat._document.grids import filled, one_below_another, spans
from framestat._document.keeping import is_small_group, stays_whole
from framestat._document.parts import (
    PAGE_WIDTH,
    PLAIN,
    TABLE_FONT_SIZE,
    AxisLine,
    AxisLines,
    Cards,
    Cell,
    Mark,
    Row,
    Table,
)
from framestat._document.word.markup import Element, hexadecimal, paragraph, runs, twips, w
from framestat._document.word.styles import Styles
from framestat._plots.drawing.lettering import text_width

_PADDING = 3.5
"""On both sides of a cell together, as styles.xml has it."""
_AXIS_NAME, _BETWEEN_CARDS = 0.19, 0.04
"""Shares of the width."""
_SHORT_GROUP = 8
_LONGEST_WORD = 60.0
_BOLD, _WIDEST_TYPE = 1.12, 1.35
"""Against plain Arial: its bold, and that of a face such as Verdana, which a house may have."""
_DARK, _GREY, _PALE = "20262C", "B9C0C7", "DFE3E7"


class _Place(NamedTuple):
    """What a row takes from its place in the table."""

    is_header: bool = False
    keeps: bool = False
    above: str = ""
    """The colour of a rule, if it has one."""
    below: str = ""


def grid(style: str, widths: Sequence[float], rows: Sequence[Element], title: str = "") -> Element:
    """The `title` is for those who hear the document read."""
    has_header = bool(rows[0].xpath("w:trPr/w:tblHeader"))
    columns = [twips(width) for width in widths]
    properties = w(
        "tblPr",
        w("tblStyle", val=style),
        w("tblW", w=sum(columns), type="dxa"),
        w("tblLayout", type="fixed"),
        w("tblLook", val="0420" if has_header else "0600"),
        w("tblCaption", val=title[:255]) if title else None,
    )
    return w("tbl", properties, w("tblGrid", *(w("gridCol", w=each) for each in columns)), *rows)


def row_of(cells: Sequence[Element], *, is_header: bool = False) -> Element:
    return w("tr", w("trPr", w("cantSplit"), w("tblHeader") if is_header else None), *cells)


def cell_of(width: float, content: Sequence[Element], *properties: Element | None) -> Element:
    return w("tc", w("tcPr", w("tcW", w=twips(width), type="dxa"), *properties), *content)


def _rules(**colours: str) -> Element | None:
    """The sides go in the schema's order: top, left, bottom."""
    sides = [w(side, val="single", sz=4, space=0, color=c) for side, c in colours.items() if c]
    return w("tcBorders", *sides) if sides else None


def as_one_table(cards: Cards) -> Table:
    """Two abreast under one header, which is easier to edit than tables within a table."""
    first, abreast = cards.tables[0], min(len(cards.tables), 2)
    half = np.array(first.widths) / sum(first.widths) * PAGE_WIDTH * (1 - _BETWEEN_CARDS) / 2
    blank = Row([Cell(columns=len(half))])

    def joined(rows: Sequence[Row]) -> Row:
        left, *right = (
            [cell._replace(marks=cell.marks | row.marks) for cell in row.cells] for row in rows
        )
        return Row([*left, Cell(marks=Mark.GAP), *right[0]] if right else left)

    columns = [*one_below_another(cards).bodies, *[[]] * (len(cards.tables) % abreast)]
    bodies = [
        [joined(rows) for rows in zip_longest(*columns[at : at + abreast], fillvalue=blank)]
        for at in range(0, len(columns), abreast)
    ]
    widths = [*half, _BETWEEN_CARDS * PAGE_WIDTH, *half] if abreast > 1 else list(half)
    return Table(cards.caption, widths, [joined([first.header[0]] * abreast)], bodies, cards.note)


@dataclass(frozen=True)
class Tables:
    styles: Styles
    accent: str
    tint: str
    is_restyled: bool

    def table(self, table: Table, width: float, title: str) -> Element:
        widths, rows = _fitted(table, width, _WIDEST_TYPE if self.is_restyled else _BOLD), []
        is_short = stays_whole(table)
        for at, row in enumerate(filled(table.header, len(widths)), 1):
            below = _DARK * (at == len(table.header))
            rows.append(self._row(row, widths, _Place(is_header=True, below=below)))
        are_small = [is_small_group(body, table, _SHORT_GROUP) for body in table.bodies]
        body_rows = [
            (number, at, row)
            for number, body in enumerate(table.bodies)
            for at, row in enumerate(filled(body, len(widths)))
        ]
        for (number, at, row), after in zip_longest(body_rows, body_rows[1:]):
            size = len(table.bodies[number])
            is_bound = at < size - 1 and (are_small[number] or at in (0, 1, size - 2))
            keeps = after is not None and (is_short or is_bound or Mark.TOTAL in after[2].marks)
            above = _GREY if Mark.TOTAL in row.marks else _PALE * (at == 0 and number > 0)
            rows.append(self._row(row, widths, _Place(keeps=keeps, above=above)))
        return grid(self.styles["ReportTable"], widths, rows, title)

    def _row(self, row: Row, widths: Sequence[float], place: _Place) -> Element:
        cells, follows_number = [], False
        for cell, columns in spans(row):
            marks = cell.marks | row.marks | (Mark.INSET if follows_number else PLAIN)
            cells.append(self._cell(cell, marks, sum(widths[columns]), place))
            follows_number = not marks & (Mark.TEXT | Mark.GAP)
        return row_of(cells, is_header=place.is_header)

    def _cell(self, cell: Cell, marks: Mark, width: float, place: _Place) -> Element:
        letters = "" if place.is_header else self.styles.get(_letter_style(marks), "")
        content = runs("■ ", colour=cell.colour) if cell.colour else []
        content += runs(cell.text, letters)
        style = "TableBar" if cell.bar else _paragraph_style(marks, place.is_header)
        text = paragraph(self.styles[style], content, keeps=place.keeps)
        if cell.bar:
            text[0].append(w("ind", right=twips((1 - cell.bar) * (width - _PADDING - 1))))
        merge = w("vMerge", val="restart" if cell.rows else "continue")
        is_tinted = marks & (Mark.SHADED | Mark.KEPT)
        return cell_of(
            width,
            [text],
            w("gridSpan", val=cell.columns) if cell.columns > 1 else None,
            merge if cell.rows != 1 else None,
            _rules(top=place.above, left=_GREY * (Mark.MIDDLE in marks), bottom=place.below),
            w("shd", val="clear", color="auto", fill=hexadecimal(self.tint)) if is_tinted else None,
            w("vAlign", val="bottom") if place.is_header else None,
        )

    def axis_lines(self, part: AxisLines, width: float, title: str) -> Element:
        widths = [_AXIS_NAME * width, *[(1 - _AXIS_NAME) * width / 2] * 2]
        styles = self.styles
        sides = styles["NegativePole"], styles["PositivePole"]

        def row(texts: Sequence[Sequence[Element]], *, is_header: bool = False) -> Element:
            above, middle = "" if is_header else _PALE, hexadecimal(self.accent)
            cells = [
                cell_of(widths[at], own, _rules(top=above, left=middle * (at == 2)))
                for at, own in enumerate(texts)
            ]
            return row_of(cells, is_header=is_header)

        def entry(side: str, subject: str, answers: str) -> Element:
            return paragraph(
                side, [*runs(subject and f"{subject} ", styles["Muted"]), *runs(answers)]
            )

        heads = [
            [paragraph(style, runs(head, styles["PoleName"]), keeps=True)]
            for style, head in zip((styles["AxisName"], *sides), ("", *part.heads), strict=True)
        ]
        rows = [row(heads, is_header=True)]
        for line in part.lines:
            poles = zip(sides, line.lists, strict=True)
            lists = [[entry(side, *each) for each in pole] for side, pole in poles]
            rows.append(row([self._axis_name(line), *lists]))
        return grid(styles["ReportTable"], widths, rows, title)

    def _axis_name(self, line: AxisLine) -> list[Element]:
        styles = self.styles
        name = runs(line.title, styles["StrongAccented"])
        if line.verdict:
            name += runs(f" {line.verdict}", styles["Strong" if line.warning else "Muted"])
        rate = runs(line.rate, styles["Muted"])
        return [paragraph(styles["AxisName"], name), paragraph(styles["TableText"], rate)]


def _paragraph_style(marks: Mark, is_header: bool) -> str:
    if Mark.SPANNING in marks:
        return "TableHeadingCentred"
    if Mark.TEXT not in marks:
        return "TableHeadingRight" if is_header else "TableNumber"
    if Mark.INSET in marks:
        return "TableHeadingInset" if is_header else "TableInset"
    return (
        "TableHeading" if is_header else "TableIndented" if Mark.INDENTED in marks else "TableText"
    )


def _letter_style(marks: Mark) -> str:
    if Mark.CODE in marks:
        return "InlineCode"
    strength = "Strong" if marks & (Mark.STRONG | Mark.GROUP | Mark.TOTAL) else ""
    if not strength and marks & (Mark.PASSIVE | Mark.REST):
        return "Passive"
    return strength + ("Accented" if marks & (Mark.WEST | Mark.MIDDLE) else "")


def _fitted(table: Table, width: float, stretch: float) -> list[float]:
    """Word breaks a number that does not fit. So each column first gets room for its longest
    word or number, and then its share of what is left."""
    least = np.full(len(table.widths), _PADDING)
    for body in (table.header, *table.bodies):
        for row in filled(body, len(least)):
            for cell, columns in spans(row):
                if cell.columns == 1:
                    word = max(text_width(x, TABLE_FONT_SIZE) for x in cell.text.split(" "))
                    need = min(stretch * word, _LONGEST_WORD) + _PADDING
                    least[columns] = np.maximum(least[columns], need)
    wanted = np.multiply(table.widths, max(width / sum(table.widths), 1))
    spare = np.maximum(wanted - least, 1e-6)
    widths = least + spare * max(width - least.sum(), 0) / spare.sum()
    return list(widths * width / widths.sum())
