"""Far points, and dark grounds."""

import matplotlib.style
import numpy as np
import pytest
from matplotlib import pyplot

from framestat._plots.drawing.far_points import far_points
from tests.plots.drawn import labels, new_axes
from tests.support import QUESTIONS

BULK = np.random.default_rng(0).uniform(-1, 1, (40, 2))


def test_only_a_few_light_points_that_crush_the_map_are_far():
    def far(others, is_light=True):
        places = np.vstack([BULK, *others])
        return np.flatnonzero(
            far_points(places, (400, 400), np.full(len(places), is_light))
        ).tolist()

    assert far([(9, 0), (0, -12)]) == [40, 41]
    assert far([(1.5, 0)]) == []
    assert far([(1.7, 0), (-1.7, 0)]) == []
    assert far([(9, 0)], is_light=False) == []
    assert far([(9, 0.1 * at) for at in range(10)]) == []


def test_a_far_category_stands_at_the_edge_with_its_coordinates(survey):
    frame = survey[QUESTIONS].copy()
    frame.loc[:3, ["q1", "q2", "q3"]] = "rare"
    result = frame.mca(n_axes=2)
    ax = result.plot.categories(ax=new_axes())
    x, y = result.categories.coordinates.loc[("q1", "rare")]
    assert np.hypot(x, y) > 2 * np.abs(ax.viewLim.extents).max()
    expected = f"rare ({x:.1f}, {y:.1f})".replace("-", "−")
    assert any(text.get_text().endswith(expected) for text in labels(ax))
    assert "Beyond the edge" in [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("is_given", [False, True])
def test_under_a_dark_style_every_word_has_a_light_ground(survey, is_given):
    with matplotlib.style.context("dark_background"):
        ax = survey.mca(QUESTIONS).plot.categories(ax=new_axes() if is_given else None)
        words = [*labels(ax), ax.xaxis.label, ax.yaxis.label]
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3]
    pyplot.close(ax.figure)
    for word in words:
        left, bottom, right, top = word.get_window_extent().extents.astype(int)
        assert np.median(pixels[bottom:top, left:right]) > 200
