"""The options that every document takes. Importing this loads nothing heavy."""

import datetime
from collections.abc import Sequence
from typing import Literal, TypedDict

from framestat._support.files import PathLike
from framestat._text.wording import Language

Colours = str | Sequence[str | Sequence[float]]
"""A palette's name in seaborn or Matplotlib, or a list of colours."""
Paper = Literal["a4", "letter"]


class DocumentOptions(TypedDict, total=False):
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
    min_group: int | None
