"""Replicate weights that are not of the method named are noticed."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import hadamard

import framestat as fs
from tests.support import QUESTIONS, simulated_survey

N_UNITS = 60
FRAME = simulated_survey(600)
UNITS = np.arange(len(FRAME)) % N_UNITS


def jackknife(size):
    """Each unit is dropped in turn from its stratum of this many."""
    inside = UNITS[:, None] // size == np.arange(N_UNITS) // size
    return np.where(inside, (UNITS[:, None] != np.arange(N_UNITS)) * size / (size - 1), 1)


def half_samples(rho):
    return 1 + (1 - rho) * hadamard(32)[1:][UNITS // 2] * (2 * (UNITS % 2) - 1)[:, None]


def successive_differences():
    signs = hadamard(64)[1:]
    return 1 + (signs[UNITS] - signs[UNITS + 1]) / 2**1.5


def bootstrap():
    draws = np.random.default_rng(0).multinomial(N_UNITS - 1, np.full(N_UNITS, 1 / N_UNITS), 100)
    return draws.T[UNITS] * N_UNITS / (N_UNITS - 1)


def analysed(factors, method):
    replicates = pd.DataFrame(factors * FRAME[["weight"]].to_numpy(), FRAME.index).add_prefix("rep")
    options = {"weights": "weight", "replicate_weights": "rep*", "replicate_method": method}
    return fs.mca(FRAME.join(replicates), QUESTIONS, **options)


@pytest.mark.parametrize(
    ("factors", "method"),
    [
        (jackknife(N_UNITS), "jackknife"),
        (half_samples(0), "brr"),
        (successive_differences(), "sdr"),
        (bootstrap(), "bootstrap"),
    ],
)
def test_the_named_method_passes_without_a_word(factors, method):
    assert not any("do not vary" in note for note in analysed(factors, method).notes)


@pytest.mark.parametrize(
    ("factors", "method", "multiplier"),
    [
        (jackknife(2), "jackknife", 1 / 2),
        (jackknife(3), "jackknife", 2 / 3),
        (half_samples(0.5), "brr", 1 / (32 * 0.5**2)),
        (half_samples(0.3), "brr", 1 / (32 * 0.7**2)),
        (half_samples(0), "jackknife", 1 / 32),
        (successive_differences(), "brr", 4 / 64),
    ],
)
def test_another_method_is_noticed_and_its_multiplier_found(factors, method, multiplier):
    with pytest.warns(fs.FramestatWarning, match="do not vary as") as caught:
        result = analysed(factors, method)
    (suggested,) = re.findall(r"replicate_method=([\d.]+)\.$", str(caught[0].message))
    assert float(suggested) == pytest.approx(multiplier, rel=0.01)
    assert any("do not vary" in note for note in result.notes)
    assert not any("do not vary" in note for note in analysed(factors, multiplier).notes)
