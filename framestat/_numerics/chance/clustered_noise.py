"""The largest eigenvalue that unrelated variables give in a sample of clusters."""

import numpy as np

from framestat._numerics.chance.noise import rows_at_edge


def clustered_rows(size: float, n_units: float, error: float, n_dimensions: int) -> float:
    """How many independent rows give as high an edge as `size` rows in these units.

    `error` is the variance of a standardised mean. The units' means weigh as heavy rows would,
    each with that share of the weight, and what is left lies evenly on the others. Marchenko and
    Pastur's equation for unequal weights then gives the edge.
    """
    if error * size <= 1:
        return size
    heavy = min(n_units, 1 / error)
    counts = np.array([heavy, max(size - heavy, 1)])
    shares = np.array([error, (1 - heavy * error) / counts[1]])
    g = (1 - np.geomspace(1e-7, 0.9999, 600)) / (n_dimensions * error)
    return min(size, rows_at_edge(g, shares, counts, n_dimensions))
