"""Axes keep their direction, and their name, from one model to the next."""

import numpy as np

from framestat._errors import FramestatError, collected_warnings
from framestat._explorer.recipe import Outcome
from framestat._inference.congruence import congruence_of
from framestat._numerics.rotation.matching import Matching, match_axes
from framestat._results.analysis import Analysis
from framestat._results.questionnaire import Questionnaire
from framestat._support.arrays import Matrix

_MOST_ROWS = 2_000
_SAME_AXIS = 0.85
"""Under this congruence a name would be a claim about another axis, and is dropped."""


def followed(
    old: Outcome, old_survey: Questionnaire | None, new: Outcome, new_survey: Questionnaire | None
) -> tuple[tuple[int, ...], dict[int, str]]:
    """The axes of `new` to flip, and their names."""
    try:
        with collected_warnings():
            pairs = _matched(old, old_survey, new, new_survey)
    except FramestatError:  # They have nothing in common.
        return (), {}
    names = {
        int(now) + 1: old.axis_names[then + 1]
        for then, now, congruence in zip(pairs.first, pairs.second, pairs.congruences, strict=True)
        if then + 1 in old.axis_names and congruence >= _SAME_AXIS
    }
    return tuple(sorted((pairs.second[pairs.signs < 0] + 1).tolist())), dict(sorted(names.items()))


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
    frame = survey.frame
    placed = result.transform(frame[:: -(-len(frame) // _MOST_ROWS)])
    scores = np.column_stack([placed[f"axis_{at + 1}"] for at in range(result.n_axes)])
    return np.nan_to_num(scores - np.nanmean(scores, axis=0))
