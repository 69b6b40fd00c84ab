"""From coordinates back to answers: the share of each that is expected at a point."""

import numpy as np
from numpy.typing import ArrayLike

from framestat._analysis.survey import SurveyFit
from framestat._coding.column_names import item_names
from framestat._coding.dataset import Batch, Coder, Column, Dataset
from framestat._errors import FramestatError, quoted
from framestat._frames.opening import is_frame, open_frame
from framestat._frames.row_keys import with_leading_keys
from framestat._frames.source import RowValues
from framestat._frames.tables import Table, axis_columns
from framestat._frames.types import Frame, ResultTable
from framestat._support.arrays import Matrix


def expected_items(fit: SurveyFit) -> tuple[Matrix, Matrix]:
    """The items at a point are the first plus the second times its coordinates."""
    covariances = fit.spectrum.covariances[:, : fit.axes.count] @ fit.axes.matrix
    slopes = fit.as_pattern(covariances) / np.sqrt(fit.variances)
    return fit.inventory.centres[:, None], slopes


def checked_points(values: object, n_axes: int) -> Matrix:
    """points × axes."""
    try:
        points = np.asarray(values, float)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] != n_axes:
        raise FramestatError(
            f"inverse_transform takes a row of {n_axes} numbers per point, one for each axis, as "
            "transform gives them"
        )
    if not np.isfinite(points).all():
        raise FramestatError("the coordinates hold a missing or infinite value; drop those rows")
    return points


def inverse_transform(fit: SurveyFit, coordinates: Frame | ArrayLike) -> ResultTable:
    centres, slopes = expected_items(fit)
    names = item_names(fit.inventory, np.arange(len(centres)))
    axes = list(axis_columns(np.empty(count := fit.axes.count)))

    def columns(points: object) -> dict[str, np.ndarray]:
        return dict(zip(names, centres + slopes @ checked_points(points, count).T, strict=True))

    if not is_frame(coordinates):
        found = columns(coordinates)
        return Table({"row": np.arange(len(found[names[0]]))}, found).to(fit.library)
    source = open_frame(coordinates)
    if absent := [name for name in axes if name not in source.names]:
        raise FramestatError(
            f"the coordinates lack {quoted(absent)}; give a column per axis, as transform does, "
            "with 0 on an axis to leave out"
        )
    if (further := f"axis_{count + 1}") in source.names:
        raise FramestatError(f"this result has no {further}; are these another one's coordinates?")

    def values(batch: Batch) -> RowValues:
        return columns(np.column_stack([batch.numbers[name] for name in axes])), None

    read = tuple(Column(name, numeric=True) for name in source.resolve(axes, "the coordinates"))
    return with_leading_keys(
        coordinates, axes, lambda own, key: Dataset(own, Coder(read, key=key)).map(values)
    )
