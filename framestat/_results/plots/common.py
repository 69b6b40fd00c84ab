"""The figures that every result has, and the steps that all figures share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Generic, Literal, get_args

import numpy as np

from framestat._analysis.points import Points, joined
from framestat._errors import FramestatError, check_choice, one_or_several
from framestat._frames.types import Columns
from framestat._interpretation.findings.axis import check_threshold, read_axis
from framestat._interpretation.findings.finding import find
from framestat._results.asked_axes import showing_asked_axes
from framestat._results.groups import Fit_co
from framestat._support.arrays import Mask
from framestat._text.wording import Language

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._document.options import Colours
    from framestat._plots.drawing.marking import Marking
    from framestat._plots.drawing.plane import Pair
    from framestat._plots.drawing.style import Look

Which = Literal["all", "contributing"]
_MAP = (6.8, 5.6)


class CommonPlots(Generic[Fit_co]):
    def __init__(self, fit: Fit_co) -> None:
        self._fit = fit

    def __repr__(self) -> str:
        members = [name for name in dir(type(self)) if not name.startswith("_")]
        return f"<{type(self).__name__}: {', '.join(members)}>"

    def _start(
        self,
        ax: Axes | None,
        palette: Colours | None,
        language: Language,
        size: tuple[float, float] = _MAP,
    ) -> tuple[Axes, Look]:
        """The last step before drawing, so that a bad argument leaves no empty figure open."""
        from framestat._interpretation.prose.derived import words_for
        from framestat._plots.drawing.style import Look, axes_or_new

        look = Look.of(language, palette)
        return axes_or_new(ax, size), replace(look, words=words_for(self._fit, look.words))

    def _telling_apart(self, look: Look, points: Points, variables: Columns | None) -> Look:
        """A few variables that the user chose differ in colour, even if they are of one family."""
        if variables is None:
            return look
        names = tuple(points.by_variable())
        is_confusing = look.naming(self._fit).confuses(names, len(one_or_several(variables)))
        return replace(look, apart=names) if is_confusing else look

    def _pair(self, axes: Sequence[int]) -> Pair:
        from framestat._plots.drawing.plane import pair_of

        return pair_of(self._fit, axes)

    def _indices(self, axes: int | Sequence[int]) -> list[int]:
        numbers = list(axes) if np.iterable(axes) else [axes]
        if not numbers:
            raise FramestatError("axes is empty; give axes' numbers, such as (1, 2)")
        return [self._fit.axes.index(number) for number in numbers]

    def scree(
        self,
        axes: Sequence[int] | None = None,
        *,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The principal axes' eigenvalues as bars, with their modified rates and their average.

        `axes` are drawn in colour; by default, all that the result shows.
        """
        from framestat._plots.bars import draw_scree

        strong = () if axes is None else self._indices(axes)
        ax, look = self._start(ax, palette, language, (5.6, 3.6))
        draw_scree(ax, find(self._fit), look, strong)
        return ax

    def _size(
        self, pair: Pair, n_lanes: int = 0, plane: tuple[float, float] = _MAP
    ) -> tuple[float, float]:
        from framestat._plots.drawing.line import map_size

        return map_size(pair, n_lanes or len(self._fit.titles), plane)

    def _chosen(
        self,
        parts: Sequence[Points],
        pair: Pair,
        variables: Columns | None,
        which: Which,
        threshold: float | None,
    ) -> tuple[Mask, list[Points]]:
        """Of the active points, which come first, and of the others: those to draw."""
        from framestat._results.plots.options import among

        check_choice("which", which, get_args(Which))
        threshold, (active, *placed) = check_threshold(threshold), parts
        kept, *others = among(self._fit, parts, variables, "variable of this map")
        if kept.any() and (which == "contributing" or threshold is not None):
            kept &= active.above(threshold)[:, pair].any(axis=1)
            _check_some(int(kept.sum()))
        return kept, [part.take(own) for part, own in zip(placed, others, strict=True)]

    def _categories(
        self,
        axes: Sequence[int],
        choice: tuple[Columns | None, Which, float | None],
        supplementary: bool,
        passive: bool,
        marking: Marking,
        start: tuple[Axes | None, Colours | None, Language],
    ) -> Axes:
        from framestat._plots.categories import draw_categories

        pair, findings = self._pair(axes), find(self._fit)
        if findings.active.numeric.all():
            raise FramestatError("every active variable is numeric; use plot.circle()")
        parts = [findings.passive] * bool(passive) + [findings.supplementary] * bool(supplementary)
        active, placed = self._chosen([findings.active, *parts], pair, *choice)
        drawn = joined([findings.active.take(active), *placed], self._fit.axes.count)
        if drawn.numeric.all():
            raise FramestatError("the points chosen are all numeric variables; use plot.circle()")
        check_measures(marking, drawn)
        ax, look = self._start(*start, self._size(pair, len(drawn.by_variable())))
        look = self._telling_apart(look, drawn, choice[0])
        draw_categories(ax, findings, pair, look, active=active, placed=placed, marking=marking)
        return ax

    @showing_asked_axes
    def contributions(
        self,
        axes: int | Sequence[int] = 1,
        *,
        threshold: float | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The contributions above the average, or above `threshold`, as bars left and right.

        It draws one axis: `axes` is its number, or a plane whose horizontal axis is meant.
        """
        from framestat._plots.bars import draw_contributions

        findings = find(self._fit)
        reading = read_axis(findings.active, self._indices(axes)[0], check_threshold(threshold))
        _check_some(len(reading.kept))
        ax, look = self._start(ax, palette, language, (5.6, 1.3 + 0.2 * min(len(reading.kept), 30)))
        draw_contributions(ax, findings, reading, look)
        return ax

    @showing_asked_axes
    def loadings(
        self,
        axes: Sequence[int] | None = None,
        *,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """A heat map of the variables' squared loadings, before and after any rotation.

        In a CA: each axis's share of a point's squared coordinates. `axes`: by default, all.
        """
        from framestat._plots.loadings import draw_loadings

        fit, findings = self._fit, find(self._fit)
        indices = list(range(fit.axes.count)) if axes is None else self._indices(axes)
        n_rows = len(fit.variables.names) if fit.variables else len(findings.active)
        ax, look = self._start(ax, palette, language, (6.8, min(1.4 + 0.22 * n_rows, 9)))
        draw_loadings(ax, findings, indices, look)
        return ax


def check_measures(marking: Marking, points: Points) -> None:
    if "contribution" in (marking.hue, marking.size) and not points.masses.any():
        raise FramestatError("these points shape no axis, so they have no contribution; use 'cos2'")


def _check_some(count: int) -> None:
    if not count:
        raise FramestatError("no category's contribution exceeds the threshold; give a lower one")
