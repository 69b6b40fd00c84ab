"""Non-answers, known by their label or by the people whom they share, and their filters."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from framestat._analysis.axes.spectrum import Spectrum
from framestat._analysis.supplements import Supplement
from framestat._coding.inventory import Inventory
from framestat._coding.ordering import is_non_answer
from framestat._support.arrays import Indices, Mask, Vector, ratio

_FEWEST_QUESTIONS = 3
_FEWEST_MEMBERS = 30
_MOST_CANDIDATES = 2_000
_WELL_HELD = 0.6
_SAME_DIRECTION = 0.85
_SHARED = 0.75
_IDENTICAL = 0.95
_APART = 0.4
_FILTERED = 0.7
SKIP_CODE = re.compile(r"-\d+|9[6-9]|9{2,}[6-9]")


class Filter(NamedTuple):
    variable: str
    labels: tuple[str, ...]
    """The answers of those who skip."""


class Skips:
    def __init__(self, inventory: Inventory, spectrum: Spectrum) -> None:
        self._inventory, self._covariances = inventory, spectrum.covariances
        self._places = ratio(spectrum.covariances, np.sqrt(inventory.variances)[:, None])
        self._held = np.sum(self._places**2, axis=1)
        self._directions = ratio(self._places, np.sqrt(self._held)[:, None])
        named = {label: is_non_answer(label) for label in set(inventory.labels)}
        self.named: Mask = np.array([named[x] for x in inventory.labels]) & ~inventory.is_numeric
        self.items: Mask = self.named.copy()
        """The non-answers."""
        for block in self._shared_blocks():
            self.items[block] = True

    def spreads(self, direction: Vector, *, of_groups: bool = False) -> tuple[Vector, float]:
        """What each item shows of an axis as a non-answer, and what all the variables show.

        Between groups, a passive one counts only by the answers that it displaces. Its own place
        is that of its members' groups, which may lie far out for other reasons.
        """
        inventory, starts = self._inventory, self._inventory.starts
        covariances = self._covariances[:, : len(direction)] @ direction
        masses = inventory.squared_scales
        between = ratio(covariances**2, masses) * inventory.variable_weights[inventory.owners]
        # A variable's answers stand opposite its non-answers, which is their doing too.
        pulls = np.add.reduceat(covariances * self.items, starts)
        answered = np.add.reduceat(inventory.centres * ~self.items, starts)
        opposite = ratio(pulls**2, answered) * inventory.variable_weights
        own = between * self.items
        counted = inventory.active | (not of_groups)
        scale = counted + ratio(opposite, np.add.reduceat(own, starts))[inventory.owners]
        return own * scale, float(between @ counted)

    def block_of(self, item: int) -> Indices:
        """The non-answers that much the same people gave."""
        alike = self._directions @ self._directions[item] > _SAME_DIRECTION
        return np.flatnonzero(self.items & alike)

    def filter_of(self, block: Indices, supplements: Sequence[Supplement]) -> Filter | None:
        """The variable outside the block whose answers tell best who skips it, if they tell."""
        inventory = self._inventory
        skipping, share = self._covariances[block].mean(axis=0), inventory.centres[block].mean()
        candidates = []
        for at, variable in enumerate(inventory.variables):
            items = inventory.starts[at] + np.arange(len(variable.categories))
            if len(items) and at not in inventory.owners[block]:
                shares = inventory.centres[items]
                lifts = ratio(self._covariances[items] @ skipping, shares) * ~self.items[items]
                candidates.append((variable.name, variable.categories, shares, lifts))
        for each in supplements:
            if not each.column.numeric:
                lifts = each.moments.means @ skipping[: each.n_held]
                lifts *= [not is_non_answer(label) for label in each.categories]
                candidates.append((each.name, each.categories, each.frequencies, lifts))
        best, most = None, _FILTERED * share * (1 - share)
        for name, labels, shares, lifts in candidates:
            chosen = tuple(x for x, lift in zip(labels, lifts, strict=True) if share + lift > 0.5)
            if chosen and (explained := float(shares @ lifts**2)) > most * (1 + 1e-6):
                best, most = Filter(name, chosen), explained
        return best

    def _shared_blocks(self) -> Iterator[Indices]:
        """Categories of several questions with the same members, as their other ones have not."""
        inventory = self._inventory
        sizes = np.add.reduceat(1 * (inventory.counts > 0), inventory.starts)[inventory.owners]
        free = (self._held > _WELL_HELD) & (sizes > 2) & (inventory.counts > 1)
        order = np.argsort(-self._held.round(9), kind="stable")
        for seed in order[free[order]][:_MOST_CANDIDATES].tolist():
            if not free[seed]:
                continue
            block = self._closest(seed, free, _SAME_DIRECTION)
            free[block] = False
            labels = [inventory.labels[item] for item in block]
            is_marked = [self.named[i] or SKIP_CODE.fullmatch(inventory.labels[i]) for i in block]
            if not is_marked[0] and labels[0] not in labels[1:]:
                # An answer in its own words, before the others, is their filter.
                block, labels, is_marked = block[1:], labels[1:], is_marked[1:]
            if len(block) < (2 if all(is_marked) else _FEWEST_QUESTIONS):
                continue
            agreement = self._agreement(block)
            is_alike = len(set(labels)) == 1 and inventory.counts[block].min() >= _FEWEST_MEMBERS
            least = _SHARED if is_alike or all(is_marked) else _IDENTICAL
            if agreement > least and 1 - agreement < _APART * (1 - self._rival(block)) - 1e-6:
                yield block

    def _closest(self, item: int, among: Mask, least: float) -> Indices:
        """Each variable's category whose members are most like this one's, if like enough."""
        cosines = np.where(among, self._directions @ self._directions[item], -2)
        best = np.maximum.reduceat(cosines, self._inventory.starts)[self._inventory.owners]
        found = np.flatnonzero((cosines == best) & (cosines > least))
        return found[np.unique(self._inventory.owners[found], return_index=True)[1]]

    def _agreement(self, block: Indices) -> float:
        """The categories' mean correlation, from the variance of their sum."""
        size = len(block)
        return float((np.sum(self._places[block].sum(axis=0) ** 2) - size) / (size * (size - 1)))

    def _rival(self, block: Indices) -> float:
        """How far the other categories of these questions share their members."""
        inventory = self._inventory
        others = np.isin(inventory.owners, inventory.owners[block]) & (inventory.counts > 0)
        others[block] = False
        seeds = np.flatnonzero(others & (inventory.owners == inventory.owners[block[0]]))
        seeds = seeds[np.argsort(-self._held[seeds], kind="stable")[:12]]
        blocks = (self._closest(int(seed), others, -1) for seed in seeds)
        return max((self._agreement(each) for each in blocks if len(each) > 1), default=0.0)
