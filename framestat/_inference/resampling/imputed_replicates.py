"""Resamples and shuffles of a table with gaps. Each is imputed afresh, on as many axes."""

from framestat._analysis.imputation.completed import CompletedTally, Incomplete
from framestat._analysis.sums.tally import Tally
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._inference.subsample import stacked
from framestat._numerics.filling import Filling

_TOLERANCE = 1e-4
_MOST_ITERATIONS = 200


def imputed_tallies(
    inventory: Inventory, rows: Batch, others: Batch | None
) -> tuple[Tally | None, Tally | None]:
    """Of the rows; and if they are a class, of the whole set, from which their gaps are filled."""
    whole = _imputed(inventory, rows if others is None else stacked([rows, others]))
    if others is None or whole is None:
        return whole, None
    return _filled(inventory, rows, whole.imputation.filling), whole


def shuffled_tally(inventory: Inventory, rows: Batch, is_class: bool) -> Tally | None:
    """A class's gaps are filled from the whole set's axes, which its shuffles leave as they are."""
    assert inventory.imputation is not None
    if is_class:
        return _filled(inventory, rows, inventory.imputation.filling)
    return _imputed(inventory, rows)


def _filled(inventory: Inventory, rows: Batch, filling: Filling) -> CompletedTally | None:
    table = _table(inventory, rows)
    return None if table is None else table.filled(filling)


def _table(inventory: Inventory, rows: Batch) -> Incomplete | None:
    assert inventory.imputation is not None
    tally, origins = Tally.of(rows), inventory.imputation.origins
    if tally.sample.n_active < 2:
        return None
    return Incomplete.of_batch(inventory, tally, rows.active(), origins)


def _imputed(inventory: Inventory, rows: Batch) -> CompletedTally | None:
    assert inventory.imputation is not None
    table, count = _table(inventory, rows), inventory.imputation.filling.n_axes
    found = table and table.imputed(count, _TOLERANCE, _MOST_ITERATIONS)
    return found[0] if found else None
