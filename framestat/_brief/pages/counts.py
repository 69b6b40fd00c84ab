"""The answers as numbers of people, for a survey too small for percentages."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from framestat._brief.pages.phrases import Phrases
from framestat._brief.survey.answers import Answer, nameable
from framestat._brief.survey.items import Item
from framestat._document.heights import row_height
from framestat._document.parts import PAGE_WIDTH, Cell, Mark, Paragraph, Part, Row, Table
from framestat._tabulation.estimates import SMALLEST_BASE

_NOT_ONE_PERSON = 2
_WIDTHS = (0.62 * PAGE_WIDTH, 0.12 * PAGE_WIDTH)


def why_counts(phrases: Phrases) -> str:
    survey = phrases.survey
    most = max(survey.counts(x).sum() for own in survey.questions.values() for x in own)
    return phrases.say("counts.why" if most < SMALLEST_BASE else "counts.rare", least=SMALLEST_BASE)


def count_parts(phrases: Phrases, room: float) -> Iterator[Part]:
    """The first questions that fit in so many points."""
    every = [body for own in phrases.survey.questions.values() for body in _bodies(own, phrases)]
    ends = accumulate(sum(row_height(row, _WIDTHS) for row in body) for body in every)
    bodies = [body for body, end in zip(every, ends, strict=True) if end <= room]
    header = [Row([Cell(), Cell(phrases.say("portrait.people"))])]
    yield Table("", _WIDTHS, header, bodies, sortable=False)
    if left := len(every) - len(bodies):
        yield Paragraph(phrases.say("topline.left", count=left, small=0), style="omitted")


def _bodies(items: Sequence[Item], phrases: Phrases) -> Iterator[list[Row]]:
    survey = phrases.survey

    def line(label: str, count: int) -> Row:
        return Row([Cell(label, Mark.TEXT), Cell(phrases.words.number(count))])

    def head(title: str, item: Item) -> Row:
        size = phrases.say("counts.of", count=int(survey.counts(item).sum()))
        return Row([Cell(title, Mark.TEXT), Cell(size)], Mark.GROUP)

    if boxes := [each for each in items if each.kind == "tick"]:
        ticks = [line(phrases.own(box), survey.counts(box)[1]) for box in boxes]
        yield [head(phrases.topic(boxes[0]), boxes[0]), *ticks]
    for item in (each for each in items if each.kind != "tick"):
        counts, named = survey.counts(item), nameable(survey, item, _NOT_ONE_PERSON)
        labels = [phrases.answers(Answer(item, (at,)), quoted=False) for at in named]
        rows = list(map(line, labels, counts[named]))
        if n_other := counts.sum() - counts[named].sum():
            rows.append(line(phrases.say("counts.other"), n_other))
        yield [head(phrases.in_full(item), item), *rows]
