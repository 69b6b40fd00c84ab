"""Tucker's congruence between the axes of two fits, over the points that they share."""

from collections.abc import Hashable, Sequence

import numpy as np

from framestat._analysis.fit import Fit
from framestat._errors import FramestatError, quoted, warn
from framestat._numerics.rotation.matching import Matching, match_axes

_FEWEST_POINTS = 3
_SHARE_WITHOUT_WARNING = 0.8


def congruence_of(first: Fit, second: Fit) -> tuple[Matching, int]:
    """The matched axes, and the number of points compared."""
    if (first.individuals is None) != (second.individuals is None):
        raise FramestatError(
            "a correspondence analysis of a table cannot be compared with an analysis of "
            "individuals; give two results of the same kind"
        )
    mine, my_loadings = _keys(first), first.active_loadings
    theirs, their_loadings = _keys(second), second.active_loadings
    if second.contingency:
        transposed = [("columns" if side == "rows" else "rows", label) for side, label in theirs]
        theirs = max(theirs, transposed, key=lambda keys: len(set(keys) & set(mine)))
    shared = sorted(set(mine) & set(theirs))
    several_variables = first.variables and len({name for name, _ in shared}) > 1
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


def _keys(fit: Fit) -> list[tuple[str, str]]:
    points = fit.active_points
    return list(zip(points.variables, np.where(points.numeric, "", points.labels), strict=True))


def _positions(keys: Sequence[Hashable], wanted: Sequence[Hashable]) -> list[int]:
    places = {key: place for place, key in enumerate(keys)}
    return [places[key] for key in wanted]
