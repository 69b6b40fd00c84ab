"""The one colour that a document and its figures share."""

from functools import lru_cache

import numpy as np
from matplotlib.colors import to_hex, to_rgb

ACCENT = "#1b5a86"


@lru_cache(256)
def readable(colour: str, lightest: float = 0.22) -> str:
    """Darkened if need be to this relative luminance, so as to be read on white."""
    shade = np.array(to_rgb(colour))
    while shade**2.2 @ (0.2126, 0.7152, 0.0722) > lightest:
        shade *= 0.97
    return to_hex(tuple(shade))


def paled(colour: str, strength: float) -> str:
    """Mixed with white. At a strength of 1 it is the colour itself."""
    return to_hex(tuple(1 - strength + strength * np.array(to_rgb(colour))))
