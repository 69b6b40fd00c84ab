"""The rows and the columns of a tabulation, and how each is read from the sums."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from framestat._frames.answers import MISSING, Vocabulary
from framestat._support.arrays import Indices, Mask, Matrix
from framestat._tabulation.sums import EVERYONE, POWERS, Key, Sums, places


class Powers(NamedTuple):
    """Sums of 1, of a value and of its square over those who answered: items × groups × layers."""

    bases: Matrix
    values: Matrix
    squares: Matrix

    def layer(self, at: int) -> "Powers":
        return Powers(*(each[..., at] for each in self))


@dataclass(frozen=True, eq=False)
class Stub:
    """The items down the side: each answer of each variable, and each number's mean."""

    labels: Mapping[Key, tuple[str, ...]]

    @classmethod
    def of(cls, counts: Sums, aside: Mapping[str, Collection[str]]) -> "Stub":
        """`aside` has the labels that are outside a variable's base; by default, its gaps."""
        found = {}
        for key, labels in _shown(counts.down, counts.values[:, 0, 0]).items():
            if key[:1] == ("number",):
                found[key] = POWERS.labels
            else:
                outside = aside.get(str(key[1]), [MISSING]) if key else ()
                found[key] = tuple(label for label in labels if label not in outside)
        return cls({key: own for key, own in found.items() if own})

    @cached_property
    def items(self) -> list[tuple[Key, str]]:
        return [
            (key, label)
            for key, labels in self.labels.items()
            for label in (("",) if key[:1] == ("number",) else labels)
        ]

    @cached_property
    def are_means(self) -> Mask:
        return np.array([key[:1] == ("number",) for key, _ in self.items])

    def places_in(self, sums: Sums) -> Indices:
        return places(sums.down, self.labels.items())

    def powers(self, rows: Matrix) -> Powers:
        """`rows` holds the sums at `places_in`. The numbers come last."""
        starts, owners = self._variables
        answers, numbers = rows[: len(owners)], rows[len(owners) :]
        bases = np.add.reduceat(answers, starts)[owners] if len(owners) else answers
        if not len(numbers):
            return Powers(bases, answers, answers)
        parts = zip((bases, answers, answers), (numbers[at::3] for at in range(3)), strict=True)
        return Powers(*map(np.concatenate, parts))

    @cached_property
    def _variables(self) -> tuple[Indices, Indices]:
        sizes = [len(own) for key, own in self.labels.items() if key[:1] != ("number",)]
        return np.cumsum([0, *sizes[:-1]]), np.repeat(np.arange(len(sizes)), sizes)


@dataclass(frozen=True, eq=False)
class Banner:
    """The groups of one `by` variable. That of everyone has no name."""

    name: str | None
    groups: tuple[str, ...]
    overlapping: bool = False

    @classmethod
    def all_of(cls, counts: Sums) -> "list[Banner]":
        """Everyone's comes first."""
        shown = _shown(counts.across, counts.values[0, :, 0])
        found = [cls(None, ("",))]
        for name in dict.fromkeys(str(key[0]) for key in shown if key):
            boxes = tuple(str(key[1]) for key in shown if len(key) == 2 and key[0] == name)
            groups = boxes or tuple(label for label in shown[(name,)] if label != MISSING)
            found.append(cls(name, groups, bool(boxes)))
        return found

    @property
    def keys(self) -> list[Key]:
        if self.overlapping:
            return [(self.name, box) for box in self.groups]
        return [EVERYONE if self.name is None else (self.name,)]

    def places_in(self, sums: Sums) -> Indices:
        labels = ["True"] if self.overlapping else self.groups
        return places(sums.across, ((key, labels) for key in self.keys))

    def sides(self, sums: Sums, rows: Indices) -> tuple[Matrix, Matrix]:
        """These rows' sums in each group, and among all who are known not to be in it."""
        inside = sums.values[np.ix_(rows, self.places_in(sums))]
        if self.overlapping:
            return inside, self._read(sums, rows, self.keys, ["False"])
        # A subtraction would leave rounding where nobody is.
        return inside, (1 - np.eye(len(self.groups))) @ inside

    def overlaps(self, sums: Sums, rows: Indices) -> Matrix:
        """Their sums among those in both groups of each pair, as `np.triu_indices` orders them."""
        pairs: list[Key] = [(self.name, *pair) for pair in combinations(self.groups, 2)]
        return self._read(sums, rows, pairs, ["True"])

    @staticmethod
    def _read(sums: Sums, rows: Indices, keys: Sequence[Key], labels: Sequence[str]) -> Matrix:
        return sums.values[np.ix_(rows, places(sums.across, ((key, labels) for key in keys)))]


def _shown(side: Mapping[Key, Vocabulary], counts: Matrix) -> dict[Key, tuple[str, ...]]:
    """In display order, the labels that someone chose or that the column declares."""
    found, start = {}, 0
    for key, own in side.items():
        found[key] = tuple(
            own.labels[at]
            for at in own.display_order()
            if counts[start + at] or not key or (own.declared and own.labels[at] != MISSING)
        )
        start += len(own)
    return found
