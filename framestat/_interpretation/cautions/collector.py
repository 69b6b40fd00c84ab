"""An axis on which interviewers, devices or modes differ, even within one place."""

from collections.abc import Iterator, Sequence

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.origin.fieldwork import Collector
from framestat._interpretation.cautions.caution import Caution, Gravity, Kind
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Remedy
from framestat._numerics.chance.tails import chi2_tail
from framestat._support.arrays import Indices, Matrix, Vector

_MUCH, _LEVEL = 0.08, 0.001


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit = evidence.fit
    if fit.fieldwork is None or fit.variables is None:
        return
    can_net = fit.grouping is None and fit.variables.inventory.imputation is None
    for collector, shares in collector_effects(fit):
        if not len(axes := np.flatnonzero(shares * evidence.readable)):
            continue
        values = {
            "name": collector.name,
            "by": collector.kind,
            "shares": shares[axes].tolist(),
            "in_place": bool(fit.fieldwork.places.any()),
            "can_net": can_net,
        }
        remedies = [Remedy("net_of", {"net_of": collector.name})] * can_net
        yield KIND.caution("collector", (axes + 1).tolist(), values, remedies)


def collector_effects(fit: Fit) -> Iterator[tuple[Collector, Vector]]:
    """Per shown axis, the share of its variance that each explains; 0 unless large and sure."""
    fieldwork, individuals = fit.fieldwork, fit.individuals
    if not fieldwork or not fieldwork.collectors or not individuals or fit.is_between:
        return
    batch = individuals.data("findings").collect()
    rows = np.ones(batch.n_rows, bool) if batch.shaping is None else batch.shaping
    scores = individuals.projector.standard_coordinates(batch.select(rows))
    weights = np.ones(rows.sum()) if batch.weights is None else batch.weights[rows]
    for each in fieldwork.collectors:
        if not (fit.grouping and fit.grouping.name == each.name):
            yield each, _net_shares(scores, weights, each.codes[rows], fieldwork.places[rows])


def _net_shares(scores: Matrix, weights: Vector, groups: Indices, places: Indices) -> Vector:
    """What the groups add to the R² of the places, less what chance would add."""
    groups, places = (np.unique(each, return_inverse=True)[1] for each in (groups, places))
    n_groups, n_places, weights = groups.max() + 1, places.max() + 1, weights / weights.sum()
    cells = np.bincount(places * n_groups + groups, weights, n_places * n_groups)
    cells = cells.reshape(n_places, n_groups)
    of_places = cells.sum(axis=1)
    rests = np.array(
        [own - (np.bincount(places, weights * own) / of_places)[places] for own in scores]
    )
    values, vectors = np.linalg.eigh(np.diag(cells.sum(axis=0)) - cells.T / of_places @ cells)
    is_free = values > 1e-10
    sums = np.array([np.bincount(groups, weights * own) for own in rests])
    added = (sums @ vectors[:, is_free]) ** 2 @ (1 / values[is_free])
    freedom, n_left = int(is_free.sum()), 1 / (weights @ weights) - n_places - is_free.sum()
    if not freedom or n_left < 1:
        return np.zeros(len(scores))
    noise = np.maximum(rests**2 @ weights - added, 1e-12) / n_left
    shares = (added - freedom * noise) / (scores**2 @ weights - (scores @ weights) ** 2)
    # Bartlett's form of the F test.
    statistics = (n_left + freedom / 2 - 1) * np.log1p(added / noise / n_left)
    is_sure = np.array([chi2_tail(each, freedom) < _LEVEL for each in statistics])
    return np.where(is_sure & (shares >= _MUCH), shares, 0)


KIND = Kind("collector", Gravity.BLENDED, _test)
