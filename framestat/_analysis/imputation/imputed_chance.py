"""Which axes of a completed table stand above chance.

Imputed values strengthen the axes that they came from, noise included. So the test is made on the
answers as they were given, and its verdicts pass to the completed axes that lie nearest.
"""

from dataclasses import replace

import numpy as np

from framestat._analysis.axes.chance import Chance, survey_chance
from framestat._analysis.axes.spectrum import Spectrum
from framestat._analysis.imputation.gaps import as_answered
from framestat._coding.imputation import Answered
from framestat._coding.inventory import Inventory
from framestat._numerics.eigen import diagonalise
from framestat._support.arrays import ratio
from framestat._support.threads import blas_threads_for


def imputed_chance(inventory: Inventory, spectrum: Spectrum, answered: Answered) -> Chance:
    with blas_threads_for(len(inventory.active)):
        own, given = _without_gaps(inventory, answered, spectrum.n_held)
    if not given.n_held:
        # In a small class, all that varies may be imputed.
        return Chance(np.zeros(1, bool), np.ones(1), np.ones(1))
    found = survey_chance(own, given, together=answered.together)
    real = given.vectors(own)[:, np.flatnonzero(found.above)]
    shares = np.sum((real.T @ spectrum.vectors(inventory)) ** 2, axis=0).round(9)
    nearest = np.sort(np.argsort(-shares, kind="stable")[: found.count])
    size = min(max(len(found.above), nearest.max(initial=0) + 1), spectrum.n_held)
    above = np.isin(np.arange(size), nearest)
    sources = np.full(size, int(found.above.argmin()))
    sources[above] = np.flatnonzero(found.above)[: len(nearest)]
    return Chance(above, found.limits[sources], found.own[sources], found.exhausted)


def _without_gaps(
    inventory: Inventory, answered: Answered, n_held: int
) -> tuple[Inventory, Spectrum]:
    """With each gap at the mean, and each variable scaled back to its variance without gaps."""
    shares, n_rows = answered.shares[inventory.owners], inventory.sample.n_active
    own = as_answered(inventory)
    # A class keeps its ratio of own to whole frequencies.
    stretches = np.sqrt(ratio(own.squared_scales, inventory.squared_scales))
    # Where a number's gaps fall is known here, so the test need not assume the worst.
    counts = np.where(inventory.is_numeric, n_rows, inventory.counts)
    own = replace(own, counts=counts, scales=inventory.scales * stretches)
    metric = ratio(own.metric, np.sqrt(shares))
    values, vectors = diagonalise(answered.covariances * metric * metric[:, None], n_held)
    loadings = vectors[:, :n_held] * np.sqrt(values[:n_held])
    return own, Spectrum(values, ratio(loadings, own.metric[:, None]))
