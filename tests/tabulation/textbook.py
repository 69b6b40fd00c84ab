"""Shares and their covariances written out row by row, as a textbook gives them."""

import numpy as np
import pandas as pd


def simulated(n_rows=900, seed=0):
    rng = np.random.default_rng(seed)
    unit = rng.integers(0, 36, n_rows)
    frame = pd.DataFrame(
        {
            "stratum": unit % 7,
            "unit": unit,
            "w": rng.lognormal(0, 0.5, n_rows),
            "times": rng.integers(1, 4, n_rows),
            "pet": np.where(rng.random(n_rows) < 0.2 + unit / 90, "cat", "dog"),
            "tea": rng.choice(["green", "black", "none", None], n_rows),
            "sex": rng.choice(["f", "m"], n_rows),
            "age": rng.choice(["young", "middle", "old", None], n_rows, p=[0.4, 0.3, 0.2, 0.1]),
            "hours": np.where(rng.random(n_rows) < 0.1, np.nan, rng.gamma(3, 2, n_rows) + unit / 9),
        }
    )
    for at in range(12):
        frame[f"r{at}"] = frame["w"] * np.where(unit % 12 == at, 0, 12 / 11)
    return frame


DESIGNS = {
    "none": {},
    "weights": {"weights": "w"},
    "strata": {"weights": "w", "strata": "stratum"},
    "units": {"psu": "unit"},
    "both": {"weights": "w", "strata": "stratum", "psu": "unit"},
    "replicates": {"weights": "w", "replicate_weights": "r0:r11", "replicate_method": "jackknife"},
}


def contrast(frame, values, domains, options):
    """The mean of `values` in a domain, less that in a second if given; and its error."""
    values = np.nan_to_num(np.asarray(values, float))
    weights = frame[options["weights"]].to_numpy() if "weights" in options else np.ones(len(frame))
    signed = list(zip((1, -1), (np.asarray(each, bool) for each in domains), strict=False))

    def estimate(own):
        return sum(sign * np.average(values[d], weights=own[d]) for sign, d in signed)

    if "replicate_weights" in options:
        shifts = [estimate(frame[f"r{at}"].to_numpy()) - estimate(weights) for at in range(12)]
        return estimate(weights), np.sqrt(11 / 12 * np.sum(np.square(shifts)))
    linear = sum(
        sign * d * weights * (values - np.average(values[d], weights=weights[d])) / weights[d].sum()
        for sign, d in signed
    )
    strata = frame[options["strata"]].to_numpy() if "strata" in options else np.zeros(len(frame))
    units = frame[options["psu"]].to_numpy() if "psu" in options else np.arange(len(frame))
    totals = pd.Series(linear).groupby([strata, units]).sum().groupby(level=0)
    return estimate(weights), np.sqrt((totals.var() * totals.size()).sum())
