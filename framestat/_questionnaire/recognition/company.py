"""What the rest of an export tells about one question's answers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from framestat._questionnaire.export.columns import ExportColumn
from framestat._questionnaire.recognition.non_answers import MOST_CODES, answers_in
from framestat._questionnaire.recognition.spellings import spelling_key

_NEAR = 2
"""Columns."""


class Company:
    def __init__(
        self, columns: Iterable[ExportColumn] = (), language: ExportColumn | None = None
    ) -> None:
        self._columns = [each for each in columns if 1 < len(each.values) <= MOST_CODES + 3]
        self.language = language
        """The platform's record of the language in which each row was answered."""

    @cached_property
    def _by_answers(self) -> dict[frozenset[str], list[ExportColumn]]:
        found = defaultdict(list)
        for column in self._columns:
            found[frozenset(map(spelling_key, answers_in(column)))].append(column)
        return found

    def sharing(self, answers: Collection[str]) -> list[ExportColumn]:
        """The columns that offer just these."""
        return self._by_answers.get(frozenset(map(spelling_key, answers)), [])

    def has_neighbour(self, columns: Sequence[ExportColumn], answers: Collection[str]) -> bool:
        """Whether a column close to these offers the same."""
        if len(columns) > 1:
            return True
        gaps = (abs(each.position - columns[0].position) for each in self.sharing(answers))
        return any(0 < gap <= _NEAR for gap in gaps)
