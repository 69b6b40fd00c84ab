"""Which target each answer falls under."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from framestat._coding.spelling import plain_spelling
from framestat._errors import FramestatError, quoted, suggestion
from framestat._frames.answers import MISSING
from framestat._sampling.weighting.targets import Names, crossed
from framestat._support.arrays import Indices, Vector

_NUMBER = r"(\d+(?:\.\d+)?)"
_BAND = re.compile(rf"{_NUMBER} ?(?:[-–] ?{_NUMBER}|(\+))")


@dataclass(frozen=True, eq=False)
class Answered:
    """One variable. A gap has the label `MISSING`."""

    codes: np.ndarray
    labels: Sequence[str]
    non_answers: Sequence[str] = ()
    """Gaps too, unless they have a target."""
    merged: Mapping[str, str] = field(default_factory=dict)
    """Former answers, whose targets go to the answers that they now count as."""


@dataclass(frozen=True, eq=False)
class Margin:
    variables: Names
    categories: Sequence[str]
    shares: Vector
    codes: Indices
    """Each cell's category. A gap comes after the last."""

    @property
    def name(self) -> str:
        return crossed(self.variables)


def margin_of(names: Names, targets: Mapping[Names, float], cells: Sequence[Answered]) -> Margin:
    """`cells` has each variable's answer in every cell that holds somebody."""
    shares: dict[Names, float] = {}
    for category, share in targets.items():
        own = tuple(map(_as_spelled, category, cells))
        shares[own] = shares.get(own, 0) + share
    labels = [_under({own[at] for own in shares}, each) for at, each in enumerate(cells)]
    sizes = [len(own) for own in labels]
    kinds, codes = np.unique(
        np.ravel_multi_index([each.codes for each in cells], sizes), return_inverse=True
    )
    given = [
        tuple(own[at] for own, at in zip(labels, places, strict=True))
        for places in zip(*np.unravel_index(kinds, sizes), strict=True)
    ]
    _check(crossed(names), shares, list(dict.fromkeys(x for x in given if MISSING not in x)))
    places = {category: at for at, category in enumerate(shares)}
    codes = np.array([places.get(each, len(places)) for each in given], np.intp)[codes]
    return Margin(names, [*map(crossed, shares)], np.array([*shares.values()]), codes)


def _key(label: str) -> str:
    return plain_spelling(label).casefold()


def _as_spelled(label: str, answers: Answered) -> str:
    if label in answers.labels:
        return label
    known = {**{each: each for each in answers.labels}, **answers.merged}
    return next((into for each, into in known.items() if _key(each) == _key(label)), label)


def _under(wanted: set[str], answers: Answered) -> list[str]:
    """Each answer's category: itself, or the band, such as 18-34 or 65+, that holds its number."""
    bands = {
        band: (float(match[1]), math.inf if match[3] else float(match[2]))
        for band in sorted(wanted)
        if (match := _BAND.fullmatch(band))
    }

    def category(label: str) -> str:
        if label in wanted:
            return label
        if label in answers.non_answers:
            return MISSING
        number = float(label) if bands and re.fullmatch(_NUMBER, label) else math.nan
        holding = [band for band, (low, high) in bands.items() if low <= number <= high]
        if len(holding) > 1:
            raise FramestatError(
                f"the targets {quoted(holding)} both hold {label}; give bands that do not overlap"
            )
        return holding[0] if holding else label

    return list(map(category, answers.labels))


def _check(name: str, shares: Mapping[Names, float], given: Sequence[Names]) -> None:
    known = set(given)
    unmet = [crossed(each) for each, share in shares.items() if share and each not in known]
    lacking = [crossed(each) for each in given if each not in shares]
    if unmet and lacking:
        raise FramestatError(
            f"in {name!r}, nobody answered {quoted(unmet)}, and there is no target for "
            f"{quoted(lacking)}; spell each target as its answer: for {unmet[0]!r}, "
            + suggestion(unmet[0], lacking)
        )
    order = [*map(crossed, shares)]
    if unmet:
        into = neighbour(unmet[0], [each for each in order if each not in unmet[1:]])
        raise FramestatError(
            f"in {name!r}, nobody answered {quoted(unmet)}, so no weight can meet that target; "
            + (f"merge it with another, such as {into!r}" if given and into else "leave it out")
        )
    if lacking:
        raise FramestatError(
            f"in {name!r}, there is no target for {quoted(lacking)}; give one, merge that answer "
            f"with one of {quoted(order, 4)}, or count it as a gap, which keeps its weight"
        )


def neighbour(category: str, order: Sequence[str]) -> str | None:
    at = order.index(category)
    return order[at - 1 if at else 1] if len(order) > 1 else None
