"""A typing tool: a person's segment from a few questions."""

from collections.abc import Mapping

import numpy as np

from framestat._analysis.survey import SurveyFit
from framestat._frames.tables import Table
from framestat._frames.types import ColumnName, Frame, ResultTable
from framestat._inference.clusters.typing_rule import Typing
from framestat._interpretation.segment_names import said
from framestat._results.new_rows import check_none_is_small, predicted
from framestat._support.arrays import Indices
from framestat._support.files import PathLike
from framestat._text.wording import Language, Note, wording


class TypingTool:
    """Gives the segment from a few questions. Made by `typology.typing_tool()`.

    Each answer gives points to each segment, and the segment with the most points wins.
    """

    def __init__(
        self,
        fit: SurveyFit,
        typing: Typing,
        names: Mapping[int, Note],
        sizes: Indices | None = None,
    ) -> None:
        """A loaded tool has no `sizes`: they were checked when it was saved."""
        self._fit, self._typing, self._names, self._sizes = fit, typing, names, sizes

    @property
    def questions(self) -> list[str]:
        """The variables to ask, the most useful first."""
        return [each.name for each in self._typing.rule.questions]

    @property
    def names(self) -> dict[int, str]:
        """Of the segments, as the typology had them."""
        return dict(enumerate(said(self._names, wording()), 1))

    @property
    def accuracy(self) -> float:
        """The weighted share of people to whom it gives the segment that all the questions give.

        It is measured on rows that were used neither to choose the questions nor to fit the points.
        """
        return self._typing.accuracy

    @property
    def confusion(self) -> ResultTable:
        """Those rows, weighted. Key: their `cluster`. Columns: `typed_1`, `typed_2`, ..."""
        counts = self._typing.confusion
        columns = {f"typed_{number}": own for number, own in enumerate(counts.T, 1)}
        keys = {"cluster": np.arange(1, len(counts) + 1, dtype=np.int64)}
        return Table(keys, columns).to(self._fit.library)

    def predict(self, frame: PathLike | Frame, *, key: ColumnName | None = None) -> ResultTable:
        """As `Typology.predict`, but `frame` needs only the tool's `questions`."""
        rule = self._typing.rule
        inventory = rule.inventory(self._fit.inventory)
        return predicted(self._fit, inventory, rule, frame, key, "the typing tool")

    def to_excel(
        self, path: PathLike, *, language: Language = "en", min_group: int | None = None
    ) -> None:
        """Write a workbook that types one person or a pasted list, by formulas and no macro.

        It needs the `excel` extra. `min_group` is as in `Typology.save`.
        """
        from framestat._saving.typing_workbook import write_typing_workbook

        check_none_is_small(self._sizes, min_group, "a typing tool")
        words = wording(language)
        write_typing_workbook(path, self._fit, self._typing, said(self._names, words), words)

    def save(self, path: PathLike, *, min_group: int | None = None) -> None:
        """Write it for `framestat.load`. `min_group` is as in `Typology.save`."""
        from framestat._saving.model import save_model

        check_none_is_small(self._sizes, min_group, "a typing tool")
        save_model(self._fit, path, (self._typing, self._names))

    def __repr__(self) -> str:
        count = len(self.questions)
        return (
            f"<TypingTool: {count} {'question' if count == 1 else 'questions'} for "
            f"{len(self._names)} segments; {self.accuracy:.0%} right on rows left out>"
        )
