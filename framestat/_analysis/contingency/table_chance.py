"""Which axes of a two-way table stand above chance."""

import numpy as np

from framestat._analysis.axes.chance import Chance
from framestat._analysis.contingency.counts import CountTable
from framestat._analysis.contingency.score_test import score_p_value
from framestat._numerics.chance.tails import SIGNIFICANCE, chi2_tail
from framestat._support.arrays import Matrix, Vector


def table_chance(table: CountTable, eigenvalues: Vector, rows: Matrix, columns: Matrix) -> Chance:
    """Malinvaud's test: the χ² of what the earlier axes leave, allowing for weights and design."""
    size, above = table.effective_size or 0, []
    for axis, left in enumerate(np.cumsum(eigenvalues[::-1])[::-1].tolist()):
        if table.correction:
            p_value = score_p_value(table, rows[:, :axis], columns[:, :axis])
        else:
            p_value = chi2_tail(size * left, (len(rows) - 1 - axis) * (len(columns) - 1 - axis))
        above.append(p_value <= SIGNIFICANCE)
        if not above[-1]:
            break
    unknown = np.full(len(above), np.nan)
    return Chance(np.array(above), unknown, unknown)
