"""Each claim of a report: a survey of which it is false, and one of which it is plainly true."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

import framestat as fs
from benchmarks import derived_claims, planted
from benchmarks.planted import Plan
from framestat._interpretation.cautions.review import KINDS as CAUTIONS
from framestat._interpretation.findings.artefacts import find_artefacts
from framestat._interpretation.findings.contrasts import atypical

SIZES = (100, 300, 1_000, 5_000)
Case = Callable[[Plan], float]
"""Whether the claim is made."""


@dataclass(frozen=True)
class Claim:
    false: Case
    true: Case | None
    fewest_answers: int = 2
    fewest_rows: int = 0
    """With fewer, the true case is not plain: no test could be sure of it."""


def says(result, *kinds: str, variable: str | None = None) -> bool:
    rows = result.findings
    rows = rows if variable is None else rows[rows["variable"] == variable]
    return bool(rows["kind"].isin(kinds).any())


def _n_read(result: fs.Analysis) -> int:
    return int((result.findings["kind"] == "poles").sum())


def _sometimes_rotated(plan: Plan, result: fs.Analysis) -> fs.Analysis:
    return result.rotate() if plan.random.random() < 0.5 else result


def _sound(plan: Plan) -> fs.Analysis:
    """Two correlated traits, on their two axes. Grids answered alike may put a curve before one."""
    plan = replace(plan, alike=None)
    frame = planted.traits(plan, (8, 7), loading=0.75, correlation=0.35)
    return _sometimes_rotated(plan, plan.mca(frame, n_axes=2))


def _excess_of_axes(plan: Plan) -> int:
    """Of one to five traits. Scales are read as numbers: as categories they add horseshoes."""
    count = int(plan.random.integers(1, 6))
    frame = planted.traits(plan, [5] * count, correlation=0.3)
    return (plan.mca if plan.n_answers == 2 else plan.mixed)(frame, n_axes="test").n_axes - count


def _five_traits(plan: Plan) -> bool:
    return says(plan.mca(planted.traits(plan, [5] * 5, correlation=0.3), n_axes=2), "more_axes")


def _unrelated_background(plan: Plan) -> bool:
    result = plan.mca(planted.with_unrelated_background(plan))
    return says(result, "gap", "small_gap", "correlation")


def _background(kind: str, variable: str, gap: float) -> Case:
    return lambda plan: says(
        plan.mca(planted.with_background(plan, gap), n_axes=2), kind, variable=variable
    )


def _marked_groups(plan: Plan) -> float:
    """The share of the marks, since each is a test of its own and is said to be."""
    frame = planted.traits(plan).assign(group=plan.random.integers(5, size=plan.n_rows))
    fit = plan.mca(frame, n_axes=2)._fit
    return float(atypical(fit, fit.supplementary_points).mean())


def _strong_traits(plan: Plan) -> bool:
    count = int(plan.random.choice([1, 3, 5]))
    frame = planted.traits(plan, [8] * count, loading=0.92)
    return says(_sometimes_rotated(plan, plan.mca(frame, n_axes=2 * count)), "horseshoe")


def _grid_of_segments(plan: Plan) -> bool:
    return says(plan.mca(planted.segments(plan, int(plan.random.integers(3, 7)))), "horseshoe")


def _grid_answered_alike(plan: Plan) -> bool:
    """Whether nothing but its one trait is left as a dimension of a grid."""
    random = plan.random
    plan = replace(plan, alike=random.random(plan.n_rows) < random.uniform(0.1, 0.3))
    frame = planted.traits(plan, [int(random.integers(6, 11))], loading=random.uniform(0.6, 0.85))
    if random.random() < 0.5:
        frame = frame.astype(pd.CategoricalDtype(range(1, plan.n_answers + 1), ordered=True))
    return find_artefacts(plan.mca(frame)._fit).n_real == 1


def _strong_structure(plan: Plan) -> fs.Analysis:
    """What is most like a style or a skipped block, and is neither."""
    random = plan.random
    if random.random() < 0.4:
        return plan.mca(planted.segments(plan, int(random.integers(2, 6))))
    sizes, keyed = [6] * int(random.integers(1, 4)), bool(random.random() < 0.5)
    options = {"loading": random.uniform(0.6, 0.92), "correlation": random.uniform(0, 0.4)}
    return plan.mca(planted.traits(plan, sizes, **options, keyed=keyed))


def _style(**strengths: float) -> Case:
    return lambda plan: says(
        plan.mca(planted.styled(plan, **strengths), n_axes=4), "response_style"
    )


def _skipped(kind: str, *, filtered: bool) -> Case:
    return lambda plan: says(plan.mca(planted.skipped(plan, filtered=filtered), n_axes=3), kind)


def _four_people(plan: Plan) -> bool:
    if plan.random.random() < 0.5:
        return says(plan.mixed(planted.with_outliers(plan, 4)), "few_individuals")
    return says(plan.mca(planted.with_odd_answers(plan, 4, 7)), "few_individuals")


def _rare_answers(plan: Plan) -> bool:
    frame = planted.with_odd_answers(plan, plan.n_rows // 40, 4)
    return says(plan.mca(frame, n_axes=3), "rare_category", "few_individuals")


def _heavy_variable(plan: Plan) -> bool:
    frame = planted.traits(plan).assign(q_heavy=plan.answers(plan.normal(1))["q0"])
    return says(plan.mca(frame, variable_weights={"q_heavy": 15}), "single_variable")


def _two_traits(*sizes: int) -> Case:
    """Questions alike in every way, so that traits of as many questions are exactly tied."""

    def case(plan: Plan) -> bool:
        frame = plan.answers(plan.latent(sizes, 0.75)[0], unevenness=0)
        return says(plan.mca(frame, n_axes=2), "close_axes")

    return case


def _table(strength: float) -> Case:
    def case(plan: Plan) -> bool:
        frame = planted.traits(plan, [2], loading=strength)
        return says(fs.crosstab(frame, "q0", "q1", weights=plan.weights), "poles")

    return case


def _within_a_class(loading: float) -> Case:
    """A third of the people, among whom some answers are far rarer than among the others."""

    def case(plan: Plan) -> bool:
        inside = plan.random.random(plan.n_rows) < 1 / 3
        latent = plan.latent([8], loading)[0] + np.outer(inside, plan.random.normal(0, 0.7, 8))
        return _n_read(plan.mca(plan.answers(latent), n_axes=2).within(inside)) > 0

    return case


def _continuum(plan: Plan) -> bool:
    sizes = [int(plan.random.integers(5, 11))] * int(plan.random.integers(1, 3))
    frame = planted.traits(plan, sizes, loading=plan.random.uniform(0.6, 0.92))
    return says(plan.mca(frame).cluster(), "groups")


def _segments(plan: Plan) -> bool:
    count = int(plan.random.integers(2, 9))
    typology = plan.mca(planted.segments(plan, count, 0.65), n_axes="test").cluster()
    return typology.n_clusters == count and says(typology, "groups")


def _variable_clusters(plan: Plan, sizes: list[int]) -> int:
    frame = planted.traits(plan, sizes).astype(str)
    return fs.cluster_variables(frame, weights=plan.weights).n_clusters


CLAIMS = {
    "poles": Claim(
        lambda plan: _n_read(plan.mca(planted.noise(plan))) > 0,
        lambda plan: _n_read(plan.mca(planted.traits(plan), n_axes=2)) == 2,
    ),
    "poles of a two-way table": Claim(_table(0), _table(0.9)),
    "poles within a class": Claim(_within_a_class(0), _within_a_class(0.8), 2, 300),
    "chance": Claim(
        lambda plan: says(plan.mca(planted.traits(plan), n_axes=2), "chance"),
        lambda plan: says(plan.mca(planted.noise(plan)), "chance"),
    ),
    'n_axes="test"': Claim(lambda p: _excess_of_axes(p) > 0, lambda p: _excess_of_axes(p) == 0),
    "more_axes": Claim(lambda plan: says(_sound(plan), "more_axes"), _five_traits),
    "gap": Claim(_unrelated_background, _background("gap", "side", 1.5)),
    "small_gap": Claim(
        _background("small_gap", "side", 0), _background("small_gap", "side", 0.35), 2, 1_000
    ),
    "small_gap of non-respondents": Claim(
        _background("small_gap", "silent", 0), _background("small_gap", "silent", 1.5)
    ),
    "correlation": Claim(
        lambda plan: says(plan.mca(planted.with_unrelated_background(plan)), "correlation"),
        _background("correlation", "number", 0),
    ),
    "bold test values": Claim(_marked_groups, None),
    "horseshoe": Claim(
        lambda plan: says(plan.mca(planted.segments(plan, 3)), "horseshoe"), _strong_traits, 3
    ),
    "horseshoe of a grid that some answer alike": Claim(_grid_of_segments, _grid_answered_alike, 3),
    "response_style of the ends": Claim(
        lambda plan: says(_strong_structure(plan), "response_style"), _style(ends=0.7), 3
    ),
    "response_style of agreeing": Claim(_style(), _style(agreeing=0.65), 3),
    "non_response": Claim(
        lambda plan: says(_strong_structure(plan), "non_response", "filter"),
        _skipped("non_response", filtered=False),
    ),
    "filter": Claim(_skipped("filter", filtered=False), _skipped("filter", filtered=True)),
    "few_individuals": Claim(lambda p: says(_strong_structure(p), "few_individuals"), _four_people),
    "rare_category": Claim(lambda plan: says(_sound(plan), "rare_category"), _rare_answers),
    "single_variable": Claim(lambda plan: says(_sound(plan), "single_variable"), _heavy_variable),
    "close_axes": Claim(_two_traits(16, 5), _two_traits(8, 8)),
    "any caution": Claim(lambda plan: says(_sound(plan), *CAUTIONS), None),
    "groups": Claim(_continuum, _segments),
    "clusters of variables": Claim(
        lambda plan: _variable_clusters(plan, [12]) > 1,
        lambda plan: _variable_clusters(plan, [4] * 5) == 5,
    ),
    **{name: Claim(*cases) for name, cases in derived_claims.CASES.items()},
}


def rate(name: str, side: str, n_rows: int, n_trials: int) -> float:
    """How often the claim is made in its "false" or its "true" case; NaN if there is none."""
    claim = CLAIMS[name]
    case = getattr(claim, side)
    if case is None or (side == "true" and n_rows < claim.fewest_rows):
        return np.nan
    seeds = ([*name.encode(), side == "true", n_rows, trial] for trial in range(n_trials))
    plans = (Plan.draw(np.random.default_rng(s), n_rows, claim.fewest_answers) for s in seeds)
    return float(np.mean([case(plan.untidy()) for plan in plans]))


def print_table(n_trials: int) -> None:
    print(f"claims: % of {n_trials} surveys of each size in which the claim is made")
    sizes = [f"{size:,}" for size in SIZES]
    heads = ["claim", "false, in all", *sizes, f"true, {sizes[0]}", *sizes[1:]]
    print(f"| {' | '.join(heads)} |\n|" + "---|" * len(heads))
    for name in CLAIMS:
        false, true = (
            [100 * rate(name, side, n, n_trials) for n in SIZES] for side in ("false", "true")
        )
        cells = ("" if np.isnan(each) else f"{each:.0f}" for each in (*false, *true))
        print(f"| {name} | {np.mean(false):.1f} | {' | '.join(cells)} |", flush=True)
