"""Tables with a row per point, under a heading per variable."""

from collections.abc import Callable, Sequence

import numpy as np

from framestat._analysis.points import Points
from framestat._document.parts import PLAIN, TABLE_FONT_SIZE, Cell, Mark, Part, Row, Table
from framestat._interpretation.findings.contrasts import atypical, deviates_of
from framestat._plots.drawing.lettering import text_width
from framestat._report.composer import Composer, strong, widths_for
from framestat._support.arrays import Indices
from framestat._text.wording import paragraph

_MOST_CELLS_WITH_COS2 = 150
"""Beyond it, the cos² give way if that saves printing the points a second time."""


def label_texts(report: Composer, points: Points) -> list[str]:
    naming = report.naming
    return [
        report.variable(variable).text
        if numeric and not naming.question(variable)
        else naming.entry(variable, None if numeric else label)
        for variable, label, numeric in zip(
            points.variables, points.labels, points.numeric, strict=True
        )
    ]


def grouped_rows(
    report: Composer,
    points: Points,
    cells: Callable[[int], list[Cell]],
    totals: Callable[[Indices], tuple[int, list[Cell]]] | None = None,
) -> list[list[Row]]:
    """`totals` gives a heading's last cells, and how many columns its title spans."""
    texts, bodies = label_texts(report, points), []
    width = 1 + len(cells(0))
    groups: dict[tuple[str, str], list[int]] = {}
    numeric: list[int] = []
    for variable, own in points.by_variable().items():
        if question := report.naming.question(variable):
            groups.setdefault((question, ""), []).extend(own.tolist())
        elif points.numeric[own[0]]:
            numeric += own.tolist()
        else:
            groups["", variable] = own.tolist()
    for members in groups.values():
        span, sums = totals(np.array(members)) if totals else (width, [])
        heading = report.heading(points.variables[members[0]], columns=span)
        rows = [Row([Cell(texts[at], Mark.TEXT | Mark.INDENTED), *cells(at)]) for at in members]
        bodies.append([Row([heading, *sums], Mark.GROUP), *rows])
    if numeric:
        rows = [Row([Cell(texts[at], Mark.TEXT | Mark.INDENTED), *cells(at)]) for at in numeric]
        bodies.append([Row([report.head("numeric", Mark.TEXT, width)], Mark.GROUP), *rows])
    return bodies


def active_tables(report: Composer) -> list[Part]:
    """Coordinates, contributions and cos² of every active point."""
    fit, points = report.fit, report.findings.active
    longest = max(text_width(text, TABLE_FONT_SIZE) for text in label_texts(report, points))
    most = 4 if longest < 130 else 3
    is_short = points.cos2.size <= _MOST_CELLS_WITH_COS2 or fit.axes.count <= most
    has_cos2 = is_short or report.settings.all_tables
    note = paragraph(
        report.say("salient"),
        report.say("appendix.bold_contributions"),
        report.say("appendix.loadings") * bool(points.numeric.any()),
        report.say("appendix.pattern") * fit.axes.oblique,
        report.say("appendix.no_cos2") * (not has_cos2),
    )
    runs = report.axis_runs(most if has_cos2 else 5)
    return [_active_table(report, run, has_cos2, note * (run is runs[0])) for run in runs]


def _block(width: float, run: Sequence[int]) -> list[float]:
    """A column per axis. Even a single one has room for the block's title."""
    return [max(width, 42 / len(run))] * len(run)


def _active_table(report: Composer, run: Sequence[int], has_cos2: bool, note: str) -> Table:
    points = report.findings.active
    salient, above, apart = points.salient(), points.above(), points.in_several_sets
    decimals = 1 if points.averages.min() > 0.005 else 2

    def cells(at: int) -> list[Cell]:
        return [
            report.percent(points.frequencies[at]),
            *(
                report.number(points.coordinates[at, i], 3, strong(salient[at, i]), signed=True)
                for i in run
            ),
            *(
                report.percent(points.contributions[at, i], strong(above[at, i]), decimals)
                for i in run
            ),
            *(report.number(points.cos2[at, i], 2) for i in run if has_cos2),
        ]

    def totals(members: Indices) -> tuple[int, list[Cell]]:
        sums = [
            report.percent(points.contributions[members, i].sum(), PLAIN, decimals) for i in run
        ]
        return 2 + len(run), [*sums, *[Cell(columns=len(run))] * has_cos2]

    first = [report.point_head()]
    first.append(report.head("percent" if report.fit.variables else "mass"))
    blocks = ["coordinates", "contributions", *["cos2"] * has_cos2]
    numbers = [30, *_block(33, run), *_block(27.5, run) * (1 + has_cos2)]
    return Table(
        report.of_axes(report.say(f"appendix.active.{report.prose.point_kind}"), run),
        widths_for(label_texts(report, points), numbers),
        report.by_axis(first, blocks, run),
        grouped_rows(report, points, cells, None if apart else totals),
        note,
    )


def placed_tables(report: Composer, points: Points, caption: str) -> list[Part]:
    """Passive or supplementary points: coordinates, with test values or else cos²."""
    if not len(points):
        return []
    tested, marks = points.has_test_values, atypical(report.fit, points)
    has_design = tested and report.prose.sample.design is not None
    note = report.say("test_note" if tested else "cos2_note")
    note = report.words.say("sampling.test_note") if has_design else note
    if (grouping := report.fit.grouping) and grouping.name in points.variables:
        name = report.naming.mention(grouping.name)
        note += f" {report.prose.derived.say('groups.untested', name=name)}"
    test_values = deviates_of(report.fit, points) if has_design else points.test_values
    tables: list[Part] = []
    runs = report.axis_runs(5)
    for run in runs:

        def cells(at: int, run: list[int] = run) -> list[Cell]:
            tests = test_values[at, run]
            quality = [
                report.number(value, 1, strong(mark), signed=True)
                for value, mark in zip(tests, marks[at, run], strict=True)
            ]
            if not tested:
                quality = [report.number(x, 2, strong(x >= 0.5)) for x in points.cos2[at, run]]
            return [
                report.number(points.counts[at]),
                *(report.number(points.coordinates[at, i], 3, signed=True) for i in run),
                *quality,
            ]

        first = [report.point_head(), report.head("count")]
        tables.append(
            Table(
                report.of_axes(caption, run),
                widths_for(label_texts(report, points), [42, *_block(33, run), *_block(29, run)]),
                report.by_axis(first, ["coordinates", "test_values" if tested else "cos2"], run),
                grouped_rows(report, points, cells),
                note * (run is runs[0]),
            )
        )
    return tables
