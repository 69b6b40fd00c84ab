"""A survey's items and supplementary variables as points."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from framestat._analysis.points import Points, placed, texts
from framestat._analysis.supplements import Supplement
from framestat._coding.inventory import Inventory
from framestat._coding.ordering import display_order, sequence_of
from framestat._support.arrays import Matrix


def item_points(
    inventory: Inventory,
    coordinates: Matrix,
    cos2: Matrix,
    test_values: Matrix,
    contributions: Matrix,
) -> Points:
    masses = np.where(inventory.is_numeric, 1.0, inventory.scales**2) * inventory.active
    masses = masses * inventory.variable_weights[inventory.owners]
    ranks = np.full(len(inventory.active), -1)
    for variable, start in zip(inventory.variables, inventory.starts, strict=True):
        sequence = sequence_of(variable.categories, variable.column.ordered)
        ranks[start + np.array(sequence, np.intp)] = range(len(sequence))
    return Points(
        texts([""] * len(masses)),
        texts(inventory.names)[inventory.owners],
        texts(inventory.labels),
        inventory.is_numeric,
        inventory.counts.astype(float),
        np.where(inventory.is_numeric, np.nan, inventory.centres),
        coordinates,
        cos2,
        test_values,
        masses,
        contributions,
        np.full(len(masses), 1 / inventory.active.sum()),
        ranks,
    )


def supplement_points(
    supplement: Supplement, turn: Matrix, as_pattern: Callable[[Matrix], Matrix], n_active: int
) -> Points:
    numeric = supplement.column.numeric
    correlations = supplement.correlations(turn)
    labels = (supplement.name,) if numeric else supplement.categories
    points = placed(
        supplement.name,
        labels,
        supplement.moments.counts.astype(float),
        np.full(1, np.nan) if numeric else supplement.frequencies,
        as_pattern(correlations if numeric else supplement.means(turn)),
        correlations**2,
        correlations * np.sqrt(n_active - 1),
    )
    sequence = supplement.sequence
    ranks = np.full(len(labels), -1)
    ranks[list(sequence)] = range(len(sequence))
    points = replace(points, numeric=np.full(len(labels), numeric), ranks=ranks)
    return points.take(np.array(display_order(labels, sequence), np.intp))
