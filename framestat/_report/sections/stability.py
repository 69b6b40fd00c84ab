"""What the bootstrap adds to the other sections."""

from framestat._inference.stability import FAIR, STABLE
from framestat._interpretation.prose import paragraph
from framestat._report.composer import Composer, widths_for
from framestat._report.parts import Cell, Heading, Paragraph, Part, Row, Table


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


def line(report: Composer, index: int) -> list[Part]:
    found = report.extras.stability
    if found is None:
        return []
    word = found.verdicts[index]
    text = report.say(
        f"stability.line.{word}",
        count=found.n_resamples,
        median=found.congruence[index],
        low=found.congruence_low[index],
    )
    return [Paragraph(text, report.say("stability.lead"), "caution" * (word == "unstable"))]


def overview(report: Composer) -> list[Part]:
    found = report.extras.stability
    if found is None:
        return []
    decimals = 3 if report.fit.variances.min() >= 0.01 else 5
    rows = [
        Row(
            [
                Cell(report.naming.axis(index), "text"),
                *(report.number(each[index], decimals) for each in variances),
                *(
                    report.number(each[index], 2)
                    for each in (found.congruence, found.congruence_low)
                ),
                Cell(verdict(report, index)[0], "strong" * verdict(report, index)[1]),
            ]
        )
        for variances in [(report.fit.variances, found.variance_low, found.variance_high)]
        for index in range(report.fit.axes.count)
    ]
    spans = [report.head(key, "span", 2) for key in ("interval", "congruence")]
    keys = ("variance", "from", "to", "median", "fifth", "verdict")
    header = [
        Row([Cell(columns=2), *spans, Cell()]),
        Row([report.head("axis", "text"), *map(report.head, keys)]),
    ]
    notes = [report.words.say(f"inference.notes.{note.key}", **note.values) for note in found.notes]
    text = report.say("stability.text", count=found.n_resamples, stable=STABLE, fair=FAIR)
    widths = widths_for([row.cells[0].text for row in rows], [48, 44, 44, 48, 62, 72])
    return [
        Heading(report.say("stability.heading")),
        Paragraph(paragraph(text, *notes)),
        Table(report.say("stability.table"), widths, header, [rows]),
    ]
