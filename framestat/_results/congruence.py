"""Comparing the axes of two results."""

import numpy as np

from framestat._errors import FramestatError
from framestat._frames.tables import Table
from framestat._frames.types import ResultTable
from framestat._inference.congruence import congruence_of
from framestat._results.analysis import Analysis
from framestat._results.correspondence import CorrespondenceAnalysis


def congruence(
    a: Analysis | CorrespondenceAnalysis, b: Analysis | CorrespondenceAnalysis
) -> ResultTable:
    """Tucker's congruence between the axes of two results, such as two waves of a survey.

    It is the cosine between two axes' loadings: 1 if they are proportional. From 0.95 they can
    be read as the same axis, and under 0.85 they should not be. Categories are matched by
    variable and label, and only those active in both results count. Axes are then paired one
    to one, whatever their order and direction.

    Returns:
        A row per axis of `a` that has a partner (all of them, unless `b` shows fewer), in the
        library of `a`. Key: `axis`. Columns: `matched_axis` of `b`; `sign`, −1 if that axis
        points the other way; `congruence`, from 0 to 1; and `n_points` compared.
    """
    for result in (a, b):
        if not isinstance(result, Analysis | CorrespondenceAnalysis):
            raise FramestatError(
                f"congruence compares two results, not a {type(result).__name__}; "
                "give what df.mca(...) or df.mca.crosstab(...) returns"
            )
    pairs, n_points = congruence_of(a._fit, b._fit)
    columns = {
        "matched_axis": pairs.second.astype(np.int64) + 1,
        "sign": pairs.signs.astype(np.int64),
        "congruence": pairs.congruences,
        "n_points": np.full(len(pairs.first), n_points, np.int64),
    }
    return Table({"axis": pairs.first.astype(np.int64) + 1}, columns).to(a._fit.library)
