"""The options that an analysis was called with, which its report quotes."""

import sys
from math import isfinite

from framestat._coding.option_table import words_of
from framestat._coding.options import Bins, Kinds, Method, Request
from framestat._saving.model.design import (
    read_per_row,
    read_sampling,
    write_per_row,
    write_sampling,
)
from framestat._saving.model.entries import JsonEntry
from framestat._saving.model.parts import Json


def write_options(request: Request, n_axes: int) -> Json:
    """A test of the axes is saved as the number that it gave."""
    return {
        "columns": request.columns,
        "n_axes": n_axes if request.n_axes == "test" else request.n_axes,
        "weights": write_per_row(request.weights),
        "missing": request.missing,
        **({} if request.impute_axes is None else {"impute_axes": request.impute_axes}),
        "passive": request.passive_everywhere,
        "passive_by_variable": dict(request.passive),
        "passive_must_match": request.passive_must_match,
        "min_frequency": request.min_frequency,
        "categorical": sorted(request.kinds.categorical),
        "numeric": sorted(request.kinds.numeric),
        "bins": request.default_bins,
        "bins_by_variable": {name: _write_bins(bins) for name, bins in request.kinds.bins.items()},
        "supplementary": request.supplementary,
        "supplementary_rows": write_per_row(request.supplementary_rows),
        "variable_weights": dict(request.variable_weights),
        **({} if request.key is None else {"key": request.key}),
        **write_sampling(request.sampling),
    }


def read_options(entry: JsonEntry, method: Method, variable_labels: dict[str, str]) -> Request:
    return Request(
        method=method,
        columns=entry["columns"].optional(JsonEntry.names),
        n_axes=entry["n_axes"].optional(lambda count: count.count(1, sys.maxsize)),
        weights=read_per_row(entry, "weights"),
        missing=entry["missing"].choice(words_of("missing")),
        impute_axes=entry["impute_axes"].optional(JsonEntry.count),
        passive_everywhere=entry["passive"].names(),
        passive=entry["passive_by_variable"].by_name(JsonEntry.names),
        passive_must_match=entry["passive_must_match"].flag(),
        min_frequency=entry["min_frequency"].optional(lambda share: share.number(0, 1)),
        kinds=Kinds(
            categorical=frozenset(entry["categorical"].names()),
            numeric=frozenset(entry["numeric"].names()),
            bins=entry["bins_by_variable"].by_name(_read_bins),
        ),
        default_bins=entry["bins"].count(2, sys.maxsize),
        supplementary=entry["supplementary"].names(),
        supplementary_rows=read_per_row(entry, "supplementary_rows"),
        variable_labels=variable_labels,
        variable_weights=entry["variable_weights"].by_name(lambda weight: weight.number(1e-6, 1e6)),
        key=entry["key"].optional(JsonEntry.text),
        sampling=read_sampling(entry["sampling"]),
    )


def read_edge(entry: JsonEntry) -> float:
    return entry.number(-sys.float_info.max, sys.float_info.max)


def _write_bins(bins: Bins) -> int | list[float | str]:
    return bins if isinstance(bins, int) else [e if isfinite(e) else str(e) for e in bins]


def _read_bins(entry: JsonEntry) -> Bins:
    if not isinstance(entry.value, list):
        return entry.count(2, sys.maxsize)
    return tuple(
        float(edge.value) if edge.value in ("-inf", "inf") else read_edge(edge)
        for edge in entry.each()
    )
