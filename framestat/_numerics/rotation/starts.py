"""The starting points of a rotation, and the choice among its local optima."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from framestat._numerics.eigen import TIE
from framestat._support.arrays import Matrix, Vector

RANDOM_STARTS = 15


@dataclass(frozen=True)
class Optimum:
    matrix: Matrix
    criterion: float
    criterion_before: float
    converged: bool


@lru_cache(maxsize=16)
def starting_rotations(n_axes: int, n_random: int) -> Matrix:
    """The identity, then seeded random orthogonal matrices. Callers must not change them."""
    noise = np.random.default_rng(0).standard_normal((n_random, n_axes, n_axes))
    rotations, triangles = np.linalg.qr(noise)
    rotations *= np.sign(np.einsum("sii->si", triangles))[:, None, :]
    return np.concatenate([np.eye(n_axes)[None], rotations])


def best_start(gains: Vector, negligible: float) -> int:
    """The start with the highest gain; a later one must win by more than rounding could."""
    best = 0
    for start, gain in enumerate(gains):
        if gain - gains[best] > max(TIE * abs(gains[best]), negligible):
            best = start
    return best
