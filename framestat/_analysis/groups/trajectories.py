"""The mean points of groups from one wave to the next, with their errors."""

from collections.abc import Sequence
from dataclasses import dataclass

from framestat._analysis.groups.cloud_groups import Groups, crossed_cells, one_grouping
from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit
from framestat._errors import FramestatError

MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Trajectories:
    over: Groups
    steps: Sequence[str]
    by: Groups | None
    cells: Supplement
    """A category for each shown group and each step; the steps vary fastest."""


def find_trajectories(
    fit: SurveyFit, variable: object, by: object
) -> tuple[SurveyFit, Trajectories]:
    fit, over = one_grouping(fit, variable, "variable")
    fit, groups = (fit, None) if by is None else one_grouping(fit, by, "by")
    steps = over.labels
    if not 1 < len(steps) <= MOST_STEPS:
        raise FramestatError(
            f"a trajectory takes from 2 to {MOST_STEPS} steps, and the variable has "
            f"{len(steps):,}; name that of the waves"
        )
    if groups and groups.supplement.name == over.supplement.name:
        raise FramestatError("by names the variable of the steps; name another, or leave it out")
    factors = [(groups.supplement.column, groups.shown)] if groups else []
    factors.append((over.supplement.column, steps))
    return fit, Trajectories(over, steps, groups, crossed_cells(fit, factors, with_errors=True))
