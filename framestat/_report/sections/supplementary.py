"""The supplementary variables, rows and columns."""

import numpy as np
from matplotlib.axes import Axes

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._interpretation.contrasts import FEWEST_IN_A_GROUP, LARGE_GAP, NOTABLE_GAP
from framestat._plots.categories import draw_categories
from framestat._plots.plane import Pair
from framestat._report.composer import Composer, strong, widths_for
from framestat._report.parts import (
    PAGE_WIDTH,
    Figure,
    Paragraph,
    Part,
    Row,
    Size,
    Table,
)
from framestat._report.sections import individuals
from framestat._report.sections.point_tables import placed_tables
from framestat._wording import paragraph

_MOST_ROWS_HERE = 60
_MOST_MAPPED = 4


def compose(report: Composer) -> list[Part]:
    fit, parts = report.fit, []
    if len(report.findings.supplementary):
        parts = _of_variables(report) if fit.supplements else _of_points(report)
    return [*parts, *individuals.supplementary_rows(report, fit)]


def _of_variables(report: Composer) -> list[Part]:
    fit = report.fit
    parts: list[Part] = []
    if any(not each.column.numeric for each in fit.supplements):
        parts.append(Paragraph(report.say("supplementary.guide"), style="guide"))
    parts += _variables(report)
    parts += [*_maps(report), *_gap_tables(report, fit), *_correlation_tables(report)]
    if not table_goes_last(report):
        parts += category_tables(report)
    return parts + individuals.by_groups(report, fit)


def _categories(report: Composer) -> Points:
    points = report.findings.supplementary
    return points.take(~points.numeric)


def table_goes_last(report: Composer) -> bool:
    size = len(_categories(report)) * len(report.axis_runs(4))
    return size > _MOST_ROWS_HERE and "appendix" in report.settings.sections


def category_tables(report: Composer) -> list[Part]:
    key = "supplementary.table" if report.fit.supplements else "supplementary.points"
    return placed_tables(report, _categories(report), report.say(key))


def _of_points(report: Composer) -> list[Part]:
    """Points that were placed one by one, as the rows and columns of a table are."""
    findings, points = report.findings, report.findings.supplementary
    text = paragraph(report.say("supplementary.table_guide"), report.prose.contrasts.best_placed(6))
    parts: list[Part] = [Paragraph(text)]
    if report.pairs:

        def draw(pair: Pair, ax: Axes) -> None:
            draw_categories(ax, findings, pair, report.look, placed=[points])

        parts.append(report.planes("supplementary.table_map", draw, report.pairs))
    return parts + ([] if table_goes_last(report) else category_tables(report))


def _variables(report: Composer) -> list[Paragraph]:
    """A paragraph each, but one for all those without a notable gap if they are several."""
    contrasts = report.prose.contrasts
    flat = contrasts.flat_variables()
    grouped = flat if len(flat) > 2 else []
    paragraphs = [
        Paragraph(contrasts.of_variable(name), report.say("lead", text=report.naming.spoken(name)))
        for name in report.findings.supplementary.by_variable()
        if name not in grouped
    ]
    return paragraphs + [Paragraph(contrasts.of_flat_variables())] * bool(grouped)


def _maps(report: Composer) -> list[Part]:
    """Up to two planes, on which the widest gaps lie."""
    gaps = report.findings.gaps
    if not gaps or not report.pairs:
        return []
    notable = list(dict.fromkeys(gap.axis - 1 for gap in gaps if gap.grade != "small"))
    later = sorted([index for index in notable if index > 1][:2])
    pairs = [(0, 1)] if min(notable, default=0) < 2 else []
    if later:
        pairs.append((later[0], later[1]) if len(later) == 2 else (later[0] - 1, later[0]))
    return [_map(report, pair) for pair in pairs]


def _map(report: Composer, pair: Pair) -> Figure:
    findings, every = report.findings, _categories(report)
    points, gaps = every, [gap for gap in findings.gaps if gap.axis - 1 in pair]
    if len(every.by_variable()) > _MOST_MAPPED:
        notable = [gap for gap in gaps if gap.grade != "small"]
        names = list(dict.fromkeys(gap.variable for gap in notable or gaps))
        points = every.take(np.isin(every.variables, names[:_MOST_MAPPED]))
    nothing = np.zeros(len(findings.active), bool)

    def draw(pair: Pair, ax: Axes) -> None:
        draw_categories(ax, findings, pair, report.look, active=nothing, placed=[points])

    values = {"chosen": len(points) < len(every), "joined": (points.ranks >= 0).any()}
    note = report.say("supplementary.map_note", **values)
    return report.planes("supplementary.map", draw, [pair], Size(PAGE_WIDTH, 225, 340), note)


def _gap_tables(report: Composer, fit: Fit) -> list[Part]:
    gaps = {(gap.variable, gap.axis - 1): gap.size for gap in report.findings.gaps}
    variables = [each for each in fit.supplements if not each.column.numeric]
    tables: list[Part] = []
    runs = report.axis_runs(5) if variables else []
    for run in runs:
        rows = []
        for each in variables:
            sizes = [gaps.get((each.name, index), np.nan) for index in run]
            styles = ["strong mark" if x > LARGE_GAP else strong(x > NOTABLE_GAP) for x in sizes]
            cells = [report.number(x, 2, style) for x, style in zip(sizes, styles, strict=True)]
            cells += [report.number(x, 3) for x in each.eta2(fit.axes.matrix)[run]]
            rows.append(Row([report.variable(each.name), *cells]))
        tables.append(
            Table(
                report.of_axes(report.say("supplementary.gaps"), run),
                widths_for([row.cells[0].text for row in rows], [34] * 2 * len(run)),
                report.by_axis([report.head("variable", "text")], ["gap", "eta2"], run),
                [rows],
                report.say("supplementary.gaps_note", fewest=FEWEST_IN_A_GROUP) * (run is runs[0]),
            )
        )
    return tables


def _correlation_tables(report: Composer) -> list[Part]:
    found = {(each.variable, each.axis - 1): each for each in report.findings.correlations}
    names = sorted({name for name, _ in found}, key=report.naming.position)
    tables: list[Part] = []
    for run in report.axis_runs(10) if names else ():
        rows = [
            Row(
                [
                    report.variable(name),
                    *(
                        report.number(each.value, 2, strong(each.notable), signed=True)
                        for each in (found[name, index] for index in run)
                    ),
                ]
            )
            for name in names
        ]
        header = report.by_axis([report.head("variable", "text")], ["correlation"], run)
        widths = widths_for([row.cells[0].text for row in rows], [35] * len(run))
        caption = report.of_axes(report.say("supplementary.correlations"), run)
        tables.append(Table(caption, widths, header, [rows]))
    return tables
