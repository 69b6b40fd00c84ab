"""What becomes of a fit without some of its rows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.fitting import recentred
from framestat._analysis.imputation.completed import tally_for
from framestat._analysis.points import Points
from framestat._analysis.supplements import measure_supplements
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Dataset
from framestat._inference.resampling.replicates import replicate, rescaled
from framestat._numerics.rotation.matching import match_axes
from framestat._support.arrays import Mask, Vector


class Without(NamedTuple):
    congruences: Vector
    """Of each shown axis with its match among those that the other rows give."""
    supplementary: Points
    """Where the other rows put them, on the fit's own axes."""


def without_rows(fit: Fit, rows: Mask) -> Without:
    """`rows` runs over all the data, and must leave some active ones."""
    assert isinstance(fit, SurveyFit)
    dataset = fit.data("leaving rows out")
    source, name = dataset.source.mask(~rows, "the other rows")
    dataset = Dataset(source, replace(dataset.coder, classes=(*dataset.coder.classes, name)))
    tally = tally_for(fit.inventory, dataset).with_products()
    # A class keeps the metric of the whole cloud.
    inventory = (recentred if fit.whole else rescaled)(fit.inventory, tally)
    congruences = np.zeros(fit.axes.count)
    if again := replicate(fit, replace(inventory, groups=fit.inventory.groups), tally):
        matching = match_axes(fit.directions, again.directions)
        congruences[matching.first] = matching.congruences
    columns = [each.column for each in fit.descriptors]
    projector = fit.principal_projector(len(fit.turn))
    measured = measure_supplements(dataset, projector, columns)[0] if columns else ()
    return Without(congruences, replace(fit, supplements=measured).supplementary_points)
