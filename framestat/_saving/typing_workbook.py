"""A typing tool as a workbook, whose formulas do what `predict` does.

A sheet of working has a row for the one person, then one for each row of the list. It finds each
answer's line in the sheet of points, and adds those lines up.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from framestat._analysis.fit import Fit
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING, label_of
from framestat._inference.clusters.typing_rule import TOTAL_DECIMALS, Typing
from framestat._questionnaire.codebook.rules import NO
from framestat._saving.typing_lines import Block, blocks_of
from framestat._saving.workbook import HEADER_FILL, INK, Pen, new_workbook
from framestat._support.arrays import Vector, ratio
from framestat._support.files import PathLike
from framestat._text.wording import Wording

if TYPE_CHECKING:
    from xlsxwriter.workbook import Workbook
    from xlsxwriter.worksheet import Worksheet

LIST_ROWS = 2_000
_TOP = 4
"""Rows above the first question of the one person, and above the first row of the list."""
_FIRST_POINTS = 3
"""Columns before the points: the question, the answer, and whether it counts as one."""
_HEAD = {"bold": True, "font_color": INK, "bg_color": HEADER_FILL, "bottom": 1, "text_wrap": True}
_INPUT = {"bg_color": "#FFF9E5", "border": 1, "border_color": "#D9D9D9", "valign": "vcenter"}
_NOTE = {"text_wrap": True, "valign": "top", "font_color": "#555555"}
_ALARM: dict[str, object] = {"font_color": "#B3261E"}
_MOST_QUESTIONS = 80
"""A spreadsheet's formula has at most 8,192 characters, and a total has a term for each."""
_KEY_COLUMN = 4


def write_typing_workbook(
    path: PathLike, fit: Fit, typing: Typing, names: Sequence[str], words: Wording
) -> None:
    if (count := len(typing.rule.questions)) > _MOST_QUESTIONS:
        raise FramestatError(
            f"a workbook's formulas take at most {_MOST_QUESTIONS} questions, and this tool has "
            f"{count}; ask for fewer, or use its predict"
        )
    with new_workbook(path, {}) as workbook:
        _Writer(workbook, words, blocks_of(fit, typing.rule, words, 2), names).write(typing)


def _cell(row: int, column: int, *, fixed: bool = False) -> str:
    from xlsxwriter.utility import xl_rowcol_to_cell

    return str(xl_rowcol_to_cell(row, column, fixed, fixed))


def _letters(column: int) -> str:
    return _cell(0, column).removesuffix("1")


class _Writer:
    def __init__(
        self, workbook: "Workbook", words: Wording, blocks: Sequence[Block], names: Sequence[str]
    ) -> None:
        self.words, self.blocks, self.names, self.pen = words, blocks, names, Pen(workbook)
        self.person, self.rows, self.about, self.points, self.working = (
            workbook.add_worksheet(self.say(f"sheet.{key}"))
            for key in ("person", "list", "about", "points", "working")
        )
        self.first_total = 2 * len(blocks)
        self.unknown = self.first_total + len(names)
        self.segment, self.chance = self.unknown + 1, self.unknown + 2

    def say(self, key: str, **values: object) -> str:
        return self.words.say(f"segments.tool.{key}", **values)

    def write(self, typing: Typing) -> None:
        self._points(typing.rule.constants)
        self._person()
        self._list()
        self._about(typing)
        heads = [each.question.name for each in self.blocks]
        self._heads(self.working, 0, [*heads, *heads, *self.names, *self._result_heads(True)])
        size = len(self.blocks)
        inputs = [self._at(self.person, _TOP + at, 1) for at in range(size)]
        self._working(1, inputs, self._at(self.person, _TOP, 1, _TOP + size - 1, 1))
        # By position, so that cutting or deleting rows of the list breaks no formula.
        key, *letters = (_letters(_KEY_COLUMN + at) for at in range(size + 1))
        page = self._name(self.rows)
        columns = [f"{page}!${each}:${each}" for each in letters]
        for row in range(LIST_ROWS):
            inputs = [f"INDEX({each},{_TOP + row + 1})" for each in columns]
            whole = f"INDEX({page}!${key}:${letters[-1]},{_TOP + row + 1},0)"
            self._working(2 + row, inputs, whole, columns)

    def _result_heads(self, of_working: bool = False) -> list[str]:
        keys = ("check", "segment", "sure") if of_working else ("segment", "name", "sure", "check")
        return [self.say(key) for key in keys]

    @staticmethod
    def _name(page: "Worksheet") -> str:
        return "'" + str(page.get_name()).replace("'", "''") + "'"

    def _at(self, page: "Worksheet", row: int, column: int, *last: int) -> str:
        end = f":{_cell(*last, fixed=True)}" if last else ""
        return f"{self._name(page)}!{_cell(row, column, fixed=True)}{end}"

    def _column(self, block: Block, column: int, count: int | None = None) -> str:
        last = block.first + (count or len(block.lines)) - 1
        return self._at(self.points, block.first, column, last, column)

    def _heads(self, page: "Worksheet", row: int, texts: Sequence[str], first: int = 0) -> None:
        for column, text in enumerate(texts, first):
            self.pen.text(page, row, column, text, **_HEAD, valign="top")

    def _title(self, page: "Worksheet", key: str, width: int, **values: object) -> None:
        page.hide_gridlines(2)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        self.pen.text(page, 0, 0, self.say(f"{key}.title"), bold=True, font_size=15, font_color=INK)
        page.merge_range(1, 0, 1, width - 1, "", self.pen.style(**_NOTE))
        self.pen.text(page, 1, 0, self.say(f"{key}.guide", **values), **_NOTE)
        page.set_row(1, 48)

    def _formula(
        self, page: "Worksheet", row: int, column: int, text: str, **style: object
    ) -> None:
        page.write_formula(row, column, f"={text}", self.pen.style(**style), "")

    def _points(self, constants: Vector) -> None:
        page, decimals = self.points, self.pen.style(num_format="0.00")
        page.set_row(0, 64)
        page.set_column(0, 0, 90)
        page.set_column(1, 1, 40)
        page.set_column(2, _FIRST_POINTS + len(self.names), 16)
        page.freeze_panes(1, 0)
        self._heads(page, 0, [*map(self.say, ("question", "answer", "counts")), *self.names])
        self.pen.text(page, 1, 0, self.say("constant"))
        page.write_row(1, _FIRST_POINTS, constants.tolist(), decimals)
        for block in self.blocks:
            self.pen.text(page, block.first, 0, block.title, bold=True)
            for row, (label, points) in enumerate(block.lines, block.first):
                if not label:
                    self.pen.text(page, row, 1, self.say("per_unit"))
                    page.write_number(row, 2, block.question.centre, decimals)
                elif _is_a_number(label):
                    page.write_number(row, 1, float(label), self.pen.style(align="left"))
                else:
                    self.pen.text(page, row, 1, label)
                if label:
                    page.write_number(row, 2, points is not None)
                values = np.zeros(len(self.names)) if points is None else points
                page.write_row(row, _FIRST_POINTS, values.tolist(), decimals)

    def _working(
        self, row: int, inputs: Sequence[str], whole: str, columns: Sequence[str] = ()
    ) -> None:
        """For each question, its line (0 for a blank, −1 if unknown) and whether it is answered.

        A blank may be a box left unticked, but not if the `whole` row is empty. `columns` are
        those of the list.
        """
        page, size = self.working, len(self.blocks)
        terms: list[list[str]] = [[] for _ in self.names]
        for at, (block, given) in enumerate(zip(self.blocks, inputs, strict=True)):
            line, counts = _cell(row, at), self._column(block, 2)
            is_plain = block.is_plain
            self._formula(
                page, row, at, self._line(block, given, whole, columns[at] if columns else "")
            )
            is_answer = "1" if is_plain else f"INDEX({counts},{line})"
            self._formula(page, row, size + at, f"IF({line}>0,{is_answer},0)")
            for segment, own in enumerate(terms):
                points = self._column(block, _FIRST_POINTS + segment)
                term = f"({given}-{counts})*{points}" if is_plain else f"INDEX({points},{line})"
                own.append(f"IF({line}>0,{term},0)")
        for segment, own in enumerate(terms):
            total = "+".join([self._at(self.points, 1, _FIRST_POINTS + segment), *own])
            self._formula(page, row, self.first_total + segment, f"ROUND({total},{TOTAL_DECIMALS})")
        lines, answered, totals = (
            f"{_cell(row, first)}:{_cell(row, end - 1)}"
            for first, end in ((0, size), (size, 2 * size), (self.first_total, self.unknown))
        )
        self._formula(page, row, self.unknown, f'COUNTIF({lines},"<0")')
        best = f"MATCH(MAX({totals}),{totals},0)"
        self._formula(page, row, self.segment, f'IF(2*SUM({answered})<{size},"",{best})')
        chance = f"1/SUMPRODUCT(EXP({totals}-MAX({totals})))"
        self._formula(page, row, self.chance, f'IF({_cell(row, self.segment)}="","",{chance})')

    def _line(self, block: Block, given: str, whole: str, column: str) -> str:
        """EXACT, since MATCH would ignore letter case and take * and ? for wildcards."""
        labels, order = self._column(block, 1), [label for label, _ in block.lines]
        blank = f"(COUNTA({whole})>0)*{order.index(MISSING) + 1}" if MISSING in order else "0"
        if column and block.has_blank_for_no:
            unticked = f"(COUNTA({whole})>0)*{order.index(NO) + 1}"
            blank = f'IF(COUNTIF({column},"{NO}"),{blank},{unticked})'
        places = f"ROW({labels})-{block.first - 1}"
        found = f'SUMPRODUCT(MAX(EXACT(TRIM({labels}&""),TRIM({given}&""))*({places})))'
        found = f"MAX({found},0)-1"
        if block.is_plain:
            found = f"IF(ISNUMBER({given}),1,-1)"
        elif cuts := block.question.variable.column.cuts:
            above = "".join(
                f"+({given}{'>=' if cuts.first_edge_inside and not at else '>'}{edge!r})"
                for at, edge in enumerate(cuts.edges)
            )
            found = f"IF(ISNUMBER({given}),1{above},{found})"
        return f'IF(TRIM({given}&"")="",{blank},{found})'

    def _results(self, row: int) -> list[tuple[str, dict[str, object]]]:
        """The segment, its name, how sure it is and what to check, from a row of the working."""
        segment, unknown = (self._at(self.working, row, at) for at in (self.segment, self.unknown))
        names = self._at(self.points, 0, _FIRST_POINTS, 0, _FIRST_POINTS + len(self.names) - 1)
        size = len(self.blocks)
        answered = self._at(self.working, row, size, row, 2 * size - 1)
        texts = [self.say(key).replace('"', '""') for key in ("unknown", "too_few", "gaps")]
        check = f'IF({segment}="","{texts[1]}",IF(SUM({answered})<{size},"{texts[2]}",""))'
        check = f'IF(SUM({answered})=0,"",{check})'
        return [
            (segment, {"bold": True, "align": "left"}),
            (f'IF({segment}="","",INDEX({names},{segment}))', {"bold": True}),
            (self._at(self.working, row, self.chance), {"num_format": "0%", "align": "left"}),
            (f'IF({unknown}>0,"{texts[0]}",{check})', _ALARM),
        ]

    def _person(self) -> None:
        page = self.person
        self._title(page, "person", 2)
        page.set_column(0, 0, 80)
        page.set_column(1, 1, 60)
        self._heads(page, _TOP - 1, [self.say("question"), self.say("answer")])
        for row, block in enumerate(self.blocks, _TOP):
            page.set_row(row, 8 + 15 * (1 + len(block.title) // 85))
            self.pen.text(page, row, 0, block.title, text_wrap=True, valign="vcenter")
            page.write_blank(row, 1, None, self.pen.style(**_INPUT, **_as_typed(block)))
            if not block.is_plain and not block.question.variable.column.cuts:
                source = f"={self._column(block, 1, block.n_offered)}"
                page.data_validation(row, 1, row, 1, {"validate": "list", "source": source})
        results = zip(self._result_heads(), self._results(1), strict=True)
        for row, (head, (formula, style)) in enumerate(results, _TOP + len(self.blocks) + 1):
            self.pen.text(page, row, 0, head, bold=True, font_color=INK, bg_color=HEADER_FILL)
            self._formula(page, row, 1, formula, **style, bg_color=HEADER_FILL)

    def _list(self) -> None:
        page, size = self.rows, len(self.blocks)
        self._title(page, "list", 5, count=LIST_ROWS)
        for column, width in enumerate((10, 56, 12, 40, 22)):
            page.set_column(column, column, width)
        page.freeze_panes(_TOP, 0)
        longest = max(len(each.title) for each in self.blocks)
        page.set_row(_TOP - 2, min(13 * (2 + longest // 32), 130))
        for column, block in enumerate(self.blocks, _KEY_COLUMN + 1):
            page.set_column(column, column, 28, self.pen.style(**_as_typed(block)))
            if block.title != block.question.name:
                self.pen.text(page, _TOP - 2, column, block.title, **_NOTE, font_size=9)
        end = _TOP + LIST_ROWS
        columns = f"${_letters(_KEY_COLUMN)}:${_letters(_KEY_COLUMN + size)}"
        below = f"INDEX({columns},{end + 1},1):INDEX({columns},{end + 100},{size + 1})"
        warning = self.say("overflow", row=end).replace('"', '""')
        self._formula(page, _TOP - 2, 0, f'IF(COUNTA({below})>0,"{warning}","")', **_ALARM)
        names = [each.question.name for each in self.blocks]
        self._heads(page, _TOP - 1, [*self._result_heads(), self.say("key"), *names])
        for row in range(LIST_ROWS):
            for column, (formula, style) in enumerate(self._results(2 + row)):
                self._formula(page, _TOP + row, column, formula, **style, bg_color="#F4F6F9")

    def _about(self, typing: Typing) -> None:
        page, confusion, count = self.about, typing.confusion, len(self.names)
        values = {"accuracy": typing.accuracy, "count": typing.n_rows, "size": len(self.blocks)}
        guess = confusion.sum(axis=1).max() / confusion.sum()
        self._title(page, "about", count + 1, **values, guess=guess)
        page.set_column(0, 0, 60)
        page.set_column(1, count, 14)
        typed = [self.say("typed", number=number) for number in range(1, count + 1)]
        self._heads(page, _TOP - 1, [self.say("true"), *typed])
        shares = ratio(confusion, confusion.sum(axis=1, keepdims=True))
        for at, name in enumerate(self.names):
            self.pen.text(page, _TOP + at, 0, f"{at + 1}. {name}", text_wrap=True)
            for other, share in enumerate(shares[at].tolist()):
                style = self.pen.style(num_format="0%", bold=other == at, align="left")
                page.write_number(_TOP + at, 1 + other, share, style)


def _as_typed(block: Block) -> dict[str, object]:
    """A cell for words takes text, or "1-2" would turn into a date as it is typed."""
    takes_numbers = block.is_plain or block.question.variable.column.cuts is not None
    takes_numbers |= any(_is_a_number(label) for label, _ in block.lines)
    return {"align": "left", "num_format": "General" if takes_numbers else "@"}


def _is_a_number(label: str) -> bool:
    """Written as one, so that it meets what is typed under any decimal mark."""
    try:
        return label_of(float(label)) == label and abs(float(label)) < 1e15
    except ValueError:
        return False
