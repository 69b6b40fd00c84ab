"""Oblique quartimin on the squared loadings of whole variables, by gradient projection."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from framestat._arrays import Matrix, Vector, ratio
from framestat._numerics.simplicity import LoadingSet
from framestat._numerics.starts import RANDOM_STARTS, Optimum, best_start, starting_rotations
from framestat._numerics.varimax import varimax

_FLAT = 1e-11
_CONVERGED = 1e-7
_MOST_STEPS = 10_000
_MEMORY = 10
_SINGULAR = 1e-7


def quartimin_value_and_gradient(
    products: Matrix, directions: Matrix, lengths: Vector
) -> tuple[Vector, Matrix]:
    """Σ_variables Σ_{l≠m} c_l·c_m for the pattern A(T′)⁻¹, and its gradient in `directions`.

    `products` holds each variable's A′A. `directions` is a stack of matrices U, and
    T = U·diag(lengths).
    """
    n_starts, n_axes, _ = directions.shape
    flat = products.reshape(len(products), -1)
    inverse = np.linalg.inv(directions)
    turn = inverse / lengths[:, None]
    forms = (turn[..., :, None] * turn[..., None, :]).reshape(n_starts, n_axes, -1)
    squared = forms @ flat.T
    others = squared.sum(axis=1, keepdims=True) - squared
    pulls = (others @ flat).reshape(n_starts, n_axes, n_axes, n_axes)
    by_inverse = 4 * np.einsum("slij,slj->sli", pulls, turn) / lengths[:, None]
    transposed = inverse.transpose(0, 2, 1)
    return np.sum(squared * others, axis=(1, 2)), -transposed @ by_inverse @ transposed


def quartimin(
    sets: Sequence[LoadingSet], lengths: Vector | None = None, n_random: int = RANDOM_STARTS
) -> Optimum:
    """The matrix T, with columns of these lengths (default 1), that minimises the criterion."""
    n_axes = sets[0].loadings.shape[1]
    lengths = np.ones(n_axes) if lengths is None else lengths
    products = np.concatenate(
        [each.products() * np.sqrt(each.weights)[:, None, None] for each in sets]
    )
    # On this scale the criterion is of order 1, whatever the scale of the coordinates.
    scale = np.linalg.norm(np.einsum("qll,l->q", products, lengths**-2.0))
    starts = np.concatenate([starting_rotations(n_axes, n_random), _cluster_start(sets)[None]])
    directions, values, slopes = _descend(products / scale, starts.copy(), lengths)
    best = best_start(-values, 1e-13)
    before = quartimin_value_and_gradient(products, starts[:1], lengths)[0]
    return Optimum(
        directions[best] * lengths,
        max(float(values[best] * scale**2), 0.0),
        float(before[0]),
        bool(slopes[best] < _CONVERGED),
    )


def _cluster_start(sets: Sequence[LoadingSet]) -> Matrix:
    """Harris and Kaiser's oblique solution: varimax once the axes have equal variances.

    Strongly correlated axes lie in a valley too narrow for orthogonal starts to find.
    """
    spreads = np.sqrt(sum(each.weights @ each.squared() for each in sets))
    spreads = np.maximum(spreads, 1e-3 * np.max(spreads))
    evened = [replace(each, loadings=each.loadings / spreads) for each in sets]
    directions = spreads[:, None] * varimax(evened, n_random=0).matrix
    return directions / np.linalg.norm(directions, axis=0)


def _descend(products: Matrix, points: Matrix, lengths: Vector) -> tuple[Matrix, Vector, Vector]:
    """Projected gradient steps of Barzilai and Borwein's length, for all the starts together.

    A step must end below the highest of the last few values; else it is tried again, shorter.
    """

    def evaluate(directions: Matrix) -> tuple[Vector, Matrix]:
        values, gradients = quartimin_value_and_gradient(products, directions, lengths)
        along = np.sum(directions * gradients, axis=1, keepdims=True)
        return values, gradients - directions * along

    values, gradients = evaluate(points)
    recent = np.repeat(values[:, None], _MEMORY, axis=1)
    steps = np.full(len(points), 0.1)
    for _ in range(_MOST_STEPS):
        slopes = np.linalg.norm(gradients, axis=(1, 2))
        moving = np.flatnonzero((slopes > _FLAT) & (steps * slopes > 1e-15))
        if not len(moving):
            break
        # A step never turns an axis by much more than 15°, so a start stays in its own valley.
        steps[moving] = np.minimum(steps[moving], 0.25 / slopes[moving])
        trial = points[moving] - steps[moving, None, None] * gradients[moving]
        trial /= np.linalg.norm(trial, axis=1, keepdims=True)
        usable = np.linalg.svd(trial, compute_uv=False)[:, -1] > _SINGULAR
        trial[~usable] = points[moving[~usable]]
        trial_values, trial_gradients = evaluate(trial)
        ceiling = recent[moving].max(axis=1) - 1e-4 * steps[moving] * slopes[moving] ** 2
        better = usable & (trial_values <= ceiling + 1e-15)
        steps[moving[~better]] /= 4

        taken = moving[better]
        move, change = trial[better] - points[taken], trial_gradients[better] - gradients[taken]
        curvature = np.sum(move * change, axis=(1, 2))
        secant = ratio(np.sum(move**2, axis=(1, 2)), curvature)
        steps[taken] = np.where(curvature > 0, secant, 4 * steps[taken])
        points[taken], gradients[taken] = trial[better], trial_gradients[better]
        values[taken] = trial_values[better]
        recent[taken] = np.column_stack([recent[taken, 1:], values[taken]])
    return points, values, np.linalg.norm(gradients, axis=(1, 2))
