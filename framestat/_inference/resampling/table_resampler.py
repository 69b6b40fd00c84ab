"""Bootstrap resamples of a two-way table."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framestat._analysis.axes.shown import Axes
from framestat._analysis.contingency.correspondence import TableFit, decompose, rotated_table_axes
from framestat._analysis.contingency.counts import CountTable
from framestat._errors import FramestatError, check_count
from framestat._inference.notes import InferenceNote
from framestat._inference.resampling.resampler import Solution
from framestat._numerics.chance.design_draws import point_freedom, replicate_steps, stepped
from framestat._support.arrays import Indices, Mask, Matrix, Vector, ratio
from framestat._text.wording import Note

_MOST_DRAWS = 2**62


@dataclass(frozen=True, eq=False)
class TableResampler:
    fit: TableFit
    sizes: Matrix
    """The effective number of respondents in each active cell."""
    note: InferenceNote
    """What was taken for a respondent."""

    @classmethod
    def of(cls, fit: TableFit, sample_size: int | None) -> "TableResampler":
        table, counts = fit.table, fit.table.active
        if table.design is not None and sample_size is not None:
            raise FramestatError("the design says how large the sample is; leave sample_size out")
        if table.ticks is not None and table.sample is not None:
            sizes = counts / table.sample.weight * table.ticks.sizes
            return cls(fit, sizes, _note("respondents", table.sample.n_active))
        if table.design is not None and table.sample is not None:
            kind = "units" if table.design.pools else "replicates"
            kind = "without_strata" if table.design.tables is None else kind
            sizes = ratio(
                counts**2, counts if table.squared_weights is None else table.squared_weights
            )
            return cls(fit, sizes, _note(kind, table.sample.n_active))
        if sample_size is not None:
            size = check_count("sample_size", sample_size, 2)
            return cls(fit, counts / counts.sum() * size, _note("given", size))
        if not table.knows_its_sample:
            raise FramestatError(
                "the table does not hold whole counts, so the number of respondents behind it is "
                "unknown; give it, as in stability(sample_size=1200)"
            )
        if (squares := table.respondents_squares) is None:
            return cls(fit, counts, _note("counts", int(counts.sum())))
        assert table.sample is not None
        return cls(fit, ratio(counts**2, squares), _note("weighted", table.sample.n_active))

    def draw(self, random: np.random.Generator) -> tuple[TableFit, Mask] | None:
        """The refit, and which of the rows and then the columns it has; None without an axis."""
        fit, counts = self.fit, self._counts(random).reshape(self.sizes.shape)
        if not counts.any():
            return None
        has_row, has_column = counts.sum(axis=1) > 0, counts.sum(axis=0) > 0
        rows, columns = (
            margin.keeping(~margin.supplementary).keeping(present)
            for margin, present in ((fit.table.rows, has_row), (fit.table.columns, has_column))
        )
        table = CountTable(rows, columns, counts[has_row][:, has_column])
        try:
            values, row_standard, column_standard = decompose(table.counts)
        except FramestatError:
            return None
        count, record = min(fit.axes.count, len(values)), fit.axes.rotation
        again = replace(
            fit,
            table=table,
            singular_values=values,
            row_standard=row_standard,
            column_standard=column_standard,
            axes=Axes.principal(count),
        )
        if record is not None and count > 1:
            options = (record.method, record.weighting, record.constraint)
            again = replace(again, axes=rotated_table_axes(again, count, *options))
        return again, np.concatenate([has_row, has_column])

    def _counts(self, random: np.random.Generator) -> Vector:
        table, total = self.fit.table, self.sizes.sum()
        design = table.design
        if table.ticks is not None:
            # As if each respondent's ticks had a normal weight; their own rows are not kept.
            shifts = self._root @ random.standard_normal(len(self._root))
            return np.maximum(table.active.ravel() + table.active.sum() * shifts, 0)
        if design is None or design.tables is None:
            drawn = random.multinomial(min(round(total), _MOST_DRAWS), self.sizes.ravel() / total)
            return drawn * ratio(table.active, self.sizes).ravel()
        if design.pools is not None:
            return design.pools.draw(random) @ design.tables
        steps = replicate_steps(len(design.tables), table.sampling.multiplier, random)
        return stepped(table.active.ravel(), design.tables, steps)

    @cached_property
    def _root(self) -> Matrix:
        """Of the cells' covariance; the symmetrical one, which has no signs to settle."""
        assert self.fit.table.design is not None
        values, vectors = np.linalg.eigh(self.fit.table.design.covariance)
        return vectors * np.sqrt(np.where(values > 1e-12 * values[-1], values, 0)) @ vectors.T

    @property
    def freedom(self) -> float:
        table = self.fit.table
        if table.sample is None or table.sample.design is None:
            return np.inf
        pools = table.design and table.design.pools
        return min(table.sample.design.freedom, pools.freedom if pools else np.inf)

    def point_freedom(self) -> Vector:
        design, shares = self.fit.table.design, np.ones(len(self.active))
        if design and design.pools and design.tables is not None:
            tables = design.tables.reshape(-1, *self.sizes.shape)
            totals = np.column_stack([tables.sum(axis=2), tables.sum(axis=1), design.tables.sum(1)])
            units = ratio(totals.sum(axis=0) ** 2, np.sum(totals**2, axis=0))
            shares = units[:-1] / units[-1]
        return point_freedom(self.freedom, shares)

    @property
    def active(self) -> Indices:
        return np.arange(sum(self.sizes.shape))

    @property
    def share(self) -> float:
        return 1

    @property
    def notes(self) -> tuple[Note, ...]:
        return (self.note,)

    def original(self) -> Solution:
        return _solution(self.fit, np.ones(len(self.active), bool))

    def solve(self, random: np.random.Generator) -> Solution | None:
        return _solution(*drawn) if (drawn := self.draw(random)) else None

    def spreads(self) -> Matrix:
        blocks = []
        for side in (self.fit.rows, self.fit.columns):
            turn = side.singular_values[:, None] ** (side.power - 1) * self.fit.axes.pattern
            blocks.append(np.tile(turn.T @ turn, (len(side.labels), 1, 1)))
        return np.concatenate(blocks)

    def effective_sizes(self) -> Vector:
        """Of the rows, then of the columns."""
        shares = self.fit.table.active / self.fit.table.active.sum()
        squares = ratio(shares**2, self.sizes)
        return np.concatenate([ratio(shares.sum(a) ** 2, squares.sum(a)) for a in (1, 0)])


def _solution(fit: TableFit, present: Mask) -> Solution:
    directions, coordinates = np.zeros((2, len(present), fit.axes.count))
    directions[present] = fit.active_loadings
    coordinates[present] = np.vstack([fit.rows.coordinates, fit.columns.coordinates])
    return Solution(directions, fit.variances, coordinates, present)


def _note(basis: str, count: int) -> InferenceNote:
    return InferenceNote(f"resampled_{basis}", {"count": count})
