"""Far less time than others who met as many questions."""

from statistics import NormalDist

import numpy as np

from framestat._support.arrays import Mask, Vector

_FEWEST_TIMED, _FEW = 30, 20
_FEWEST_STEPS, _FINE = 3, 100
"""Of the clock, in a typical interview: under the first it tells nothing."""
_AT_MOST, _DEVIATE = 0.5, 2.33
_QUARTILE = NormalDist().inv_cdf(0.75)
_SLOPES = np.linspace(1, 0, 11)
_ROWS_FITTED = 5_000


def find_speeders(times: Vector, n_met: Vector) -> tuple[Mask, float, float] | None:
    """Who they are; the share that chance would give; and the limit, as a share of the usual time.

    None if the times cannot tell.
    """
    if np.count_nonzero(times > 0) < _FEWEST_TIMED:
        return None
    step = np.diff(np.unique(times[times >= 0])).min(initial=np.inf)
    if (n_steps := np.median(times[times >= 0]) / step) < _FEWEST_STEPS:
        return None
    # On a coarse clock 0 is a short time. On a fine one it marks a row that was not timed.
    timed = (times > 0) | (times == 0) & (n_steps < _FINE)
    times, lengths = times[timed], np.log(np.maximum(n_met[timed], 1))
    logs = np.log(np.maximum(times, step / 2))
    usual = _usual(logs, lengths)
    paces, centre, limit = logs - usual, 0.0, -np.inf
    # Few people tell the spread only roughly.
    allowance = 1 + _FEW / len(paces)
    # The second round judges the spread without the first round's speeders.
    for _ in range(2):
        quartile, centre = np.quantile(paces[paces >= centre + limit], [0.25, 0.5])
        # Pauses stretch the slow half, so the quick half gives the spread.
        spread = max((centre - quartile) / _QUARTILE, 1e-9) * allowance
        limit = min(np.log(_AT_MOST), -_DEVIATE * spread)
    found = np.zeros(len(timed), bool)
    found[timed] = np.log(times + step / 2) - usual < centre + limit
    return found, NormalDist().cdf(limit / spread) * timed.mean(), float(np.exp(limit))


def _usual(logs: Vector, lengths: Vector) -> Vector:
    """The line of least absolute deviations: time grows with length, at most in proportion."""
    some = slice(None, None, -(-len(logs) // _ROWS_FITTED))
    rests = logs[some] - _SLOPES[:, None] * lengths[some]
    levels = np.median(rests, axis=1)
    best = np.abs(rests - levels[:, None]).mean(axis=1).round(9).argmin()
    return levels[best] + _SLOPES[best] * lengths
