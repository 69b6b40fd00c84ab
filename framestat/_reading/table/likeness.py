"""Whether a row could be one more respondent, judged by the rows below it."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import filterfalse
from typing import Literal

from framestat._reading.options import DEFAULT_NA_VALUES
from framestat._reading.table.sheet import Row

NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b.{0,24}")
_NO_ANSWERS = frozenset({"", *DEFAULT_NA_VALUES})
_QUESTION = re.compile(r"\w\w\s?[?？؟]")

Likeness = Literal[
    "usual",  # one of the column's answers, or a number among numbers
    "unseen",  # none of the few answers that the column repeats
    "text",  # words above numbers or dates, or a question above answers
    "lacking",  # empty, where everybody else answered
    "unknown",
]


def answers_by_column(rows: list[Row]) -> Iterator[Counter[str]]:
    for column in zip(*rows, strict=True):
        yield Counter(filterfalse(_NO_ANSWERS.__contains__, column))


def are_numbers(answers: Counter[str]) -> bool:
    return bool(answers) and all(NUMBER.fullmatch(answer) for answer in answers)


def is_question(text: str) -> bool:
    return bool(_QUESTION.search(text))


def likenesses(row: Row, below: list[Row]) -> list[Likeness]:
    """How each cell of a row compares with its column."""
    if not below:
        return ["unknown"] * len(row)
    columns = answers_by_column(below)
    return [_likeness(*pair, len(below)) for pair in zip(row, columns, strict=True)]


def _likeness(cell: str, answers: Counter[str], n_rows: int) -> Likeness:
    if not cell:
        return "lacking" if answers.total() == n_rows else "unknown"
    if cell in DEFAULT_NA_VALUES:
        return "unknown"
    if NUMBER.fullmatch(cell):
        # A header row may be numbered along with the others.
        return "unknown" if len(answers) == answers.total() else "usual"
    if cell in answers:
        # A tick box often answers with its own name: "TV", or else nothing or "Not TV".
        return "unknown" if all(cell in answer or answer == "0" for answer in answers) else "usual"
    if are_numbers(answers) or (is_question(cell) and not any(map(is_question, answers))):
        return "text"
    if answers and all(map(_DATE.fullmatch, answers)):
        return "usual" if _DATE.fullmatch(cell) else "text"
    return "unseen" if 0 < len(answers) <= answers.total() / 5 else "unknown"
