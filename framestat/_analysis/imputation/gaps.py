"""From a batch and an inventory to the arrays that imputation works on."""

from dataclasses import replace

import numpy as np

from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._numerics.filling import Layout, Rows
from framestat._support.arrays import Indices, Mask, Vector, code_type, ratio


def layout_of(inventory: Inventory) -> Layout:
    return Layout(
        inventory.owners,
        inventory.is_numeric,
        inventory.active * inventory.variable_weights[inventory.owners],
        min(inventory.n_dimensions, inventory.sample.n_active - 1),
    )


def as_answered(inventory: Inventory) -> Inventory:
    """With each variable's margins among those who answered it, in place of the completed ones."""
    if inventory.imputation is None:
        return inventory
    answered = inventory.imputation.answered
    variances = ratio(answered.covariances.diagonal(), answered.shares[inventory.owners])
    return replace(
        inventory, centres=answered.means, variances=np.maximum(variances, 0), imputation=None
    )


def gaps_of(inventory: Inventory, batch: Batch) -> Mask:
    """variables × rows: the cells to fill."""
    gaps = np.zeros((len(inventory.variables), batch.n_rows), bool)
    for row, variable in zip(gaps, inventory.variables, strict=True):
        if variable.imputed and variable.numeric:
            row[:] = np.isnan(batch.numbers[variable.name])
        elif variable.imputed and (own := batch.answers[variable.name].gaps()) is not None:
            row[:] = own
    return gaps


def rows_of(inventory: Inventory, batch: Batch, origins: Vector) -> Rows:
    size, numeric = len(inventory.active), inventory.numeric_items
    positions = [at for at, variable in enumerate(inventory.variables) if not variable.numeric]
    chosen = np.empty((len(positions), batch.n_rows), code_type(size + 1))
    for row, position in zip(chosen, positions, strict=True):
        answers = batch.answers[inventory.names[position]]
        items = inventory.locate(position, answers.vocabulary)
        row[:] = np.where(items < 0, size, items).astype(row.dtype).take(answers.codes)
    values = np.empty((len(numeric), batch.n_rows))
    for own, item in zip(values, numeric, strict=True):
        own[:] = np.nan_to_num(batch.numbers[inventory.labels[item]] - origins[item])
    return Rows(chosen, values, gaps_of(inventory, batch), batch.weights)


def incomplete_rows(inventory: Inventory, batch: Batch, origins: Vector) -> tuple[Indices, Rows]:
    """With their positions in the batch."""
    places = np.flatnonzero(gaps_of(inventory, batch).any(axis=0))
    return places, rows_of(inventory, batch.select(places), origins)
