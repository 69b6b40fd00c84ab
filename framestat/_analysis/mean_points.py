"""A survey's points where their members stand, on average, in the cloud of individuals."""

from dataclasses import replace

import numpy as np

from framestat._analysis.points import Points
from framestat._analysis.survey import SurveyFit
from framestat._support.arrays import Vector


def at_mean_points(fit: SurveyFit) -> tuple[Points, Points, Points]:
    """The active, passive and supplementary ones.

    A numeric variable stands where a regression on it puts those one deviation above its mean.
    """
    inventory, roots = fit.inventory, np.sqrt(fit.spreads)
    scores = np.where(inventory.is_numeric[:, None], fit.correlations, fit.means)
    items = replace(fit.items, coordinates=scores * roots)
    means: dict[tuple[str, str], Vector] = {}
    for each in fit.supplements:
        rows = each.correlations(fit.turn) if each.column.numeric else each.means(fit.turn)
        labels = each.categories or [each.name]
        means |= {(each.name, label): row for label, row in zip(labels, rows, strict=True)}
    placed = fit.supplementary_points
    own = [means[key] for key in zip(placed.variables, placed.labels, strict=True)]
    return (
        items.take(inventory.active),
        items.take(inventory.passive_categories),
        replace(placed, coordinates=np.reshape(own, placed.coordinates.shape) * roots),
    )
