"""The numbers of an article's table: every point of a fit, on the axes that are printed."""

from dataclasses import dataclass

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points, joined
from framestat._errors import FramestatError, one_or_several
from framestat._frames.tables import ColumnValues, Table
from framestat._inference.groups import standard_errors
from framestat._support.arrays import Matrix, Vector


@dataclass(frozen=True, eq=False)
class ArticleNumbers:
    """The matrices are points × printed axes, and NaN stands where there is nothing to give."""

    axes: list[int]
    """Their positions among the shown."""
    points: Points
    """A variable's passive categories follow its active ones. The supplementary come last."""
    roles: np.ndarray
    coordinates: Matrix
    contributions: Matrix
    errors: Matrix | None
    variances: Vector
    rates: Vector
    modified_rates: Vector | None

    def table(self, *, counts_rows: bool) -> Table:
        points = self.points
        columns: dict[str, ColumnValues] = {
            "role": self.roles.tolist(),
            "count": points.counts.round().astype(np.int64) if counts_rows else points.counts,
            "share": points.frequencies,
        }
        measures = {
            "coordinate": self.coordinates,
            "standard_error": self.errors,
            "contribution": self.contributions,
            "rate": self.rates,
            "modified_rate": self.modified_rates,
        }
        for name, values in measures.items():
            if values is not None:
                by_axis = zip(
                    self.axes, np.broadcast_to(values, self.coordinates.shape).T, strict=True
                )
                columns |= {f"{name}_{axis + 1}": own for axis, own in by_axis}
        keys = {"variable": points.variables.tolist(), "category": points.labels.tolist()}
        return Table(keys, columns)


def article_numbers(fit: Fit, asked: object) -> ArticleNumbers:
    axes = _positions(fit, asked)
    parts = {
        "active": fit.active_points,
        "passive": fit.passive_points,
        "supplementary": fit.supplementary_points,
    }
    points = joined(list(parts.values()), fit.axes.count)
    roles = np.repeat(list(parts), [len(each) for each in parts.values()])
    places = {name: at for at, name in enumerate(dict.fromkeys(points.variables))}
    order = np.lexsort(([places[each] for each in points.variables], roles == "supplementary"))
    points, roles = points.take(order), roles[order]
    errors = _errors(fit, points, roles == "supplementary")
    # They belong to the principal axes, and a rotation does not share them out.
    modified = None if fit.axes.rotation else fit.modified_rates[axes]
    return ArticleNumbers(
        axes,
        points,
        roles,
        points.coordinates[:, axes],
        np.where((roles == "active")[:, None], points.contributions[:, axes], np.nan),
        None if np.isnan(errors).all() else errors[:, axes],
        fit.variances[axes],
        fit.rates[axes],
        None if modified is None or np.isnan(modified).any() else modified,
    )


def _positions(fit: Fit, asked: object) -> list[int]:
    if asked is None:
        return list(range(fit.axes.count))
    if not (axes := list(dict.fromkeys(map(fit.axes.index, one_or_several(asked))))):
        raise FramestatError("axes is empty; list some, as in [1, 2], or leave it out for all")
    return axes


def _errors(fit: Fit, points: Points, supplementary: np.ndarray) -> Matrix:
    """Those on fixed axes, which would flatter a category that helped to shape them."""
    found, individuals = np.full(points.coordinates.shape, np.nan), fit.individuals
    if individuals is None or (individuals.weights is None and individuals.sample.design is None):
        return found
    turn = fit.turn @ np.linalg.inv(fit.axes.correlations) if fit.axes.oblique else fit.turn
    for each in fit.supplements:
        if not each.column.numeric and not (fit.grouping and fit.grouping.name == each.name):
            errors = dict(zip(each.categories, standard_errors(fit, each, turn), strict=True))
            for at in np.flatnonzero(supplementary & (points.variables == each.name)):
                found[at] = errors[points.labels[at]]
    return found
