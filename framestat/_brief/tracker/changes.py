"""Every answer's share in every wave, from the tabulation, and the tests of its changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from framestat._brief.survey.answers import Answer, halves
from framestat._brief.survey.from_export import survey_of_export
from framestat._brief.survey.items import GAP, Item, Survey
from framestat._brief.survey.shares import Counter, Share
from framestat._frames.answers import Answers
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.waves.stacking import Stack
from framestat._questionnaire.waves.steps import Step
from framestat._sampling.holm import holm
from framestat._support.arrays import Indices, Matrix, Vector
from framestat._tabulation.crossing import Crossing
from framestat._tabulation.estimates import SMALLEST_BASE, Differences, Estimates
from framestat._tabulation.sums import Sheet

LEVEL = 0.05
_SIDES, _ANSWERING = 0.4, 0.05
"""Of a variable's part of the level: for the two sides of a scale, and for who answers at all."""
_NOTABLE_SHIFT, _SLIGHT_SHIFT, _LIKELY = 0.05, 0.03, 0.01


@dataclass(frozen=True)
class Rows:
    """Where one variable lies in the arrays."""

    categories: range
    sides: range
    answering: int
    """The share of the respondents who are in its base."""

    @property
    def answers(self) -> range:
        return range(self.categories.start, self.sides.stop)


@dataclass(frozen=True, eq=False)
class Changes:
    """`shares` has a column for each wave. The tests have one for the step into each wave, and a
    last one from a variable's first wave to its last, if there are more than two."""

    stack: Stack
    survey: Survey
    wave: Item
    answers: Sequence[Answer]
    rows: Mapping[Item, Rows]
    shares: Estimates
    tests: Differences
    adjusted: Matrix
    levels: Matrix
    """Each test's own part of the level."""

    @property
    def n_waves(self) -> int:
        return len(self.wave.labels)

    @cached_property
    def p_values(self) -> Matrix:
        return self.tests.p_value

    def steps(self, item: Item) -> list[Step]:
        return self.stack.steps[item.name]

    def spans(self, item: Item) -> dict[int, Step]:
        return _spans(self.steps(item), self.n_waves)

    def sure(self, item: Item, column: int) -> list[int]:
        """The rows of its answers that changed."""
        own = self.rows[item].answers
        return (own.start + np.flatnonzero(self.adjusted[own, column] < LEVEL)).tolist()

    def is_tested(self, item: Item, column: int) -> bool:
        return not np.isnan(self.adjusted[self.rows[item].answers, column]).all()

    def share(self, row: int, wave: int) -> Share:
        value, base = self.shares.value[row, wave], self.shares.base[row, wave]
        return Share(self.answers[row], float(value), int(base), Answer(self.wave, (wave,)))

    def has_other_people(self, item: Item, column: int) -> bool:
        """Whether the share who answer it has shifted. Beside a change, less proof is asked."""
        at = self.rows[item].answering, column
        shift = abs(self.tests.value[at])
        is_likely = self.p_values[at] < _LIKELY and shift >= _NOTABLE_SHIFT
        is_sure = self.adjusted[at] < LEVEL and shift >= _SLIGHT_SHIFT
        return bool(is_sure or (is_likely and self.sure(item, column)))

    def shifted_background(self, since: int, wave: int) -> list[Item]:
        """The traits in which the two samples may well differ."""
        return [
            item
            for item in self.rows
            if item.is_background
            for column, step in self.spans(item).items()
            if (step.since, step.wave, step.change) == (since, wave, None)
            and (self.p_values[self.rows[item].answers, column] < _LIKELY).any()
        ]


def find_changes(
    stack: Stack, questions: QuestionChoice | None, options: Mapping[str, Any], focus: set[str]
) -> Changes:
    survey = survey_of_export(stack, questions, options, focus)
    wave = replace(survey.filters[stack.wave_name], is_background=True)
    survey = replace(survey, items={**survey.items, wave.name: wave})
    items = [each for name, each in survey.items.items() if stack.steps.get(name)]
    answers: list[Answer] = []
    rows = {}
    for item in items:
        start = len(answers)
        answers += (Answer(item, (at,)) for at in range(len(item.labels)))
        middle = len(answers)
        answers += halves(item) if item.kind == "scale" and len(item.steps) > 3 else ()
        rows[item] = Rows(range(start, middle), range(middle, len(answers)), len(answers))
        answers.append(Answer(item, tuple(range(len(item.labels)))))
    crossing, places = _crossed(survey, wave, rows, answers)
    columns = [crossing.group_at["wave", str(at)] for at in range(len(wave.labels))]
    shares = crossing.inside[places[:, None], columns]
    tests = _tests(stack, rows, crossing.pairs["wave"][places], len(columns))
    weights = _weights(rows, shares, tests)
    p_values = np.where(weights > 0, tests.p_value, np.nan)
    adjusted = holm(p_values.ravel(), np.where(weights > 0, weights, 1).ravel())
    adjusted = adjusted.reshape(weights.shape)
    for own in (each.categories for each in rows.values() if len(each.categories) == 2):
        adjusted[own[0]] = adjusted[own[1]]
    levels = LEVEL * weights / max(weights.sum(), 1)
    return Changes(stack, survey, wave, answers, rows, shares, tests, adjusted, levels)


def _crossed(
    survey: Survey, wave: Item, rows: Mapping[Item, Rows], answers: Sequence[Answer]
) -> tuple[Crossing, Indices]:
    """With the crossing's item for each of the answers."""

    def coded(codes: Indices, size: int) -> Answers:
        return Answers.from_levels(codes, list(map(str, range(size))), declared=True)

    def measure(at: Indices) -> Sheet:
        found = {}
        for item, own in rows.items():
            codes = item.codes[at]
            found[str(own.categories.start)] = coded(codes, len(item.labels))
            found[str(own.answering)] = coded((codes != GAP).view(np.uint8), 2)
            if own.sides:
                sides = np.append(np.full(len(item.labels), 2), GAP)
                for side, row in enumerate(own.sides):
                    sides[list(answers[row].chosen)] = side
                found[str(own.sides.start)] = coded(sides[codes], 3)
        return Sheet(len(at), found, {"wave": coded(wave.codes[at], len(wave.labels))})

    crossing = Counter(survey).crossed(measure, pairs=True)
    keys = [
        key
        for own in rows.values()
        for key in (
            *(
                (str(run.start), str(at))
                for run in (own.categories, own.sides)
                for at in range(len(run))
            ),
            (str(own.answering), "1"),
        )
    ]
    return crossing, np.array([crossing.item_at[key] for key in keys], np.intp)


def _spans(steps: Sequence[Step], n_waves: int) -> dict[int, Step]:
    """The comparisons that are made, by their column."""
    found = {step.wave: step for step in steps if step.is_compared}
    if len(found) == len(steps) - 1 > 1:
        change = next(filter(None, (step.change for step in steps)), None)
        lone = frozenset(name for step in steps for name in step.lone_boxes)
        found[n_waves] = Step(steps[-1].wave, steps[0].wave, change, True, lone)
    return found


def _tests(
    stack: Stack, rows: Mapping[Item, Rows], pairs: Differences, n_waves: int
) -> Differences:
    """The later wave less the earlier, where the pairs have it the other way round."""
    places = np.zeros((n_waves, n_waves), np.intp)
    places[np.triu_indices(n_waves, 1)] = range(pairs.value.shape[1])
    chosen = np.full((len(pairs.value), n_waves + 1), -1)
    for item, own in rows.items():
        for column, step in _spans(stack.steps[item.name], n_waves).items():
            chosen[own.categories.start : own.answering + 1, column] = places[step.since, step.wave]
    found, is_made = pairs[np.arange(len(chosen))[:, None], chosen], chosen >= 0
    return Differences(
        np.where(is_made, 0 - found.value, np.nan),
        np.where(is_made, found.standard_error, np.nan),
        -found.deviate * is_made,
        found.testable & is_made,
    )


def _weights(rows: Mapping[Item, Rows], shares: Estimates, tests: Differences) -> Matrix:
    """Each variable has an equal part of the level, however many answers it has.

    An answer that hardly anybody gave can show no change, and takes little of that part.
    """
    weights: Vector = np.zeros(len(shares.count))
    given = np.minimum(shares.count.mean(axis=1) + 0.1, SMALLEST_BASE)
    for own in rows.values():
        parts = given[own.categories] if len(own.categories) != 2 else np.array([0, 1.0])
        weights[own.categories] = parts / parts.sum() * (1 - _ANSWERING - _SIDES * bool(own.sides))
        weights[own.sides], weights[own.answering] = _SIDES / 2, _ANSWERING
    return weights[:, None] * tests.testable
