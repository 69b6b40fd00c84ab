"""What is to be tabulated, as plain data: the same for a frame and for a questionnaire."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from framestat._coding.cuts import Cuts
from framestat._coding.dataset import Column
from framestat._coding.ordering import span_of
from framestat._frames.answers import MISSING
from framestat._text.patterns import is_pattern, matcher
from framestat._text.wording import Note

Kind = Literal["single", "scale", "rank", "tick", "number"]
NOT_ASKED = "(not asked)"
TICKED = "Yes"
TOP, BOTTOM = "Top 2", "Bottom 2"
_FEWEST_STEPS = 4
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True)
class Variable:
    name: str
    label: str
    """Its own words, under its question's."""
    kind: Kind = "single"
    non_answers: tuple[str, ...] = ()
    asked: str | None = None
    """The Boolean column of those who were asked it, unless everybody was."""
    who: tuple[Mapping[str, object], ...] = ()
    """What sent them there, as the wording's `conditions`."""
    steps: tuple[str, ...] = ()
    """A scale's answers from its low end, where its column does not declare them."""
    nets: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    has_ends: bool = False
    """Whether a scale's two ends are among its nets."""
    is_banded: bool = False
    """Whether a scale's steps are classes, such as ages, whose mean is not worth printing."""
    is_unordered: bool = False
    """Whether its answers are merely in the alphabet's order, and are better shown by size."""
    cuts: Cuts | None = None
    """The classes in which a number makes groups."""
    unnamed: tuple[str, ...] = ()
    """Answers that one person gave, and may have typed. Tables in memory keep them."""

    def shown(self, label: str) -> str:
        """As documents print it."""
        return f"[{self.unnamed.index(label) + 1}]" if label in self.unnamed else label

    @property
    def has_mean(self) -> bool:
        return self.kind in ("scale", "rank", "number")

    def steps_among(self, labels: Sequence[str]) -> tuple[str, ...]:
        """`labels` are those that its column declares."""
        aside = (*self.non_answers, MISSING, NOT_ASKED)
        return self.steps or tuple(label for label in labels if label not in aside)

    def nets_among(self, labels: Sequence[str]) -> dict[str, tuple[str, ...]]:
        steps = self.steps_among(labels)
        ends = {TOP: steps[-2:], BOTTOM: steps[:2]}
        return {**(ends if self.has_ends and len(steps) >= _FEWEST_STEPS else {}), **self.nets}


@dataclass(frozen=True)
class Question:
    name: str
    text: str
    variables: tuple[Variable, ...]
    number: str = ""
    nets: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Of its boxes, by their variables' names."""

    @property
    def boxes(self) -> list[Variable]:
        return [each for each in self.variables if each.kind == "tick"]


@dataclass(frozen=True)
class Split:
    """One `by`: a variable's answers, those of several nested, or a question's boxes."""

    name: str
    title: str
    variables: tuple[Variable, ...]
    overlapping: bool = False
    given: object = None
    """What the user called it, where an export has several names for a variable."""

    def shown(self, label: str) -> str:
        """A group's label as documents print it. A nested one holds several answers."""
        if len(self.variables) == 1:
            return self.variables[0].shown(label)
        padded = f", {label}, "
        for variable in self.variables:
            for typed in sorted(variable.unnamed, key=len, reverse=True):
                padded = padded.replace(f", {typed}, ", f", {variable.shown(typed)}, ")
        return padded[2:-2]


@dataclass(frozen=True)
class BoxGrid:
    """Tick questions that make one table, of brands by attributes."""

    questions: tuple[str, ...]
    stem: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    boxes: tuple[tuple[str | None, ...], ...]
    """Each cell's variable; None if nobody ticked it, and so the export has none."""


@dataclass(frozen=True)
class Plan:
    questions: tuple[Question, ...]
    splits: tuple[Split, ...] = ()
    where: tuple[tuple[Variable, tuple[str, ...]], ...] = ()
    """Variables, each with the answers that keep a row in the base."""
    included: tuple[str, ...] | None = None
    """None if non-answers are outside the base. Else what joins them in it: gaps, or nothing."""
    title: str | None = None
    notes: tuple[Note, ...] = ()
    grids: tuple[BoxGrid, ...] = ()

    @property
    def variables(self) -> list[Variable]:
        return [each for question in self.questions for each in question.variables]

    def named(self, name: str) -> list[Question]:
        """By a name, its words, or a pattern of either. A variable is a question of its own."""
        for is_meant in (name.__eq__, *([matcher(name)] if is_pattern(name) else [])):
            found = [q for q in self.questions if is_meant(q.name) or is_meant(q.text)] or [
                replace(question, variables=(each,), nets={})
                for question in self.questions
                for each in question.variables
                if is_meant(each.name) or is_meant(each.label)
            ]
            if found:
                return found
        return []

    def columns(self) -> Iterator[Column]:
        grouping = [each for split in self.splits for each in split.variables]
        for each in (*self.variables, *grouping, *(each for each, _ in self.where)):
            yield Column(each.name, numeric=each.kind == "number")
            if each.asked is not None:
                yield Column(each.asked)

    def set_aside(self, variable: Variable) -> tuple[str, ...]:
        """Its labels that are outside the base."""
        if self.included is None:
            return (*variable.non_answers, MISSING, NOT_ASKED)
        return tuple(label for label in (MISSING, NOT_ASKED) if label not in self.included)


def net_name(owner: str, net: str) -> str:
    """Under which a net is counted, as a box of its own. No column can be called so."""
    return f"{owner}\0{net}"


def scores_of(steps: Sequence[str]) -> list[float]:
    """The steps' own numbers, which also run on through ends that have only words; else 1, 2, 3."""
    if all(_NUMBER.fullmatch(label) for label in steps):
        return [float(label) for label in steps]
    spans = [span_of(label) for label in steps]
    numbers = {at: span[0] for at, span in enumerate(spans) if span and span[0] == span[1]}
    starts = {number - at for at, number in numbers.items()}
    first = starts.pop() if len(starts) == 1 and 2 * len(numbers) >= len(steps) else 1
    return [first + at for at in range(len(steps))]
