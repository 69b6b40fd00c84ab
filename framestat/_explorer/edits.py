"""What each click does to the choices. Whatever a request holds is checked here."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from framestat._errors import FramestatError
from framestat._explorer import fieldwork, segments, waves
from framestat._explorer.choices import (
    OUTPUT,
    SETTABLE,
    Check,
    Choices,
    Json,
    are_texts,
    checked,
    is_count,
    is_switch,
    is_text,
    one_of,
)
from framestat._explorer.messages import refusal
from framestat._explorer.parts import (
    PARTS,
    Part,
    coded_of,
    named_parts,
    open_doubts,
    passive_answers,
    with_group_displaced,
    with_only,
    with_parts,
)
from framestat._explorer.settling import settled
from framestat._explorer.snapshot import Snapshot
from framestat._frames.answers import MISSING, label_of
from framestat._questionnaire.codebook.rules import CHECKS
from framestat._questionnaire.codebook.variables import Variable

_PART_OF_ROLE: dict[str, Part] = {"answer": "active", "background": "supplementary"}
_OUTDATES = {
    "group": "members",
    "rows": "supplementary_rows",
    "labels": "supplementary_rows",
    "columns": "supplementary_columns",
}


def edited(now: Snapshot, action: str, given: Json) -> Choices:
    edit, checks = _EDITS[action]
    values = checked(given, checks)
    if edit not in (_set, _output) and values.keys() != checks.keys():
        raise FramestatError(f"{action} takes {', '.join(checks)}")
    return edit(now, **values)


def merged_options(options: Mapping[str, Json], changes: Mapping[str, Json]) -> dict[str, Json]:
    return {key: value for key, value in {**options, **changes}.items() if value is not None}


def _set(now: Snapshot, **values: Json) -> Choices:
    changes: dict[str, Json] = {_OUTDATES[key]: () for key in values.keys() & _OUTDATES}
    if values.get("method", now.choices.method) != now.choices.method:
        changes |= {"supplementary_rows": (), "supplementary_columns": ()}
    changes |= {key: tuple(each) if type(each) is list else each for key, each in values.items()}
    if values.get("members") == []:
        raise refusal("empty_class")
    needs_names = values.get("equal_weights") or values.get("has_own_headings")
    choices = with_parts(now, [], None) if needs_names else now.choices
    choices = replace(choices, **changes)
    if choices.method == "crosstab" and now.survey:
        choices = settled(choices, now.subject, now.survey)
        idle: dict[str, Json] = {
            key: _passive_answers(now, getattr(choices, side))
            for side in ("rows", "columns")
            if (key := f"supplementary_{side}") in changes.keys() - values.keys()
        }
        return replace(choices, **idle)
    if values.keys() & {"scope", "group"} and now.survey:
        return with_group_displaced(now, settled(choices, now.subject, now.survey))
    return choices


def _passive_answers(now: Snapshot, name: str) -> Json:
    """What is passive in an analysis of the survey starts as supplementary in a cross-table."""
    return (*coded_of(now).variables[name].rule.non_answers, *now.choices.passive.get(name, ()))


def _output(now: Snapshot, **values: Json) -> Choices:
    return replace(now.choices, output=merged_options(now.choices.output, values))


def _topic(now: Snapshot, number: int) -> Choices:
    if number not in (topics := coded_of(now).topics):
        raise FramestatError(f"there is no topic {number}: the questionnaire has {len(topics)}")
    return with_only(now, topics[number])


def _revised(choices: Choices, **revision: Json) -> Choices:
    return replace(choices, revisions=(*choices.revisions, revision))


def _ticked_as(now: Snapshot, name: str, role: str) -> Choices:
    """Once the questions are ticked by hand, the tick follows the role."""
    if now.choices.active is None:
        return now.choices
    return with_parts(now, [name], _PART_OF_ROLE.get(role))


def _role(now: Snapshot, name: str, role: str) -> Choices:
    return _revised(_ticked_as(now, name, role), roles={name: role})


def _variables(now: Snapshot, name: str) -> list[Variable]:
    coded = coded_of(now)
    return [coded.variables[rule.name] for rule in coded.selector.one(name, "the question")]


def with_passive(choices: Choices, categories: Iterable[tuple[str, str]]) -> Choices:
    passive = dict(choices.passive)
    for name, label in categories:
        passive[name] = tuple(dict.fromkeys([*passive.get(name, ()), label]))
    return replace(choices, passive=passive)


def _passive(now: Snapshot, name: str, answer: str, passive: bool) -> Choices:
    """A non-answer is passive already, and is made active by becoming an answer."""
    choices = now.choices
    variables = [each for each in _variables(now, name) if answer in each.labels]
    if not variables:
        raise FramestatError(f"{answer!r} is no answer of {name!r}")
    if passive:
        return with_passive(choices, ((each.name, answer) for each in variables))
    names = {each.name for each in variables}
    is_chosen = (
        answer in (*v.rule.non_answers, *choices.passive.get(v.name, ())) for v in variables
    )
    if not any(is_chosen) and any(answer in passive_answers(now).get(name, ()) for name in names):
        raise refusal("passive_anyway", answer=answer)
    left = {
        own: tuple(label for label in labels if label != answer or own not in names)
        for own, labels in choices.passive.items()
    }
    choices = replace(choices, passive={own: labels for own, labels in left.items() if labels})
    non_answers = {
        each.name: [label for label in each.rule.non_answers if label != answer]
        for each in variables
        if answer in each.rule.non_answers
    }
    return _revised(choices, non_answers=non_answers) if non_answers else choices


def _order(now: Snapshot, name: str, answers: list[str]) -> Choices:
    """Moving an answer three places is one revision."""
    choices = now.choices
    if choices.revisions and choices.revisions[-1].get("orders", {}).keys() == {name}:
        choices = replace(choices, revisions=choices.revisions[:-1])
    return _revised(choices, orders={name: answers})


def _merge(now: Snapshot, name: str, answers: list[str], into: str) -> Choices:
    """What they make is passive only if all of them were."""
    choices, variables, into = now.choices, _variables(now, name), into.strip()
    if label_of(into) == MISSING:
        raise refusal("unnamed_merge")
    if into not in answers and any(into in each.labels for each in variables):
        raise refusal("merged_namesake", answer=into)
    passive, non_answers = dict(choices.passive), {}
    for each in variables:
        own = passive.get(each.name, ())
        if set(answers) & set(each.labels) - {*own, *each.rule.non_answers}:
            passive[each.name] = tuple(label for label in own if label not in answers)
            if into in each.rule.non_answers:
                non_answers[each.name] = [x for x in each.rule.non_answers if x not in answers]
    choices = replace(choices, passive={own: labels for own, labels in passive.items() if labels})
    choices = _revised(choices, merged={name: {into: answers}})
    return _revised(choices, non_answers=non_answers) if non_answers else choices


def _clear(now: Snapshot) -> Choices:
    return with_parts(now, named_parts(now), None)


def _doubt(now: Snapshot, key: str, other: bool) -> Choices:
    """Takes its other reading, or confirms the first."""
    doubt = open_doubts(now).get(key)
    if doubt is None:
        raise refusal("doubt_gone")
    if not other:
        return replace(now.choices, accepted=(*now.choices.accepted, key))
    choices = now.choices
    for name, role in doubt.revisions.get("roles", {}).items():
        choices = _ticked_as(replace(now, choices=choices), name, str(role))
    return _revised(choices, **doubt.revisions)


def _heading(now: Snapshot, names: list[str], heading: str) -> Choices:
    coded_of(now).selector.several(names, "the heading")
    headings = {**now.choices.own_headings, **dict.fromkeys(names, heading.strip())}
    return replace(now.choices, own_headings={name: own for name, own in headings.items() if own})


def _kind(now: Snapshot, name: str, kind: str) -> Choices:
    return _revised(now.choices, kinds={name: kind})


def _flip(now: Snapshot, axis: int) -> Choices:
    return replace(now.choices, flips=tuple(sorted(set(now.choices.flips) ^ {axis})))


def _name(now: Snapshot, axis: int, name: str) -> Choices:
    names = {**now.choices.names, axis: name.strip()}
    return replace(now.choices, names={at: names[at] for at in sorted(names) if names[at]})


_EDITS: dict[str, tuple[Callable[..., Choices], Mapping[str, Check]]] = {
    "set": (_set, SETTABLE),
    "output": (_output, OUTPUT),
    "part": (with_parts, {"names": are_texts, "part": one_of(None, *PARTS)}),
    "clear": (_clear, {}),
    "doubt": (_doubt, {"key": is_text, "other": is_switch}),
    "heading": (_heading, {"names": are_texts, "heading": is_text}),
    "topic": (_topic, {"number": is_count}),
    "role": (_role, {"name": is_text, "role": is_text}),
    "kind": (_kind, {"name": is_text, "kind": is_text}),
    "passive": (_passive, {"name": is_text, "answer": is_text, "passive": is_switch}),
    "order": (_order, {"name": is_text, "answers": are_texts}),
    "merge": (_merge, {"name": is_text, "answers": are_texts, "into": is_text}),
    "exclude": (fieldwork.with_exclusion, {"check": one_of(*CHECKS), "excluded": is_switch}),
    "target": (fieldwork.with_target, {"names": are_texts, "shares": fieldwork.are_shares}),
    "trim": (fieldwork.with_trim, {"trim": fieldwork.is_trim}),
    "name_wave": (waves.renamed, {"label": is_text, "name": is_text}),
    "move_wave": (waves.moved_earlier, {"label": is_text}),
    "remove_wave": (waves.removed, {"label": is_text}),
    "match": (waves.matched, {"variable": is_text, "label": is_text, "column": is_text}),
    "name_segment": (segments.named, {"number": is_count, "name": is_text}),
    "flip": (_flip, {"axis": is_count}),
    "name": (_name, {"axis": is_count, "name": is_text}),
}
ACTIONS = tuple(_EDITS)
