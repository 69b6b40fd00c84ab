"""The entries of a correspondence analysis."""

from math import prod

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.contingency.counts import CountTable, Margin, Ticks
from framestat._coding.sampling import Sampling
from framestat._frames.tables import Library
from framestat._saving.model import design, parts
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.entries import JsonEntry, require
from framestat._saving.model.parts import Json
from framestat._saving.model.provenance import read_call, write_call
from framestat._text.wording import Note

_SCALINGS = ("principal", "row_principal", "column_principal", "symmetrical")


def write_correspondence(fit: TableFit, arrays: Arrays) -> Json:
    table = fit.table
    arrays |= {
        "table": table.counts,
        "singular_values": fit.singular_values,
        "rows/supplementary": table.rows.supplementary,
        "rows/standard_coordinates": fit.row_standard,
        "columns/supplementary": table.columns.supplementary,
        "columns/standard_coordinates": fit.column_standard,
    }
    if table.squared_weights is not None:
        arrays["squared_weights"] = table.squared_weights
    if table.design is not None:
        design.write_table_design(table.design, arrays)
    if table.ticks is not None:
        arrays |= {"ticks/wholes": table.ticks.wholes, "ticks/sizes": table.ticks.sizes}
    return {
        **({"ticks": True} if table.ticks else {}),
        "scaling": fit.scaling,
        "sample": table.sample and parts.write_sample(table.sample),
        **({"weights": design.write_per_row(table.weights)} if table.weights else {}),
        **design.write_sampling(table.sampling),
        **design.write_design(table.sample),
        **({"active_cells": table.active.size} if _is_of_active_cells(table) else {}),
        **({"calls": list(map(write_call, fit.prepared_by))} if fit.prepared_by else {}),
        "rows": {"title": table.rows.title, "labels": table.rows.labels},
        "columns": {"title": table.columns.title, "labels": table.columns.labels},
    }


def _is_of_active_cells(table: CountTable) -> bool:
    """Whether some of its arrays are smaller than the table, as no format before 3 expects."""
    has_arrays = table.squared_weights is not None or table.design is not None
    return has_arrays and table.active.size < table.counts.size


def read_correspondence(
    model: JsonEntry,
    archive: Archive,
    library: Library,
    notes: tuple[Note, ...],
    variable_labels: dict[str, str],
) -> TableFit:
    rows, columns = (_read_margin(model, archive, side) for side in ("rows", "columns"))
    shape = (len(rows.labels), len(columns.labels))
    sampling = design.read_sampling(model["sampling"])
    sample = model["sample"].optional(parts.read_sample)
    require(sample or not sampling.names, "a design has no sample")
    active = (int(np.sum(~rows.supplementary)), int(np.sum(~columns.supplementary)))
    require(sample or model["ticks"].value is None, "the ticks have no sample")
    ticks, errors = None, None
    if model["ticks"].optional(JsonEntry.flag):
        names = ("ticks/wholes", "ticks/sizes")
        ticks = Ticks(*(archive.numbers(name, active, 1e-120, 1e120) for name in names))
    if ticks or sampling.names:
        # Resamples of ticks need their covariance alone, whatever the design.
        errors = design.read_table_design(archive, Sampling() if ticks else sampling, prod(active))
    table = CountTable(
        rows=rows,
        columns=columns,
        counts=archive.numbers("table", shape, 0, 1e120),
        sample=sample and design.with_design(sample, model["design"], sampling),
        squared_weights=archive.squared_weights("squared_weights", active),
        sampling=sampling,
        design=errors,
        ticks=ticks,
        weights=design.read_per_row(model, "weights"),
    )
    n_rows, n_columns = table.active.shape
    values = archive.numbers("singular_values", (None,), 1e-100, 1.001)
    parts.require_decreasing(values, "singular_values")
    require(len(values) < min(n_rows, n_columns), "there are more axes than the table can have")
    fit = TableFit(
        table=table,
        singular_values=values,
        row_standard=archive.numbers("rows/standard_coordinates", (n_rows, len(values))),
        column_standard=archive.numbers("columns/standard_coordinates", (n_columns, len(values))),
        scaling=model["scaling"].choice(_SCALINGS),
        axes=parts.read_axes(model["axes"], archive, len(values)),
        library=library,
        notes=notes,
        variable_labels=variable_labels,
        prepared_by=tuple(map(read_call, model["calls"].optional(JsonEntry.each) or ())),
    )
    _check_coherent(fit)
    return fit


def _read_margin(model: JsonEntry, archive: Archive, side: str) -> Margin:
    labels = model[side]["labels"].names()
    supplementary = archive.flags(f"{side}/supplementary", (len(labels),))
    return Margin(title=model[side]["title"].text(), labels=labels, supplementary=supplementary)


def _check_coherent(fit: TableFit) -> None:
    for table in (fit.table, fit.table.transposed):
        totals = table.counts[:, ~table.columns.supplementary].sum(axis=1)
        require(np.all(totals > 0), "the table has an empty row or column")
    for points, standard in ((fit.rows, fit.row_standard), (fit.columns, fit.column_standard)):
        parts.require_about(points.masses @ standard**2, 1, "the coordinates are not standard")
        inertia = points.masses @ points.squared_distances
        parts.require_about(inertia, fit.total_variance, "the axes are not those of the table")
