"""Fitting the same analysis to other weights or other rows, without notes or warnings."""

from dataclasses import replace

import numpy as np

from framestat._analysis.axes.rotation import rotated_axes
from framestat._analysis.axes.shown import Axes
from framestat._analysis.axes.spectrum import (
    QUICKLY_DIAGONALISED,
    leading_spectrum,
    spectrum_of_tally,
)
from framestat._analysis.sums.tally import Tally
from framestat._analysis.survey import SurveyFit
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError
from framestat._inference.subsample import is_too_wide
from framestat._numerics.products.packs import packed_burt_cost, sparse_product_cost
from framestat._support.arrays import Vector

_PRODUCTS_PER_SPECTRUM = 50
_PER_PRODUCT = 7e4


def needs_rows(inventory: Inventory, n_rows: int) -> bool:
    """Whether the axes are better found from the rows than from the Burt table."""
    width = len(inventory.active)
    if width <= QUICKLY_DIAGONALISED or inventory.groups:
        return False
    return is_too_wide(inventory) or rows_cost(inventory, n_rows) < burt_cost(inventory, n_rows)


def rows_cost(inventory: Inventory, n_rows: int) -> float:
    """About how many nanoseconds a replicate's axes take from products with its rows."""
    product = sparse_product_cost(_sizes(inventory), n_rows) + n_rows * len(inventory.numeric_items)
    return _PRODUCTS_PER_SPECTRUM * (_PER_PRODUCT + product)


def burt_cost(inventory: Inventory, n_rows: int) -> float:
    """The same from their Burt table."""
    sizes, n_numeric = _sizes(inventory), len(inventory.numeric_items)
    side = inventory.n_dimensions
    table = 2 * packed_burt_cost(sizes, n_rows) if sizes else 0
    return (
        table + 0.3 * n_rows * len(inventory.variables) * n_numeric + 150 * side**2 + 0.2 * side**3
    )


def _sizes(inventory: Inventory) -> tuple[int, ...]:
    return tuple(len(each.categories) for each in inventory.variables if not each.numeric)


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
        if tally.wide_rows is not None:
            spectrum = leading_spectrum(inventory, tally.wide_rows, fit.axes.count)
        else:
            spectrum = spectrum_of_tally(inventory, tally, fit.axes.count)
    except FramestatError:
        return None
    count, record = min(fit.axes.count, spectrum.n_held), fit.axes.rotation
    again = replace(fit, inventory=inventory, spectrum=spectrum, axes=Axes.principal(count))
    if record is None or count < 2:
        return again
    return replace(again, axes=rotated_axes(again, count, record.method, record.weighting))
