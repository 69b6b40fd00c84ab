"""The active variables, their categories and their margins: what turns a row into columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from framestat._coding.dataset import Batch, Column, count_of
from framestat._coding.design import DesignEffects, DesignSummary
from framestat._coding.imputation import Imputation
from framestat._frames.answers import MISSING, Vocabulary
from framestat._support.arrays import Indices, Mask, Vector, ratio

_TRUTH_VALUES = (("False", "True"), ("0", "1"), ("false", "true"), ("FALSE", "TRUE"))


@dataclass(frozen=True)
class Sample:
    """How many rows play each part. Where the weights are counts, of the rows once repeated."""

    n_rows: int
    n_active: int
    """The rows that shape the axes: n in the formulas."""
    n_weightless: int
    n_supplementary: int
    n_dropped: int
    weight: float
    squared_weight: float
    unrepeated: "Sample | None" = None
    """Where the weights are counts, the same for the rows as the frame holds them."""
    design: DesignSummary | None = None

    @classmethod
    def of(cls, batch: Batch, active: Batch) -> "Sample":
        weights = active.weights
        rows = cls(
            batch.n_rows,
            active.n_rows,
            count_of(batch.individuals, batch.n_rows) - active.n_rows,
            count_of(batch.supplementary, 0),
            count_of(batch.dropped, 0),
            float(active.n_rows if weights is None else weights.sum()),
            float(active.n_rows if weights is None else np.einsum("i,i", weights, weights)),
        )
        if not batch.counted:
            return rows
        extra, dropped = (
            0 if mask is None else batch.count(mask)
            for mask in (batch.supplementary, batch.dropped)
        )
        size = rows.weight
        return cls(batch.n_respondents, round(size), 0, extra, dropped, size, size, rows)

    def merge(self, other: "Sample") -> "Sample":
        return Sample(
            self.n_rows + other.n_rows,
            self.n_active + other.n_active,
            self.n_weightless + other.n_weightless,
            self.n_supplementary + other.n_supplementary,
            self.n_dropped + other.n_dropped,
            self.weight + other.weight,
            self.squared_weight + other.squared_weight,
            self.unrepeated and self.unrepeated.merge(other.stored),
        )

    @property
    def stored(self) -> "Sample":
        """In rows of the frame, for what takes room or time rather than what is inferred."""
        return self.unrepeated or self

    @property
    def effects(self) -> DesignEffects | None:
        return self.design.effects if self.design else None

    @property
    def kish_size(self) -> float:
        """What the weights alone leave of the sample: (Σw)²/Σw²."""
        return self.weight**2 / self.squared_weight

    @property
    def effective_size(self) -> float:
        """How many independent rows of equal weight tell as much of a correlation."""
        if self.effects is None:
            return self.kish_size
        return self.kish_size / max(float(self.effects.on_squares.mean()), 1)

    def size_for_means(self, n_axes: int) -> float:
        """How many tell as much of the mean point on the first axes: what a report gives."""
        if self.effects is None:
            return self.kish_size
        return 1 / max(float(self.effects.errors[:n_axes].mean()), 1e-3 / self.n_active)


@dataclass(frozen=True)
class Variable:
    column: Column
    categories: tuple[str, ...]
    """Active and passive ones, in the order of tables. A numeric variable has none."""
    weight: float = 1.0
    """Scaled to a mean of 1 over the variables; under headings, to a first axis of 1 in each."""
    imputed: bool = False
    """Whether a gap is shared out among the categories, and so is none of them."""

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def numeric(self) -> bool:
        return self.column.numeric

    @property
    def labels(self) -> tuple[str, ...]:
        """All that an active row may hold."""
        return (*self.categories, MISSING) if self.imputed and self.categories else self.categories

    def positions(self, labels: Sequence[str]) -> Indices:
        """Each label's category, or −1. Booleans may come back as 0 and 1, and the reverse."""
        if labels == self.categories:
            return np.arange(len(labels))
        answers = set(self.categories) - {MISSING}
        for no, yes in _TRUTH_VALUES:
            if answers <= {no, yes}:
                same = {
                    a: b for pair in _TRUTH_VALUES for a, b in zip(pair, (no, yes), strict=True)
                }
                labels = [same.get(label, label) for label in labels]
        return Vocabulary(self.categories).positions(labels)


@dataclass(frozen=True)
class Groups:
    """The variable whose groups' means are analysed, or else taken off their members."""

    variable: Variable
    taken_out: bool


@dataclass(frozen=True, eq=False)
class Inventory:
    """The arrays have an entry per *item*: a category, active or passive, or a numeric variable.

    Items follow the order of the variables. An active item gives the analysis one column,
    (value − centre)/scale · √weight, where a category's value is 0 or 1.
    """

    variables: tuple[Variable, ...]
    active: Mask
    counts: Indices
    """Rows that chose the category, or that have a value."""
    centres: Vector
    """The frequency f, or the mean."""
    variances: Vector
    """f(1 − f), or the variance."""
    scales: Vector
    """√F, or the standard deviation: of the whole set, also in a class analysis."""
    sample: Sample
    imputation: Imputation | None = None
    """If there is one, `counts` are of the answers given, and the other margins are completed."""
    groups: Groups | None = None
    """They are read with each row, but have no items and change none of the margins."""

    @cached_property
    def gap_counts(self) -> Indices:
        """Per variable, how many answers are imputed."""
        given = np.add.reduceat(self.counts, self.starts)
        return (self.sample.n_active - given) * [variable.imputed for variable in self.variables]

    @cached_property
    def starts(self) -> Indices:
        """Each variable's first item."""
        return np.cumsum([0, *(len(v.categories) or 1 for v in self.variables[:-1])])

    @cached_property
    def owners(self) -> Indices:
        """Each item's variable."""
        sizes = np.diff(self.starts, append=len(self.active))
        return np.repeat(np.arange(len(self.variables)), sizes)

    @cached_property
    def is_numeric(self) -> Mask:
        return np.array([variable.numeric for variable in self.variables])[self.owners]

    @property
    def squared_scales(self) -> Vector:
        """Per item, a category's frequency or a number's variance, among these rows."""
        return np.where(self.is_numeric, self.variances, self.centres)

    @cached_property
    def active_categories(self) -> Indices:
        return np.flatnonzero(self.active & ~self.is_numeric)

    @cached_property
    def passive_categories(self) -> Indices:
        return np.flatnonzero(~self.active & (self.counts > 0))

    @cached_property
    def numeric_items(self) -> Indices:
        return np.flatnonzero(self.is_numeric)

    @cached_property
    def variable_weights(self) -> Vector:
        return np.array([variable.weight for variable in self.variables])

    @cached_property
    def metric(self) -> Vector:
        """What multiplies a centred value to give its column: √weight/scale, or 0 if passive."""
        return self.active * ratio(np.sqrt(self.variable_weights)[self.owners], self.scales)

    @cached_property
    def inertias(self) -> Vector:
        """The variance of each item's column."""
        return self.variances * self.metric**2

    @cached_property
    def is_whole(self) -> Mask:
        """Per variable: whether it is categorical and every row is in an active category."""
        return ~np.logical_or.reduceat(
            self.is_numeric | ~self.active & (self.counts > 0), self.starts
        )

    @property
    def n_dimensions(self) -> int:
        """Of the active items' space: a whole variable's categories lose one."""
        return int(self.active.sum() - self.is_whole.sum())

    @cached_property
    def names(self) -> list[str]:
        return [variable.name for variable in self.variables]

    @cached_property
    def labels(self) -> list[str]:
        """Each item's category, or its variable's name if numeric."""
        return [label for v in self.variables for label in v.categories or (v.name,)]

    def keys(self, items: Indices) -> list[tuple[str, str]]:
        """(variable, category) for these items."""
        return [(self.names[self.owners[item]], self.labels[item]) for item in items]

    def locate(self, position: int, vocabulary: Vocabulary) -> Indices:
        """The item of each label that a batch has for the variable at `position`, or −1."""
        found = self.variables[position].positions(vocabulary.labels)
        return np.where(found < 0, -1, found + self.starts[position])
