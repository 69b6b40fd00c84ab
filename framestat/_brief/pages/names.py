"""What a theme is called: by its own questions' words, unless the analyst has named it."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from framestat._brief.findings.themes import Theme
from framestat._brief.pages.phrases import Phrases
from framestat._brief.survey.items import Item
from framestat._text.labels import shared_words
from framestat._text.printable import printed

_LONGEST_LIST = 110
_LONGEST_SUBJECT = 70
_MOST_LISTED = 3


class ThemeName(NamedTuple):
    name: str
    finding: str
    """The sentence that heads it."""


def name_theme(theme: Theme, phrases: Phrases, given: str = "") -> ThemeName:
    assert theme.lead.group is not None
    pair = [theme.lead.group.item, theme.lead.answer.item]
    is_opposed = theme.lead.gap < 0
    side = next((x.gap for x in theme.profile if x.answer.item is pair[0]), 1)
    alongside = [x.answer.item for x in theme.profile if x.gap * side > 0 and not is_opposed]
    items = list(dict.fromkeys([*pair, *alongside]))

    def named(key: str, name: str, **values: object) -> ThemeName:
        values |= {"loose": theme.is_loose, "opposed": is_opposed}
        return ThemeName(name, phrases.say(f"theme.{key}", **values))

    if given:
        return named("given", printed(given), title=printed(given))
    for count in range(min(len(items), _MOST_LISTED), 1, -1):
        texts = [phrases.own(each) for each in items[:count]]
        if (
            len(set(texts)) == count
            and len(", ".join(texts)) <= _LONGEST_LIST
            and not any("?" in x for x in texts)
        ):
            are_boxes = all(each.kind == "tick" for each in items[:count])
            subjects = [phrases.words.quote(text) for text in texts]
            return named("boxes" if are_boxes else "about", ", ".join(texts), subjects=subjects)
    if subject := _subject(items, phrases):
        return named("about", subject, subjects=[phrases.quote(subject)])
    return named("unnamed", phrases.own(pair[0]), count=max(len(theme.profile), 2))


def _subject(items: Sequence[Item], phrases: Phrases) -> str:
    """Their short stem, or else words that they share and that few other questions have."""
    stems = {phrases.heading(each) for each in items}
    if len(stems) == 1 and 0 < len(stem := stems.pop()) <= _LONGEST_SUBJECT:
        return stem
    texts = [each.label.in_full.casefold() for each in phrases.survey.items.values()]
    runs = [shared_words([phrases.own(x) for x in own]) for own in (items, items[:2])]
    runs += (shared_words([phrases.own(a), phrases.own(b)]) for a, b in combinations(items[:3], 2))
    for run in runs:
        uses = sum(run.casefold() in text for text in texts)
        own = sum(run.casefold() in each.label.in_full.casefold() for each in items)
        if (
            0 < len(run) <= _LONGEST_SUBJECT
            and uses <= own + 1
            and (" " in run or own == len(items) > 2)
        ):
            return run
    return ""
