"""From a path or a frame to a coded export."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from framestat._analysis.calls import Call, StandIn, call
from framestat._errors import FramestatError, check_choice, warn
from framestat._files import PathLike
from framestat._frames.opening import is_frame, open_frame
from framestat._frames.source import Source
from framestat._frames.types import Frame
from framestat._questionnaire.codebook_file import load_codebook
from framestat._questionnaire.coded import CodedExport, understood
from framestat._questionnaire.export import read_export
from framestat._questionnaire.waves import coded_like
from framestat._reading import read_survey
from framestat._reading.contents import FileContents, Structure
from framestat._reading.to_pandas import to_pandas

MOST_CELLS = 500_000_000


def open_questionnaire(
    data: PathLike | Frame,
    codebook: PathLike | None,
    backend: str | None,
    variable_labels: Mapping[Any, str] | None,
    reading: Mapping[str, Any],
) -> tuple[CodedExport, tuple[str, ...]]:
    """With the reader's guesses, if there was a file to read."""
    if not isinstance(variable_labels, Mapping | None):
        raise FramestatError("variable_labels must be a dict of columns and their question texts")
    given = {str(name): str(text) for name, text in (variable_labels or {}).items() if text}
    if is_frame(data):
        if backend is not None or reading:
            raise FramestatError(
                f"{next(iter(reading), 'backend')} is an option for reading a file, and this is "
                "a frame already; leave it out"
            )
        source = open_frame(data)
        opening = call("df.mca.questionnaire", variable_labels=StandIn("labels") if given else None)
        labels = {**source.variable_labels, **given}
        return coded_export(source, labels, Structure(), codebook, opening), ()
    if not isinstance(data, str | os.PathLike):
        raise FramestatError(
            f"a questionnaire starts from a file's path or from a frame, not {type(data).__name__}"
        )
    check_choice("backend", backend, [None, "pandas", "polars"])
    file = read_survey(data, backend="polars", **reading)
    for doubt in file.doubts:
        warn(f"{Path(data).name}: {doubt}")
    # Row labels stay a column, so that both libraries give the same tables.
    frame = file.frame if backend == "polars" else to_pandas(FileContents(file.frame))
    opening = file_call(data, {**reading, "variable_labels": StandIn("labels") if given else None})
    labels = {**file.variable_labels, **given}
    return coded_export(open_frame(frame), labels, file, codebook, opening), file.guesses


def file_call(path: PathLike, options: Mapping[str, object]) -> Call:
    """With the file's name alone, as its folder is nobody's business."""
    return call("framestat.questionnaire", Path(path).name, **options)


def coded_export(
    source: Source,
    labels: Mapping[str, str],
    structure: Structure,
    codebook: PathLike | None,
    opening: Call,
) -> CodedExport:
    book = None if codebook is None else load_codebook(codebook)
    n_rows = source.count_rows()
    if not n_rows or not source.names:
        raise FramestatError(
            "the data has no rows or no columns; check the file or the filter that made it"
        )
    if n_rows * len(source.names) > MOST_CELLS:
        raise FramestatError(
            f"a questionnaire holds its data in memory, up to {MOST_CELLS:,} cells; take a sample "
            "of the rows, or name the columns in df.mca(...), which streams"
        )
    export = read_export(source, labels, structure)
    if book is None:
        return replace(understood(export), calls=(opening,))
    coded = coded_like(export, book)
    if coded.changes:
        texts = [change.text() for change in coded.changes[:3]]
        more = " The questionnaire's notes have the rest." * (len(coded.changes) > 3)
        warn(f"the data differs from the codebook. {' '.join(texts)}{more}")
    options = {**opening.options, "codebook": Path(codebook or "").name}
    return replace(coded, calls=(replace(opening, options=options),))
