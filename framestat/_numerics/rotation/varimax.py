"""Varimax on the squared loadings of whole variables, by planar rotations in closed form."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from framestat._numerics.rotation.simplicity import LoadingSet
from framestat._numerics.rotation.starts import (
    RANDOM_STARTS,
    Optimum,
    best_start,
    starting_rotations,
)
from framestat._support.arrays import Indices, Matrix

_VANISHING_ANGLE = 1e-11
_MOST_SWEEPS = 5_000


def varimax_criterion(sets: Sequence[LoadingSet], turn: Matrix | None = None) -> float:
    """Σ over sets and axes of Σ w(c − c̄)², c being the variables' squared loadings."""
    total = 0.0
    for each in sets:
        squared = each.squared(turn)
        centred = squared - np.average(squared, axis=0, weights=each.weights)
        total += float(each.weights @ np.sum(centred**2, axis=1))
    return total


def planar_angle(u: Matrix, v: Matrix, negligible: float = 0.0) -> Matrix:
    """The best angle in a plane, from each variable's u = Σ(a₁² − a₂²) and v = 2Σa₁a₂.

    u and v are centred over the variables, which run along the first dimension. Then
    a = 2Σuv, b = Σ(u² − v²) and θ = atan2(a, b)/4. Where every angle is as good, θ = 0.
    """
    a = 2 * np.sum(u * v, axis=0)
    b = np.sum(u * u - v * v, axis=0)
    # Rounding must neither turn a flat plane nor pick between +45° and −45°.
    a, b = np.where(np.abs(a) > negligible, a, 0.0), np.where(np.abs(b) > negligible, b, 0.0)
    return np.arctan2(a, b) / 4


def varimax(
    sets: Sequence[LoadingSet], n_random: int = RANDOM_STARTS, vanishing: float = _VANISHING_ANGLE
) -> Optimum:
    """The orthogonal matrix that maximises `varimax_criterion`, over several starts at once."""
    n_axes = sets[0].loadings.shape[1]
    products = _centred_products(sets)
    negligible = 1e-15 * sum(each.weights @ each.squared().sum(axis=1) ** 2 for each in sets)
    # One plane has one optimum, which the closed form reaches from anywhere.
    starts = starting_rotations(n_axes, n_random if n_axes > 2 else 0)
    axes = starts.transpose(0, 2, 1).copy()
    moving = np.arange(len(axes))
    for _ in range(_MOST_SWEEPS):
        turned = axes[moving]
        largest = _sweep(turned, products, negligible)
        axes[moving] = turned
        moving = moving[largest > vanishing]
        if not len(moving):
            break
    criteria = np.array([varimax_criterion(sets, turn.T) for turn in axes])
    best = best_start(criteria, 100 * negligible)
    return Optimum(axes[best].T.copy(), criteria[best], varimax_criterion(sets), best not in moving)


def _centred_products(sets: Sequence[LoadingSet]) -> Matrix:
    """A row per variable: its flattened A′A, less the set's mean, times √weight."""
    blocks = []
    for each in sets:
        products = each.products().reshape(len(each.starts), -1)
        products -= np.average(products, axis=0, weights=each.weights)
        blocks.append(products * np.sqrt(each.weights)[:, None])
    stacked = np.vstack(blocks)
    # Angles depend only on sums over the variables, which the triangular factor keeps.
    return (
        np.asarray(np.linalg.qr(stacked, mode="r")) if len(stacked) > stacked.shape[1] else stacked
    )


def _sweep(axes: Matrix, products: Matrix, negligible: float) -> Matrix:
    """Turn every pair of axes (starts × axes × principal axes) once; give the largest angles."""
    n_starts, n_axes, _ = axes.shape
    largest = np.zeros(n_starts)
    for left, right in _rounds(n_axes):
        first, second = axes[:, left], axes[:, right]
        # A′A is symmetric, so u = (t₁ + t₂)′A′A(t₁ − t₂) and v = 2t₁′A′At₂.
        u_forms = (first + second)[..., :, None] * (first - second)[..., None, :]
        v_forms = 2 * first[..., :, None] * second[..., None, :]
        u = products @ u_forms.reshape(-1, n_axes**2).T
        v = products @ v_forms.reshape(-1, n_axes**2).T
        angles = planar_angle(u, v, negligible).reshape(n_starts, -1, 1)
        cosines, sines = np.cos(angles), np.sin(angles)
        axes[:, left] = cosines * first + sines * second
        axes[:, right] = cosines * second - sines * first
        largest = np.maximum(largest, np.abs(angles).max(axis=(1, 2)))
    return largest


@lru_cache(maxsize=16)
def _rounds(n_axes: int) -> list[tuple[Indices, Indices]]:
    """All pairs of axes, in rounds of pairs that share no axis and so can turn together."""
    pairs = np.transpose(np.triu_indices(n_axes, 1))
    rounds = pairs.sum(axis=1) % n_axes
    return [(pairs[rounds == each, 0], pairs[rounds == each, 1]) for each in np.unique(rounds)]
