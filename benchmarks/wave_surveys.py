"""Simulated waves of one survey, for the benchmarks and the tests."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

STEPS = ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"]
CUTS = ndtri([0.1, 0.27, 0.55, 0.83])
"""45% agree or strongly agree."""
LOADING = 0.7


def text_of(at: int) -> str:
    """Words that no other question has."""
    thing = "".join("bdfgklmnpr"[int(digit)] + "o" for digit in f"{at:03}")
    return f"Do you own a {thing}?" if at % 3 == 2 else f"I enjoy {thing} in my free time."


def traits_of(
    random: np.random.Generator, n_rows: int, n_questions: int, owners: np.ndarray | None = None
) -> np.ndarray:
    """Standard normal leanings, each on one of three factors: by default, a third on each."""
    owners = np.arange(n_questions) * 3 // n_questions if owners is None else owners
    factors = random.normal(size=(n_rows, 3))[:, owners]
    return LOADING * factors + np.sqrt(1 - LOADING**2) * random.normal(size=factors.shape)


def answers_of(traits: np.ndarray) -> pd.DataFrame:
    """Two scales, then a yes or no, and so on."""
    return pd.DataFrame(
        {
            text_of(at): pd.Categorical.from_codes((own > CUTS[2]) * 1, ["No", "Yes"])
            if at % 3 == 2
            else pd.Categorical.from_codes(np.searchsorted(CUTS, own), STEPS, ordered=True)
            for at, own in enumerate(traits.T)
        }
    )


def simulated_waves(
    seed: int,
    sizes: tuple[int, ...] = (1000, 1000),
    n_questions: int = 30,
    *,
    design: str = "plain",
    change: dict[int, float] | None = None,
    owners: np.ndarray | None = None,
) -> dict[str, pd.DataFrame]:
    """Waves named from 2020.

    Args:
        design: "plain", "weighted", "panel" or "clustered".
        change: by question, the points that its yes or its agreement gains in the last wave.
        owners: the factor of each question in the last wave.
    """
    random, found = np.random.default_rng(seed), {}
    lasting = traits_of(random, max(sizes), n_questions)
    for at, size in enumerate(sizes):
        is_last, extra = at == len(sizes) - 1, {}
        traits = traits_of(random, size, n_questions, owners if is_last else None)
        if design == "panel":
            people = np.sort(random.choice(len(lasting), round(0.9 * size), replace=False))
            traits = np.sqrt(0.7) * lasting[people] + np.sqrt(0.3) * traits[: len(people)]
            extra["Respondent ID"] = people + 1
        elif design == "clustered":
            units = np.arange(size) % 40
            traits = (
                np.sqrt(0.1) * traits_of(random, 40, n_questions)[units] + np.sqrt(0.9) * traits
            )
            extra["psu"] = units + 100 * at
        elif design == "weighted":
            # The keen are over-sampled, more so in each wave, and the weights make up for it.
            tilt = 0.3 + 0.2 * at / max(len(sizes) - 1, 1)
            keenness = random.normal(tilt, size=size)
            traits = np.sqrt(0.2) * keenness[:, None] + np.sqrt(0.8) * traits
            extra["weight"] = np.exp(-tilt * keenness + random.normal(0, 0.3, size))
        for question, points in (change or {}).items() if is_last else ():
            traits[:, question] += CUTS[2] - ndtri(0.55 - points / 100)
        found[str(2020 + at)] = answers_of(traits).assign(**extra)
    return found
