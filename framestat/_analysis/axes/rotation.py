"""Rotating a fit to simple structure."""

from dataclasses import replace

import numpy as np

from framestat._analysis.axes.shown import (
    ROTATION_NOTES,
    Axes,
    RotationMethod,
    RotationRecord,
    axes_to_rotate,
    axes_to_show,
    check_rotatable,
    rotation_notes,
)
from framestat._analysis.fitting import holding
from framestat._analysis.survey import SurveyFit
from framestat._coding.option_table import checked_options, checked_value
from framestat._numerics.rotation.quartimin import quartimin
from framestat._numerics.rotation.simplicity import LoadingSet
from framestat._numerics.rotation.varimax import varimax
from framestat._support.threads import blas_threads_for


def rotated(
    fit: SurveyFit, n_axes: int | None, method: RotationMethod, weighting: str | None
) -> SurveyFit:
    checked_value("rotate", method, "method")
    checked_options(fit.request.method, {"rotate": method, "weighting": weighting})
    asked = axes_to_rotate(n_axes, fit.axes.count)
    fit = holding(fit, asked)
    count, notes = axes_to_show(asked, asked, fit.spectrum.n_held)
    check_rotatable(count)
    axes = rotated_axes(fit, count, method, weighting)
    earlier = [note for note in fit.notes if note.key not in ROTATION_NOTES]
    return replace(fit, axes=axes, notes=(*earlier, *notes, *rotation_notes(fit.axes, axes)))


def rotated_axes(fit: SurveyFit, count: int, method: RotationMethod, weighting: str | None) -> Axes:
    """The best rotation of the first principal axes, in the conventional order and directions."""
    inventory, loadings = fit.inventory, fit.principal_loadings(count)
    variables = LoadingSet(loadings, inventory.starts, inventory.variable_weights)
    sets = [variables.kaiser_weighted() if weighting == "kaiser" else variables]
    with blas_threads_for(count**2):
        found = varimax(sets) if method == "varimax" else quartimin(sets)
    record = RotationRecord(
        method, weighting, float(found.criterion), found.criterion_before, found.converged
    )
    weighted = loadings * np.sqrt(inventory.variable_weights[inventory.owners, None])
    return Axes(found.matrix, rotation=record).arranged(weighted, loadings)
