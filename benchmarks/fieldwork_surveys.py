"""Simulated exports of sound respondents, among whom careless ones are planted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

STEPS = ("Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree")
ATTENTION = "To show that you are reading, choose Agree"
DURATION = "Duration (in seconds)"
NAMES = np.array(["Desk Kestrel", "Desk Osprey", "Desk Plover", "Desk Siskin"])
PLANTED = ("speeding", "straightlining", "attention", "same identifier", "same answers")


@dataclass(frozen=True)
class Setting:
    n_rows: int = 1000
    grids: tuple[int, ...] = (8, 8, 10)
    loading: float = 0.7
    reversed_share: float = 0.25
    styles: float = 0.0
    """How much people differ in their use of the ends, in agreeing, and in consistency."""
    time_spread: float = 0.4
    filtered: float = 0.0
    """The share who are led past all grids but the first."""
    planted: float = 0.02
    """The share of each kind of careless respondent."""


def simulated_export(setting: Setting, seed: int = 0) -> tuple[pd.DataFrame, np.ndarray]:
    """With what was planted in each row: one of `PLANTED`, or "" for a sound respondent.

    Speeders take 15 to 25% of the usual time. Straightliners give one answer down each grid.
    A copy repeats an earlier row, with up to a tenth of the items answered afresh.
    """
    random, n = np.random.default_rng(seed), setting.n_rows
    kinds, each = np.full(n, "", object), round(setting.planted * n)
    kinds[n // 2 + random.permutation(n - n // 2)[: each * len(PLANTED)]] = np.repeat(PLANTED, each)
    ends, yes, noise = setting.styles * random.standard_normal((3, n))
    general, grids = random.standard_normal(n), []
    for size in setting.grids:
        trait = 0.5 * general + 0.87 * random.standard_normal(n)
        signs = np.where(np.arange(size) < setting.reversed_share * size, -1, 1)[:, None]
        errors = random.logistic(0, 0.55, (size, n)) * np.exp(noise)
        latent = signs * setting.loading * trait + np.sqrt(1 - setting.loading**2) * errors
        latent = (latent + random.normal(0.2, 0.3, (size, 1)) + yes) * np.exp(ends)
        steps = np.searchsorted([-1.3, -0.5, 0.2, 1.1], latent)
        grids.append(np.where(kinds == "straightlining", random.integers(5, size=n), steps))
    background = random.integers([[2], [4], [4]], size=(3, n))
    is_short = (random.random(n) < setting.filtered) & (kinds != "same answers")
    answers = np.vstack([*grids, background])
    copies = np.flatnonzero(kinds == "same answers")
    originals = random.choice(np.flatnonzero(~is_short[: n // 2]), len(copies), replace=False)
    n_items = sum(setting.grids)
    for copy, original in zip(copies, originals, strict=True):
        kept = np.ones(len(answers), bool)
        kept[random.permutation(n_items)[: random.integers(n_items // 10 + 1)]] = False
        answers[kept, copy] = answers[kept, original]
    answers[setting.grids[0] : n_items, is_short] = -1

    usual = 40 + 12 * (answers >= 0).sum(axis=0)
    pace = random.lognormal(0, setting.time_spread, n) * np.where(random.random(n) < 0.03, 20, 1)
    times = usual * np.where(kinds == "speeding", random.uniform(0.15, 0.25, n), pace)
    people = np.arange(n)
    people[kinds == "same identifier"] = random.choice(n // 2, each, replace=False)
    check = np.where(kinds == "attention", random.choice([0, 1, 2, 4], n), 3)
    columns = {"ResponseId": [f"R_{each:08d}" for each in people], DURATION: times.round()}
    titles = [
        f"What do you think of subject {grid}? [Statement {grid}{chr(97 + at)}]"
        for grid, size in zip("ABCDEFGH", setting.grids, strict=False)
        for at in range(size)
    ]
    columns |= {
        title: pd.Categorical.from_codes(codes, STEPS)
        for title, codes in zip([*titles, ATTENTION], [*answers[:n_items], check], strict=True)
    }
    labels = {
        "Gender": ["Woman", "Man"],
        "Age": ["18-29", "30-44", "45-59", "60+"],
        "Region": ["North", "East", "South", "West"],
    }
    for (name, own), codes in zip(labels.items(), answers[n_items:], strict=True):
        columns[name] = pd.Categorical.from_codes(codes, own)
    return pd.DataFrame(columns), kinds


def interviewed(
    *,
    by_interviewer: float = 0,
    by_place: float = 0,
    nested: bool = False,
    seed: int = 0,
    n_rows: int = 800,
) -> pd.DataFrame:
    """One trait behind six items. Interviewers work mostly, or only, in one region each."""
    random = np.random.default_rng(seed)
    regions = random.integers(4, size=n_rows)
    staff = np.where(
        nested | (random.random(n_rows) < 0.5), regions, random.integers(4, size=n_rows)
    )
    trait = random.standard_normal(n_rows) + by_place * (regions % 2) + by_interviewer * (staff % 2)
    items = {
        f"How is the park? [Part {letter}]": pd.Categorical.from_codes(
            np.searchsorted([-1.2, -0.2, 0.6, 1.6], trait + random.standard_normal(n_rows)), STEPS
        )
        for letter in "abcdef"
    }
    places = np.array(["North", "East", "South", "West"])[regions]
    return pd.DataFrame({"Interviewer": NAMES[staff], **items, "Region": places})
