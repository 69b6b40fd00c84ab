"""What a bootstrap would cost, from the sizes alone, so that a choice based on it is repeatable."""

from math import inf

from framestat._analysis.axes.shown import Axes
from framestat._analysis.fit import Fit
from framestat._coding.inventory import Inventory
from framestat._inference.resampling.replicates import burt_cost, needs_rows, rows_cost
from framestat._inference.subsample import MOST_SUBSAMPLED_ROWS, subsample_size

# Nanoseconds on one ordinary core.
_PER_REFIT = 1e6
_PER_VARIABLE = 4e4
_PER_CELL = 5
_PER_STREAMED_CELL = 50
_PER_STEPPED_ROW = 50
_TALLIES_OF_REPLICATES = 20


def bootstrap_seconds(fit: Fit, n_resamples: int = 200) -> float:
    """How long `bootstrap` takes, within a factor of about 3; infinite if it cannot run."""
    if table := fit.contingency:
        if not table.size:
            return inf
        shorter, longer = sorted(table.counts.shape)
        each = _PER_REFIT + shorter * longer * (200 + shorter)
        return n_resamples * (each + _rotation(fit.axes, shorter + longer)) / 1e9
    individuals = fit.individuals
    if individuals is None or individuals.dataset is None:
        return inf
    inventory, sample = individuals.inventory, individuals.sample
    n_rows = sample.n_active if sample.n_active <= MOST_SUBSAMPLED_ROWS else sample.stored.n_active
    n_variables = len(inventory.variables)
    subsample = n_rows if inventory.imputation else subsample_size(inventory, n_rows)
    each = _PER_REFIT + n_variables * (_PER_VARIABLE + _PER_CELL * subsample)
    drawn = round(0.63 * subsample**2 / n_rows)
    each += (rows_cost if needs_rows(inventory, n_rows) else burt_cost)(inventory, drawn)
    if inventory.imputation:
        each += _imputation(inventory, 0.63 * (individuals.n_whole or n_rows))
    if individuals.n_whole is not None:
        each += n_variables * (
            _PER_VARIABLE
            + _PER_CELL * subsample_size(inventory, min(individuals.n_whole, sample.stored.n_rows))
        )
    reading = _PER_STREAMED_CELL * sample.stored.n_rows * n_variables
    if sample.design and (n_replicates := len(sample.design.sampling.replicates)):
        each += subsample * (n_replicates + _PER_STEPPED_ROW)
        reading *= 1 if subsample == n_rows else _TALLIES_OF_REPLICATES
    return (reading + n_resamples * (each + _rotation(fit.axes, n_variables))) / 1e9


def _imputation(inventory: Inventory, n_rows: float) -> float:
    """Iterations grow with the share of gaps, and each reads the incomplete rows."""
    assert inventory.imputation is not None
    width, n_axes = len(inventory.active), inventory.imputation.filling.n_axes
    per_row = inventory.gap_counts.sum() / inventory.sample.n_active
    steps = 2 + (3 + 60 * per_row / len(inventory.variables)) * min(n_axes, 1)
    reading = n_rows * min(per_row, 1) * (width * (8 + width / 40) + 25 * n_axes**2)
    return float(steps * (_PER_REFIT / 3 + 60 * width**2 + reading))


def _rotation(axes: Axes, n_variables: int) -> float:
    if axes.rotation is None:
        return 0
    work = axes.count**2 * (1 + n_variables / 200)
    return work * (1e6 if axes.oblique else 3e5)
