"""The tails of test statistics.

Only those that weights or a design call for load SciPy, which takes longer than a summary.
"""

from math import erfc, exp, lgamma, log, sqrt
from statistics import NormalDist

import numpy as np

from framestat._support.arrays import Matrix

SIGNIFICANCE = 0.05
_MOST_TERMS = 2_000


def normal_tail(deviate: float) -> float:
    """The chance of a normal value further from 0, on either side."""
    return erfc(abs(deviate) / sqrt(2))


def critical_deviate(level: float) -> float:
    return -NormalDist().inv_cdf(level / 2)


def f_tail(statistic: float, above: float, below: float) -> float:
    from scipy.special import fdtrc

    return float(fdtrc(above, below, max(statistic, 0)))


def student_deviates(statistics: Matrix, freedom: Matrix | float) -> Matrix:
    """The normal deviates with the same tails as these values of Student's t."""
    from scipy.special import ndtri, stdtr

    tails = stdtr(freedom, -np.abs(statistics))
    # Past the smallest tail that a float holds, Wallace's approximation goes on.
    far = np.sqrt(freedom * np.log1p(statistics**2 / freedom))
    return np.sign(statistics) * np.where(tails > 1e-300, -ndtri(np.maximum(tails, 1e-300)), far)


def chi2_tail(statistic: float, freedom: int) -> float:
    """Exact, as a finite sum; by Wilson and Hilferty's cube root for very many degrees."""
    if statistic <= 0:
        return 1.0
    if freedom > _MOST_TERMS:
        spread = 2 / (9 * freedom)
        return erfc(((statistic / freedom) ** (1 / 3) - 1 + spread) / sqrt(2 * spread)) / 2
    half = statistic / 2
    powers = (freedom / 2 - step for step in range(1, freedom // 2 + 1))
    terms = sum(exp(power * log(half) - half - lgamma(power + 1)) for power in powers)
    return min(terms + (erfc(sqrt(half)) if freedom % 2 else 0), 1.0)
