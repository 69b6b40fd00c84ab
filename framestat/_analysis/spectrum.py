"""The principal axes of a design: from the Burt table, from the rows' side, or matrix-free."""

from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis import tally as tallies
from framestat._analysis.items import ItemMatrix
from framestat._analysis.tally import Tally
from framestat._arrays import Indices, Matrix, Vector, code_type
from framestat._coding.design import Design
from framestat._coding.rows import Batch
from framestat._errors import FramestatError
from framestat._frames.answers import Answers, Vocabulary
from framestat._numerics import eigen
from framestat._numerics.rates import MOST_AXES
from framestat._threads import blas_threads_for

HELD_AXES = 30
"""Axes kept beyond those shown, so that a rotation seldom needs the data again."""


@dataclass(frozen=True, eq=False)
class Spectrum:
    values: Vector
    """μ, for every non-null axis if `complete`, else for the leading ones."""
    covariances: Matrix
    """items × held axes: the covariance of each item with the standard scores."""
    complete: bool = True

    @property
    def n_held(self) -> int:
        return self.covariances.shape[1]


def find_spectrum(design: Design, tally: Tally, wide_rows: Batch | None, n_axes: int) -> Spectrum:
    """The spectrum, holding at least `n_axes` axes if that many exist."""
    with blas_threads_for(len(design.active)):
        if wide_rows is not None:
            return _from_rows(design, wide_rows, n_axes)
        return spectrum_of_tally(design, tally, max(n_axes, HELD_AXES))


def spectrum_of_tally(design: Design, tally: Tally, n_held: int) -> Spectrum:
    features, passive = tally.features(design), design.passive_categories
    active = np.flatnonzero(design.active)
    values, vectors = _diagonalise_burt(design, tally, features, n_held)
    vectors = _signed(design, values, vectors, n_held)
    covariances = _active_covariances(design, values, vectors)
    coefficients = design.metric[active, None] * vectors / np.sqrt(values[: vectors.shape[1]])
    covariances[passive] = tally.covariances(features[passive], features[active]) @ coefficients
    return Spectrum(values, covariances)


def column_covariances(design: Design, tally: Tally, features: Indices | None = None) -> Matrix:
    """The covariance matrix of the active columns."""
    features = (tally.features(design) if features is None else features)[design.active]
    metric = design.metric[design.active]
    matrix = tally.covariances(features, features)
    matrix *= metric
    matrix *= metric[:, None]
    return matrix


def _diagonalise_burt(
    design: Design, tally: Tally, features: Indices, n_held: int
) -> tuple[Vector, Matrix]:
    """The columns of a variable with no passive category, times √F, add up to zero."""
    bounds = np.searchsorted(design.owners[design.active], np.arange(len(design.variables) + 1))
    blocks = np.column_stack([bounds[:-1], bounds[1:]])[design.is_whole]
    matrix = column_covariances(design, tally, features)
    return eigen.diagonalise_beside(matrix, design.scales[design.active], blocks, n_held)


def _from_rows(design: Design, rows: Batch, n_axes: int) -> Spectrum:
    items, active = ItemMatrix(design, rows), design.active
    weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
    weights = weights / weights.sum()
    metric, n_columns = design.metric[active, None], int(active.sum())
    n_held, complete = max(n_axes, HELD_AXES), True

    def scores(vectors: Matrix) -> Matrix:
        coefficients = np.zeros((len(active), vectors.shape[1]))
        coefficients[active] = metric * vectors
        return items.combine(coefficients)

    def product(vector: Vector) -> Vector:
        return (metric * items.sums(scores(vector[:, None]) * weights)[active])[:, 0]

    if min(rows.n_rows, n_columns) > tallies.DENSE_LIMIT:
        n_held, complete = max(n_axes, MOST_AXES), False
        values, vectors = eigen.leading(product, n_columns, n_held)
    elif rows.n_rows < n_columns:
        roots = np.sqrt(weights)
        gram = np.zeros((rows.n_rows, rows.n_rows))
        for block in items.column_blocks():
            gram += block.T @ block
        values, left = eigen.diagonalise(gram * roots * roots[:, None], n_held)
        vectors = metric * items.sums(left.T * roots)[active] / np.sqrt(values[: left.shape[1]])
    else:
        tally = Tally.of(_passive_pooled(design, rows))
        values, vectors = _diagonalise_burt(design, tally, tally.features(design), n_held)

    vectors = _signed(design, values, vectors, n_held)
    covariances = _active_covariances(design, values, vectors)
    if len(passive := design.passive_categories):
        standard = scores(vectors / np.sqrt(values[: vectors.shape[1]]))
        covariances[passive] = items.sums(standard * weights)[passive]
    return Spectrum(values, covariances, complete)


def _passive_pooled(design: Design, rows: Batch) -> Batch:
    """The rows with one code for all that is not active, which keeps the Burt table small."""
    answers = {}
    for variable, start in zip(design.variables, design.starts, strict=True):
        if not variable.numeric:
            kept = [c for item, c in enumerate(variable.categories, start) if design.active[item]]
            vocabulary = Vocabulary((*kept, ""))
            codes = rows.answers[variable.name].recoded(vocabulary, otherwise=len(kept))
            answers[variable.name] = Answers(codes.astype(code_type(len(vocabulary))), vocabulary)
    return replace(rows, answers=answers)


def _signed(design: Design, values: Vector, vectors: Matrix, n_held: int) -> Matrix:
    if not len(values):
        raise FramestatError(
            "the active rows do not differ in any active category, so there is no axis; "
            "use more rows or more variables"
        )
    vectors = eigen.settle(values, vectors, n_held)
    roots = np.sqrt(design.variable_weights[design.owners[design.active], None])
    return vectors * eigen.leading_signs(vectors / roots)


def _active_covariances(design: Design, values: Vector, vectors: Matrix) -> Matrix:
    covariances = np.zeros((len(design.active), vectors.shape[1]))
    loadings = vectors * np.sqrt(values[: vectors.shape[1]])
    covariances[design.active] = loadings / design.metric[design.active, None]
    return covariances
