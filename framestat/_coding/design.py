"""A sample's design: its strata and sampling units, or its replicate weights."""

from dataclasses import dataclass, field

import numpy as np

from framestat._arrays import Indices, Mask, Vector
from framestat._coding.sampling import Sampling
from framestat._errors import FramestatError
from framestat._frames.answers import Answers, Vocabulary
from framestat._frames.chunk import Chunk, describe
from framestat._wording import Note

_ONE_LEVEL = Vocabulary(("",))
_FEW_DEGREES = 10
_LARGEST_TABLE = 1 << 22


@dataclass(frozen=True, eq=False)
class Design:
    """What a pass needs to tell each row's *cell*: its sampling unit, or without units its stratum.

    It holds labels but no answers, and travels to a cluster's workers.
    """

    sampling: Sampling
    stratum_labels: Vocabulary = _ONE_LEVEL
    unit_labels: Vocabulary = _ONE_LEVEL
    keys: Indices = field(default_factory=lambda: np.zeros(1, np.intp))
    """Per cell, increasing: its stratum's label × the number of units' labels + its own."""
    strata: Indices = field(default_factory=lambda: np.zeros(1, np.intp))
    """Per cell, once the strata of one unit are joined."""
    sizes: Vector = field(default_factory=lambda: np.ones(1))
    """m: the number of units in each stratum."""
    replicate_scale: float = 1.0
    """What brings the replicate weights to the scale of the weights."""
    notes: tuple[Note, ...] = ()

    @property
    def rows_are_units(self) -> bool:
        return self.sampling.psu is None and not self.sampling.replicates

    @property
    def freedom(self) -> int:
        """ν: units less strata, or replicates less one."""
        if self.sampling.replicates:
            return len(self.sampling.replicates) - 1
        return round(self.sizes.sum()) - len(self.sizes)

    def freedom_among(self, cells: Indices) -> int:
        """ν for a domain that lies in these cells: a stratum gives at most one per unit there."""
        if self.sampling.psu is None:
            return self.freedom
        present = np.bincount(self.strata[np.unique(cells)], minlength=len(self.sizes))
        return max(round(np.minimum(present, self.sizes - 1).sum()), 1)

    def cells(self, chunk: Chunk) -> Indices | None:
        """−1 for a row that is not in the sample; None with replicate weights."""
        if self.sampling.replicates:
            return None
        strata = level_of(chunk, self.sampling.strata).recoded(self.stratum_labels)
        units = level_of(chunk, self.sampling.psu).recoded(self.unit_labels)
        keys = np.where((strata < 0) | (units < 0), -1, strata * len(self.unit_labels) + units)
        if self.keys[-1] < _LARGEST_TABLE:
            table = np.full(self.keys[-1] + 2, -1)
            table[self.keys] = np.arange(len(self.keys))
            return table.take(np.minimum(keys, len(table) - 1))
        found = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[found] == keys, found, -1)


@dataclass(frozen=True, eq=False)
class DesignEffects:
    """What a design costs on the leading principal axes."""

    errors: Vector
    """Per axis, the variance of the mean of its standard scores: 1/n for independent rows."""
    on_squares: Vector
    """The variance of the mean of their squares, over that for independent rows as weighted."""
    n_units: float
    """How many sampling units of equal weight those of the active rows are worth."""


@dataclass(frozen=True, eq=False)
class DesignSummary:
    """What a result keeps of its design."""

    sampling: Sampling
    n_strata: int
    n_units: int
    """0 with replicate weights, which do not tell."""
    freedom: int
    """ν, among the units that have active rows."""
    effects: DesignEffects | None = None
    """None until there are axes."""

    @classmethod
    def of(
        cls, design: Design, freedom: int, effects: DesignEffects | None = None
    ) -> "DesignSummary":
        n_units = 0 if design.sampling.replicates else round(design.sizes.sum())
        return cls(design.sampling, len(design.sizes), n_units, freedom, effects)

    @property
    def notes(self) -> list[Note]:
        is_few = self.freedom < _FEW_DEGREES
        return [Note("sampling.few_degrees", {"count": self.freedom})] * is_few


def level_of(chunk: Chunk, name: str | None) -> Answers:
    """The rows' strata or units. Where there is no column, all rows share one."""
    if name is None:
        return Answers(np.zeros(chunk.n_rows, np.uint8), _ONE_LEVEL)
    return chunk.answers([name])[0]


def check_no_gap(name: str | None, gaps: Mask | None, needed: Mask | None, option: str) -> None:
    if name is not None and gaps is not None and (gaps if needed is None else gaps & needed).any():
        raise FramestatError(
            f"{describe(name)} has gaps in rows that count, and {option} must be known for each "
            "of them; fill the gaps in, or give those rows a weight of 0"
        )
