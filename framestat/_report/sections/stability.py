"""What the bootstrap adds to the other sections."""

from collections.abc import Iterator

import numpy as np

from framestat._document.parts import (
    Cell,
    Heading,
    Mark,
    Paragraph,
    Part,
    Row,
    Table,
    Together,
)
from framestat._inference.resampling.stability import FAIR, STABLE, Bootstrap
from framestat._report.composer import Composer, strong, widths_for
from framestat._support.arrays import Vector
from framestat._text.wording import paragraph


def word(report: Composer, index: int) -> str:
    found = report.extras.stability
    return report.say(f"stability.word.{found.verdicts[index]}") if found else ""


def _congruences(found: Bootstrap, index: int) -> Vector:
    """Rounded down, so that a printed figure is on the same side of a limit as the verdict."""
    return np.floor(100 * np.array([found.congruence[index], found.congruence_low[index]])) / 100


def line(report: Composer, index: int) -> list[Part]:
    found = report.extras.stability
    if found is None:
        return []
    verdict, (median, low) = found.verdicts[index], _congruences(found, index)
    values = {"count": found.n_resamples, "median": median, "low": low}
    # What instability means for the reader is a caution, which allows for the axis's plane.
    if verdict == "unstable":
        return [Paragraph(report.words.say("inference.stability.unstable", **values))]
    return [Paragraph(report.say(f"stability.line.{verdict}", **values))]


def _planes(report: Composer) -> Iterator[str]:
    """The verdicts on tied axes taken together."""
    for caution in report.findings.cautions:
        if plane := caution.values.get("plane"):
            yield report.words.say(
                "inference.stability.plane",
                axes=report.prose.axis_numbers(caution.axes),
                word=report.say(f"stability.word.{plane.verdict}"),
                low=np.floor(100 * plane.congruence_low) / 100,
            )


def overview(report: Composer) -> list[Part]:
    found = report.extras.stability
    if found is None:
        return []
    variances = np.array([report.fit.variances, found.variance_low, found.variance_high])
    decimals = 3 if variances[0].min() >= 0.01 else 5
    rows = []
    for index in range(report.fit.axes.count):
        is_warning = found.verdicts[index] == "unstable"
        cells = [report.number(value, decimals) for value in variances[:, index]]
        cells += [report.number(value, 2) for value in _congruences(found, index)]
        name = Cell(report.naming.axis(index), Mark.TEXT)
        rows.append(Row([name, *cells, Cell(word(report, index), strong(is_warning))]))
    spans = [report.head(key, Mark.SPANNING, 2) for key in ("interval", "congruence")]
    keys = ("variance", "from", "to", "median", "fifth", "verdict")
    header = [
        Row([Cell(columns=2), *spans, Cell()]),
        Row([report.head("axis", Mark.TEXT), *map(report.head, keys)]),
    ]
    notes = [report.words.say(f"inference.notes.{note.key}", **note.values) for note in found.notes]
    text = report.say("stability.text", count=found.n_resamples, stable=STABLE, fair=FAIR)
    widths = widths_for([row.cells[0].text for row in rows], [48, 44, 44, 48, 62, 72])
    heading, table = report.say("stability.heading"), report.say("stability.table")
    text = paragraph(text, *_planes(report), *notes)
    return [Together([Heading(heading), Paragraph(text), Table(table, widths, header, [rows])])]
