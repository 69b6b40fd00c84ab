"""The settings that act on the axes: rotation, directions and names."""

from typing import Any

import numpy as np

from framestat._analysis.survey import SurveyFit
from framestat._cli.settings import Settings
from framestat._errors import FramestatError, suggestion

_AT_THE_CENTRE = 1e-9


def with_axis_settings(result: Any, settings: Settings) -> Any:
    if rotate := settings.get("rotate"):
        options = {"weighting": settings.get("rotation_weighting")}
        if "constraint" in settings:
            options["constraint"] = settings["constraint"]
        n_axes = rotate if type(rotate) is int else settings.get("axes")
        result = result.rotate(n_axes, rotate if isinstance(rotate, str) else "varimax", **options)
    poles = settings.get("orient", {})
    result = result.flip(*(axis for axis, pole in poles.items() if _side(result, axis, pole) < 0))
    names = settings.get("axis_names", {})
    names = dict(enumerate(names, 1)) if isinstance(names, list) else names
    return result.flip(*settings.get("flip", ())).name_axes(names)


def _side(result: Any, axis: int, pole: str) -> float:
    """The pole's coordinate. Its variable need not be named if no other has that label."""
    fit = result._fit
    if isinstance(fit, SurveyFit):
        items = np.flatnonzero(fit.inventory.active)
        points = list(zip(fit.inventory.keys(items), fit.coordinates[items], strict=True))
    else:
        points = [
            ((side.title or title, label), coordinates)
            for title, side in (("rows", fit.rows), ("columns", fit.columns))
            for label, coordinates in zip(side.labels, side.coordinates, strict=True)
        ]
    by_name = {": ".join(key): coordinates for key, coordinates in points}
    matches = [pole] if pole in by_name else [": ".join(k) for k, _ in points if k[1] == pole]
    if len(matches) != 1:
        raise FramestatError(
            f"--orient names {pole!r}, which is {'more than one' if matches else 'no'} active "
            f"category; {suggestion(pole, matches or by_name)}"
        )
    coordinate = float(by_name[matches[0]][fit.axes.index(axis)])
    if abs(coordinate) < _AT_THE_CENTRE:
        raise FramestatError(f"{pole!r} lies at the centre of axis {axis}; --orient it by another")
    return coordinate
