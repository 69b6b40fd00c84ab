"""What the bootstrap adds to the other sections."""

import numpy as np

from framestat._arrays import Vector
from framestat._inference.stability import FAIR, STABLE, Bootstrap
from framestat._report.composer import Composer, strong, widths_for
from framestat._report.parts import Cell, Heading, Paragraph, Part, Row, Table, Together
from framestat._wording import paragraph


def verdict(report: Composer, index: int) -> tuple[str, bool]:
    """A word, and whether it is a warning."""
    found = report.extras.stability
    if found is None:
        return "", False
    return report.say(f"stability.word.{found.verdicts[index]}"), found.verdicts[
        index
    ] == "unstable"


def warning(report: Composer) -> str:
    found = report.extras.stability
    verdicts = found.verdicts if found else ()
    axes = [number for number, each in enumerate(verdicts, 1) if each == "unstable"]
    return report.say("stability.warning", axes=axes) if axes else ""


def _congruences(found: Bootstrap, index: int) -> Vector:
    """Rounded down, so that a printed figure is on the same side of a limit as the verdict."""
    return np.floor(100 * np.array([found.congruence[index], found.congruence_low[index]])) / 100


def line(report: Composer, index: int) -> list[Part]:
    found = report.extras.stability
    if found is None:
        return []
    word, (median, low) = found.verdicts[index], _congruences(found, index)
    text = report.say(f"stability.line.{word}", count=found.n_resamples, median=median, low=low)
    return [Paragraph(text, style="caution" * (word == "unstable"))]


def overview(report: Composer) -> list[Part]:
    found = report.extras.stability
    if found is None:
        return []
    variances = np.array([report.fit.variances, found.variance_low, found.variance_high])
    decimals = 3 if variances[0].min() >= 0.01 else 5
    rows = []
    for index in range(report.fit.axes.count):
        word, is_warning = verdict(report, index)
        cells = [report.number(value, decimals) for value in variances[:, index]]
        cells += [report.number(value, 2) for value in _congruences(found, index)]
        name = Cell(report.naming.axis(index), "text")
        rows.append(Row([name, *cells, Cell(word, strong(is_warning))]))
    spans = [report.head(key, "span", 2) for key in ("interval", "congruence")]
    keys = ("variance", "from", "to", "median", "fifth", "verdict")
    header = [
        Row([Cell(columns=2), *spans, Cell()]),
        Row([report.head("axis", "text"), *map(report.head, keys)]),
    ]
    notes = [report.words.say(f"inference.notes.{note.key}", **note.values) for note in found.notes]
    text = report.say("stability.text", count=found.n_resamples, stable=STABLE, fair=FAIR)
    widths = widths_for([row.cells[0].text for row in rows], [48, 44, 44, 48, 62, 72])
    heading, table = report.say("stability.heading"), report.say("stability.table")
    text = paragraph(text, *notes)
    return [Together([Heading(heading), Paragraph(text), Table(table, widths, header, [rows])])]
