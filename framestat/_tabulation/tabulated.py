"""A plan carried out: its rows and its groups, with their estimates and letters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from framestat._coding.dataset import Dataset
from framestat._coding.design import Design, DesignSummary
from framestat._errors import FramestatError, quoted, suggestion
from framestat._frames.answers import MISSING
from framestat._frames.chunk import is_attached
from framestat._frames.tables import Library
from framestat._sampling.holm import holm
from framestat._support.arrays import Indices, Matrix
from framestat._tabulation.crossing import Crossing, cross
from framestat._tabulation.estimates import SMALLEST_BASE
from framestat._tabulation.options import Lettering, check_members
from framestat._tabulation.plan import NOT_ASKED, Plan, Split, Variable, net_name
from framestat._tabulation.reading import (
    check_group_count,
    domain_of,
    group_label,
    itemiser_of,
    sheet_of,
)
from framestat._text.wording import Note


class Answer(NamedTuple):
    """An answer or a net, and its place among the crossing's items."""

    variable: str
    category: str
    at: int


@dataclass(frozen=True, eq=False)
class Groups:
    """Those of one `by` that have members."""

    split: Split
    labels: list[str]
    places: Indices
    """Among the crossing's groups."""
    pairs: Indices
    """groups × groups: each pair's place among the crossing's pairs."""

    @property
    def shown(self) -> list[str]:
        return list(map(self.split.shown, self.labels))

    @property
    def letters(self) -> list[str]:
        """A to Z, then AA."""
        size = len(ascii_uppercase)
        return [
            ("", *ascii_uppercase)[at // size] + ascii_uppercase[at % size]
            for at in range(len(self.labels))
        ]


@dataclass(frozen=True, eq=False)
class Tabulated:
    plan: Plan
    crossing: Crossing
    lettering: Lettering
    library: Library
    is_weighted: bool
    """Whether weights other than counts are used."""
    sample_notes: tuple[Note, ...]

    @cached_property
    def _answers(self) -> dict[str, list[Answer]]:
        found: dict[str, list[Answer]] = {}
        for at, (name, label) in enumerate(self.crossing.items):
            if label:
                found.setdefault(name, []).append(Answer(name, label, at))
        return found

    def answers_of(self, variable: Variable) -> list[Answer]:
        return self._answers.get(variable.name, [])

    def net_members(self, variable: Variable) -> dict[str, tuple[str, ...]]:
        return variable.nets_among([each.category for each in self.answers_of(variable)])

    def nets_of(self, owner: str, nets: Sequence[str]) -> list[Answer]:
        places = self.crossing.item_at
        return [Answer(owner, net, places[net_name(owner, net), "True"]) for net in nets]

    def mean_of(self, variable: Variable) -> int:
        return self.crossing.item_at[variable.name, ""]

    @cached_property
    def answers(self) -> list[Answer]:
        """Of every question, each with its nets after it."""
        found = []
        for question in self.plan.questions:
            for each in question.variables:
                found += self.answers_of(each)
                found += self.nets_of(each.name, list(self.net_members(each)))
            found += self.nets_of(question.name, list(question.nets))
        return found

    @cached_property
    def banner(self) -> list[Groups]:
        found = []
        for split, places in self._every_group():
            count = len(places)
            kept = np.flatnonzero(self.crossing.members.base[places])
            pairs = np.zeros((count, count), np.intp)
            pairs[np.triu_indices(count, 1)] = np.arange(count * (count - 1) // 2)
            labels = [group_label(self.crossing.groups[at][1]) for at in places[kept]]
            if len(kept):
                found.append(Groups(split, labels, places[kept], (pairs + pairs.T)[kept][:, kept]))
        return found

    def _every_group(self) -> Iterator[tuple[Split, Indices]]:
        owners = np.array([name for name, _ in self.crossing.groups], object)
        return ((split, np.flatnonzero(owners == split.name)) for split in self.plan.splits)

    def adjusted(self, p_values: Matrix) -> Matrix:
        """Of items × the pairs of one `by`."""
        return holm(p_values) if self.lettering.adjust else p_values

    @cached_property
    def letters(self) -> np.ndarray:
        """items × the crossing's groups: the letters of those that a group exceeds."""
        found = np.full(self.crossing.inside.value.shape, "", object)
        for groups in (each for each in self.banner if len(each.labels) > 1):
            p_values = self.adjusted(self.crossing.pairs[groups.split.name].p_value)
            values = self.crossing.inside.value[:, groups.places]
            is_clear = (p_values < 1 - self.lettering.level)[:, groups.pairs]
            letters = groups.letters
            joint = " " if len(letters[-1]) > 1 else ""
            exceeds = is_clear & (values[:, :, None] > values[:, None, :])
            for item, group in zip(*np.nonzero(exceeds.any(axis=2)), strict=True):
                own = (letters[at] for at in np.flatnonzero(exceeds[item, group]))
                found[item, groups.places[group]] = joint.join(own)
        return found

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        return (*self.plan.notes, *self.sample_notes, *self._own_notes())

    def _own_notes(self) -> Iterator[Note]:
        crossing, members = self.crossing, self.crossing.members
        for split, places in self._every_group():
            own = members[places]
            causes = {
                "empty_groups": own.base == 0,
                "small_groups": (own.base > 0) & (own.effective_base < SMALLEST_BASE - 1e-9),
                "one_unit": (own.effective_base >= SMALLEST_BASE) & (own.freedom < 0.5),
            }
            for key, meant in causes.items():
                if labels := [group_label(crossing.groups[at][1]) for at in places[meant]]:
                    yield Note(
                        f"tabulation.{key}",
                        {"by": split.title, "groups": list(map(split.shown, labels))},
                    )
            if not len(places):
                yield Note("tabulation.no_groups", {"by": split.title})
        if unanswered := [each.label for each in self.plan.variables if not self.base_of(each)]:
            yield Note("tabulation.unanswered", {"names": unanswered})

    def base_of(self, variable: Variable) -> int:
        if variable.kind == "number":
            return int(self.crossing.totals.base[self.mean_of(variable)])
        return sum(int(self.crossing.totals.count[each.at]) for each in self.answers_of(variable))


def tabulated(sample: Dataset, plan: Plan, lettering: Lettering) -> Tabulated:
    crossing = cross(
        sample.plus(plan.columns()),
        partial(sheet_of, plan),
        pairs=True,
        itemise=itemiser_of(plan),
        domain=partial(domain_of, plan) if plan.where else None,
    )
    _check(plan, crossing)
    coder = sample.coder
    is_weighted = coder.weights is not None and not coder.counted
    notes = tuple(_sample_notes(sample, crossing))
    return Tabulated(plan, crossing, lettering, sample.source.library, is_weighted, notes)


def _check(plan: Plan, crossing: Crossing) -> None:
    """What only the labels of all the rows can tell."""

    def known(name: str) -> list[str]:
        return [label for label in crossing.people[name] if label not in (MISSING, NOT_ASKED)]

    for variable, labels in plan.where:
        own = known(net_name("", variable.name))
        if unknown := [label for label in labels if label not in (*own, MISSING)]:
            raise FramestatError(
                f"where names {unknown[0]!r}, which is no answer of {variable.name!r}; "
                + suggestion(unknown[0], own)
            )
    if not crossing.everyone.base:
        names = quoted(variable.name for variable, _ in plan.where)
        raise FramestatError(
            f"nobody gave those answers to {names}; keep more answers in where"
            if plan.where
            else "no row counts: there is none, or all their weights are zero"
        )
    for question in plan.questions:
        # The items of a grid share a scale, of which one item may lack an answer.
        own = [label for each in question.variables if each.nets for label in known(each.name)]
        for variable in question.variables:
            for net, members in variable.nets.items():
                check_members(net, question.name, members, own)
                if net in own:
                    raise FramestatError(f"the net {net!r} has an answer's name; give it another")
                if outside := [each for each in members if each in plan.set_aside(variable)]:
                    raise FramestatError(
                        f"the net {net!r} names {outside[0]!r}, which is outside the base; "
                        "pass non_answers='included', or leave it out"
                    )
    for split in plan.splits:
        check_group_count(split.name, sum(name == split.name for name, _ in crossing.groups))


def _sample_notes(sample: Dataset, crossing: Crossing) -> Iterator[Note]:
    coder, design = sample.coder, sample.coder.design
    if coder.weights is not None:
        name = None if is_attached(coder.weights) else coder.weights
        sizes = {
            "count": int(crossing.everyone.base),
            "size": float(crossing.everyone.effective_base),
        }
        yield Note(
            f"tabulation.{'counts' if coder.counted else 'weights'}", {"name": name, **sizes}
        )
    if design is not None:
        yield from (*design_notes(design), *DesignSummary.of(design, design.freedom).notes)


def design_notes(design: Design) -> list[Note]:
    sampling = design.sampling
    counts = {
        "units": len(design.strata) if sampling.psu else 0,
        "strata": len(design.sizes) if sampling.strata else 0,
        "replicates": len(sampling.replicates),
    }
    return [Note("tabulation.design", counts), *design.notes]
