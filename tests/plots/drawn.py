"""Reading a figure back."""

from itertools import combinations

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from framestat._plots.drawing.hooks import Tips


def new_axes(size=(6.8, 5.6), **options):
    figure = Figure(size, **options)
    FigureCanvasAgg(figure)
    return figure.add_subplot()


def labels(ax):
    ax.figure.canvas.draw()
    return [text for text in ax.texts if text.get_visible() and text.get_text()]


def overlaps(ax):
    boxes = {text.get_text(): text.get_window_extent() for text in labels(ax)}
    return [(a, b) for a, b in combinations(boxes, 2) if boxes[a].overlaps(boxes[b])]


def markers(ax, hollow=None):
    found = [each for each in ax.collections if isinstance(each, PathCollection)]
    found = [c for c in found if hollow in (None, bool((c.get_facecolor()[:, :3] == 1).all()))]
    return np.vstack([each.get_offsets() for each in found])


def assert_same_points(found, expected):
    found, expected = (np.asarray(each, float) for each in (found, expected))
    np.testing.assert_allclose(found[found[:, 0].argsort()], expected[expected[:, 0].argsort()])


def has_line(ax, points):
    lines = (line.get_xydata() for line in ax.lines)
    return any(line.shape == points.shape and np.allclose(line, points) for line in lines)


def texts(ax):
    """Those that found room, without drawing."""
    return [text.get_text() for text in ax.texts if text.get_visible() and text.get_text()]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def tipped(ax):
    """Where each point stands, by the first line of its tip."""
    return {
        text.split("\n")[0]: place
        for tips in ax.findobj(Tips)
        for text, place in zip(tips.texts, tips.places, strict=True)
    }


def marks(ax):
    """The place, colour and area of each filled marker."""
    found = [each for each in ax.collections if isinstance(each, PathCollection)]
    return [
        (place, to_hex(colour), area)
        for each in found
        if not (each.get_facecolor()[:, :3] == 1).all()
        for place, colour, area in zip(
            np.asarray(each.get_offsets()), each.get_facecolor(), each.get_sizes(), strict=True
        )
    ]


def mark_at(ax, place):
    return next(mark[1:] for mark in marks(ax) if np.allclose(mark[0], place))


def in_view(ax, places):
    return all(ax.viewLim.contains(*place) for place in np.asarray(places, float))
