"""What each click does to the choices. Whatever a request holds is checked here."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from framestat._errors import FramestatError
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
from framestat._explorer.parts import PARTS, Part, coded_of, fitted_parts, with_only, with_parts
from framestat._explorer.settling import settled
from framestat._explorer.snapshot import Snapshot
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
        raise FramestatError("a class needs at least one answer; tick another first")
    # Weights by question need the questions named.
    choices = with_parts(now, [], None) if values.get("equal_weights") else now.choices
    choices = replace(choices, **changes)
    if choices.method == "crosstab" and now.survey:
        choices = settled(choices, now.subject, now.survey)
        idle: dict[str, Json] = {
            key: _passive_answers(now, getattr(choices, side))
            for side in ("rows", "columns")
            if (key := f"supplementary_{side}") in changes.keys() - values.keys()
        }
        return replace(choices, **idle)
    if values.keys() & {"scope", "group"} and choices.scope in ("between", "net_of"):
        choices = settled(choices, now.subject, now.survey)
        if choices.group and fitted_parts(now).get(choices.group) == "active":
            return with_parts(replace(now, choices=choices), [choices.group], "supplementary")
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


def _role(now: Snapshot, name: str, role: str) -> Choices:
    """Once the questions are ticked by hand, the tick follows the role."""
    choices = now.choices
    if choices.active is not None:
        choices = with_parts(now, [name], _PART_OF_ROLE.get(role))
    return _revised(choices, roles={name: role})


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
    return _revised(now.choices, merged={name: {into: answers}})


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
    "topic": (_topic, {"number": is_count}),
    "role": (_role, {"name": is_text, "role": is_text}),
    "kind": (_kind, {"name": is_text, "kind": is_text}),
    "passive": (_passive, {"name": is_text, "answer": is_text, "passive": is_switch}),
    "order": (_order, {"name": is_text, "answers": are_texts}),
    "merge": (_merge, {"name": is_text, "answers": are_texts, "into": is_text}),
    "flip": (_flip, {"axis": is_count}),
    "name": (_name, {"axis": is_count, "name": is_text}),
}
ACTIONS = tuple(_EDITS)
