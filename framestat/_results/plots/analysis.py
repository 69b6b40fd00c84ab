"""`result.plot`: each figure of the report, alone and on Axes of your own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.headings import Headings
from framestat._analysis.points import Points, joined
from framestat._analysis.survey import SurveyFit
from framestat._errors import FramestatError
from framestat._frames.types import (
    ByColumn,
    ColumnName,
    Columns,
    Frame,
    Label,
    Labels,
    PerRow,
    RowArray,
)
from framestat._interpretation.findings.cloud import measure_cloud
from framestat._interpretation.findings.finding import find
from framestat._results.asked_axes import showing_asked_axes
from framestat._results.plots.common import CommonPlots, Which, check_measures
from framestat._results.typology import Typology
from framestat._text.wording import Language

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._document.options import Colours
    from framestat._plots.drawing.marking import Measure
    from framestat._plots.drawing.plane import Pair, Plane

Groups: TypeAlias = ColumnName | PerRow | Frame | Typology
"""A column or its values, or a list or frame of two."""


class AnalysisPlots(CommonPlots[SurveyFit]):
    """The figures of an `Analysis`. Each draws on `ax`, or on a new figure, and returns the Axes.

    None changes a Matplotlib or seaborn setting. `palette` and `language` are as in `report`.
    """

    @showing_asked_axes
    def categories(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        variables: Columns | None = None,
        which: Which = "all",
        threshold: float | None = None,
        supplementary: bool = True,
        passive: bool = False,
        hue: Measure | None = None,
        size: Measure | None = None,
        with_variable: bool | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The map of the categories.

        Args:
            axes: the horizontal and the vertical axis. One alone, as in `(3,)`, is drawn as a line.
            variables: keeps those of these variables, questions, headings or patterns.
            which: "contributing" keeps the points above the average on either axis.
            threshold: keeps those above this contribution instead, such as 0.05.
            supplementary, passive: whether to add those points, hollow. Ordered ones are joined.
            hue, size: "contribution" or "cos2", on the plane, in place of variable and frequency.
            with_variable: whether labels name their variable; by default, where they need to.

        Where labels would overlap, the points that contribute most keep theirs, and a line above
        the map says so.
        """
        from framestat._results.plots.options import marking_of

        choice, marking = (variables, which, threshold), marking_of(hue, size, with_variable)
        return self._categories(
            axes, choice, supplementary, passive, marking, (ax, palette, language)
        )

    @showing_asked_axes
    def individuals(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        by: Groups | None = None,
        ellipses: bool | Literal["all"] = True,
        label: Labels | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The cloud of individuals: dots, or beyond 3,000 a density to which every row adds.

        Args:
            axes: as in `categories`.
            by: a categorical column, or a value per row such as a typology's labels. Its 12
                largest groups get a colour and a mean point. A list of two crosses them, and
                shows their interaction. Without it, the supplementary rows are drawn as a group.
            ellipses: whether groups get a concentration ellipse, which holds about 86% of them.
                Crossed groups get theirs only with "all", as so many would hide the interaction.
            label: a list of keys, as in `result.individuals`; a number, for so many of those who
                contribute most to the plane; or True, for all who find room.
        """
        pair = self._pair(axes)
        plane = self._cloud(pair, by, ellipses, label, (ax, palette, language))
        plane.finish_for(self._fit, pair, padding=0.025)
        return plane.ax

    def _cloud(
        self,
        pair: Pair,
        by: Groups | None,
        ellipses: bool | Literal["all"],
        label: Labels | None,
        start: tuple[Axes | None, Colours | None, Language],
        under: Points | None = None,
    ) -> Plane:
        """Yet to be finished, as it may lie `under` other points."""
        from framestat._analysis import landmarks
        from framestat._analysis.groups import cloud_groups
        from framestat._plots.drawing.line import plane_on
        from framestat._plots.drawing.plane import axes_of
        from framestat._plots.individuals import draw_cloud

        fit, groups = self._fit, None
        if by is not None:
            fit, groups = cloud_groups.grouped_by(fit, _with_labels(by))
        own = [groups] if isinstance(groups, cloud_groups.Groups) else []
        cloud = measure_cloud(fit.individuals, [pair], [each.supplement for each in own])
        named = landmarks.find_landmarks(fit.individuals, label, axes_of(pair))
        n_lanes = (
            3 + sum(len(each.shown) for each in own) + len(under.by_variable() if under else ())
        )
        plane = plane_on(*self._start(*start, self._size(pair, n_lanes)), pair)
        is_crossed = isinstance(groups, cloud_groups.Crossing)
        outlined = ellipses == "all" if is_crossed else bool(ellipses)
        options = {"ellipses": outlined, "as_ground": under is not None}
        draw_cloud(plane, fit, cloud, pair, by=groups, landmarks=named, focus=None, **options)
        return plane

    @showing_asked_axes
    def biplot(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        variables: Columns | None = None,
        which: Which = "all",
        threshold: float | None = None,
        supplementary: bool = True,
        passive: bool = False,
        hue: Measure | None = None,
        size: Measure | None = None,
        with_variable: bool | None = None,
        by: Groups | None = None,
        ellipses: bool | Literal["all"] = True,
        label: Labels | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The individuals, with each category at the mean point of those who chose it.

        A numeric variable is an arrow, to where a regression on it puts those who are two standard
        deviations above its mean. The options are those of `categories` and `individuals`.
        """
        from framestat._analysis.mean_points import at_mean_points
        from framestat._plots.biplots import draw_mean_points
        from framestat._results.plots.options import marking_of

        fit, pair, marking = self._fit, self._pair(axes), marking_of(hue, size, with_variable)
        active, idle, extra = at_mean_points(fit)
        parts = [active] + [idle] * bool(passive) + [extra] * bool(supplementary)
        kept, placed = self._chosen(parts, pair, variables, which, threshold)
        points = joined([active.take(kept), *placed], fit.axes.count)
        check_measures(marking, points)
        plane = self._cloud(pair, by, ellipses, label, (ax, palette, language), points)
        plane.look = self._telling_apart(plane.look, points, variables)
        draw_mean_points(plane, fit, points, pair, marking, in_ink=by is not None)
        plane.finish_for(fit, pair, padding=0.05)
        return plane.ax

    @showing_asked_axes
    def trajectories(
        self,
        variable: ColumnName,
        axes: Sequence[int] = (1, 2),
        *,
        by: Groups | None = None,
        ellipses: bool = True,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """Mean points joined through the categories of `variable`, such as the waves.

        Args:
            by: as in `individuals`, but one alone: a path for each of its 12 largest groups.
            ellipses: whether each point gets its 95% confidence ellipse.
        """
        from framestat._analysis.groups.trajectories import find_trajectories
        from framestat._plots.drawing.line import plane_on
        from framestat._plots.trajectories import draw_trajectories

        pair = self._pair(axes)
        fit, found = find_trajectories(self._fit, variable, _with_labels(by))
        size = self._size(pair, len(found.by.shown) if found.by else 1)
        plane = plane_on(*self._start(ax, palette, language, size), pair)
        draw_trajectories(plane, fit, found, pair, bool(ellipses))
        plane.finish_for(fit, pair)
        return plane.ax

    @showing_asked_axes
    def supplementary(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        variables: Columns | None = None,
        hue: Measure | None = None,
        size: Measure | None = None,
        with_variable: bool | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The map of the supplementary categories alone, with options as in `categories`."""
        from framestat._plots.categories import draw_categories
        from framestat._results.plots.options import among, marking_of

        pair, findings = self._pair(axes), find(self._fit)
        marking = marking_of(hue, size, with_variable)
        points = findings.supplementary.take(~findings.supplementary.numeric)
        points = points.take(
            among(self._fit, [points], variables, "categorical supplementary variable")[0]
        )
        if not len(points):
            raise FramestatError("there is no supplementary category; add some with supplement()")
        check_measures(marking, points)
        ax, look = self._start(ax, palette, language, self._size(pair, len(points.by_variable())))
        nothing = np.zeros(len(findings.active), bool)
        draw_categories(ax, findings, pair, look, active=nothing, placed=[points], marking=marking)
        return ax

    @showing_asked_axes
    def variables(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        before: bool = True,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """Each variable at its squared loadings on two axes.

        After a rotation, `before` also shows, hollow, where it stood on the principal axes.
        """
        from framestat._plots.loadings import draw_variables

        pair = self._pair(axes)
        ax, look = self._start(ax, palette, language, self._size(pair, plane=(5.6, 5.6)))
        draw_variables(ax, find(self._fit), pair, look, before=before)
        return ax

    @showing_asked_axes
    def headings(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """After `mfa`: each heading at its coordinates, which near 1 on its own main axis."""
        from framestat._plots.headings import draw_headings

        pair, headings = self._pair(axes), self._headings()
        size = self._size(pair, len(headings.names), (5.6, 5.6))
        ax, look = self._start(ax, palette, language, size)
        draw_headings(ax, self._fit, headings, pair, look)
        return ax

    @showing_asked_axes
    def partial_points(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        variables: Columns | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """After `mfa`: categories' mean points, each joined to where every heading would put it.

        It draws the categories of `variables`; by default, the six that contribute most.
        """
        from framestat._plots.headings import MOST_STARS, draw_partial_points
        from framestat._results.plots.options import among

        pair, headings, points = self._pair(axes), self._headings(), self._fit.active_points
        chosen = among(self._fit, [points], variables, "active variable")[0] & ~points.numeric
        if not chosen.any():
            raise FramestatError("partial points are those of categories; use plot.circle()")
        size = self._size(pair, MOST_STARS if variables is None else int(chosen.sum()))
        ax, look = self._start(ax, palette, language, size)
        draw_partial_points(
            ax, self._fit, headings, pair, look, None if variables is None else chosen
        )
        return ax

    def _headings(self) -> Headings:
        if self._fit.headings is None:
            raise FramestatError("this result has no headings; fit it with df.mca.mfa")
        return self._fit.headings

    @showing_asked_axes
    def circle(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        supplementary: bool = True,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The correlation circle of the numeric variables; supplementary ones are dashed."""
        from framestat._plots.loadings import draw_circle

        pair, findings = self._pair(axes), find(self._fit)
        has_placed = supplementary and findings.supplementary.numeric.any()
        if not findings.active.numeric.any() and not has_placed:
            raise FramestatError(
                "a correlation circle needs numeric variables; use df.mca.mixed(), or add some "
                "with supplement()"
            )
        ax, look = self._start(ax, palette, language, self._size(pair, plane=(6, 5.8)))
        draw_circle(ax, findings, pair, look, supplementary=bool(supplementary))
        return ax


def _with_labels(by: object) -> object:
    """In place of a typology, alone or as one of two."""
    if isinstance(by, list | tuple) and any(isinstance(each, Typology) for each in by[:2]):
        return list(map(_with_labels, by))
    return by.labels if isinstance(by, Typology) else by


class CorrespondencePlots(CommonPlots[TableFit]):
    """The figures of a CA. Each draws on `ax`, or on a new figure, and returns the Axes.

    None changes a Matplotlib or seaborn setting. `palette` and `language` are as in `report`.
    """

    def categories(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        variables: Columns | None = None,
        which: Which = "all",
        threshold: float | None = None,
        supplementary: bool = True,
        passive: bool = False,
        hue: Measure | None = None,
        size: Measure | None = None,
        with_variable: bool | None = None,
        by: ByColumn[Label] | RowArray | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """The rows and columns on the result's axes, with the options of an MCA's `categories`.

        `by` colours the rows by group: a dict or Series by label, or a value per row, in order.
        `variables` may be "rows" or "columns".
        """
        from framestat._results.plots.options import marking_of, row_groups

        choice, start = (variables, which, threshold), (ax, palette, language)
        marking = marking_of(hue, size, with_variable, row_groups(self._fit, by))
        return self._categories(axes, choice, supplementary, passive, marking, start)

    def biplot(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        variables: Columns | None = None,
        which: Which = "all",
        threshold: float | None = None,
        supplementary: bool = True,
        hue: Measure | None = None,
        size: Measure | None = None,
        with_variable: bool | None = None,
        by: ByColumn[Label] | RowArray | None = None,
        ax: Axes | None = None,
        palette: Colours | None = None,
        language: Language = "en",
    ) -> Axes:
        """Rows and columns on two principal axes, with any rotated axes drawn as arrows.

        Oblique axes come with those of the pseudo-structure, dotted, and Bentler's index of each.
        For the points on the rotated axes themselves, and for the options, see `categories`.
        """
        from framestat._plots.biplots import draw_biplot
        from framestat._results.plots.options import marking_of, row_groups

        fit, pair = self._fit, self._pair(axes)
        marking = marking_of(hue, size, with_variable, row_groups(fit, by))
        principal = fit.unrotated() if fit.axes.rotation else fit
        parts = [principal.active_points] + [principal.supplementary_points] * bool(supplementary)
        kept, placed = self._chosen(parts, pair, variables, which, threshold)
        points = joined([parts[0].take(kept), *placed], fit.axes.count)
        ax, look = self._start(ax, palette, language, self._size(pair))
        draw_biplot(ax, fit, pair, look, points, marking)
        return ax
