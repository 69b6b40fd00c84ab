"""The last pages of a tracker's brief: what was not compared, who answered, and the method."""

from collections.abc import Callable, Iterator

import numpy as np

from framestat._brief.pages.method import fieldwork_parts
from framestat._brief.survey.items import Item
from framestat._brief.tracker.story import SMALLEST_CHANGE, TrackerStory
from framestat._brief.tracker.telling import Narrator
from framestat._document.parts import PAGE_WIDTH, Cell, Mark, Paragraph, Part, Row, Table
from framestat._tabulation.estimates import SMALLEST_BASE
from framestat._version import __version__

_MOST_LISTED, _MOST_SHIFTS, _MOST_TRAITS = 8, 5, 4


def not_compared(story: TrackerStory, narrator: Narrator) -> Iterator[Part]:
    changes, last = story.changes, story.changes.n_waves - 1
    asked = {item.question for item in changes.rows if changes.steps(item)[-1].wave == last}

    def is_doubted(item: Item) -> bool:
        thread = changes.stack.thread_of(item.name)
        return bool(thread and last in thread.doubts())

    def is_small(item: Item) -> bool:
        return last in changes.spans(item) and not changes.is_tested(item, last)

    causes: dict[str, Callable[[Item], bool]] = {
        "answers": lambda item: any(x.change == "answers" for x in changes.steps(item)),
        "options": lambda item: item.kind == "rank" and any(x.change for x in changes.steps(item)),
        "wording": is_doubted,
        "dropped": lambda item: (
            item.question not in asked and changes.steps(item)[-1].wave == last - 1
        ),
        "small": is_small,
    }
    for key, applies in causes.items():
        if names := list(dict.fromkeys(narrator.subject(x) for x in changes.rows if applies(x))):
            text = narrator.phrases.words.listing(names, _MOST_LISTED)
            yield Paragraph(text, narrator.say(f"apart.{key}", last=narrator.name(last)))
    relisted = {
        item.question: (item, step)
        for item in changes.rows
        if (step := changes.spans(item).get(last)) and step.change and changes.is_tested(item, last)
    }
    for item, step in list(relisted.values())[:_MOST_SHIFTS]:
        yield Paragraph(narrator.options(item, step), narrator.subject(item))
    told = {
        each.item.question for each in story.latest if changes.has_other_people(each.item, last)
    }
    shifted: dict[str, Item] = {}
    for item in changes.rows:
        if last in changes.spans(item) and changes.has_other_people(item, last):
            shifted.setdefault(item.question, item)
    items = [item for question, item in shifted.items() if question not in told]
    for item in items[:_MOST_SHIFTS]:
        since = changes.spans(item)[last].since
        assert since is not None
        lead = (
            narrator.phrases.quote(narrator.phrases.in_full(item))
            if item.kind != "tick"
            else narrator.subject(item)
        )
        yield Paragraph(narrator.other_people(item, since, last), lead)
    if more := len(items[_MOST_SHIFTS:]):
        yield Paragraph(narrator.say("apart.more_shifts", count=more))


def sample_parts(story: TrackerStory, narrator: Narrator) -> Iterator[Part]:
    changes, number = story.changes, narrator.phrases.words.number
    rows = [
        Row(
            [
                Cell(narrator.heading(at), Mark.TEXT),
                Cell(number(count)),
                Cell(number(wave.n_rows - count)),
            ]
        )
        for at, (wave, count) in enumerate(
            zip(changes.stack.waves, changes.wave.counts.tolist(), strict=True)
        )
    ]
    header = Row(
        [Cell(), Cell(narrator.phrases.say("portrait.people")), Cell(narrator.say("left_out"))]
    )
    widths = [share * PAGE_WIDTH for share in (0.3, 0.15, 0.15)]
    causes = [[cause, count] for cause, count in story.survey.losses.items()]
    note = (
        narrator.phrases.words.say("notes.questionnaire.left_out", causes=causes) if causes else ""
    )
    yield Table("", widths, [header], [rows], sortable=False)
    yield from [Paragraph(note, style="omitted")] * bool(note)
    traits = {each.item.question: each for each in reversed(story.of_sample)}.values()
    leading = [each for each in story.of_sample if each in traits]
    yield from (narrator.titled_chart([each]) for each in leading[:_MOST_TRAITS])


def method_parts(story: TrackerStory, narrator: Narrator) -> Iterator[Part]:
    changes, say = story.changes, narrator.say
    last, design = changes.n_waves - 1, story.survey.sample.coder.design
    traits = [x for x in changes.rows if x.is_background and last in changes.spans(x)]
    names = list(dict.fromkeys(map(narrator.subject, traits)))
    texts = {
        "shares": say(
            "method.shares", least=SMALLEST_BASE, boxes=any(x.kind == "tick" for x in changes.rows)
        ),
        "matches": say("method.matches"),
        "changes": say(
            "method.changes",
            count=int(np.count_nonzero(changes.levels)),
            is_run=changes.n_waves > 2,
            design=design is not None,
            points=round(100 * SMALLEST_CHANGE),
        ),
        "mix": say("method.mix", traits=names),
    }
    for key, text in texts.items():
        yield Paragraph(text, say(f"method.lead.{key}"))
    yield from fieldwork_parts(story, narrator.phrases)
    yield Paragraph(say("method.made", version=__version__))
