"""Finding the earlier answers that lead past a question."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from framestat._questionnaire.codebook.rules import Codebook, Rule
from framestat._questionnaire.codebook.variables import (
    Variable,
    any_ticked,
    by_question,
    has_blank_for_no,
)
from framestat._questionnaire.routing.bounds import beyond, blank_ends, could_route, read_bounds
from framestat._support.arrays import Indices, Mask

_FEWEST_SKIPPING = 5
_MOST_LABELS = 30
_NEAREST, _OPENING = 120, 30
"""A filter is sought among so many variables before a question, and at the survey's start."""
_SLIPS = 0.02
"""The share of those who should have skipped that may have answered all the same."""
_LOG_CHANCE = np.log(1e-6)
_LEAST_EXPLAINED = 0.3


@dataclass(frozen=True)
class Filter:
    variable: str
    skipped_by: tuple[str, ...]


_Rank = tuple[int, int]
"""The blanks that a filter leaves unexplained, and minus those it explains. The least wins."""


def deciding_codes(variable: Variable) -> Indices:
    """As a filter, an empty box says No."""
    return np.maximum(variable.codes, 0) if has_blank_for_no(variable) else variable.codes


def _bits(rows: np.ndarray) -> np.ndarray:
    packed = np.packbits(rows, axis=-1)
    padding = [(0, 0)] * (packed.ndim - 1) + [(0, -packed.shape[-1] % 8)]
    return np.pad(packed, padding).view(np.uint64)


def _count(bits: np.ndarray) -> Indices:
    return np.bitwise_count(bits).sum(axis=-1, dtype=np.intp)


class _Candidates:
    """The categories of every variable that could be a filter, as sets of rows."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.variables = [
            each
            for each in variables
            if each.rule.is_categorical and len(each.labels) <= _MOST_LABELS
        ]
        order = {variable.name: at for at, variable in enumerate(variables)}
        self._order = np.array([order[each.name] for each in self.variables], np.intp)
        self._sizes = np.array([len(each.labels) for each in self.variables], np.intp)
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._members = np.concatenate(
            [_bits(deciding_codes(v) == np.arange(len(v.labels))[:, None]) for v in self.variables]
            or [np.empty((0, 0), np.uint64)]
        )
        self._totals = _count(self._members)
        self._known: set[int] = set()
        self._numbers = [
            (order[each.name], each.name, each.numbers, np.argsort(each.numbers)[:n_given])
            for each in variables
            if each.numbers is not None
            and each.rule.is_analysable
            and (n_given := int(each.answered.sum())) >= 2 * _FEWEST_SKIPPING
            and could_route(each.numbers[each.answered])
        ]

    def best(self, blank: Mask, before: int) -> Filter | None:
        """The variable before this place whose answers, and own gaps, explain most blanks."""
        if min(blank.sum(), (~blank).sum()) < _FEWEST_SKIPPING:
            return None
        found = [*self._by_answers(blank, before), *self._by_bounds(blank, before)]
        return min(found, key=lambda each: each[0])[1] if found else None

    def _by_bounds(self, blank: Mask, before: int) -> Iterator[tuple[_Rank, Filter]]:
        for place, name, numbers, order in self._numbers:
            if place >= before or _OPENING <= place < before - _NEAREST:
                continue
            ends = order[:_FEWEST_SKIPPING], order[-_FEWEST_SKIPPING:]
            if all(blank[end].sum() < _FEWEST_SKIPPING - 1 for end in ends):
                continue
            if not (bounds := blank_ends(numbers, order, blank, _SLIPS)):
                continue
            skips = beyond(numbers[order], read_bounds(bounds, name))
            totals, blanks = (
                np.bincount(each, minlength=2) for each in (skips, skips[blank[order]])
            )
            if rank := _rank(totals, blanks, np.array([False, True]), blank, np.log(len(order))):
                yield rank, Filter(name, bounds)

    def _by_answers(self, blank: Mask, before: int) -> Iterator[tuple[_Rank, Filter]]:
        if not (stop := int(np.searchsorted(self._order, before))):
            return
        chosen = np.array(
            sorted(
                {*range(min(_OPENING, stop)), *range(max(stop - _NEAREST, 0), stop)}
                | {at for at in self._known if at < stop}
            )
        )
        sizes = self._sizes[chosen]
        starts = np.cumsum(sizes) - sizes
        items = np.repeat(self._starts[chosen] - starts, sizes) + np.arange(sizes.sum())
        totals, blanks = self._totals[items], _count(self._members[items] & _bits(blank))
        skips = (totals - blanks <= _SLIPS * totals) & (totals > 0)
        n_skipping = np.add.reduceat(blanks * skips, starts)
        found = []
        for at in np.flatnonzero(n_skipping >= _FEWEST_SKIPPING):
            variable = self.variables[chosen[at]]
            own = slice(starts[at], starts[at] + sizes[at])
            # Any set of its answers could have been the one, hence the factor 2 for each.
            rank = _rank(totals[own], blanks[own], skips[own], blank, sizes[at] * np.log(2))
            if rank and skips[own][: variable.n_answers].any():
                labels = tuple(np.array(variable.labels, object)[skips[own]])
                found.append((rank, at, Filter(variable.name, labels)))
        if found:
            rank, at, best = min(found)
            self._known.add(int(chosen[at]))
            yield rank, best


def _rank(
    totals: Indices, blanks: Indices, skips: Mask, blank: Mask, log_choices: float
) -> _Rank | None:
    """From the rows and the blanks of a variable's answers; None if it is no convincing filter."""
    n_given, n_left, n_skipping = totals.sum(), blanks.sum(), blanks[skips].sum()
    n_passing, unexplained = n_given - totals[skips].sum(), n_left - n_skipping
    n_answering = n_passing - unexplained
    if n_skipping < max(_FEWEST_SKIPPING, _LEAST_EXPLAINED * n_left):
        return None
    if n_answering < max(_FEWEST_SKIPPING, 0.9 * (~blank).sum()):
        return None
    chance = n_skipping * np.log(n_left / n_given) + log_choices
    is_sure = min(chance, _chance_of_few(n_answering, n_passing, n_given)) < _LOG_CHANCE
    return (int(unexplained), -int(n_skipping)) if is_sure else None


def _chance_of_few(n_answering: int, n_passing: int, n_rows: int) -> float:
    """The log of the chance that so few people who answer would all be among those who pass."""
    return float(n_answering * np.log(n_passing / n_rows)) + 3


def with_filters(
    codebook: Codebook, variables: Mapping[str, Variable], only: Collection[str] | None = None
) -> Codebook:
    """Each rule with the filter that the data shows, and any value that stands for a skip."""
    ordered = list(variables.values())
    candidates, places = _Candidates(ordered), {name: at for at, name in enumerate(variables)}
    twins = _coded_alike(ordered)
    rules, doubtful = dict(codebook.rules), []
    for question in by_question(variables).values():
        own = [v for v in question if v.rule.is_analysable and (only is None or v.name in only)]
        before = places[question[0].name]
        if boxes := [each for each in own if each.rule.kind == "tick"]:
            unticked = ~any_ticked(boxes)
            blank = np.all([box.codes < 0 for box in boxes], axis=0)
            is_written = not any(map(has_blank_for_no, boxes))
            found = candidates.best(blank, before) if is_written else None
            if found is None:
                found = candidates.best(unticked, before)
                # Few ticks can all fall on one side of another question by their nature.
                most = 0.5 if len(boxes) > 1 else 0.2
                if not found or unticked[~skipping_rows(variables, found)].mean() > most:
                    doubtful.append((boxes, unticked))
                    found = None
            rules |= {box.name: _filtered(box.rule, found) for box in boxes}
        for variable in (each for each in own if each.rule.kind != "tick"):
            rules[variable.name] = _filtered(variable.rule, None)
            for blank, label in _ways_to_skip(variable, twins.get(variable.name, ())):
                found = candidates.best(blank, before)
                if found and (label is None or skipping_rows(variables, found)[blank].mean() > 0.9):
                    rules[variable.name] = _filtered(variable.rule, found, label)
                    break
    sure = {
        each: np.flatnonzero(
            _led_past(variables[each.variable], each) & (variables[each.variable].codes >= 0)
        )
        for each in dict.fromkeys(
            Filter(r.filter, r.skipped_by) for r in rules.values() if r.filter
        )
    }
    for boxes, unticked in doubtful:
        skipping = {
            each: len(rows)
            for each, rows in sure.items()
            if places[each.variable] < places[boxes[0].name] and unticked[rows].all()
        }
        found = max(skipping, key=skipping.__getitem__, default=None)
        if found and skipping[found] * (1 - unticked.mean()) >= _FEWEST_SKIPPING:
            rules |= {box.name: _filtered(box.rule, found) for box in boxes}
    return replace(codebook, rules=rules)


def skipping_rows(variables: Mapping[str, Variable], found: Filter) -> Mask:
    """With those who left the filter itself blank."""
    decider = variables[found.variable]
    return _led_past(decider, found) | (deciding_codes(decider) < 0)


def _led_past(decider: Variable, found: Filter) -> Mask:
    if decider.numbers is not None:
        return beyond(decider.numbers, read_bounds(found.skipped_by, decider.name))
    skips = [label in found.skipped_by for label in decider.labels]
    return np.array([*skips, False])[deciding_codes(decider)]


def _filtered(rule: Rule, found: Filter | None, label: str | None = None) -> Rule:
    if found is None:
        return replace(rule, filter=None, skipped_by=())
    if label is not None and label not in rule.non_answers:
        answers = tuple(answer for answer in rule.answers if answer != label)
        rule = replace(rule, answers=answers, non_answers=(*rule.non_answers, label))
    return replace(rule, filter=found.variable, skipped_by=found.skipped_by)


def _ways_to_skip(variable: Variable, twins: Sequence[str]) -> Iterator[tuple[Mask, str | None]]:
    """A blank; a non-answer such as "Not applicable"; or any code that a whole block shares."""
    blank = variable.codes < 0
    yield blank, None
    for label in variable.labels[variable.n_answers :]:
        yield blank | variable.rows_with([label]), None
    for label in twins:
        yield variable.rows_with([label]), label


def _coded_alike(variables: Sequence[Variable]) -> dict[str, list[str]]:
    """For each variable, the answers that exactly the same rows give to a neighbour too."""
    found: dict[str, list[str]] = defaultdict(list)
    plain = [
        v
        for v in variables
        if v.rule.kind in ("single", "scale") and 2 < len(v.labels) <= _MOST_LABELS
    ]
    for first, second in pairwise(plain):
        # A question and its recoding are not two that were skipped together.
        n_pairs = len(np.unique(first.codes * 2 * _MOST_LABELS + second.codes))
        if any(n_pairs <= len(np.unique(each.codes)) for each in (first, second)):
            continue
        for label in set(first.labels[: first.n_answers]) & set(second.labels):
            mine, theirs = first.labels.index(label), second.labels.index(label)
            if np.array_equal(first.codes == mine, second.codes == theirs):
                for each in (first, second):
                    found[each.name] += [] if label in found[each.name] else [label]
    return {name: sorted(labels) for name, labels in found.items()}
