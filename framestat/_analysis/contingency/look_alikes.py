"""Tables that look like counts of respondents and are not, so that χ² says nothing of them."""

from typing import Literal

import numpy as np

from framestat._support.arrays import Matrix

LookAlike = Literal["not_counts", "burt_table", "indicator_matrix", "percentages"]


def look_alike(counts: Matrix) -> LookAlike | None:
    """The key of the note that says what the table is; None if it may be counts."""
    if _is_burt(counts):
        return "burt_table"
    if not np.array_equal(counts, np.rint(counts)):
        return "not_counts"
    if _is_indicator(counts) or _is_indicator(counts.T):
        return "indicator_matrix"
    return "percentages" if _adds_to_hundreds(counts) or _adds_to_hundreds(counts.T) else None


def _is_burt(counts: Matrix) -> bool:
    """Each category meets itself, and then each respondent once per other variable."""
    if counts.shape != counts.T.shape or not counts.diagonal().all() or counts.all():
        return False
    times = counts.sum(axis=1) / counts.diagonal()
    return (
        times[0] > 1.5 and np.allclose(times, np.rint(times[0])) and np.allclose(counts, counts.T)
    )


def _is_indicator(counts: Matrix) -> bool:
    """Gaps may empty a few rows. With one answer a row, each respondent is counted once."""
    return bool(counts.max(initial=0) == 1 and np.median(counts.sum(axis=1)) > 1)


def _adds_to_hundreds(counts: Matrix) -> bool:
    """Within what rounding each cell can add up to, at three standard deviations."""
    slack = max(1, 3 * np.sqrt(counts.shape[1] / 12))
    return bool(np.all(np.abs(counts.sum(axis=1) - 100) <= slack))
