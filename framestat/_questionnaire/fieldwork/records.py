"""The columns in which the platform, or the field team, recorded how each interview went."""

import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from framestat._questionnaire.codebook.rules import Codebook, Role, Rule
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._questionnaire.recognition.signs.fields import without_numbering
from framestat._support.arrays import Vector
from framestat._text.lexicon import name_words, phrases

_CLOCK = re.compile(r"(?:(\d+) days?,? )?(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)")


class Record(NamedTuple):
    rule: Rule
    column: ExportColumn
    names: set[str]
    """All that it is called: by the export, by a definition or by the user."""

    def is_a(self, key: str) -> bool:
        return any(name in phrases(key) for name in self.names)


def records(export: Export, codebook: Codebook, *roles: Role) -> Iterator[Record]:
    """The metadata, and the columns of these other roles."""
    for rule in codebook.rules.values():
        if rule.role in ("metadata", *roles):
            column, text = export.columns[rule.columns[0]], codebook.questions[rule.question].text
            texts = (column.title, column.label, rule.name, rule.words or text)
            yield Record(rule, column, {name_words(without_numbering(each)) for each in texts})


def identifiers(export: Export, codebook: Codebook) -> Iterator[Record]:
    for each in records(export, codebook):
        is_own = each.is_a("names.respondent") and not each.is_a("names.shared_identifier")
        if each.rule.kind != "date" and (is_own or each.is_a("fieldwork.personal")):
            yield each


def durations(export: Export, codebook: Codebook) -> Iterator[tuple[list[str], Vector]]:
    """Each row's, in any unit, with the names of the columns that tell it. The best come first."""
    found = list(records(export, codebook))
    for rule, column, _ in (each for each in found if each.is_a("fieldwork.duration")):
        numbers = column.numbers
        if np.isnan(numbers).all():
            numbers = np.array([*map(_on_the_clock, column.values)])
        yield [rule.name], np.append(numbers, np.nan)[column.codes]
    start, end = (
        next((x for x in found if x.rule.kind == "date" and x.is_a(f"fieldwork.{key}")), None)
        for key in ("start", "end")
    )
    if start and end:
        yield [start.rule.name, end.rule.name], _between(start.column, end.column)


def _on_the_clock(text: str) -> float:
    match = _CLOCK.fullmatch(text)
    parts = [float(each or 0) for each in match.groups()] if match else [np.nan] * 4
    return float(np.dot(parts, [86_400, 3_600, 60, 1]))


def _between(start: ExportColumn, end: ExportColumn) -> Vector:
    """In seconds. Where 3/4 may be March or April, the reading that gives the most dates holds."""
    texts, best = [*start.values, *end.values], np.full(len(start.codes), np.nan)
    for reading in ({"format": "ISO8601"}, {"dayfirst": False}, {"dayfirst": True}):
        with warnings.catch_warnings(action="ignore"):
            times = pd.to_datetime(texts, errors="coerce", utc=True, **reading)
        seconds = np.append((times - times.min()).total_seconds(), np.nan)
        ends = seconds[np.where(end.codes < 0, -1, end.codes + len(start.values))]
        spans = ends - seconds[start.codes]
        best = max(best, spans, key=lambda each: np.count_nonzero(each >= 0))
        if times.notna().all():
            break
    return best
