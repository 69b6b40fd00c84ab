"""The mean points of groups from one wave to the next, with their errors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._analysis.groups.cloud_groups import Groups, grouped_by
from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch, Column
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._numerics.products.moments import GroupMoments
from framestat._sampling.design_sums import Grouped, sum_by_design
from framestat._sampling.mean_errors import errors_of
from framestat._support.arrays import code_type

MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Trajectories:
    over: Groups
    steps: Sequence[str]
    by: Groups | None
    cells: Supplement
    """A category for each shown group and each step; the steps vary fastest."""


def one_grouping(fit: SurveyFit, given: object, option: str) -> tuple[SurveyFit, Groups]:
    """With the fit that can read and name it."""
    fit, groups = grouped_by(fit, given)
    if not isinstance(groups, Groups):
        raise FramestatError(f"{option} takes one column, not two; name one of them")
    return fit, groups


def find_trajectories(
    fit: SurveyFit, variable: object, by: object
) -> tuple[SurveyFit, Trajectories]:
    fit, over = one_grouping(fit, variable, "variable")
    fit, groups = (fit, None) if by is None else one_grouping(fit, by, "by")
    steps = [over.supplement.categories[at] for at in over.answers]
    if not 1 < len(steps) <= MOST_STEPS:
        raise FramestatError(
            f"a trajectory takes from 2 to {MOST_STEPS} steps, and the variable has "
            f"{len(steps):,}; name that of the waves"
        )
    if groups and groups.supplement.name == over.supplement.name:
        raise FramestatError("by names the variable of the steps; name another, or leave it out")
    factors = [(groups.supplement.column, groups.shown)] if groups else []
    factors.append((over.supplement.column, steps))
    return fit, Trajectories(over, steps, groups, _cells(fit, factors))


def _cells(fit: SurveyFit, factors: Sequence[tuple[Column, Sequence[str]]]) -> Supplement:
    projector = fit.individuals.principal_projector
    dataset = fit.data("trajectories").plus(column for column, _ in factors)
    size = int(np.prod([len(labels) for _, labels in factors]))

    def measure(rows: Batch) -> Iterator[Grouped]:
        cells, is_outside = np.zeros(rows.n_rows, np.intp), np.zeros(rows.n_rows, bool)
        for column, labels in factors:
            own = rows.answers[column.name].recoded(Vocabulary(tuple(labels)))
            cells, is_outside = cells * len(labels) + own, is_outside | (own < 0)
        cells = np.where(is_outside, size, cells).astype(code_type(size + 1))
        yield Grouped(cells, size + 1, projector.standard_coordinates(rows))

    def summarise(batch: Batch) -> GroupMoments:
        (own,) = measure(rows := batch.active())
        return GroupMoments.measure(
            own.values, own.groups, own.n_groups, rows.weights, rows.counted
        )

    moments, errors = dataset.reduce(summarise, GroupMoments.merge).take(np.arange(size)), None
    if design := dataset.coder.design:
        errors = errors_of(sum_by_design(dataset, measure)[0], design).take(np.arange(size))
    return Supplement(Column(""), Vocabulary(tuple(map(str, range(size)))), moments, errors)
