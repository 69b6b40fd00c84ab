"""Chavent, Kuentz-Simonet and Saracco's timing study of varimax in PCAMIX, rerun.

The baseline is Kiers' procedure, with an n × n matrix per variable. Both sides fit two axes and
rotate them; each figure is the median over 20 simulated tables.
"""

import time

import numpy as np
import pandas as pd

import framestat as fs
from benchmarks.measure import print_header, print_row

ROWS = (50, 100, 200, 400, 800)
VARIABLES = (10, 50, 100, 200)
REPLICATIONS = 20


def simulate(n: int, p: int, rng: np.random.Generator) -> pd.DataFrame:
    """Correlated normal variables, the last half cut into three classes of equal count."""
    values = rng.standard_normal((n, p)) @ rng.uniform(0.2, 0.4, (p, p))
    classes = values.argsort(axis=0).argsort(axis=0) * 3 // n
    return pd.DataFrame(
        {f"v{j}": values[:, j] if j < p // 2 else pd.Categorical(classes[:, j]) for j in range(p)}
    )


def kiers_squared_loadings(frame: pd.DataFrame) -> np.ndarray:
    n, p = frame.shape
    forms = []
    for _, column in frame.items():
        if column.dtype == float:
            factor = ((column - column.mean()) / column.std(ddof=0)).to_numpy()[:, None] / n**0.5
        else:
            indicator = np.eye(3)[column.cat.codes]
            factor = (indicator - indicator.mean(axis=0)) / np.sqrt(indicator.sum(axis=0))
        forms.append(factor @ factor.T)
    values, vectors = np.linalg.eigh(sum(forms))
    scores = vectors[:, :-3:-1] * n**0.5
    e = np.array([p * scores.T @ form @ scores - n * np.diag(values[:-3:-1]) for form in forms])
    gaps, crosses = e[:, 0, 0] - e[:, 1, 1], e[:, 0, 1]
    angle = np.arctan2(4 * crosses @ gaps, gaps @ gaps - 4 * crosses @ crosses) / 4
    turned = scores @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
    return np.array([np.sum(turned * (form @ turned), axis=0) / n for form in forms])


def our_squared_loadings(frame: pd.DataFrame) -> np.ndarray:
    return fs.mixed(frame, list(frame)).rotate(2).variables.squared_loadings.to_numpy()


def timed_pair(frame: pd.DataFrame) -> list[float]:
    times, answers = [], []
    for procedure in (kiers_squared_loadings, our_squared_loadings):
        start = time.perf_counter()
        squared = procedure(frame)
        times.append(time.perf_counter() - start)
        answers.append(squared[:, np.argsort(-squared.sum(axis=0))])
    np.testing.assert_allclose(*answers, atol=1e-8)
    return times


def main() -> None:
    rng = np.random.default_rng(0)
    print_header("Kiers / framestat, in ms (ratio)", *(f"p = {p}" for p in VARIABLES))
    for n in ROWS:
        medians = [
            np.median([timed_pair(simulate(n, p, rng)) for _ in range(REPLICATIONS)], axis=0) * 1e3
            for p in VARIABLES
        ]
        print_row(f"n = {n}", *(f"{a:.1f} / {b:.1f} ({a / b:.1f})" for a, b in medians))
