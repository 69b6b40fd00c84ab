"""Native charts. Their plots are placed by hand, so that labels have the room that was measured."""

import datetime
import io
from collections.abc import Sequence
from typing import Any

from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE
from xlsxwriter import Workbook

from framestat._document.slides.markup import Element, find, remove, tag
from framestat._document.slides.measure import Box
from framestat._document.slides.sheet import Pen, Sheet
from framestat._text.printable import printable

Shares = Sequence[float | None]
_CATEGORY_AXIS, _VALUE_AXIS = 1, 2


class _Data(CategoryChartData):
    """python-pptx's own workbook would take a label such as "=1+1" for a formula."""

    @property
    def xlsx_blob(self) -> bytes:
        with Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
            book.set_properties({"created": datetime.datetime(2000, 1, 1)})
            sheet, percent = book.add_worksheet(), book.add_format({"num_format": "0%"})
            sheet.set_column(0, 0, 50)
            for row, category in enumerate(self.categories, 1):
                sheet.write_string(row, 0, category.label)
            for column, series in enumerate(self, 1):
                sheet.write_string(0, column, series.name)
                for row, share in enumerate(series.values, 1):
                    if share is not None:
                        sheet.write_number(row, column, share, percent)
        return content.getvalue()


def add_chart(
    sheet: Sheet,
    kind: XL_CHART_TYPE,
    box: Box,
    plot: Box,
    labels: Sequence[str],
    series: Sequence[tuple[str, Shares]],
) -> Element:
    """Gives its plot area, with bare series and no axes yet."""
    data, words = _Data("0%"), sheet.pen.words
    data.categories = [printable(each) or " " for each in labels]
    for name, shares in series:
        name = printable(name) or words.say("slides.share")
        data.add_series(name, [None if x is None else float(x) for x in shares])
    frame: Any = sheet.shapes.add_chart(kind, *sheet.lengths(box), data)  # type: ignore[call-arg]
    told = (
        words.say("slides.series", name=name * (len(series) > 1), rows=_given(labels, shares))
        for name, shares in series
    )
    is_bars = kind == XL_CHART_TYPE.BAR_CLUSTERED
    sheet.describe(frame, "Chart", words.say("slides.chart", bars=is_bars, series=list(told)))
    space = frame.chart.element
    remove(space, "c:txPr | c:chart/c:legend | c:chart/c:autoTitleDeleted | .//c:layout")
    remove(space, ".//c:catAx | .//c:valAx | .//c:axId | .//c:ser/c:marker")
    chart, area = find(space, "c:chart | c:chart/c:plotArea")
    chart.insert(0, tag("c:autoTitleDeleted", val=1))
    chart.addprevious(tag("c:roundedCorners", val=0))
    chart.addnext(tag("c:spPr", tag("a:noFill"), tag("a:ln", tag("a:noFill"))))
    shares_of_box = {
        "x": (plot.left - box.left) / box.width,
        "y": (plot.top - box.top) / box.height,
        "w": plot.width / box.width,
        "h": plot.height / box.height,
    }
    place = tag(
        "c:manualLayout",
        *settings(layoutTarget="inner", xMode="edge", yMode="edge"),
        *settings(**{key: f"{value:.5f}" for key, value in shares_of_box.items()}),
    )
    area.insert(0, tag("c:layout", place))
    return area


def _given(labels: Sequence[str], shares: Shares) -> list[tuple[str, float]]:
    return [(label, x) for label, x in zip(labels, shares, strict=True) if x is not None]


def settings(**values: object) -> list[Element]:
    return [tag(f"c:{key}", val=value) for key, value in values.items()]


def stroke(pen: Pen, paint: str, width: float) -> Element:
    return tag("a:ln", pen.paints.fill(paint), w=pen.length(width))


def _lettering(pen: Pen, size: float, bold: bool = False, **frame: object) -> Element:
    letters = pen.letters("a:defRPr", size, "ink", b=int(bold))
    paragraph = tag("a:p", tag("a:pPr", letters))
    return tag("c:txPr", tag("a:bodyPr", **frame), tag("a:lstStyle"), paragraph)


def _percent(pen: Pen) -> Element:
    sign = pen.words.entries["format.percent"]
    code = "0" + "".join(each if each == "%" else f'"{each}"' for each in sign)
    return tag("c:numFmt", formatCode=code, sourceLinked=0)


def value_labels(pen: Pen, shares: Shares, size: float, places: Sequence[str]) -> Element:
    """A point with an empty place has none. Office rounds a half up, where the text rounds it to
    the even number, so such a label is written out."""
    usual = next(filter(None, places), "ctr")

    def shown(place: str, is_styled: bool = True) -> list[Element]:
        flags = dict.fromkeys(("showCatName", "showSerName", "showPercent", "showBubbleSize"), 0)
        style = [
            _percent(pen),
            tag("c:spPr", tag("a:noFill")),
            _lettering(pen, size, True, wrap="none"),
        ]
        return [*style * is_styled, *settings(dLblPos=place, showLegendKey=0, showVal=1, **flags)]

    own = []
    for at, (share, place) in enumerate(zip(shares, places, strict=True)):
        index = tag("c:idx", val=at)
        if share is None or not place:
            own.append(tag("c:dLbl", index, tag("c:delete", val=1)))
        elif abs(100 * share % 1 - 0.5) < 1e-9:
            text = tag("a:t", pen.words.percent(share, 0))
            run = tag("a:r", pen.letters("a:rPr", size, "ink", b=1), text)
            rich = tag("c:rich", tag("a:bodyPr", wrap="none"), tag("a:p", run))
            own.append(tag("c:dLbl", index, tag("c:tx", rich), *shown(place, False)))
        elif place != usual:
            own.append(tag("c:dLbl", index, *shown(place)))
    return tag("c:dLbls", *own, *shown(usual))


def add_axes(
    pen: Pen, area: Element, size: float, top: float, *, is_labelled: bool = True, skip: int = 1
) -> None:
    """Shares start from zero. Bars need no scale, as each has its value; lines get one."""
    (plot,) = find(area, "c:barChart | c:lineChart")
    is_bars = bool(find(area, "c:barChart"))
    plot.extend(tag("c:axId", val=each) for each in (_CATEGORY_AXIS, _VALUE_AXIS))
    no_ticks = {"majorTickMark": "none", "minorTickMark": "none"}
    categories = tag(
        "c:catAx",
        tag("c:axId", val=_CATEGORY_AXIS),
        tag("c:scaling", *settings(orientation="maxMin" if is_bars else "minMax")),
        *settings(delete=0, axPos="l" if is_bars else "b"),
        tag("c:numFmt", formatCode="@", sourceLinked=0),
        *settings(**no_ticks, tickLblPos="nextTo" if is_labelled else "none"),
        tag("c:spPr", stroke(pen, "rule", 0.75)),
        _lettering(pen, size, rot=0, vert="horz"),
        *settings(crossAx=_VALUE_AXIS, crosses="autoZero", auto=0, lblAlgn="ctr", lblOffset=100),
        *settings(tickLblSkip=skip, noMultiLvlLbl=1),
    )
    values = tag(
        "c:valAx",
        tag("c:axId", val=_VALUE_AXIS),
        tag("c:scaling", *settings(orientation="minMax", max=f"{top:.4f}", min=0)),
        *settings(delete=int(is_bars), axPos="t" if is_bars else "l"),
        None if is_bars else tag("c:majorGridlines", tag("c:spPr", stroke(pen, "rule", 0.25))),
        _percent(pen),
        *settings(**no_ticks, tickLblPos="nextTo"),
        tag("c:spPr", tag("a:ln", tag("a:noFill"))),
        _lettering(pen, min(size, 12)),
        *settings(crossAx=_CATEGORY_AXIS, crosses="autoZero", crossBetween="between"),
        None if is_bars else tag("c:majorUnit", val=0.2 if top > 0.5 else 0.1),
    )
    area.extend([categories, values, tag("c:spPr", tag("a:noFill"))])
