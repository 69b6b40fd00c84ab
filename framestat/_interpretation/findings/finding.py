"""All that is found in a fit, as plain data. The text, the notebook view and the report word it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._interpretation.cautions.caution import Caution
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.review import review
from framestat._interpretation.findings.artefacts import Artefacts, find_artefacts
from framestat._interpretation.findings.axis import AxisReading, read_axis
from framestat._interpretation.findings.concentration import find_few
from framestat._interpretation.findings.contrasts import Absence, Correlation, Gap, find_contrasts
from framestat._interpretation.findings.dimensions import Dimensions, find_dimensions
from framestat._interpretation.findings.headings import Bearing, find_bearings
from framestat._interpretation.findings.rotation import RotationEffect, find_rotation_effect
from framestat._support.arrays import Mask
from framestat._support.threads import blas_threads_for

if TYPE_CHECKING:
    from framestat._inference.resampling.stability import Bootstrap


@dataclass(frozen=True, eq=False)
class Findings:
    fit: Fit
    active: Points
    passive: Points
    supplementary: Points
    dimensions: Dimensions
    artefacts: Artefacts
    axes: tuple[AxisReading, ...]
    readable: Mask
    """Per shown axis: false if chance would give it, and then nothing is read into it."""
    cautions: tuple[Caution, ...]
    """Those that matter most come first."""
    gaps: tuple[Gap, ...]
    correlations: tuple[Correlation, ...]
    absences: tuple[Absence, ...]
    rotation: RotationEffect | None
    bearings: tuple[Bearing, ...]
    """Of any headings, on each axis that is read."""

    @property
    def read(self) -> list[AxisReading]:
        return [each for each in self.axes if self.readable[each.index]]


def find(fit: Fit, stability: Bootstrap | None = None, *, may_read: bool = False) -> Findings:
    """Its cost does not grow with the rows, unless it `may_read` them however many they are."""
    active = fit.active_points
    with blas_threads_for(len(fit.titles)):
        artefacts = find_artefacts(fit)
    evidence = Evidence(fit, active, artefacts, find_few(fit, may_read=may_read), stability)
    readable, cautions = evidence.readable, review(evidence)
    contrasts = find_contrasts(fit, readable)
    return Findings(
        fit,
        active,
        fit.passive_points,
        fit.supplementary_points,
        find_dimensions(fit),
        artefacts,
        tuple(read_axis(active, index) for index in range(fit.axes.count)),
        readable,
        cautions,
        contrasts.gaps,
        contrasts.correlations,
        contrasts.absences,
        find_rotation_effect(fit),
        tuple(find_bearings(fit, readable)),
    )
