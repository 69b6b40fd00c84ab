"""Whether groups differ beyond chance, over the whole cloud and beyond each axis between them.

By chance, the variance between the groups is a weighted sum of χ² values. It is referred to the
scaled χ² with the same mean and variance (Box, 1954), or under a design to an F. As in Malinvaud's
test, the same is then asked of what each axis leaves.
"""

from typing import NamedTuple

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.supplements import Supplement
from framestat._coding.dataset import Batch, Dataset
from framestat._coding.inventory import Variable
from framestat._numerics.chance.tails import f_tail
from framestat._numerics.products.moments import GroupMoments
from framestat._support.arrays import Matrix, Vector, code_type, ratio

_NO_ERROR = 1e9
"""The degrees of freedom of what is known exactly."""
_UNEVEN_UNITS = 0.5
"""A group's largest units pull its mean most, and so hide about this much more of its variance than
equal ones would. It tells in a sum over many axes. Set by simulation."""


class Noise(NamedTuple):
    """The variance that chance alone puts between the groups."""

    mean: float
    freedom: float
    """That of the χ² that varies as much."""
    error_freedom: float
    """That of the estimate of `mean`."""
    parts: Vector
    """Per group: its share of the weight times the squared error of its mean, from its inside."""


def noise_of_rows(
    dataset: Dataset, projector: Projector, groups: Variable, values: Vector, own: Vector
) -> Noise:
    """For independent rows, whose cloud has the eigenvalues `values`: one pass.

    `own` is each group's part of the variance between them. Each row's own square is taken as it
    is, which leaves only products between rows to chance (Chen and Qin, 2010). So a small group
    with a rare answer or a heavy weight is no difference.
    """
    count, inventory = len(groups.categories), projector.inventory

    def summarise(batch: Batch) -> GroupMoments:
        rows = batch.active()
        answers = rows.answers[groups.name]
        codes = groups.positions(answers.vocabulary.labels).astype(code_type(count))[answers.codes]
        found = projector.squared_distances(rows)[None]
        if rows.weights is not None and not rows.counted:
            found = np.vstack([found, projector.coordinates(rows) * np.sqrt(projector.divisor)])
        return GroupMoments.measure(found, codes, count, rows.weights, rows.counted)

    moments = dataset.reduce(summarise, GroupMoments.merge)
    shares, sizes = moments.weights / moments.weights.sum(), moments.kish_sizes
    errors = (moments.by_squares[0] if moments.by_squares else moments.means)[:, 0] / sizes
    size, shape = inventory.sample.kish_size, _by_squared_weights(moments, values)
    mean, square = _traces(shares, errors)
    square -= np.sum((shares * (1 - shares) * errors) ** 2 / sizes)
    # A sample's eigenvalues are more unequal than the population's.
    spread = max(shape @ shape / shape.sum() ** 2 - 1 / size, 1 / inventory.active.sum())
    freedom = mean**2 / (max(square, 1e-12 * mean**2) * spread)
    inside = np.maximum(shares * errors * sizes - own, 0) / np.maximum(sizes - 1, 1)
    parts = np.where(sizes < 2, shares * values.sum() / sizes, inside)
    return Noise(mean * size / max(size - 1, 1), float(freedom), _NO_ERROR, parts)


def _by_squared_weights(moments: GroupMoments, values: Vector) -> Vector:
    """The eigenvalues of the means' errors, which are longer where the heavy rows lie."""
    if moments.by_squares is None or moments.squared_weights is None:
        return values
    (means, covariances), shares = moments.by_squares, moments.squared_weights
    products = covariances[:, 1:, 1:] + means[:, 1:, None] * means[:, None, 1:]
    leading = np.linalg.eigvalsh(np.average(products, axis=0, weights=shares))
    left, later = np.average(means[:, 0], weights=shares) - leading.sum(), values[len(leading) :]
    return np.append(leading, ratio(later * left, later.sum()))


def noise_of_design(groups: Supplement, values: Vector) -> Noise | None:
    """From the errors of the groups' means on the cloud's leading axes; None if they show none.

    The later axes are taken to be as clustered as the last few of these.
    """
    errors, shares, count = groups.errors, groups.frequencies, groups.n_held
    assert errors is not None
    few = errors.few_units(groups.moments.kish_sizes)
    (units, degrees, stretch), seen = few, few.testable
    if shares @ seen < 0.5:
        return None
    stretch = stretch * (1 + _UNEVEN_UNITS * np.maximum(1 / units - 1 / errors.n_units, 0)) ** 0.5
    own = np.einsum("gll->lg", errors.own) * stretch**2
    # A group in a single unit shows no error, and is given that of the others' units.
    per_unit = np.average((own * units)[:, seen], axis=1, weights=degrees[seen])
    unseen = np.maximum(per_unit[:, None], 1 / groups.moments.kish_sizes) * ~seen
    found = np.empty((2, count))
    for axis in range(count):
        if errors.joint is None:
            found[:, axis] = _traces(shares, own[axis] + unseen[axis])
            continue
        joint = errors.joint[:, axis + 1, :, axis + 1] * np.outer(stretch, stretch)
        product = (np.diag(shares) - np.outer(shares, shares)) @ (joint + np.diag(unseen[axis]))
        found[:, axis] = np.trace(product), np.sum(product * product.T)
    later = found[:, -max(count // 3, 1) :].mean(axis=1, keepdims=True)
    means, squares = np.hstack([found, np.repeat(later, len(values) - count, axis=1)])
    means, squares = means * values, squares * values**2
    if (mean := float(means.sum())) < 1e-20:
        return None
    parts = shares * (values[:count] @ (own + unseen))
    known = parts[seen].sum() ** 2 / np.sum(parts[seen] ** 2 / degrees[seen])
    parts *= mean / (parts @ (1 - shares))
    return Noise(mean, mean**2 / squares.sum(), known * mean**2 / (means @ means), parts)


def p_value_of(noise: Noise, between: float) -> float:
    return f_tail(between / noise.mean, max(noise.freedom, 1), noise.error_freedom)


def later_p_values(
    noise: Noise, shares: Vector, groups: Matrix, vectors: Matrix, moved: Matrix, values: Vector
) -> Vector:
    """For each axis between the groups but the first, together with those that follow it.

    `groups` × axes holds √share times the mean points. `vectors` are the axes among the columns,
    and `moved` is the whole cloud's covariance matrix, of eigenvalues `values`, times them.
    """
    between, inner = np.sum(groups**2, axis=0), vectors.T @ moved
    rests = np.cumsum(between[::-1])[::-1]
    traces = values.sum() - np.cumsum(inner.diagonal())
    squares = values @ values - 2 * np.cumsum(np.sum(moved**2, axis=0))
    squares += (inner**2).cumsum(axis=0).cumsum(axis=1).diagonal()
    dimensions = np.maximum(ratio(traces**2, squares), 1) * (values @ values) / values.sum() ** 2
    # Each earlier axis takes with it the errors along itself, and those of the groups that make it.
    inside = ratio(traces[:-1] - rests[1:], values.sum() - rests[0])
    left = noise.parts @ ((1 - shares)[:, None] - np.cumsum(groups**2 / between, axis=1))
    means = np.maximum(left[:-1] * inside, 1e-300)
    kept = 1 - np.arange(1, len(between)) / (len(shares) - 1)
    freedom = np.maximum(noise.freedom * kept * dimensions[:-1], 1)
    tests = zip(rests[1:], means, freedom, strict=True)
    return np.array([f_tail(rest / mean, own, noise.error_freedom) for rest, mean, own in tests])


def _traces(shares: Vector, errors: Vector) -> tuple[float, float]:
    """tr A and tr A², A being (diag p − pp′) times the variances of independent groups' means."""
    parts = shares * errors
    return float(parts @ (1 - shares)), float(parts**2 @ (1 - 2 * shares) + (parts @ shares) ** 2)
