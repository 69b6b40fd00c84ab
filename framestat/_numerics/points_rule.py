"""A few questions that tell classes apart, and the points that each answer gives each class.

The columns are centred, and a gap is 0 in those of its question, so it gives no points.
"""

from collections.abc import Sequence

import numpy as np

from framestat._support.arrays import Indices, Matrix, Vector, ratio

_RIDGE = 0.25
"""Per respondent, the precision of a normal prior on each weight."""
_MOST_STEPS = 200


def choose_questions(
    products: Matrix, blocks: Sequence[Indices], count: int, size: float
) -> list[int]:
    """One by one, that which adds most to the classes' explained variance, beyond chance.

    `products` are the covariances of the columns, followed by the classes' indicators. `blocks`
    are each question's columns, and `size` is how many respondents the rows are worth.
    """
    left, chosen = products.copy(), list[int]()
    classes = np.arange(max(block.max() for block in blocks) + 1, len(left))
    worths = ratio(1, np.sqrt(left.diagonal()[classes]))

    def swept(block: Indices) -> Matrix:
        """Its columns, made uncorrelated and of variance 1, against all the others."""
        values, vectors = np.linalg.eigh(left[np.ix_(block, block)])
        return left[:, block] @ (vectors[:, values > 1e-8] / np.sqrt(values[values > 1e-8]))

    def gain(at: int) -> float:
        own = swept(blocks[at])[classes]
        by_chance = own.shape[1] * left.diagonal()[classes] / size
        return round(float(worths @ (np.sum(own**2, axis=1) - by_chance)), 10)

    while len(chosen) < count:
        chosen.append(max((at for at in range(len(blocks)) if at not in chosen), key=gain))
        left -= (own := swept(blocks[chosen[-1]])) @ own.T
    return chosen


def fit_points(columns: Matrix, members: Matrix, weights: Vector, size: float) -> Matrix:
    """A multinomial logit with a ridge: (1 + columns) × classes, the constants first.

    `members` is rows × classes, and the weights add up to 1.
    """
    from scipy.optimize import minimize

    design = np.vstack([np.ones(len(columns)), columns.T])
    ridges = np.append(1e-3, np.full(columns.shape[1], _RIDGE))[:, None] / size
    targets = design @ (members * weights[:, None])

    def loss(values: Vector) -> tuple[float, Vector]:
        points = values.reshape(targets.shape)
        scores = points.T @ design
        odds = np.exp(scores - (peaks := scores.max(axis=0)))
        totals = odds.sum(axis=0)
        value = (peaks + np.log(totals)) @ weights + np.sum(
            (ridges * points / 2 - targets) * points
        )
        return value, (design @ (odds * (weights / totals)).T - targets + ridges * points).ravel()

    options = {"maxiter": _MOST_STEPS, "ftol": 1e-8}
    found = minimize(loss, np.zeros(targets.size), jac=True, method="L-BFGS-B", options=options)
    return np.asarray(found.x).reshape(targets.shape)
