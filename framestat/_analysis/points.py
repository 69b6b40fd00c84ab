"""The points of any analysis in one shape: categories, numeric variables, rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from framestat._numerics.eigen import TIE
from framestat._numerics.rotation.simplicity import salient
from framestat._support.arrays import Indices, Mask, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Points:
    """Every array has a row per point, and a matrix has a column per shown axis."""

    sets: np.ndarray
    """Each point's set, in which contributions add up to 1. It has no name if it is alone."""
    variables: np.ndarray
    """Each point's variable; in a CA, "rows" or "columns"."""
    labels: np.ndarray
    numeric: Mask
    counts: Vector
    frequencies: Vector
    coordinates: Matrix
    cos2: Matrix
    test_values: Matrix
    """NaN where the method has none."""
    masses: Vector
    """A contribution is in proportion to mass × coordinate². 0 if the point shapes nothing."""
    contributions: Matrix
    averages: Vector
    """The average contribution in the point's set."""
    ranks: Indices
    """The place in its variable's sequence, or −1 if it is in none."""

    def __len__(self) -> int:
        return len(self.labels)

    def take(self, chosen: Mask | Indices) -> "Points":
        return Points(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def by_variable(self) -> dict[str, Indices]:
        return _members(self.variables)

    def by_set(self) -> dict[str, Indices]:
        return _members(self.sets)

    @property
    def in_several_sets(self) -> bool:
        """If so, shares of an axis compare and add up only inside a set."""
        return len(set(self.sets)) > 1

    @property
    def has_test_values(self) -> bool:
        return not np.isnan(self.test_values).all()

    def salient(self) -> Mask:
        """points × axes. A point is judged in its set, and categories apart from numbers."""
        found = np.zeros(self.coordinates.shape, bool)
        for members in self.by_set().values():
            for peers in (members[self.numeric[members]], members[~self.numeric[members]]):
                found[peers] = salient(self.coordinates[peers])
        return found

    def above(self, threshold: float | None = None) -> Mask:
        """points × axes: where the contribution exceeds the threshold, by default the average.

        Where a whole set stands exactly at the average, none exceeds it and all are kept.
        """
        if threshold is not None:
            return self.contributions > threshold
        averages = self.averages[:, None]
        found = self.contributions > averages * (1 + TIE)
        for average in np.unique(self.averages):
            own = self.averages == average
            found[np.ix_(own, ~found[own].any(axis=0))] = True
        return found


def joined(parts: Sequence[Points], n_axes: int) -> Points:
    empty = placed("", [], np.empty(0), np.empty(0), *np.empty((3, 0, n_axes)))
    arrays = ([getattr(part, field.name) for part in (empty, *parts)] for field in fields(Points))
    return Points(*map(np.concatenate, arrays))  # type: ignore[arg-type]


def texts(values: Sequence[str]) -> np.ndarray:
    return np.array(list(values), object)


def placed(
    variable: str,
    labels: Sequence[str],
    counts: Vector,
    frequencies: Vector,
    coordinates: Matrix,
    cos2: Matrix,
    test_values: Matrix,
) -> Points:
    """Points that shape nothing."""
    size = len(labels)
    return Points(
        sets=texts([""] * size),
        variables=texts([variable] * size),
        labels=texts(labels),
        numeric=np.zeros(size, bool),
        counts=counts,
        frequencies=frequencies,
        coordinates=coordinates,
        cos2=cos2,
        test_values=test_values,
        masses=np.zeros(size),
        contributions=np.zeros(cos2.shape),
        averages=np.zeros(size),
        ranks=np.full(size, -1),
    )


def _members(names: np.ndarray) -> dict[str, Indices]:
    found: dict[str, list[int]] = {}
    for at, name in enumerate(names):
        found.setdefault(name, []).append(at)
    return {name: np.array(members, np.intp) for name, members in found.items()}
