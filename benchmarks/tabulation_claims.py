"""Do a tabulation's intervals cover, and do its tests hold their level, on simulated samples?

python -m benchmarks.tabulation_claims [--scale 0.1]

The tests in tests/tabulation run the same functions on a few samples.
"""

import argparse
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

import framestat as fs
from benchmarks.measure import print_header, print_row
from framestat._analysis.contingency.correspondence import fit_table
from framestat._analysis.contingency.counts import Margin
from framestat._analysis.contingency.residuals import residuals_of
from framestat._analysis.contingency.tick_table import GAP, tick_table
from framestat._coding.dataset import Column
from framestat._frames.opening import open_frame
from framestat._sampling.holm import holm
from framestat._tabulation.crossing import cross, open_sample, weighted_rows
from framestat._tabulation.sums import Boxes, Sheet, ticks

SHARES = (0.02, 0.1, 0.5)
_QUESTIONS = 60
"""Of each share in one sample. They are independent, so each is a trial."""


@dataclass(frozen=True)
class Plan:
    n_rows: int
    spread: float = 0
    """Of the weights' logarithms."""
    n_units: int = 0
    likeness: float = 0
    """The correlation of two people's leanings in one unit."""
    replicates: bool = False

    def sample(self, random: np.random.Generator) -> tuple[pd.DataFrame, dict]:
        """The design's columns, and the options that name them."""
        frame = pd.DataFrame({"weight": random.lognormal(0, self.spread, self.n_rows)})
        options = {"weights": "weight"} if self.spread else {}
        frame["unit"] = random.integers(self.n_units or 1, size=self.n_rows)
        if self.replicates:
            kept = frame["unit"].to_numpy()[:, None] != np.arange(self.n_units)
            weights = kept * frame[["weight"]].to_numpy() * self.n_units / (self.n_units - 1)
            frame = frame.join(pd.DataFrame(weights).add_prefix("rep"))
            options |= {"replicate_weights": "rep*", "replicate_method": "jackknife"}
        elif self.n_units:
            frame["stratum"] = frame["unit"] % 3
            options |= {"psu": "unit", "strata": "stratum"}
        return frame, options

    def leanings(self, random: np.random.Generator, frame: pd.DataFrame, count: int) -> np.ndarray:
        """rows × count, standard normal."""
        shared = random.standard_normal((self.n_units or 1, count))[frame["unit"]]
        own = random.standard_normal((self.n_rows, count))
        return self.likeness**0.5 * shared + (1 - self.likeness) ** 0.5 * own

    def answers(self, random: np.random.Generator, frame: pd.DataFrame) -> pd.DataFrame:
        shares = np.repeat(SHARES, _QUESTIONS)
        chosen = self.leanings(random, frame, len(shares)) < ndtri(shares)
        return pd.DataFrame(chosen).add_prefix("q")


PLANS = {
    "no weights": Plan(1_000),
    "unequal weights": Plan(1_600, 0.7),
    "100 clusters, weights": Plan(1_600, 0.5, 100, 0.15),
    "24 clusters, weights": Plan(1_600, 0.5, 24, 0.15),
    "24 clusters, jackknife": Plan(1_600, 0.5, 24, 0.15, replicates=True),
}


def coverage(plan: Plan, seed: int) -> np.ndarray:
    """Per share, how often the interval holds it, in groups with an effective base of about 250."""
    random = np.random.default_rng(seed)
    frame, options = plan.sample(random)
    answers = plan.answers(random, frame)
    frame["group"] = random.choice(4, len(frame), p=[0.21, 0.23, 0.26, 0.3])
    found = fs.tabulate(frame.join(answers), "q*", "group", **options).groups
    found = found.xs("True", level="category")
    shares = np.repeat(SHARES, len(found) // len(SHARES))
    is_held = ((found["low"] <= shares) & (shares <= found["high"])).to_numpy()
    is_large = found["effective_base"].to_numpy() >= 200
    return np.array([is_held[is_large & (shares == share)].mean() for share in SHARES])


GROUPS = ("two groups", "six, some small", "groups of whole clusters", "overlapping groups")


def false_findings(plan: Plan, seed: int) -> np.ndarray:
    """Per kind of groups, the share of rows with a letter; then of p-values under 0.05, 0.001 and
    0.00001 among those against all the others.
    """
    random = np.random.default_rng(seed)
    frame, options = plan.sample(random)
    answers, size = plan.answers(random, frame), len(frame)
    frame["two"] = random.random(size) < 0.4
    frame["six"] = random.choice(6, size, p=[0.04, 0.06, 0.1, 0.2, 0.25, 0.35])
    frame["whole"] = frame["unit"] % 4 if plan.n_units else random.integers(4, size=size)
    frame["keen"] = random.random(size)
    chances = np.array([0.15, 0.3, 0.33, 0.6, 0.9])
    boxes = frame[["keen"]].to_numpy() + 0.2 * random.random((size, 5)) < chances + 0.1
    frame = frame.join(answers).join(pd.DataFrame(boxes).add_prefix("box"))
    by, names = ["two", "six", "whole"], [f"box{at}" for at in range(5)]

    def measure(rows) -> Sheet:
        overlapping = Boxes({name: ticks(rows.answers[name].codes == 1) for name in names})
        groups = {name: rows.answers[name] for name in by} | {"boxes": overlapping}
        return Sheet(rows.n_rows, {name: rows.answers[name] for name in answers}, groups)

    sample = open_sample(open_frame(frame), options).plus(map(Column, [*answers, *by, *names]))
    found = cross(sample, measure, pairs=True)
    rows = [at for at, (_, label) in enumerate(found.items) if label == "True"]
    lettered = [
        (holm(each.p_value[rows]) < 0.05).any(axis=1).mean() for each in found.pairs.values()
    ]
    p_values = found.against_others.p_value[rows]
    p_values = p_values[~np.isnan(p_values)]
    return np.array([*lettered, *((p_values < level).mean() for level in (0.05, 1e-3, 1e-5))])


GRIDS = {
    "100 people, 5 × 6": (Plan(100), 5, 6, False),
    "400 people, 8 × 10": (Plan(400), 8, 10, False),
    "400, weights, among those who know": (Plan(400, 0.5), 6, 8, True),
    "600 in 30 clusters": (Plan(600, 0.3, 30, 0.2), 5, 6, False),
}


def grid_findings(
    plan: Plan, n_brands: int, n_attributes: int, known: bool, seed: int
) -> np.ndarray:
    """Whether a grid with no image is called significant, and the share of its cells that are.

    People differ in how much they tick, in the brands that they like, and in their words.
    """
    random = np.random.default_rng(seed)
    frame, options = plan.sample(random)
    shape = len(frame), n_brands, n_attributes
    chances = np.outer(np.linspace(0.9, 0.2, n_brands), np.linspace(0.8, 0.25, n_attributes))
    leanings = 0.6 * plan.leanings(random, frame, n_brands * n_attributes).reshape(shape)
    leanings += 0.4 * random.standard_normal((len(frame), 1, 1))
    leanings += 0.6 * random.standard_normal((len(frame), n_brands, 1))
    leanings += 0.12**0.5 * random.standard_normal((len(frame), 1, n_attributes))
    given = (leanings < ndtri(chances)).astype(np.int8)
    if known:
        given[random.random(shape[:2]) > np.linspace(0.95, 0.3, n_brands)] = GAP
    source = open_frame(frame)
    margins = [Margin("", tuple(map(str, range(n))), np.zeros(n, bool)) for n in shape[1:]]
    sampling = weighted_rows(source, options)[1].sampling
    table = tick_table(open_sample(source, options), sampling, tuple(margins), given)
    verdict = fit_table(table, 2, "principal", source).contingency.verdict
    return np.array([verdict.p_value <= 0.05, (np.abs(residuals_of(table)) > 1.96).mean()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    scale = parser.parse_args().scale

    def report(title: str, trial, count: int, *arguments, digits=(1,) * 4) -> None:
        found = np.mean([trial(*arguments, seed) for seed in range(round(count * scale))], axis=0)
        print_row(title, *(f"{each:.{n}%}" for each, n in zip(found, digits, strict=False)))

    print_header("coverage of 95% intervals", *(f"share of {each:.0%}" for each in SHARES))
    for title, plan in PLANS.items():
        report(title, coverage, 100, plan)
    print_header("rows with a false letter", *GROUPS, "p < 0.05", "p < 0.001", "p < 0.00001")
    for title, plan in PLANS.items():
        report(title, false_findings, 300, plan, digits=(1, 1, 1, 1, 1, 3, 4))
    print_header("grids with no image", "called significant", "cells with p < 0.05")
    for title, grid in GRIDS.items():
        report(title, grid_findings, 2_000, *grid)


if __name__ == "__main__":
    main()
