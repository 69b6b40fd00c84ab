"""What a model keeps of the questionnaire that prepared its variables."""

from typing import Any

from framestat._analysis.origin.calls import Call, StandIn
from framestat._analysis.origin.provenance import (
    Citation,
    ItemShares,
    Provenance,
    QuestionSummary,
    TopicSummary,
)
from framestat._saving.model.entries import JsonEntry
from framestat._saving.model.parts import Json, read_note, write_note
from framestat._text.labels import Label
from framestat._text.wording import Note

_DEEPEST_ARGUMENT = 8


def write_provenance(provenance: Provenance) -> Json:
    return {
        "citations": {name: vars(each) for name, each in provenance.citations.items()},
        "questions": [
            vars(each)
            | {"treatment": list(map(write_note, each.treatment))}
            | {"items": list(map(vars, each.items))}
            for each in provenance.questions
        ],
        "topics": [vars(each) | {"call": write_call(each.call)} for each in provenance.topics],
        "headline": list(map(write_note, provenance.headline)),
        "account": list(map(write_note, provenance.account)),
        "calls": list(map(write_call, provenance.calls)),
        "labels": {name: vars(each) for name, each in provenance.labels.items()},
        "title": provenance.title,
    }


def read_provenance(entry: JsonEntry) -> Provenance:
    return Provenance(
        entry["citations"].by_name(_read_citation),
        tuple(map(_read_question, entry["questions"].each())),
        tuple(
            TopicSummary(
                _texts(each["questions"]),
                each["n_variables"].count(),
                each["n_asked"].count(),
                read_call(each["call"]),
            )
            for each in entry["topics"].each()
        ),
        _notes(entry["headline"]),
        _notes(entry["account"]),
        tuple(map(read_call, entry["calls"].each())),
        entry["labels"].optional(lambda labels: labels.by_name(_read_label)) or {},
        entry["title"].optional(JsonEntry.text),
    )


def _read_label(entry: JsonEntry) -> Label:
    text, number, stem, own = (entry[key].text() for key in ("text", "number", "stem", "own"))
    return Label(text, number, stem, own, entry["is_code"].flag())


def _texts(entry: JsonEntry) -> tuple[str, ...]:
    return tuple(each.text() for each in entry.each())


def _notes(entry: JsonEntry) -> tuple[Note, ...]:
    return tuple(map(read_note, entry.each()))


def _read_citation(entry: JsonEntry) -> Citation:
    ends = entry["ends"].optional(_texts)
    entry["ends"].require(ends is None or len(ends) == 2, "two answers")
    return Citation(
        entry["question"].text(),
        entry["words"].text(),
        entry["is_tick"].flag(),
        (ends[0], ends[1]) if ends else None,
        entry["title"].optional(JsonEntry.text) or "",
    )


def _read_question(entry: JsonEntry) -> QuestionSummary:
    answers = _texts(entry["answers"])

    def read_item(item: JsonEntry) -> ItemShares:
        shares = tuple(share.number(0, 1.001) for share in item["shares"].each())
        item["shares"].require(len(shares) == len(answers), "a share for each answer")
        return ItemShares(item["variable"].text(), item["n_answered"].count(), shares)

    return QuestionSummary(
        entry["name"].text(),
        entry["text"].text(),
        entry["kind"].choice(["single", "scale", "tick", "rank", "number", "text", "date"]),
        entry["role"].choice(
            ["answer", "background", "weight", "design", "metadata", "write-in", "unused"]
        ),
        entry["part"].choice(["active", "supplementary", "left out"]),
        entry["n_variables"].count(1),
        entry["n_asked"].count(),
        _notes(entry["treatment"]),
        answers,
        tuple(map(read_item, entry["items"].each())),
    )


def write_call(call: Call) -> Json:
    return {
        "name": call.name,
        "arguments": list(map(_write_argument, call.arguments)),
        "options": {key: _write_argument(value) for key, value in call.options.items()},
    }


def _write_argument(value: Any) -> Any:
    """JSON has only texts for keys, and no infinity."""
    if isinstance(value, StandIn):
        return {"stand_in": str(value)}
    if isinstance(value, dict):
        return {"pairs": [list(map(_write_argument, pair)) for pair in value.items()]}
    if isinstance(value, list | tuple | set):
        return list(map(_write_argument, value))
    if isinstance(value, float) and value - value != 0:
        return {"stand_in": f'float("{value}")'}
    return value if isinstance(value, str | int | float | None) else {"stand_in": repr(value)}


def read_call(entry: JsonEntry) -> Call:
    arguments = tuple(map(_read_argument, entry["arguments"].each()))
    return Call(entry["name"].text(), arguments, entry["options"].by_name(_read_argument))


def _read_argument(entry: JsonEntry, depth: int = 0) -> object:
    entry.require(depth < _DEEPEST_ARGUMENT, "a plain argument")
    if isinstance(entry.value, list):
        return [_read_argument(each, depth + 1) for each in entry.each()]
    if not isinstance(entry.value, dict):
        return entry.text() if isinstance(entry.value, str) else entry.value
    if "stand_in" in entry.value:
        return StandIn(entry["stand_in"].text())
    pairs = [
        [_read_argument(each, depth + 1) for each in pair.each()] for pair in entry["pairs"].each()
    ]
    are_pairs = all(len(pair) == 2 and not isinstance(pair[0], list | dict) for pair in pairs)
    entry["pairs"].require(are_pairs, "a list of keys with their values")
    return {pair[0]: pair[1] for pair in pairs}
