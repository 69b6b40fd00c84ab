"""Do tests and intervals hold under a design, on simulated clustered samples of known truth?

    python -m benchmarks.designs [--only groups tables chance coverage] [--trials 2000]

Each column is a kind of sample, and every sample has a seed of its own. Every rejection is false,
but for the real axes. The last column is the largest standard error in its row.
"""

import argparse
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit
from threadpoolctl import threadpool_limits

import framestat as fs
from benchmarks.clustered_samples import PLANS, QUESTIONS, Plan, simulate
from framestat._numerics.ellipses import Ellipses

Outcome = dict[str, float]
Trial = Callable[[np.random.Generator, Plan], Outcome]
_LEVEL = 0.05
_RESAMPLES = 60
_TRIALS_AT_ONCE = 50


def groups_trial(random: np.random.Generator, plan: Plan) -> Outcome:
    survey, options = simulate(random, plan)
    fit = partial(fs.mca, survey.assign(everyone=0), QUESTIONS, n_axes=2)
    result = fit(supplementary=["group", "region", "rare", "everyone"], **options)
    groups = result.supplementary.categories
    rejected = groups.p_values <= _LEVEL
    naive = fit(supplementary=["group"], weights="weight").supplementary.categories
    claims = fit(supplementary=["group", "number"], **options).findings["kind"]
    return {
        "design effect of the mean score": groups.design_effects.loc["everyone"].to_numpy().mean(),
        "`p_values`, the design ignored": _share(naive.p_values <= _LEVEL),
        "`p_values`, groups across units": _share(rejected.loc["group"]),
        "`p_values`, groups of whole units": _share(rejected.loc["region"]),
        "`p_values`, a group of 3%": _share(rejected.loc["rare"]),
        "`compare`, groups across units": _share(_pairs(result, "group")),
        "`compare`, groups of whole units": _share(_pairs(result, "region")),
        "`share_p_value`, groups across units": result.between("group").share_p_value <= _LEVEL,
        "`share_p_value`, groups of whole units": result.between("region").share_p_value <= _LEVEL,
        "`share_p_value`, a group of 3%": result.between("rare").share_p_value <= _LEVEL,
        "any gap or correlation in `findings`": claims.isin(
            ["gap", "small_gap", "correlation"]
        ).any(),
    }


def tables_trial(random: np.random.Generator, plan: Plan) -> Outcome:
    survey, options = simulate(random, plan)
    survey["fine"] = np.searchsorted(ndtri(np.arange(1, 8) / 8), survey["number"])
    tables = {
        "4 × 3": ("group", "q01"),
        "8 × 4": ("fine", "q02"),
        "2 × 3, a group of 3%": ("rare", "q11"),
        "3 × 2, groups of whole units": ("region", "q00"),
        "6 × 3, groups of whole units": ("district", "q11"),
    }
    found = {name: fs.crosstab(survey, *pair, **options) for name, pair in tables.items()}
    return {
        f"`independence_p_value`, {name}": each.independence_p_value <= _LEVEL
        for name, each in found.items()
    } | {f"`chi2`, {name}": each.chi2.p_value <= _LEVEL for name, each in found.items()}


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
    table = fs.crosstab(survey, "q01", "q02", n_axes=1, **options)
    for name, own in (("", result), (", rotated", result.rotate(2)), (", a table", table)):
        stable, (variance, places) = own.stability(_RESAMPLES, seed=seed), _truths()[name]
        axis, points = stable.axes.iloc[0], stable.categories
        places = places * np.sign(places @ points["axis_1"])
        found[f"`stability`, variance{name}"] = axis.variance_low <= variance <= axis.variance_high
        found[f"`stability`, coordinates{name}"] = _share(
            (points["axis_1_low"] <= places) & (places <= points["axis_1_high"])
        )
    return found


def outcomes(trial: Trial, plan: str, seeds: Iterable[int]) -> pd.DataFrame:
    key = zlib.crc32(f"{trial.__name__} {plan}".encode())
    with threadpool_limits(1):
        found = [trial(np.random.default_rng([key, seed]), PLANS[plan]) for seed in seeds]
    return pd.DataFrame(found).astype(float)


@cache
def _population() -> pd.DataFrame:
    return simulate(np.random.default_rng(1), Plan(30_000, 0))[0][QUESTIONS]


@cache
def _truths() -> dict[str, tuple[float, np.ndarray]]:
    """The population's first axis: its variance, and its points' coordinates."""
    result, found = fs.mca(_population(), n_axes=2), {}
    for name, own in (("", result), (", rotated", result.rotate(2))):
        places = own.categories.coordinates["axis_1"]
        variance = places**2 @ own.categories.summary["frequency"] / len(QUESTIONS)
        found[name] = variance, places.to_numpy()
    table = fs.crosstab(_population(), "q01", "q02", n_axes=1)
    places = pd.concat([table.rows.coordinates, table.columns.coordinates])["axis_1"].to_numpy()
    return found | {", a table": (table.eigenvalues["eigenvalue"].iloc[0], places)}


def _pairs(result: fs.Analysis, variable: str) -> pd.Series:
    return result.compare(variable)["unadjusted_p_value"] <= _LEVEL


def _share(flags: pd.DataFrame | pd.Series) -> float:
    return float(flags.to_numpy().mean())


def _print_rows(found: list[pd.DataFrame]) -> None:
    for name in found[0]:
        form = "{:.1f}" if name.startswith("design effect") else "{:.1%}"
        cells = [*(each[name].mean() for each in found), max(each[name].sem() for each in found)]
        print(f"| {name} | " + " | ".join(map(form.format, cells)) + " |", flush=True)


def main() -> None:
    parts = {
        "groups": (groups_trial, 1),
        "tables": (tables_trial, 1),
        "chance": (chance_trial, 4),
        "coverage": (coverage_trial, 2),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--trials", type=int, default=2000, help="half or a quarter where slow")
    arguments = parser.parse_args()
    print("| | " + " | ".join(PLANS) + " | ± |\n|---|---|" + "---|" * len(PLANS))
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for trial, slowness in (parts[name] for name in arguments.only):
            seeds = range(arguments.trials // slowness)
            runs = [seeds[at : at + _TRIALS_AT_ONCE] for at in seeds[::_TRIALS_AT_ONCE]]
            started = [pool.map(partial(outcomes, trial, plan), runs) for plan in PLANS]
            _print_rows([pd.concat(each) for each in started])


if __name__ == "__main__":
    main()
