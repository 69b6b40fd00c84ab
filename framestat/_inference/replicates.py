"""Fitting the same analysis to other weights or other rows, without notes or warnings."""

from dataclasses import replace

import numpy as np

from framestat._analysis.axes import Axes
from framestat._analysis.rotation import rotated_axes
from framestat._analysis.spectrum import find_spectrum, spectrum_of_tally
from framestat._analysis.survey import SurveyFit
from framestat._analysis.tally import Tally
from framestat._arrays import Vector
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError
from framestat._inference.subsample import is_too_wide

# Below this many items the Burt table is the cheaper way, however few the rows.
_ALWAYS_BURT = 200


def needs_rows(inventory: Inventory, n_rows: int) -> bool:
    """Whether the axes are better found from the rows' side than from the Burt table."""
    return is_too_wide(inventory) or len(inventory.active) > max(n_rows, _ALWAYS_BURT)


def own_scales(inventory: Inventory) -> Vector:
    """The scales that the inventory's rows would have alone: √f, or the standard deviation."""
    return np.sqrt(inventory.squared_scales)


def rescaled(inventory: Inventory, tally: Tally) -> Inventory:
    """The inventory with the margins and the scales of other rows. What they lack has no column."""
    counts, centres, variances = tally.margins(tally.features(inventory))
    moved = replace(inventory, counts=counts, centres=centres, variances=variances)
    scales = own_scales(moved)
    return replace(
        moved, active=inventory.active & (scales > 0), scales=scales, sample=tally.sample
    )


def replicate(fit: SurveyFit, inventory: Inventory, tally: Tally) -> SurveyFit | None:
    """As many of the fit's axes as these rows have, rotated the same way; None if none."""
    try:
        if tally.products is None:
            spectrum = find_spectrum(inventory, tally, fit.axes.count)
        else:
            spectrum = spectrum_of_tally(inventory, tally, fit.axes.count)
    except FramestatError:
        return None
    count, record = min(fit.axes.count, spectrum.n_held), fit.axes.rotation
    again = replace(fit, inventory=inventory, spectrum=spectrum, axes=Axes.principal(count))
    if record is None or count < 2:
        return again
    return replace(again, axes=rotated_axes(again, count, record.method, record.weighting))
