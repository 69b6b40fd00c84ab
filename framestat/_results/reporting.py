"""Results that are handed to `report`, as the layers below know them."""

from numbers import Integral

import numpy as np

from framestat._analysis.fit import Fit
from framestat._errors import FramestatError
from framestat._results.stability import CorrespondenceStability, Stability
from framestat._results.typology import Typology
from framestat._results.variable_clusters import VariableClusters

_MAKERS = {
    "stability": "stability()",
    "typology": "cluster()",
    "variable_clusters": "df.mca.cluster_variables()",
}


def findings_in(option: str, value: object, fit: Fit) -> object:
    """A flag or a count as it is; for a result, what it found."""
    if isinstance(value, np.bool_):
        return bool(value)
    if value is None or isinstance(value, Integral):
        return value
    if option == "variable_clusters" and isinstance(value, VariableClusters):
        return value._tree
    if option == "stability" and isinstance(value, Stability | CorrespondenceStability):
        _check_same_axes(option, value._fit, fit)
        return value._found
    if option == "typology" and isinstance(value, Typology):
        _check_same_axes(option, value._fit, fit)
        return value._partition
    raise FramestatError(
        f"{option} must be True, False, a whole number or what {_MAKERS[option]} gave, "
        f"not {value!r}"
    )


def _check_same_axes(option: str, other: Fit, fit: Fit) -> None:
    pairs = ((other.eigenvalues, fit.eigenvalues), (other.axes.matrix, fit.axes.matrix))
    if not all(a.shape == b.shape and np.allclose(a, b, rtol=0, atol=1e-9) for a, b in pairs):
        raise FramestatError(
            f"the {option} given was made from other axes than this result's; call "
            f"{_MAKERS[option]} after any rotate or flip, or pass {option}=True"
        )
