"""Simulated samples with strata, clusters, weights and replicate weights, of known truth.

The groups have nothing to do with the answers, but both cluster in the sampling units.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import hadamard

LOADINGS = ((0.85, 0.85, 0.8, 0.8, 0.75), (0.75, 0.7, 0.7))
QUESTIONS = [f"q{trait}{item}" for trait in (0, 1) for item in range(len(LOADINGS[trait]))]
_CUTS = ([0.2], [-0.5, 0.6], [-0.8, 0.1, 1.0])
_SDR_REPLICATES = 64


@dataclass(frozen=True)
class Plan:
    n_units: int
    likeness: float
    """The correlation between two members of a unit, on each trait."""
    n_strata: int = 1
    spread: float = 0.0
    """Of the weights' logarithms."""
    method: str | None = None
    """Replicate weights, in place of strata and units."""
    unit_size: int = 30

    @property
    def freedom(self) -> int:
        if self.method == "sdr":
            return _SDR_REPLICATES - 1
        return self.n_units - self.n_strata


PLANS = {
    "30 units, unclustered": Plan(30, 0),
    "30 units": Plan(30, 0.05),
    "30 units, very alike": Plan(30, 0.12),
    "15 strata of 2, weights": Plan(30, 0.08, 15, 0.5),
    "100 units, 10 strata, weights": Plan(100, 0.2, 10, 0.5, unit_size=12),
    "6 strata of rows, weights": Plan(900, 0, 6, 0.5, unit_size=1),
    "30 jackknife replicates": Plan(30, 0.08, 1, 0.5, "jackknife"),
    "60 bootstrap replicates": Plan(60, 0.1, 1, 0.5, "bootstrap", 20),
    "16 half-samples": Plan(30, 0.08, 15, 0.5, "brr"),
    "64 successive differences": Plan(252, 0.2, 1, 0.5, "sdr", 4),
}


def simulate(
    random: np.random.Generator, plan: Plan, loadings: Sequence[Sequence[float]] = LOADINGS
) -> tuple[pd.DataFrame, dict[str, str]]:
    """A sample, and the options that describe it."""
    least, most = max(2 * plan.unit_size // 3, 1), 4 * plan.unit_size // 3
    units = np.repeat(np.arange(plan.n_units), random.integers(least, most + 1, plan.n_units))

    def clustered(likeness: float = plan.likeness) -> np.ndarray:
        shared = random.standard_normal(plan.n_units)[units]
        return likeness**0.5 * shared + (1 - likeness) ** 0.5 * random.standard_normal(len(units))

    columns = {}
    for trait, strengths in enumerate(loadings):
        score = clustered()
        for item, strength in enumerate(strengths):
            latent = strength * score + (1 - strength**2) ** 0.5 * clustered()
            columns[f"q{trait}{item}"] = np.searchsorted(_CUTS[item % 3], latent)
    columns |= {
        "group": np.searchsorted([-0.8, 0, 0.7], clustered(0.5)),
        "region": (np.arange(plan.n_units) // plan.n_strata + np.arange(plan.n_units))[units] % 3,
        "rare": 1 * (clustered(0.2) > 1.9),
        "number": clustered(0.5),
        "unit": units,
        "stratum": units % plan.n_strata,
        "weight": np.exp(plan.spread * clustered(0.3)),
        "district": random.permutation(np.arange(plan.n_units) % 6)[units],
    }
    options = {"weights": "weight", "strata": "stratum"} | ({"psu": "unit"} if most > 1 else {})
    if plan.method:
        factors = _replicate_factors(random, plan)
        columns |= {f"rep{at}": columns["weight"] * own[units] for at, own in enumerate(factors)}
        options = {
            "weights": "weight",
            "replicate_weights": "rep*",
            "replicate_method": plan.method,
        }
    return pd.DataFrame(columns), options


def _replicate_factors(random: np.random.Generator, plan: Plan) -> np.ndarray:
    """replicates × units."""
    count = plan.n_units
    if plan.method == "jackknife":
        return (1 - np.eye(count)) * count / (count - 1)
    if plan.method == "bootstrap":
        return random.multinomial(count - 1, [1 / count] * count, count) * count / (count - 1)
    if plan.method == "brr":
        signs = hadamard(plan.n_strata + 1)[:, 1:]
        return 1 + np.hstack([signs, -signs])
    # Each round of the units goes through the Hadamard matrix's columns in an order of its own.
    size = _SDR_REPLICATES - 1
    rounds = [random.permutation(size) + 1 for _ in range(count // size)]
    own, following = np.concatenate(rounds), np.concatenate([np.roll(each, 1) for each in rounds])
    signs = hadamard(_SDR_REPLICATES)
    return 1 + (signs[:, own] - signs[:, following]) / 8**0.5
