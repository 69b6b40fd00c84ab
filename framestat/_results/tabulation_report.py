"""A tabulation as a document: each question's answers as bars, beside those of the groups."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from framestat._document.document import Document
from framestat._document.parts import (
    PAGE_WIDTH,
    PLAIN,
    Bar,
    Bars,
    Cell,
    Heading,
    Mark,
    Paragraph,
    Part,
    Row,
    Section,
    Table,
)
from framestat._document.presentation import Presentation
from framestat._tabulation.banner import Banners, BannerTable, Line, QuestionTables, Summary
from framestat._text.wording import paragraph

_LABELS, _BAR, _COLUMN = 112.0, 45.0, 46.0
"""In points: the least widths of the first two, and the greatest of a column."""
_MOST_COLUMNS = 9


class _Column(NamedTuple):
    at: int
    """Among a line's values."""
    by: str
    label: str
    letter: str


def tabulation_document(banners: Banners, presentation: Presentation, result: object) -> Document:
    composer = _Composer(banners)
    about = [Paragraph(paragraph(*banners.about())), Paragraph(paragraph(*banners.legend()))]
    questions = map(banners.of, banners.found.plan.questions)
    answers = [part for found in questions for part in composer.parts(found)]
    sections = [
        Section("about", banners.say("about"), about),
        Section("answers", banners.say("answers"), answers),
    ]
    return Document(presentation.title or banners.title, presentation, sections, result=result)


class _Composer:
    def __init__(self, banners: Banners) -> None:
        self.banners, self.words, self.say = banners, banners.words, banners.say
        self.runs = list(self._runs())

    def _runs(self) -> Iterator[list[_Column]]:
        """The groups that share a table. A `by` is cut only if it is too wide for one."""
        banner = self.banners.found.banner
        run: list[_Column] = []
        for start, groups in zip(
            accumulate((len(g.labels) for g in banner), initial=1), banner, strict=False
        ):
            pairs = enumerate(zip(groups.shown, groups.letters, strict=True), start)
            own = [_Column(at, groups.split.title, *each) for at, each in pairs]
            for part in np.array_split(np.arange(len(own)), -(-len(own) // _MOST_COLUMNS)):
                if len(run) + len(part) > _MOST_COLUMNS:
                    yield run
                    run = []
                run += [own[at] for at in part]
        if run:
            yield run

    def parts(self, found: QuestionTables) -> Iterator[Part]:
        if grid := self.banners.grid_before(found.question):
            yield Heading(grid[0])
            yield from self._summary(grid[1])
        yield Heading(found.title)
        tables = list(found.tables)
        if found.summary is not None:
            yield from self._summary(found.summary)
            items = [found.headlines] if found.headlines else [t for t in tables if t.title]
            tables = [each for each in tables if not each.title] + items * bool(self.runs)
        for table in (each for each in tables if each.lines):
            if self.runs or not any(line.is_share for line in table.lines):
                yield from (self._table(table, run) for run in self.runs or [[]])
            else:
                yield self._bars(table)

    def _bars(self, table: BannerTable) -> Bars:
        rows = [
            Bar(line.label, [None if np.isnan(share) else float(share)], line.kind == "share")
            for line in table.lines
            if line.is_share
            for share in line.values[:1]
        ]
        rest = (line for line in table.lines if not line.is_share)
        figures = (
            self.say("figure", label=line.label, value=line.printed(0, self.words)) for line in rest
        )
        return Bars(table.title, rows, note=paragraph(table.who, *dict.fromkeys(figures)))

    def _table(self, table: BannerTable, run: Sequence[_Column]) -> Table:
        column = min((PAGE_WIDTH - _LABELS) / (1 + len(run)), _COLUMN)
        left = PAGE_WIDTH - column * (1 + len(run))
        has_bars = left > _LABELS + _BAR and any(each.is_share for each in table.lines)
        bar = [max(_BAR, 0.42 * left)] * has_bars
        widths = [left - sum(bar), *bar, *[column] * (1 + len(run))]
        blanks = [Cell()] * (1 + len(bar))
        headings = dict.fromkeys(each.by for each in run)
        spans = [Cell(by, Mark.SPANNING, sum(each.by == by for each in run)) for by in headings]
        header = [
            Row([*blanks, Cell(), *spans]),
            Row([*blanks, Cell(self.say("total")), *(Cell(each.label) for each in run)]),
            Row([*blanks, Cell(), *(Cell(each.letter, Mark.STRONG) for each in run)]),
        ]

        def row(line: Line) -> Row:
            drawn = (
                Cell(bar=float(line.values[0])) if line.is_share and line.values[0] > 0 else Cell()
            )
            cells = [
                Cell(line.label, Mark.TEXT),
                *[drawn] * len(bar),
                Cell(line.printed(0, self.words)),
            ]
            for each in run:
                letters = line.letters[each.at] if line.letters else ""
                marks = Mark.STRONG | Mark.SHADED if letters else PLAIN
                cells.append(Cell(f"{letters} {line.printed(each.at, self.words)}".strip(), marks))
            return Row(cells, PLAIN if line.is_share or line.kind == "mean" else Mark.REST)

        lines = [line for line in table.lines if line.kind != "weight"]
        body = [list(map(row, lines))]
        caption = f"{table.title}." if table.title[-1:].isalnum() else table.title
        return Table(caption, widths, header if run else header[1:2], body, table.who, False)

    def _summary(self, summary: Summary) -> Iterator[Table]:
        """A table that is too wide for the page goes on in another."""
        places = np.arange(len(summary.kinds))
        for run in np.array_split(places, -(-len(places) // _MOST_COLUMNS)):
            rows = [
                Row(
                    [
                        Cell(item, Mark.TEXT),
                        *(Cell(summary.printed(row, at, self.words)) for at in run),
                    ]
                )
                for row, item in enumerate(summary.items)
            ]
            column = min((PAGE_WIDTH - _LABELS) / len(run), 1.3 * _COLUMN)
            widths = [PAGE_WIDTH - column * len(run), *[column] * len(run)]
            header = [Row([Cell(), *(Cell(summary.heads[at]) for at in run)])]
            yield Table(f"{self.say('in_short')}.", widths, header, [rows], summary.who)
