"""All that is found in a fit, as plain data. The text, the notebook view and the report word it."""

from dataclasses import dataclass

from framestat._interpretation.axis import AxisReading, read_axis
from framestat._interpretation.cautions import Caution, find_cautions
from framestat._interpretation.contrasts import Correlation, Gap, find_correlations, find_gaps
from framestat._interpretation.dimensions import Dimensions, find_dimensions
from framestat._interpretation.naming import AnyFit
from framestat._interpretation.points import (
    Points,
    active_points,
    passive_points,
    supplementary_points,
)
from framestat._interpretation.rotation import RotationEffect, find_rotation_effect


@dataclass(frozen=True, eq=False)
class Findings:
    fit: AnyFit
    active: Points
    passive: Points
    supplementary: Points
    dimensions: Dimensions
    axes: tuple[AxisReading, ...]
    cautions: tuple[Caution, ...]
    gaps: tuple[Gap, ...]
    correlations: tuple[Correlation, ...]
    rotation: RotationEffect | None


def find(fit: AnyFit) -> Findings:
    """Reads no individual's data, so its cost does not grow with the rows."""
    active, supplementary = active_points(fit), supplementary_points(fit)
    dimensions = find_dimensions(fit)
    return Findings(
        fit,
        active,
        passive_points(fit),
        supplementary,
        dimensions,
        tuple(read_axis(active, index) for index in range(fit.axes.count)),
        find_cautions(fit, active, dimensions),
        find_gaps(fit, supplementary),
        find_correlations(fit),
        find_rotation_effect(fit),
    )
