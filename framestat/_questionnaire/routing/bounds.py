"""A number as a filter: the answers that lead past a question are bounds, such as "<= 17"."""

import operator
import re
from collections.abc import Sequence

import numpy as np

from framestat._errors import FramestatError, quoted
from framestat._frames.answers import label_of
from framestat._support.arrays import Indices, Mask, Vector

_BOUND = re.compile(r"\s*([<>]=?)\s*(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)\s*")
_WIDEST_RANGE = 200
_SLIP_COST = 5
_LOG_CHANCE = -10
"""Beside a true bound, a few blanks at the other end may be chance."""
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def read_bounds(texts: Sequence[str], name: str) -> list[tuple[str, float]]:
    """Each text's sign and number."""
    matches = [_BOUND.fullmatch(text) for text in texts]
    if not texts or not all(matches):
        raise FramestatError(
            f"{name!r} is a number, so what leads past a question is a bound on it, such as "
            f"'< 18' or '>= 65', not {quoted(texts) or 'nothing'}"
        )
    return [(match[1], float(match[2])) for match in matches if match]


def tightest(bounds: Sequence[tuple[str, float]]) -> list[tuple[str, float]]:
    """On the low side and then on the high one, the bound that implies the others."""
    low = sorted((limit, sign) for sign, limit in bounds if "<" in sign)
    high = sorted((-limit, sign) for sign, limit in bounds if ">" in sign)
    return [(sign, at) for at, sign in low[-1:]] + [(sign, -at) for at, sign in high[-1:]]


def beyond(numbers: Vector, bounds: Sequence[tuple[str, float]]) -> Mask:
    return np.any([_COMPARISONS[sign](numbers, limit) for sign, limit in bounds], axis=0)


def could_route(numbers: Vector) -> bool:
    """Ages, counts and years do. A measurement that runs with some gaps is no filter of theirs."""
    return bool(np.ptp(numbers) <= _WIDEST_RANGE and np.all(numbers == np.rint(numbers)))


def blank_ends(numbers: Vector, order: Indices, blank: Mask, slips: float) -> tuple[str, ...]:
    """The bounds past which hardly anybody answered. `order` sorts the rows that have a number."""
    found = {}
    for sign, rows in (("<=", order), (">=", order[::-1])):
        values, n_blank = numbers[rows], np.cumsum(blank[rows])
        stops = np.flatnonzero(values[1:] != values[:-1])
        stops = stops[stops + 1 - n_blank[stops] <= slips * (stops + 1)]
        if len(stops):
            # Blanks are common among those who are asked, and answers rare among the others.
            best = stops[np.argmax(n_blank[stops] - _SLIP_COST * (stops + 1 - n_blank[stops]))]
            found[f"{sign} {label_of(float(values[best]))}"] = best + 1, n_blank[best]
    n_rows, n_gaps = (len(order), blank[order].sum()) - np.sum([(0, 0), *found.values()], axis=0)
    log_rate = np.log((max(n_gaps, 0) + 1) / (max(n_rows, 0) + 2))
    return tuple(bound for bound, (_, count) in found.items() if count * log_rate < _LOG_CHANCE)
