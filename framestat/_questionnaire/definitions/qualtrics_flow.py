"""The order and the routing of a Qualtrics survey: its flow, its skips and its display logic."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from framestat._questionnaire.definitions.conditions import Condition, either

Json = Mapping[str, Any]
Conditions = tuple[Condition, ...]

_DEEPEST_FLOW, _MOST_CONDITIONS = 50, 50
_CHOICE = re.compile(r"q://(QID\d+(?:#\d+)?)/Selectable(?:Choice|Answer)/(?:(\w+)/)?(\w+)")
_ENTRY = re.compile(r"q://(QID\d+)/ChoiceTextEntryValue")
_SIGNS = {
    "LessThan": "<",
    "LessThanOrEqual": "<=",
    "GreaterThan": ">",
    "GreaterThanOrEqual": ">=",
}


def table(value: Any) -> Json:
    """A QSF writes an empty table as an empty list, as false or as null."""
    return value if isinstance(value, dict) else {}


def entries(value: Any) -> list[Any]:
    """A list from which an entry was once deleted is written as a table."""
    return value if isinstance(value, list) else list(table(value).values())


def string(value: Any) -> str:
    return str(value) if isinstance(value, str | int | float) else ""


@dataclass(frozen=True)
class Route:
    """How a question is reached."""

    block: str = ""
    shown_if: Conditions = ()
    turns: Mapping[str, str] = field(default_factory=dict)
    """Of a block that loops, each with its words."""


def walk(flow: Json, blocks: Sequence[Json]) -> tuple[dict[str, Route], list[str]]:
    """The questions' routes in the survey's order, and the names of its embedded data."""
    by_id = {string(block.get("ID")): block for block in blocks}
    ways: dict[str, list[Conditions]] = {}
    embedded: list[str] = []

    def visit(steps: Any, shown_if: Conditions, depth: int) -> None:
        for step in map(table, entries(steps) if depth < _DEEPEST_FLOW else ()):
            if (key := string(step.get("ID"))) in by_id:
                ways.setdefault(key, []).append(shown_if)
            embedded.extend(
                string(table(e).get("Field")) for e in entries(step.get("EmbeddedData"))
            )
            own = display_conditions(step.get("BranchLogic"))
            visit(step.get("Flow"), (*shown_if, *own)[-_MOST_CONDITIONS:], depth + 1)

    visit(flow.get("Flow"), (), 0)
    routes = {
        key: route
        for block, own in ways.items()
        for key, route in _block_routes(by_id[block], either(own))
    }
    return routes, list(filter(None, embedded))


def _block_routes(block: Json, shown_if: Conditions) -> Iterator[tuple[str, Route]]:
    looping = table(table(block.get("Options")).get("LoopingOptions"))
    turns = {
        turn: string(table(own).get("1")) for turn, own in table(looping.get("Static")).items()
    }
    skips: list[tuple[str, Condition]] = []
    for element in map(table, entries(block.get("BlockElements"))):
        key = string(element.get("QuestionID"))
        skips = [(goal, each) for goal, each in skips[-_MOST_CONDITIONS:] if goal != key]
        own = (*shown_if, *(each.opposite for _, each in skips))
        yield key, Route(string(block.get("Description")), own, turns)
        for skip in map(table, entries(element.get("SkipLogic"))):
            if test := _test(string(skip.get("Locator")), string(skip.get("Condition")), ""):
                skips.append((string(skip.get("SkipToDestination")), test))


def display_conditions(logic: Any) -> Conditions:
    """Sets of tests are joined by "AndIf" or "ElseIf", tests by "And" or "Or"."""
    sets = [own for own in entries(logic) if isinstance(own, dict)]
    return _joined([(own.get("Type") == "ElseIf", _set_conditions(own)) for own in sets])


def _set_conditions(tests: Json) -> Conditions:
    parts = []
    for own in (each for each in tests.values() if isinstance(each, dict)):
        test = _test(*(string(own.get(key)) for key in ("LeftOperand", "Operator", "RightOperand")))
        # The key is so spelled in the file.
        parts.append((own.get("Conjuction") == "Or", (test,) if test else ()))
    return _joined(parts)


def _joined(parts: Sequence[tuple[bool, Conditions]]) -> Conditions:
    """Each part says whether an "or" stands before it, which binds less tightly than "and"."""
    sides: list[list[Condition]] = []
    for starts_side, conditions in parts:
        if starts_side or not sides:
            sides.append([])
        sides[-1] += conditions
    return either(sides)[:_MOST_CONDITIONS]


def _test(locator: str, operator: str, value: str) -> Condition | None:
    if operator in ("Selected", "NotSelected") and (match := _CHOICE.fullmatch(locator)):
        key = f"{match[1]}_{match[2]}" if match[2] else match[1]
        return Condition(key, "=" if operator == "Selected" else "!=", (match[3],))
    if operator in _SIGNS and (match := _ENTRY.fullmatch(locator)):
        return Condition(match[1], _SIGNS[operator], (value,))
    return None
