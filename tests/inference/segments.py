"""A simulated survey of three classes, with gaps, weights and numbers."""

import numpy as np
import pandas as pd

NAMES = [f"q{at}" for at in range(8)]


def planted(n_rows=400, seed=0, gaps=0.05, loyalty=0.55):
    """A member gives their class's answer with this chance, or else any. "?" is a non-answer."""
    random = np.random.default_rng(seed)
    members = random.choice(3, n_rows, p=[0.5, 0.3, 0.2])
    columns = {}
    for at, name in enumerate(NAMES):
        anything = random.choice(4, n_rows, p=[0.35, 0.3, 0.2, 0.15])
        codes = np.where(random.random(n_rows) < loyalty, (members + at) % 3, anything)
        columns[name] = np.array(list("abc?"), object)[codes]
    columns["income"] = random.normal(900 + 300 * members, 100 + 50 * members)
    columns["rating"] = np.clip(np.rint(random.normal(2 + members, 1)), 1, 5)
    survey = pd.DataFrame(columns)
    survey = survey.mask(random.random(survey.shape) < gaps)
    return survey.assign(weight=random.lognormal(0, 0.5, n_rows), member=members)


def as_list(labels):
    if hasattr(labels, "collect"):
        labels = labels.collect()["cluster"]
    return [None if pd.isna(x) else x for x in getattr(labels, "compute", lambda: labels)()]
