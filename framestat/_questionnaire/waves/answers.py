"""One variable's answers in every wave, under one set of labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._frames.answers import label_of
from framestat._questionnaire.codebook.rules import NO, OTHER, YES, Rule
from framestat._questionnaire.codebook.variables import GAP, Variable
from framestat._questionnaire.export.columns import number_in
from framestat._questionnaire.waves.rounds import Wave
from framestat._questionnaire.waves.threads import Thread
from framestat._support.arrays import Indices, Vector
from framestat._text.lexicon import phrases
from framestat._text.wording import Note

_MOSTLY_KNOWN = 0.8
_RARE, _FEW = 0.03, 5


@dataclass(frozen=True, eq=False)
class _Reading:
    """One wave's."""

    codes: Indices
    labels: Sequence[str]
    keys: Sequence[str]
    rule: Rule

    @property
    def counts(self) -> Indices:
        return np.bincount(self.codes + 1, minlength=len(self.labels) + 1)[1:]


@dataclass(frozen=True, eq=False)
class Pooled:
    """By the wave's place: codes into the labels, or else numbers."""

    rule: Rule
    labels: Sequence[str]
    values: Mapping[int, Indices | Vector]
    relabelled: Mapping[int, Mapping[str, str]]
    """Each wave's own labels, with those that stand for them."""


def pooled(thread: Thread, waves: Sequence[Wave]) -> Pooled:
    """A wave whose column cannot be read as the others' is left out, with a remark."""
    closed = {at: each for at, each in thread.members.items() if each.rule.is_analysable}
    first = next(iter(closed.values()), thread.members[thread.first]).rule
    is_background = any(each.rule.role == "background" for each in closed.values())
    rule = Rule(thread.name, thread.question, (thread.name,), first.kind, first.role, first.reasons)
    rule = replace(rule, role="background" if is_background else rule.role, words=_own_words(first))
    if not closed:
        return _joined(rule, {at: _as_written(waves[at], v) for at, v in thread.members.items()})
    numbers = {at: _numbers(waves[at], each) for at, each in thread.members.items()}
    if _are_numbers(closed, numbers):
        own = {at: each for at, each in numbers.items() if each is not None}
        return Pooled(replace(rule, kind="number"), (), own, {})
    readings = {at: _as_read(waves[at], each) for at, each in closed.items()}
    known = {key for each in readings.values() for key in each.keys}
    for at, variable in thread.members.items():
        if at in closed:
            continue
        if (reading := _as_the_others(waves[at], variable, known)) is not None:
            readings[at] = reading
        elif (variable.codes[waves[at].rows] >= 0).any():
            thread.remarks[at] = Note("waves.doubt.unread", {"role": variable.rule.role})
    return _joined(rule, dict(sorted(readings.items())))


def _own_words(rule: Rule) -> str:
    return rule.words or (rule.options[0] if rule.is_joined and rule.options else "")


def _numbers(wave: Wave, variable: Variable) -> Vector | None:
    if variable.numbers is not None:
        return variable.numbers[wave.rows]
    if not variable.labels or variable.rule.kind == "tick":
        return None
    values = [number_in(label) for label in variable.labels[: variable.n_answers]]
    if np.isnan(values).any():
        return None
    codes = np.where(variable.answered, variable.codes, GAP)[wave.rows]
    return np.array([*values, np.nan])[codes]


def _are_numbers(closed: Mapping[int, Variable], numbers: Mapping[int, Vector | None]) -> bool:
    """A count may have few values in one wave, and so be taken there for a scale."""
    own = [each.numbers for each in closed.values() if each.numbers is not None]
    return len(own) == len(closed) or (bool(own) and all(numbers[at] is not None for at in closed))


def _as_written(wave: Wave, variable: Variable) -> _Reading:
    column = wave.column(variable)
    return _Reading(column.codes[wave.rows], column.values, column.values, variable.rule)


def _as_read(wave: Wave, variable: Variable) -> _Reading:
    codes, labels = variable.codes[wave.rows], variable.labels
    if variable.numbers is not None:
        distinct, codes = np.unique(numbers := variable.numbers[wave.rows], return_inverse=True)
        codes = np.where(np.isnan(numbers), GAP, codes)
        labels = tuple(map(label_of, distinct[~np.isnan(distinct)].tolist()))
    return _Reading(codes, labels, wave.answer_keys(variable, labels), variable.rule)


def _as_the_others(wave: Wave, variable: Variable, known: set[str]) -> _Reading | None:
    """A box that nobody ticked, a question that all answered alike, or one with much typed in."""
    rule = variable.rule
    if rule.is_revised or len(rule.columns) > 1:
        return None
    if rule.kind == "tick":
        siblings = wave.coded.questions[rule.question]
        is_asked = any((each.codes[wave.rows] == 1).any() for each in siblings)
        # A wholly blank column does not show that its box was on offer.
        return _as_read(wave, variable) if is_asked and wave.column(variable).values else None
    own = _as_written(wave, variable)
    keys = wave.answer_keys(variable, own.labels)
    is_known = np.array([key in known for key in keys], bool)
    if own.counts[is_known].sum() <= _MOSTLY_KNOWN * own.counts.sum():
        return None
    labels = [label if kept else OTHER for label, kept in zip(own.labels, is_known, strict=True)]
    keys = [key if kept else OTHER.casefold() for key, kept in zip(keys, is_known, strict=True)]
    return _Reading(own.codes, labels, keys, replace(rule, gathers_others=not is_known.all()))


def _joined(rule: Rule, readings: Mapping[int, _Reading]) -> Pooled:
    every = list(readings.values())
    labels: dict[str, str] = {}
    # A wave that has words gives them to one that has only codes.
    for each in sorted(every, key=lambda own: list(own.labels) == list(own.keys)):
        labels |= {k: x for k, x in zip(each.keys, each.labels, strict=True) if k not in labels}
    into = dict(zip(labels, labels.values(), strict=True))
    if rule.is_analysable:
        into |= _typed_in(every, labels, rule.role == "background")
        aside = {
            into[key]
            for each in every
            for key, label in zip(each.keys, each.labels, strict=True)
            if label in each.rule.non_answers
        }
        rule = _with_answers(rule, every, into, aside)
    order = list(dict.fromkeys([*rule.answers, *into.values()]))
    places = {label: at for at, label in enumerate(order)}
    values = {
        at: np.array([*(places[into[key]] for key in each.keys), GAP])[each.codes]
        for at, each in readings.items()
    }
    relabelled = {
        at: {label: into[key] for label, key in zip(each.labels, each.keys, strict=True)}
        for at, each in readings.items()
        if rule.is_analysable
    }
    return Pooled(rule, order, values, relabelled)


def _typed_in(
    readings: Sequence[_Reading], labels: Mapping[str, str], is_open: bool
) -> dict[str, str]:
    """A rare answer that one wave counts as "Other" is that in all of them.

    In an open list, such as that of countries, so is a common one.
    """
    gathering = [set(each.keys) for each in readings if each.rule.gathers_others]
    if not gathering:
        return {}
    other = next((label for label in labels.values() if label in phrases("answers.other")), OTHER)
    common = {
        key
        for each in readings
        for key, label, count in zip(each.keys, each.labels, each.counts, strict=True)
        if (count >= max(_FEW, _RARE * each.counts.sum()) and not is_open)
        or label in each.rule.non_answers
    }
    return dict.fromkeys(labels.keys() - common - set.intersection(*gathering), other)


def _with_answers(
    rule: Rule, readings: Sequence[_Reading], into: Mapping[str, str], aside: set[str]
) -> Rule:
    non_answers = tuple(label for label in dict.fromkeys(into.values()) if label in aside)
    kinds = [each.rule.kind for each in readings]
    if "tick" in kinds and {*into.values()} - aside == {NO, YES}:
        merged = {NO: NO, YES: YES}
        return replace(rule, kind="tick", answers=(NO, YES), merged=merged, non_answers=non_answers)
    ordered = [each for each in readings if each.rule.traits.is_ordered]
    steps: list[str] = []
    for each in ordered or readings:
        pairs = zip(each.keys, each.labels, strict=True)
        own = [into[key] for key, label in pairs if not ordered or label in each.rule.answers]
        own = [label for label in dict.fromkeys(own) if label not in aside]
        steps = _interleaved(steps, own) if ordered else list(dict.fromkeys([*steps, *own]))
    kind = ordered[0].rule.kind if ordered else "single"
    return replace(rule, kind=kind, answers=tuple(steps), non_answers=non_answers)


def _interleaved(steps: Sequence[str], more: Sequence[str]) -> list[str]:
    """A scale with the steps that another wave adds, which may run the other way."""
    shared = [steps.index(label) for label in more if label in steps]
    if not shared:
        return [*steps, *more]
    found, place = list(steps), 0
    for label in more[:: 1 if shared[0] <= shared[-1] else -1]:
        if label not in found:
            found.insert(place, label)
        place = found.index(label) + 1
    return found
