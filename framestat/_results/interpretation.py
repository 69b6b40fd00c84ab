"""What `result.interpret(axis)` gives."""

from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from framestat._analysis.fit import Fit
from framestat._frames.tables import NamedColumns, Table
from framestat._frames.types import ResultTable
from framestat._interpretation.findings.axis import AxisReading
from framestat._interpretation.findings.finding import find
from framestat._interpretation.prose.sentences import Prose
from framestat._text.wording import Language, Wording, wording


class TableThresholds(NamedTuple):
    """In a correspondence analysis the rows and the columns each have an average of their own."""

    rows: float
    columns: float


Threshold = TypeVar("Threshold", bound=float | TableThresholds)


class AxisInterpretation(Generic[Threshold]):
    """An axis read by the contributions of its points and deviations. Made by `interpret`.

    In a correspondence analysis, `variable` is "rows" or "columns".
    """

    def __init__(self, fit: Fit, reading: AxisReading, language: Language) -> None:
        self._fit: Fit = fit
        self._reading: AxisReading = reading
        self._words: Wording = wording(language)

    @property
    def axis(self) -> int:
        """The axis's number."""
        return self._reading.number

    @property
    def threshold(self) -> Threshold:
        """The contribution to exceed, as a share; in a CA, a pair: `rows` and `columns`."""
        return _threshold(self._fit, self._reading)

    @property
    def categories(self) -> ResultTable:
        """The points above the threshold. Keys: `variable`, `category`.

        Columns: `side` ("left" if negative, else "right"), `coordinate` and `contribution`.
        Variables come by decreasing contribution. A numeric variable is its own category, and
        its coordinate is its loading.
        """
        kept = [k for each in self._reading.variables for k in (*each.left, *each.right)]
        keys = {"variable": [k.variable for k in kept], "category": [k.label for k in kept]}
        columns: NamedColumns = {
            "side": ["left" if k.coordinate < 0 else "right" for k in kept],
            "coordinate": np.array([k.coordinate for k in kept], float),
            "contribution": np.array([k.contribution for k in kept], float),
        }
        return Table(keys, columns).to(self._fit.library)

    @property
    def deviations(self) -> ResultTable:
        """A row per variable that has kept categories on both sides. Key: `variable`.

        `contribution` is the share of the axis due to the gap between the two sides' mean
        points, and `share_of_variable` divides it by the variable's whole contribution.
        """
        opposed = [each for each in self._reading.variables if each.deviation is not None]
        deviations = np.array([each.deviation for each in opposed], float)
        totals = np.array([each.total for each in opposed], float)
        columns = {"contribution": deviations, "share_of_variable": deviations / totals}
        keys = {"variable": [each.variable for each in opposed]}
        return Table(keys, columns).to(self._fit.library)

    @property
    def text(self) -> str:
        """The axis in a paragraph, with the supplementary variables and any caution."""
        return Prose(find(self._fit), self._words).interpretation(self._reading)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        reading = self._reading
        return (
            f"<AxisInterpretation: axis {self.axis}, {len(reading.left)} on the left and "
            f"{len(reading.right)} on the right; see categories, deviations, text>"
        )


def _threshold(fit: Fit, reading: AxisReading) -> Any:
    by_variable = {each.variable: each.threshold for each in reading.variables}
    if fit.active_points.in_several_sets:
        return TableThresholds(**by_variable)
    return max(by_variable.values())
