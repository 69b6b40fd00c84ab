"""Names for the kinds of array that pass between the layers."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.floating]
Matrix = NDArray[np.floating]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Codes = NDArray[np.unsignedinteger]


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Matrix:
    """numerator / denominator, and 0 where the denominator is not positive."""
    top, bottom = np.broadcast_arrays(numerator, denominator)
    return np.divide(top, bottom, out=np.zeros(top.shape), where=bottom > 0)


def code_type(size: int) -> np.dtype:
    """The smallest unsigned type that holds the codes 0 to size − 1."""
    return np.min_scalar_type(max(size - 1, 0))
