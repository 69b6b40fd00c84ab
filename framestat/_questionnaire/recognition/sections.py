"""Surveys ask about the respondent in one place, so a question's neighbours tell its role."""

from collections.abc import Sequence
from dataclasses import replace

from framestat._questionnaire.codebook.rules import Rival, Rule
from framestat._questionnaire.export.columns import Export
from framestat._questionnaire.recognition.drafts import Draft
from framestat._questionnaire.recognition.signs.background import Asked

_REASON = "background.section"
_LONGEST_RUN = 2
"""Of other questions, between two that describe the respondent."""


def with_background_sections(drafts: Sequence[Draft], export: Export) -> list[Draft]:
    """A hint and a neighbour together make a background question. Either alone is a doubt."""
    found = list(drafts)
    places = [at for at, draft in enumerate(found) if draft.is_analysed]
    known = {
        n for n, at in enumerate(places) if any(r.role == "background" for r in found[at].rules)
    }
    hinted = {n for n, at in enumerate(places) if any(map(_hints, found[at].rules))} - known
    while near := {n for n in hinted - known if known & {n - 1, n + 1}}:
        known |= near
    for n, at in enumerate(places):
        draft = found[at]
        if n in hinted and n in known:
            found[at] = replace(draft, rules=list(map(_as_background, draft.rules)))
        elif n not in hinted | known and _lies_between(n, known) and _may_describe(draft, export):
            rival = Rival(_REASON, role="background")
            found[at] = replace(
                draft, rules=[replace(r, rivals=(*r.rivals, rival)) for r in draft.rules]
            )
    return found


def _hints(rule: Rule) -> list[Rival]:
    return [rival for rival in rule.rivals if rival.role == "background"]


def _lies_between(place: int, known: set[int]) -> bool:
    reach = range(1, _LONGEST_RUN + 1)
    pairs = ((place - back, place + on) for back in reach for on in reach)
    return any(known >= {first, last} and last - first <= _LONGEST_RUN + 1 for first, last in pairs)


def _as_background(rule: Rule) -> Rule:
    if rule.role != "answer":
        return rule
    others = (rival for rival in rule.rivals if rival.role != "background")
    rivals = (*others, Rival(_REASON, role="answer"))
    return replace(rule, role="background", reasons=(_REASON, *rule.reasons), rivals=rivals)


def _may_describe(draft: Draft, export: Export) -> bool:
    """One question of fact, and no grid."""
    rule, *others = draft.rules
    column = export.columns[rule.columns[0]]
    return not others and not Asked([column.text], column, rule.answers).is_an_opinion
