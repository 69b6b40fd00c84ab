"""SPSS and Stata files, through pyreadstat."""

import os
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from framestat._errors import FramestatError, import_extra, quoted
from framestat._reading.cells import (
    tidy_column,
    tidy_labels,
    tidy_text,
    whole_if_possible,
    without_missing_numbers,
)
from framestat._reading.contents import FileContents, Guesses, excerpt, in_order
from framestat._reading.local_file import damaged, unpacked_limit
from framestat._reading.options import FORMAT_NAMES, Format, ReadRequest
from framestat._reading.spss_weight import declared_weight
from framestat._reading.value_labels import Code, codes_by_label, is_scale, labelled_column, spelled

_WORKER = Path(__file__).with_name("readstat_worker.py")


def read_labelled(
    file: Path, format: Format, options: ReadRequest, guesses: Guesses
) -> FileContents:
    reply = _ask_worker(file, format, options, labels_only=False)
    options.check_name_only(list(reply["columns"]))
    columns, measures, codes = [], {}, {}
    for name, values in reply["columns"].items():
        column = _plain_column(name, values, options)
        labels = _labels_in_use(name, column, reply, options)
        wanted = options.value_labels_for(name)
        if labels and wanted is not False:
            if wanted or is_scale(column, labels):
                column, labels = labelled_column(column, labels, options.markers_for(name), guesses)
            elif special := _labels_of_values(column, labels):
                measures[name] = special
        if labels:
            codes[name] = codes_by_label(labels)
        columns.append(column)
    frame = pl.DataFrame(columns)
    if frame.is_empty():
        raise FramestatError("it holds no rows; export it again")
    if measures:
        _doubt_special_codes(measures, guesses)
    if reply["missing_ranges"] and options.declared_missing:
        names = quoted(reply["missing_ranges"], limit=4)
        guesses.note(f"The codes declared missing in {names} were read as missing.")
    return FileContents(
        frame,
        tidy_labels(reply["variable_labels"].items()),
        positions=in_order(frame.columns),
        codes=codes,
        response_sets=_response_sets(reply["response_sets"], frame.columns),
        weight=declared_weight(file, reply["formats"]) if format == "spss" else None,
    )


def _response_sets(
    declared: dict[str, dict[str, Any]], names: list[str]
) -> dict[str, tuple[str, tuple[str, ...]]]:
    """SPSS lists a set's columns in any letter case."""
    known = {name.casefold(): name for name in names}
    sets = {}
    for name, details in declared.items():
        members = [known.get(member.casefold(), "") for member in details["variable_list"]]
        if members and all(members):
            sets[name.lstrip("$")] = (tidy_text(details["label"] or ""), tuple(members))
    return sets


def question_texts(file: Path, format: Format, options: ReadRequest) -> dict[str, str]:
    reply = _ask_worker(file, format, options, labels_only=True)
    return tidy_labels(reply["variable_labels"].items())


def _ask_worker(
    file: Path, format: Format, options: ReadRequest, labels_only: bool
) -> dict[str, Any]:
    import_extra("pyreadstat", "spss", f"reading {FORMAT_NAMES[format]} files")
    if format == "stata":
        _check_stata_ending(file)
    max_cells = unpacked_limit(file)
    request = {
        "reader": "read_sav" if format == "spss" else "read_dta",
        "path": str(file),
        "encoding": options.encoding,
        "labels_only": labels_only,
        "keep_declared_missing": not options.declared_missing,
        "max_cells": max_cells,
        "max_bytes": 2**30 + 16 * max_cells,
        "sys_path": sys.path,
    }
    try:
        worker = subprocess.run(
            [sys.executable, "-P", str(_WORKER)],
            input=pickle.dumps(request),
            capture_output=True,
            timeout=60 + file.stat().st_size / 20_000,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.TimeoutExpired as error:
        raise damaged(format, "its reader did not finish") from error
    if worker.returncode:
        raise damaged(format, f"its reader stopped with status {worker.returncode}")
    reply: dict[str, Any] = pickle.loads(worker.stdout)
    if not all(isinstance(name, str) for name in reply.get("columns", ())):
        raise damaged(format, "a variable has no name")
    if "error" in reply:
        if re.search("encoding|character set|codec", reply["error"]):
            raise FramestatError(
                f"its text cannot be decoded ({reply['error']}); pass encoding, under a name "
                "such as 'WINDOWS-1252' or 'UTF-8'"
            )
        raise damaged(format, reply["error"])
    return reply


def _check_stata_ending(file: Path) -> None:
    """Value labels come last, and pyreadstat does not miss those that a cut took away."""
    with file.open("rb") as stream:
        is_tagged = stream.read(11) == b"<stata_dta>"
        stream.seek(max(0, file.stat().st_size - 64))
        if is_tagged and b"</stata_dta>" not in stream.read():
            raise damaged("stata", "its end is missing")


def _plain_column(name: str, values: Any, options: ReadRequest) -> pl.Series:
    markers = options.markers_for(name)
    if isinstance(values, np.ndarray):
        return whole_if_possible(without_missing_numbers(pl.Series(name, values), markers))
    kinds = set(map(type, values)) - {type(None)}
    if str not in kinds:
        return pl.Series(name, values)
    if len(kinds) > 1:  # Stata's missing codes, .a to .z, kept among numbers
        values = [None if value is None else spelled(value) for value in values]
    return tidy_column(pl.Series(name, values, dtype=pl.String), markers)[0]


def _labels_in_use(
    name: str, column: pl.Series, reply: dict[str, Any], options: ReadRequest
) -> dict[Code, str]:
    """The value labels, less those of missing codes, keyed as the column's values are."""
    labels: dict[Code, str] = reply["value_labels"].get(name, {})
    ranges = reply["missing_ranges"].get(name, []) if options.declared_missing else []
    labels = {
        code: text
        for code, text in labels.items()
        if not any(_is_within(code, span["lo"], span["hi"]) for span in ranges)
    }
    if column.dtype == pl.String:
        return {spelled(code): text for code, text in labels.items()}
    if not column.dtype.is_numeric():
        return {}
    return {
        code: text for code, text in labels.items() if not isinstance(code, str) and code == code
    }


def _labels_of_values(column: pl.Series, labels: dict[Code, str]) -> dict[Code, str]:
    values = set(column.unique())
    return {code: text for code, text in labels.items() if code in values}


def _is_within(code: Any, low: Any, high: Any) -> bool:
    return isinstance(code, str) == isinstance(low, str) and bool(low <= code <= high)


def _doubt_special_codes(measures: dict[str, dict[Code, str]], guesses: Guesses) -> None:
    name, labels = next(iter(measures.items()))
    code = max(labels)
    guesses.doubt(
        f"Most values of {quoted(measures, limit=4)} have no label, so they stay numbers, even "
        f"{spelled(code)} ({excerpt(labels[code])}) in {name!r}; pass "
        f"na_values={{{name!r}: [{spelled(code)}]}} if that is no measurement, or "
        f"value_labels={{{name!r}: False}} if it is."
    )
