"""200 resamples of a rotated analysis of 10,000 simulated rows × 30, against 10 fits by prince."""

from collections.abc import Callable
from time import perf_counter

import numpy as np
import pandas as pd
import prince

import framestat as fs

N_ROWS, N_VARIABLES, N_AXES = 10_000, 30, 3
N_RESAMPLES, N_FITS, N_REPEATS = 200, 10, 3


def simulated_survey() -> pd.DataFrame:
    """Text answers, three to seven per question, driven by three traits."""
    random = np.random.default_rng(0)
    traits = random.standard_normal((N_AXES, N_ROWS))
    columns = {}
    for position in range(N_VARIABLES):
        latent = traits[position % N_AXES] + random.standard_normal(N_ROWS)
        codes = pd.qcut(latent, 3 + position % 5, labels=False)
        columns[f"q{position + 1}"] = np.array(list("abcdefg"))[codes]
    return pd.DataFrame(columns)


def best_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(N_REPEATS):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return min(times)


def main() -> None:
    survey = simulated_survey()
    ours = best_seconds(lambda: fs.mca(survey).rotate(N_AXES).stability(N_RESAMPLES))
    theirs = best_seconds(lambda: [prince.MCA(N_AXES).fit(survey) for _ in range(N_FITS)])
    print(f"\n{N_ROWS:,} simulated rows × {N_VARIABLES} variables, best of {N_REPEATS}")
    print(f"framestat, a fit, varimax and {N_RESAMPLES} resamples: {ours:.2f} s")
    print(f"prince {prince.__version__}, {N_FITS} fits: {theirs:.2f} s")


if __name__ == "__main__":
    main()
