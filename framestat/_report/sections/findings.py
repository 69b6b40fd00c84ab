"""The first page."""

from matplotlib.axes import Axes

from framestat._plots.bars import draw_contributions
from framestat._plots.categories import draw_categories
from framestat._plots.loadings import draw_circle
from framestat._plots.plane import Pair
from framestat._report.composer import Composer
from framestat._report.parts import (
    PAGE_WIDTH,
    AxisLine,
    AxisLines,
    Figure,
    Paragraph,
    Part,
    Size,
    figure,
)
from framestat._report.sections import stability
from framestat._wording import paragraph

_MOST_AXES_ABOVE_THE_MAP = 7


def compose(report: Composer) -> list[Part]:
    prose, findings = report.prose, report.findings
    # Two lines for a pole, or one if the axes are many, leave room on the page for the map.
    length = 140 if len(findings.axes) <= 4 else 78
    lines = [
        AxisLine(
            report.naming.axis(reading.index),
            prose.rate(reading.index),
            prose.poles(reading, length),
            *stability.verdict(report, reading.index),
        )
        for reading in findings.axes
    ]
    closing = []
    if contrasts := prose.contrasts.headline():
        closing.append(Paragraph(contrasts, report.say("findings.supplementary")))
    if doubts := paragraph(stability.warning(report), _cautions(report)):
        closing.append(Paragraph(doubts, report.say("findings.cautions"), "caution"))
    overview = Paragraph(prose.overview(), style="opening")
    return [overview, AxisLines(lines), *closing, _main_figure(report)]


def _cautions(report: Composer) -> str:
    """In a few words each, if the section on the data gives them in full."""
    cautions = report.findings.cautions
    if "data" not in report.settings.sections:
        return paragraph(*map(report.prose.caution, cautions))
    by_key: dict[str, list[int]] = {}
    for each in cautions:
        by_key.setdefault(each.key, []).extend(each.values.get("numbers", each.axes))
    briefs = [report.say(f"findings.brief.{key}", axes=axes) for key, axes in by_key.items()]
    return report.say("findings.briefs", briefs=briefs) if briefs else ""


def opens_with_circle(report: Composer) -> bool:
    """Whether numeric variables make most of the first plane."""
    active = report.findings.active
    return bool(active.contributions[active.numeric, :2].sum() > 1)


def _main_figure(report: Composer) -> Figure:
    findings, look = report.findings, report.look
    if not report.pairs:
        reading = findings.axes[0]
        return figure(
            report.say("axes.bars", number=1),
            lambda ax: draw_contributions(ax, findings, reading, look),
            Size.fixed(PAGE_WIDTH, 65 + 13 * min(len(reading.kept), 20)),
            margin="none",
        )
    # It may be small in order to stay on the first page, if the axes leave it any room there.
    size = Size(PAGE_WIDTH, 200 if len(findings.axes) <= _MOST_AXES_ABOVE_THE_MAP else 330, 430)
    if opens_with_circle(report):

        def circle(pair: Pair, ax: Axes) -> None:
            draw_circle(ax, findings, pair, look)

        note = report.say("axes.circle_note", oblique=report.fit.axes.oblique)
        return report.planes("axes.circle", circle, report.pairs, size, note)

    def categories(pair: Pair, ax: Axes) -> None:
        draw_categories(ax, findings, pair, look)

    key, reading_note = "findings.map", report.say("findings.map_note")
    if table := report.fit.contingency:
        key, reading_note = "findings.table_map", report.say(f"findings.scaling.{table.scaling}")
    note = paragraph(reading_note, report.say("findings.oblique") * report.fit.axes.oblique)
    return report.planes(key, categories, report.pairs, size, note)
