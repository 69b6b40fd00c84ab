"""Axes keep their direction, and their name, from one model to the next."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from framestat._errors import FramestatError, collected_warnings
from framestat._explorer.recipe import Outcome
from framestat._inference.congruence import congruence_of
from framestat._numerics.rotation.matching import Matching, match_axes
from framestat._results.analysis import Analysis
from framestat._results.questionnaire import Questionnaire
from framestat._results.stability import CorrespondenceStability, Stability
from framestat._support.arrays import Matrix

_MOST_ROWS = 2_000
_SAME_AXIS = 0.85
"""Under this congruence a name would be a claim about another axis, and is set aside."""
_MOST_WAITING = 5

Resampled = Stability | CorrespondenceStability


@dataclass(frozen=True, eq=False)
class Axes:
    """Those of an earlier result, with the names that are theirs to hand on."""

    result: Outcome
    survey: Questionnaire | None
    names: Mapping[int, str]


class Followed(NamedTuple):
    flips: tuple[int, ...]
    names: dict[int, str]
    waiting: tuple[Axes, ...]
    """The names that fit no axis now, and return when theirs does."""


def followed(earlier: Sequence[Axes], new: Outcome, survey: Questionnaire | None) -> Followed:
    """The first of `earlier` gives the directions, but an axis that regains a name is as named."""
    signs, names, waiting = dict[int, float](), dict[int, str](), []
    for old in earlier:
        left = dict(old.names)
        with suppress(FramestatError), collected_warnings():  # They may have nothing in common.
            pairs = _matched(old.result, old.survey, new, survey)
            for then, now, sign, congruence in zip(
                pairs.first + 1, pairs.second + 1, pairs.signs, pairs.congruences, strict=True
            ):
                if then in left and congruence >= _SAME_AXIS and now not in names:
                    names[int(now)], signs[int(now)] = left.pop(then), sign
                elif old is earlier[0]:
                    signs[int(now)] = sign
        waiting += [replace(old, names=left)] if left else []
    flips = tuple(sorted(axis for axis, sign in signs.items() if sign < 0))
    return Followed(flips, dict(sorted(names.items())), tuple(waiting[:_MOST_WAITING]))


def turned(stability: Resampled, result: Outcome) -> Resampled:
    """The same resamples, for the same axes with some of them flipped."""
    found, flipped = stability._found, stability._fit.axes.flips ^ result._fit.axes.flips
    signs = np.array([-1 if at + 1 in flipped else 1 for at in range(result.n_axes)])
    both = np.outer(signs, signs)
    found = replace(
        found,
        coordinates=found.coordinates * signs,
        errors=found.errors * both,
        inner=found.inner * both,
        crossed=found.crossed * both,
        resampled_inner=found.resampled_inner * both,
    )
    return type(stability)(result._fit, found)  # type: ignore[arg-type]


def _matched(
    old: Outcome, old_survey: Questionnaire | None, new: Outcome, new_survey: Questionnaire | None
) -> Matching:
    """Two analyses of a survey may share no category, but they place the same people."""
    if old_survey and new_survey and isinstance(old, Analysis) and isinstance(new, Analysis):
        first, second = _scores(old, old_survey), _scores(new, new_survey)
        if len(first) == len(second):
            return match_axes(first, second)
    return congruence_of(old._fit, new._fit)[0]


def _scores(result: Analysis, survey: Questionnaire) -> Matrix:
    fit = result._fit
    read = {*fit.inventory.names, fit.grouping and fit.grouping.name}
    frame = survey.frame[[name for name in survey.frame.columns if name in read]]
    placed = result.transform(frame[:: -(-len(frame) // _MOST_ROWS)])
    scores = np.column_stack([placed[f"axis_{at + 1}"] for at in range(result.n_axes)])
    return np.nan_to_num(scores - np.nanmean(scores, axis=0))
