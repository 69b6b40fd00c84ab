"""Which categories of a variable form a sequence, and in what order."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypeVar

from framestat._frames.answers import MISSING
from framestat._text.lexicon import is_non_answer, languages, phrases, valued_phrases

Key = TypeVar("Key")
Span = tuple[float, float]
_INFINITY = float("inf")
_NUMBER = re.compile(r"((?:(?<![\w.%)\]$€£])(?<![\d%] )[-−])?\d+(?:[.,]\d+)?)\s*([^\W\d_]*)")
_THOUSANDS = re.compile(r"(?<=\d)[,. '\u00a0\u202f](?=\d{3}(?!\d))")


def sequence_of(labels: Sequence[str], declared: bool) -> tuple[int, ...]:
    """The positions of the ordered categories, in their order; empty if there is no order.

    An order is either declared, or evident from ranges such as "<9", "10-19" and ">=60". Bare
    numbers, and names such as "Region 3", may be mere codes and are not taken for one.
    """
    answers = [at for at, label in enumerate(labels) if not is_non_answer(label)]
    if declared:
        return tuple(answers) if len(answers) > 2 else ()
    spans = {at: span for at in answers if (span := span_of(labels[at]))}
    if len(spans) < 3 or len(answers) - len(spans) > len(spans) // 3:
        return ()
    return in_order(spans)


def in_order(spans: Mapping[Key, Span]) -> tuple[Key, ...]:
    """Empty if they overlap, or if none is a range."""
    order = sorted(spans, key=spans.__getitem__)
    overlap = any(spans[a][1] > spans[b][0] or spans[a] == spans[b] for a, b in pairwise(order))
    has_range = any(low < high for low, high in spans.values())
    return tuple(order) if has_range and not overlap else ()


def display_order(labels: Sequence[str], sequence: Sequence[int]) -> list[int]:
    """The sequence, then the categories outside it, with missing answers last."""
    rest = [at for at in range(len(labels)) if at not in sequence]
    return [*sequence, *sorted(rest, key=lambda at: labels[at] == MISSING)]


def span_of(label: str) -> Span | None:
    is_interval = label[:1] in "([" and label[-1:] in ")]"
    text = label.replace(",", " , ") if is_interval else _THOUSANDS.sub("", label)
    found = _NUMBER.findall(text)
    if not 0 < len(found) <= 2:
        return None
    units = [_unit(word) for _, word in found]
    numbers = [
        float(digits.replace(",", ".").replace("−", "-")) * (unit or units[-1] or 1)
        for (digits, _), unit in zip(found, units, strict=True)
    ]
    if len(numbers) == 2:
        return (numbers[0], numbers[1]) if numbers[0] <= numbers[1] else None
    if is_interval and label[-4:-1].casefold() == "inf":
        return numbers[0], _INFINITY
    if re.search("[<≤]", label) or phrases("quantities.below").find(label):
        return -_INFINITY, numbers[0]
    is_open = re.search(r"[>≥+]", label) or phrases("quantities.above").find(label)
    return numbers[0], _INFINITY if is_open else numbers[0]


@lru_cache(maxsize=1 << 8)
def _unit(word: str) -> float | None:
    """What multiplies the number before this word. Time is counted in years, as ages are."""
    if not word:
        return None
    if word in phrases("quantities.thousand"):
        return 1e3
    if word in phrases("quantities.million"):
        return 1e6
    periods = (pair for own in languages() for pair in valued_phrases("quantities.periods", own))
    return next((days / 365 for days, own in periods if word in own), None)
