"""Correspondence analysis of a two-way table, and its rotations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from framestat._analysis.axes.chance import Chance
from framestat._analysis.axes.shown import (
    ROTATION_NOTES,
    Axes,
    RotationMethod,
    RotationRecord,
    axes_to_rotate,
    axes_to_show,
    check_rotatable,
    rotation_notes,
)
from framestat._analysis.contingency.counts import CountTable, Side
from framestat._analysis.contingency.table_calls import table_calls
from framestat._analysis.contingency.table_chance import table_chance
from framestat._analysis.contingency.table_side import TableSide
from framestat._analysis.fit import Fit
from framestat._analysis.origin.calls import Call
from framestat._analysis.parts import Contingency
from framestat._analysis.points import Points, joined
from framestat._coding.option_table import checked_options, checked_value
from framestat._coding.options import AxisCount, check_axis_count
from framestat._errors import FramestatError
from framestat._frames.source import Source
from framestat._numerics import eigen
from framestat._numerics.rates import axes_above
from framestat._numerics.rotation.matching import unit_columns
from framestat._numerics.rotation.quartimin import quartimin
from framestat._numerics.rotation.simplicity import LoadingSet
from framestat._numerics.rotation.varimax import varimax
from framestat._support.arrays import Matrix, Vector
from framestat._text.wording import Note

Scaling = Literal["principal", "row_principal", "column_principal", "symmetrical"]
# The power of the singular values in the rows' and in the columns' coordinates.
_POWERS: dict[str, tuple[float, float]] = {
    "principal": (1, 1),
    "row_principal": (1, 0),
    "column_principal": (0, 1),
    "symmetrical": (0.5, 0.5),
}


@dataclass(frozen=True, eq=False)
class TableFit(Fit):
    table: CountTable
    singular_values: Vector
    """Γ, for every non-null axis."""
    row_standard: Matrix
    """Active rows × principal axes: standard coordinates."""
    column_standard: Matrix
    scaling: Scaling
    variable_labels: Mapping[str, str] = field(default_factory=dict)
    prepared_by: tuple[Call, ...] = ()
    """The calls from the export to the principal axes, if a questionnaire made the table."""

    @property
    def kind(self) -> str:
        return "ca"

    @property
    def calls(self) -> list[Call]:
        is_chosen = not self.axes.rotation and self.axes.count != self.default_n_axes
        n_axes = self.axes.count if is_chosen else None
        return list(self.prepared_by) or table_calls(self.table, n_axes, self.scaling)

    @property
    def titles(self) -> Mapping[str, str | None]:
        return {"rows": self.table.rows.title or None, "columns": self.table.columns.title or None}

    @property
    def effective_size(self) -> float:
        return self.contingency.size or float(self.table.active.sum())

    @property
    def eigenvalues(self) -> Vector:
        return self.singular_values**2

    @property
    def total_variance(self) -> float:
        return float(self.eigenvalues.sum())

    @property
    def average_eigenvalue(self) -> float:
        return float(self.eigenvalues.mean())

    @property
    def default_n_axes(self) -> int:
        return axes_above(self.eigenvalues, self.average_eigenvalue)

    @cached_property
    def chance(self) -> Chance | None:
        if not self.table.effective_size:
            return None
        return table_chance(self.table, self.eigenvalues, self.row_standard, self.column_standard)

    @property
    def variances(self) -> Vector:
        """Per shown axis: Σ mass × principal coordinate², the same for rows and columns."""
        return self.eigenvalues[: self.axes.count] @ (self.axes.pattern * self.axes.lengths) ** 2

    @property
    def squares(self) -> Mapping[str, Matrix]:
        return {name: side.coordinates**2 for name, side in self._sides.items()}

    @property
    def rotation_targets(self) -> tuple[str, ...]:
        return tuple(name for name, side in self._sides.items() if side.power)

    @property
    def active_points(self) -> Points:
        return joined([side.as_active(name) for name, side in self._sides.items()], self.axes.count)

    @property
    def active_loadings(self) -> Matrix:
        """√mass × coordinate, each set counting the same."""
        return np.vstack([unit_columns(side.mass_weighted) for side in self._sides.values()])

    @property
    def supplementary_points(self) -> Points:
        parts = [self.side(name, supplementary=True).as_placed(name) for name in self._sides]
        return joined(parts, self.axes.count)

    @cached_property
    def contingency(self) -> Contingency:
        return Contingency(self.table, self._sides, self.scaling, self.total_variance)

    @property
    def _sides(self) -> dict[Side, TableSide]:
        return {"rows": self.rows, "columns": self.columns}

    @cached_property
    def rows(self) -> TableSide:
        return self.side("rows")

    @cached_property
    def columns(self) -> TableSide:
        return self.side("columns")

    def side(self, side: Side, *, supplementary: bool = False) -> TableSide:
        is_rows = side == "rows"
        table = self.table if is_rows else self.table.transposed
        own, other = self.row_standard, self.column_standard
        own, other = (own, other) if is_rows else (other, own)
        chosen = table.rows.supplementary == supplementary
        counts = table.counts[chosen][:, ~table.columns.supplementary]
        count, active = self.axes.count, table.active
        values = self.singular_values[:count]
        standard = own[:, :count]
        if supplementary:
            standard = counts / counts.sum(axis=1, keepdims=True) @ other[:, :count] / values
        return TableSide(
            table.rows.title,
            table.rows.keeping(chosen).labels,
            table.columns.keeping(~table.columns.supplementary).labels,
            counts,
            active.sum(axis=0),
            standard,
            values,
            _POWERS[self.scaling][0 if is_rows else 1],
            self.axes,
        )


def fit_table(
    table: CountTable, n_axes: AxisCount | None, scaling: Scaling, source: Source
) -> TableFit:
    checked_value("scaling", scaling)
    asked = check_axis_count(n_axes)
    counts = table.active
    if min(counts.shape) < 2:
        raise FramestatError(
            "a correspondence analysis needs at least two active rows and two active columns "
            f"that are not empty, and this table has {counts.shape[0]} × {counts.shape[1]}; "
            "add rows or columns"
        )
    values, rows, columns = decompose(counts)
    titles = (table.rows.title, table.columns.title)
    labels = {name: text for name, text in source.variable_labels.items() if name in titles}
    fit = TableFit(
        table,
        values,
        rows,
        columns,
        scaling,
        labels,
        axes=Axes.principal(1),
        library=source.library,
        notes=table.notes,
    )
    count, notes = fit.axes_for(asked)
    return replace(fit, axes=Axes.principal(count), notes=(*fit.notes, *notes))


def decompose(counts: Matrix) -> tuple[Vector, Matrix, Matrix]:
    """The singular values, and the rows' and the columns' standard coordinates."""
    shares = counts / counts.sum()
    row_roots, column_roots = np.sqrt(shares.sum(axis=1)), np.sqrt(shares.sum(axis=0))
    roots = np.outer(row_roots, column_roots)
    residuals = shares / roots - roots
    _, values, right = np.linalg.svd(residuals, full_matrices=False)
    values = values[: int(np.sum(values > max(1e-12, 1e-7 * values[0])))]
    if not len(values):
        raise FramestatError(
            "the table shows no association: all its rows have the same profile, so there is "
            "no axis to find; check that it crosses two variables, and that any column of counts "
            "is given as weights"
        )
    vectors = eigen.settle(values, right[: len(values)].T, len(values))
    vectors *= eigen.leading_signs(vectors)
    rows = residuals @ vectors / values / row_roots[:, None]
    return values, rows, vectors / column_roots[:, None]


def rotated_table(
    fit: TableFit,
    n_axes: int | None,
    method: RotationMethod,
    weighting: str | None,
    constraint: str,
) -> TableFit:
    checked_value("rotate", method, "method")
    checked_value("constraint", constraint)
    checked_options("counts", {"rotate": method, "weighting": weighting})
    asked = axes_to_rotate(n_axes, fit.axes.count)
    count, notes = axes_to_show(asked, asked, len(fit.singular_values))
    check_rotatable(count)
    if method == "varimax" and constraint == "spread":
        constraint, notes = "unit", [*notes, Note("constraint_unused")]
    if fit.scaling == "principal":
        fit, notes = replace(fit, scaling="symmetrical"), [Note("french_map_rotated"), *notes]
    axes = rotated_table_axes(fit, count, method, weighting, constraint)
    earlier = [note for note in fit.notes if note.key not in ROTATION_NOTES]
    return replace(fit, axes=axes, notes=(*earlier, *notes, *rotation_notes(fit.axes, axes)))


def rotated_table_axes(
    fit: TableFit, count: int, method: RotationMethod, weighting: str | None, constraint: str
) -> Axes:
    """The best rotation of the first principal axes, in the conventional order and directions."""
    principal = replace(fit, axes=Axes.principal(count))
    sets = []
    for points in (principal.rows, principal.columns):
        if points.power:
            coordinates = points.mass_weighted if weighting == "mass" else points.coordinates
            # Varimax adds up the sets' variances; quartimin adds up their points.
            weight = 1 / len(coordinates) if method == "varimax" else 1.0
            plain = LoadingSet.of_points(coordinates, weight)
            sets.append(plain.kaiser_weighted() if weighting == "kaiser" else plain)
    lengths = np.sqrt(fit.singular_values[:count]) if constraint == "spread" else None
    found = varimax(sets) if method == "varimax" else quartimin(sets, lengths)
    record = RotationRecord(
        method,
        weighting,
        float(found.criterion),
        found.criterion_before,
        found.converged,
        constraint,
    )
    ranked = principal.rows if fit.scaling == "row_principal" else principal.columns
    by_variance = None if constraint == "spread" else ranked.mass_weighted
    return Axes(found.matrix, rotation=record).arranged(
        by_variance, principal.columns.mass_weighted
    )
