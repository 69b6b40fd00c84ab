"""The settings that act on the axes: rotation, directions and names."""

from framestat._analysis.fit import Fit
from framestat._cli.analysis import Outcome
from framestat._cli.arguments.settings import Settings
from framestat._errors import FramestatError, suggestion
from framestat._support.arrays import Vector

_AT_THE_CENTRE = 1e-9


def with_axis_settings(result: Outcome, settings: Settings) -> Outcome:
    if rotate := settings.get("rotate"):
        options: Settings = {"weighting": settings.get("rotation_weighting")}
        if "constraint" in settings:
            options["constraint"] = settings["constraint"]
        n_axes = rotate if type(rotate) is int else settings.get("axes")
        n_axes = None if n_axes == "test" else n_axes
        options["method"] = rotate if isinstance(rotate, str) else "varimax"
        result = result.rotate(n_axes, **options)
    poles = settings.get("orient", {})
    result = result.flip(*(axis for axis, pole in poles.items() if _side(result, axis, pole) < 0))
    names = settings.get("axis_names", {})
    names = dict(enumerate(names, 1)) if isinstance(names, list) else names
    return result.flip(*settings.get("flip", ())).name_axes(names)


def _side(result: Outcome, axis: int, pole: str) -> float:
    """The pole's coordinate. Its variable need not be named if no other has that label."""
    fit = result._fit
    active = fit.active_points
    variables = [fit.titles[variable] or variable for variable in active.variables]
    points = list(zip(zip(variables, active.labels, strict=True), active.coordinates, strict=True))
    by_name = {": ".join(key): coordinates for key, coordinates in points}
    pole = pole if pole in by_name else _in_own_names(fit, pole)
    by_name |= _ends_of_scales(fit)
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


def _in_own_names(fit: Fit, pole: str) -> str:
    """It may name a column of the export."""
    for column, variable in fit.preparer.variables.items() if fit.preparer else ():
        if pole == column or pole.startswith(f"{column}: "):
            return variable + pole.removeprefix(column)
    return pole


def _ends_of_scales(fit: Fit) -> dict[str, Vector]:
    """A scale that a questionnaire reads as numbers still has its two ends for poles."""
    points, ends = fit.active_points, dict[str, Vector]()
    for name, coordinates in zip(points.variables, points.coordinates, strict=True):
        if fit.provenance and (own := fit.provenance.citations[name].ends):
            ends |= {f"{name}: {own[0]}": -coordinates, f"{name}: {own[1]}": coordinates}
    return ends
