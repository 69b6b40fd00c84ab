"""All that is found in a fit, as plain data. The text, the notebook view and the report word it."""

from dataclasses import dataclass

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._interpretation.axis import AxisReading, read_axis
from framestat._interpretation.cautions import Caution, find_cautions
from framestat._interpretation.contrasts import Correlation, Gap, find_correlations, find_gaps
from framestat._interpretation.dimensions import Dimensions, find_dimensions
from framestat._interpretation.rotation import RotationEffect, find_rotation_effect


@dataclass(frozen=True, eq=False)
class Findings:
    fit: Fit
    active: Points
    passive: Points
    supplementary: Points
    dimensions: Dimensions
    axes: tuple[AxisReading, ...]
    cautions: tuple[Caution, ...]
    gaps: tuple[Gap, ...]
    correlations: tuple[Correlation, ...]
    rotation: RotationEffect | None


def find(fit: Fit) -> Findings:
    """Reads no individual's data, so its cost does not grow with the rows."""
    active, supplementary = fit.active_points, fit.supplementary_points
    dimensions = find_dimensions(fit)
    return Findings(
        fit,
        active,
        fit.passive_points,
        supplementary,
        dimensions,
        tuple(read_axis(active, index) for index in range(fit.axes.count)),
        find_cautions(fit, active, dimensions),
        find_gaps(fit, supplementary),
        find_correlations(fit),
        find_rotation_effect(fit),
    )
