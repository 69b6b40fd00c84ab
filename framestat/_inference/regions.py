"""Some individuals of the cloud: those inside an outline, or those who make an axis."""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.fit import Fit
from framestat._coding.dataset import Batch
from framestat._inference.profiles import Profiles, describe_groups
from framestat._support.arrays import Indices, Mask, Matrix


@dataclass(frozen=True, eq=False)
class Region:
    rows: Indices
    """The positions in the frame of the active rows that lie inside."""
    count: int
    """How many respondents they stand for."""
    share: float
    """Of the weight."""
    profiles: Profiles | None
    """Its first group is the region. None if that holds nobody, or everybody."""


def inside(points: Matrix, outline: Matrix) -> Mask:
    """By the even-odd rule. Both have a row per point, and two columns."""
    is_near = (points >= outline.min(axis=0)) & (points <= outline.max(axis=0))
    near = np.flatnonzero(is_near.all(axis=1))
    near = near[np.argsort(points[near, 1])]
    x, y = points[near].T
    odd = np.zeros(len(near), bool)
    for (x0, y0), (x1, y1) in zip(outline, np.roll(outline, 1, axis=0), strict=True):
        if y0 != y1:
            band = slice(*np.searchsorted(y, sorted((y0, y1))))
            odd[band] ^= x[band] < x0 + (y[band] - y0) * (x1 - x0) / (y1 - y0)
    found = np.zeros(len(points), bool)
    found[near] = odd
    return found


def describe_region(fit: Fit, pair: tuple[int, int], outline: Matrix) -> Region:
    """Who lies inside an outline drawn on a plane of the cloud. The rows are held in memory."""
    projector = fit.individuals_for("a region").projector

    def classify(batch: Batch) -> Indices:
        return (~inside(projector.coordinates(batch)[list(pair)].T, outline)).astype(np.intp)

    positions, rows = _active_rows(fit)
    chosen = classify(rows) == 0
    share = float(np.average(chosen, weights=rows.weights))
    is_part = chosen.any() and not chosen.all()
    profiles = describe_groups(fit, classify, 2)[1] if is_part else None
    return Region(positions[chosen], rows.count(chosen), share, profiles)


def most_contributing(fit: Fit, index: int, count: int) -> Indices:
    """The positions in the frame of the rows that contribute most to an axis."""
    positions, rows = _active_rows(fit)
    contributions = fit.individuals_for("contributions").projector.contributions(rows)[index]
    return positions[np.argsort(-contributions, kind="stable")[:count]]


def _active_rows(fit: Fit) -> tuple[Indices, Batch]:
    batch = fit.individuals_for("a region").data("a region").collect()
    shaping = batch.shaping
    return np.arange(batch.n_rows) if shaping is None else np.flatnonzero(shaping), batch.active()
