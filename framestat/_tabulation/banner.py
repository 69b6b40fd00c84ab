"""Each question's tables, worded and in order, for a workbook, a report or a chart to show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from framestat._frames.answers import MISSING
from framestat._support.arrays import Matrix, Vector
from framestat._support.privacy import FEWEST_PEOPLE
from framestat._tabulation.estimates import SMALL_BASE, SMALLEST_BASE, Estimates
from framestat._tabulation.plan import BOTTOM, NOT_ASKED, TICKED, TOP, Question, Variable, scores_of
from framestat._tabulation.tabulated import Answer, Tabulated
from framestat._text.lexicon import is_non_answer, phrases
from framestat._text.wording import Wording, paragraph

LineKind = Literal["share", "net", "mean", "count", "weight", "base", "aside"]
"""A base is flagged where it is small. Those `aside` are people who are outside the base."""
_ALIKE = 0.9


class Line(NamedTuple):
    label: str
    kind: LineKind
    values: Vector
    """The total, then each group of each `by`. NaN where the base is empty."""
    sizes: Vector
    """The effective bases."""
    letters: Sequence[str] = ()
    short: str = ""
    """For the head of a column, where the label is too long."""

    @property
    def is_share(self) -> bool:
        return self.kind in ("share", "net")

    def printed(self, at: int, words: Wording) -> str:
        value = self.values[at]
        if np.isnan(value):
            return "–"
        if self.is_share:
            return words.percent(value, 0)
        if self.kind == "mean":
            return words.number(value, 2 if abs(value) < 1_000 else 0)
        return words.number(value) + (flag(self.sizes[at]) if self.kind == "base" else "")


@dataclass(frozen=True)
class BannerTable:
    title: str
    """An item's words; empty if the table is the whole question."""
    who: str
    lines: Sequence[Line]


@dataclass(frozen=True, eq=False)
class Summary:
    """All the items of a grid in one table, sorted, for everyone."""

    heads: Sequence[str]
    kinds: Sequence[LineKind]
    items: Sequence[str]
    values: Matrix
    sizes: Vector
    who: str

    def printed(self, row: int, column: int, words: Wording) -> str:
        line = Line("", self.kinds[column], self.values[:, column], self.sizes)
        return line.printed(row, words)


@dataclass(frozen=True)
class QuestionTables:
    question: Question
    tables: Sequence[BannerTable]
    summary: Summary | None = None
    headlines: BannerTable | None = None
    """For a grid of scales or ranks, each item's mean in each group, sorted."""

    @property
    def title(self) -> str:
        number = self.question.number
        is_apart = number and number != self.question.text
        return f"{number}. {self.question.text}" if is_apart else self.question.text


def flag(size: float) -> str:
    """For an effective base."""
    return "**" if size < SMALLEST_BASE - 1e-9 else "*" if size < SMALL_BASE - 1e-9 else ""


def _is_the_rest(label: str) -> bool:
    """Such as "Other" or "None of these", which stay beneath the answers that are sorted."""
    is_listed = any(label in phrases(f"answers.{key}") for key in ("other", "none"))
    return is_listed or label == MISSING or is_non_answer(label)


class Banners:
    def __init__(self, found: Tabulated, words: Wording, min_group: int = FEWEST_PEOPLE) -> None:
        self.found, self.words, self._min_group = found, words, min_group
        places = np.array([at for groups in found.banner for at in groups.places], np.intp)
        crossing = found.crossing
        self._columns = np.append(0, places + 1)
        self._is_hidden = np.append(False, crossing.members.base[places] < min_group)
        cells = Estimates.side_by_side([crossing.totals[:, None], crossing.inside[:, places]])
        self._cells = replace(cells, value=np.where(self._is_hidden, np.nan, cells.value))
        self._letters = found.letters[:, places]
        # That men are men more often than women are needs no letter.
        names = np.array([name for name, _ in crossing.items], object)
        columns = ((groups.split, label) for groups in found.banner for label in groups.labels)
        for at, (split, label) in enumerate(columns):
            own = [v.name for v in split.variables if not split.overlapping or v.label == label]
            self._letters[np.isin(names, own), at] = ""

    def say(self, key: str, /, **values: object) -> str:
        return self.words.say(f"tabulation.{key}", **values)

    @property
    def title(self) -> str:
        return self.found.plan.title or self.say("title")

    def about(self) -> list[str]:
        """Who the tables are of."""
        count = int(self.found.crossing.everyone.base)
        notes = [note.said(self.words) for note in self.found.notes]
        return [self.say("people", count=count, conditions=self._conditions(())), *notes]

    def legend(self) -> list[str]:
        """How to read them."""
        lettering = self.found.lettering
        letters = self.say("letters", level=lettering.level, adjusted=bool(lettering.adjust))
        plan = self.found.plan
        every = (*plan.variables, *(each for split in plan.splits for each in split.variables))
        unnamed = [self.say("unnamed")] * any(each.unnamed for each in every)
        hidden = [self.say("hidden", fewest=self._min_group)] * bool(self._is_hidden.any())
        return [*[letters] * bool(self.found.banner), self.say("small_bases"), *unnamed, *hidden]

    def of(self, question: Question) -> QuestionTables:
        boxes = [] if self._is_a_lone_box(question) else question.boxes
        numbers = [each for each in question.variables if each.kind == "number"]
        items = [each for each in question.variables if each not in (*boxes, *numbers)]
        tables = [self._of_item(question, each) for each in items]
        summary = headlines = None
        if len(items) > 1:
            order = self._order(items, tables)
            items = [items[at] for at in order]
            summary = self._summary(items, [tables[at] for at in order])
            if summary and summary.kinds.count("mean") == 1:
                note = f"{summary.heads[summary.kinds.index('mean')]}."
                headlines = self._of_means(question, [v for v in items if v.has_mean], note)
        if numbers:
            tables.append(self._of_means(question, numbers, self.say("means")))
        if boxes:
            tables.insert(0, self._of_boxes(question, boxes))
        return QuestionTables(question, tables, summary, headlines)

    def grid_before(self, question: Question) -> tuple[str, Summary] | None:
        """The title and the one table of the grid of ticks that this question opens, if any."""
        plan, places = self.found.plan, self.found.crossing.item_at
        grid = next((each for each in plan.grids if each.questions[0] == question.name), None)
        if grid is None:
            return None
        at = np.array([[places.get((box or "", TICKED), -1) for box in row] for row in grid.boxes])
        cells, exists = self._cells[at, 0], at >= 0
        shares = np.where(exists, cells.value, 0)
        bases, sizes = (
            np.where(exists, each, np.inf).min(axis=1)
            for each in (cells.base, cells.effective_base)
        )
        is_one_base = (cells.base == bases[:, None])[exists].all()
        order = np.argsort(-np.nansum(shares, axis=1), kind="stable")
        boxes = {box for row in grid.boxes for box in row}
        who = self._who([each for each in plan.variables if each.name in boxes])
        return grid.stem or question.text, Summary(
            [*grid.columns, self.say("short_base" if is_one_base else "smallest_base")],
            [*["share"] * len(grid.columns), "base"],  # type: ignore[list-item]
            [grid.rows[row] for row in order],
            np.column_stack([shares, bases])[order],
            sizes[order],
            f"{who} {self.say('ticked_each')}",
        )

    @staticmethod
    def _is_a_lone_box(question: Question) -> bool:
        return [each.label for each in question.boxes] == [question.text] and not question.nets

    def _of_means(self, question: Question, items: Sequence[Variable], note: str) -> BannerTable:
        places = [self.found.mean_of(each) for each in items]
        labels = [self.say("mean") if each.label == question.text else each.label for each in items]
        lines = [self._line(label, "mean", at) for label, at in zip(labels, places, strict=True)]
        return self._of_lines(items, lines, places, note)

    def _of_item(self, question: Question, variable: Variable) -> BannerTable:
        found = self.found
        answers, members = found.answers_of(variable), found.net_members(variable)
        shown = self._by_size(answers) if variable.is_unordered else answers
        lines = [self._line(self._answer(variable, a.category), "share", a.at) for a in shown]
        for net in found.nets_of(variable.name, list(members)):
            name = self._net(variable, net.category)
            label = self.say("net", name=name, of=members[net.category])
            lines.append(self._line(label, "net", net.at)._replace(short=name))
        steps = variable.steps_among([each.category for each in answers])
        if variable.has_mean and steps and not variable.is_banded:
            scores = scores_of(steps)
            ends = [f"{each:g}" for each in (scores[0], scores[-1])]
            label = self.say("scale_mean", ends=ends, is_rank=variable.kind == "rank")
            lines.append(self._line(label, "mean", found.mean_of(variable)))
        bases = self._bases([answers[0].at]) if answers else []
        title = "" if variable.label == question.text else variable.label
        return BannerTable(title, self._who([variable]), [*bases, *lines, *self._aside(variable)])

    def _by_size(self, answers: Sequence[Answer]) -> list[Answer]:
        shares = np.nan_to_num(self._cells.value[:, 0])
        return sorted(answers, key=lambda each: (_is_the_rest(each.category), -shares[each.at]))

    def _of_boxes(self, question: Question, boxes: Sequence[Variable]) -> BannerTable:
        places = {box.name: self.found.crossing.item_at[box.name, TICKED] for box in boxes}
        shares = np.nan_to_num(self._cells.value[:, 0])
        boxes = sorted(boxes, key=lambda box: (_is_the_rest(box.label), -shares[places[box.name]]))
        lines = [
            self._line(self.words.answer(box.label), "share", places[box.name]) for box in boxes
        ]
        labels, nets = {box.name: box.label for box in boxes}, []
        for net in self.found.nets_of(question.name, list(question.nets)):
            members = [labels[name] for name in question.nets[net.category]]
            lines.append(self._line(self.say("net", name=net.category, of=members), "net", net.at))
            nets.append(net.at)
        note = self.say("several") if len(boxes) > 1 else ""
        return self._of_lines(boxes, lines, [*(places[box.name] for box in boxes), *nets], note)

    def _of_lines(
        self, variables: Sequence[Variable], lines: list[Line], places: list[int], note: str
    ) -> BannerTable:
        """Each line is a variable of its own. Where their bases are far apart, each has its own."""
        who, bases = paragraph(self._who(variables), note), self._cells.base[places]
        if (bases == bases[0]).all():
            aside = [] if variables[0].kind != "tick" else self._aside(variables[0])
            return BannerTable("", who, [*self._bases(places), *lines, *aside])
        if bases[:, 0].min() >= _ALIKE * bases[:, 0].max():
            who = paragraph(who, self.say("bases_differ"))
            return BannerTable("", who, [*self._bases(places), *lines])
        rows = ((line, *self._bases([at])) for line, at in zip(lines, places, strict=True))
        return BannerTable("", who, [each for own in rows for each in own if each.kind != "weight"])

    def _line(self, label: str, kind: LineKind, at: int) -> Line:
        cells = self._cells
        return Line(
            label, kind, cells.value[at], cells.effective_base[at], ["", *self._letters[at]]
        )

    def _bases(self, places: list[int]) -> list[Line]:
        """In each column, the smallest among these items."""
        cells = self._cells[places]
        people, weights, sizes = (
            each.min(axis=0) * 1.0 for each in (cells.base, cells.weight, cells.effective_base)
        )
        if not self.found.is_weighted:
            return [Line(self.say("base"), "base", people, sizes, short=self.say("short_base"))]
        return [
            Line(self.say("unweighted_base"), "count", people, sizes, short=self.say("short_base")),
            Line(self.say("weighted_base"), "weight", weights, sizes),
            Line(self.say("effective_base"), "base", sizes, sizes),
        ]

    def _aside(self, variable: Variable) -> Iterator[Line]:
        people = self.found.crossing.people[variable.name]
        for label in self.found.plan.set_aside(variable):
            if label != NOT_ASKED and label in people and people[label][0]:
                counts = np.where(self._is_hidden, np.nan, people[label][self._columns])
                text = self.say("aside", label=self._answer(variable, label))
                yield Line(text, "aside", counts, counts)

    def _answer(self, variable: Variable, label: str) -> str:
        if variable.kind == "tick":
            return self.say("ticked" if label == TICKED else "unticked")
        return (
            self.say("no_answer") if label == MISSING else self.words.answer(variable.shown(label))
        )

    def _net(self, variable: Variable, name: str) -> str:
        ends = {TOP: "top", BOTTOM: "bottom"}
        return self.say(ends[name]) if name in ends and name not in variable.nets else name

    def _who(self, variables: Sequence[Variable]) -> str:
        shared = [each for each in variables[0].who if all(each in v.who for v in variables)]
        varies = any(len(each.who) > len(shared) for each in variables)
        return self.say("who", conditions=self._conditions(shared), varies=varies)

    def _conditions(self, own: Sequence[object]) -> str:
        kept = [
            {
                "question": variable.label,
                "answers": labels,
                "passed": True,
                "is_tick": variable.kind == "tick" and len(labels) == 1,
                "ticked": labels == (TICKED,),
            }
            for variable, labels in self.found.plan.where
        ]
        return self.say("conditions", conditions=[*kept, *(c for c in own if c not in kept)])

    def _order(self, items: Sequence[Variable], tables: Sequence[BannerTable]) -> list[int]:
        """The highest mean first, or the best rank; else the most of the first answer."""

        def height(at: int) -> float:
            variable = items[at]
            if variable.has_mean:
                value = self._cells.value[self.found.mean_of(variable), 0]
                return value if variable.kind == "rank" else -value
            return next((-line.values[0] for line in tables[at].lines if line.is_share), np.nan)

        return np.argsort([height(at) for at in range(len(items))], kind="stable").tolist()

    def _summary(self, items: Sequence[Variable], tables: Sequence[BannerTable]) -> Summary | None:
        """None if the items do not share their answers."""
        shown: list[LineKind] = ["share", "net", "mean", "count", "base"]
        rows = [
            {
                (line.kind, line.short or line.label): line
                for line in table.lines
                if line.kind in shown
            }
            for table in tables
        ]
        widest = max(rows, key=len)
        heads = list(dict.fromkeys([*widest, *(key for row in rows for key in row)]))
        if not widest or len(heads) > len(widest) + 2:
            return None
        heads.sort(key=lambda key: shown.index(key[0]))
        values = [[row[key].values[0] if key in row else np.nan for key in heads] for row in rows]
        sizes = [next((line.sizes[0] for line in row.values()), 0.0) for row in rows]
        return Summary(
            [label for _, label in heads],
            [kind for kind, _ in heads],
            [each.label for each in items],
            np.array(values),
            np.array(sizes),
            self._who(items),
        )
