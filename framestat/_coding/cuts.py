"""Cutting a numeric column into classes."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from itertools import pairwise

import numpy as np

from framestat._frames.answers import Answers, label_of
from framestat._support.arrays import Vector

_MOST_VALUES = 200_000


@dataclass(frozen=True)
class Distribution:
    """Distinct values, increasing, with their weights."""

    values: Vector
    weights: Vector
    exact: bool = True

    @classmethod
    def of(cls, values: Vector, weights: Vector | None) -> "Distribution":
        present = ~np.isnan(values)
        distinct, positions = np.unique(values[present], return_inverse=True)
        totals = np.bincount(positions, None if weights is None else weights[present])
        return cls(distinct, totals.astype(float))

    def merge(self, other: "Distribution") -> "Distribution":
        """Past a limit, runs of light neighbours become one value, so memory stays bounded."""
        both = Distribution.of(
            np.concatenate([self.values, other.values]),
            np.concatenate([self.weights, other.weights]),
        )
        if len(both.values) <= _MOST_VALUES:
            return Distribution(both.values, both.weights, self.exact and other.exact)
        slices = np.floor(np.cumsum(both.weights) / both.weights.sum() * _MOST_VALUES / 4)
        crossings = np.flatnonzero(np.diff(slices)) + 1
        starts = np.unique([0, 1, *crossings, *crossings + 1, len(slices) - 1])
        starts = starts[starts < len(slices)]
        weights = np.add.reduceat(both.weights, starts)
        values = np.add.reduceat(both.values * both.weights, starts) / weights
        values[[0, -1]] = both.values[[0, -1]]
        return Distribution(values, weights, exact=False)


@dataclass(frozen=True)
class Cuts:
    """Classes closed on the right, and open-ended below the first edge and above the last."""

    edges: tuple[float, ...]
    first_edge_inside: bool = False
    """Whether the first edge belongs to the class above it: it is then the scale's lower end."""

    @classmethod
    def equal_count(cls, distribution: Distribution, n_classes: int) -> "Cuts":
        """As near to equal weights as ties allow; they may leave fewer classes."""
        values = distribution.values
        if len(values) < 2:
            return cls(())
        below = np.cumsum(distribution.weights)[:-1] / distribution.weights.sum()
        targets = np.linspace(0, 1, min(n_classes, 100 * len(values)) + 1)[1:-1]
        nearest = np.searchsorted((below[1:] + below[:-1]) / 2, targets + 1e-12)
        return cls(tuple(_roundest(values[at], values[at + 1]) for at in np.unique(nearest)))

    @classmethod
    def at(cls, edges: tuple[float, ...], distribution: Distribution) -> "Cuts":
        """The user's edges, which may be inner ones or may span the values."""
        values = distribution.values
        spans = len(values) > 0 and edges[0] <= values[0] and values[-1] <= edges[-1]
        finite = tuple(edge for edge in edges if np.isfinite(edge))
        return cls(finite, bool(spans and edges[0] == finite[0] and len(edges) > 1))

    @property
    def labels(self) -> list[str]:
        texts = [label_of(edge) for edge in self.edges]
        if not texts:
            return ["all"]
        inner = [f"({low}, {high}]" for low, high in pairwise(texts)]
        if not self.first_edge_inside:
            return [f"≤ {texts[0]}", *inner, f"> {texts[-1]}"]
        if not inner:
            return [f"< {texts[0]}", f"≥ {texts[0]}"]
        return [f"< {texts[0]}", "[" + inner[0][1:], *inner[1:], f"> {texts[-1]}"]

    def apply(self, values: Vector) -> Answers:
        edges = np.array(self.edges, float)
        if self.first_edge_inside:
            edges[0] = np.nextafter(edges[0], -np.inf)
        codes = np.searchsorted(edges, values)
        codes[np.isnan(values)] = -1
        return Answers.from_levels(codes, self.labels, declared=True)


def _roundest(low: float, high: float) -> float:
    """The number of fewest digits from `low` to below `high`, so that labels are short and true."""
    exact = Decimal(repr(float(low)))
    for digits in range(1, 17):
        edge = float(Context(digits, ROUND_CEILING).plus(exact))
        if edge < high:
            return edge + 0.0
    return float(low)
