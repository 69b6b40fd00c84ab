"""Divisive clustering of variables, from the covariance matrix of their columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb, log

import numpy as np

from framestat._numerics import eigen
from framestat._numerics.chance.noise import Blocks, largest_eigenvalue
from framestat._numerics.rotation.simplicity import LoadingSet
from framestat._numerics.rotation.varimax import varimax
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio

_AXES_TRIED = 5
_MOST_ROUNDS = 100


@dataclass(frozen=True, eq=False)
class Component:
    """The first principal axes of some variables."""

    columns: Indices
    values: Vector
    """At least two; 0 where there is no such axis."""
    vectors: Matrix
    squared_loadings: Vector
    """Of every variable, member or not, on the first axis."""


@dataclass(frozen=True)
class Split:
    parent: int
    """The cluster that was split. The new one takes the next free number."""
    homogeneity: float
    """Of all the clusters together, after the split and the moves that followed."""


@dataclass(frozen=True, eq=False)
class _Proposal:
    leaving: Indices
    gain: float
    clear: bool


class Splitter:
    """`owners` gives each column's variable; the columns carry the variables' weights."""

    def __init__(
        self, matrix: Matrix, owners: Indices, weights: Vector, dimensions: Vector, n_rows: float
    ) -> None:
        self._matrix, self._owners, self._weights = matrix, owners, weights
        self._dimensions, self._n_rows = dimensions, n_rows
        self._components: dict[bytes, Component] = {}
        self._proposals: dict[bytes, _Proposal] = {}
        self._verdicts: dict[bytes, bool] = {}

    def divide(self, n_clusters: int | None) -> tuple[Indices, list[Split]]:
        """Each variable's cluster, and the splits in their order.

        Left to itself, it splits for as long as that gains, then goes back to the last division
        whose clusters all stand above chance. A half that still holds several traits may not.
        """
        clusters, splits = np.zeros(len(self._weights), np.intp), list[Split]()
        sound = clusters.copy(), list(splits)
        while len(splits) + 1 < (n_clusters or len(clusters)):
            members = [clusters == each for each in range(len(splits) + 1)]
            offers = {at: self._proposal(own) for at, own in enumerate(members) if own.sum() > 1}
            seconds = {at: float(self.component(members[at]).values[1]) for at in offers}
            scores = {at: seconds[at] for at, offer in offers.items() if offer.clear}
            if not scores and n_clusters is None:
                break
            scores = scores or {at: offer.gain for at, offer in offers.items()}
            parent = list(scores)[_first_best(np.array(list(scores.values())))]
            clusters[offers[parent].leaving] = len(members)
            clusters = self._reassigned(clusters)
            splits.append(Split(parent, self._homogeneity(clusters)))
            if n_clusters or all(self._is_real(clusters == at) for at in range(len(splits) + 1)):
                sound = clusters.copy(), list(splits)
        return sound

    def _is_real(self, members: Mask) -> bool:
        """Whether its first eigenvalue passes that of as many unrelated variables."""
        if (key := members.tobytes()) not in self._verdicts:
            weights = self._weights[members]
            # Having chosen them among all the variables is worth so many more dimensions.
            choice = log(comb(len(members), len(weights)))
            dimensions = self._dimensions[members] + choice / len(weights)
            blocks = Blocks(weights, dimensions, np.arange(len(weights)))
            limit = largest_eigenvalue(blocks, max(self._n_rows - 1, 1))
            self._verdicts[key] = bool(self.component(members).values[0] > limit)
        return self._verdicts[key]

    def component(self, members: Mask) -> Component:
        if (key := members.tobytes()) not in self._components:
            columns = np.flatnonzero(members[self._owners])
            block = self._matrix[np.ix_(columns, columns)]
            found, vectors = eigen.diagonalise(block, _AXES_TRIED)
            count = min(len(found), _AXES_TRIED)
            values, axes = np.zeros(max(count, 2)), np.zeros((len(columns), max(count, 2)))
            if count:
                values[:count], axes[:, :count] = found[:count], eigen.settle(found, vectors, count)
                axes *= eigen.leading_signs(axes)
            squares = ratio((axes[:, 0] @ self._matrix[columns]) ** 2, values[0])
            loadings = np.bincount(self._owners, squares, len(members)) / self._weights
            self._components[key] = Component(columns, values, axes, loadings)
        return self._components[key]

    def components(self, clusters: Indices) -> list[Component]:
        return [self.component(clusters == each) for each in range(clusters.max() + 1)]

    def _homogeneity(self, clusters: Indices) -> float:
        return float(sum(each.values[0] for each in self.components(clusters)))

    def _reassigned(self, clusters: Indices) -> Indices:
        """Move variables to the component that they load on most. Cluster −1 takes no part."""
        for _ in range(_MOST_ROUNDS):
            loadings = np.array([each.squared_loadings for each in self.components(clusters)])
            own = loadings[clusters, np.arange(len(clusters))]
            movers = np.flatnonzero((clusters >= 0) & (loadings.max(axis=0) > own + eigen.TIE))
            moved = clusters.copy()
            for variable in movers:
                if np.sum(moved == moved[variable]) > 1:
                    moved[variable] = _first_best(loadings[:, variable])
            if np.array_equal(moved, clusters):
                break
            clusters = moved
        return clusters

    def _proposal(self, members: Mask) -> _Proposal:
        """The best split in two, and whether it gains clearly more than one variable's worth.

        The gain is at most the second eigenvalue. It stays under 1 when that eigenvalue comes
        from a horseshoe, which no split removes, as with ordered answers on one trait.
        """
        if (key := members.tobytes()) not in self._proposals:
            options = [self._reassigned(halves) for halves in self._halvings(members)]
            totals = np.array([self._homogeneity(halves) for halves in options])
            best = _first_best(totals)
            gain = float(totals[best] - self.component(members).values[0])
            # Seeking the best halves, and fitting two axes for one, each gain a little on noise.
            share = members.sum() / self._n_rows
            chance = 1 + np.sqrt(share / 2) + share * self._dimensions[members].mean() / 2
            clear = bool(gain > chance * self._weights[members].mean())
            self._proposals[key] = _Proposal(np.flatnonzero(options[best] == 1), gain, clear)
        return self._proposals[key]

    def _halvings(self, members: Mask) -> Iterator[Indices]:
        """By varimax in the plane of the first axis and the second, or a later one above 1."""
        found = self.component(members)
        owners, weights = self._owners[found.columns], self._weights
        variables, starts = np.unique(owners, return_index=True)
        loadings = found.vectors * np.sqrt(found.values / weights[owners, None])
        for other in range(1, max(2, int(np.sum(found.values > weights[members].mean())))):
            leaning = np.zeros(len(members))
            if len(variables):
                plane = LoadingSet(loadings[:, [0, other]], starts, weights[variables])
                leaning[variables] = plane.squared(varimax([plane]).matrix) @ [-1, 1]
            inside, leaning = np.flatnonzero(members), leaning[members].round(9)
            halves = np.full(len(members), -1)
            halves[inside] = leaning > 0
            halves[inside[np.argsort(leaning, kind="stable")[[0, -1]]]] = 0, 1
            yield halves


def _first_best(values: Vector) -> int:
    return int(np.argmax(values >= values.max() - eigen.TIE))
