"""The supplementary variables and rows, and the cloud of individuals that they describe."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from framestat._analysis.correspondence import TableFit
from framestat._analysis.fit import Fit
from framestat._interpretation.cloud import supplementary_group
from framestat._interpretation.contrasts import FEWEST_IN_A_GROUP, LARGE_GAP, NOTABLE_GAP
from framestat._interpretation.points import Points
from framestat._interpretation.prose import paragraph
from framestat._plots.categories import draw_categories
from framestat._plots.individuals import draw_individuals
from framestat._plots.plane import Pair
from framestat._report.composer import Composer, strong, widths_for
from framestat._report.parts import (
    HALF_WIDTH,
    PAGE_WIDTH,
    Cell,
    Figure,
    Heading,
    Paragraph,
    Part,
    Row,
    Table,
    in_pairs,
)
from framestat._report.sections.point_tables import placed_tables

_MOST_ROWS_HERE = 60
_MOST_MAPPED = 6
_MOST_DETAILS = 3


def compose(report: Composer) -> list[Part]:
    fit = report.fit
    if isinstance(fit, TableFit):
        return _of_table(report)
    parts: list[Part] = []
    if len(report.findings.supplementary):
        categorical = [each.name for each in fit.supplements if not each.column.numeric]
        if categorical:
            parts.append(Paragraph(report.say("supplementary.guide"), style="guide"))
        parts += [_variable(report, name) for name in report.findings.supplementary.by_variable()]
        parts += [*_maps(report), *_gap_tables(report, fit), *_correlation_tables(report)]
        if not table_goes_last(report):
            parts += category_tables(report)
        parts += _clouds(report, fit)
    return [*parts, *_rows(report, fit)]


def _categories(report: Composer) -> Points:
    points = report.findings.supplementary
    return points.take(~points.numeric)


def table_goes_last(report: Composer) -> bool:
    size = len(_categories(report)) * len(report.axis_runs(4))
    return size > _MOST_ROWS_HERE and "appendix" in report.settings.sections


def category_tables(report: Composer) -> list[Part]:
    key = "supplementary.points" if isinstance(report.fit, TableFit) else "supplementary.table"
    return placed_tables(report, _categories(report), report.say(key))


def _of_table(report: Composer) -> list[Part]:
    findings, points = report.findings, report.findings.supplementary
    if not len(points):
        return []
    text = paragraph(report.say("supplementary.table_guide"), report.prose.best_placed(6))
    parts: list[Part] = [Paragraph(text)]
    if report.pairs:

        def draw(pair: Pair, ax: Axes) -> None:
            draw_categories(ax, findings, pair, report.look, placed=[points])

        parts.append(
            report.planes("supplementary.table_map", draw, report.pairs, (PAGE_WIDTH, 300))
        )
    return parts + ([] if table_goes_last(report) else category_tables(report))


def _variable(report: Composer, name: str) -> Paragraph:
    prose, lead = report.prose, report.say("lead", text=report.naming.spoken(name))
    if correlations := [each for each in report.findings.correlations if each.variable == name]:
        notable = [each for each in correlations if each.notable][:_MOST_DETAILS]
        said = [prose.correlation(each, key="detail") for each in notable]
        return Paragraph(paragraph(*said) or prose.correlation(correlations[0], key="small"), lead)
    gaps = [gap for gap in report.findings.gaps if gap.variable == name]
    if not gaps:
        return Paragraph(prose.say("gap.too_few", fewest=FEWEST_IN_A_GROUP), lead)
    wide = [gap for gap in gaps if gap.grade != "small"]
    if not wide:
        return Paragraph(prose.gap(gaps[0], key="small"), lead)
    sentences = [prose.gap(gap, key="detail") for gap in wide[:_MOST_DETAILS]]
    if further := sorted(gap.axis for gap in wide[_MOST_DETAILS:]):
        sentences.append(prose.say("gap.further", axes=further))
    elif flat := sorted(gap.axis for gap in gaps if gap.grade == "small"):
        sentences.append(prose.say("gap.elsewhere", axes=flat))
    return Paragraph(paragraph(*sentences), lead)


def _maps(report: Composer) -> list[Part]:
    """The first plane, and the one that shows the widest gap which the first does not."""
    findings, points = report.findings, _categories(report)
    names = list(dict.fromkeys(gap.variable for gap in findings.gaps))
    if not names or not report.pairs:
        return []
    if len(points.by_variable()) > _MOST_MAPPED:
        points = points.take(np.isin(points.variables, names[:_MOST_MAPPED]))
    later = [gap.axis - 1 for gap in findings.gaps if gap.axis > 2 and gap.grade != "small"]
    pairs = [(0, 1), *((index - 1, index) for index in later[:1])]
    longest = max(
        len(report.naming.point(*key)) for key in zip(points.variables, points.labels, strict=True)
    )
    abreast = len(pairs) == 2 and len(points) * longest <= 130
    nothing = np.zeros(len(findings.active), bool)

    def draw(pair: Pair, ax: Axes) -> None:
        draw_categories(ax, findings, pair, report.look, active=nothing, placed=[points])

    chosen = len(points) < len(_categories(report))
    note = report.say("supplementary.map_note", chosen=chosen, joined=(points.ranks >= 0).any())
    size = (HALF_WIDTH, 220) if abreast else (PAGE_WIDTH, 250)
    figures = [
        report.planes("supplementary.map", draw, [pair], size, note * (pair == pairs[0]))
        for pair in pairs
    ]
    return in_pairs(figures) if abreast else [*figures]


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


def _clouds(report: Composer, fit: Fit) -> list[Part]:
    if not report.groupings or report.cloud is None:
        return []
    figures: list[Figure] = []
    size = (HALF_WIDTH, 225) if len(report.groupings) > 1 else (PAGE_WIDTH, 260)
    for supplement, pair in report.groupings:
        name, plane = report.naming.spoken(supplement.name), report.plane_name(pair)
        draw = partial(
            draw_individuals,
            fit=fit,
            cloud=report.cloud,
            pair=pair,
            look=report.look,
            by=supplement,
        )
        figures.append(
            report.figure(report.say("supplementary.cloud", name=name, plane=plane), draw, size)
        )
    return [
        Heading(report.say("supplementary.clouds")),
        Paragraph(report.say("supplementary.clouds_guide"), style="guide"),
        *in_pairs(figures),
    ]


def _rows(report: Composer, fit: Fit) -> list[Part]:
    if fit.supplementary_rows is None:
        return []
    count, mean = fit.design.sample.n_supplementary, supplementary_group(fit)[0]
    widest = int(np.abs(mean).argmax())
    apart = [
        report.say("rows.side", axis=index + 1, value=mean[index])
        for index in np.flatnonzero(np.abs(mean) > NOTABLE_GAP)
    ]
    text = report.say("rows.text", count=count, apart=apart, axis=widest + 1, value=mean[widest])
    parts: list[Part] = [Heading(report.say("rows.heading")), Paragraph(text)]
    for run in report.axis_runs(10):
        lines = {"mean_point": mean * np.sqrt(fit.variances), "standard_mean": mean}
        rows = [
            Row(
                [report.head(key, "text"), *(report.number(x, 2, signed=True) for x in values[run])]
            )
            for key, values in lines.items()
        ]
        header = [Row([Cell(), *(report.head("axis_n", number=at + 1) for at in run)])]
        widths = widths_for([row.cells[0].text for row in rows], [36] * len(run))
        caption = report.of_axes(report.say("rows.table"), run)
        parts.append(Table(caption, widths, header, [rows], sortable=False))
    if (cloud := report.cloud) is not None:
        caption = report.say("rows.map", plane=report.plane_name((0, 1)))
        draw = partial(draw_individuals, fit=fit, cloud=cloud, pair=(0, 1), look=report.look)
        parts.append(report.figure(caption, draw, (PAGE_WIDTH, 280)))
    return parts
