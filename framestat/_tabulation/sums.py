"""Answers added up by group. The sums merge by label, so no pass is needed to learn the labels."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, combinations

import numpy as np

from framestat._frames.answers import MISSING, Answers, Vocabulary
from framestat._numerics.products.packs import Packs, crossing_limits
from framestat._support.arrays import Indices, Mask, Matrix, Vector

Key = tuple[object, ...]
EVERYONE: Key = ()
"""The variable that all answer alike, and the group that all are in."""
POWERS = Vocabulary(("0", "1", "2"))
"""A number has a sum for each of its powers, as a variable has one for each of its answers."""
TICKS = Vocabulary(("False", "True", MISSING), declared=True)
_ONE = Vocabulary(("all",))


@dataclass(frozen=True)
class Boxes:
    """Groups that may overlap, by their labels. Each is coded in `TICKS`."""

    boxes: Mapping[str, Answers]


def ticks(ticked: Mask, gaps: Mask | None = None) -> Answers:
    codes = ticked.view(np.uint8)
    return Answers(codes if gaps is None else np.where(gaps, np.uint8(2), codes), TICKS)


@dataclass(frozen=True)
class Sheet:
    """What some rows answered, and their groups. A gap is outside the base, or in no group."""

    n_rows: int
    answers: Mapping[str, Answers]
    by: Mapping[str, Answers | Boxes]
    numbers: Mapping[str, Vector] = field(default_factory=dict)

    def down(self) -> dict[Key, Answers]:
        return {EVERYONE: self._all(), **{("answer", n): each for n, each in self.answers.items()}}

    def across(self, overlaps: bool = False) -> dict[Key, Answers]:
        """The key is (by), (by, box), or with `overlaps` (by, box, box) for those in both."""
        found = {EVERYONE: self._all()}
        for name, each in self.by.items():
            if isinstance(each, Answers):
                found[(name,)] = each
                continue
            found |= {(name, label): box for label, box in each.boxes.items()}
            inside = {label: box.codes == 1 for label, box in each.boxes.items() if overlaps}
            for first, second in combinations(inside, 2):
                both = (inside[first] & inside[second]).view(np.uint8)
                found[name, first, second] = Answers(both, Vocabulary(TICKS.labels[:2]))
        return found

    def _all(self) -> Answers:
        return Answers(np.zeros(self.n_rows, np.uint8), _ONE)


@dataclass(frozen=True, eq=False)
class Sums:
    down: Mapping[Key, Vocabulary]
    across: Mapping[Key, Vocabulary]
    values: Matrix
    """The labels down × the labels across × layers."""

    @classmethod
    def of(
        cls,
        down: Mapping[Key, Answers],
        numbers: Mapping[str, Vector],
        across: Mapping[Key, Answers],
        weights: Sequence[Vector | None],
        cells: Indices | None = None,
        n_cells: int = 1,
    ) -> "Sums":
        """A layer for each of the `weights`, or for each of the `cells` under one weight."""
        n_rows = len(next(iter(across.values())).codes)
        sides = [list(each.values()) for each in (down, across)]
        sizes = [[len(each.vocabulary) for each in side] for side in sides]
        limits = crossing_limits(sizes[0], sizes[1], n_rows, n_cells)
        first, second = (
            Packs([each.codes for each in side], own, n_rows, limit)
            for side, own, limit in zip(sides, sizes, limits, strict=True)
        )
        blocks = [first.crossed(second, weights, cells, n_cells)]
        everyone = Packs([np.zeros(n_rows, np.uint8)], [1], n_rows)
        for values in numbers.values():
            present, known = ~np.isnan(values), np.nan_to_num(values)
            for power in (present * 1.0, known, known**2):
                own = [power if each is None else power * each for each in weights]
                blocks.append(everyone.crossed(second, own, cells, n_cells))
        return cls(
            {key: each.vocabulary for key, each in down.items()}
            | {("number", name): POWERS for name in numbers},
            {key: each.vocabulary for key, each in across.items()},
            np.concatenate(blocks) if numbers else blocks[0],
        )

    @classmethod
    def of_groups(
        cls, answers: Mapping[str, Answers], groups: Answers, weights: Sequence[Vector | None]
    ) -> "Sums":
        """For a caller with a pass of its own, who needs no errors."""
        return cls.of({(name,): each for name, each in answers.items()}, {}, {(): groups}, weights)

    def merge(self, other: "Sums") -> "Sums":
        if (self.down, self.across) == (other.down, other.across):
            return Sums(self.down, self.across, self.values + other.values)
        down = {key: own.union(other.down[key]) for key, own in self.down.items()}
        across = {key: own.union(other.across[key]) for key, own in self.across.items()}
        height, width = (sum(map(len, side.values())) for side in (down, across))
        values = np.zeros((height, width, self.values.shape[2]))
        for part in (self, other):
            rows = places(down, ((key, own.labels) for key, own in part.down.items()))
            columns = places(across, ((key, own.labels) for key, own in part.across.items()))
            values[np.ix_(rows, columns)] += part.values
        return Sums(down, across, values)


def places(side: Mapping[Key, Vocabulary], wanted: Iterable[tuple[Key, Sequence[str]]]) -> Indices:
    """Where these labels of these variables stand along a side of some sums."""
    starts = starts_of(side)
    found = [starts[key] + side[key].positions(labels) for key, labels in wanted]
    return np.concatenate([np.empty(0, np.intp), *found])


def starts_of(side: Mapping[Key, Vocabulary]) -> dict[Key, int]:
    return dict(zip(side, accumulate(map(len, side.values()), initial=0), strict=False))
