"""What the values of a question's columns are: numbers, a ranking, a scale, or plain answers."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from framestat._frames.answers import natural_key
from framestat._questionnaire.codebook.rules import NO, OTHER, YES, Kind
from framestat._questionnaire.export.columns import ExportColumn, number_in
from framestat._questionnaire.recognition.blocks import pooled_values
from framestat._questionnaire.recognition.grids import (
    first_axis_order,
    is_ranking,
    last_step_is_apart,
)
from framestat._questionnaire.recognition.non_answers import MOST_CODES, non_answers_among
from framestat._questionnaire.recognition.scales import is_off_scale, partial_order, scale_order
from framestat._questionnaire.recognition.spellings import gender_spellings, usual_spellings
from framestat._text.lexicon import is_non_answer, phrases

_FEWEST_IN_A_GRID = 3
_TYPED_BY_AT_MOST = 2
_WITH_A_UNIT = re.compile(r"(\d{1,3}) ?(\D+)")


@dataclass(frozen=True)
class AnswerSet:
    kind: Kind
    reasons: tuple[str, ...] = ()
    answers: tuple[str, ...] = ()
    non_answers: tuple[str, ...] = ()
    merged: Mapping[str, str] = field(default_factory=dict)
    gathers_others: bool = False

    def narrowed_to(self, column: ExportColumn) -> "AnswerSet":
        """For one of several like questions. A scale keeps the steps that nobody chose."""
        given = {self.merged.get(value, value) for value in column.values}
        is_whole = self.kind != "single" or self.gathers_others
        return replace(
            self,
            answers=tuple(each for each in self.answers if is_whole or each in given),
            non_answers=tuple(each for each in self.non_answers if each in given),
            merged={value: into for value, into in self.merged.items() if into in given},
        )


def holds_numbers(columns: Sequence[ExportColumn]) -> bool:
    """Whether they are measurements, if need be with a few typed words among them."""
    counts = pooled_values(columns)
    if years := _years_spelled_out(counts):
        counts = _respelled(counts, {value: years.get(value, value) for value in counts})
    if all(column.stored_numbers is not None for column in columns) and len(counts) > 30:
        return True
    gaps = set(non_answers_among(counts))
    numbers = {v: n for v in counts if v not in gaps and not np.isnan(n := number_in(v))}
    words = [count for value, count in counts.items() if value not in numbers and value not in gaps]
    n_numbers = sum(counts[value] for value in numbers)
    if not numbers or sum(words) > n_numbers / 4:
        return False
    if len(numbers) > MOST_CODES:
        # Labelled ends are chosen by many; typed words by one or two.
        return max(words, default=0) <= max(_TYPED_BY_AT_MOST, n_numbers / 20)
    if words:
        return len(words) > 1 and max(words) <= _TYPED_BY_AT_MOST and len(numbers) > 5
    return len(numbers) > 2 and not all(number.is_integer() for number in numbers.values())


def number_set(columns: Sequence[ExportColumn]) -> AnswerSet:
    labelled = [
        f"{code:g}"
        for column in columns
        for label, code in column.coded_as.items()
        if is_non_answer(label) and f"{code:g}" in column.values
    ]
    counts = pooled_values(columns)
    gaps = tuple(dict.fromkeys(non_answers_among(counts) + labelled))
    return AnswerSet("number", ("number.values",), (), gaps, _years_spelled_out(counts))


def _years_spelled_out(counts: Counter[str]) -> dict[str, str]:
    """Where people type an age, "34 years" is 34. A list of answers has fewer numbers."""
    typed = (match for value in counts if (match := _WITH_A_UNIT.fullmatch(value)))
    found = {match[0]: match[1] for match in typed if match[2] in phrases("quantities.years")}
    return found if len(counts) > MOST_CODES else {}


def answer_set(columns: Sequence[ExportColumn], house: Mapping[str, str]) -> AnswerSet:
    """Columns that share their answers are judged together."""
    values = pooled_values(columns)
    merged = {v: _without_prompt(usual) for v, usual in usual_spellings(values, house).items()}
    if len(columns) == 1:
        genders = gender_spellings(_respelled(values, merged))
        merged = {value: genders.get(usual, usual) for value, usual in merged.items()}
    if set(values) in ({"0", "1"}, {"False", "True"}) and all("?" in c.text for c in columns):
        merged = dict(zip(sorted(values), (NO, YES), strict=True))
    counts = _respelled(values, merged)
    non_answers = [*non_answers_among(counts), *_labelled_gaps(columns, merged)]
    answers = [answer for answer in counts if answer not in non_answers]
    if not all(column.storage == "categorical" for column in columns):
        answers.sort(key=lambda answer: (answer in phrases("answers.other"), natural_key(answer)))
    found = _ordered(columns, tuple(answers), merged, counts)
    if found.kind == "single" or found.reasons in (("scale.guessed",), ("scale.numbers",)):
        odd = _double_ticks(answers) or _off_the_scale(columns, answers, found)
        steps = tuple(answer for answer in answers if answer not in odd)
        rest = _ordered(columns, steps, merged, counts) if odd else found
        if rest.kind == "scale" and rest.reasons != ("scale.guessed",):
            found, non_answers = rest, [*odd, *non_answers]
    kept = {*found.answers, *non_answers}
    return replace(
        found,
        non_answers=tuple(dict.fromkeys(non_answers)),
        merged={value: usual for value, usual in merged.items() if value != usual in kept},
    )


def _without_prompt(answer: str) -> str:
    """Of "Other (please specify)", only the first word is an answer."""
    first = answer.partition("(")[0].strip()
    return first if first != answer and first and answer in phrases("answers.other") else answer


def _double_ticks(answers: Sequence[str]) -> list[str]:
    known = set(answers)
    parts = {answer: re.split(r" ?[;,|] ?", answer) for answer in answers}
    return [answer for answer, own in parts.items() if len(own) > 1 and known.issuperset(own)]


def _off_the_scale(
    columns: Sequence[ExportColumn], answers: Sequence[str], found: AnswerSet
) -> list[str]:
    """In a grid, the one answer that may be no step: "Did not go", or a 6 that follows 1 to 5."""
    if len(columns) < _FEWEST_IN_A_GRID or not 4 < len(answers) <= MOST_CODES:
        return []
    if found.reasons == ("scale.numbers",):
        return [answers[-1]] if last_step_is_apart(columns, answers) else []
    odd = [answer for answer in answers if is_off_scale(answer)]
    return odd if len(odd) == 1 else []


def _respelled(values: Counter[str], merged: Mapping[str, str]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for value, count in values.items():
        counts[merged[value]] += count
    return counts


def _labelled_gaps(columns: Sequence[ExportColumn], merged: Mapping[str, str]) -> list[str]:
    """Labels whose codes, such as −8, stand apart, whatever their words."""
    found = []
    for column in columns:
        by_code = {f"{code:g}": label for label, code in column.coded_as.items()}
        codes = Counter({code: column.frequencies[label] for code, label in by_code.items()})
        found += [
            merged[by_code[code]]
            for code in non_answers_among(+codes)
            if code.startswith("-") and by_code[code] in merged
        ]
    return found


def _ordered(
    columns: Sequence[ExportColumn],
    answers: tuple[str, ...],
    merged: Mapping[str, str],
    counts: Counter[str],
) -> AnswerSet:
    if len(answers) > 1 and is_ranking(columns, answers):
        return AnswerSet("rank", ("rank.columns",), answers)
    numbers = [number_in(answer) for answer in answers]
    if not np.isnan(numbers).any():
        return _coded(columns, answers, numbers)
    if ordered := _by_words(answers):
        return ordered
    is_declared = all(column.storage == "categorical" for column in columns)
    if is_declared and len(answers) > 3 and (np.diff(numbers[1:-1]) == 1).all():
        return AnswerSet("scale", ("scale.declared",), answers)
    is_a_grid = 2 < len(answers) <= MOST_CODES and len(columns) >= _FEWEST_IN_A_GRID
    if is_a_grid and (guess := first_axis_order(columns, answers, merged)):
        if is_declared and guess in (answers, answers[::-1]):
            return AnswerSet("scale", ("scale.declared",), answers)
        return AnswerSet("scale", ("scale.guessed",), guess)
    typed = [answer for answer in answers if counts[answer] <= _TYPED_BY_AT_MOST]
    if is_declared or sum(counts[answer] == 1 for answer in typed) < 3 or counts.total() < 30:
        order = partial_order(answers)
        return AnswerSet("single", ("single.partly_ordered",) if order else (), order or answers)
    offered = tuple(answer for answer in answers if answer not in typed)
    found = _by_words(offered) or AnswerSet("single", (), offered)
    other = () if any(answer in phrases("answers.other") for answer in offered) else (OTHER,)
    return AnswerSet("single", ("single.typed",), (*found.answers, *other), gathers_others=True)


def _by_words(answers: tuple[str, ...]) -> AnswerSet | None:
    if (found := scale_order(answers)) is None:
        return None
    order, evidence = found
    if len(order) == 2:
        return AnswerSet("single", (), order)
    return AnswerSet("scale", (f"scale.{evidence}",), order)


def _coded(
    columns: Sequence[ExportColumn], answers: tuple[str, ...], numbers: Sequence[float]
) -> AnswerSet:
    """Whole numbers are a scale if a grid shares them, or if a question asks for them."""
    steps = [high - low for low, high in pairwise(numbers)]
    if len(answers) < 3:
        return AnswerSet("single", (), answers)
    is_a_run = sum(step != 1 for step in steps) <= len(steps) // 3 or len(set(steps)) == 1
    text = columns[0].text
    is_asked_for = "?" in text or phrases("questions.rating").find(text)
    if is_a_run and (len(columns) >= _FEWEST_IN_A_GRID or is_asked_for or _is_ladder(numbers)):
        return AnswerSet("scale", ("scale.numbers",), answers)
    return AnswerSet("single", ("single.codes",), answers)


def _is_ladder(numbers: Sequence[float]) -> bool:
    """From 0 to 10, or around 0: nobody codes unordered answers so."""
    return (numbers[0], numbers[-1]) == (0, 10) or numbers[0] == -numbers[-1]
