"""Reading coded rows from a source, batch by batch."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from framestat._coding.cuts import Cuts
from framestat._coding.design import Design
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING, Answers
from framestat._frames.chunk import Chunk, as_numbers, describe
from framestat._frames.passes import Pass, run_alone
from framestat._frames.source import RowValues, Source, Summary
from framestat._frames.types import ResultTable
from framestat._numerics.products.packs import Packs
from framestat._support.arrays import Indices, Mask, Vector
from framestat._support.privacy import sealed

_LARGEST_NUMBER = 1e100
_LARGEST_COUNT = 1e12
_LEVELS_WORTH_CHECKING = 32


@dataclass(frozen=True)
class Column:
    """How one column is read: as numbers, as classes of numbers, or as answers."""

    name: str
    numeric: bool = False
    cuts: Cuts | None = None
    ordered: bool = False
    recoding: tuple[tuple[str, str], ...] = ()
    """Labels, each with what it is read as: a merged category, a number, or a gap."""


@dataclass(frozen=True)
class Batch:
    """Coded rows and the part that each plays. A mask of None means every row."""

    n_rows: int
    answers: dict[str, Answers]
    numbers: dict[str, Vector]
    weights: Vector | None = None
    individuals: Mask | None = None
    """The rows of the cloud, with those of weight 0: not supplementary, dropped or out of class."""
    supplementary: Mask | None = None
    """Here None means no row."""
    dropped: Mask | None = None
    """The rows that a gap leaves out; here too None means no row."""
    counted: bool = False
    """Whether each row stands for as many respondents as its weight."""
    cells: Indices | None = None
    """In a pass that reads the design: each row's sampling unit, or else its stratum."""
    replicates: tuple[Vector, ...] = ()
    """In such a pass, the replicate weights."""
    unscored: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    """Of scales that are read as numbers: the answers that have none, each with its rows."""

    @property
    def repeats(self) -> Vector | None:
        """How many respondents each row stands for; None if one."""
        return self.weights if self.counted else None

    @property
    def n_respondents(self) -> int:
        return self.count(None)

    def count(self, rows: Mask | None) -> int:
        """How many respondents these rows stand for."""
        if self.repeats is None:
            return count_of(rows, self.n_rows)
        return round(self.repeats.sum(where=True if rows is None else rows))

    @property
    def shaping(self) -> Mask | None:
        """The individuals of positive weight."""
        if self.weights is None or self.weights.min(initial=1) > 0:
            return self.individuals
        return _both(self.individuals, self.weights > 0)

    @property
    def supplementary_mask(self) -> Mask:
        return np.zeros(self.n_rows, bool) if self.supplementary is None else self.supplementary

    def select(self, rows: Mask | Indices | slice | None) -> "Batch":
        """These rows alone, all of them now individuals."""
        if rows is None:
            return replace(self, individuals=None, supplementary=None, dropped=None)
        is_mask = isinstance(rows, np.ndarray) and rows.dtype == bool
        chosen = np.flatnonzero(np.asarray(rows)) if is_mask else rows
        return Batch(
            len(range(self.n_rows)[chosen] if isinstance(chosen, slice) else chosen),
            {name: answers.select(chosen) for name, answers in self.answers.items()},
            {name: values[chosen] for name, values in self.numbers.items()},
            None if self.weights is None else self.weights[chosen],
            counted=self.counted,
            cells=None if self.cells is None else self.cells[chosen],
            replicates=tuple(each[chosen] for each in self.replicates),
        )

    def repeated(self, times: Vector | None = None) -> "Batch":
        """A row per respondent, or each row so many `times`, where the weights are counts."""
        if self.repeats is None:
            return self
        times = self.repeats if times is None else times
        chosen = np.repeat(np.arange(self.n_rows), times.astype(np.intp))
        rows = self.select(chosen)
        shares = tuple(each / self.repeats[chosen] for each in rows.replicates)
        return replace(rows, weights=None, counted=False, replicates=shares)

    def active(self) -> "Batch":
        """The rows that shape the axes."""
        return self.select(self.shaping)

    def packs(self, names: Iterable[str] | None = None) -> Packs:
        """The indicator matrix of these categorical columns, by default of all."""
        columns = [self.answers[name] for name in (self.answers if names is None else names)]
        sizes = [len(each.vocabulary) for each in columns]
        return Packs([each.codes for each in columns], sizes, self.n_rows)


@dataclass(frozen=True)
class Coder:
    """How a chunk becomes a batch. It is small, and travels to a cluster's workers."""

    columns: tuple[Column, ...]
    weights: str | None = None
    supplementary_rows: str | None = None
    classes: tuple[str, ...] = ()
    """Masks that the rows must all satisfy."""
    complete: tuple[str, ...] = ()
    """Columns in which a gap drops the row."""
    base: str | None = None
    """The mask of the rows that have any part."""
    key: str | None = None
    """The column that tables of rows carry along. No other pass reads it."""
    counted: bool = False
    """Whether the weights are numbers of respondents."""
    design: Design | None = None
    reads_design: bool = False
    """Few passes need its columns."""
    aliases: tuple[tuple[str, str], ...] = ()
    """Labels that the fit withholds, sealed, each with what stands for it there."""

    @property
    def names(self) -> list[str]:
        per_row = (self.weights, self.supplementary_rows, self.base)
        others = [name for name in per_row if name is not None]
        if self.design and self.reads_design:
            others += self.design.sampling.names
        return [*(column.name for column in self.columns), *others, *self.classes]

    def plus(self, columns: Iterable[Column]) -> "Coder":
        """This coder, reading these columns too, in place of any of the same name."""
        by_name = {column.name: column for column in (*self.columns, *columns)}
        return replace(self, columns=tuple(by_name.values()))

    def planned(
        self,
        purpose: Hashable,
        summarise: Callable[[Batch], Summary],
        merge: Callable[[Summary, Summary], Summary],
    ) -> Pass[Summary]:
        """A pass over the batches, yet to be run. `purpose` tells it from the coder's others."""
        return Pass((purpose, self), self.names, lambda chunk: summarise(self.read(chunk)), merge)

    def aliased(self, answers: Answers) -> Answers:
        if not self.aliases:
            return answers
        aliases = dict(self.aliases)
        into = {label: aliases.get(sealed(label), label) for label in answers.vocabulary.labels}
        return answers if all(a == b for a, b in into.items()) else answers.relabelled(into)

    def read(self, chunk: Chunk) -> Batch:
        plain = [c.name for c in self.columns if not c.numeric and c.cuts is None]
        coded = dict(zip(plain, map(self.aliased, chunk.answers(plain)), strict=True))
        answers, numbers, unscored = {}, {}, {}
        for column in self.columns:
            if column.recoding:
                given = self.aliased(chunk.answers([column.name])[0])
                recoded = given.relabelled(dict(column.recoding))
                if column.numeric:
                    unscored[column.name] = new = _unscored(recoded, column)
                    recoded = recoded.relabelled(dict.fromkeys(new, MISSING)) if new else recoded
                    numbers[column.name] = as_numbers(recoded, column.name)
                else:
                    answers[column.name] = recoded
            elif column.numeric:
                numbers[column.name] = _finite_numbers(chunk, column.name)
            elif column.cuts is not None:
                answers[column.name] = column.cuts.apply(_finite_numbers(chunk, column.name))
            elif len(coded[column.name].vocabulary) > _LEVELS_WORTH_CHECKING:
                answers[column.name] = coded[column.name].without_unused()
            else:
                answers[column.name] = coded[column.name]

        base = None if self.base is None else chunk.flags(self.base)
        individuals, supplementary = base, None
        for name in self.classes:
            individuals = _both(individuals, chunk.flags(name))
        if self.supplementary_rows is not None:
            flags = chunk.flags(self.supplementary_rows)
            supplementary, individuals = _both(individuals, flags), _both(individuals, ~flags)
        candidates, dropped = individuals, None
        for name in self.complete:
            gaps = np.isnan(numbers[name]) if name in numbers else answers[name].gaps()
            individuals = individuals if gaps is None else _both(individuals, ~gaps)
        if individuals is not None and individuals is not candidates:
            dropped = _both(candidates, ~individuals)
        idle = supplementary
        if base is not None:
            idle = ~base if idle is None else idle | ~base
        weights = None if self.weights is None else _weights(chunk, self.weights, idle)
        if self.counted and self.weights is not None and weights is not None:
            _check_counts(weights, self.weights)
        parts = (individuals, supplementary, dropped)
        batch = Batch(
            chunk.n_rows, answers, numbers, weights, *parts, self.counted, unscored=unscored
        )
        if self.design is None or not self.reads_design:
            return batch
        replicates = tuple(map(chunk.numbers, self.design.sampling.replicates))
        return replace(batch, cells=self.design.cells(chunk), replicates=replicates)


@dataclass(frozen=True)
class Dataset:
    """The user's data, as an analysis reads it."""

    source: Source
    coder: Coder

    def plus(self, columns: Iterable[Column]) -> "Dataset":
        return Dataset(self.source, self.coder.plus(columns))

    def with_design(self) -> "Dataset":
        """Its batches tell each row's sampling unit, or give its replicate weights."""
        return Dataset(self.source, replace(self.coder, reads_design=True))

    def reduce(
        self, summarise: Callable[[Batch], Summary], merge: Callable[[Summary, Summary], Summary]
    ) -> Summary:
        """One pass. The functions may travel to other processes: they must not hold the source."""
        return run_alone(self.source, self.coder.planned(summarise, summarise, merge))

    def map(self, compute: Callable[[Batch], RowValues]) -> ResultTable:
        """A native table of values for the rows, lazy if the frame is."""
        coder = self.coder
        return self.source.map_rows(
            coder.names, lambda chunk: compute(coder.read(chunk)), coder.key
        )

    def collect(self) -> Batch:
        """Every row, in memory."""
        return self.coder.read(self.source.collect(self.coder.names))


def merge_each(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
    """Merge two lists of summaries, item by item."""
    return [mine.merge(theirs) for mine, theirs in zip(first, second, strict=True)]


def count_of(mask: Mask | None, n_rows: int) -> int:
    return n_rows if mask is None else int(np.count_nonzero(mask))


def changed_data() -> FramestatError:
    return FramestatError("the data behind the frame has changed since the fit; fit it again")


def _both(first: Mask | None, second: Mask) -> Mask:
    return second if first is None else first & second


def _unscored(answers: Answers, column: Column) -> dict[str, int]:
    """Words that a scale did not have when its steps were given their numbers."""
    known, labels = {MISSING, *dict(column.recoding).values()}, answers.vocabulary.labels
    words = (label for label in labels if not label.lstrip("-").replace(".", "", 1).isdecimal())
    if not (new := [label for label in words if label not in known]):
        return {}
    counts = np.bincount(answers.codes, minlength=len(labels))
    return {label: count for label in new if (count := int(counts[labels.index(label)]))}


def _finite_numbers(chunk: Chunk, name: str) -> Vector:
    values = chunk.numbers(name)
    largest = max(np.fmax.reduce(values, initial=0), -np.fmin.reduce(values, initial=0))
    if largest == np.inf:
        raise FramestatError(
            f"{describe(name)} holds infinite values; replace them with finite or missing ones"
        )
    if largest > _LARGEST_NUMBER:
        raise FramestatError(f"{describe(name)} holds values as large as {largest:g}; rescale it")
    return values


def _check_counts(weights: Vector, name: str) -> None:
    if len(bad := weights[(weights != np.rint(weights)) | (weights > _LARGEST_COUNT)]):
        raise FramestatError(
            f"weight_type='frequency' takes whole numbers of respondents, up to 10¹², but "
            f"{describe(name)} holds {bad[0]:.12g}; round the counts, or pass "
            "weight_type='sampling' if they are survey weights"
        )


def _weights(chunk: Chunk, name: str, idle: Mask | None) -> Vector:
    weights = chunk.numbers(name)
    if idle is not None:
        # Rows that shape nothing often have no weight, and need none.
        weights = np.where(idle & np.isnan(weights), 0.0, weights)
    if not weights.min(initial=0) >= 0 or weights.max(initial=0) > _LARGEST_NUMBER:
        bad = weights[~((weights >= 0) & (weights <= _LARGEST_NUMBER))][0]
        found = "a missing value" if np.isnan(bad) else f"{bad:g}"
        raise FramestatError(
            f"weights must be finite and not negative, but {describe(name)} holds {found}; "
            "correct it, or give 0 to rows that should not count"
        )
    return weights
