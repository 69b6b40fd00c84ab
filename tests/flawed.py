"""Simulated surveys that each deserve a caution."""

import numpy as np
import pandas as pd

from benchmarks import planted
from benchmarks.planted import Plan
from tests.interpretation.planted import clean

FRUITS = ["pear", "apple", "quince", "fig"]


def plan(n_answers=5, n_rows=1500):
    return Plan(np.random.default_rng(0), n_rows, n_answers, None)


def skipping(share, has_filter=False):
    frame = planted.traits(plan(4), (5, 5), loading=0.6).astype(str)
    skips = np.arange(len(frame)) % 10 < 10 * share
    frame.loc[skips, "q5":] = "Not for me"
    return frame.assign(Owner=np.where(skips, "No", "Yes")) if has_filter else frame


def with_odd_answers():
    """On rows that differ a little, or the questionnaire would take them for a filter."""
    frame = clean()[["a0", "a1", "a2", "b0", "b1", "b2"]]
    for start, name in ((0, "a0"), (8, "b0"), (16, "b1")):
        frame.loc[start : start + 50, name] = "odd"
    return frame


def unordered():
    """Each question has its own answers, whose words do not tell their order."""
    frame = planted.traits(plan(4), [6], loading=0.9)
    return frame.apply(lambda own: own.map(lambda step: f"{FRUITS[step - 1]} of {own.name}"))


def equal_traits(sizes, n_rows=1500):
    return pd.DataFrame(plan(n_rows=n_rows).latent(sizes)[0] > 0).add_prefix("q")


def fading_traits():
    """One strong trait, then weak ones whose eigenvalues fall evenly to those of noise."""
    return equal_traits((12, 3, 3, 3, 2, 2, 2, 2, 2, 2), 200)
