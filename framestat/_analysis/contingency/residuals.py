"""How far each cell of a table is from what its row and its column would give."""

import numpy as np

from framestat._analysis.contingency.counts import CountTable
from framestat._analysis.contingency.rao_scott import residual_variances
from framestat._numerics.chance.tails import student_deviates
from framestat._support.arrays import Matrix


def shares_of(table: CountTable) -> tuple[Matrix, Matrix]:
    """As seen and as expected: of the people whom a tick concerns, or else of the row."""
    counts = table.active
    wholes = table.ticks.wholes if table.ticks else counts.sum(axis=1, keepdims=True)
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    return counts / wholes, expected / wholes


def residuals_of(table: CountTable) -> Matrix:
    counts = table.active
    shares = counts / counts.sum()
    rows, columns = shares.sum(axis=1), shares.sum(axis=0)
    expected, kept = np.outer(rows, columns), np.outer(1 - rows, 1 - columns)
    excess, design, sample = shares - expected, table.design, table.sample
    if design is None or sample is None:
        return excess * np.sqrt((table.effective_size or 0) / (expected * kept))
    variances = residual_variances(counts, design.covariance)
    if table.ticks is None:
        # A cell in few units shows too little of its error, so none beats independent rows.
        variances = np.maximum(variances, expected * kept / sample.kish_size)
    else:
        # A cell that chance has left nearly empty, or full, shows too little of its error.
        scale = counts.sum() / sample.weight
        seen, due = (np.clip(each * scale, 0, 1) for each in (shares, expected))
        unseen = np.maximum(due * (1 - due) - seen * (1 - seen), 0) / table.ticks.sizes
        variances = variances + unseen * (kept / scale) ** 2
    return student_deviates(excess / np.sqrt(np.maximum(variances, 1e-24)), table.freedom)
