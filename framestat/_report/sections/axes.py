"""Each axis, read by its contributions."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from matplotlib.axes import Axes

from framestat._analysis.correspondence import TableFit
from framestat._interpretation.axis import AxisReading, Kept, VariableReading, share_of
from framestat._interpretation.prose import paragraph
from framestat._plots.bars import bar_labels, bars_of, draw_contributions
from framestat._plots.categories import draw_categories
from framestat._plots.lettering import text_width
from framestat._plots.loadings import draw_circle
from framestat._plots.plane import Pair
from framestat._plots.style import SMALL_SIZE
from framestat._report.composer import TABLE_FONT_SIZE, Composer
from framestat._report.parts import (
    PAGE_WIDTH,
    Beside,
    Cell,
    Heading,
    Items,
    Paragraph,
    Part,
    Row,
    Table,
)
from framestat._report.sections import stability
from framestat._report.sections.findings import opens_with_circle

_MOST_VARIABLES = 12
_MOST_LINES = 10
_BARS_WIDTH, _MAP_WIDTH = 192.0, 278.0


def compose(report: Composer) -> list[Part]:
    kind = report.prose.point_kind
    guide = paragraph(
        report.say(f"axes.guide.{kind}"), report.say("axes.oblique") * report.fit.axes.oblique
    )
    parts: list[Part] = [Paragraph(guide, style="guide"), *_other_view(report)]
    for reading in report.findings.axes:
        parts += _axis(report, reading)
    return parts


def _other_view(report: Composer) -> list[Part]:
    """In a mixed analysis: the circle or the categories, whichever the first page does not show."""
    findings, look = report.findings, report.look
    if report.prose.point_kind != "mixed" or not report.pairs:
        return []
    has_circle = opens_with_circle(report) and "findings" in report.settings.sections

    def draw(pair: Pair, ax: Axes) -> None:
        (draw_categories if has_circle else draw_circle)(ax, findings, pair, look)

    key, note = (
        ("findings.map", "findings.map_note") if has_circle else ("axes.circle", "axes.circle_note")
    )
    said = report.say(note, oblique=report.fit.axes.oblique)
    return [report.planes(key, draw, report.pairs, (PAGE_WIDTH, 290), said)]


def _axis(report: Composer, reading: AxisReading) -> list[Part]:
    prose, index, number = report.prose, reading.index, reading.number
    parts: list[Part] = [
        Heading(report.naming.axis(index), f"axis-{number}", prose.rate(index)),
        Paragraph(prose.axis(reading)),
    ]
    if contrasts := prose.contrasts_on(number):
        parts.append(Paragraph(contrasts))
    parts += stability.line(report, index)
    if cautions := prose.cautions_on(number):
        parts.append(Items(cautions, style="caution"))
    return [*parts, _table(report, reading), *_figures(report, reading)]


def _table(report: Composer, reading: AxisReading) -> Table:
    is_table = isinstance(report.fit, TableFit)
    kept = [each for each in reading.variables if each.left or each.right]
    if is_table:
        kept.sort(key=lambda each: each.variable != "rows")
    listed = kept if len(kept) <= _MOST_VARIABLES + 1 else kept[:_MOST_VARIABLES]
    decimals = 1 if reading.variables[0].threshold > 0.005 else 2
    has_deviations = any(each.deviation is not None for each in kept)

    def line(title: Cell, variables: Sequence[VariableReading], style: str) -> Row:
        left, right = (
            report.percent(
                share_of(k for each in variables for k in getattr(each, side)) or None, "", decimals
            )
            for side in ("left", "right")
        )
        total = report.percent(sum(each.total for each in variables), "", decimals)
        deviation = report.percent(
            sum(each.deviation or 0 for each in variables) or None, "", decimals
        )
        last = [deviation, Cell()] * has_deviations
        return Row([title, total, Cell(), left, Cell(), right, *last], style)

    bodies = [_variable_rows(report, each, decimals, has_deviations) for each in listed]
    if others := [each for each in reading.variables if each not in listed]:
        names = report.prose.variables(each.variable for each in others)
        said = names if len(names) < 30 else report.say("axes.others", count=len(others))
        bodies.append([line(Cell(said, "text"), others, "rest")])
    if not is_table:
        bodies.append([line(report.head("total", "text"), reading.variables, "total")])

    heads = [report.head("set" if is_table else "variable", "text"), report.head("total")]
    heads += [report.head("left", "text gap"), report.head("ctr")]
    heads += [report.head("right", "text gap"), report.head("ctr")]
    heads += [report.head("deviation"), report.head("of_variable")] * has_deviations
    last = [44.0, 40.0] * has_deviations
    room = PAGE_WIDTH - 32 - 2 * 28 - sum(last)
    title = max(text_width(rows[0].cells[0].text, TABLE_FONT_SIZE) for rows in bodies) * 1.1 + 18
    sides = [
        cell.text for rows in bodies for row in rows for cell in row.cells if "gap" in cell.style
    ]
    side = max(text_width(text, TABLE_FONT_SIZE) for text in sides) + 18
    title = float(np.clip(title, 62, max(room - 2 * max(side, 76), 0.4 * room)))
    side = (room - title) / 2
    return Table(
        report.say("axes.table", number=reading.number),
        [title, 32, side, 28, side, 28, *last],
        [Row(heads)],
        bodies,
        report.say("axes.table_note") if has_deviations and reading.index == 0 else "",
        sortable=False,
    )


def _variable_rows(
    report: Composer, variable: VariableReading, decimals: int, has_deviations: bool
) -> list[Row]:
    def side(points: Sequence[Kept]) -> list[list[Cell]]:
        shown = points if len(points) <= _MOST_LINES else points[: _MOST_LINES - 1]
        lines = [
            (
                report.say("axes.high") if kept.numeric else report.naming.category(kept.label),
                kept.contribution,
            )
            for kept in shown
        ]
        if rest := points[len(shown) :]:
            lines.append((report.words.say("format.more", count=len(rest)), share_of(rest)))
        return [
            [Cell(text, "text gap"), report.percent(share, "", decimals)] for text, share in lines
        ]

    pairs = list(zip_longest(side(variable.left), side(variable.right), fillvalue=[Cell(), Cell()]))
    height, deviation = len(pairs), variable.deviation
    total = report.percent(variable.total, "", decimals)._replace(rows=height)
    share = None if deviation is None else deviation / variable.total
    last = [report.percent(deviation, "", decimals), report.percent(share, "", 0)] * has_deviations
    first = [report.variable(variable.variable, rows=height), total, *pairs[0][0], *pairs[0][1]]
    first += [cell._replace(rows=height) for cell in last]
    return [Row(first), *(Row([*left, *right]) for left, right in pairs[1:])]


def _figures(report: Composer, reading: AxisReading) -> list[Part]:
    findings, look, index = report.findings, report.look, reading.index
    if not report.pairs and "findings" in report.settings.sections:
        return []
    bars = bars_of(findings, reading)
    labels = bar_labels(findings, bars, report.naming)
    longest = max(text_width(label, SMALL_SIZE) for label in labels)
    abreast = bool(report.pairs) and longest < 0.75 * _BARS_WIDTH and len(reading.kept) <= 40
    spacing = 18 if abreast and longest > _BARS_WIDTH / 2 - 6 and len(bars) <= 14 else 10
    height = max(spacing * len(bars) + 42, 235 if abreast else 110)
    chart = report.figure(
        report.say("axes.bars", number=reading.number),
        lambda ax: draw_contributions(ax, findings, reading, look, legend=not report.pairs),
        (_BARS_WIDTH if abreast else PAGE_WIDTH, height),
        left=2,
    )
    if not report.pairs:
        return [chart]
    pair = (index, 1 if index == 0 else 0)
    kept = np.isin(np.arange(reading.n_points), [each.at for each in reading.kept])
    numeric = share_of(each for each in reading.kept if each.numeric)
    as_circle = numeric > share_of(reading.kept) / 2

    def draw(ax: Axes) -> None:
        if as_circle:
            draw_circle(ax, findings, pair, look, active=kept, supplementary=False)
        else:
            draw_categories(ax, findings, pair, look, active=kept, ranked_on=[index])

    key = "axes.kept_circle" if as_circle else "axes.kept_map"
    caption = report.say(key, number=reading.number, table=report.prose.point_kind == "table")
    if abreast:
        return [Beside([chart, report.figure(caption, draw, (_MAP_WIDTH, height))])]
    return [chart, report.figure(caption, draw, (PAGE_WIDTH, 270))]
