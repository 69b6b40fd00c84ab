"""The options of a report. Importing this loads nothing heavy."""

from collections.abc import Iterable
from typing import Literal

from framestat._document.options import DocumentOptions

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


class ReportOptions(DocumentOptions, total=False):
    """The keyword options of `report`, which describes each."""

    sections: Iterable[SectionName] | None
    tables: Tables
    stability: object
    """This and the next two: a flag, a count, or a result of that kind."""
    typology: object
    variable_clusters: object
