"""Bars as native charts: one under each heading, all on the same scale.

Two series share a chart, and more stand side by side.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby, product, takewhile

from pptx.enum.chart import XL_CHART_TYPE

from framestat._document.parts import Bar, Bars
from framestat._document.slides.charts import add_axes, add_chart, settings, value_labels
from framestat._document.slides.markup import find, remove, tag
from framestat._document.slides.measure import Box, Text, runs_of, sizes_from
from framestat._document.slides.sheet import Pen, Sheet

_LARGEST, _SMALLEST = 18, 12
_LABEL_SHARES = (0.48, 0.64, 0.72)
_MOST_LINES = 4
"""Of a label beside its bar. A longer one stands above it."""
_WIDEST_PITCH, _THICKEST = 100.0, 56.0
_LABEL_SLACK = 1.12
"""Programs keep margins of their own around a chart's labels."""


def bar_slides(bars: Bars, pen: Pen, room: Box) -> list[Callable[[Sheet], None]]:
    """The largest type that takes the fewest slides. Labels take more room only to save one."""
    plans: list[_Plan] = []
    for share, size in product(
        _LABEL_SHARES, sizes_from(14 if bars.n_series > 2 else _LARGEST, _SMALLEST)
    ):
        plans.append(plan := _Plan(bars, pen, room, size, share))
        if len(plan.pages) == 1 and plan.is_plain:
            break
    else:
        plan = min(plans, key=lambda each: (len(each.pages), not each.is_plain))
    return [partial(plan.draw, rows) for rows in plan.pages]


@dataclass(frozen=True)
class _Plan:
    bars: Bars
    pen: Pen
    room: Box
    size: float
    label_share: float

    @cached_property
    def names(self) -> list[str]:
        return [*self.bars.series, *[""] * self.bars.n_series][: self.bars.n_series]

    @property
    def n_panels(self) -> int:
        return len(self.names) if len(self.names) > 2 else 1

    @property
    def abreast(self) -> int:
        return len(self.names) // self.n_panels

    @cached_property
    def label_width(self) -> float:
        widest = max(self.pen.face.width(x.label, self.size) for x in self.bars.rows if x.shares)
        most = self.room.width * self.label_share * (1 if self.n_panels == 1 else 0.65)
        return min(_LABEL_SLACK * widest + 2 * self.size, most)

    def _label_room(self) -> float:
        return (self.label_width - 1.5 * self.size) / _LABEL_SLACK

    @cached_property
    def is_plain(self) -> bool:
        """Whether every label can stand beside its bar."""
        face, room = self.pen.face, self._label_room()
        return all(
            face.lines(Text(row.label), self.size, room) <= _MOST_LINES
            and face.longest_word(row.label, self.size) <= room
            for row in self.bars.rows
            if row.shares
        )

    @cached_property
    def rows(self) -> list[Bar]:
        """A label that stands above its bar is a heading that is not strong."""
        rows: list[Bar] = []
        for row in self.bars.rows:
            if not row.shares or not self.is_plain:
                rows.append(Bar(row.label, (), not row.shares))
            rows += [row] * bool(row.shares)
        return rows

    @cached_property
    def pitch(self) -> float:
        """The least, from one bar to the next."""
        labels = [Text(row.label) for row in self.rows if row.shares and self.is_plain]
        height = partial(self.pen.face.height, size=self.size, width=self._label_room())
        tallest = max((height([each]) for each in labels), default=0)
        return max(tallest + 0.3 * self.size, self.size * (1.1 * self.abreast + 0.4))

    def _heading(self, row: Bar) -> Text:
        text = Text("", row.label) if row.strong and self._has_short_headings else Text(row.label)
        return self.pen.face.clipped(
            text,
            self._heading_size,
            self.room.above(self.room.top + (0.5 if self.is_plain else 0.3) * self.room.height),
        )

    @cached_property
    def _has_short_headings(self) -> bool:
        """Paragraphs in bold would drown the bars."""
        headings = (Text("", row.label) for row in self.bars.rows if not row.shares)
        lines = partial(self.pen.face.lines, size=self._heading_size, width=self.room.width)
        return not self.is_plain or all(lines(each) <= 2 for each in headings)

    @property
    def _heading_size(self) -> float:
        return min(self.size, 14)

    def _height(self, row: Bar) -> float:
        if row.shares:
            return self.pitch
        return self.pen.face.height([self._heading(row)], self._heading_size, self.room.width) + 6

    @cached_property
    def _panel_width(self) -> float:
        return (self.room.width - self.label_width * self.is_plain) / self.n_panels

    @cached_property
    def _keys(self) -> list[list[Text]]:
        """What names the series, over each column."""
        if not any(self.names):
            return []
        box = Box(0, 0, self._key_width - 6, 0.2 * self.room.height)
        texts = [
            Text(name, "■", paint=self._paint(at, True)) if self.abreast > 1 else Text("", name)
            for at, name in enumerate(self.names)
        ]
        return [[self.pen.face.clipped(each, self._heading_size, box)] for each in texts]

    @cached_property
    def _key_width(self) -> float:
        if self.n_panels > 1:
            return self._panel_width
        widest = max(
            self.pen.face.width(f"■ {x}", self._heading_size, bold=True) for x in self.names
        )
        return min(widest + 30, self.room.width / self.abreast)

    @cached_property
    def _key_height(self) -> float:
        height = partial(self.pen.face.height, size=self._heading_size, width=self._key_width - 6)
        return max((height(each) + 4 for each in self._keys), default=0)

    @cached_property
    def pages(self) -> list[list[Bar]]:
        """A heading is said again where its rows go on."""
        rows, room = self.rows, self.room.height - self._key_height
        heights = [self._height(row) for row in rows]
        headings = [at for at, row in enumerate(rows) if not row.shares]
        if sum(heights) <= room:
            return [rows]
        again = [at for at in headings if rows[at].strong]
        room -= max((heights[at] for at in again if self._heads_several(at)), default=0)
        return [
            [rows[at] for at in again if at < run.start not in again][-1:] + rows[run]
            for run in runs_of(heights, room, headings)
        ]

    def _heads_several(self, at: int) -> bool:
        under = takewhile(lambda row: row.shares or not row.strong, self.rows[at + 1 :])
        return sum(bool(row.shares) for row in under) > 1

    def _paint(self, series: int, is_strong: bool) -> str:
        if self.abreast == 1 or series == self.bars.main_series:
            return "accent" if is_strong else "pale"
        return "grey" if is_strong else "faint"

    def draw(self, rows: Sequence[Bar], sheet: Sheet) -> None:
        room, left = self.room, self.room.left + self.label_width * self.is_plain
        spare = min(
            (room.height - self._key_height - sum(map(self._height, page)))
            / max(sum(bool(row.shares) for row in page), 1)
            for page in self.pages
        )
        pitch = max(min(self.pitch + spare, _WIDEST_PITCH), self.pitch)
        used = self._key_height + sum(pitch if x.shares else self._height(x) for x in rows)
        top = room.top + max(room.height - used, 0) * (0.4 if len(self.pages) == 1 else 0)
        start = min(left, room.right - len(self.names) * self._key_width)
        for at, key in enumerate(self._keys):
            box = Box(start + at * self._key_width, top, self._key_width - 6, self._key_height - 4)
            sheet.text("Series", box, key, self._heading_size, anchor="b")
        top += self._key_height
        for has_bars, run in groupby(rows, key=lambda row: bool(row.shares)):
            own = list(run)
            if has_bars:
                for panel in range(self.n_panels):
                    plot = Box(left + panel * self._panel_width, top, self._panel_width, 0)
                    self._chart(sheet, own, panel, plot._replace(height=pitch * len(own)))
                top += pitch * len(own)
                continue
            for row in own:
                box = Box(room.left, top + 5, room.width, self._height(row) - 6)
                sheet.text("Heading", box, [self._heading(row)], self._heading_size)
                top += self._height(row)

    def _chart(self, sheet: Sheet, rows: Sequence[Bar], panel: int, plot: Box) -> None:
        pen, is_labelled = self.pen, self.is_plain and not panel
        box = plot._replace(left=self.room.left, width=plot.right - self.room.left)
        places = range(panel * self.abreast, (panel + 1) * self.abreast)
        series = [(self.names[at], [_share(row, at) for row in rows]) for at in places]
        labels = [row.label for row in rows]
        kind = XL_CHART_TYPE.BAR_CLUSTERED
        area = add_chart(sheet, kind, box if is_labelled else plot, plot, labels, series)
        pitch = plot.height / len(rows)
        size = min(self.size + 2 * (pitch > 45 * self.abreast), plot.width / 6)
        for at, (_, shares), each in zip(places, series, find(area, "*/c:ser"), strict=True):
            remove(each, "c:spPr | c:invertIfNegative")
            upright = partial(tag, "c:invertIfNegative", val=0)
            usual = self._paint(at, True)
            own = [tag("c:spPr", pen.paints.fill(usual)), upright()]
            for index, row in enumerate(rows):
                if (paint := self._paint(at, row.strong)) != usual:
                    fill = tag("c:spPr", pen.paints.fill(paint))
                    own.append(tag("c:dPt", tag("c:idx", val=index), upright(), fill))
            own.append(value_labels(pen, shares, size, ["outEnd"] * len(rows)))
            for element in own:
                find(each, "c:cat")[0].addprevious(element)
        thickness = min(pitch / (self.abreast + 0.45), _THICKEST)
        gap = min(round(100 * (pitch / thickness - self.abreast)), 500)
        remove(area, "*/c:gapWidth | */c:overlap")
        find(area, "c:barChart")[0].extend(settings(gapWidth=gap, overlap=0))
        longest = max(x or 0 for row in self.bars.rows for x in row.shares)
        value = pen.face.width(pen.words.percent(longest, 0), size, bold=True) + size
        # Small shares are drawn larger, and yet a larger share always has the longer bar.
        top = (1 + longest) / 2 / max(1 - value / plot.width, 0.3)
        add_axes(pen, area, self.size, top, is_labelled=is_labelled)


def _share(row: Bar, series: int) -> float | None:
    return row.shares[series] if series < len(row.shares) else None
