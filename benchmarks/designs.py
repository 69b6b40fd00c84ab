"""Do tests and intervals hold under a design, on simulated clustered samples of known truth?

    python -m benchmarks.designs [--only tests chance coverage] [--trials 400]

Each column is a kind of sample. The groups have nothing to do with the answers, but both cluster
in the sampling units, so every rejection is false.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import stdtrit

import framestat as fs
from framestat._numerics.ellipses import Ellipses

Outcome = dict[str, float]
LOADINGS = ((0.85, 0.85, 0.8, 0.8, 0.75), (0.75, 0.7, 0.7))
QUESTIONS = [f"q{trait}{item}" for trait in (0, 1) for item in range(len(LOADINGS[trait]))]
_CUTS = ([0.2], [-0.5, 0.6], [-0.8, 0.1, 1.0])
_LEVEL = 0.05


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
        return self.n_units - (1 if self.method == "jackknife" else self.n_strata)


PLANS = {
    "30 units, unclustered": Plan(30, 0),
    "30 units": Plan(30, 0.05),
    "30 units, very alike": Plan(30, 0.12),
    "15 strata of 2, weights": Plan(30, 0.08, 15, 0.5),
    "100 units, 10 strata, weights": Plan(100, 0.2, 10, 0.5, unit_size=12),
    "30 jackknife replicates": Plan(30, 0.08, 1, 0.5, "jackknife"),
    "60 bootstrap replicates": Plan(60, 0.1, 1, 0.5, "bootstrap", 20),
}


def simulate(
    random: np.random.Generator, plan: Plan, loadings=LOADINGS
) -> tuple[pd.DataFrame, dict]:
    """A sample, and the options that describe it."""
    sizes = random.integers(2 * plan.unit_size // 3, 4 * plan.unit_size // 3 + 1, plan.n_units)
    units = np.repeat(np.arange(plan.n_units), sizes)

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
    }
    options = {"weights": "weight", "strata": "stratum", "psu": "unit"}
    if plan.method:
        count = plan.n_units
        factors = (1 - np.eye(count)) * count / (count - 1)
        if plan.method == "bootstrap":
            factors = (
                random.multinomial(count - 1, [1 / count] * count, count) * count / (count - 1)
            )
        columns |= {f"rep{at}": columns["weight"] * own[units] for at, own in enumerate(factors)}
        options = {
            "weights": "weight",
            "replicate_weights": "rep*",
            "replicate_method": plan.method,
        }
    return pd.DataFrame(columns), options


def tests_trial(random: np.random.Generator, plan: Plan) -> Outcome:
    survey, options = simulate(random, plan)
    result = fs.mca(
        survey, QUESTIONS, n_axes=2, supplementary=["group", "region", "rare"], **options
    )
    rejected = result.supplementary.categories.p_values <= _LEVEL
    naive = fs.mca(survey, QUESTIONS, n_axes=2, supplementary=["group"], weights="weight")
    alone = fs.mca(survey, QUESTIONS, n_axes=2, supplementary=["group", "number"], **options)
    claims = alone.findings["kind"].isin(["gap", "small_gap", "correlation"])
    everyone = result.supplement(
        pd.DataFrame({"all": np.zeros(len(survey), int)})
    ).supplementary.categories

    def related(first: str, second: str) -> bool:
        return fs.crosstab(survey, first, second, **options).chi2.p_value <= _LEVEL

    return {
        "design effect of the mean score": everyone.design_effects.loc["all"].to_numpy().mean(),
        "`p_values`, the design ignored": _share(naive.supplementary.categories.p_values <= _LEVEL),
        "`p_values`, groups across units": _share(rejected.loc["group"]),
        "`p_values`, groups of whole units": _share(rejected.loc["region"]),
        "`p_values`, a group of 3%": _share(rejected.loc["rare"]),
        "`compare`, groups across units": _share(_pairs(result, "group")),
        "`compare`, groups of whole units": _share(_pairs(result, "region")),
        "χ², 4 × 3": np.mean([related("group", "q01"), related("group", "q11")]),
        "χ², 3 × 2, groups of whole units": np.mean([related("region", q) for q in ("q00", "q10")]),
        "any gap or correlation in `findings`": claims.any(),
    }


def chance_trial(random: np.random.Generator, plan: Plan) -> Outcome:
    noise, options = simulate(random, plan, [[0] * 8])
    result = fs.mca(noise, "q*", n_axes=2, **options)
    shuffled = result.permutation_test(39, seed=int(random.integers(2**31)))
    survey, options = simulate(random, plan)
    real = fs.mca(survey, QUESTIONS, n_axes=2, supplementary=["group"], **options)
    profiles = real.cluster(3).profiles.xs("group", level="variable")
    return {
        "an axis above chance, in noise": result._fit.chance.count > 0,
        "`permutation_test`, in noise": shuffled["p_value"].iloc[0] <= _LEVEL,
        "two real axes are found": real._fit.chance.count >= 2,
        "a typology's profile": _share(profiles["test_value"].abs() > 1.96),
    }


def coverage_trial(random: np.random.Generator, plan: Plan) -> Outcome:
    survey, options = simulate(random, plan)
    result = fs.mca(survey, QUESTIONS, n_axes=2, supplementary=["group"], **options)
    groups, seed = result.supplementary.categories, int(random.integers(2**31))
    centre = result.transform(_population().iloc[:50_000]).mean().to_numpy()
    truth = centre / np.sqrt(result.eigenvalues["eigenvalue"].to_numpy()[:2])
    margins = stdtrit(plan.freedom, 0.975) * groups.standard_errors
    drawn = groups.ellipses()
    ellipses = Ellipses(
        drawn[["x", "y"]].to_numpy(),
        *(drawn[name].to_numpy() for name in ("confidence_major", "confidence_minor", "angle")),
    )
    found = {
        "coordinate ± t × standard error": _share((groups.coordinates - truth).abs() <= margins),
        "confidence ellipses": ellipses.contain(centre).mean(),
    }
    for name, own in (("", result), (", rotated", result.rotate(2))):
        stable, true = own.stability(60, seed=seed), _truth(bool(name))
        axes, points = stable.axes, stable.categories
        variance = true.categories.coordinates.pow(2).mul(true.categories.summary["frequency"], 0)
        variance = variance.sum().iloc[0] / len(QUESTIONS)
        places = true.categories.coordinates["axis_1"]
        places = places * np.sign(places @ points["axis_1"])
        low, high = axes["variance_low"].iloc[0], axes["variance_high"].iloc[0]
        found[f"`stability`, variance{name}"] = low <= variance <= high
        found[f"`stability`, coordinates{name}"] = _share(
            places.between(points["axis_1_low"], points["axis_1_high"])
        )
    return found


def rates(trial: Callable[[np.random.Generator, Plan], Outcome], plan: Plan, count: int) -> Outcome:
    random = np.random.default_rng(0)
    return pd.DataFrame([trial(random, plan) for _ in range(count)]).astype(float).mean().to_dict()


@cache
def _population() -> pd.DataFrame:
    return simulate(np.random.default_rng(1), Plan(10_000, 0))[0][QUESTIONS]


@cache
def _truth(rotated: bool) -> fs.Analysis:
    result = fs.mca(_population(), n_axes=2)
    return result.rotate(2) if rotated else result


def _pairs(result: fs.Analysis, variable: str) -> pd.Series:
    return result.compare(variable)["unadjusted_p_value"] <= _LEVEL


def _share(flags: pd.DataFrame | pd.Series) -> float:
    return float(flags.to_numpy().mean())


def main() -> None:
    parts = {
        "tests": (tests_trial, 1),
        "chance": (chance_trial, 2),
        "coverage": (coverage_trial, 4),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--trials", type=int, default=400, help="half or a quarter where slow")
    arguments = parser.parse_args()
    print("| | " + " | ".join(PLANS) + " |\n|---|" + "---|" * len(PLANS))
    for trial, slowness in (parts[name] for name in arguments.only):
        found = [rates(trial, plan, arguments.trials // slowness) for plan in PLANS.values()]
        for name in found[0]:
            form = "{:.1f}" if name.startswith("design effect") else "{:.1%}"
            print(
                f"| {name} | " + " | ".join(form.format(each[name]) for each in found) + " |",
                flush=True,
            )


if __name__ == "__main__":
    main()
