"""Are the sentences, tests, intervals and clusters right, on simulated data of known truth?

    python benchmarks/simulations.py [--only claims tests coverage verdicts groups] [--scale 0.1]

The tests in tests/inference and tests/interpretation run the same functions a few times each.
"""

import argparse
import sys
import warnings
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

import framestat as fs
from framestat._numerics.ellipses import Ellipses

Outcome = dict[str, float]
Trial = Callable[[np.random.Generator], Outcome]
POPULATION = 300_000
SAMPLE = 1_000
CLAIM_TRIALS = 100
LOADINGS = ((0.85, 0.85, 0.8, 0.8, 0.75), (0.8, 0.75, 0.75))
QUESTIONS = [f"q{trait}{item}" for trait in (0, 1) for item in range(len(LOADINGS[trait]))]
_CUTS = ([0.2], [-0.5, 0.6], [-0.8, 0.1, 1.0])


def simulate_traits(random, n_rows, loadings=LOADINGS, correlation=0.2) -> pd.DataFrame:
    """Ordered answers `q<trait><item>` to correlated traits, and the numbers `x...` behind them."""
    shared, columns = random.standard_normal(n_rows), {}
    for trait, strengths in enumerate(loadings):
        score = correlation**0.5 * shared + (1 - correlation) ** 0.5 * random.normal(size=n_rows)
        for item, strength in enumerate(strengths):
            latent = strength * score + (1 - strength**2) ** 0.5 * random.normal(size=n_rows)
            columns[f"q{trait}{item}"] = np.searchsorted(_CUTS[item % 3], latent)
            columns[f"x{trait}{item}"] = latent
    return pd.DataFrame(columns)


def simulate_groups(random, n_rows, n_groups, loyalty=0.7) -> tuple[pd.DataFrame, np.ndarray]:
    """Twelve questions. A member gives their group's answer with this chance, or else any."""
    groups = random.choice(n_groups, n_rows, p=(p := 2 + np.arange(n_groups)) / p.sum())
    loyal = random.random((n_rows, 12)) < loyalty
    answers = np.where(loyal, groups[:, None], random.integers(n_groups, size=(n_rows, 12)))
    return pd.DataFrame(answers).add_prefix("q"), groups


def agreement(found, planted) -> float:
    """The share of members in the right cluster, once clusters are paired with groups."""
    table = pd.crosstab(np.asarray(found), np.asarray(planted)).to_numpy()
    return table[linear_sum_assignment(table, maximize=True)].sum() / table.sum()


def noise_trial(random, weighted_by: str | None, n_permutations: int = 39) -> Outcome:
    """Weights vary at random, and are three times larger in one category of `weighted_by`."""
    survey = simulate_traits(random, 300, [[0] * 6]).filter(like="q")
    survey["group"] = random.choice(3, len(survey), p=[0.2, 0.3, 0.5])
    weights = None
    if weighted_by:
        weights = np.where(survey[weighted_by] == 0, 3, 1) * random.lognormal(0, 0.5, len(survey))
    result = fs.mca(survey, n_axes=2, supplementary="group", weights=weights)
    shuffled = result.permutation_test(n_permutations, seed=_seed(random))
    groups = result.supplementary.categories
    pairs = result.compare("group")
    return {
        "permutation test, axis 1": shuffled["p_value"].iloc[0] <= 0.05,
        "typicality tests": (groups.p_values <= 0.05).to_numpy().mean(),
        "homogeneity tests": (pairs["unadjusted_p_value"] <= 0.05).mean(),
        "any of them after Holm": (pairs["p_value"] <= 0.05).any(),
    }


def _mca(survey, **options):
    return fs.mca(survey, QUESTIONS, n_axes=2, **options)


def _specific(survey):
    return _mca(survey, weights="weight", passive={"q02": [0]}, variable_weights={"q00": 2})


def _mixed(survey):
    columns = ["q00", "q01", "q02", "x03", "x04", "q10", "x11", "x12"]
    return fs.mixed(survey, columns, categorical=[c for c in columns if "q" in c], n_axes=2)


ANALYSES = {
    "MCA": _mca,
    "MCA, varimax": lambda survey: _mca(survey).rotate(2),
    "MCA, quartimin": lambda survey: _mca(survey).rotate(2, "quartimin"),
    "specific MCA, weighted": _specific,
    "class analysis": lambda survey: _mca(survey).within("member"),
    "PCAMIX, varimax": lambda survey: _mixed(survey).rotate(2),
    "CA": lambda survey: fs.crosstab(survey, "down", "across", n_axes=2),
    "CA, weighted": lambda survey: fs.crosstab(
        survey, "down", "across", weights="weight", n_axes=2
    ),
    "MCA, a category of 1%": lambda survey: fs.mca(survey, [*QUESTIONS, "rare"], n_axes=2),
}


@cache
def population() -> pd.DataFrame:
    random = np.random.default_rng(0)
    people = simulate_traits(random, POPULATION)
    return people.assign(
        weight=random.lognormal(0, 0.4, POPULATION) * (1 + people["q00"]),
        member=people["x10"] + random.normal(0, 2, POPULATION) > -0.5,
        down=2 * people["q00"] + people["q10"],
        across=2 * (people["x01"] > 0) + (people["x11"] + random.normal(size=POPULATION) > 0),
        rare=people["x00"] + random.normal(size=POPULATION) > 3.29,
    )


@cache
def truth(analysis: str):
    return ANALYSES[analysis](population())


def coverage_trial(random, analysis: str, n_resamples: int = 50) -> Outcome:
    """A sample of the population, whose own analysis is the truth."""
    sample = population().iloc[random.integers(POPULATION, size=SAMPLE)]
    result, true = ANALYSES[analysis](sample), truth(analysis)
    found, pairs = result.stability(n_resamples, seed=_seed(random)), fs.congruence(result, true)
    order, signs = pairs["matched_axis"].to_numpy() - 1, pairs["sign"].to_numpy()
    intervals, ellipses = found.categories, found.ellipses()
    if isinstance(true, fs.Analysis):
        places = true.categories.coordinates
    else:
        places = pd.concat({"down": true.rows.coordinates, "across": true.columns.coordinates})
    if "rare" in intervals.index:
        intervals, ellipses = intervals.tail(1), ellipses.tail(1)
    places = places.loc[intervals.index].to_numpy()[:, order] * signs
    variances = (
        true.rotation.variances["variance"] if true.rotation else true.eigenvalues.iloc[:, 0]
    )
    variances, axes = variances.iloc[order].to_numpy(), found.axes
    low, high = (intervals.filter(like=side).to_numpy() for side in ("_low", "_high"))
    parts = ellipses[["major", "minor", "angle"]].to_numpy().T
    return {
        "coordinates": np.mean((low <= places) & (places <= high)),
        "ellipses": Ellipses(ellipses[["x", "y"]].to_numpy(), *parts).contain(places).mean(),
        "variances": np.mean((axes.variance_low <= variances) & (variances <= axes.variance_high)),
    }


def verdict_trial(random, planted: bool, n_resamples: int = 100) -> Outcome:
    """Yes/no answers, whose only axes are the two traits; or no trait at all."""
    loadings = LOADINGS if planted else [[0] * 8]
    survey = simulate_traits(random, SAMPLE, loadings).filter(like="x") > 0
    verdicts = fs.mca(survey, n_axes=4).stability(n_resamples, seed=_seed(random)).verdicts
    kinds = {"planted": [1, 2], "noise": [3, 4]} if planted else {"noise": [1, 2, 3, 4]}
    return {
        f"{kind} axes {verdict}": np.mean([verdicts[axis] == verdict for axis in axes])
        for kind, axes in kinds.items()
        for verdict in ("stable", "fair", "unstable")
    }


def typology_trial(random, n_rows: int) -> Outcome:
    n_groups = int(random.integers(2, 7))
    survey, groups = simulate_groups(random, n_rows, n_groups)
    typology = fs.mca(survey, n_axes=5).cluster(seed=_seed(random))
    return {
        "right number": typology.n_clusters == n_groups,
        "members well placed": agreement(typology.labels, groups),
    }


def variables_trial(random) -> Outcome:
    """Two to five correlated traits of three to six variables, each categorical or numeric."""
    sizes = random.integers(3, 7, size=random.integers(2, 6))
    survey = simulate_traits(random, 500, [random.uniform(0.7, 0.85, size) for size in sizes])
    columns = [random.choice(["q", "x"]) + name[1:] for name in survey.filter(like="q")]
    found = fs.cluster_variables(survey, columns, categorical=[c for c in columns if "q" in c])
    return {
        "right number": found.n_clusters == len(sizes),
        "members well placed": agreement(found.clusters["cluster"], [c[1] for c in columns]),
    }


def _seed(random) -> int:
    return int(random.integers(2**31))


def repeat(trial: Trial, n_trials: int, seed: int = 1) -> pd.DataFrame:
    """A row per trial."""
    return pd.DataFrame(
        [trial(np.random.default_rng([seed, n])) for n in range(n_trials)], dtype=float
    )


def run_parts(parts: dict[str, tuple[Callable[[int], None], int]], description: str) -> None:
    """Those that the command line names, each with its number of trials."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", default=list(parts), help=", ".join(parts))
    parser.add_argument("--scale", type=float, default=1, help="of the numbers of trials")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", fs.FramestatWarning)
    for run, count in map(parts.__getitem__, arguments.parts):
        run(max(round(count * arguments.scale), 2))


STUDIES: dict[str, dict[str, tuple[Trial, int]]] = {
    "tests": {
        "equal weights": (partial(noise_trial, weighted_by=None), 1_000),
        "weights tied to the groups": (partial(noise_trial, weighted_by="group"), 1_000),
        "weights tied to an active variable": (partial(noise_trial, weighted_by="q02"), 1_000),
    },
    "coverage": {name: (partial(coverage_trial, analysis=name), 200) for name in ANALYSES},
    "verdicts": {
        "two traits": (partial(verdict_trial, planted=True), 100),
        "pure noise": (partial(verdict_trial, planted=False), 100),
    },
    "groups": {
        "typology, 600 rows": (partial(typology_trial, n_rows=600), 100),
        "typology, 20,000 rows": (partial(typology_trial, n_rows=20_000), 30),
        "variables, 500 rows": (variables_trial, 200),
    },
}


def main() -> None:
    names = ["claims", *STUDIES]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the numbers of trials")
    arguments = parser.parse_args()
    if "claims" in arguments.only:
        # Run as a script, this file does not see its own package.
        sys.path.insert(0, str(Path(__file__).parents[1]))
        from benchmarks.claims import print_table

        print_table(max(round(CLAIM_TRIALS * arguments.scale), 2))
    for study in (name for name in arguments.only if name in STUDIES):
        print(f"{study}: mean ± standard error, in %")
        for case, (trial, n_trials) in STUDIES[study].items():
            found = 100 * repeat(trial, max(round(n_trials * arguments.scale), 2))
            figures = [f"{name} {x.mean():.1f} ± {x.sem():.1f}" for name, x in found.items()]
            print(f"  {case} ({len(found)} trials): {'; '.join(figures)}", flush=True)


if __name__ == "__main__":
    main()
