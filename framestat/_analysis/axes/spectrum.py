"""The principal axes of an inventory: from the Burt table, from the rows' side, or matrix-free."""

from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.sums import tally as tallies
from framestat._analysis.sums.item_matrix import ItemMatrix
from framestat._analysis.sums.tally import Tally
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory, Variable
from framestat._errors import FramestatError
from framestat._frames.answers import Answers, Vocabulary
from framestat._numerics import eigen
from framestat._numerics.rates import MOST_AXES
from framestat._support.arrays import Indices, Matrix, Vector, code_type, ratio
from framestat._support.threads import blas_threads_for

HELD_AXES = 30
"""Axes kept beyond those shown, so that a rotation seldom needs the data again."""
QUICKLY_DIAGONALISED = 200
"""Up to this size, all of a matrix's axes cost no more than its leading ones."""
_REPLICATE_RESIDUAL = 1e-5
_MOST_SPARSE_CELLS = 30_000_000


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

    def coefficients(self, inventory: Inventory) -> Matrix:
        """items × held axes: standard scores are the centred items times these."""
        return inventory.metric[:, None] ** 2 * self.covariances / self.values[: self.n_held]

    def vectors(self, inventory: Inventory) -> Matrix:
        """The held axes as unit vectors among the columns."""
        return self.covariances * inventory.metric[:, None] / np.sqrt(self.values[: self.n_held])


def find_spectrum(inventory: Inventory, tally: Tally, n_axes: int) -> Spectrum:
    """The spectrum, holding at least `n_axes` axes if that many exist."""
    with blas_threads_for(len(inventory.active)):
        if tally.wide_rows is not None:
            return _from_rows(inventory, tally.wide_rows, n_axes)
        return spectrum_of_tally(inventory, tally, max(n_axes, HELD_AXES))


def leading_spectrum(inventory: Inventory, rows: Batch, n_axes: int) -> Spectrum:
    """The first `n_axes` axes, and the others only if they cost nothing more: for replicates."""
    return _from_rows(inventory, rows, n_axes, leading_only=True)


def spectrum_of_tally(inventory: Inventory, tally: Tally, n_held: int) -> Spectrum:
    features, passive = tally.features(inventory), inventory.passive_categories
    active = np.flatnonzero(inventory.active)
    values, vectors = _diagonalise_burt(inventory, tally, features, n_held)
    vectors = _signed(inventory, values, vectors, n_held)
    covariances = _active_covariances(inventory, values, vectors)
    coefficients = inventory.metric[active, None] * vectors / np.sqrt(values[: vectors.shape[1]])
    covariances[passive] = (
        _analysed(inventory, tally, features[passive], features[active]) @ coefficients
    )
    return Spectrum(values, covariances)


def column_covariances(
    inventory: Inventory, tally: Tally, features: Indices | None = None
) -> Matrix:
    """The covariance matrix of the active columns."""
    features = (tally.features(inventory) if features is None else features)[inventory.active]
    metric = inventory.metric[inventory.active]
    matrix = _analysed(inventory, tally, features, features)
    matrix *= metric
    matrix *= metric[:, None]
    return matrix


def item_covariances(inventory: Inventory, tally: Tally) -> Matrix:
    """items × active items, among the individuals as they are placed on the axes."""
    features = tally.features(inventory)
    if inventory.groups and not inventory.groups.taken_out:
        inventory = replace(inventory, groups=None)
    found = _analysed(inventory, tally, features, features[inventory.active])
    return found * (inventory.counts > 0)[:, None]


def group_loadings(groups: Variable, tally: Tally, features: Indices) -> Matrix:
    """features × groups: √p·(the group's mean − the mean), whose products vary between groups."""
    places = tally.vocabularies[groups.name].positions(groups.categories)
    own = np.where(places < 0, -1, places + tally.offsets[groups.name])
    roots = np.sqrt(tally.margins(own)[1])
    return ratio(tally.covariances(features, own), roots) * (features >= 0)[:, None]


def _analysed(inventory: Inventory, tally: Tally, rows: Indices, columns: Indices) -> Matrix:
    """The covariances of these features: all of them, or their part between or within groups."""
    if (groups := inventory.groups) is None:
        return tally.covariances(rows, columns)
    first, second = (group_loadings(groups.variable, tally, each) for each in (rows, columns))
    between = first @ second.T
    return tally.covariances(rows, columns) - between if groups.taken_out else between


def _diagonalise_burt(
    inventory: Inventory, tally: Tally, features: Indices, n_held: int
) -> tuple[Vector, Matrix]:
    """The columns of a variable with no passive category, times √F, add up to zero."""
    bounds = np.searchsorted(
        inventory.owners[inventory.active], np.arange(len(inventory.variables) + 1)
    )
    blocks = np.column_stack([bounds[:-1], bounds[1:]])[inventory.is_whole]
    matrix = column_covariances(inventory, tally, features)
    return eigen.diagonalise_beside(matrix, inventory.scales[inventory.active], blocks, n_held)


def _from_rows(
    inventory: Inventory, rows: Batch, n_axes: int, leading_only: bool = False
) -> Spectrum:
    active = inventory.active
    side = min(rows.n_rows, int(active.sum()))
    is_quick = leading_only and side > max(QUICKLY_DIAGONALISED, 4 * n_axes)
    is_sparse = is_quick and rows.n_rows * len(rows.answers) <= _MOST_SPARSE_CELLS
    items = ItemMatrix(inventory, rows, sparse=is_sparse)
    weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
    weights = weights / weights.sum()
    metric, n_columns = inventory.metric[active, None], int(active.sum())
    n_held, complete = max(n_axes, HELD_AXES), True

    def scores(vectors: Matrix) -> Matrix:
        coefficients = np.zeros((len(active), vectors.shape[1]))
        coefficients[active] = metric * vectors
        return items.combine(coefficients)

    def product(vector: Vector) -> Vector:
        return (metric * items.sums(scores(vector[:, None]) * weights)[active])[:, 0]

    if is_quick:
        n_held, complete = n_axes, False
        values, vectors = eigen.leading(product, n_columns, n_held, _REPLICATE_RESIDUAL)
    elif side > tallies.DENSE_LIMIT:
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
        tally = Tally.of(_passive_pooled(inventory, rows))
        values, vectors = _diagonalise_burt(inventory, tally, tally.features(inventory), n_held)

    vectors = _signed(inventory, values, vectors, n_held)
    covariances = _active_covariances(inventory, values, vectors)
    if len(passive := inventory.passive_categories):
        standard = scores(vectors / np.sqrt(values[: vectors.shape[1]]))
        covariances[passive] = items.sums(standard * weights)[passive]
    return Spectrum(values, covariances, complete)


def _passive_pooled(inventory: Inventory, rows: Batch) -> Batch:
    """The rows with one code for all that is not active, which keeps the Burt table small."""
    answers = {}
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        if not variable.numeric:
            kept = [
                c for item, c in enumerate(variable.categories, start) if inventory.active[item]
            ]
            vocabulary = Vocabulary((*kept, ""))
            codes = rows.answers[variable.name].recoded(vocabulary, otherwise=len(kept))
            answers[variable.name] = Answers(codes.astype(code_type(len(vocabulary))), vocabulary)
    return replace(rows, answers=answers)


def _signed(inventory: Inventory, values: Vector, vectors: Matrix, n_held: int) -> Matrix:
    if not len(values):
        raise FramestatError(
            "the active rows do not differ in any active category, so there is no axis; "
            "use more rows or more variables"
        )
    vectors = eigen.settle(values, vectors, n_held)
    roots = np.sqrt(inventory.variable_weights[inventory.owners[inventory.active], None])
    return vectors * eigen.leading_signs(vectors / roots)


def _active_covariances(inventory: Inventory, values: Vector, vectors: Matrix) -> Matrix:
    covariances = np.zeros((len(inventory.active), vectors.shape[1]))
    loadings = vectors * np.sqrt(values[: vectors.shape[1]])
    covariances[inventory.active] = loadings / inventory.metric[inventory.active, None]
    return covariances
