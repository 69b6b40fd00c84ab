"""Surveys ask about the respondent in one place, so a question's neighbours tell its role."""

from collections.abc import Sequence
from dataclasses import replace

from framestat._questionnaire.codebook.rules import Rival, Rule
from framestat._questionnaire.export.columns import Export
from framestat._questionnaire.recognition.drafts import Draft
from framestat._questionnaire.recognition.roles import as_background
from framestat._questionnaire.recognition.signs.background import Asked

_REASON = "background.section"
_REACH = 3
"""In questions. Those that describe the respondent enclose what lies this close on each side."""


def with_background_sections(drafts: Sequence[Draft], export: Export) -> list[Draft]:
    """A clue and the neighbours together make a background question. Either alone is a doubt."""
    found = list(drafts)
    places = [at for at, draft in enumerate(found) if draft.is_analysed]
    analysed = [found[at] for at in places]
    sure = {n for n, own in enumerate(analysed) if any(r.role == "background" for r in own.rules)}
    known = set(sure)

    def gaps(place: int) -> list[int]:
        """To the nearest on each side that has one."""
        sides = ([d for d in range(1, _REACH + 1) if place + s * d in known] for s in (-1, 1))
        return [own[0] for own in sides if own]

    def is_enclosed(place: int) -> bool:
        """The start or the end of the questionnaire closes a section too."""
        own, to_an_end = gaps(place), min(place + 1, len(analysed) - place)
        inward = place + (1 if 2 * place < len(analysed) else -1)
        return len(own) == 2 or (to_an_end <= _REACH < len(analysed) / 2 and inward in known)

    def near() -> set[int]:
        close = {n + step for n in known for step in range(-_REACH, _REACH + 1)}
        return {n for n in close - known if 0 <= n < len(analysed)}

    def belongs(place: int) -> bool:
        draft, own = analysed[place], gaps(place)
        if any(map(_hints, draft.rules)):
            return 1 in own or is_enclosed(place)
        asked = _fact_asked(draft, export)
        if asked is None or not (asked.names_a_trait or asked.asks_whats_yours):
            return False
        return is_enclosed(place) or (1 in own and (asked.asks_whats_yours or asked.is_a_name))

    while more := set(filter(belongs, near())):
        known |= more
    for n in known - sure:
        found[places[n]] = replace(analysed[n], rules=list(map(_as_background, analysed[n].rules)))
    for n in near():
        own, asked = gaps(n), _fact_asked(analysed[n], export)
        is_between = len(own) == 2 and sum(own) <= _REACH
        if asked is None:
            continue
        has_a_clue = asked.names_a_trait or asked.asks_whats_yours
        # A sentence may hold such a word, or stand there, by chance.
        is_close = 1 in own if has_a_clue else own == [1, 1]
        if is_close or (asked.is_a_name and (has_a_clue or is_between)):
            found[places[n]] = replace(analysed[n], rules=list(map(_doubted, analysed[n].rules)))
    return found


def _hints(rule: Rule) -> list[Rival]:
    return [rival for rival in rule.rivals if rival.role == "background"]


def _fact_asked(draft: Draft, export: Export) -> Asked | None:
    """None for a grid, and for an opinion."""
    rule, *others = draft.rules
    if others and rule.kind != "tick":
        return None
    column = export.columns[rule.columns[0]]
    answers = tuple(each.words for each in draft.rules) if others else rule.answers
    asked = Asked.of([column.text], column, answers)
    return None if asked.is_an_opinion else asked


def _as_background(rule: Rule) -> Rule:
    if rule.role != "answer":
        return rule
    others = tuple(rival for rival in rule.rivals if rival.role != "background")
    return as_background(replace(rule, reasons=(_REASON, *rule.reasons), rivals=others))


def _doubted(rule: Rule) -> Rule:
    if rule.role != "answer" or _hints(rule):
        return rule
    return replace(rule, rivals=(*rule.rivals, Rival(_REASON, role="background")))
