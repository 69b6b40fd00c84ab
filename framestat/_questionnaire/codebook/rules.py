"""Every choice about an export, as plain data. Applied to the export, it gives the variables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["single", "scale", "tick", "rank", "number", "text", "date"]
Role = Literal["answer", "background", "weight", "design", "metadata", "write-in", "unused"]

NO, YES, OTHER = "No", "Yes", "Other"
CATEGORICAL_KINDS = ("single", "scale", "tick", "rank")
ORDERED_KINDS = ("scale", "rank")
ANALYSED_ROLES = ("answer", "background")
"""The values of other roles are never listed, neither in a codebook nor in a report."""


@dataclass(frozen=True)
class Rule:
    """How one variable is made from the export."""

    name: str
    question: str
    columns: tuple[str, ...]
    """Several if they are one-hot; or, with a separator, a first, a second and a third choice."""
    kind: Kind
    role: Role
    reasons: tuple[str, ...] = ()
    """Keys of the wording. Each begins with the kind or the role that it explains."""
    words: str = ""
    """Those of an item or a box, where the question has several."""
    answers: tuple[str, ...] = ()
    """In their order, a scale's from its low end."""
    non_answers: tuple[str, ...] = ()
    merged: Mapping[str, str] = field(default_factory=dict)
    """Values of the export, each with the answer that it counts as."""
    gathers_others: bool = False
    """Whether what is not listed counts as "Other"."""
    separator: str = ""
    """Between the options that share a cell."""
    options: tuple[str, ...] = ()
    """This variable's option among those of a cell; or the answer of each one-hot column."""
    filter: str | None = None
    skipped_by: tuple[str, ...] = ()
    """The filter's answers that lead past this variable."""
    leaves_out: tuple[str, ...] = ()
    """Values that mark a row as no respondent's, such as a preview."""

    @property
    def is_categorical(self) -> bool:
        return self.kind in CATEGORICAL_KINDS and self.role in ANALYSED_ROLES

    @property
    def is_analysable(self) -> bool:
        return self.kind not in ("text", "date") and self.role in ANALYSED_ROLES


@dataclass(frozen=True)
class Question:
    name: str
    text: str
    topic: int | None = None


@dataclass(frozen=True)
class Codebook:
    questions: Mapping[str, Question]
    rules: Mapping[str, Rule]
    """By name, in the order of the export."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """Each column's text when the codebook was made, by which a later wave is compared."""
    title: str = ""
    """The survey's own, where its definition gives one."""

    def by_question(self) -> dict[str, list[Rule]]:
        found: dict[str, list[Rule]] = {name: [] for name in self.questions}
        for rule in self.rules.values():
            found[rule.question].append(rule)
        return found
