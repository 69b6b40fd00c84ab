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

    reader = getattr(pyreadstat, request["reader"])
    path, common = request["path"], {"encoding": request["encoding"], "output_format": "dict"}
    _, described = reader(path, metadataonly=True, user_missing=True, **common)
    reply = {
        "variable_labels": described.column_names_to_labels,
        "value_labels": described.variable_value_labels,
        "missing_ranges": described.missing_ranges,
        "formats": described.original_variable_types,
        "response_sets": getattr(described, "mr_sets", None) or {},
    }
    if request["labels_only"]:
        return reply
    if (described.number_rows or 0) * described.number_columns > request["max_cells"]:
        raise ValueError(f"it claims {described.number_rows} rows, more than it can hold")
    data, _ = reader(path, user_missing=request["keep_declared_missing"], **common)
    return reply | {"columns": {name: _compact(data.pop(name)) for name in list(data)}}


def main() -> None:
    request = pickle.load(sys.stdin.buffer)
    sys.path[:] = request["sys_path"]
    _limit_memory(request["max_bytes"])
    try:
        reply = _read(request)
    except Exception as error:
        reply = {"error": str(error) or type(error).__name__}
    pickle.dump(reply, sys.stdout.buffer)


if __name__ == "__main__":
    main()
