"""The first page."""

from math import ceil

from matplotlib.axes import Axes

from framestat._analysis.correspondence import TableFit
from framestat._interpretation.prose import paragraph
from framestat._plots.bars import draw_contributions
from framestat._plots.categories import draw_categories
from framestat._plots.lettering import text_width
from framestat._plots.loadings import draw_circle
from framestat._plots.plane import Pair
from framestat._report.composer import Composer
from framestat._report.parts import PAGE_WIDTH, AxisLine, AxisLines, Figure, Paragraph, Part
from framestat._report.sections import stability

# Points, as the style sheet has them.
_PAGE_HEIGHTS = {"a4": 717, "letter": 667}
_LINE = 13.4
_SMALLEST_MAP, _LARGEST_MAP = 215, 400


def compose(report: Composer) -> list[Part]:
    prose, findings = report.prose, report.findings
    most = 4 if len(findings.axes) <= 3 else 3 if len(findings.axes) <= 5 else 2
    lines = [
        AxisLine(
            report.naming.axis(reading.index),
            prose.rate(reading.index),
            prose.headline(reading, most),
            *stability.verdict(report, reading.index),
        )
        for reading in findings.axes
    ]
    closing = []
    if contrasts := prose.contrasts():
        closing.append(Paragraph(contrasts, report.say("findings.supplementary")))
    if doubts := paragraph(stability.warning(report), _cautions(report)):
        closing.append(Paragraph(doubts, report.say("findings.cautions"), "caution"))
    overview = Paragraph(prose.overview(), style="opening")
    room = _room_left(report, overview, lines, closing)
    height = min(room, _LARGEST_MAP) if room >= _SMALLEST_MAP else 340
    return [overview, AxisLines(lines), *closing, _main_figure(report, height)]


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


def _room_left(
    report: Composer, overview: Paragraph, lines: list[AxisLine], closing: list[Paragraph]
) -> float:
    """What the text leaves for the map on the first page. It errs on the small side."""

    def count(text: str, size: float, width: float) -> int:
        return ceil(text_width(text, size) * 1.05 / width)

    settings = report.settings
    used = 27 * count(settings.title or report.prose.method, 24, 380 if settings.logo else 482)
    used += 17 * count(settings.subtitle, 12, 400) + 92
    used += 15 * count(overview.text, 10.2, PAGE_WIDTH) + 8
    for line in lines:
        beside = 12.5 * count(line.title, 10.5, 104) + 10.5 * (1 + bool(line.verdict))
        used += max(_LINE * count(line.text, 9.3, 365), beside) + 11
    used += sum(_LINE * count(f"{p.lead} {p.text}", 9.4, 465) + 14 for p in closing)
    titles = [report.naming.full(name) for name in report.findings.active.by_variable()]
    legend = sum(text_width(title, 7.2) + 40 for title in titles) if len(titles) <= 12 else 0
    return _PAGE_HEIGHTS[settings.paper] - used - 11 * ceil(1.3 * legend / PAGE_WIDTH) - 56


def opens_with_circle(report: Composer) -> bool:
    """Whether numeric variables make most of the first plane."""
    active = report.findings.active
    return bool(active.contributions[active.numeric, :2].sum() > 1)


def _main_figure(report: Composer, height: float) -> Figure:
    findings, look = report.findings, report.look
    if not report.pairs:
        reading = findings.axes[0]
        return report.figure(
            report.say("axes.bars", number=1),
            lambda ax: draw_contributions(ax, findings, reading, look),
            (PAGE_WIDTH, min(height, 70 + 20 * len(reading.kept))),
            left=2,
        )
    if opens_with_circle(report):

        def circle(pair: Pair, ax: Axes) -> None:
            draw_circle(ax, findings, pair, look)

        note = report.say("axes.circle_note", oblique=report.fit.axes.oblique)
        return report.planes("axes.circle", circle, report.pairs, (PAGE_WIDTH, height), note)

    is_table = isinstance(report.fit, TableFit)

    def categories(pair: Pair, ax: Axes) -> None:
        draw_categories(ax, findings, pair, look)

    reading_note = report.say("findings.map_note")
    if isinstance(report.fit, TableFit):
        reading_note = report.say(f"findings.scaling.{report.fit.scaling}")
    note = paragraph(reading_note, report.say("findings.oblique") * report.fit.axes.oblique)
    key = "findings.table_map" if is_table else "findings.map"
    return report.planes(key, categories, report.pairs, (PAGE_WIDTH, height), note)
