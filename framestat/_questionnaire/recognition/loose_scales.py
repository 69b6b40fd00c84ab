"""The order of answers that are degrees of no one word, but each hold a degree."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import inf

from framestat._coding.ordering import span_of
from framestat._questionnaire.recognition.scales import by_calendar, is_zero, rung_of, sorted_by
from framestat._text.lexicon import ladders, languages, phrases


@lru_cache(maxsize=1 << 10)
def loose_order(answers: tuple[str, ...]) -> tuple[str, ...] | None:
    """Each answer holds a word of degree, or a range, whatever else it says.

    So do "No, none did", "Some did" and "Yes, they all did". So may answers that are no scale.
    """
    rests = [_after_yes_or_no(answer) for answer in answers]
    for language in languages():
        for ladder in ladders(language):
            rungs = [rung_of(rest, ladder) for rest in rests]
            rungs = [
                inf if rung is None and rest in phrases("answers.yes") else rung
                for rung, rest in zip(rungs, rests, strict=True)
            ]
            if order := sorted_by(answers, rungs):
                return order
        if order := sorted_by(answers, by_calendar(rests, language, fewest=1)):
            return order
    return _overlapping_bands(answers)


def _after_yes_or_no(answer: str) -> str:
    side, comma, rest = answer.partition(",")
    return rest.strip() if comma and side in phrases("answers.yes") else answer


def _overlapping_bands(answers: Sequence[str]) -> tuple[str, ...] | None:
    """Forms that are made by hand have slips, such as "31-55" before "Over 50"."""
    spans = {answer: span for answer in answers if (span := span_of(answer))}
    zeros = [answer for answer in answers if answer not in spans and is_zero(answer)]
    order = sorted(spans, key=lambda answer: spans[answer][::-1])
    if len(order) + len(zeros) < len(answers) or len(zeros) > 1:
        return None
    n_slips = sum(spans[a][0] >= spans[b][0] for a, b in pairwise(order))
    are_ranges = 2 * sum(low < high for low, high in spans.values()) > len(order)
    return (*zeros, *order) if n_slips <= (len(order) > 3) and are_ranges else None
