"""A sample's design: its strata and sampling units, or its replicate weights."""

from dataclasses import dataclass, field

import numpy as np

from framestat._coding.sampling import Sampling
from framestat._errors import FramestatError
from framestat._frames.answers import Answers, Vocabulary
from framestat._frames.chunk import Chunk, describe
from framestat._numerics.products.unit_sums import members_of
from framestat._support.arrays import Indices, Mask, Vector
from framestat._text.wording import Note

_FEW_DEGREES = 10


@dataclass(frozen=True, eq=False)
class Design:
    """What a pass needs to tell each row's *cell*: its sampling unit, or without units its stratum.

    It holds labels but no answers, and travels to a cluster's workers.
    """

    sampling: Sampling
    labels: Vocabulary = field(default_factory=lambda: Vocabulary(()))
    """Of the strata as they were given."""
    units: tuple[np.ndarray, ...] = ()
    """In each of them, the units' numbers or else their labels, sorted. Cells are in this order."""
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

    @property
    def factors(self) -> Vector:
        """Per cell: m/(m − 1), of its stratum."""
        return (self.sizes / (self.sizes - 1))[self.strata]

    def freedom_of(self, n_present: Indices) -> int:
        """ν for a domain in so many units of each stratum, which gives at most one for each."""
        if self.sampling.psu is None:
            return self.freedom
        return max(round(np.minimum(n_present, self.sizes - 1).sum()), 1)

    def cells(self, chunk: Chunk) -> Indices | None:
        """−1 for a row that is not in the sample; None with replicate weights."""
        if self.sampling.replicates:
            return None
        strata, cells = strata_of(chunk, self.sampling), np.full(chunk.n_rows, -1)
        places = self.labels.positions(strata.vocabulary.labels)
        if self.sampling.psu is None:
            return places.take(strata.codes)
        units = RowUnits.of(chunk, self.sampling.psu, self.units[0].dtype.kind == "f")
        starts = np.cumsum([0, *map(len, self.units)])
        for code, rows in members_of(strata.codes, len(places)):
            if (stratum := places[code]) >= 0:
                cells[rows] = units.positions(rows, self.units[stratum], starts[stratum])
        return cells


@dataclass(frozen=True, eq=False)
class RowUnits:
    """Each row's sampling unit. Numbers stay numbers, as there may be very many."""

    values: np.ndarray
    """Those numbers, or else positions among the labels."""
    labels: np.ndarray | None
    gaps: Mask | None

    @classmethod
    def of(cls, chunk: Chunk, name: str, as_numbers: bool) -> "RowUnits":
        if as_numbers:
            values = chunk.numbers(name)
            return cls(values, None, np.isnan(values))
        answers = chunk.answers([name])[0]
        return cls(answers.codes, np.array(answers.vocabulary.labels, str), answers.gaps())

    def distinct(self, rows: Indices | slice) -> np.ndarray:
        values = self.values[rows] if self.gaps is None else self.values[rows][~self.gaps[rows]]
        found = np.unique(values)
        return found if self.labels is None else np.sort(self.labels[found])

    def positions(self, rows: Indices | slice, known: np.ndarray, start: int) -> Indices:
        """Among those that are `known`, counting from `start`; else −1."""
        values = self.values[rows]
        places: Indices | slice = slice(None)
        if self.labels is not None:
            codes, places = np.unique(values, return_inverse=True)
            values = self.labels[codes]
        found = np.minimum(np.searchsorted(known, values), len(known) - 1)
        return np.where(known[found] == values, start + found, -1)[places]


@dataclass(frozen=True, eq=False)
class DesignEffects:
    """What a design costs on the leading principal axes."""

    errors: Vector
    """Per axis, the variance of the mean of its standard scores: 1/n for independent rows."""
    on_squares: Vector
    """For the first few: that of the mean of their squares, over that for independent rows."""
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


def strata_of(chunk: Chunk, sampling: Sampling) -> Answers:
    """Where there is no column, all rows share one."""
    if sampling.strata is None:
        return Answers(np.zeros(chunk.n_rows, np.uint8), Vocabulary(("",)))
    return chunk.answers([sampling.strata])[0]


def check_no_gap(name: str | None, gaps: Mask | None, needed: Mask | None, option: str) -> None:
    if name is not None and gaps is not None and (gaps if needed is None else gaps & needed).any():
        raise FramestatError(
            f"{describe(name)} has gaps in rows that count, and {option} must be known for each "
            "of them; fill the gaps in, or give those rows a weight of 0"
        )
