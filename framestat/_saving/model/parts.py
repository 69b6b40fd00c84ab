"""The entries that every kind of model has: axes, notes and the sample."""

from typing import Any

import numpy as np

from framestat._analysis.axes.shown import Axes, RotationRecord
from framestat._coding.inventory import Sample
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.entries import JsonEntry, require
from framestat._text.wording import Note

Json = dict[str, Any]


def write_note(note: Note) -> Json:
    return {"key": note.key, "values": dict(note.values), "text": note.text()}


def read_note(entry: JsonEntry, kind: type[Note] = Note) -> Note:
    english = entry["text"].text()
    note = kind(entry["key"].text(), entry["values"].by_name(lambda value: value.value))
    try:
        note.text().encode()
    # The key may be gone, or its sentence may now take other values, which can fail in any way.
    except Exception:
        return Note("verbatim", {"text": english})
    return note


def write_sample(sample: Sample) -> Json:
    return {
        "rows": sample.n_rows,
        "active": sample.n_active,
        "weightless": sample.n_weightless,
        "supplementary": sample.n_supplementary,
        "dropped": sample.n_dropped,
        "sum_of_weights": float(sample.weight),
        "sum_of_squared_weights": float(sample.squared_weight),
        **({"unrepeated": write_sample(sample.unrepeated)} if sample.unrepeated else {}),
    }


def read_sample(entry: JsonEntry, is_repeated: bool = True) -> Sample:
    n_rows, unrepeated = entry["rows"].count(2), entry["unrepeated"]
    return Sample(
        n_rows=n_rows,
        n_active=entry["active"].count(2, n_rows),
        n_weightless=entry["weightless"].count(0, n_rows),
        n_supplementary=entry["supplementary"].count(0, n_rows),
        n_dropped=entry["dropped"].count(0, n_rows),
        weight=entry["sum_of_weights"].number(1e-100, 1e120),
        squared_weight=entry["sum_of_squared_weights"].number(1e-250),
        unrepeated=unrepeated.optional(lambda own: read_sample(own, False))
        if is_repeated
        else None,
    )


def write_axes(axes: Axes, arrays: Arrays) -> Json:
    arrays["axes"] = axes.matrix
    record = axes.rotation
    return {
        "shown": [
            {"name": axes.names.get(number), "flipped": number in axes.flips}
            for number in range(1, axes.count + 1)
        ],
        "rotation": record
        and {
            "method": record.method,
            "weighting": record.weighting,
            "constraint": record.constraint,
            "criterion": record.criterion,
            "criterion_before": record.criterion_before,
            "converged": record.converged,
        },
    }


def read_axes(entry: JsonEntry, archive: Archive, n_held: int) -> Axes:
    shown = dict(enumerate(entry["shown"].each(), 1))
    entry["shown"].require(0 < len(shown) <= n_held, f"a list of 1 to {n_held} axes")
    names = {number: axis["name"].optional(JsonEntry.text) for number, axis in shown.items()}
    axes = Axes(
        matrix=archive.numbers("axes", (len(shown), len(shown)), -1.001, 1.001),
        names={number: name for number, name in names.items() if name},
        rotation=entry["rotation"].optional(_read_rotation),
        flips=frozenset(number for number, axis in shown.items() if axis["flipped"].flag()),
    )
    if axes.oblique:
        smallest = np.linalg.svd(axes.matrix, compute_uv=False)[-1]
        require(smallest > 1e-15, "the matrix of the axes is singular")
    else:
        is_orthogonal = np.allclose(axes.matrix.T @ axes.matrix, np.eye(axes.count), atol=1e-6)
        require(is_orthogonal, "the matrix of the axes is not orthogonal")
    return axes


def _read_rotation(entry: JsonEntry) -> RotationRecord:
    return RotationRecord(
        method=entry["method"].choice(["varimax", "quartimin"]),
        weighting=entry["weighting"].choice([None, "mass", "kaiser"]),
        criterion=entry["criterion"].number(),
        criterion_before=entry["criterion_before"].number(),
        converged=entry["converged"].flag(),
        constraint=entry["constraint"].choice(["unit", "spread"]),
    )


def require_decreasing(values: np.ndarray, name: str) -> None:
    require(np.all(np.diff(values) <= 1e-6 * values[0]), f"the array {name} does not decrease")


def require_about(found: float | np.ndarray, expected: float | np.ndarray, problem: str) -> None:
    """Loosely, as rounding must never refuse a sound file. Checksums catch the small errors."""
    require(np.all((0.5 * expected <= found) & (found <= 2 * expected)), problem)
