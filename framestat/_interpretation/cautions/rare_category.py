"""An axis that rests on rare categories, or on light rows or columns of a table."""

from collections.abc import Iterator, Sequence

import numpy as np

from framestat._analysis.points import Points
from framestat._coding.ordering import is_non_answer
from framestat._interpretation.cautions.caution import Caution, Gravity, Kind, axes_of
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Remedy
from framestat._support.arrays import Indices

_RARE = 0.05
_SHARE = 0.25


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    # Answers that only look skipped may be real, and are then merely rare.
    causes = [each for each in earlier if not _looks_like_answers(each.values.get("labels", ()))]
    taken, points = axes_of(causes, Gravity.MISTAKEN), evidence.points
    is_table = points.in_several_sets
    for index in np.flatnonzero(evidence.readable).tolist():
        chosen = _outsized(points, index)
        share = float(points.contributions[chosen, index].sum())
        if index + 1 not in taken and share > (1.6 if is_table else 1) * _SHARE:
            categories = [(points.variables[at], points.labels[at]) for at in chosen]
            frequency = float(points.frequencies[chosen].max())
            values = {"categories": categories, "share": share, "frequency": frequency}
            if is_table:
                remedy = Remedy("supplementary", supplementary_points=tuple(categories))
            else:
                remedy = Remedy("passive", passive=tuple(categories))
            key = "light_point" if is_table else "rare_category"
            yield KIND.caution(key, [index + 1], values, [remedy])


def _looks_like_answers(labels: Sequence[str]) -> bool:
    return bool(labels) and not any(map(is_non_answer, labels))


def _outsized(points: Points, index: int) -> Indices:
    """Rare points of one set that each give far more than their due, the largest first."""
    contributions = points.contributions[:, index]
    rare = np.nan_to_num(points.frequencies, nan=1) < _RARE
    if points.in_several_sets:
        rare &= points.frequencies < points.averages / 2
    chosen = np.flatnonzero(rare & (contributions > np.maximum(3 * points.averages, 0.1)))
    chosen = chosen[np.argsort(-contributions[chosen].round(9), kind="stable")]
    return chosen[points.sets[chosen] == points.sets[chosen[0]]] if len(chosen) else chosen


KIND = Kind("rare_category", Gravity.NARROW, _test)
