"""A script that runs pyreadstat, whose C library can crash the interpreter on a damaged file.

It reads a pickled request from its standard input and writes a pickled reply to its output. It
imports nothing from the package, so that it starts quickly.
"""

import pickle
import sys
from contextlib import suppress
from typing import Any


def _limit_memory(n_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (n_bytes, n_bytes))


def _compact(values: Any) -> Any:
    """Numbers as an array with NaN for gaps, and anything else as a list with None."""
    import numpy as np

    if set(map(type, values)) <= {float, int, np.float64, np.int64, type(None)}:
        return np.array(values, dtype=float)
    return [None if value != value else value for value in values]


def _read(request: dict[str, Any]) -> dict[str, Any]:
    import pyreadstat

    name, path = request["reader"], request["path"]
    common: dict[str, Any] = {"output_format": "dict"}
    if name != "read_por":
        common["encoding"] = request["encoding"]

    def read(keep_missing: bool, **options: bool) -> Any:
        if name not in ("read_por", "read_xport"):
            options["user_missing"] = keep_missing
        # pyreadstat wraps a duration at 24 hours, and gives up on the file at one bad date.
        return getattr(pyreadstat, name)(
            path, disable_datetime_conversion=True, **common, **options
        )

    _, described = read(True, metadataonly=True)
    reply = {
        "variable_labels": described.column_names_to_labels,
        "value_labels": described.variable_value_labels,
        "missing_ranges": described.missing_ranges,
        "formats": described.original_variable_types,
        "storage": described.readstat_variable_types,
        "measures": described.variable_measure or {},
        "encoding": described.file_encoding,
        "n_cells": (described.number_rows or 0) * described.number_columns,
        "response_sets": getattr(described, "mr_sets", None) or {},
    }
    if request["labels_only"]:
        return reply
    if request["catalogue"]:
        reply |= _catalogued(request["catalogue"], reply["formats"], common)
    if reply["n_cells"] > request["max_cells"]:
        raise ValueError(f"it claims {described.number_rows} rows, more than it can hold")
    data, _ = read(request["keep_declared_missing"])
    return reply | {"columns": {name: _compact(data.pop(name)) for name in list(data)}}


def _catalogued(
    path: str, formats: dict[str, str | None], options: dict[str, Any]
) -> dict[str, Any]:
    """A column's format names its labels, and may end in a width."""
    import pyreadstat

    try:
        known = pyreadstat.read_sas7bcat(path, **options)[1].value_labels
    except Exception as error:
        return {"catalogue_error": str(error)}
    wanted = {name: (format or "").rstrip("0123456789.") for name, format in formats.items()}
    labels = {name: known[format] for name, format in wanted.items() if format in known}
    return {"value_labels": labels, "catalogue": path} if labels else {}


def main() -> None:
    request = pickle.load(sys.stdin.buffer)
    sys.path[:] = request["sys_path"]
    _limit_memory(request["max_bytes"])
    try:
        reply = _read(request)
    except Exception as error:
        reply = {"error": str(error) or type(error).__name__}
    sys.stdout.flush()
    sys.stdout.buffer.write(request["mark"])
    pickle.dump(reply, sys.stdout.buffer)


if __name__ == "__main__":
    main()
