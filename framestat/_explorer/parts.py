"""Which questions, or which of their items, are active and which supplementary."""

import re
from collections.abc import Iterable
from dataclasses import replace
from hashlib import sha256
from typing import Literal

from framestat._errors import FramestatError, suggestion
from framestat._explorer.choices import Choices
from framestat._explorer.messages import refusal
from framestat._explorer.snapshot import Snapshot
from framestat._frames.answers import MISSING
from framestat._questionnaire.codebook.rules import Rule
from framestat._questionnaire.coded import CodedExport, note
from framestat._questionnaire.doubts import Doubt, doubts_of
from framestat._questionnaire.labelling import labels_of
from framestat._results.analysis import Analysis
from framestat._text.labels import Labels
from framestat._text.printable import clipped
from framestat._text.wording import Wording

Part = Literal["active", "supplementary"]
PARTS: tuple[Part, ...] = ("active", "supplementary")
_LONGEST_TITLE = 60


def coded_of(now: Snapshot) -> CodedExport:
    if now.survey is None:
        raise refusal("no_questions")
    return now.survey._coded


def labels_in(now: Snapshot) -> Labels:
    return labels_of(coded_of(now))


def with_titles(message: str, now: Snapshot, words: Wording) -> str:
    """The library calls a question by its name, which the page does not show if it has words."""
    if now.survey is None:
        return message
    labels = labels_in(now)

    def title(match: re.Match[str]) -> str:
        label = labels.questions.get(match[1]) or labels.variables.get(match[1])
        if label is None or label.is_code:
            return match[0]
        return words.quote(clipped(f"{label.number} {label.text}".strip(), _LONGEST_TITLE))

    return re.sub(r"(?<!\w)'([^']+)'(?!\w)", title, message)


def open_doubts(now: Snapshot) -> dict[str, Doubt]:
    """By a key that stays the same while others come and go."""
    found = now.memo.get("doubts", lambda: doubts_of(coded_of(now)))
    if now.choices.weights in coded_of(now).weights and len(coded_of(now).weights) > 1:
        found = [each for each in found if each.why != note("doubt.several_weights")]
    keyed = {sha256(each.revision.encode()).hexdigest()[:12]: each for each in found}
    return {key: each for key, each in keyed.items() if key not in now.choices.accepted}


def fitted_parts(now: Snapshot) -> dict[str, Part]:
    """Of the variables that the result has."""
    if not isinstance(now.result, Analysis):
        return {}
    fit = now.result._fit
    found: dict[str, Part] = {each.name: "supplementary" for each in fit.supplements}
    return found | dict.fromkeys(fit.inventory.names, "active")


def grouping_by(now: Snapshot, name: str) -> object:
    """What colours the cloud: a scale that the result reads as numbers is given by its answers."""
    coded, findings = coded_of(now), now.findings
    name = coded.selector.only(name, "by")
    points = (findings.active, findings.supplementary)
    has_categories = any(name in each.variables[~each.numeric] for each in points)
    return name if has_categories else coded.frame[name]


def named_parts(now: Snapshot) -> dict[str, Part]:
    """Of the questions and variables that were ticked, by the user or else by the questionnaire."""
    choices, coded, fitted = now.choices, coded_of(now), fitted_parts(now)
    if choices.active is not None:
        found: dict[str, Part] = dict.fromkeys(choices.supplementary or (), "supplementary")
        return found | dict.fromkeys(choices.active, "active")
    found = {}
    for question, variables in coded.questions.items():
        own = {each.name: fitted[each.name] for each in variables if each.name in fitted}
        parts = set(own.values())
        is_whole = parts == {"active"} or (len(parts) == 1 and len(own) == len(variables))
        found |= {question: parts.pop()} if is_whole else own
    return found


def with_parts(now: Snapshot, names: Iterable[str], part: Part | None) -> Choices:
    """An item that is given a part of its own breaks its question up."""
    coded, parts, fitted = coded_of(now), named_parts(now), fitted_parts(now)
    for name in names:
        if [rule.name for rule in _meant(coded, name)] == [name]:
            question = coded.variables[name].rule.question
            if question != name and (shared := parts.pop(question, None)):
                items = [each.name for each in coded.questions[question] if each.rule.is_analysable]
                parts |= dict.fromkeys([each for each in items if each in fitted] or items, shared)
        elif name in coded.questions:
            for variable in coded.questions[name]:
                parts.pop(variable.name, None)
        else:
            raise FramestatError(f"no question {name!r}; {suggestion(name, coded.questions)}")
        parts.pop(name, None)
        parts |= {} if part is None else {name: part}
    return _written(now.choices, coded, parts)


def _meant(coded: CodedExport, name: str) -> list[Rule]:
    return coded.selector.one(name, "the question") if coded.selector.is_name(name) else []


def with_only(now: Snapshot, questions: Iterable[str]) -> Choices:
    """These questions active, and no other."""
    coded, active = coded_of(now), dict.fromkeys(questions)
    parts = {
        name: part
        for name, part in named_parts(now).items()
        if part != "active" and coded.selector.one(name, "")[0].question not in active
    }
    return _written(now.choices, coded, {**parts, **dict.fromkeys(active, "active")})


def _written(choices: Choices, coded: CodedExport, parts: dict[str, Part]) -> Choices:
    """In the export's order, so that the same ticks are the same choices."""
    order = dict.fromkeys(n for v in coded.variables.values() for n in (v.rule.question, v.name))
    active, supplementary = (tuple(n for n in order if parts.get(n) == part) for part in PARTS)
    displaced = choices.displaced if choices.displaced in supplementary else None
    return replace(
        choices, active=active, supplementary=supplementary, displaced=displaced, was_unticked=False
    )


def with_group_displaced(now: Snapshot, choices: Choices) -> Choices:
    """The variable that makes the groups cannot be active, and is so again when another does."""
    group = choices.group if choices.scope in ("between", "net_of") else None
    if group == (former := choices.displaced):
        return choices
    is_unticked = choices.active is None or choices.was_unticked
    if former:
        choices = with_parts(replace(now, choices=choices), [former], "active")
    if group and fitted_parts(now).get(group) == "active":
        choices = with_parts(replace(now, choices=choices), [group], "supplementary")
        return replace(choices, displaced=group, was_unticked=is_unticked)
    return replace(choices, active=None, supplementary=None) if is_unticked else choices


def passive_answers(now: Snapshot) -> dict[str, list[str]]:
    """By active variable, the answers that shape no axis, whoever decided that."""
    if not isinstance(now.result, Analysis):
        return {}
    coded, fit, found = coded_of(now), now.result._fit, {}
    points = fit.active_points
    active = set(zip(points.variables.tolist(), points.labels.tolist(), strict=True))
    for each in fit.inventory.variables:
        column, read_as = each.column, dict(each.column.recoding)
        found[column.name] = [
            label
            for label in coded.variables[column.name].labels
            for own in [read_as.get(label, label)]
            if (own == MISSING if column.numeric else (column.name, own) not in active)
        ]
    return {name: labels for name, labels in found.items() if labels}
