"""An article's table, worded: the axes' rates above, a row for each category, and a note."""

from collections.abc import Iterator, Sequence

import numpy as np

from framestat._document.parts import PLAIN, Cell, Mark, Row, Table
from framestat._report.article.numbers import ArticleNumbers
from framestat._report.composer import Composer, strong, widths_for
from framestat._report.sections.point_tables import label_texts
from framestat._support.arrays import Indices, Mask
from framestat._text.wording import paragraph

_MOST_AXES, _MOST_WITH_ERRORS = 4, 3
_WITHHELD = "–"


def article_tables(report: Composer, numbers: ArticleNumbers) -> list[Table]:
    """One, unless the axes are too many for a page's width. The last has the note."""
    layout, count = _Layout(report, numbers), len(numbers.axes)
    most = _MOST_AXES if numbers.errors is None else _MOST_WITH_ERRORS
    runs = [each.tolist() for each in np.array_split(range(count), -(-count // most))]
    return [layout.table(run, run is runs[0], run is runs[-1]) for run in runs]


class _Layout:
    """A `run` holds positions among the printed axes."""

    def __init__(self, report: Composer, numbers: ArticleNumbers) -> None:
        self.report, self.numbers, self.points = report, numbers, numbers.points
        self.texts = label_texts(report, self.points)
        self.active: Mask = numbers.roles == "active"
        self.has_errors = numbers.errors is not None
        self.above = np.zeros(numbers.coordinates.shape, bool)
        self.above[self.active] = self.points.take(self.active).above()[:, numbers.axes]
        has_people = report.fit.individuals is not None
        is_small = self.points.counts < report.settings.min_group
        self.withheld: Mask = is_small & ~self.active & has_people

    def _say(self, key: str, /, **values: object) -> str:
        return self.report.words.say(f"article.{key}", **values)

    def table(self, run: Sequence[int], is_first: bool, is_last: bool) -> Table:
        report, fit = self.report, self.report.fit
        method = report.say(f"method.name.{fit.kind}")
        caption = report.settings.title or self._say("caption", method=method)
        of_an_axis = [40.0, *[31.0] * self.has_errors, 24.0]
        return Table(
            report.say("lead", text=caption) if is_first else self._say("continued"),
            widths_for(self.texts, [32, 27, *of_an_axis * len(run)]),
            list(self._header(run)),
            list(self._bodies(run)),
            self._note() * is_last,
            sortable=False,
        )

    def _header(self, run: Sequence[int]) -> Iterator[Row]:
        report, numbers, words = self.report, self.numbers, self.report.words
        span = 2 + self.has_errors
        names = (report.naming.axis(numbers.axes[at]) for at in run)
        yield Row([Cell(columns=3), *(Cell(name, Mark.SPANNING, span) for name in names)])
        rates = {
            "variance": [words.number(each, 3) for each in numbers.variances],
            "rate": list(map(words.percent, numbers.rates)),
        }
        if numbers.modified_rates is not None:
            rates["modified"] = list(map(words.percent, numbers.modified_rates))
        for key, texts in rates.items():
            label = Cell(self._say(key, rotated=bool(report.fit.axes.rotation)), Mark.TEXT, 3)
            yield Row([label, *(Cell(texts[at], Mark.SPANNING, span) for at in run)])
        heads = ("coordinate", *["error"] * self.has_errors, "contribution")
        first = [report.head("category", Mark.TEXT), report.head("count"), report.head("percent")]
        yield Row([*first, *[Cell(self._say(each)) for each in heads] * len(run)])

    def _bodies(self, run: Sequence[int]) -> Iterator[list[Row]]:
        width = 3 + (2 + self.has_errors) * len(run)
        is_placed = self.numbers.roles == "supplementary"
        for key, chosen in (("active", ~is_placed), ("supplementary", is_placed)):
            title = Cell(self._say(key, table=self.report.fit.variables is None), Mark.TEXT, width)
            opening = [Row([title], Mark.REST)] * bool(is_placed.any())
            for heading, members in self._groups(np.flatnonzero(chosen), width):
                yield [*opening, Row([heading], Mark.GROUP), *(self._row(x, run) for x in members)]
                opening = []

    def _groups(self, chosen: Indices, width: int) -> Iterator[tuple[Cell, list[int]]]:
        """A question's items stand together, and so do the numbers that belong to none."""
        report, points = self.report, self.points
        groups: dict[tuple[str, str] | None, list[int]] = {}
        for at in chosen.tolist():
            question = report.naming.question(points.variables[at])
            own = (question, "" if question else points.variables[at])
            groups.setdefault(None if points.numeric[at] and not question else own, []).append(at)
        for key, members in groups.items():
            heading = report.heading(points.variables[members[0]], columns=width)
            numeric = report.head("numeric", Mark.TEXT, width)
            yield heading._replace(colour="") if key else numeric, members

    def _row(self, at: int, run: Sequence[int]) -> Row:
        report, numbers, points = self.report, self.numbers, self.points
        cells = [
            Cell(self.texts[at], Mark.TEXT | Mark.INDENTED),
            report.number(points.counts[at]),
            report.percent(points.frequencies[at]),
        ]
        for axis in run:
            place = [report.number(numbers.coordinates[at, axis], 3)]
            if numbers.errors is not None:
                error = report.number(numbers.errors[at, axis], 3).text
                place.append(Cell(error and f"({error})"))
            cells += [Cell(_WITHHELD), Cell()][: len(place)] if self.withheld[at] else place
            share = numbers.contributions[at, axis]
            cells.append(report.percent(share, strong(self.above[at, axis])))
        return Row(cells, Mark.PASSIVE if numbers.roles[at] == "passive" else PLAIN)

    def _note(self) -> str:
        report, fit, points = self.report, self.report.fit, self.points
        individuals, table = fit.individuals, fit.contingency
        if individuals:
            is_weighted = individuals.weights is not None
            counts = self._say(
                "note.sample", count=individuals.sample.n_active, weighted=is_weighted
            )
        else:
            assert table is not None
            is_weighted = table.table.respondents_squares is not None
            counts = self._say("note.table", weighted=is_weighted, scaling=table.scaling)
        modified = report.findings.dimensions.modified_rate_shown
        averages = np.unique(points.averages[self.active])
        design = report.prose.sample.named_design()
        return paragraph(
            counts,
            self._say("note.imputed")
            * bool(individuals and individuals.inventory.gap_counts.any()),
            self._say("note.coordinates") * bool(individuals and not points.numeric.all()),
            report.say("appendix.loadings") * bool(points.numeric.any()),
            self._say("note.contributions", average=averages[0], sets=table is not None),
            self._say("note.errors", design=design) * self.has_errors,
            self._say("note.no_error") * self._lacks_an_error(),
            self._say("note.passive") * bool((self.numbers.roles == "passive").any()),
            self._say("note.withheld", count=report.settings.min_group) * bool(self.withheld.any()),
            self._say(f"note.{fit.kind}") if fit.grouping else "",
            self._say("note.oblique") * fit.axes.oblique,
            self._say("note.modified", rate=modified) if fit.axes.rotation and modified else "",
        )

    def _lacks_an_error(self) -> bool:
        if (errors := self.numbers.errors) is None:
            return False
        is_due = (self.numbers.roles == "supplementary") & ~self.points.numeric & ~self.withheld
        return bool(np.isnan(errors[is_due]).any())
