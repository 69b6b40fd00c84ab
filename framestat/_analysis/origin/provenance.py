"""Where a fit's variables come from, when a questionnaire prepared them. It is plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from framestat._analysis.origin.calls import Call
from framestat._text.labels import Label
from framestat._text.wording import Note


@dataclass(frozen=True)
class Citation:
    """How a sentence or a figure speaks of a variable, whose name is already short and unique."""

    question: str
    """A few words for the question that it is an item or a box of; empty if it stands alone."""
    words: str
    """Its own in full: the box's, the item's or the question's. Two may share them."""
    is_tick: bool = False
    """Its categories are then "No" and "Yes", for a box left blank or ticked."""
    ends: tuple[str, str] | None = None
    """The lowest and the highest answer of a scale that is read as numbers."""
    title: str = ""
    """A few words for a map, if its own are too many."""


@dataclass(frozen=True)
class ItemShares:
    variable: str
    n_answered: int
    shares: tuple[float, ...]
    """Of each of the question's `answers`, among those who gave one; weighted like the fit."""


@dataclass(frozen=True)
class QuestionSummary:
    name: str
    text: str
    """In full; empty if the export gives none."""
    kind: str
    role: str
    part: Literal["active", "supplementary", "left out"]
    n_variables: int
    n_asked: int
    treatment: tuple[Note, ...]
    """What was done to it, or why it is left out: a short clause each."""
    answers: tuple[str, ...] = ()
    """Those that the items share, a scale's from its low end. For ticks, "No" and "Yes"."""
    items: tuple[ItemShares, ...] = ()
    """Only of an active grid, ranking or set of boxes, on the rows analysed, before any merging."""


@dataclass(frozen=True)
class TopicSummary:
    """Questions that belong in another analysis."""

    questions: tuple[str, ...]
    n_variables: int
    n_asked: int
    call: Call
    """What analyses them, to be written after the word `survey`."""


@dataclass(frozen=True)
class Provenance:
    citations: Mapping[str, Citation]
    """By variable, for all that the fit has or that can be added to it."""
    questions: tuple[QuestionSummary, ...]
    """Every question of the export, in its order."""
    topics: tuple[TopicSummary, ...]
    headline: tuple[Note, ...]
    """What the first page must say: the base, the weight, how scales were read."""
    account: tuple[Note, ...]
    """Who was asked and who is analysed, then the other choices: a sentence each."""
    calls: tuple[Call, ...]
    """From the export to the principal axes, with the supplementary variables."""
    labels: Mapping[str, Label] = field(default_factory=dict)
    """By variable, as `citations`. Older models have none."""
    title: str | None = None
    """The survey's."""
