"""Tables and bars as pipe tables, which have one header row and no cell that spans."""

from collections.abc import Iterator, Sequence

from framestat._document.grids import filled, spans
from framestat._document.markdown.text import code, emphasised, inline, line
from framestat._document.parts import AxisLines, Bar, Bars, Cell, Mark, Row, Table
from framestat._text.wording import Wording

_BREAK = " <br>"
"""Pandoc drops the tag from other formats than HTML, and the space then parts the words."""
_WIDEST = 44
_LONGEST_REPEATED = 24
"""A longer heading over several columns is said once, above the table."""
_FULL_BAR, _FULL_BAR_AMONG_MANY = 25, 12
_SHADED = Mark.SHADED | Mark.KEPT
_BOLD = Mark.STRONG | Mark.GROUP | Mark.TOTAL | _SHADED
_ITALIC = Mark.PASSIVE | Mark.REST | _SHADED


def pipe_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], are_numbers: Sequence[bool]
) -> str:
    """Pandoc takes the columns' widths from the lengths of the rules under the header."""
    columns = zip(*rows, [each.split(_BREAK)[0] for each in header], strict=True)
    widths = [min(max(5, *map(len, column)), _WIDEST) for column in columns]
    layout = list(zip(widths, are_numbers, strict=True))

    def padded(cells: Sequence[str]) -> str:
        pairs = zip(cells, layout, strict=True)
        return f"| {' | '.join(x.rjust(n) if right else x.ljust(n) for x, (n, right) in pairs)} |"

    rules = ["-" * (n - 1) + ":" if right else ":" + "-" * (n - 1) for n, right in layout]
    return "\n".join(map(padded, (header, rules, *rows)))


def is_shaded(table: Table) -> bool:
    rows = (row for body in table.bodies for row in body)
    return any((row.marks | cell.marks) & _SHADED for row in rows for cell in row.cells)


def table_blocks(table: Table, words: Wording) -> Iterator[str]:
    count = len(table.widths)
    rows = [row for body in table.bodies for row in filled(body, count)]
    above = [row for row in table.header[1:-1] if row.cells[0].text]
    if above:
        yield _figures_above(table.header[0], above)
    heads, said_once = _heads([row for row in table.header if row not in above], count)
    for heading, columns in said_once:
        names = (" ".join(each) for each in heads[columns] if each)
        yield line(words.say("report.titled", name=heading, question=" · ".join(names)))
    is_text = [False] * count
    for cell, columns in (each for row in rows for each in spans(row)):
        is_text[columns.start] |= Mark.TEXT in cell.marks or cell.bar is not None
    cells = [
        [
            text
            for cell in row.cells
            for text in (_cell(cell, cell.marks | row.marks), *[""] * (cell.columns - 1))
        ]
        for row in rows
    ]
    header = [_BREAK.join(map(inline, each)) for each in heads]
    yield pipe_table(header, cells, [not each for each in is_text])


def _figures_above(heads: Row, rows: Sequence[Row]) -> str:
    """Rows of a header that have a label and figures of their own make a table apart."""
    header, *body = ([inline(cell.text) for cell in row.cells] for row in (heads, *rows))
    return pipe_table(header, body, [False, *[True] * (len(header) - 1)])


def _heads(header: Sequence[Row], count: int) -> tuple[list[list[str]], list[tuple[str, slice]]]:
    """What stands over each column, from the top; and the headings that are too long for that."""
    heads: list[list[str]] = [[] for _ in range(count)]
    said_once = []
    for at, row in enumerate(filled(header, count), 1):
        for cell, columns in (each for each in spans(row) if each[0].text):
            if at == len(header):
                heads[columns.start].append(cell.text)
            elif cell.columns > 1 and len(cell.text) > _LONGEST_REPEATED:
                said_once.append((cell.text, columns))
            else:
                for own in heads[columns]:
                    own.append(cell.text)
    return heads, said_once


def _cell(cell: Cell, marks: Mark) -> str:
    if cell.bar is not None:
        return _bar(cell.bar, _FULL_BAR_AMONG_MANY)
    if Mark.CODE in marks:
        return code(cell.text)
    shown = emphasised(cell.text, bold=bool(marks & _BOLD), italic=bool(marks & _ITALIC))
    return "\u2003" * (Mark.INDENTED in marks) + shown


def _bar(share: float, full: int, *, strong: bool = True) -> str:
    return ("█" if strong else "▒") * round(full * share)


def bars_table(part: Bars, words: Wording) -> str:
    full = _FULL_BAR if part.n_series == 1 else _FULL_BAR_AMONG_MANY

    def drawn(share: float | None, row: Bar) -> str:
        if share is None:
            return "–" * (part.n_series > 1)
        return f"{_bar(share, full, strong=row.strong)}\xa0{words.percent(share, 0)}".lstrip()

    def cells(row: Bar) -> list[str]:
        shares = [drawn(share, row) for share in row.shares]
        blanks = [""] * (part.n_series - len(shares))
        return [emphasised(row.label, bold=not shares), *shares, *blanks]

    header = ["", *map(inline, part.series or [""] * part.n_series)]
    return pipe_table(header, list(map(cells, part.rows)), [False] * len(header))


def axis_table(part: AxisLines) -> str:
    def pole(entries: Sequence[tuple[str, str]]) -> str:
        shown = (f"{emphasised(subject, italic=True)} {inline(x)}" for subject, x in entries)
        return f";{_BREAK}".join(each.strip() for each in shown)

    rows = []
    for axis in part.lines:
        name = emphasised(axis.title, bold=True), emphasised(axis.verdict, bold=axis.warning)
        rows.append([_BREAK.join(filter(None, (*name, inline(axis.rate)))), *map(pole, axis.lists)])
    return pipe_table(["", *map(inline, part.heads)], rows, [False] * 3)
