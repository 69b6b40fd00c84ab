"""The table of an axis: contributions left and right of a middle line, by variable."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from framestat._document.parts import PAGE_WIDTH, PLAIN, TABLE_FONT_SIZE, Cell, Mark, Row, Table
from framestat._interpretation.findings.axis import AxisReading, Kept, VariableReading, share_of
from framestat._plots.drawing.lettering import text_width
from framestat._report.composer import Composer

_MOST_VARIABLES = 12
_MOST_LINES, _MOST_IN_ALL = 10, 32


def contribution_table(report: Composer, reading: AxisReading) -> Table:
    adds_up = not report.prose.in_several_sets
    variables = _by_question(report, reading.variables)
    kept = [each for each in variables if each.left or each.right]
    if not adds_up:
        kept.sort(key=lambda each: report.naming.position(each.variable))
    listed = kept if len(kept) <= _MOST_VARIABLES + 1 else kept[:_MOST_VARIABLES]
    are_questions = len(variables) < len(reading.variables)
    has_deviations = not are_questions and any(each.deviation is not None for each in kept)
    layout = _Layout(
        report,
        decimals=1 if reading.variables[0].threshold > 0.005 else 2,
        n_lines=_MOST_LINES if report.settings.all_tables else _lines_for_each(listed),
        n_first=1 + adds_up,
        n_last=has_deviations * (1 + adds_up),
    )
    bodies = [layout.variable(each) for each in listed]
    if others := [each for each in variables if each not in listed]:
        names = report.prose.variables(each.variable for each in others)
        is_named = len(names) < 30 and not are_questions
        key = "other_questions" if are_questions else "others"
        said = names if is_named else report.say(f"axes.{key}", count=len(others))
        bodies.append([layout.summed(Cell(said, Mark.TEXT), others, Mark.REST)])
    if adds_up:
        bodies.append(
            [layout.summed(report.head("total", Mark.TEXT), reading.variables, Mark.TOTAL)]
        )
    subject = "question" if are_questions else "variable" if adds_up else "set"
    header = layout.row(
        [report.head(subject, Mark.TEXT), report.head("total")],
        [
            report.head("left", Mark.WEST, 2),
            report.head("right", Mark.TEXT | Mark.INSET | Mark.MIDDLE, 2),
        ],
        [report.head("deviation"), report.head("of_variable")],
    )
    note = report.say(
        "axes.table_note", totals=adds_up, questions=are_questions, deviations=has_deviations
    )
    return Table(
        report.say("axes.table", number=reading.number),
        layout.widths(bodies),
        [header],
        bodies,
        note * (reading.index == 0),
        sortable=False,
        bounded=True,
    )


def _lines_for_each(variables: Sequence[VariableReading]) -> int:
    needs = [max(len(each.left), len(each.right)) for each in variables]
    fitting = (n for n in range(_MOST_LINES, 3, -1) if np.minimum(needs, n).sum() <= _MOST_IN_ALL)
    return next(fitting, 3)


def _by_question(report: Composer, variables: Sequence[VariableReading]) -> list[VariableReading]:
    """The items or the boxes of one question are read as one variable, under the first's name."""
    found: dict[tuple[str, str], VariableReading] = {}
    for each in variables:
        question = report.naming.question(each.variable)
        key = (question, "" if question else each.variable)
        if first := found.get(key):
            left, right = (
                tuple(sorted(own, key=lambda kept: -kept.contribution))
                for own in (first.left + each.left, first.right + each.right)
            )
            each = replace(first, total=first.total + each.total, left=left, right=right)
        found[key] = each
    return sorted(found.values(), key=lambda each: -round(each.total, 9))


@dataclass(frozen=True)
class _Layout:
    report: Composer
    decimals: int
    n_lines: int
    """The most that a variable gets."""
    n_first: int
    """Of the title and the total, how many columns are shown."""
    n_last: int
    """Likewise, of the deviation and its share of the total."""

    def row(
        self, first: list[Cell], sides: list[Cell], last: list[Cell], marks: Mark = PLAIN
    ) -> Row:
        return Row([*first[: self.n_first], *sides, *last[: self.n_last]], marks)

    def _share(self, share: float | None, marks: Mark = PLAIN) -> Cell:
        return self.report.percent(share or None, PLAIN, self.decimals)._replace(marks=marks)

    def _sides(self, left: tuple[str, float], right: tuple[str, float]) -> list[Cell]:
        numbers = [self._share(left[1], Mark.WEST), self._share(right[1], Mark.MIDDLE)]
        return [
            Cell(left[0], Mark.NAME),
            *numbers,
            Cell(right[0], Mark.NAME | Mark.TEXT | Mark.INSET),
        ]

    def _name(self, kept: Kept) -> str:
        naming = self.report.naming
        if naming.question(kept.variable):
            return naming.entry(kept.variable, None if kept.numeric else kept.label)
        if kept.numeric:
            return self.report.say("axes.high", end=naming.end(kept.variable))
        return naming.answer(kept.variable, kept.label)

    def _lines(self, points: Sequence[Kept]) -> list[tuple[str, float]]:
        report = self.report
        shown = points if len(points) <= self.n_lines else points[: self.n_lines - 1]
        lines = [(self._name(kept), kept.contribution) for kept in shown]
        if rest := points[len(shown) :]:
            lines.append((report.words.say("format.more", count=len(rest)), share_of(rest)))
        return lines

    def variable(self, variable: VariableReading) -> list[Row]:
        left, right = self._lines(variable.left), self._lines(variable.right)
        lines = [self._sides(*pair) for pair in zip_longest(left, right, fillvalue=("", 0.0))]
        deviation = variable.deviation
        share = self.report.percent(deviation and deviation / variable.total, PLAIN, 0)
        first, last = (
            [cell._replace(rows=len(lines)) for cell in cells]
            for cells in (
                (self.report.heading(variable.variable), self._share(variable.total)),
                (self._share(deviation), share),
            )
        )
        return [self.row(first, lines[0], last), *map(Row, lines[1:])]

    def summed(self, title: Cell, variables: Sequence[VariableReading], marks: Mark) -> Row:
        left = sum(share_of(each.left) for each in variables)
        right = sum(share_of(each.right) for each in variables)
        total = self._share(sum(each.total for each in variables))
        deviation = self._share(sum(each.deviation or 0 for each in variables))
        sides = self._sides(("", left), ("", right))
        return self.row([title, total], sides, [deviation, Cell()], marks)

    def widths(self, bodies: list[list[Row]]) -> list[float]:
        totals, last = [32.0][: self.n_first - 1], [44.0, 42.0][: self.n_last]
        room = PAGE_WIDTH - sum(totals) - 2 * 30 - sum(last)
        title = max(text_width(rows[0].cells[0].text, TABLE_FONT_SIZE) for rows in bodies)
        cells = (cell for rows in bodies for row in rows for cell in row.cells)
        side = max(text_width(c.text, TABLE_FONT_SIZE) for c in cells if Mark.NAME in c.marks) + 16
        # Whole questions take more lines than their answers do.
        least = np.clip(title / (title + 2 * side), 0.3, 0.5) * room
        title = float(np.clip(1.1 * title + 18, 62, max(room - 2 * max(side, 60), least)))
        return [title, *totals, (room - title) / 2, 30, 30, (room - title) / 2, *last]
