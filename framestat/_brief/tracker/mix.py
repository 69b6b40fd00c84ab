"""Whether a change is only that other kinds of people answered."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framestat._brief.survey.items import Item
from framestat._brief.tracker.changes import Changes
from framestat._support.arrays import Indices, Vector, ratio

_MOST, _PART, _ANY = 0.5, 0.75, 0.9
"""What is left of a change that the mix mostly explains, partly explains, or bears on at all."""
_OVERLAP = 0.1
"""With less of the waves' contrast left among like people, there are too few to compare."""
_SWEEPS = 12


@dataclass(frozen=True)
class Mix:
    traits: Sequence[Item]
    change: float
    """Among people who are alike in those traits."""
    is_most: bool


def mixes_of(changes: Changes, item: Item, column: int) -> dict[int, Mix]:
    """By row, for its sure changes that the mix explains, at least in part."""
    step, sure = changes.spans(item)[column], changes.sure(item, column)
    assert step.since is not None
    if item.is_background or not sure:
        return {}
    traits = changes.shifted_background(step.since, step.wave)
    waves, weights = changes.wave.codes, changes.survey.weights
    rows = np.flatnonzero((item.codes >= 0) & np.isin(waves, (step.since, step.wave)))
    weights = np.ones(len(rows)) if weights is None else weights[rows]
    is_later, found = (waves[rows] == step.wave) * 1.0, {}

    def like_for_like(among: Sequence[Item]) -> Vector:
        """Each answer's change: the wave's coefficient in a regression beside the traits."""
        whole, left = (
            _residuals(is_later, [each.codes[rows] + 1 for each in own], weights)
            for own in ((), among)
        )
        if (spread := weights @ left**2) < _OVERLAP * (weights @ whole**2):
            return np.full(len(item.labels), np.nan)
        return np.bincount(item.codes[rows], weights * left, len(item.labels)) / spread

    alone = [like_for_like([trait]) for trait in traits]
    for row in sure:
        chosen, change = list(changes.answers[row].chosen), changes.tests.value[row, column]
        left = {x: own[chosen].sum() / change for x, own in zip(traits, alone, strict=True)}
        if bearing := sorted((x for x in traits if left[x] < _ANY), key=left.__getitem__):
            rest = float(like_for_like(bearing)[chosen].sum())
            if rest / change < _PART:
                found[row] = Mix(bearing, rest, bool(rest / change < _MOST))
    return found


def _residuals(values: Vector, groupings: Sequence[Indices], weights: Vector) -> Vector:
    """What additive effects of these groupings leave."""
    left = values - np.average(values, weights=weights)
    for codes in list(groupings) * (_SWEEPS if len(groupings) > 1 else 1):
        left = left - ratio(np.bincount(codes, weights * left), np.bincount(codes, weights))[codes]
    return left
