"""The points of any analysis in one shape: categories, numeric variables, rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from framestat._analysis.correspondence import TableFit
from framestat._analysis.counts import Side
from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._arrays import Indices, Mask, Matrix, Vector
from framestat._coding.ordering import display_order, sequence_of
from framestat._interpretation.naming import AnyFit
from framestat._numerics.eigen import TIE
from framestat._numerics.simplicity import salient

SIDES: tuple[Side, Side] = ("rows", "columns")


@dataclass(frozen=True, eq=False)
class Points:
    """Every array has a row per point, and a matrix has a column per shown axis."""

    variables: np.ndarray
    """Each point's variable; in a CA, "rows" or "columns"."""
    labels: np.ndarray
    numeric: Mask
    counts: Vector
    frequencies: Vector
    coordinates: Matrix
    cos2: Matrix
    test_values: Matrix
    """NaN in a CA."""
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
        found: dict[str, list[int]] = {}
        for at, variable in enumerate(self.variables):
            found.setdefault(variable, []).append(at)
        return {variable: np.array(members, np.intp) for variable, members in found.items()}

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
    empty = _placed("", [], np.empty(0), np.empty(0), *np.empty((3, 0, n_axes)))
    arrays = ([getattr(part, field.name) for part in (empty, *parts)] for field in fields(Points))
    return Points(*map(np.concatenate, arrays))  # type: ignore[arg-type]


def active_points(fit: AnyFit) -> Points:
    if isinstance(fit, TableFit):
        return joined([_of_table(fit, side, False) for side in SIDES], fit.axes.count)
    return _of_items(fit, np.flatnonzero(fit.inventory.active))


def passive_points(fit: AnyFit) -> Points:
    if isinstance(fit, TableFit):
        return joined([], fit.axes.count)
    return _of_items(fit, fit.inventory.passive_categories)


def supplementary_points(fit: AnyFit) -> Points:
    """Ordered categories come in their order. A constant number, which has no place, is absent."""
    if isinstance(fit, TableFit):
        return joined([_of_table(fit, side, True) for side in SIDES], fit.axes.count)
    points = joined([_of_supplement(fit, each) for each in fit.supplements], fit.axes.count)
    return points.take(np.flatnonzero(np.isfinite(points.coordinates).all(axis=1)))


def salient_points(fit: AnyFit, points: Points) -> Mask:
    """active points × axes, each kind of point being judged among its own kind."""
    first_kind = points.variables == "rows" if isinstance(fit, TableFit) else points.numeric
    found = np.zeros(points.coordinates.shape, bool)
    for kind in (first_kind, ~first_kind):
        found[kind] = salient(points.coordinates[kind])
    return found


def _texts(values: Sequence[str]) -> np.ndarray:
    return np.array(list(values), object)


def _of_items(fit: SurveyFit, items: Indices) -> Points:
    inventory = fit.inventory
    masses = np.where(inventory.is_numeric, 1.0, inventory.scales**2) * inventory.active
    masses = masses * inventory.variable_weights[inventory.owners]
    ranks = np.full(len(inventory.active), -1)
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        sequence = sequence_of(variable.categories, variable.column.ordered)
        ranks[start + np.array(sequence, np.intp)] = range(len(sequence))
    every = Points(
        _texts(inventory.names)[inventory.owners],
        _texts(inventory.labels),
        inventory.is_numeric,
        inventory.counts.astype(float),
        np.where(inventory.is_numeric, np.nan, inventory.centres),
        fit.coordinates,
        fit.correlations**2,
        fit.test_values,
        masses,
        fit.contributions,
        np.full(len(masses), 1 / inventory.active.sum()),
        ranks,
    )
    return every.take(items)


def _placed(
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
    nothing = np.zeros(size)
    return Points(
        *(_texts([variable] * size), _texts(labels), np.zeros(size, bool), counts, frequencies),
        *(coordinates, cos2, test_values, nothing, np.zeros(cos2.shape), nothing),
        np.full(size, -1),
    )


def _of_supplement(fit: SurveyFit, supplement: Supplement) -> Points:
    turn, numeric = fit.axes.matrix, supplement.column.numeric
    correlations = supplement.correlations(turn)
    labels = (supplement.name,) if numeric else supplement.categories
    points = _placed(
        supplement.name,
        labels,
        supplement.moments.counts.astype(float),
        np.full(1, np.nan) if numeric else supplement.frequencies,
        fit.as_pattern(correlations if numeric else supplement.means(turn)),
        correlations**2,
        correlations * np.sqrt(fit.inventory.sample.n_active - 1),
    )
    sequence = supplement.sequence
    ranks = np.full(len(labels), -1)
    ranks[list(sequence)] = range(len(sequence))
    points = replace(points, numeric=np.full(len(labels), numeric), ranks=ranks)
    return points.take(np.array(display_order(labels, sequence), np.intp))


def _of_table(fit: TableFit, side: Side, supplementary: bool) -> Points:
    own = fit.points(side, supplementary=supplementary)
    unknown = np.full(own.coordinates.shape, np.nan)
    points = _placed(side, own.labels, own.totals, own.masses, own.coordinates, own.cos2, unknown)
    if supplementary:
        return points
    return replace(
        points,
        masses=own.masses,
        contributions=own.contributions,
        averages=np.full(len(points), 1 / len(points)),
    )
