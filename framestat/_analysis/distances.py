"""Distances in the whole of a cloud, of which a map shows only a part."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.contingency.counts import Side
from framestat._analysis.fitting import holding
from framestat._analysis.landmarks import chosen_rows
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._errors import FramestatError, one_or_several, quoted, suggestion
from framestat._frames.pandas_chunk import column_name, key_label
from framestat._support.arrays import Indices, Matrix

MOST_POINTS = 2_000
_BLOCK_ITEMS = 256


def individual_distances(fit: SurveyFit, keys: object) -> tuple[list[str], Matrix]:
    """In MCA, d² is the mean over the questions of 1/f + 1/f′, where the answers differ."""
    projector, metric = fit.projector, fit.inventory.metric / np.sqrt(fit.divisor)

    def columns(batch: Batch) -> Matrix:
        # A few items at a time, as items × items may not fit in memory.
        starts = range(0, len(metric), _BLOCK_ITEMS)
        blocks = (np.eye(len(metric), min(_BLOCK_ITEMS, len(metric) - at), -at) for at in starts)
        onto = (replace(projector, coefficients=metric[:, None] * block) for block in blocks)
        return np.vstack([each.standard_coordinates(batch) for each in onto])

    given, inventory = _checked("individuals", keys), fit.inventory
    dataset = fit.data("distances")
    try:
        names, places = chosen_rows(dataset, given, columns, "individuals")
    except FramestatError as error:
        words = {*inventory.names, *inventory.labels}
        if all(
            isinstance(each, tuple) or (isinstance(each, str) and each in words) for each in given
        ):
            raise FramestatError(f"{error}. For categories, write categories={given!r}") from None
        raise
    return names, _between(places)


def category_distances(fit: SurveyFit, chosen: object) -> tuple[Indices, Matrix]:
    """d² is the share who chose just one of the two, over f·f′. Every axis adds to it."""
    items = [item for each in _categories_given(fit, chosen) for item in _items_of(fit, each)]
    items = _checked("categories", list(dict.fromkeys(items)))
    if not fit.spectrum.complete:
        raise FramestatError(
            "distances between categories need every axis, and this analysis has too many "
            "categories for that; name fewer columns or group rare answers"
        )
    if fit.spectrum.n_held < len(fit.eigenvalues):
        fit.data(f"measuring distances on more than {fit.spectrum.n_held} axes")
    whole = holding(replace(fit, supplements=(), supplementary_rows=None), len(fit.eigenvalues))
    places = whole.spectrum.covariances[items] / fit.inventory.scales[items, None] ** 2
    return np.array(items), _between(places)


def _categories_given(fit: SurveyFit, chosen: object) -> Sequence[object]:
    inventory = fit.inventory
    if chosen is True:
        return inventory.keys(inventory.active_categories)
    if isinstance(chosen, tuple) and len(chosen) == 2:
        pair = column_name(chosen[0]), key_label(chosen[1])
        if pair in inventory.keys(np.arange(len(inventory.active))):
            return [chosen]
    return one_or_several(chosen)


def _items_of(fit: SurveyFit, given: object) -> list[int]:
    """A (variable, category), a variable's active categories, or a label that only one has."""
    inventory = fit.inventory
    given = given if isinstance(given, tuple | list) else fit.own_names(given)
    items = np.flatnonzero(~inventory.is_numeric)
    keys = dict(zip(inventory.keys(items), items.tolist(), strict=True))
    variables = list(dict.fromkeys(name for name, _ in keys))
    if column_name(given) in variables:
        return [
            at
            for (name, _), at in keys.items()
            if name == column_name(given) and inventory.active[at]
        ]
    if isinstance(given, tuple | list) and len(given) == 2:
        variable, label = column_name(fit.own_names(given[0])), key_label(given[1])
        if variable not in variables:
            raise FramestatError(
                f"{variable!r} is no active categorical variable; {suggestion(variable, variables)}"
            )
        keys, variables = {key: at for key, at in keys.items() if key[0] == variable}, []
    else:
        label = key_label(given)
    found = [key for key in keys if key[1] == label]
    if not found:
        known = [*variables, *(own for _, own in keys)]
        raise FramestatError(f"there is no active category {label!r}; {suggestion(label, known)}")
    if len(found) > 1:
        raise FramestatError(
            f"{label!r} is a category of {quoted(name for name, _ in found)}; say which, as in "
            f"{found[0]!r}"
        )
    if not inventory.active[keys[found[0]]]:
        raise FramestatError(f"{found[0]!r} is passive, so it is not in the cloud; leave it out")
    return [keys[found[0]]]


def profile_distances(fit: TableFit, side: Side, chosen: object) -> tuple[list[str], Matrix]:
    """χ² distances between active or supplementary rows, or columns."""
    parts = [fit.side(side), fit.side(side, supplementary=True)]
    average = parts[0].totals_across / parts[0].totals_across.sum()
    known = {x: own for part in parts for x, own in zip(part.labels, part.profiles, strict=True)}
    given = _checked(side, parts[0].labels if chosen is True else chosen)
    labels = list(dict.fromkeys(map(key_label, given)))
    for label in (each for each in labels if each not in known):
        raise FramestatError(f"{label!r} is not among the {side}; {suggestion(label, known)}")
    return labels, _between(np.array([known[label] for label in labels]) / np.sqrt(average))


def _checked(option: str, points: object) -> list[Any]:
    given = one_or_several(points)
    if not 2 <= len(given) <= MOST_POINTS:
        raise FramestatError(
            f"distances takes from 2 to {MOST_POINTS:,} {option}, not {len(given):,}; give a "
            "list of them"
        )
    return given


def _between(places: Matrix) -> Matrix:
    from scipy.spatial.distance import pdist, squareform

    return squareform(pdist(places))
