"""The plane that a user names."""

from collections.abc import Sequence

import numpy as np

from framestat._analysis.axes.shown import Axes
from framestat._errors import FramestatError


def plane_of(shown: Axes, axes: Sequence[int]) -> tuple[int, int]:
    """The positions, from 0, of the two axes in `axes=(1, 2)`."""
    try:
        first, second = map(shown.index, axes if np.ndim(axes) == 1 else ())
    except FramestatError:
        raise
    except ValueError:
        first = second = 0
    if first == second:
        raise FramestatError(f"axes must be two different axes, such as (1, 2), not {axes!r}")
    return first, second
