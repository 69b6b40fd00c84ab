"""The cloud of individuals, from one pass over the rows and in bounded memory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from framestat._analysis.mca import supplemented
from framestat._analysis.supplements import Supplement, measure_supplements
from framestat._analysis.survey import SurveyFit
from framestat._arrays import Matrix, Vector
from framestat._coding.dataset import Batch
from framestat._errors import FramestatError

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
    fit: SurveyFit, pairs: Sequence[tuple[int, int]], groupings: Sequence[Supplement] = ()
) -> Cloud:
    projector, as_dots = fit.projector, fit.inventory.sample.n_active <= MOST_DOTS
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
        extra = projector.standard_coordinates(batch.select(first)).T
        active = batch.active()
        blocks = (
            of_block(
                active.select(slice(start, start + _BLOCK_ROWS)), extra[:0] if start else extra
            )
            for start in range(0, max(active.n_rows, 1), _BLOCK_ROWS)
        )
        return reduce(Cloud.merge, blocks)

    return fit.data("the cloud of individuals").plus(columns).reduce(summarise, Cloud.merge)


def _grid(scores: Matrix, weights: np.ndarray | None) -> Matrix:
    """A border of cells catches the rows beyond the grid, and is cut off."""
    side = CELLS + 2
    cells = np.clip((scores + REACH) * (CELLS / (2 * REACH)) + 1, 0, side - 1).astype(np.intp)
    totals = np.bincount(cells[0] * side + cells[1], weights, side * side)
    return totals.reshape(side, side)[1:-1, 1:-1].astype(float)


def grouped_by(fit: SurveyFit, column: object) -> tuple[SurveyFit, Supplement]:
    """The groups that a column makes, be it active, supplementary or neither."""
    known = {each.name: each for each in fit.supplements}
    name = column if isinstance(column, str) and column in known else None
    if name is None:
        dataset = fit.data("a cloud by a variable that is not supplementary")
        name = dataset.source.resolve_one(column, "by")
        if active := [v.column for v in fit.inventory.variables if v.name == name]:
            projector = fit.principal_projector(fit.axes.count)
            known[name] = measure_supplements(dataset, projector, active)[0][0]
        elif name not in known:
            fit = supplemented(fit, [name], None, None, None)
            known[name] = fit.supplements[-1]
    if known[name].column.numeric:
        raise FramestatError(
            f"by={name!r} is numeric, and groups need categories; cut it into classes first, "
            f"as in supplement({name!r}, bins={{{name!r}: 4}})"
        )
    return fit, known[name]


def supplementary_group(fit: SurveyFit) -> tuple[Vector, Matrix]:
    """The mean and the covariances of the supplementary rows' standard scores."""
    assert fit.supplementary_rows is not None
    turn, moments = fit.axes.matrix, fit.supplementary_rows
    size = len(turn)
    return moments.means[0, :size] @ turn, turn.T @ moments.covariances[0, :size, :size] @ turn
