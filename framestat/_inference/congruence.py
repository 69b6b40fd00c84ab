"""Tucker's congruence between the axes of two fits, over the points that they share."""

from collections.abc import Hashable, Sequence

import numpy as np

from framestat._analysis.correspondence import TableFit
from framestat._analysis.survey import SurveyFit
from framestat._arrays import Matrix
from framestat._errors import FramestatError, quoted, warn
from framestat._numerics.matching import Matching, match_axes, unit_columns

_FEWEST_POINTS = 3
_SHARE_WITHOUT_WARNING = 0.8


def table_directions(fit: TableFit) -> Matrix:
    """Rows, then columns × shown axes: √mass × coordinate, each set counting the same."""
    return np.vstack([unit_columns(points.mass_weighted) for points in (fit.rows, fit.columns)])


def congruence_of(
    first: SurveyFit | TableFit, second: SurveyFit | TableFit
) -> tuple[Matching, int]:
    """The matched axes, and the number of points compared."""
    if isinstance(first, SurveyFit) != isinstance(second, SurveyFit):
        raise FramestatError(
            "a correspondence analysis of a table cannot be compared with an analysis of "
            "individuals; give two results of the same kind"
        )
    mine, my_loadings = _keyed_loadings(first)
    theirs, their_loadings = _keyed_loadings(second)
    if isinstance(second, TableFit):
        transposed = [("columns" if side == "rows" else "rows", label) for side, label in theirs]
        theirs = max(theirs, transposed, key=lambda keys: len(set(keys) & set(mine)))
    shared = sorted(set(mine) & set(theirs))
    several_variables = isinstance(first, SurveyFit) and len({name for name, _ in shared}) > 1
    apart = quoted(": ".join(filter(None, key)) for key in sorted(set(mine) ^ set(theirs)))
    if len(shared) < _FEWEST_POINTS and not several_variables:
        raise FramestatError(
            f"the two results share {len(shared)} active points, too few to compare axes; points "
            f"are matched by name and label, and these are in one result only: {apart}"
        )
    if len(shared) < _SHARE_WITHOUT_WARNING * max(len(mine), len(theirs)):
        warn(
            f"the congruence rests on the {len(shared)} active points that both results have; "
            f"it leaves out {apart}"
        )
    matching = match_axes(
        my_loadings[_positions(mine, shared)], their_loadings[_positions(theirs, shared)]
    )
    return matching, len(shared)


def _keyed_loadings(fit: SurveyFit | TableFit) -> tuple[list[tuple[str, str]], Matrix]:
    if isinstance(fit, TableFit):
        keys = [("rows", label) for label in fit.rows.labels]
        return keys + [("columns", label) for label in fit.columns.labels], table_directions(fit)
    inventory, items = fit.inventory, np.flatnonzero(fit.inventory.active)
    pairs = zip(inventory.keys(items), inventory.is_numeric[items], strict=True)
    keys = [(name, "" if numeric else label) for (name, label), numeric in pairs]
    return keys, fit.loadings[items]


def _positions(keys: Sequence[Hashable], wanted: Sequence[Hashable]) -> list[int]:
    places = {key: place for place, key in enumerate(keys)}
    return [places[key] for key in wanted]
