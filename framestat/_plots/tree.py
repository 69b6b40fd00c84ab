"""The branches of a tree, from its root on the left to its tips."""

from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes

from framestat._plots.drawing.style import INK, LINE

Tip = tuple[float, float, str]
"""Where a branch ends, and its colour."""


def draw_branches(
    ax: Axes, tips: Mapping[int, Tip], forks: Iterable[tuple[int, int, float]], root: float
) -> None:
    """`forks` go from the tips to the root: a tip from each of two branches, and where they join.

    A branch keeps its colour for as long as all its tips share it.
    """
    ends, joined_to = dict(tips), {tip: tip for tip in tips}
    for first, second, x in forks:
        kept, gone = joined_to[first], joined_to[second]
        one, other = ends[kept], ends.pop(gone)
        middle = (one[1] + other[1]) / 2
        if one[2] == other[2]:
            _stroke(ax, [one[:2], (x, one[1]), (x, other[1]), other[:2]], one[2])
        else:
            _stroke(ax, [(x, one[1]), (x, other[1])], INK)
            for start, y, colour in (one, other):
                _stroke(ax, [(start, y), (x, y)], colour)
        ends[kept] = (x, middle, one[2] if one[2] == other[2] else INK)
        joined_to = {tip: kept if own == gone else own for tip, own in joined_to.items()}
    for x, y, colour in ends.values():
        _stroke(ax, [(root, y), (x, y)], colour)


def _stroke(ax: Axes, places: list[tuple[float, float]], colour: str) -> None:
    ax.plot(*zip(*places, strict=True), color=colour, linewidth=0.8, **LINE)
