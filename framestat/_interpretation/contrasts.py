"""How the supplementary variables differ along the axes."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._coding.ordering import is_non_answer

NOTABLE_GAP = 0.5
LARGE_GAP = 1.0
NOTABLE_CORRELATION = 0.25
"""That of two equal groups at a notable gap."""
FEWEST_IN_A_GROUP = 10
_CRITICAL_VALUE = 1.96


@dataclass(frozen=True)
class Gap:
    """Between a variable's two outermost categories on an axis, in standard deviations."""

    variable: str
    axis: int
    low: str
    high: str
    size: float
    eta2: float
    binary: bool
    steady: bool
    """Whether ordered categories follow each other along the axis without turning back."""
    by_chance: bool
    """Whether groups of these sizes could be this far apart by chance."""

    @property
    def grade(self) -> Literal["large", "notable", "small"]:
        return (
            "large" if self.size > LARGE_GAP else "notable" if self.size > NOTABLE_GAP else "small"
        )


@dataclass(frozen=True)
class Correlation:
    variable: str
    axis: int
    value: float

    @property
    def notable(self) -> bool:
        return abs(self.value) > NOTABLE_CORRELATION


def find_gaps(fit: Fit, supplementary: Points) -> tuple[Gap, ...]:
    """One per variable and axis, the largest first. Non-answers and tiny groups are no ends."""
    if not fit.supplements:
        return ()
    eta2 = {s.name: s.eta2(fit.axes.matrix) for s in fit.supplements if not s.column.numeric}
    found = []
    for variable, members in supplementary.by_variable().items():
        own = supplementary.take(members)
        answers = np.array([not is_non_answer(label) for label in own.labels])
        own = own.take(answers & (own.counts >= FEWEST_IN_A_GROUP))
        for index, places in enumerate(own.coordinates.T if len(own) > 1 else ()):
            low, high = np.argsort(places, kind="stable")[[0, -1]]
            size = float(places[high] - places[low])
            steps = np.diff(places[own.ranks >= 0])
            ends_in_sequence = min(own.ranks[[low, high]]) >= 0
            error = np.sqrt((1 / own.frequencies[[low, high]]).sum() / fit.effective_size)
            gap = Gap(
                *(variable, index + 1, own.labels[low], own.labels[high], size),
                float(eta2[variable][index]),
                len(own) == 2,
                bool(
                    ends_in_sequence and len(steps) > 1 and abs(np.sign(steps).sum()) == len(steps)
                ),
                bool(size < _CRITICAL_VALUE * error),
            )
            found.append(gap)
    return tuple(sorted(found, key=lambda gap: -round(gap.size, 9)))


def find_correlations(fit: Fit) -> tuple[Correlation, ...]:
    """Of the numeric supplementary variables with each axis, the strongest first."""
    found = [
        Correlation(each.name, index + 1, float(value))
        for each in fit.supplements
        if each.column.numeric
        for index, value in enumerate(each.correlations(fit.axes.matrix)[0])
        if np.isfinite(value)
    ]
    return tuple(sorted(found, key=lambda each: -round(abs(each.value), 9)))
