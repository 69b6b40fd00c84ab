"""A continuum as a model of the answers: their log-odds are linear in a person's place.

This is Bock's nominal response model. The places are those of a few traits, or lie evenly along
paths, and so make no heaps. The integral over them is a sum over fixed nodes.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from framestat._numerics.mixture import Layout
from framestat._support.arrays import Codes, Indices, Matrix, Vector, ratio

_NODES = (31, 127, 251)
_PRIMES = (2, 3, 5, 7, 11, 13, 17)
_FIRST_SHAPE = (0.6, 0.3, 0.05, 0.05)
_MOST_STEPS = 80
_PATH_NODES = 6


class Fitted(NamedTuple):
    height: float
    """The log-likelihood per row."""
    n_parameters: int


def _shapes(count: int) -> Matrix:
    """shapes × traits × nodes: the nodes' places if a trait is bell-shaped, flat or skewed."""
    from scipy.special import ndtri

    size = _NODES[min(count, len(_NODES)) - 1]
    spread = np.outer([1 / size, *np.sqrt(_PRIMES[: count - 1])], np.arange(size)) % 1
    levels = (spread.argsort(axis=1).argsort(axis=1) + 0.5) / size
    places = np.array([ndtri(levels), levels, -np.log(1 - levels), np.log(levels)])
    return (places - places.mean(axis=2, keepdims=True)) / places.std(axis=2, keepdims=True)


class Continua:
    """Fitted to a few thousand rows, whose weights add up to 1."""

    def __init__(
        self, layout: Layout, codes: Sequence[Codes], weights: Vector, tolerance: float
    ) -> None:
        from scipy.sparse import csr_array

        self._weights, self._tolerance = weights, tolerance
        self._owners = owners = layout.owners
        self._firsts = firsts = np.cumsum([0, *layout.sizes[:-1]])
        places = np.arange(len(owners)) - firsts[owners]
        self._chosen = (np.array(codes)[owners] == places[:, None]).astype(np.float32)
        self._given = np.add.reduceat(self._chosen, firsts)
        shares = ratio(self._chosen @ weights, (self._given @ weights)[owners])
        self._shares = np.maximum(shares, 1e-6)
        # In these units the likelihood is about as curved in every direction.
        self._units = 1 / np.sqrt(np.maximum(shares, 0.02))
        # Rows with the same gaps share their sums over the questions.
        self._gaps, kinds = np.unique(self._given.T, axis=0, return_inverse=True)
        self._kinds = kinds = kinds.ravel()
        self._of_kind = csr_array((np.ones(len(kinds), np.float32), (kinds, np.arange(len(kinds)))))

    def traits(self) -> Iterator[Fitted]:
        """One, then two, and so on. Each is a blend of the shapes, which never has two humps."""
        owners, shares, weights = self._owners, self._shares, self._weights

        def unpacked(values: Vector) -> tuple[Matrix, Matrix, Matrix]:
            blends, slopes = np.split(values, [shapes.shape[0] * shapes.shape[1]])
            blends = blends.reshape(shapes.shape[:2])
            nodes = np.vstack([np.ones(shapes.shape[2]), np.einsum("st,stn->tn", blends, shapes)])
            return blends, slopes.reshape(len(nodes), -1) * self._units, nodes

        def loss(values: Vector) -> tuple[float, Vector]:
            _, slopes, nodes = unpacked(values)
            chances, members, height = self._expected(slopes, nodes)
            on_slopes, on_nodes = self._gradients(slopes, nodes, chances, members)
            return -height, -np.append(np.einsum("tn,stn->st", on_nodes[1:], shapes), on_slopes)

        slopes = np.log(shares)[None]
        blends: Matrix = np.empty((len(_FIRST_SHAPE), 0))
        fitted = np.broadcast_to(shares[:, None], self._chosen.shape)
        for count in range(1, len(_PRIMES) + 1):
            # The new trait starts where the earlier ones leave most in common between questions.
            left = (self._chosen - fitted * self._given[owners]) / np.sqrt(shares)[:, None]
            common = (left * weights) @ left.T * (owners[:, None] != owners)
            sizes, directions = np.linalg.eigh(common)
            new = directions[:, -1] * np.sqrt(max(sizes[-1], 1e-3)) * self._units
            new *= np.sign(new @ (shares**2 + 1e-9)) or 1
            shapes, blends = _shapes(count), np.column_stack([blends, _FIRST_SHAPE])
            start = np.append(blends, np.vstack([slopes, new]) / self._units)
            blends, slopes, nodes = unpacked(self._minimised(loss, start, blends.size))
            chances, members, height = self._expected(slopes, nodes)
            fitted = (members @ chances / weights[:, None]).T
            free = len(owners) - len(self._firsts)
            yield Fitted(height, (count + 1) * free - count * (count - 1) // 2 + count)

    def paths(self, chances: Matrix, pairs: Indices, shares: Vector) -> tuple[float, Matrix]:
        """The log-likelihood per row, if people lie evenly along paths between corners.

        The corners start at the classes × answers of `chances`, and a path joins each of the
        `pairs`. Together they can bend, branch or close, as a trait cannot. Also returns where
        people are then found: their shares, by path and by quarter of it.
        """
        from scipy.special import log_softmax

        ends, unit = np.eye(len(chances))[:, pairs, None], np.sqrt(len(chances))

        def placed(values: Vector, size: int) -> tuple[Matrix, Matrix, Vector]:
            """With so many nodes on each path: the slopes, the nodes, and their log-odds."""
            along = (np.arange(size) + 0.5) / size
            nodes = (ends[:, :, 0] * along + ends[:, :, 1] * (1 - along)).reshape(len(chances), -1)
            odds = np.repeat(log_softmax(values[: len(pairs)] * unit) + np.log(len(pairs)), size)
            return values[len(pairs) :].reshape(chances.shape) * self._units * unit, nodes, odds

        def loss(values: Vector) -> tuple[float, Vector]:
            slopes, nodes, odds = placed(values, _PATH_NODES)
            found, members, height = self._expected(slopes, nodes, odds)
            surplus = (members.sum(axis=0) - np.exp(odds) / len(odds)).reshape(len(pairs), -1)
            on_slopes = self._gradients(slopes, nodes, found, members)[0]
            return -height, -np.append(surplus.sum(axis=1), on_slopes) * unit

        corners = np.log(chances + 0.02 * self._shares) / self._units
        found = self._minimised(loss, np.append(np.log(shares), corners) / unit)
        # With more nodes, lest a gap between groups pass unseen between two of them.
        _, members, height = self._expected(*placed(found, 4 * _PATH_NODES))
        return height, members.sum(axis=0).reshape(len(pairs), 4, -1).sum(axis=2)

    def _expected(
        self, slopes: Matrix, nodes: Matrix, log_odds: Vector | float = 0.0
    ) -> tuple[Matrix, Matrix, float]:
        """nodes × answers of chances, rows × nodes of weights, and the log-likelihood per row."""
        logits = nodes.T @ slopes
        tops = np.maximum.reduceat(logits, self._firsts, axis=1)
        odds = np.exp(logits - tops[:, self._owners])
        totals = np.add.reduceat(odds, self._firsts, axis=1)
        joint = (slopes.astype(np.float32) @ self._chosen).T @ nodes.astype(np.float32)
        joint -= (self._gaps @ (tops + np.log(totals)).T - log_odds).astype(np.float32)[self._kinds]
        joint -= (peaks := joint.max(axis=1, keepdims=True))
        np.exp(np.maximum(joint, -30, out=joint), out=joint)
        sums = joint.sum(axis=1).astype(float)
        joint *= (self._weights / sums)[:, None].astype(np.float32)
        height = (peaks[:, 0] + np.log(sums / nodes.shape[1])) @ self._weights
        return odds / totals[:, self._owners], joint, float(height)

    def _gradients(
        self, slopes: Matrix, nodes: Matrix, chances: Matrix, members: Matrix
    ) -> tuple[Matrix, Matrix]:
        """Of the log-likelihood: on the slopes, in their units, and on the nodes."""
        expected = chances * ((self._of_kind @ members).T @ self._gaps)[:, self._owners]
        on_slopes = (self._chosen @ (members @ nodes.T.astype(np.float32))).T - nodes @ expected
        on_nodes = slopes.astype(np.float32) @ self._chosen @ members - slopes @ expected.T
        return on_slopes * self._units, on_nodes

    def _minimised(
        self, loss: Callable[[Vector], tuple[float, Vector]], start: Vector, n_positive: int = 0
    ) -> Vector:
        from scipy.optimize import Bounds, minimize

        bounds = Bounds(np.where(np.arange(len(start)) < n_positive, 0, -np.inf), np.inf)
        options = {"maxiter": _MOST_STEPS, "ftol": self._tolerance / len(self._firsts), "gtol": 0}
        found = minimize(loss, start, (), "L-BFGS-B", True, bounds=bounds, options=options)
        return np.asarray(found.x)
