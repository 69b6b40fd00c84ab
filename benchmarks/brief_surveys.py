"""Simulated surveys for the brief: skewed answers, gaps, weights and clusters."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

AGREEMENT = ("Strongly disagree", "Disagree", "Neither", "Agree", "Strongly agree")
SAMPLES = ("plain", "weighted", "clustered")
PLANTED = "Do you own a bicycle?"
_GAPS = 0.04


class Simulated(NamedTuple):
    frame: pd.DataFrame
    options: dict[str, Any]
    """Those that tell its weights and design."""
    traits: list[set[str]]
    """The questions of each."""


def simulated(
    seed: int,
    n_rows: int = 600,
    traits: Sequence[int] = (),
    *,
    sample: str = "plain",
    gap: float = 0.0,
    gap_on_a_trait: bool = False,
    alike: float = 0.0,
) -> Simulated:
    """Questions on each trait, twelve unrelated ones, and four unrelated background variables.

    Women own a bicycle more often than men, by `gap`. A share `alike` of the people give one
    answer all the way down the scales.
    """
    random = np.random.default_rng([seed, n_rows])
    units = random.integers(max(n_rows // 12, 2), size=n_rows)

    def normal() -> np.ndarray:
        """In a clustered sample, neighbours resemble each other on every variable."""
        shared = 0.15 * (sample == "clustered")
        own = random.normal(size=n_rows) * (1 - shared) ** 0.5
        return own + random.normal(size=units.max() + 1)[units] * shared**0.5

    def cut(values: np.ndarray, labels: Sequence[str], skew: float = 0.0) -> np.ndarray:
        cuts = np.linspace(-1.6, 1.6, len(labels) + 1)[1:-1] * 1.2 - skew
        return np.array(labels, object)[np.searchsorted(cuts, values)]

    columns: dict[str, np.ndarray] = {}
    planted, factors = [], [normal() for _ in traits]
    for number, (size, factor) in enumerate(zip(traits, factors, strict=True)):
        planted.append({f"View {'ABCDEFGH'[number]}{at + 1} of life" for at in range(size)})
        for at, name in enumerate(sorted(planted[-1])):
            latent = (0.7 * factor + 0.71 * normal()) * (-1 if at == 2 else 1)
            columns[name] = cut(latent, AGREEMENT, random.uniform(-0.7, 0.7))
    for at in range(4):
        columns[f"View Z{at + 1} of life"] = cut(normal(), AGREEMENT, random.uniform(-0.9, 0.9))
    is_alike, answer = random.random(n_rows) < alike, random.choice(AGREEMENT, n_rows)
    for values in columns.values():
        values[is_alike] = answer[is_alike]
    for at in range(4):
        columns[f"Do you play game {at + 1}?"] = cut(
            normal(), ("No", "Yes"), random.uniform(-1.4, 1)
        )
    for at in range(3):
        colours = random.permutation(["Red", "Green", "Blue", "Gold"]).tolist()
        columns[f"Which colour for room {at + 1}?"] = cut(
            normal(), colours, random.uniform(-0.8, 0)
        )
    gender = cut(normal(), ("Male", "Female"))
    leaning = 0.7 * factors[0] + 0.71 * normal() if gap_on_a_trait else normal()
    ranks = leaning.argsort().argsort() / n_rows
    columns[PLANTED] = np.where(ranks > 0.65 - gap * (gender == "Female"), "Yes", "No").astype(
        object
    )
    for values in columns.values():
        values[random.random(n_rows) < _GAPS] = None
    columns |= {
        "Gender": gender,
        "Age": cut(normal(), ("18-29", "30-44", "45-59", "60+")),
        "Region": cut(normal(), ("North", "Coast", "Hills", "Islands", "Plains", "Valley"), 0.3),
        "Income": cut(normal(), ("$0 - $24,999", "$25,000 - $49,999", "$50,000+"), -0.3),
    }
    frame, options = pd.DataFrame(columns), dict[str, Any]()
    if sample != "plain":
        frame["weight"], options["weights"] = random.lognormal(0, 0.6, n_rows), "weight"
    if sample == "clustered":
        frame["psu"], options["psu"] = units, "psu"
    return Simulated(frame, options, planted)
