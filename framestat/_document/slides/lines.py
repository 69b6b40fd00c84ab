"""Shares over time as a native chart, with each line named at its end."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from math import ceil

from pptx.enum.chart import XL_CHART_TYPE

from framestat._document.parts import Line, Lines
from framestat._document.slides.charts import add_axes, add_chart, settings, stroke, value_labels
from framestat._document.slides.markup import find, remove, tag
from framestat._document.slides.measure import Box, Text, runs_of, sizes_from
from framestat._document.slides.sheet import Pen, Sheet

_SIZE, _SMALLEST, _MOST_LINES = 14, 10, 6
_SCALE_WIDTH, _MOST_VALUED = 46, 2


def line_slides(chart: Lines, pen: Pen, room: Box) -> list[Callable[[Sheet], None]]:
    face = pen.face
    widest = max(face.width(f"■ 100 % {each.label}", _SIZE) for each in chart.lines)
    names = min(widest + 12, 0.3 * room.width)
    plot = Box(room.left + _SCALE_WIDTH, room.top, room.width - names - _SCALE_WIDTH, room.height)
    skip, size, below = _step_names(chart.steps, pen, plot.width / len(chart.steps))
    plot = plot.below(room.top + 2 * _SIZE).above(room.bottom - min(below, room.height / 3) - 12)
    top = max(x or 0 for line in chart.lines for x in line.shares)
    top = min(ceil(5.5 * top) / 5, 1) if top > 0.44 else max(ceil(11 * top) / 10, 0.2)
    heights = [
        max(
            face.height([_name(x, "", pen, names, plot)], _SIZE, names - 8),
            plot.height / _MOST_LINES,
        )
        for x in chart.lines
    ]
    return [
        partial(_draw, replace(chart, lines=chart.lines[run]), room, plot, size, skip, top)
        for run in runs_of(heights, plot.height + 0.01)
    ]


def _step_names(steps: Sequence[str], pen: Pen, step: float) -> tuple[int, float, float]:
    """Every how many steps one is named, in what size, and the height that this takes."""
    face = pen.face
    for skip, size in product(range(1, len(steps) + 1), sizes_from(_SIZE, _SMALLEST)):
        width = skip * step / 1.15
        height = max(face.height([Text(each)], size, width) for each in steps)
        if height < 4.5 * size and all(face.longest_word(x, size) <= width for x in steps):
            break
    return skip, size, height


def _name(
    line: Line, paint: str, pen: Pen, width: float, plot: Box, *, valued: bool = True
) -> Text:
    """With its last value, where the points are too many to carry theirs."""
    last = [pen.words.percent(x, 0) for x in line.shares[-1:] if x is not None and valued]
    text = Text(line.label, " ".join(["■", *last]), paint=paint)
    return pen.face.clipped(text, _SIZE, Box(0, 0, width - 8, plot.height / 2))


def _draw(
    chart: Lines, room: Box, plot: Box, size: float, skip: int, top: float, sheet: Sheet
) -> None:
    pen, box = sheet.pen, room._replace(width=plot.right - room.left)
    series = [(each.label, each.shares) for each in chart.lines]
    area = add_chart(sheet, XL_CHART_TYPE.LINE_MARKERS, box, plot, chart.steps, series)
    ranks = iter(range(len(series)))
    paints = [str(next(ranks)) if each.strong else "grey" for each in chart.lines]
    heights = [
        [None if x is None else plot.bottom - plot.height * x / top for x in line.shares]
        for line in chart.lines
    ]
    is_crowded = len(series) > _MOST_VALUED or plot.width / len(chart.steps) < 3 * size
    places = _places(chart, heights, size, plot.bottom)
    places = [[each * (not is_crowded) for each in own] for own in places]
    for at, each in enumerate(find(area, "*/c:ser")):
        remove(each, "c:spPr")
        dot = tag("c:spPr", pen.paints.fill(paints[at]), stroke(pen, paints[at], 1))
        for element in (
            tag("c:spPr", stroke(pen, paints[at], 3 if chart.lines[at].strong else 1.5)),
            tag("c:marker", *settings(symbol="circle", size=8), dot),
            value_labels(pen, series[at][1], size, places[at]),
        ):
            find(each, "c:cat")[0].addprevious(element)
    remove(area, "c:lineChart/c:smooth")
    add_axes(pen, area, size, top, skip=skip)
    if not is_crowded:
        remove(area, "c:valAx/c:majorGridlines")
    width = room.right - plot.right
    names = [
        _name(x, paint, pen, width, plot, valued=is_crowded)
        for x, paint in zip(chart.lines, paints, strict=True)
    ]
    ends = [next((y for y in reversed(own) if y is not None), plot.bottom) for own in heights]
    tall = [pen.face.height([each], _SIZE, width - 8) for each in names]
    for name, y, height in zip(names, _spread(ends, tall, room), tall, strict=True):
        sheet.text("Series", Box(plot.right + 8, y, width - 8, height), [name], _SIZE)


def _places(
    chart: Lines, heights: Sequence[Sequence[float | None]], size: float, bottom: float
) -> list[list[str]]:
    """Above or below each point, or nowhere if both are taken. The strong lines choose first."""
    places = [[""] * len(chart.steps) for _ in heights]
    for step in range(len(chart.steps)):
        points = {at: y for at, own in enumerate(heights) if (y := own[step]) is not None}
        taken = [(y - 3, y + 3) for y in points.values()] + [(bottom + 3, bottom + 99)]
        for at in sorted(points, key=lambda at: (not chart.lines[at].strong, points[at])):
            y, tall = points[at], 1.2 * size + 4
            for place, (low, high) in {
                "t": (y - 4 - tall, y - 4),
                "b": (y + 4, y + 4 + tall),
            }.items():
                if all(high <= start or end <= low for start, end in taken):
                    places[at][step] = place
                    taken.append((low, high))
                    break
    return places


def _spread(middles: Sequence[float], heights: Sequence[float], room: Box) -> list[float]:
    """The tops of boxes that keep near their middles, and clear of each other."""
    order, tops = sorted(range(len(middles)), key=middles.__getitem__), [0.0] * len(middles)
    edge = room.top
    for at in order:
        tops[at] = max(middles[at] - heights[at] / 2, edge)
        edge = tops[at] + heights[at]
    edge = room.bottom
    for at in reversed(order):
        edge = tops[at] = min(tops[at], edge - heights[at])
    return tops
