"""What a column holds, as far as its role depends on it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._coding.dataset import Batch, Coder, count_of, merge_each
from framestat._coding.spelling import are_quantities
from framestat._frames.answers import MISSING
from framestat._frames.chunk import Chunk, Storage
from framestat._frames.passes import Pass, Runner, run_alone
from framestat._frames.source import Source
from framestat._support.arrays import Mask

MOST_ANSWER_CODES = 12
MOST_ANSWERS = 200
_FEWEST_IDENTIFIERS = 6
_MOST_CODES = 1_000
_PEEK = 2_000
_SAMPLED_NUMBERS = 500
_SHORT_INTEGER = re.compile(r"-?[0-9]{1,7}")
_DATE = re.compile(
    r"(\d{4}-\d\d-\d\d|\d{4}/\d\d?/\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d"
    r"|(\d\d?\.?[ -][^\W\d]{3,10}\.?[ -]|[^\W\d]{3,10}\.? \d\d?, )(19|20)\d\d)(,?[ T]\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d:\d\d"
)
_IDENTIFIER_NAME = re.compile(
    r"(?i:(.*[\W_])?(id|ids|ident|identifier|identifiant|uid|uuid|key|idno|serial)|id[\W_].*"
    r"|(resp|respondent|response|case|user|person|record|row|subject|participant|hh)"
    r"[\W_]?(id|no|nr|num|number)?|index|unnamed: \d+)|.*[a-z](Id|ID)"
)


@dataclass(frozen=True)
class ColumnScan:
    """A column among the rows that shape the axes."""

    n_rows: int
    n_present: int
    distinct: frozenset[str | float]
    """All its values, unless they are too many for answers."""
    whole: bool = False
    low: float = np.inf
    high: float = -np.inf
    total: float = 0.0

    def merge(self, other: "ColumnScan") -> "ColumnScan":
        full = len(self.distinct) > MOST_ANSWERS
        return ColumnScan(
            self.n_rows + other.n_rows,
            self.n_present + other.n_present,
            self.distinct if full else self.distinct | other.distinct,
            self.whole and other.whole,
            min(self.low, other.low),
            max(self.high, other.high),
            self.total + other.total,
        )

    @property
    def holds_answer_codes(self) -> bool:
        return self.whole and len(self.distinct) <= MOST_ANSWER_CODES

    @property
    def looks_like_codes(self) -> bool:
        """Whether the numbers count up from 0 or 1 with few holes, as an encoder's do."""
        if not (self.whole and -1 <= self.low <= 1):
            return False
        if len(self.distinct) > MOST_ANSWERS:
            return self.low == 0 and self.high < self.n_present / 2 and self.high < _MOST_CODES
        return 0.8 * (self.high - self.low + 1) <= len(self.distinct) < self.n_present

    def flaw(self, name: str, storage: Storage, as_numbers: bool) -> str | None:
        """Why the column is no variable, if so: the key of a note."""
        count = len(self.distinct)
        if not self.n_present:
            return "empty"
        # One answer beside gaps is a tick box, which does vary.
        if count == 1 and (as_numbers or self.n_present == self.n_rows):
            return "constant"
        all_differ = count == self.n_present >= _FEWEST_IDENTIFIERS
        if storage == "number":
            named = _IDENTIFIER_NAME.fullmatch(name) and (all_differ or count > MOST_ANSWER_CODES)
            return "identifier" if self.whole and (named or self._counts_the_rows()) else None
        if all(_DATE.fullmatch(str(label)) for label in self.distinct):
            return "date"
        if all_differ or count > max(min(self.n_present / 2, MOST_ANSWERS), MOST_ANSWER_CODES):
            if self._measures(name):
                return "text_numbers"
            is_prose = any(" " in str(label) for label in self.distinct)
            return "free_text" if is_prose else "identifier"
        return None

    def _measures(self, name: str) -> bool:
        """Whether texts are a measurement. Serial numbers and long codes are not."""
        labels = [str(label) for label in self.distinct]
        if _IDENTIFIER_NAME.fullmatch(name) or not are_quantities(labels):
            return False
        if not all(label.isdigit() for label in labels):
            return True
        numbers = sorted(map(float, labels))
        is_serial = numbers[-1] - numbers[0] < 2 * len(numbers) and len(labels) >= min(
            self.n_present, MOST_ANSWERS
        )
        is_padded = len(set(map(len, labels))) == 1 and len(labels[0]) > 4
        return not (is_serial or is_padded)

    def _counts_the_rows(self) -> bool:
        n = self.n_rows
        if not (self.n_present == n == self.high - self.low + 1 and n > MOST_ANSWER_CODES):
            return False
        few_repeats = len(self.distinct) >= min(n, MOST_ANSWERS)
        return few_repeats and abs(self.total / n - (self.low + self.high) / 2) < 1e-6


def scan_columns(
    source: Source, coder: Coder, names: Sequence[str], run: Runner = run_alone
) -> dict[str, ColumnScan]:
    """One pass, unless there is no column to look at."""
    if not names:
        return {}
    storages = {name: source.column_type(name).storage for name in names}

    def summarise(chunk: Chunk) -> list[ColumnScan]:
        batch = coder.read(chunk)
        rows = batch.shaping
        texts = [name for name, storage in storages.items() if storage != "number"]
        settled = {name: found for name in texts if (found := _peek_at_text(chunk, name, rows))}
        chunk.answers([name for name in texts if name not in settled])
        scans = [
            _scan_codes(chunk, name, rows) or _scan_numbers(chunk, name, rows)
            if storage == "number"
            else settled.get(name) or _scan_labels(chunk, name, rows)
            for name, storage in storages.items()
        ]
        if not batch.counted:
            return scans
        return [
            scan if name in settled else _of_respondents(scan, chunk, name, storage, batch)
            for scan, (name, storage) in zip(scans, storages.items(), strict=True)
        ]

    scans = run(
        source, Pass(("scan", coder, *names), [*coder.names, *names], summarise, merge_each)
    )
    return dict(zip(storages, scans, strict=True))


def _of_respondents(
    scan: ColumnScan, chunk: Chunk, name: str, storage: Storage, batch: Batch
) -> ColumnScan:
    """Where the weights are counts, a label on one row may be an answer that many gave."""
    gaps = np.isnan(chunk.numbers(name)) if storage == "number" else chunk.answers([name])[0].gaps()
    rows = batch.shaping
    size = batch.count(rows)
    n_gaps = 0 if gaps is None else batch.count(gaps if rows is None else gaps & rows)
    return replace(scan, n_rows=size, n_present=size - n_gaps)


def _peek_at_text(chunk: Chunk, name: str, rows: Mask | None) -> ColumnScan | None:
    """A long column of identifiers shows in its first rows, and need not be coded."""
    if chunk.n_rows < 20 * _PEEK:
        return None
    head = chunk.head(name, _PEEK)
    if head.count_distinct(name) <= MOST_ANSWERS:
        return None
    found = _scan_labels(head, name, None if rows is None else rows[:_PEEK])
    return found if len(found.distinct) > MOST_ANSWERS else None


def _scan_labels(chunk: Chunk, name: str, rows: Mask | None) -> ColumnScan:
    answers = chunk.answers([name])[0]
    answers = answers if rows is None else answers.select(rows)
    labels = answers.chosen_labels()
    gaps = answers.gaps()
    n_rows = len(answers.codes)
    n_present = n_rows if gaps is None else n_rows - count_of(gaps, n_rows)
    return ColumnScan(n_rows, n_present, frozenset(labels[: MOST_ANSWERS + 2]) - {MISSING})


def _scan_codes(chunk: Chunk, name: str, rows: Mask | None) -> ColumnScan | None:
    """A long column of a few whole numbers, from the codes that the analysis will need anyway."""
    if chunk.n_rows < 20 * _PEEK:
        return None
    sample = chunk.numbers(name)[:: chunk.n_rows // _SAMPLED_NUMBERS]
    sample = sample[~np.isnan(sample)]
    if not _all_whole(sample) or len(set(sample.tolist())) > MOST_ANSWER_CODES:
        return None
    answers = chunk.answers([name])[0]
    answers = answers if rows is None else answers.select(rows)
    counts = dict(zip(answers.vocabulary.labels, answers.counts().tolist(), strict=True))
    counts = {label: count for label, count in counts.items() if count and label != MISSING}
    if not 0 < len(counts) <= MOST_ANSWERS or not all(map(_SHORT_INTEGER.fullmatch, counts)):
        return None
    values = frozenset(map(float, counts))
    total = sum(float(label) * count for label, count in counts.items())
    n_rows, n_present = len(answers.codes), sum(counts.values())
    return ColumnScan(n_rows, n_present, values, True, min(values), max(values), total)


def _scan_numbers(chunk: Chunk, name: str, rows: Mask | None) -> ColumnScan:
    values = chunk.numbers(name) if rows is None else chunk.numbers(name)[rows]
    gaps = np.isnan(values)
    present = values[~gaps] if gaps.any() else values
    if not len(present):
        return ColumnScan(len(values), 0, frozenset(), whole=True)
    low, high = float(present.min()), float(present.max())
    distinct: np.ndarray = np.unique(present[:_PEEK])
    whole = max(-low, high) < 1e19 and _all_whole(distinct) and _all_whole(present)
    if whole and high - low <= MOST_ANSWERS:
        distinct = np.flatnonzero(np.bincount((present - low).astype(np.intp))) + low
    elif len(distinct) <= MOST_ANSWERS:
        distinct = np.unique(present)
    values_seen = frozenset(distinct[: MOST_ANSWERS + 1].tolist())
    total = float(present.sum()) if whole else 0.0
    return ColumnScan(len(values), len(present), values_seen, whole, low, high, total)


def _all_whole(values: np.ndarray) -> bool:
    return bool(np.array_equal(values, np.rint(values)))
