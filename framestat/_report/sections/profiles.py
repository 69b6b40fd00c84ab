"""The profiles of a correspondence analysis."""

import numpy as np

from framestat._analysis.contingency.counts import Side
from framestat._document.parts import (
    PAGE_WIDTH,
    TABLE_FONT_SIZE,
    Cell,
    Mark,
    Paragraph,
    Part,
    Row,
    Table,
)
from framestat._plots.drawing.lettering import text_width
from framestat._report.composer import Composer, strong, widths_for
from framestat._text.printable import shortened

_MOST_CELLS = 3000
_NOTABLE_RESIDUAL = 1.96


def profile_tables(report: Composer, side: Side) -> list[Part]:
    if report.fit.contingency is None:
        return []
    points = report.fit.contingency.profiles[side]
    if points.counts.size > _MOST_CELLS and not report.settings.all_tables:
        return [Paragraph(report.say("profiles.too_large"))] if side == "rows" else []
    average = points.totals_across / points.totals_across.sum()
    residuals = report.fit.contingency.residuals
    marked = (residuals if side == "rows" else residuals.T) > _NOTABLE_RESIDUAL
    labels = [report.naming.category(label) for label in points.labels]
    across = [shortened(report.naming.category(label), 60) for label in points.across]
    needs = [_header_width(text) for text in across]
    room = PAGE_WIDTH - 120 - 55
    runs = np.array_split(range(len(across)), int(np.ceil(sum(needs) / room)))
    while max(sum(needs[at] for at in run) for run in runs) > room + 30:
        runs = np.array_split(range(len(across)), len(runs) + 1)
    tables: list[Part] = []
    for number, run in enumerate(runs, 1):
        rows = [
            Row(
                [
                    Cell(label, Mark.TEXT),
                    *(
                        report.percent(points.profiles[row, at], strong(marked[row, at]))
                        for at in run
                    ),
                    report.number(points.totals[row]),
                ]
            )
            for row, label in enumerate(labels)
        ]
        shares = (report.percent(average[at]) for at in run)
        last = [
            report.head("average_profile", Mark.TEXT),
            *shares,
            report.number(points.totals.sum()),
        ]
        heads = [Cell(report.naming.full(side), Mark.TEXT), *(Cell(across[at]) for at in run)]
        tables.append(
            Table(
                report.say(f"profiles.{side}", part=number, parts=len(runs)),
                widths_for(labels, [*(needs[at] for at in run), 55]),
                [Row([*heads, report.head("total")])],
                [[*rows, Row(last, Mark.TOTAL)]],
                report.say("profiles.note") if number == len(runs) and marked.any() else "",
            )
        )
    return tables


def _header_width(text: str) -> float:
    """Enough for its longest word, and for the whole on three lines."""
    longest = max(text_width(word, TABLE_FONT_SIZE) for word in text.split() or [""])
    return float(np.clip(1.08 * max(longest, text_width(text, TABLE_FONT_SIZE) / 2.6) + 8, 36, 100))
