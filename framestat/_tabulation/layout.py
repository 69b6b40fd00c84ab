"""The rows and the columns of a tabulation, and how each is read from the sums."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from framestat._frames.answers import MISSING, Vocabulary
from framestat._support.arrays import Indices, Mask, Matrix
from framestat._tabulation.sums import EVERYONE, POWERS, Key, Sums, places, starts_of

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Powers(NamedTuple):
    """Sums of 1, of a value and of its square over those who answered: items × groups × layers."""

    bases: Matrix
    values: Matrix
    squares: Matrix

    def layer(self, at: int) -> "Powers":
        return Powers(*(each[..., at] for each in self))


class Item(NamedTuple):
    """A share or a mean, as the sums of one variable's labels give it."""

    name: str
    label: str
    """Empty for a mean."""
    base: Mapping[str, float]
    values: Mapping[str, float]
    squares: Mapping[str, float]

    @classmethod
    def share(cls, name: str, label: str, answers: Iterable[str], base: Sequence[str]) -> "Item":
        chosen = {each: 1.0 for each in answers if each in base}
        return cls(name, label, dict.fromkeys(base, 1.0), chosen, chosen)

    @classmethod
    def mean(cls, name: str, scores: Mapping[str, float]) -> "Item":
        squares = {label: score**2 for label, score in scores.items()}
        return cls(name, "", dict.fromkeys(scores, 1.0), scores, squares)


Itemiser = Callable[[str, Sequence[str]], list[Item]]
"""A variable's items, from its name and the labels that it has, in their order."""


def plain_items(name: str, labels: Sequence[str]) -> list[Item]:
    """Each answer's share of those who gave one."""
    return every_share(name, [label for label in labels if label != MISSING])


def every_share(name: str, labels: Sequence[str]) -> list[Item]:
    base = dict.fromkeys(labels, 1.0)
    return [Item(name, label, base, {label: 1.0}, {label: 1.0}) for label in labels]


@dataclass(frozen=True, eq=False)
class Stub:
    """The items down the side, by variable."""

    variables: Mapping[Key, Sequence[Item]]

    @classmethod
    def of(cls, counts: Sums, itemise: Itemiser) -> "Stub":
        found = {}
        for key, labels in _shown(counts.down, counts.values[:, 0, 0]).items():
            if key == EVERYONE:
                found[key] = every_share("", labels)
            elif key[0] == "number":
                found[key] = [Item(str(key[1]), "", *({power: 1.0} for power in POWERS.labels))]
            else:
                found[key] = itemise(str(key[1]), labels)
        return cls({key: own for key, own in found.items() if own})

    @cached_property
    def items(self) -> list[Item]:
        return [item for own in self.variables.values() for item in own]

    @cached_property
    def are_means(self) -> Mask:
        return np.array([not item.label for item in self.items])

    def reader(self, sums: Sums) -> "Reader":
        from scipy.sparse import csr_array

        starts = starts_of(sums.down)
        rows = {
            key: {label: at for at, label in enumerate(sums.down[key].labels, starts[key])}
            for key in self.variables
        }

        def matrix(part: int) -> "csr_array":
            entries = [
                (at, rows[key][label], factor)
                for at, (key, item) in enumerate(self._keyed)
                for label, factor in (item.base, item.values, item.squares)[part].items()
            ]
            items, labels, factors = np.array(entries, float).reshape(-1, 3).T
            places = items.astype(np.intp), labels.astype(np.intp)
            return csr_array((factors, places), (len(self.items), len(sums.values)))

        return Reader(*map(matrix, range(3)))

    @cached_property
    def _keyed(self) -> list[tuple[Key, Item]]:
        return [(key, item) for key, own in self.variables.items() for item in own]


class Reader(NamedTuple):
    """items × the labels of some sums."""

    bases: "csr_array"
    values: "csr_array"
    squares: "csr_array"

    def powers(self, sums: Matrix) -> Powers:
        return Powers(*(_times(each, sums) for each in self))

    def ratios(self, sums: Matrix) -> tuple[Matrix, Matrix]:
        """The sums of the values, and the bases."""
        return _times(self.values, sums), _times(self.bases, sums)


def _times(factors: "csr_array", sums: Matrix) -> Matrix:
    found = factors @ sums.reshape(len(sums), -1)
    return np.reshape(found, (factors.shape[0], *sums.shape[1:]))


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
        found = [cls(None, shown[EVERYONE])]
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

    def sides(self, sums: Sums) -> tuple[Matrix, Matrix]:
        """The sums in each group, and among all who are known not to be in it."""
        inside = sums.values.take(self.places_in(sums), axis=1)
        if self.overlapping:
            return inside, self._read(sums, self.keys, "False")
        # A subtraction would leave rounding where nobody is.
        return inside, (1 - np.eye(len(self.groups))) @ inside

    def overlaps(self, sums: Sums) -> Matrix:
        """Those among the people in both groups of each pair, as `np.triu_indices` orders them."""
        return self._read(sums, [(self.name, *p) for p in combinations(self.groups, 2)], "True")

    @staticmethod
    def _read(sums: Sums, keys: Sequence[Key], label: str) -> Matrix:
        return sums.values.take(places(sums.across, ((key, [label]) for key in keys)), axis=1)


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
