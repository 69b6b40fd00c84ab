"""A categorical column as integer codes and text labels, whatever it was stored as."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce

import numpy as np

from framestat._support.arrays import Codes, Indices, Mask, code_type

MISSING = "(missing)"
LEVELS_KEPT_UNCHECKED = 12
_LEVELS_WORTH_COMPARING = 20
_ROWS_WORTH_COMPARING = 10_000
_PEEK = 2_000
_DIGITS = re.compile(r"([0-9]{1,300})")
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]{1,300}(\.[0-9]+)?(e[-+][0-9]+)?")


def label_of(value: object) -> str:
    """A value's label: 1 and 1.0 are "1", and a gap or a blank is MISSING."""
    if isinstance(value, str):
        return str(value).strip() or MISSING
    if value is None:
        return MISSING
    if isinstance(value, float | np.floating | Decimal):
        if value != value:
            return MISSING
        # Going through the text keeps a 32-bit 0.1 from becoming 0.10000000149.
        number = float(str(value))
        return str(int(value)) if number.is_integer() and abs(number) < 1e21 else repr(number)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bytes):
        return label_of(value.decode(errors="backslashreplace"))
    return label_of(str(value))


def natural_key(label: str) -> tuple[object, ...]:
    """Sorts numbers by value, then texts with 2 before 10, then MISSING."""
    if label == MISSING:
        return (2,)
    if _PLAIN_NUMBER.fullmatch(label):
        return (0, float(label), label)
    parts = _DIGITS.split(label.casefold())
    return (1, [int(part) if index % 2 else part for index, part in enumerate(parts)], label)


@dataclass(frozen=True)
class Vocabulary:
    """The labels met in a column. Batches may differ in them, so their sums merge by label."""

    labels: tuple[str, ...]
    declared: bool = False
    """Whether the order is the column's own, rather than one of appearance."""
    levels: tuple[str, ...] = field(default=(), compare=False)
    """All the declared labels, if only some are kept: a later batch may bring any of the rest."""

    def __len__(self) -> int:
        return len(self.labels)

    def positions(self, labels: Sequence[str]) -> Indices:
        """Where each of `labels` stands here, or −1."""
        if labels == self.labels:
            return np.arange(len(labels))
        known = {label: position for position, label in enumerate(self.labels)}
        return np.array([known.get(label, -1) for label in labels], np.intp)

    def union(self, other: "Vocabulary") -> "Vocabulary":
        labels = tuple(dict.fromkeys(self.labels + other.labels))
        levels = self.levels
        if levels != other.levels:
            levels = tuple(dict.fromkeys((levels or self.labels) + (other.levels or other.labels)))
        return Vocabulary(labels, self.declared or other.declared, levels)

    def display_order(self) -> list[int]:
        """The declared order or else the natural one, with MISSING last."""
        labels = self.labels
        if self.declared:
            ranks = {label: rank for rank, label in enumerate(self.levels or labels)}
            ranks[MISSING] = len(ranks)
            return sorted(range(len(labels)), key=lambda position: ranks[labels[position]])
        return sorted(range(len(labels)), key=lambda position: natural_key(labels[position]))


@dataclass(frozen=True)
class Answers:
    """Each row's position in the vocabulary. Some labels may be chosen by no row."""

    codes: Codes
    vocabulary: Vocabulary

    @classmethod
    def from_levels(
        cls, codes: np.ndarray, levels: Sequence[object], *, declared: bool = False
    ) -> "Answers":
        """From codes into `levels`, −1 being a gap. Levels with one label merge."""
        labels = [label_of(level) for level in levels]
        if codes.dtype.kind == "i" and codes.min(initial=0) < 0:
            labels.insert(0, MISSING)
            codes = np.add(codes, 1, dtype=code_type(len(labels)), casting="unsafe")
        else:
            codes = codes.astype(code_type(len(labels)), copy=False)
        vocabulary = Vocabulary(tuple(dict.fromkeys(labels)), declared)
        if len(vocabulary) < len(labels):
            codes = vocabulary.positions(labels).astype(code_type(len(vocabulary))).take(codes)
        return cls(codes, vocabulary)

    @classmethod
    def from_flags(cls, values: Mask, gaps: Mask | None) -> "Answers":
        codes = values.view(np.uint8) if gaps is None else np.where(gaps, -1, values)
        return cls.from_levels(codes, [False, True])

    @classmethod
    def from_small_numbers(cls, values: np.ndarray) -> "Answers | None":
        """Whole numbers of a narrow range, NaN being a gap, without hashing. Else None."""
        if not len(values):
            return None
        low, high = np.fmin.reduce(values).item(), np.fmax.reduce(values).item()
        if not (high - low < LEVELS_KEPT_UNCHECKED and abs(low) < 2**20):
            return None
        if values.dtype.kind == "f":
            offsets = np.fmax(values - values.dtype.type(low), -1)
            codes = offsets.astype(np.int8)
            if not low.is_integer() or not np.array_equal(codes, offsets):
                return None
        else:
            codes = values.astype(np.uint8)  # It wraps round, and so does the difference.
            codes -= low % 256
        return cls.from_levels(codes, range(int(low), int(high) + 1))

    @classmethod
    def concatenate(cls, parts: "Sequence[Answers]") -> "Answers":
        """One after another, each with labels of its own."""
        vocabulary = reduce(Vocabulary.union, (part.vocabulary for part in parts))
        dtype = code_type(len(vocabulary))

        def codes(part: Answers) -> Codes:
            own = part.vocabulary.labels
            if own == vocabulary.labels[: len(own)]:
                return part.codes
            places = vocabulary.positions(own).astype(dtype)
            if dtype != np.uint8 or part.codes.dtype != np.uint8:
                return places.take(part.codes)
            # `take` would first widen every code to eight bytes.
            table = places.tobytes().ljust(256, b"\0")
            return np.frombuffer(part.codes.tobytes().translate(table), dtype)

        return cls(np.concatenate([codes(part) for part in parts], dtype=dtype), vocabulary)

    def counts(self) -> Indices:
        size = len(self.vocabulary)
        if size <= _LEVELS_WORTH_COMPARING and len(self.codes) > _ROWS_WORTH_COMPARING:
            return np.array([np.count_nonzero(self.codes == code) for code in range(size)], np.intp)
        return np.bincount(self.codes, minlength=size)

    def chosen_labels(self) -> list[str]:
        labels = self.vocabulary.labels
        if len(self.codes) > _ROWS_WORTH_COMPARING and self.select(slice(_PEEK)).counts().all():
            return list(labels)
        return [labels[code] for code in np.flatnonzero(self.counts())]

    def gaps(self) -> Mask | None:
        labels = self.vocabulary.labels
        return self.codes == labels.index(MISSING) if MISSING in labels else None

    def select(self, rows: Mask | Indices | slice) -> "Answers":
        return Answers(self.codes[rows], self.vocabulary)

    def recoded(self, vocabulary: Vocabulary, otherwise: int = -1) -> np.ndarray:
        """The rows' positions in another vocabulary."""
        positions = vocabulary.positions(self.vocabulary.labels)
        return np.where(positions < 0, otherwise, positions).take(self.codes)

    def relabelled(self, into: Mapping[str, str]) -> "Answers":
        """Labels that become one merge. The new ones come first, in their order."""
        labels = [into.get(label, label) for label in self.vocabulary.labels]
        vocabulary = Vocabulary(tuple(dict.fromkeys([*into.values(), *labels])), declared=True)
        codes = vocabulary.positions(labels).astype(code_type(len(vocabulary)))
        return Answers(codes.take(self.codes), vocabulary)

    def without_unused(self) -> "Answers":
        own = self.vocabulary
        levels = (own.levels or own.labels) if own.declared else ()
        used = Vocabulary(tuple(self.chosen_labels()), own.declared, levels)
        return Answers(self.recoded(used, 0).astype(code_type(len(used))), used)
