"""Which principal axes stand above chance: parallel analysis, each axis given the earlier ones.

As in Green and others (2012), an axis is compared with data that has the earlier axes and no
other. The comparison needs the margins and the loadings alone, so it reads no row.
"""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.axes.spectrum import Spectrum
from framestat._coding.inventory import Inventory
from framestat._numerics.chance.clustered_noise import clustered_rows
from framestat._numerics.chance.noise import (
    FEW_EXPECTED,
    Blocks,
    equivalent_rows,
    largest_coincidence,
    largest_eigenvalue,
)
from framestat._numerics.chance.tails import SIGNIFICANCE
from framestat._numerics.eigen import TIE
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio

_LARGEST_BLOCK = 100
_COINCIDENCE_LEVEL = 0.005
_HEAVY = 1.645
"""The 95th percentile of a weight's logarithm, in standard deviations."""
_MOST_GAPPY = 1_000
_LOCAL_SHARE = 0.2
_CLEAR = 1.1
_OUTWEIGHS = 2


@dataclass(frozen=True, eq=False)
class Chance:
    """An entry per principal axis that was tested; the later ones do not stand above chance."""

    above: Mask
    limits: Vector
    """What chance seldom passes, over the axis's eigenvalue; NaN in a table or between groups."""
    own: Vector
    """The share of the eigenvalue that variables with no correlation at all would give."""
    exhausted: bool = False
    """Whether the known axes ran out before one failed, so that more may stand above chance."""

    @property
    def count(self) -> int:
        return int(self.above.sum())

    @property
    def last(self) -> int:
        """The number of the last axis above chance, or 0."""
        return int(np.flatnonzero(self.above).max(initial=-1)) + 1

    def among(self, n_axes: int) -> Mask:
        return np.append(self.above, np.zeros(n_axes, bool))[:n_axes]


def between_chance(p_values: Vector) -> Chance | None:
    """Of axes between groups, from the test of each with those that follow it."""
    unknown = np.full(len(p_values), np.nan)
    above = np.logical_and.accumulate(p_values <= SIGNIFICANCE)
    return Chance(above, unknown, unknown) if len(above) else None


def survey_chance(
    inventory: Inventory,
    spectrum: Spectrum,
    taken: Matrix | None = None,
    together: Matrix | None = None,
) -> Chance:
    """`taken` holds the items' loadings on any groups whose differences were taken out.

    If gaps stand at the means, `together` is the share that answered each pair of variables.
    """
    values = spectrum.values[: spectrum.n_held]
    vectors = spectrum.vectors(inventory)
    own = _own_variances(inventory, vectors)
    n_rows = _independent_rows(inventory, spectrum) / design_inflation(inventory)
    answered: Vector = np.ones(len(inventory.variables))
    if together is not None:
        answered = together.diagonal()
        factors = ratio(together, np.outer(answered, answered))
        n_rows /= max(_gap_effect(inventory, np.arange(len(answered)), factors), 1)
    if taken is None:
        taken = np.empty((len(vectors), 0))
    else:
        n_rows *= 1 - (taken.shape[1] - 1) / inventory.sample.n_active
        for items in np.split(np.arange(len(vectors)), inventory.starts[1:]):
            own -= np.sum((taken[items].T @ vectors[items]) ** 2, axis=0)
    gains = _gains(inventory)
    coincidence = _coincidence(inventory, answered, gains)
    above, limits = np.zeros(len(values), bool), np.zeros(len(values))
    for axis, value in enumerate(values):
        common = _common_loadings(inventory, values[above], vectors[:, above], own[above])
        common = np.hstack([common, taken])
        unique = _beside(inventory, _unique_blocks(inventory, common), common, vectors[:, above])
        blocks = _without_largest(unique, axis - int(above.sum()))
        left = max(n_rows - 1 - axis, 1)
        hidden = _hidden(blocks, values[axis:], own[axis:])
        edge = largest_eigenvalue(blocks.plus(hidden), left)
        spike = coincidence * own[axis] / (gains @ vectors[:, axis] ** 2)
        spike *= _may_be_coincidence(inventory, vectors[:, axis])
        rare = _with_coincidence(blocks, left, spike)
        limits[axis] = max(edge, rare, own[axis])
        above[axis] = value > limits[axis] * (1 + TIE)
        if not above[axis] and not len(hidden):
            break
    has_more = spectrum.n_held < len(spectrum.values) or not spectrum.complete
    tested = limits > 0
    shares = (limits / values)[tested], (own / values)[tested]
    return Chance(above[tested], *shares, bool(has_more and above[-1]))


def design_inflation(inventory: Inventory) -> float:
    """By how much the design raises the variance of chance covariances.

    The whole cloud is taken to be as clustered as its leading axes are on average. That errs on
    the safe side, as axes form where the units differ most.
    """
    sample, effects = inventory.sample, inventory.sample.effects
    if sample.design is None or effects is None:
        return 1.0
    size, error = sample.kish_size, float(effects.errors.mean())
    n_rows = clustered_rows(size, effects.n_units, error, _n_dimensions(inventory))
    # Replicates do not tell how many units there are, and many small ones show in the squares.
    return size / (
        min(n_rows, sample.effective_size) if sample.design.sampling.replicates else n_rows
    )


def _n_dimensions(inventory: Inventory) -> int:
    return max(inventory.n_dimensions, 1)


def _hidden(blocks: Blocks, values: Vector, own: Vector) -> Vector:
    """The later axes that may be real, where a heavily weighted variable makes the first."""
    gains = ratio(values, own)
    later = np.flatnonzero(gains > gains[0] * _CLEAR)
    bounds = np.array([_without_largest(blocks, int(at)).largest for at in later])
    return values[later][values[later] > bounds * _CLEAR]


def _centres(inventory: Inventory) -> Vector:
    """u, such that a variable's own covariances are its columns' mean squares less u·u′."""
    return np.where(inventory.is_numeric, 0, inventory.centres * inventory.metric)


def _own_variances(inventory: Inventory, vectors: Matrix) -> Vector:
    """The variance along each axis if the variables were exactly uncorrelated."""
    centres = _centres(inventory)
    along = np.add.reduceat(centres[:, None] * vectors, inventory.starts)
    return (inventory.inertias + centres**2) @ vectors**2 - np.sum(along**2, axis=0)


def _common_loadings(inventory: Inventory, values: Vector, vectors: Matrix, own: Vector) -> Matrix:
    """Loadings of common factors that give these axes their covariances between variables."""
    squares = np.add.reduceat(vectors**2, inventory.starts)
    between = 1 - np.sum(squares**2, axis=0)
    return vectors * np.sqrt(np.clip(ratio(values - own, between), 0, values))


def _unique_blocks(inventory: Inventory, common: Matrix) -> Blocks:
    """The eigenvalues of what each variable does not share with the common factors."""
    centres = _centres(inventory)
    squares, removed = inventory.inertias + centres**2, np.column_stack([centres, common])
    sizes = np.diff(inventory.starts, append=len(squares))
    values: list[Vector] = []
    repeats: list[Vector] = []
    lengths: list[Indices] = []
    for size in np.unique(sizes):
        items = inventory.starts[sizes == size, None] + np.arange(size)
        parts = removed[items]
        if size <= _LARGEST_BLOCK:
            own = squares[items][:, :, None] * np.eye(size)
            found = np.linalg.eigvalsh(own - parts @ parts.transpose(0, 2, 1))
            times = np.ones(found.shape)
        else:
            # The few directions that the factors take hardly count among so many.
            active = inventory.active[items].sum(axis=1, keepdims=True)
            found, times = squares[items].sum(axis=1, keepdims=True) / active, active - 1.0
        values.append(found.ravel())
        repeats.append((times * (found > TIE)).ravel())
        lengths.append(np.full(len(found), found.shape[1]))
    ends = np.cumsum(np.concatenate(lengths))
    return Blocks(np.concatenate(values), np.concatenate(repeats), np.append(0, ends[:-1]))


def _beside(inventory: Inventory, blocks: Blocks, common: Matrix, axes: Matrix) -> Blocks:
    """Less what these real axes have already taken of the heavily weighted variables.

    An axis that lies mostly among them uses up one of their directions, which can then make no
    later axis. What is left at right angles to it lies mostly among the light ones.
    """
    weights = inventory.variable_weights
    is_heavy = weights > _OUTWEIGHS * weights.min()
    on_heavy = is_heavy[inventory.owners]
    sizes = np.diff(blocks.starts, append=len(blocks.values))
    # The blocks come in the order of their variables' sizes.
    order = np.argsort(np.diff(inventory.starts, append=len(on_heavy)), kind="stable")
    places = np.flatnonzero(np.repeat(is_heavy[order], sizes) & (blocks.repeats == 1))
    values = blocks.values.copy()
    for axis in axes.T if len(places) else ():
        parts = axis[:, None] * np.column_stack([on_heavy, ~on_heavy])
        if (shares := np.sum(parts**2, axis=0))[0] > 1 / 2:
            shared = np.add.reduceat(parts[:, :, None] * common[:, None], inventory.starts)
            unique = _own_variances(inventory, parts) - np.sum(shared**2, axis=(0, 2))
            heavy, light = ratio(unique, shares)
            nearest = places[np.abs(values[places] - heavy).argmin()]
            left = values[nearest] - shares[0] * (heavy - light)
            values[nearest] = min(values[nearest], max(left, light))
    return Blocks(values, blocks.repeats, blocks.starts)


def _without_largest(blocks: Blocks, count: int) -> Blocks:
    """By interlacing, what bounds the eigenvalue that follows `count` axes of chance."""
    order = np.argsort(-blocks.values, kind="stable")
    repeats = np.empty(len(order))
    repeats[order] = np.diff(np.maximum(np.cumsum(blocks.repeats[order]) - count, 0), prepend=0)
    return Blocks(blocks.values, repeats, blocks.starts)


def _independent_rows(inventory: Inventory, spectrum: Spectrum) -> float:
    sample = inventory.sample
    n_dimensions = _n_dimensions(inventory)
    n_rows = equivalent_rows(
        sample.n_active, sample.kish_size, n_dimensions, len(inventory.variables)
    )
    return n_rows / _shared_gaps(inventory, spectrum)


def _shared_gaps(inventory: Inventory, spectrum: Spectrum) -> float:
    """By how much gaps that fall on the same rows raise the variance of chance covariances.

    Between two variables the factor is P(both answered)/(P(one)·P(other)). The largest
    eigenvalue of these factors bounds their effect.
    """
    starts, is_numeric = inventory.starts, inventory.is_numeric
    present = np.where(is_numeric, inventory.counts / inventory.sample.n_active, inventory.centres)
    answered = np.add.reduceat(present * inventory.active, starts)
    gappy = np.argsort(answered, kind="stable")[: min(np.sum(answered < 1 - TIE), _MOST_GAPPY)]
    if len(gappy) < 2:
        return 1.0
    along = np.add.reduceat(spectrum.covariances * inventory.active[:, None], starts)[gappy]
    shares, numeric = answered[gappy], is_numeric[starts][gappy]
    nested = np.minimum.outer(shares, shares) - np.outer(shares, shares)
    # Nothing is known of where a number's gaps fall, so the worst is assumed.
    together = np.where(numeric[:, None] | numeric, nested, np.minimum(along @ along.T, nested))
    return _gap_effect(
        inventory, gappy, 1 + ratio(np.maximum(together, 0), np.outer(shares, shares))
    )


def _gap_effect(inventory: Inventory, gappy: Indices, factors: Matrix) -> float:
    """From the factors between these variables; with any other, they are 1."""
    starts, is_numeric = inventory.starts, inventory.is_numeric
    np.fill_diagonal(factors, 1)
    sizes = np.maximum(np.add.reduceat(inventory.active, starts) - ~is_numeric[starts], 1)
    roots = np.sqrt(sizes / sizes.sum())
    profile = np.outer(roots, roots)[np.ix_(gappy, gappy)] * factors
    rest = np.sqrt(max(1 - np.sum(roots[gappy] ** 2), 0))
    border = np.append(roots[gappy], rest) * rest
    profile = np.block([[profile, border[:-1, None]], [border]])
    return float(np.linalg.eigvalsh(profile)[-1])


def _gains(inventory: Inventory) -> Vector:
    """Each category's share in a class over that in the whole cloud; 1 in any other analysis.

    What is rare only inside a class weighs little there, and so does a coincidence.
    """
    return np.where(inventory.is_numeric, 1, ratio(inventory.centres, inventory.scales**2))


def _coincidence(inventory: Inventory, answered: Vector, gains: Vector) -> float:
    """The shared members that count most are the heavy ones, so all are taken to be as heavy."""
    sample = inventory.sample
    variance = max(np.log(sample.n_active / sample.kish_size), 0)
    heavy = sample.n_active / np.exp(_HEAVY * np.sqrt(variance) - variance / 2)
    size, items = min(heavy, sample.kish_size), inventory.active_categories
    items = items[inventory.centres[items] < 0.5]
    owners = inventory.owners[items]
    sizes = size * inventory.centres[items] * answered[owners]
    return largest_coincidence(sizes, owners, size, _COINCIDENCE_LEVEL, gains[items])


def _may_be_coincidence(inventory: Inventory, vector: Vector) -> bool:
    """Whether a few rare categories make enough of the axis."""
    is_rare = inventory.centres**2 * inventory.sample.kish_size < FEW_EXPECTED
    shares = np.sort(vector[is_rare & ~inventory.is_numeric] ** 2)
    return bool(shares[-3:].sum() > _LOCAL_SHARE)


def _with_coincidence(blocks: Blocks, n_rows: float, spike: float) -> float:
    """The eigenvalue that one large covariance makes amid the noise (Baik and others, 2005)."""
    top = blocks.largest
    noise = blocks.repeats @ blocks.values / n_rows
    if spike**2 <= noise * top:
        return 0.0
    return float(top + spike + noise * (top + spike) / spike)
