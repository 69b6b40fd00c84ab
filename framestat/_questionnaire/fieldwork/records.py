"""The columns in which the platform, or the field team, recorded how each interview went."""

import re
import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from framestat._questionnaire.codebook.rules import Codebook, Rule
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._questionnaire.recognition.signs.fields import is_named
from framestat._support.arrays import Vector
from framestat._text.lexicon import name_words, phrases

_CLOCK = re.compile(r"(?:(\d+) days?,? )?(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)")


def records(export: Export, codebook: Codebook) -> Iterator[tuple[Rule, ExportColumn]]:
    for rule in codebook.rules.values():
        if rule.role == "metadata":
            yield rule, export.columns[rule.columns[0]]


def is_a(column: ExportColumn, key: str) -> bool:
    known = phrases(f"fieldwork.{key}")
    return any(name_words(text) in known for text in (column.title, column.label))


def identifiers(export: Export, codebook: Codebook) -> Iterator[tuple[Rule, ExportColumn]]:
    for rule, column in records(export, codebook):
        is_own = is_named(column, "respondent") and not is_named(column, "shared_identifier")
        if rule.kind != "date" and (is_own or is_a(column, "personal")):
            yield rule, column


def durations(export: Export, codebook: Codebook) -> Iterator[tuple[list[str], Vector]]:
    """Each row's, in any unit, with the names of the columns that tell it. The best come first."""
    found = list(records(export, codebook))
    for rule, column in found:
        if is_a(column, "duration"):
            numbers = column.numbers
            if np.isnan(numbers).all():
                numbers = np.array([*map(_on_the_clock, column.values)])
            yield [rule.name], np.append(numbers, np.nan)[column.codes]
    dates = [(rule, column) for rule, column in found if rule.kind == "date"]
    start, end = (next((x for x in dates if is_a(x[1], key)), None) for key in ("start", "end"))
    if start and end:
        yield [start[0].name, end[0].name], _between(start[1], end[1])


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
