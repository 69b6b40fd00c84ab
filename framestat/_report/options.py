"""The options of a report. Importing this loads nothing heavy."""

import datetime
import os
from collections.abc import Iterable, Sequence
from typing import Literal, TypedDict

from framestat._support.files import PathLike
from framestat._text.wording import Language

Colours = str | Sequence[str | Sequence[float]]
"""A palette's name in seaborn or Matplotlib, or a list of colours."""
Paper = Literal["a4", "letter"]
Tables = Literal["short", "all"]
SectionName = Literal[
    "findings",
    "questionnaire",
    "data",
    "dimensions",
    "axes",
    "rotation",
    "supplementary",
    "typology",
    "variable_clusters",
    "appendix",
]


class ReportOptions(TypedDict, total=False):
    """The keyword options of `report`, which describes each."""

    title: str | None
    subtitle: str | None
    author: str | None
    date: datetime.date | str | None
    language: Language
    template: PathLike | None
    logo: PathLike | None
    accent: str | None
    palette: Colours | None
    paper: Paper
    sections: Iterable[SectionName] | None
    tables: Tables
    stability: object
    """This and the next two: a flag, a count, or a result of that kind."""
    typology: object
    variable_clusters: object


def is_word(path: PathLike) -> bool:
    """Whether it is named as one of Word's documents or templates, of any age."""
    return os.fspath(path).lower().endswith((".docx", ".dotx", ".docm", ".dotm", ".doc", ".dot"))
