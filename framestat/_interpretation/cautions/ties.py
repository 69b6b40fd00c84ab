"""Runs of principal axes that a sample of this size cannot tell apart."""

from typing import NamedTuple

import numpy as np

from framestat._analysis.fit import Fit
from framestat._support.arrays import Mask, Vector, ratio

_EQUAL = 5.99
"""The 95th percentile of χ² on two degrees of freedom."""
_DISTINCT = 13.82
"""And its 99.9th."""
_ONE_ERROR = 0.5
"""The same statistic for a gap of one standard error, λ√(2/n)."""
_UNKNOWN_SIZE = 20_000


class Tie(NamedTuple):
    start: int
    stop: int
    is_apart: bool
    """Whether the run as a whole is distinct from the axes around it."""


def find_ties(fit: Fit, real: Mask) -> list[Tie]:
    """Among the `real` axes.

    A run that stands apart from the rest is tied unless Anderson's test (1963) parts it. Where the
    eigenvalues fall evenly no test parts any two, and only those within a standard error are
    tied (North and others, 1982).
    """
    statistics = _statistics(fit)[: len(real)]
    real = np.append(real, False)
    equal = np.append(statistics < _EQUAL, False)
    distinct = np.concatenate([[True], statistics >= _DISTINCT, [True]])
    # Among real axes that fall evenly, where a run ends is itself a matter of chance.
    is_end = distinct | ~(np.append(False, real) & np.append(real, False))[: len(distinct)]
    apart = [
        Tie(start, stop, bool(distinct[start] and distinct[stop]))
        for start, stop in _runs(equal)
        if real[start:stop].all() and is_end[start] and is_end[stop]
    ]
    near = (statistics < _ONE_ERROR) & real[: len(statistics)] & real[1 : len(statistics) + 1]
    for tie in apart:
        near[tie.start : tie.stop] = False
    return sorted(apart + [Tie(*run, False) for run in _runs(near)])


def clear_stops(fit: Fit, real: Mask) -> list[int]:
    """The numbers of leading axes, up to the last `real` one, that the test parts from the rest.

    Rotated axes lie in the space of the principal ones, and are no steadier than it is.
    """
    parted = np.append(_statistics(fit) >= _EQUAL, True)[: len(real)]
    return (np.flatnonzero(parted & real[: len(parted)]) + 1).tolist()


def _statistics(fit: Fit) -> Vector:
    """For each axis and the next."""
    values = fit.eigenvalues
    size = _UNKNOWN_SIZE if fit.chance is None else fit.effective_size
    if fit.contingency and fit.chance:
        # A canonical correlation's error, 1/√n, does not shrink with it.
        return size * np.diff(np.sqrt(values)) ** 2 / 2
    if fit.is_between and fit.grouping and fit.chance:
        # Likewise, but the error is that of the individuals about their groups' means.
        inside = float(np.mean(fit.unrotated().spreads - values[: fit.axes.count]))
        return ratio(fit.grouping.effective_size * np.diff(np.sqrt(values)) ** 2, 2 * inside)
    return size * np.diff(values) ** 2 / (4 * values[1:] * values[:-1])


def _runs(links: Mask) -> list[tuple[int, int]]:
    """The axes that these links join, as slices."""
    ends = np.flatnonzero(np.diff(links, prepend=False, append=False))
    return [(start, stop + 1) for start, stop in ends.reshape(-1, 2).tolist()]
