"""The people behind a pole: who gives its answers, on each side of an axis and in each group."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from framestat._analysis.fit import Fit
from framestat._coding.dataset import Batch, Column
from framestat._coding.inventory import Inventory
from framestat._coding.ordering import is_non_answer
from framestat._frames.answers import MISSING, Answers
from framestat._interpretation.findings.axis import Kept
from framestat._interpretation.findings.skipping import SKIP_CODE
from framestat._support.arrays import Indices, Vector
from framestat._tabulation.crossing import Crossing, cross
from framestat._tabulation.estimates import SMALLEST_BASE
from framestat._tabulation.sums import Sheet, ticks

_HALVES = ("low", "middle", "high")


class Sides(NamedTuple):
    negative: float
    positive: float
    are_shares: bool
    """Or else the means of a number."""


class InGroup(NamedTuple):
    group: str
    share: float
    base: int


@dataclass(frozen=True, eq=False)
class Shares:
    """Each is weighted, among those who answered. None rests on fewer than 30 people."""

    crossing: Crossing
    steps: Mapping[str, Mapping[str, float]]
    """The scales that are read as numbers: each answer with its value."""
    boxes: Collection[str]

    def half(self, variable: str, *, low: bool) -> list[str]:
        """A scale's answers below its middle, or above it. Nothing for any other number."""
        steps = self.steps.get(variable, {})
        halves = _halves(np.array(list(steps.values())), steps) if steps else ()
        return [label for label, at in zip(steps, halves, strict=True) if at == (0 if low else 2)]

    def on_sides(self, kept: Kept, index: int, *, low: bool) -> Sides | None:
        item = self._item(kept, low=low)
        left, right = (self._cell(item, _side_of(index), side) for side in ("False", "True"))
        return left and right and Sides(left.share, right.share, item[1] != "")

    def in_groups(
        self, kept: Kept, by: str, first: str, second: str, *, low: bool
    ) -> tuple[InGroup, InGroup] | None:
        item = self._item(kept, low=low)
        one, other = (self._cell(item, by, group) for group in (first, second))
        return (one, other) if one and other and item[1] else None

    def _item(self, kept: Kept, *, low: bool) -> tuple[str, str]:
        if kept.numeric:
            return kept.variable, ("low" if low else "high") * (kept.variable in self.steps)
        is_blank = kept.variable in self.boxes and kept.label == "No"
        return kept.variable, "Yes" if is_blank else kept.label

    def _cell(self, item: tuple[str, str], by: str, group: str) -> InGroup | None:
        crossing = self.crossing
        if item not in crossing.item_at or (by, group) not in crossing.group_at:
            return None
        cell = crossing.inside[crossing.item_at[item], crossing.group_at[by, group]]
        if cell.base < SMALLEST_BASE:
            return None
        return InGroup(group, float(cell.value), int(cell.base))


def count_shares(fit: Fit, variables: Collection[str], groups: Collection[str]) -> Shares | None:
    """Of these active variables, by side and by these supplementary ones, in one pass."""
    individuals = fit.individuals
    if not variables or individuals is None or individuals.dataset is None:
        return None
    inventory, projector = individuals.inventory, individuals.projector
    columns = [each.column for each in inventory.variables if each.name in variables]
    by = [each.column for each in fit.supplements if each.name in groups]
    steps = {column.name: own for column in columns if (own := _steps(column))}
    gaps = _non_answers(inventory)

    def measure(rows: Batch) -> Sheet:
        answers, numbers = {}, {}
        for name in (column.name for column in columns):
            if name in steps:
                answers[name] = Answers.from_levels(
                    _halves(rows.numbers[name], steps[name]), _HALVES
                )
            elif name in rows.numbers:
                numbers[name] = rows.numbers[name]
            else:
                answers[name] = rows.answers[name].relabelled(gaps.get(name, {}))
        scores = projector.standard_coordinates(rows)
        sides = {_side_of(index): ticks(own > 0) for index, own in enumerate(scores)}
        return Sheet(
            rows.n_rows, answers, sides | {x.name: rows.answers[x.name] for x in by}, numbers
        )

    dataset = individuals.dataset.plus(by)
    # No error is printed, so the design need not be read.
    crossing = cross(replace(dataset, coder=replace(dataset.coder, design=None)), measure)
    cited = fit.provenance.citations if fit.provenance else {}
    return Shares(crossing, steps, {name for name, own in cited.items() if own.is_tick})


def decimals_for(first: float, second: float) -> int:
    """Enough for two digits of their difference."""
    return int(np.clip(1 - np.floor(np.log10(max(abs(first - second), 1e-9))), 0, 6))


def _side_of(index: int) -> str:
    """A name that no column has."""
    return f"\0side {index}"


def _steps(column: Column) -> dict[str, float]:
    pairs = column.recoding if column.numeric else ()
    return {label: float(value) for label, value in pairs if value != MISSING}


def _halves(values: Vector, steps: Mapping[str, float]) -> Indices:
    """Positions in `_HALVES`, or −1. A middle step that was merged with an end goes with it."""
    known = list(steps.values())
    middle = np.median(known)
    is_low, is_high = (
        (values < middle) | (values == min(known)),
        (values > middle) | (values == max(known)),
    )
    return np.where(np.isnan(values), -1, 1 - is_low + is_high)


def _non_answers(inventory: Inventory) -> dict[str, dict[str, str]]:
    """By variable, those that are passive, each to be read as a gap."""
    found: dict[str, dict[str, str]] = {}
    for name, label in inventory.keys(inventory.passive_categories):
        if is_non_answer(label) or SKIP_CODE.fullmatch(label):
            found.setdefault(name, {})[label] = MISSING
    return found
