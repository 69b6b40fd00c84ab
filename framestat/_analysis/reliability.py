"""Cronbach's alpha of each axis, whose score is a sum of one part per variable."""

import numpy as np

from framestat._analysis.survey import SurveyFit
from framestat._support.arrays import Vector, ratio


def reliability(fit: SurveyFit) -> Vector:
    """Q/(Q − 1)·(1 − the parts' variances over the score's), per shown axis.

    On a principal axis of a plain MCA or PCAMIX the ratio is 1/μ. A rotated axis needs the
    definition itself. Imputed values would agree with the score by
    construction, so only the answers that were given count.
    """
    inventory, weights = fit.inventory, fit.projector.coefficients
    if (imputation := inventory.imputation) is not None:
        covariances, owners = imputation.answered.covariances, inventory.owners
        blocks = covariances * (owners == owners[:, None])
        own, total = (np.sum(weights * (each @ weights), axis=0) for each in (blocks, covariances))
        apart = ratio(own, total)
    else:
        shares = inventory.centres * ~inventory.is_numeric
        taken = shares[:, None]
        if fit.grouping and fit.grouping.is_net:
            taken = np.hstack([taken, fit.grouping.loadings])
        apart = (inventory.variances + shares**2) @ weights**2
        for column in taken.T:
            apart -= np.sum(fit.by_variable(column[:, None] * weights) ** 2, axis=0)
    count = len(inventory.variables)
    return count / (count - 1) * (1 - apart)
