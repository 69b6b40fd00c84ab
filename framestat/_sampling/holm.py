"""Holm's adjustment, under which a family of tests errs no more often than one test."""

import numpy as np

from framestat._support.arrays import Matrix


def holm(p_values: Matrix) -> Matrix:
    """Each family lies along the last dimension. NaN is no test, and stays NaN."""
    order = np.argsort(p_values, axis=-1)
    tests = np.sum(~np.isnan(p_values), axis=-1, keepdims=True)
    steps = np.take_along_axis(p_values, order, -1) * (tests - np.arange(p_values.shape[-1]))
    adjusted = np.empty(p_values.shape)
    np.put_along_axis(adjusted, order, np.maximum.accumulate(steps, axis=-1), -1)
    return np.minimum(adjusted, 1)
