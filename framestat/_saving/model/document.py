"""A whole model: its version, its kind, and what to say of a file that will not open."""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.fit import Fit
from framestat._analysis.privacy import Gate
from framestat._analysis.survey import SurveyFit
from framestat._errors import FramestatError
from framestat._frames.tables import Library
from framestat._inference.clusters.typing_rule import Typing
from framestat._inference.clusters.typology import Partition
from framestat._reading.local_file import DAMAGE_ADVICE, reading
from framestat._saving.model import parts
from framestat._saving.model.analysis import read_analysis, write_analysis
from framestat._saving.model.archive import NOT_A_MODEL, Archive, Arrays, write_archive
from framestat._saving.model.correspondence import read_correspondence, write_correspondence
from framestat._saving.model.entries import DamageError, JsonEntry, require
from framestat._saving.model.typology import (
    read_typing,
    read_typology,
    write_typing,
    write_typology,
)
from framestat._support.files import PathLike, replacing
from framestat._text.wording import Note
from framestat._version import __version__

FORMAT = "framestat model"
FORMAT_VERSION = 5
"""Version 2 adds recoded labels, counts and designs; 3, headings, groups and imputation; 4, ticks;
5, typologies and typing tools.

A model is written in the oldest version that holds it.
"""
_READERS: dict[str, Callable[..., SurveyFit | TableFit]] = {
    "mca": read_analysis,
    "mixed": read_analysis,
    "ca": read_correspondence,
}


Segments = Partition | tuple[Typing, Mapping[int, Note]] | None
"""What a model may hold beside its analysis: a typology, or a typing tool with its names."""


def save_model(fit: Fit, path: PathLike, segments: Segments = None) -> None:
    gate = Gate(fit, for_saving=True)
    fit, segments = gate.fit, gate.through(segments)
    arrays: Arrays = {}
    axes = parts.write_axes(fit.axes, arrays)
    method, entries = _own_entries(fit, arrays)
    if isinstance(segments, Partition):
        entries["typology"] = write_typology(segments, arrays)
    elif segments:
        entries["typing_tool"] = write_typing(*segments, arrays)
    description = {
        "format": FORMAT,
        "version": _least_version(entries),
        "written_by": __version__,
        "method": method,
        "backend": fit.library,
        "variable_labels": dict(fit.variable_labels),
        "notes": [parts.write_note(note) for note in fit.notes],
        "axes": axes,
        **entries,
    }
    with replacing(path) as temporary:
        write_archive(temporary, description, arrays)
        # A file that will not open is better found now, while the data is still at hand.
        try:
            _read(temporary, None)
        except DamageError as error:
            raise FramestatError(
                f"this result cannot be saved, as it would not open again: {error}; "
                "check the data for extreme values and broken characters"
            ) from error


def _least_version(entries: parts.Json) -> int:
    """An older reader would pass over what it does not know, and give wrong numbers."""
    if entries.keys() & {"typology", "typing_tool"}:
        return 5
    if "ticks" in entries:
        return 4
    if entries.keys() & {"headings", "groups", "imputation", "active_cells"}:
        return 3
    is_recoded = any("recoding" in each for each in entries.get("variables", ()))
    is_counted = "unrepeated" in (entries["sample"] or ())
    return 2 if is_recoded or is_counted or "design" in entries or "sampling" in entries else 1


def _own_entries(fit: Fit, arrays: Arrays) -> tuple[str, parts.Json]:
    """The method's name in the file, and its state, which is more than the view shows."""
    if isinstance(fit, TableFit):
        return "ca", write_correspondence(fit, arrays)
    assert isinstance(fit, SurveyFit)
    return fit.request.method, write_analysis(fit, arrays)


def load_model(
    path: PathLike, library: Library | None = None
) -> tuple[SurveyFit | TableFit, Segments]:
    with reading(path) as file:
        try:
            return _read(file, library)
        except DamageError as error:
            raise FramestatError(f"{error}; {DAMAGE_ADVICE}") from error


def _read(file: Path, library: Library | None) -> tuple[SurveyFit | TableFit, Segments]:
    # The checks on the results catch whatever overflows.
    with file.open("rb") as stream, np.errstate(all="ignore"):
        archive = Archive(stream)
        model = archive.description()
        _check_version(model)
        archive.check_whole(model)
        fit = _READERS[model["method"].choice(list(_READERS))](
            model,
            archive,
            library or model["backend"].choice(["pandas", "polars"]),
            tuple(map(parts.read_note, model["notes"].each())),
            model["variable_labels"].by_name(JsonEntry.text),
        )
        # The arrays tell, so that a lost entry cannot pass for a plain analysis.
        is_tool = archive.has("typing_tool/points")
        if not is_tool and not archive.has("typology/groups/counts"):
            return fit, None
        require(isinstance(fit, SurveyFit), "a table has no segments")
        assert isinstance(fit, SurveyFit)
        if is_tool:
            return fit, read_typing(model["typing_tool"], archive, fit)
        return fit, read_typology(model["typology"], archive, fit)


def _check_version(model: JsonEntry) -> None:
    if not isinstance(model.value, dict) or model["format"].value != FORMAT:
        raise FramestatError(NOT_A_MODEL)
    if (version := model["version"].count(1)) > FORMAT_VERSION:
        raise FramestatError(
            f"a newer framestat saved it, in format version {version}, and framestat "
            f"{__version__} reads up to version {FORMAT_VERSION}; upgrade framestat"
        )
