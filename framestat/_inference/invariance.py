"""Whether the axes mean the same in each group, such as each wave or country.

A group's own axes come from its own covariances, and are turned to fit the common ones. What chance
alone would do to them is found by a wild bootstrap: the departures of blocks of sampling units from
their group's covariances are given random signs, and added to the covariances that all share.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._analysis.groups.cloud_groups import one_grouping
from framestat._analysis.sums.item_matrix import ItemMatrix
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._inference.subsample import generator, respondents
from framestat._numerics.products.unit_sums import members_of
from framestat._numerics.rotation.matching import unit_columns
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._support.threads import blas_threads_for

FEWEST_PEOPLE, _FEWEST_UNITS = 30, 8
MOST_ITEMS, MOST_GROUPS = 1_000, 100
_DRAWS, _BLOCKS = 200, 100
_LEVEL = 0.03
"""It leaves a margin under 5%, as the bootstrap is not exact."""
_SAME, _FAIR = 0.95, 0.85
_PRIOR = 5
"""People. A category's frequency in a group leans by so many on its frequency among all."""


@dataclass(frozen=True, eq=False)
class Invariance:
    """The matrices are groups × axes, with NaN for a group that is too small."""

    groups: Sequence[str]
    congruences: Matrix
    by_chance: Matrix
    """The least that chance would give, for all the groups and axes together."""
    shares: Vector

    @property
    def verdicts(self) -> np.ndarray:
        """A large group is near the common axes for being much of them, which is allowed for."""
        angles = np.arccos(np.clip(self.congruences, -1, 1)) / (1 - self.shares[:, None])
        with_others = np.cos(np.minimum(angles, np.pi))
        differs = (self.congruences < self.by_chance) & (with_others < _SAME)
        return np.select([differs, with_others >= _FAIR], ["differs", "same"], "unclear")


def find_invariance(fit: SurveyFit, variable: object, seed: int) -> Invariance:
    random, inventory = generator(seed), fit.inventory
    fit, groups = one_grouping(fit, variable, "invariance")
    column, labels = groups.supplement.column, groups.labels
    _check(fit, column.name, len(labels))
    dataset = fit.data("invariance").plus([column]).with_design()
    rows = respondents(dataset.collect().active(), random)
    codes = rows.answers[column.name].recoded(Vocabulary(tuple(labels))).astype(np.intp)
    rows, codes = rows.select(codes >= 0), codes[codes >= 0]
    units = (
        np.arange(rows.n_rows) if rows.cells is None or not fit.request.sampling.psu else rows.cells
    )
    blocks = random.permutation(units.max() + 1)[units] % _BLOCKS
    multiplier = fit.request.sampling.multiplier
    members = {
        at: _Group(fit, rows.select(own), blocks[own], multiplier)
        for at, own in members_of(codes, len(labels))
    }
    tested = {at: each for at, each in members.items() if each.is_large_enough}
    if len(tested) < 2:
        raise FramestatError(
            f"invariance needs two groups that are each worth {FEWEST_PEOPLE} people, in "
            f"{_FEWEST_UNITS} sampling units or more; join the smaller groups"
        )
    shares = np.zeros(len(labels))
    shares[list(tested)] = [each.weight for each in tested.values()]
    shares /= shares.sum()
    congruences, by_chance = np.full((2, len(labels), fit.axes.count), np.nan)
    with blas_threads_for(int(inventory.active.sum())):
        found = _tested(_Fitting(fit), list(tested.values()), shares[list(tested)], random)
    congruences[list(tested)], by_chance[list(tested)] = found
    return Invariance(labels, congruences, by_chance, shares)


def _check(fit: SurveyFit, name: str, n_groups: int) -> None:
    if fit.grouping and not (fit.grouping.is_net and fit.grouping.name == name):
        raise FramestatError(
            "these axes were shaped by groups, so each group has none of its own to compare; ask "
            "the analysis that this one came from"
        )
    if name in fit.inventory.names:
        raise FramestatError(
            f"{name!r} is active, so it cannot vary inside its own groups; make it supplementary"
        )
    if n_groups > MOST_GROUPS or fit.inventory.active.sum() > MOST_ITEMS:
        raise FramestatError(
            f"invariance takes up to {MOST_GROUPS} groups and {MOST_ITEMS:,} active categories; "
            "join groups, or analyse fewer questions"
        )


class _Group:
    """Its moments are the active items' covariances, with their means as a last row."""

    def __init__(self, fit: SurveyFit, rows: Batch, blocks: Indices, multiplier: float) -> None:
        self._inventory, self._rows, self._blocks = fit.inventory, rows, blocks
        self._multiplier = multiplier
        weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
        self.weight = float(weights.sum())
        self._weights = weights / self.weight
        self.size = float(1 / np.sum(self._weights**2))
        self._n_units = float(1 / np.sum(np.bincount(blocks, self._weights) ** 2))
        self.is_large_enough = (
            self.size >= FEWEST_PEOPLE - 1e-6 and self._n_units >= _FEWEST_UNITS - 1e-6
        )

    def _items(self) -> Matrix:
        """rows × active items, about the means of everybody."""
        active = self._inventory.active
        return ItemMatrix(self._inventory, self._rows).combine(np.eye(len(active))[:, active]).T

    def moments(self) -> Matrix:
        return _moments(self._items(), self._weights)

    def departures(self) -> Matrix:
        """For each block or replicate: how far it moves the moments."""
        items = self._items()
        whole = _moments(items, self._weights)
        if replicates := self._rows.replicates:
            moved = (
                _moments(items, x / x.sum()) - whole if x.any() else 0 * whole for x in replicates
            )
            return np.array(list(moved), np.float32) * np.float32(np.sqrt(self._multiplier))
        found, centred = np.zeros((_BLOCKS, *whole.shape), np.float32), items - whole[-1]
        for block, own in members_of(self._blocks, _BLOCKS):
            weighted = centred[own].T * self._weights[own]
            found[block, :-1] = weighted @ centred[own] - whole[:-1] * self._weights[own].sum()
            found[block, -1] = weighted.sum(axis=1)
        return found * np.float32(np.sqrt(self._n_units / (self._n_units - 1)))


def _moments(items: Matrix, weights: Vector) -> Matrix:
    means = weights @ items
    return np.vstack([(items.T * weights) @ items - np.outer(means, means), means])


class _Fitting:
    """From a group's moments to the congruences of its axes with the common ones.

    Categories are compared by the mean scores of those who chose them, about their variable's mean.
    So a group that merely lies further along an axis has the same axis.
    """

    def __init__(self, fit: SurveyFit) -> None:
        inventory, active = fit.inventory, fit.inventory.active
        self._metric, self._is_numeric = inventory.metric[active], inventory.is_numeric[active]
        self._squares, self._pattern = inventory.squared_scales[active], fit.axes.pattern
        same = inventory.owners[active][:, None] == inventory.owners[active]
        shares = same * (same.sum(axis=1) > 1) * self._squares
        self._centring = np.eye(len(same)) - ratio(shares, shares.sum(axis=1, keepdims=True)).T
        self._common = self._profile(fit.spectrum.covariances[active, : fit.axes.count])
        self._shown = unit_columns(self._common @ self._pattern)

    def _profile(self, covariances: Matrix) -> Matrix:
        return self._metric[:, None] * (self._centring @ covariances)

    def congruences(self, moments: Matrix, size: float) -> Vector:
        from scipy.linalg import eigh

        covariances, counts = moments[:-1], size * self._squares
        often = (np.maximum(counts + size * moments[-1], 0) + _PRIOR) / (counts + _PRIOR)
        spread = np.maximum(covariances.diagonal() / self._squares, 0.01)
        roots = np.sqrt(np.where(self._is_numeric, spread, often))
        metric, last = self._metric / roots, len(roots) - 1
        wanted = last - len(self._pattern) + 1, last
        values, vectors = eigh(
            covariances * np.outer(metric, metric), subset_by_index=wanted, check_finite=False
        )
        loadings = vectors * np.sqrt(np.maximum(values, 0)) / metric[:, None]
        own = self._profile(loadings / np.where(self._is_numeric, roots, often)[:, None])
        left, _, right = np.linalg.svd(own.T @ self._common)
        return np.sum(unit_columns(own @ left @ right @ self._pattern) * self._shown, axis=0)


def _tested(
    fitting: _Fitting, groups: Sequence[_Group], shares: Vector, random: np.random.Generator
) -> tuple[Matrix, Matrix]:
    """The congruences, and the bound that chance would cross nowhere in the table."""
    moments = [each.moments() for each in groups]
    shared = np.average(moments, axis=0, weights=shares)
    of_all = sum(
        np.float32(share) * x.departures() for x, share in zip(groups, shares, strict=True)
    )
    assert isinstance(of_all, np.ndarray)
    signs = random.choice(np.array([-1, 1], np.float32), (_DRAWS, len(of_all)))

    def drawn(group: _Group) -> Iterator[Vector]:
        departures = (group.departures() - of_all).reshape(len(of_all), -1)
        for some in np.array_split(signs, 10):
            for moved in some @ departures:
                yield fitting.congruences(shared + moved.reshape(shared.shape), group.size)

    logs = np.log(np.maximum(1 - np.array([list(drawn(each)) for each in groups]), 1e-12))
    centres, spreads = logs.mean(axis=1, keepdims=True), logs.std(axis=1, keepdims=True)
    reach = np.quantile(
        ratio(logs - centres, spreads).max(axis=(0, 2)), 1 - _LEVEL, method="higher"
    )
    seen = [fitting.congruences(own, each.size) for own, each in zip(moments, groups, strict=True)]
    return np.minimum(seen, 1), np.maximum(1 - np.exp(centres + reach * spreads)[:, 0], 0)
