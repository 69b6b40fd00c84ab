"""The few points that lie so far out that the rest of a map would be crushed."""

import numpy as np

from framestat._support.arrays import Mask, Matrix

_FEWEST_POINTS = 8
_FEW, _FEW_SHARE, _MOST = 4, 0.02, 20
_WORTHWHILE_GAIN = 1.6
_NEARLY = 0.85
_APART = 1.8


def far_points(places: Matrix, size: tuple[float, float], is_light: Mask) -> Mask:
    """The fewest light points without which a map of this size is magnified much."""
    far = np.zeros(len(places), bool)
    if len(places) < _FEWEST_POINTS:
        return far
    most = min(max(_FEW, int(_FEW_SHARE * len(places))), len(places) // 5, _MOST)

    def scale() -> float:
        return float(max((np.ptp(np.vstack([places[~far], [0, 0]]), axis=0) / size).max(), 1e-12))

    # Each step takes the point that is furthest out along the side that limits the scale.
    scales, taken = [scale()], []
    for _ in range(most):
        side = (np.ptp(np.vstack([places[~far], [0, 0]]), axis=0) / size).argmax()
        at = int(np.argmax(np.abs(places[:, side]) * ~far))
        if not is_light[at]:
            break
        far[at] = True
        taken.append(at)
        scales.append(scale())
    gains = scales[0] / np.array(scales)
    count = int(np.argmax(gains >= max(_NEARLY * gains.max(), _WORTHWHILE_GAIN)))
    far = np.isin(np.arange(len(places)), taken[:count])
    # The ends of an even spread are not far, though the map would gain without them.
    reach = (np.abs(places) / size).max(axis=1)
    return far & (reach > _APART * reach[~far].max())
