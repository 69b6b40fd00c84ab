"""Oblique quartimin on the squared loadings of whole variables, by gradient projection."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from framestat._numerics.rotation.simplicity import LoadingSet
from framestat._numerics.rotation.starts import (
    RANDOM_STARTS,
    Optimum,
    best_start,
    starting_rotations,
)
from framestat._numerics.rotation.varimax import varimax
from framestat._support.arrays import Matrix, Vector

_FLAT = 1e-11
_CONVERGED = 1e-7
_MOST_STEPS = 10_000
_MEMORY = 10
_SINGULAR = 1e-7
_ROUGH_ANGLE = 1e-2


def quartimin_value_and_gradient(
    products: Matrix, directions: Matrix, lengths: Vector
) -> tuple[Vector, Matrix]:
    """Σ_variables Σ_{l≠m} c_l·c_m for the pattern A(T′)⁻¹, and its gradient in `directions`.

    `products` holds each variable's A′A. `directions` is a stack of matrices U, and
    T = U·diag(lengths).
    """
    return _from_inverses(products, np.linalg.inv(directions), lengths)


def _from_inverses(products: Matrix, inverses: Matrix, lengths: Vector) -> tuple[Vector, Matrix]:
    n_starts, n_axes, _ = inverses.shape
    flat = products.reshape(len(products), -1)
    turn = (inverses / lengths[:, None]).reshape(-1, n_axes)
    forms = np.einsum("li,lj->lij", turn, turn).reshape(len(turn), -1)
    squared = (forms @ flat.T).reshape(n_starts, n_axes, -1)
    others = squared.sum(axis=1, keepdims=True) - squared
    pulls = (others.reshape(len(turn), -1) @ flat).reshape(-1, n_axes, n_axes)
    by_turn = np.einsum("lij,lj->li", pulls, turn).reshape(inverses.shape)
    transposed = inverses.transpose(0, 2, 1)
    return _inner(squared, others), transposed @ (by_turn * (-4 / lengths[:, None])) @ transposed


def _inner(first: Matrix, second: Matrix) -> Vector:
    return np.einsum("sij,sij->s", first, second)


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
    directions, values, slopes = _descend(products / scale, starts, lengths)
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
    directions = spreads[:, None] * varimax(evened, n_random=0, vanishing=_ROUGH_ANGLE).matrix
    return directions / np.linalg.norm(directions, axis=0)


def _descend(products: Matrix, points: Matrix, lengths: Vector) -> tuple[Matrix, Vector, Vector]:
    """Projected gradient steps of Barzilai and Borwein's length, for all the starts together.

    A step must end below the highest of the last few values; else it is tried again, shorter.
    """

    def evaluate(directions: Matrix) -> tuple[Vector, Matrix]:
        inverses = np.linalg.inv(directions)
        values, gradients = _from_inverses(products, inverses, lengths)
        values[_inner(inverses, inverses) > _SINGULAR**-2] = np.inf
        along = np.einsum("sij,sij->sj", directions, gradients)
        return values, gradients - directions * along[:, None]

    values, gradients = evaluate(points)
    ends, moving = np.empty_like(points), np.arange(len(points))
    recent, steps = np.tile(values, (_MEMORY, 1)), np.full(len(points), 0.1)
    for _ in range(_MOST_STEPS):
        slopes = np.sqrt(_inner(gradients, gradients))
        goes_on = (slopes > _FLAT) & (steps * slopes > 1e-15)
        if not goes_on.all():
            ends[moving], recent = points, recent[:, goes_on]
            moving, points, gradients, slopes, steps = (
                each[goes_on] for each in (moving, points, gradients, slopes, steps)
            )
            if not len(moving):
                break
        # A step never turns an axis by much more than 15°, so a start stays in its own valley.
        steps = np.minimum(steps, 0.25 / slopes)
        trial = points - steps[:, None, None] * gradients
        trial /= np.sqrt(np.einsum("sij,sij->sj", trial, trial))[:, None]
        values, trial_gradients = evaluate(trial)
        refused = ~(values <= recent.max(axis=0) - 1e-4 * steps * slopes**2 + 1e-15)

        move = trial - points
        curvature = _inner(move, trial_gradients - gradients)
        next_steps = np.divide(_inner(move, move), curvature, out=4 * steps, where=curvature > 0)
        next_recent = np.concatenate([recent[1:], values[None]])
        if refused.any():
            trial[refused], trial_gradients[refused] = points[refused], gradients[refused]
            next_steps[refused], next_recent[:, refused] = steps[refused] / 4, recent[:, refused]
        points, gradients, steps, recent = trial, trial_gradients, next_steps, next_recent
    ends[moving] = points
    values, gradients = evaluate(ends)
    return ends, values, np.sqrt(_inner(gradients, gradients))
