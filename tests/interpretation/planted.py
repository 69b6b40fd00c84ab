"""Simulated surveys, each with one thing planted in it."""

import numpy as np
import pandas as pd

N_ROWS = 2000


def _cut(latent, labels):
    edges = np.quantile(latent, np.linspace(0, 1, len(labels) + 1)[1:-1])
    return np.array(labels, object)[np.searchsorted(edges, latent)]


def clean(seed=0):
    """Two traits of unequal strength, and a group that differs on the first."""
    rng = np.random.default_rng(seed)
    first, second = rng.standard_normal((2, N_ROWS))

    def answers(trait):
        return _cut(trait + 0.9 * rng.standard_normal(N_ROWS), ["no", "so-so", "yes"])

    columns = {f"a{at}": answers(first) for at in range(5)}
    columns |= {f"b{at}": answers(second) for at in range(3)}
    frame = pd.DataFrame(columns)
    frame["near"] = _cut(first + rng.standard_normal(N_ROWS), ["under 20", "20-39", "40+"])
    frame["unrelated"] = rng.choice(["x", "y"], N_ROWS)
    frame["score"] = second + rng.standard_normal(N_ROWS)
    return frame


QUESTIONS = [*(f"a{at}" for at in range(5)), *(f"b{at}" for at in range(3))]


def with_rare_category():
    frame = clean()[QUESTIONS]
    frame.loc[:29, ["a0", "b0", "b1"]] = "odd"
    return frame


def with_non_response():
    frame = clean()[QUESTIONS]
    skipped = np.random.default_rng(1).random((240, len(QUESTIONS))) < 0.85
    frame.iloc[:240] = frame.iloc[:240].mask(skipped)
    return frame


def with_horseshoe():
    rng = np.random.default_rng(2)
    trait = rng.standard_normal(N_ROWS)
    noises = 0.35 * rng.standard_normal((6, N_ROWS))
    return pd.DataFrame({f"q{at}": _cut(trait + e, list("abcde")) for at, e in enumerate(noises)})


def with_twin_axes():
    """One block of answers crossed with itself: two unrelated traits of exactly equal strength."""
    block = clean()[["a0", "a1", "a2"]].head(45)
    return block.merge(block, how="cross")
