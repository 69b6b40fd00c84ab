"""missing="impute": from the answers to the completed table's inventory, with the notes on how."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from framestat._analysis.imputation.completed import CompletedTally, Incomplete
from framestat._analysis.imputation.filtered_gaps import FilteredGaps
from framestat._analysis.imputation.gaps import layout_of, rows_of
from framestat._analysis.sums.tally import DENSE_LIMIT, Tally
from framestat._coding.dataset import Batch, Dataset
from framestat._coding.inventory import Inventory
from framestat._coding.options import Request
from framestat._errors import FramestatError, warn
from framestat._frames.answers import MISSING
from framestat._numerics.cross_validation import RowSample, choose_axes
from framestat._support.arrays import Indices, Vector
from framestat._support.threads import blas_threads_for
from framestat._text.wording import Note

COUNTING_NOTES = ("imputation.imputed", "imputation.no_gaps", "imputation.heavy")
MOST_ITERATIONS = 1_000
_TOLERANCE = 1e-7
_HEAVY = 1 / 3


def with_products(tally: Tally) -> Tally:
    if len(tally.counts) > DENSE_LIMIT:
        raise FramestatError(
            f"missing='impute' needs the Burt table, and {len(tally.counts):,} categories are past "
            f"its limit of {DENSE_LIMIT:,}; name fewer columns, or use missing='passive'"
        )
    return tally.with_products()


def impute(
    inventory: Inventory, tally: Tally, dataset: Dataset, request: Request
) -> tuple[Inventory, CompletedTally, list[Note]]:
    origins = inventory.centres * inventory.is_numeric
    count, n_dimensions = request.impute_axes, layout_of(inventory).n_dimensions
    if count is None:
        count = _cross_validated(inventory, dataset, origins)
    elif count >= n_dimensions:
        raise FramestatError(
            f"impute_axes={count} leaves no axis to measure the noise by, as there are only "
            f"{n_dimensions}; ask for at most {n_dimensions - 1}, or leave it to cross-validation"
        )
    table = Incomplete.of_dataset(inventory, tally, dataset, origins)
    while (found := table.imputed(count, _TOLERANCE, MOST_ITERATIONS)) is None:
        if request.impute_axes is not None:
            raise _vanished(inventory, count)
        count -= 1
    completed, converged = found
    inventory = completed.onto(inventory)
    inventory = replace(inventory, scales=np.sqrt(inventory.squared_scales))
    notes = counting_notes(inventory, request)
    if not converged:
        notes.append(Note("imputation.not_converged", {"count": MOST_ITERATIONS}))
        warn(f"{notes[-1].text()} Lower impute_axes, or leave out the emptiest variables.")
    return inventory, completed, notes


def counting_notes(inventory: Inventory, request: Request) -> list[Note]:
    """What was imputed among the inventory's rows."""
    if inventory.imputation is None:
        return []
    gaps, n_rows = inventory.gap_counts, inventory.sample.n_active
    if not gaps.any():
        return [Note("imputation.no_gaps")]
    values = {
        "count": int(gaps.sum()),
        "share": float(gaps.mean() / n_rows),
        "columns": [] if gaps.all() else list(compress(inventory.names, gaps)),
        "total": len(gaps),
        "axes": inventory.imputation.filling.n_axes,
        "chosen": request.impute_axes is None,
    }
    heavy = list(compress(inventory.names, gaps > _HEAVY * n_rows))
    notes = [Note("imputation.imputed", values)]
    return [*notes, Note("imputation.heavy", {"columns": heavy})] if heavy else notes


def filter_notes(found: Sequence[FilteredGaps], inventory: Inventory) -> list[Note]:
    """Gaps behind a filter that are imputed all the same get a warning too."""
    notes = []
    for each in found:
        cause = {"variable": each.variable, "answers": list(each.answers)}
        block = [variable for variable in inventory.variables if variable.name in each.block]
        if spared := [variable.name for variable in block if not variable.imputed]:
            notes.append(Note("imputation.filter_spared", {**cause, "columns": spared}))
        if imputed := [variable.name for variable in block if variable.imputed]:
            notes.append(Note("imputation.filter", {**cause, "columns": imputed}))
            passive = {v.name: [MISSING] for v in block if v.imputed and not v.numeric}
            other = f", or keep these gaps as they are with passive={passive!r}" if passive else ""
            warn(f"{notes[-1].text()} Analyse only those who were asked{other}.")
    return notes


def _vanished(inventory: Inventory, n_axes: int) -> FramestatError:
    items = np.flatnonzero(~inventory.is_numeric & (inventory.gap_counts > 0)[inventory.owners])
    ((name, label),) = inventory.keys(items[[inventory.centres[items].argmin()]])
    return FramestatError(
        f"with impute_axes={n_axes}, the imputed values cancel the few members of a rare category, "
        f"such as {label!r} in {name!r}; lower impute_axes or leave it to cross-validation, or "
        "group the rare answers"
    )


def _cross_validated(inventory: Inventory, dataset: Dataset, origins: Vector) -> int:
    inventory, items = _in_own_order(inventory)
    origins = origins[items]

    def sample(batch: Batch) -> RowSample:
        rows = batch.active()
        numbers = [rows.numbers[inventory.labels[item]] for item in inventory.numeric_items]
        return RowSample.of(rows_of(inventory, rows, origins), numbers, rows.counted)

    rows = dataset.reduce(sample, RowSample.merge).respondents()
    imputed = np.array([[variable.imputed] for variable in inventory.variables])
    with blas_threads_for(len(origins)):
        return choose_axes(layout_of(inventory), rows, imputed & ~rows.gaps)


def _in_own_order(inventory: Inventory) -> tuple[Inventory, Indices]:
    """The variables by their counts, and where the items were.

    Which answers are hidden then depends neither on the columns' order nor, but for ties, on
    their names.
    """
    places = np.split(np.arange(len(inventory.active)), inventory.starts[1:])
    keys = [
        (inventory.counts[own].tolist(), name)
        for own, name in zip(places, inventory.names, strict=True)
    ]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    items = np.concatenate([places[at] for at in order])
    arrays = {
        name: getattr(inventory, name)[items]
        for name in ("active", "counts", "centres", "variances", "scales")
    }
    return replace(
        inventory, variables=tuple(inventory.variables[at] for at in order), **arrays
    ), items
