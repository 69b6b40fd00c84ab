"""Are segments found, judged and typed as they claim to be, on simulated surveys of known truth?

python -m benchmarks.segment_claims [--scale 0.1] [recovery continua classes typing ...]

The tests in tests/inference run the same functions on a few surveys.
"""

from functools import partial

import numpy as np
import pandas as pd

from benchmarks.measure import print_header, print_row
from benchmarks.segment_surveys import CONTINUA, FLAWS, Classes, Survey, continuum
from benchmarks.simulations import Outcome, repeat, run_parts

SETTINGS = {"tidy": (), "gaps and weights": ("gaps", "weights"), "those and straightliners": FLAWS}


def _shape(random) -> tuple[int, int, int]:
    """Numbers of rows, questions and classes."""
    return random.choice([500, 1_000, 2_000]), random.integers(10, 25), int(random.integers(2, 7))


def _rand_index(first, second) -> float:
    """Hubert and Arabie's adjusted one."""
    table = pd.crosstab(np.asarray(first), np.asarray(second)).to_numpy(float)
    parts = (table, table.sum(axis=0), table.sum(axis=1), table.sum())
    both, columns, rows, every = (np.sum(each * (each - 1)) for each in parts)
    return (both - rows * columns / every) / ((rows + columns) / 2 - rows * columns / every)


def recovery_trial(random, n_rows: int, flaws=(), accuracy: float = 0.9) -> Outcome:
    """Of the sincere people who get a class. Straightliners may be set aside, as is advised."""
    _, n_questions, count = _shape(random)
    classes = Classes.planted(random, count, n_questions, accuracy, flaws)
    answers, members = classes.draw(random, n_rows)
    survey = Survey.of(random, answers, flaws)
    result = survey.mca()
    labels = result.cluster(count, method="latent").labels
    rows = labels.notna().to_numpy() & survey.is_sincere
    best = _rand_index(members[rows], classes.likeliest(survey.answers)[rows])
    chosen = result.cluster(method="latent")
    found = {"latent": labels, "chosen": chosen.labels, "ward": result.cluster(count).labels}
    return {
        "true": best,
        **{name: best - _rand_index(members[rows], own[rows]) for name, own in found.items()},
        "right": np.sum(chosen.sizes["frequency"] >= 0.04) == count,
    }


def verdict_trial(random, kind: str, flaws=()) -> Outcome:
    """A continuum is cut into two to six parts. Classes are asked for in their true number,
    and one more if there are straightliners."""
    n_rows, n_questions, count = _shape(random)
    if kind in CONTINUA:
        answers = continuum(random, kind, n_rows, n_questions)
    else:
        classes = Classes.planted(random, count, n_questions, 0.99 if "far" in kind else 0.9, flaws)
        varies = "varied" in kind
        answers = classes.draw_varied(random, n_rows) if varies else classes.draw(random, n_rows)[0]
        count += "straightliners" in flaws
    result = Survey.of(random, answers, flaws).mca()
    return {
        f"{method} {verdict}": said == verdict
        for method in ("latent", "ward")
        for said in result.cluster(count, method=method).findings["kind"]
        for verdict in ("groups", "continuum")
    }


def typing_trial(random, n_rows: int, kind: str, method: str = "latent") -> Outcome:
    """The accuracy that a tool states, less its agreement with the typology on 5,000 new rows."""
    _, n_questions, count = _shape(random)
    if kind in CONTINUA:
        answers = continuum(random, kind, n_rows + 5_000, n_questions)
    else:
        answers = Classes.planted(random, count, n_questions, 0.9).draw(random, n_rows + 5_000)[0]
    survey, fresh = (Survey.of(random, own, FLAWS) for own in np.split(answers, [n_rows]))
    typology = survey.mca().cluster(count, method=method)
    tool = typology.typing_tool(int(random.integers(4, 9)))
    typed, whole = (each.predict(fresh.frame).astype(float) for each in (tool, typology))
    found = np.average(typed == whole, weights=fresh.weights * (typed + whole).notna())
    error = tool.accuracy - found
    return {"stated": tool.accuracy, "error": error, "size": abs(error), "near": abs(error) <= 0.03}


def stability_trial(random, kind: str, method: str) -> Outcome:
    """The mean Jaccard index that is stated, and that with the segments of three new samples."""
    (_, n_questions, count), n_rows = _shape(random), 500
    if kind in CONTINUA:
        answers = continuum(random, kind, 4 * n_rows, n_questions)
    else:
        answers = Classes.planted(random, count, n_questions, 0.9).draw(random, 4 * n_rows)[0]
    surveys = [Survey.of(random, own) for own in np.split(answers, 4)]
    own, *others = (each.mca(n_axes=4).cluster(count, method=method) for each in surveys)
    found = []
    for other in others:
        both = pd.crosstab(own.labels, other.predict(surveys[0].frame)).to_numpy()
        found.append((both / (both.sum(1)[:, None] + both.sum(0) - both)).max(axis=1).mean())
    return {"stated": own.stability(20)["jaccard"].mean(), "found": np.mean(found)}


def likelihood_trial(random, kind: str, flaws=()) -> Outcome:
    """The gain per row on StepMix, with ten starts and on the rows that get a class."""
    from benchmarks.segments import stepmix_height

    (_, n_questions, count), n_rows = _shape(random), 500
    if kind in CONTINUA:
        answers = continuum(random, kind, n_rows, n_questions)
    else:
        answers = Classes.planted(random, count, n_questions, 0.9).draw(random, n_rows)[0]
    survey = Survey.of(random, answers, flaws)
    typology = survey.mca(min_frequency=0).cluster(count, method="latent")
    rows = typology.labels.notna().to_numpy()
    placed = Survey(survey.answers[rows], survey.weights[rows], survey.is_sincere[rows])
    return {"gain": typology.log_likelihood / rows.sum() - stepmix_height(placed, count)}


def _recovery(count: int) -> None:
    shortfalls = ("latent falls short by", "if it chooses the number", "Ward by")
    print_header("surveys", "rows", "true model's index", *shortfalls, "right number")
    for name, flaws in SETTINGS.items():
        for n_rows in (500, 1_000, 3_000):
            found = repeat(partial(recovery_trial, n_rows=n_rows, flaws=flaws), count).mean()
            figures = (f"{x:.3f}" for x in found[:-1])
            print_row(f"{count}, {name}", f"{n_rows:,}", *figures, f"{found['right']:.0%}")


_SAID = ("latent: groups", "latent: a continuum", "Ward: groups", "Ward: a continuum")


def _show(name: str, found: pd.DataFrame) -> None:
    print_row(name, len(found), *(f"{x:.1%}" for x in found.mean()))


def _continua(count: int) -> None:
    print_header("continuum", "surveys", *_SAID)
    every = {}
    for seed, kind in enumerate(CONTINUA):
        for at, (name, flaws) in enumerate(SETTINGS.items()):
            trial = partial(verdict_trial, kind=kind, flaws=flaws)
            every[kind, name] = repeat(trial, count, 10 * seed + at)
        _show(kind, pd.concat([every[kind, name] for name in SETTINGS]))
    for name in SETTINGS:
        _show(f"all those, {name}", pd.concat([every[kind, name] for kind in CONTINUA]))


def _classes(count: int) -> None:
    print_header("truth", "surveys", *_SAID)
    for name, flaws in SETTINGS.items():
        _show(f"classes, {name}", repeat(partial(verdict_trial, kind="", flaws=flaws), count))
    for kind in ("varied classes", "far, varied classes"):
        _show(kind, repeat(partial(verdict_trial, kind=kind), count // 2))


def _typing(count: int) -> None:
    print_header("truth", "method", "rows", "stated", "too high by", "mean error", "within 3")
    for kind, method in (("classes", "latent"), ("two traits", "latent"), ("two traits", "ward")):
        for n_rows in (300, 1_000, 3_000):
            found = repeat(partial(typing_trial, n_rows=n_rows, kind=kind, method=method), count)
            print_row(kind, method, f"{n_rows:,}", *(f"{x:.1%}" for x in found.mean()))


def _stability(count: int) -> None:
    print_header("truth", "method", "stated", "with new samples")
    for kind in ("classes", "two traits", "five traits", "no structure"):
        for method in ("latent", "ward"):
            found = repeat(partial(stability_trial, kind=kind, method=method), count)
            print_row(kind, method, *(f"{x:.2f}" for x in found.mean()))


def _likelihood(count: int) -> None:
    print_header("truth", "surveys", "lower than StepMix's", "higher", "least gain per row")
    for kind in ("classes", "two traits"):
        for name, flaws in SETTINGS.items():
            gains = repeat(partial(likelihood_trial, kind=kind, flaws=flaws), count)["gain"]
            counts = (gains < -1e-6).sum(), (gains > 1e-6).sum()
            print_row(kind, f"{count}, {name}", *counts, f"{gains.min():.0e}")


def main() -> None:
    parts = {
        "recovery": (_recovery, 10),
        "continua": (_continua, 10),
        "classes": (_classes, 60),
        "typing": (_typing, 20),
        "stability": (_stability, 6),
        "likelihood": (_likelihood, 5),
    }
    run_parts(parts, __doc__)


if __name__ == "__main__":
    main()
