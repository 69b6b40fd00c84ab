"""The cloud of individuals, from one pass over the rows and in bounded memory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from framestat._analysis.parts import Individuals
from framestat._analysis.supplements import Supplement
from framestat._coding.dataset import Batch
from framestat._support.arrays import Matrix

MOST_DOTS = 3000
MOST_SUPPLEMENTARY_DOTS = 500
REACH = 5.0
"""How far a density's grid extends from the centre, in standard deviations."""
CELLS = 80
_BLOCK_ROWS = 1 << 18


@dataclass(frozen=True, eq=False)
class Cloud:
    """In standard scores, with a row per individual. It has either dots or densities."""

    dots: Matrix
    groups: Mapping[str, np.ndarray]
    """Each dot's category, by variable."""
    densities: Mapping[tuple[int, int], Matrix]
    """The weight in each cell of the grid, by pair of axes. Every row counts: none is sampled."""
    supplementary_dots: Matrix
    """The first supplementary rows."""

    def merge(self, other: "Cloud") -> "Cloud":
        return Cloud(
            np.vstack([self.dots, other.dots]),
            {name: np.concatenate([own, other.groups[name]]) for name, own in self.groups.items()},
            {pair: own + other.densities[pair] for pair, own in self.densities.items()},
            np.vstack([self.supplementary_dots, other.supplementary_dots])[
                :MOST_SUPPLEMENTARY_DOTS
            ],
        )

    @property
    def n_distinct(self) -> int:
        return len(np.unique(self.dots.round(9) + 0.0, axis=0))


def measure_cloud(
    individuals: Individuals, pairs: Sequence[tuple[int, int]], groupings: Sequence[Supplement] = ()
) -> Cloud:
    projector, is_line = individuals.projector, any(first == second for first, second in pairs)
    as_dots = individuals.sample.n_active <= MOST_DOTS and not is_line
    columns = [each.column for each in groupings] if as_dots else []

    def of_block(rows: Batch, extra: Matrix) -> Cloud:
        scores = projector.standard_coordinates(rows)
        if not as_dots:
            densities = {pair: _grid(scores[list(pair)], rows.weights) for pair in pairs}
            return Cloud(scores.T[:0].copy(), {}, densities, extra)
        answers = {column.name: rows.answers[column.name] for column in columns}
        groups = {n: np.array(a.vocabulary.labels, object)[a.codes] for n, a in answers.items()}
        return Cloud(scores.T, groups, {}, extra)

    def summarise(batch: Batch) -> Cloud:
        first = np.flatnonzero(batch.supplementary_mask)[:MOST_SUPPLEMENTARY_DOTS]
        others = batch.select(first)
        if others.repeats is not None:
            others = others.repeated(np.minimum(others.repeats, MOST_SUPPLEMENTARY_DOTS))
        extra = projector.standard_coordinates(others).T[:MOST_SUPPLEMENTARY_DOTS]
        active = batch.active().repeated() if as_dots else batch.active()
        blocks = (
            of_block(
                active.select(slice(start, start + _BLOCK_ROWS)), extra[:0] if start else extra
            )
            for start in range(0, max(active.n_rows, 1), _BLOCK_ROWS)
        )
        return reduce(Cloud.merge, blocks)

    return individuals.data("the cloud of individuals").plus(columns).reduce(summarise, Cloud.merge)


def _grid(scores: Matrix, weights: np.ndarray | None) -> Matrix:
    """A border of cells catches the rows beyond the grid, and is cut off."""
    side = CELLS + 2
    cells = np.clip((scores + REACH) * (CELLS / (2 * REACH)) + 1, 0, side - 1).astype(np.intp)
    totals = np.bincount(cells[0] * side + cells[1], weights, side * side)
    return totals.reshape(side, side)[1:-1, 1:-1].astype(float)
