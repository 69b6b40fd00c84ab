"""Holm's adjustment, under which a family of tests errs no more often than one test."""

import numpy as np

from framestat._support.arrays import Matrix


def holm(p_values: Matrix, weights: Matrix | float = 1.0) -> Matrix:
    """Each family lies along the last dimension. NaN is no test, and stays NaN.

    Each test has a part of the level in proportion to its weight, which is above 0.
    """
    scaled = p_values / weights
    order = np.argsort(scaled, axis=-1)
    parts = np.take_along_axis(np.where(np.isnan(scaled), 0, weights), order, -1)
    left = np.cumsum(parts[..., ::-1], axis=-1)[..., ::-1]
    steps = np.take_along_axis(scaled, order, -1) * left
    adjusted = np.empty(p_values.shape)
    np.put_along_axis(adjusted, order, np.maximum.accumulate(steps, axis=-1), -1)
    return np.minimum(adjusted, 1)
