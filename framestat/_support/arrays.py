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


def few_codes(keys: np.ndarray, most: int) -> tuple[Codes, list[int]] | None:
    """Each key's code, and each code's first row; None if over `most`, at most 255, differ.

    Comparing every key with each of a few is quicker than looking it up.
    """
    codes, waiting = np.zeros(len(keys), np.uint8), np.ones(len(keys), bool)
    firsts: list[int] = []
    while waiting[row := int(waiting.argmax())]:
        if len(firsts) == most:
            return None
        firsts.append(row)
        waiting &= keys != keys[row]
        codes += waiting.view(np.uint8)
    return codes, firsts
