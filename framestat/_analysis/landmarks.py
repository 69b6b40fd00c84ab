"""Individuals who are singled out: by their keys, or for what they contribute."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.parts import Individuals
from framestat._coding.dataset import Batch, Dataset
from framestat._errors import FramestatError, check_count, one_or_several, quoted
from framestat._frames.chunk import Chunk
from framestat._frames.pandas_chunk import key_label
from framestat._frames.row_keys import has_key, keyed_values
from framestat._frames.source import RowValues
from framestat._frames.tables import axis_columns
from framestat._support.arrays import Matrix

MOST_LANDMARKS = 90
"""No map has room for more labels."""


@dataclass(frozen=True, eq=False)
class Landmarks:
    keys: list[str]
    coordinates: Matrix
    """landmarks × shown axes."""
    n_asked: int


def find_landmarks(
    individuals: Individuals, label: object, axes: Sequence[int]
) -> Landmarks | None:
    """From the user's `label`: keys, a number of those who contribute most to the axes, or True."""
    if label is None or (isinstance(label, bool | np.bool_) and not label):
        return None
    projector, dataset = individuals.projector, individuals.data("label")
    n_rows = individuals.sample.stored.n_active
    if isinstance(label, bool | np.bool_):
        label = n_rows
    if not isinstance(label, int | np.integer):
        keys, coordinates = chosen_rows(dataset, label, projector.coordinates, "label")
        return Landmarks(keys, coordinates, len(keys))
    asked = min(check_count("label", label, 0), n_rows)
    keys, coordinates = _most_contributing(
        dataset, projector, list(axes), min(asked, MOST_LANDMARKS)
    )
    return Landmarks(keys, coordinates, asked)


def _most_contributing(
    dataset: Dataset, projector: Projector, axes: list[int], count: int
) -> tuple[list[str], Matrix]:
    """Each batch puts forward its own, so memory does not grow with the rows."""

    def values(batch: Batch) -> RowValues:
        coordinates = projector.coordinates(batch)
        squares = np.sum(coordinates[axes] ** 2, axis=0).round(10)
        inertias = squares if batch.weights is None else squares * batch.weights
        candidates = (
            np.arange(batch.n_rows) if batch.shaping is None else np.flatnonzero(batch.shaping)
        )
        keep = np.zeros(batch.n_rows, bool)
        keep[candidates[np.argsort(-inertias[candidates], kind="stable")[:count]]] = True
        return {**axis_columns(coordinates[:, keep]), "<inertia>": inertias[keep]}, keep

    keys, found = keyed_values(dataset.map(values), dataset.coder.key)
    best = np.argsort(-found[:, -1], kind="stable")[:count]
    return [keys[at] for at in best], found[best, :-1]


def chosen_rows(
    dataset: Dataset, keys: object, measure: Callable[[Batch], Matrix], option: str
) -> tuple[list[str], Matrix]:
    """The keys as text, and a row of the measures of each: active or supplementary individuals."""
    coder, given = dataset.coder, one_or_several(keys)
    if len(given) > 2 and all(isinstance(each, bool | np.bool_) for each in given):
        raise FramestatError(f"{option} takes the keys of rows, not a mask; give those it selects")
    wanted = list(dict.fromkeys(map(key_label, given)))

    def values(chunk: Chunk) -> RowValues:
        batch, keep = coder.read(chunk), has_key(chunk, coder.key, wanted)
        if batch.individuals is not None:
            keep = keep & (batch.individuals | batch.supplementary_mask)
        return axis_columns(measure(batch.select(keep))), keep

    found, measures = keyed_values(
        dataset.source.map_rows(coder.names, values, coder.key), coder.key
    )
    uses = Counter(found)
    if absent := [key for key in wanted if not uses[key]]:
        position = "the index" if dataset.source.library == "pandas" else "the rows' positions"
        raise FramestatError(
            f"{option}: no individual of the cloud has the key {quoted(absent)}; keys are those "
            f"of result.individuals, from {position if coder.key is None else repr(coder.key)}"
        )
    if repeated := [key for key in wanted if uses[key] > 1]:
        raise FramestatError(
            f"{option}: {uses[repeated[0]]:,} rows have the key {repeated[0]!r}; fit with key= a "
            "column that tells them apart"
        )
    places = {key: at for at, key in enumerate(found)}
    return wanted, measures[[places[key] for key in wanted]]
