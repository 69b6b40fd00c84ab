"""What a bootstrap says of a result."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from framestat._analysis.contingency.correspondence import TableFit
from framestat._analysis.fit import Fit
from framestat._analysis.survey import SurveyFit
from framestat._frames.tables import NamedColumns, Table, axis_key
from framestat._frames.types import ResultTable
from framestat._inference.planes import plane_of
from framestat._inference.resampling.stability import Bootstrap, category_points
from framestat._support.arrays import Indices
from framestat._text.wording import Language

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from framestat._document.options import Colours


class _Resampled:
    def __init__(self, fit: Fit, found: Bootstrap) -> None:
        self._fit, self._found = fit, found

    @property
    def n_resamples(self) -> int:
        """How many times the analysis was repeated."""
        return self._found.n_resamples

    @property
    def notes(self) -> tuple[str, ...]:
        """What was resampled, where that was a choice."""
        return tuple(note.text() for note in self._found.notes)

    @property
    def axes(self) -> ResultTable:
        """A row per shown axis. Key: `axis`.

        Columns: its `variance`, with a 95% interval from `variance_low` to `variance_high`; and
        Tucker's `congruence` with its match in the resamples: the median, and the 5th percentile
        as `congruence_low`. See `verdicts`.
        """
        found = self._found
        columns = {
            "variance": self._fit.variances,
            "variance_low": found.variance_low,
            "variance_high": found.variance_high,
            "congruence": found.congruence,
            "congruence_low": found.congruence_low,
        }
        return Table(axis_key(self._fit.axes.count), columns).to(self._fit.library)

    @property
    def verdicts(self) -> dict[int, str]:
        """By axis: "stable" if `congruence_low` is 0.90 or more, "fair" from 0.75, or "unstable".

        Do not interpret an unstable axis alone. If it blends with a neighbour of nearly the same
        variance, their plane may be sound (see `planes`), and a rotation may find stable axes
        in it.
        """
        return dict(enumerate(self._found.verdicts, 1))

    @property
    def planes(self) -> ResultTable:
        """A row per pair of shown axes. Keys: `first`, `second`.

        Columns: `congruence` and `congruence_low`, as in `axes`, of the cosine of the largest
        principal angle between the plane and its match; and the `verdict`, by the same limits.
        """
        first, second = np.triu_indices(self._fit.axes.count, 1)
        spans = list(map(self._found.span, np.column_stack([first, second]).tolist()))
        columns: NamedColumns = {
            "congruence": np.array([each.congruence for each in spans], float),
            "congruence_low": np.array([each.congruence_low for each in spans], float),
            "verdict": [each.verdict for each in spans],
        }
        keys = {"first": first.astype(np.int64) + 1, "second": second.astype(np.int64) + 1}
        return Table(keys, columns).to(self._fit.library)

    @property
    def findings(self) -> ResultTable:
        """The result's `findings`, with the cautions that resampling adds, as a report has them."""
        from framestat._interpretation.findings.finding import find
        from framestat._results.tables.findings import findings_table

        return findings_table(find(self._fit, self._found))

    @property
    def categories(self) -> ResultTable:
        """95% intervals for the active categories' coordinates. Keys: `variable`, `category`.

        Columns: `axis_1`, `axis_1_low`, `axis_1_high`, `axis_2`, ...
        """
        points, keys = self._categories()
        return self._intervals(keys, points)

    def ellipses(self, axes: tuple[int, int] = (1, 2)) -> ResultTable:
        """A 95% confidence ellipse per active category. Keys: `variable`, `category`.

        Columns: its centre `x`, `y`; its half-diameters `major` and `minor`; and the `angle` of
        the major one, in degrees anticlockwise from the first of `axes`.
        """
        points, keys = self._categories()
        found = self._found.ellipses(plane_of(self._fit.axes, axes))
        x, y = found.centres.T
        columns = {"x": x, "y": y, "major": found.major, "minor": found.minor}
        columns["angle"] = found.angles
        return Table(keys, {k: values[points] for k, values in columns.items()}).to(
            self._fit.library
        )

    def plot(
        self,
        axes: Sequence[int] = (1, 2),
        *,
        ax: "Axes | None" = None,
        palette: "Colours | None" = None,
        language: Language = "en",
    ) -> "Axes":
        """The map of the categories with their ellipses; if crowded, of those that matter most."""
        from framestat._plots.drawing.plane import pair_of
        from framestat._plots.drawing.style import Look
        from framestat._plots.stability import draw_stability

        pair = pair_of(self._fit, axes)
        return draw_stability(ax, self._fit, self._found, pair, Look.of(language, palette))

    def _categories(self) -> tuple[Indices, NamedColumns]:
        points, categories = category_points(self._fit, self._found)
        names = {variable: title or variable for variable, title in self._fit.titles.items()}
        if len(set(names.values())) < len(names):
            names = {variable: variable for variable in names}
        variables = [names[variable] for variable in categories.variables]
        return points, {"variable": variables, "category": list(categories.labels)}

    def _intervals(self, keys: NamedColumns, points: Indices, bound: float = np.inf) -> ResultTable:
        columns, found = {}, self._found
        pairs = zip(found.coordinates[points].T, found.margins[points].T, strict=True)
        for number, (centres, margins) in enumerate(pairs, 1):
            columns[f"axis_{number}"] = centres
            columns[f"axis_{number}_low"] = np.clip(centres - margins, -bound, centres)
            columns[f"axis_{number}_high"] = np.clip(centres + margins, centres, bound)
        return Table(keys, columns).to(self._fit.library)

    def __repr__(self) -> str:
        verdicts = ", ".join(f"axis {axis} {verdict}" for axis, verdict in self.verdicts.items())
        return f"<{type(self).__name__}: {self.n_resamples:,} resamples; {verdicts}>"


class Stability(_Resampled):
    """How far an `Analysis` would change in another sample. Made by `result.stability()`."""

    _fit: SurveyFit

    @property
    def passive(self) -> ResultTable:
        """95% intervals for the passive categories, laid out as in `categories`."""
        items = self._fit.inventory.passive_categories
        return self._intervals(category_keys(self._fit.inventory.keys(items)), items)

    @property
    def numeric(self) -> ResultTable:
        """95% intervals for a PCAMIX's loadings, laid out as in `categories`. Key: `variable`."""
        fit, items = self._fit, self._fit.inventory.numeric_items
        are_correlations = fit.whole is None and not fit.axes.oblique
        keys = {"variable": [fit.inventory.labels[item] for item in items]}
        return self._intervals(keys, items, 1 if are_correlations else np.inf)


class CorrespondenceStability(_Resampled):
    """How far a `CorrespondenceAnalysis` would change in another sample.

    Made by `result.stability()`. Its `categories` are the rows and then the columns.
    """

    _fit: TableFit

    @property
    def rows(self) -> ResultTable:
        """95% intervals for the active rows, laid out as in `categories`. Key: `label`."""
        labels = self._fit.rows.labels
        return self._intervals({"label": labels}, np.arange(len(labels)))

    @property
    def columns(self) -> ResultTable:
        """95% intervals for the active columns, laid out as in `categories`. Key: `label`."""
        labels, start = self._fit.columns.labels, len(self._fit.rows.labels)
        return self._intervals({"label": labels}, start + np.arange(len(labels)))


def category_keys(keys: list[tuple[str, str]]) -> NamedColumns:
    return {"variable": [name for name, _ in keys], "category": [label for _, label in keys]}
