"""Finding a design in its columns: one pass over every row, analysed or not.

Rows that are dropped, outside a class or outside the base are a domain's outside: they add
nothing to its sums, but their units count.
"""

import operator
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from framestat._coding.dataset import Batch, Coder
from framestat._coding.design import Design, RowUnits, check_no_gap, strata_of
from framestat._coding.sampling import Sampling
from framestat._errors import FramestatError, warn
from framestat._frames.answers import MISSING, Vocabulary
from framestat._frames.chunk import Chunk, describe
from framestat._frames.passes import Pass, Runner, run_alone
from framestat._frames.source import Source
from framestat._numerics.products.unit_sums import members_of
from framestat._support.arrays import Mask, Vector
from framestat._text.wording import Note

_LARGEST_WEIGHT = 1e100
_USUAL_EXCESS = (0.7, 1.3)
"""Calibration, and a finite population, move it this far from 1."""
_NO_SWING = 1e-9


def find_design(
    source: Source, coder: Coder, sampling: Sampling, run: Runner = run_alone
) -> Design | None:
    """`coder` reads the weights and the masks alone."""
    if not sampling.names:
        return None
    names, key = [*coder.names, *sampling.names], ("design", coder, sampling)
    if sampling.replicates:
        job = Pass(key, names, lambda c: _replicate_sums(c, coder.read(c), sampling), operator.add)
        return _of_replicates(sampling, run(source, job), coder.weights)

    def roll(as_numbers: bool) -> _Roll:
        def summarise(chunk: Chunk) -> _Roll:
            return _Roll.of(chunk, coder.read(chunk), sampling, as_numbers)

        return run(source, Pass((*key, as_numbers), names, summarise, _Roll.merge))

    found = roll(sampling.psu is not None and source.column_type(sampling.psu).storage == "number")
    return _of_units(sampling, found if found.is_exact else roll(False))


@dataclass(frozen=True, eq=False)
class _Roll:
    """By the stratum's label."""

    rows: Counter[str]
    """The respondents of positive weight."""
    units: dict[str, np.ndarray]
    """Sorted, with those that have no such respondent."""

    @classmethod
    def of(cls, chunk: Chunk, batch: Batch, sampling: Sampling, as_numbers: bool) -> "_Roll":
        strata = strata_of(chunk, sampling)
        check_no_gap(sampling.strata, strata.gaps(), batch.shaping, "the stratum")
        labels, found = strata.vocabulary.labels, {}
        if sampling.psu is not None:
            units = RowUnits.of(chunk, sampling.psu, as_numbers)
            check_no_gap(sampling.psu, units.gaps, batch.shaping, "the sampling unit")
            members = members_of(strata.codes, len(labels)) if chunk.n_rows else []
            found = {labels[code]: units.distinct(rows) for code, rows in members}
        rows = batch.weights if batch.counted or batch.weights is None else batch.weights > 0
        counts = np.bincount(strata.codes, rows, len(labels)).astype(np.intp).tolist()
        return cls(Counter(dict(zip(labels, counts, strict=True))), found)

    def merge(self, other: "_Roll") -> "_Roll":
        both = self.units.keys() & other.units.keys()
        joined = {label: np.union1d(self.units[label], other.units[label]) for label in both}
        return _Roll(self.rows + other.rows, self.units | other.units | joined)

    @property
    def is_exact(self) -> bool:
        """Whether no unit's number is too long for a float to keep all its digits."""
        numbers = (own for own in self.units.values() if own.dtype.kind == "f")
        return all(np.abs(own).max(initial=0) < 2**53 for own in numbers)


def _of_units(sampling: Sampling, roll: _Roll) -> Design | None:
    counts = {label: len(own) for label, own in roll.units.items()} if sampling.psu else roll.rows
    met = Vocabulary(tuple(label for label, count in counts.items() if count and label != MISSING))
    if not roll.rows.total() or not len(met):
        return None  # The analysis says why no row counts.
    labels = tuple(met.labels[at] for at in met.display_order())
    sizes = np.array([counts[label] for label in labels])
    if sizes.sum() < 2:
        raise FramestatError(
            f"{describe(sampling.psu or sampling.strata or '')} gives one sampling unit, from "
            "which no error can be estimated; name the column of the clusters, or leave it out"
        )
    lonely = sizes == 1
    joined = _joined(lonely)
    design = Design(
        sampling,
        Vocabulary(labels),
        tuple(roll.units[label] for label in labels) if sampling.psu else (),
        np.repeat(joined, sizes) if sampling.psu else joined,
        np.bincount(joined, sizes).astype(float),
    )
    if not lonely.any():
        return design
    note = Note("sampling.lonely", {"count": int(lonely.sum()), "label": labels[lonely.argmax()]})
    warn(f"{note.text()} To analyse part of a sample, keep all its rows and use within(mask).")
    return replace(design, notes=(note,))


def _joined(lonely: Mask) -> np.ndarray:
    """Strata of one unit become one stratum; a single one joins its neighbour in label order."""
    strata, alone = np.arange(len(lonely)), np.flatnonzero(lonely)
    if len(alone):
        strata[alone] = alone[0] if len(alone) > 1 else abs(alone[0] - 1)
    return np.unique(strata, return_inverse=True)[1]


def _replicate_sums(chunk: Chunk, batch: Batch, sampling: Sampling) -> Vector:
    """Over the active rows: n, Σw, Σw², Σr, Σr², Σrw, r being a row's mean replicate weight; and
    the sum of the squares of all their replicate weights.
    """
    rows = slice(None) if batch.shaping is None else batch.shaping
    total, spread = np.zeros(chunk.n_rows), 0.0
    with np.errstate(all="ignore"):
        for name in sampling.replicates:
            total += (values := chunk.numbers(name))
            spread += np.einsum("i,i", values[rows], values[rows])
    means = total[rows] / len(sampling.replicates)
    if not np.abs(means).max(initial=0) <= _LARGEST_WEIGHT:
        for name in sampling.replicates:
            bad = ~(np.abs(chunk.numbers(name)) <= _LARGEST_WEIGHT)
            check_no_gap(name, bad, batch.shaping, "a finite replicate weight")
    weights = np.ones(len(means)) if batch.weights is None else batch.weights[rows]
    pairs = ((weights, weights), (means, means), (means, weights))
    squares = [np.einsum("i,i", first, second) for first, second in pairs]
    return np.array([len(means), weights.sum(), squares[0], means.sum(), *squares[1:], spread])


def _of_replicates(sampling: Sampling, sums: Vector, weights: str | None) -> Design | None:
    """Replicates average to the weights that they vary; others would give wrong errors."""
    count, weight, squares, total, own_squares, products, spread = sums.tolist()
    if not count:
        return None
    if total <= 0:
        raise FramestatError("the replicate weights are all zero; name the right columns")
    own, given = count * own_squares / total**2, count * squares / weight**2
    apart = (own - 2 * count * products / total / weight + given) / given
    # Means of R replicates that each vary by 1/√(cR) are this far from the weights by chance.
    noise = 1 / sampling.multiplier / len(sampling.replicates) ** 2
    if apart > 0.02 + 4 * noise:
        way_out = (
            "name the full sample's weight with weights="
            if weights is None
            else "check that the columns belong together, and if the replicates are factors "
            "near 1, multiply them by the weights"
        )
        raise FramestatError(
            "the replicate weights do not average to "
            f"{describe(weights) if weights else 'equal weights'}; {way_out}"
        )
    scale, n_replicates = weight / total, len(sampling.replicates)
    swing = (scale**2 * spread - 2 * scale * n_replicates * products) / squares + n_replicates
    return replace(Design(sampling), replicate_scale=scale, notes=_method_notes(sampling, swing))


def _method_notes(sampling: Sampling, swing: float) -> tuple[Note, ...]:
    """`swing` is Σ(replicate − weight)² over Σweight².

    Whatever the scheme, the right multiplier gives one row the variance of its weight squared, so
    it is about 1/swing. That tells a stratified jackknife from a simple one, and Fay's from BRR.
    """
    excess = swing * sampling.multiplier
    if not isinstance(sampling.method, str) or sampling.counted or swing < _NO_SWING:
        return ()
    if _USUAL_EXCESS[0] <= excess <= _USUAL_EXCESS[1]:
        return ()
    note = Note("replicates.other_method", {"method": sampling.method, "factor": excess**0.5})
    warn(
        f"{note.text()} Give the multiplier that the survey's guide states; these weights suggest "
        f"replicate_method={1 / swing:.3g}."
    )
    return (note,)
