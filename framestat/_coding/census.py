"""Finding a design in its columns: one pass over every row, analysed or not.

Rows that are dropped, outside a class or outside the base are a domain's outside: they add
nothing to its sums, but their units count.
"""

import operator
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from framestat._arrays import Mask, Vector
from framestat._coding.dataset import Batch, Coder
from framestat._coding.design import Design, check_no_gap, level_of
from framestat._coding.sampling import Sampling
from framestat._errors import FramestatError, warn
from framestat._frames.answers import MISSING, Vocabulary
from framestat._frames.chunk import Chunk, describe
from framestat._frames.source import Source
from framestat._wording import Note

_LARGEST_WEIGHT = 1e100


def find_design(source: Source, coder: Coder, sampling: Sampling) -> Design | None:
    """`coder` reads the weights and the masks alone."""
    if not sampling.names:
        return None
    names = [*coder.names, *sampling.names]
    if sampling.replicates:
        sums: Vector = source.reduce(
            names, lambda c: _replicate_sums(c, coder.read(c), sampling), operator.add
        )
        return _of_replicates(sampling, sums, coder.weights)
    roll = source.reduce(names, lambda c: _Roll.of(c, coder.read(c), sampling), _Roll.merge)
    return _of_units(sampling, roll.rows)


@dataclass(frozen=True)
class _Roll:
    rows: Counter[tuple[str, str]]
    """How many respondents of positive weight each (stratum, unit) has, even if none."""

    @classmethod
    def of(cls, chunk: Chunk, batch: Batch, sampling: Sampling) -> "_Roll":
        strata, units = level_of(chunk, sampling.strata), level_of(chunk, sampling.psu)
        check_no_gap(sampling.strata, strata.gaps(), batch.shaping, "the stratum")
        check_no_gap(sampling.psu, units.gaps(), batch.shaping, "the sampling unit")
        width = len(units.vocabulary)
        keys = strata.codes.astype(np.intp) * width + units.codes
        rows = batch.weights if batch.counted or batch.weights is None else batch.weights > 0
        if len(strata.vocabulary) * width <= len(keys):
            found = np.flatnonzero(np.bincount(keys))
            counts = np.bincount(keys, rows)[found]
        else:
            found, places = np.unique(keys, return_inverse=True)
            counts = np.bincount(places, rows)
        down, across = strata.vocabulary.labels, units.vocabulary.labels
        pairs = ((down[key // width], across[key % width]) for key in found.tolist())
        listed = zip(pairs, counts.astype(np.intp).tolist(), strict=True)
        return cls(Counter({pair: count for pair, count in listed if MISSING not in pair}))

    def merge(self, other: "_Roll") -> "_Roll":
        self.rows.update(other.rows)
        return self


def _of_units(sampling: Sampling, rows: Counter[tuple[str, str]]) -> Design | None:
    if not any(rows.values()):
        return None  # The analysis says why no row counts.
    if sampling.psu is None:
        rows = +rows
    met = Vocabulary(tuple({stratum for stratum, _ in rows}))
    stratum_labels = Vocabulary(tuple(met.labels[at] for at in met.display_order()))
    unit_labels = Vocabulary(tuple(sorted({unit for _, unit in rows})))
    strata = stratum_labels.positions([stratum for stratum, _ in rows])
    keys = strata * len(unit_labels) + unit_labels.positions([unit for _, unit in rows])
    sizes = np.bincount(strata, None if sampling.psu else list(rows.values())).astype(float)
    if sizes.sum() < 2:
        raise FramestatError(
            f"{describe(sampling.psu or sampling.strata or '')} gives one sampling unit, from "
            "which no error can be estimated; name the column of the clusters, or leave it out"
        )
    lonely, order = sizes == 1, np.argsort(keys)
    joined = _joined(lonely)
    design = Design(
        sampling,
        stratum_labels,
        unit_labels,
        keys[order],
        joined[strata[order]],
        np.bincount(joined, sizes).astype(float),
    )
    if not lonely.any():
        return design
    labels = [stratum_labels.labels[at] for at in np.flatnonzero(lonely)[:1]]
    note = Note("sampling.lonely", {"count": int(lonely.sum()), "label": labels[0]})
    warn(f"{note.text()} To analyse part of a sample, keep all its rows and use within(mask).")
    return replace(design, notes=(note,))


def _joined(lonely: Mask) -> np.ndarray:
    """Strata of one unit become one stratum; a single one joins its neighbour in label order."""
    strata, alone = np.arange(len(lonely)), np.flatnonzero(lonely)
    if len(alone):
        strata[alone] = alone[0] if len(alone) > 1 else abs(alone[0] - 1)
    return np.unique(strata, return_inverse=True)[1]


def _replicate_sums(chunk: Chunk, batch: Batch, sampling: Sampling) -> Vector:
    """n, Σw, Σw², Σr, Σr², Σrw over the active rows, r being a row's mean replicate weight."""
    rows = slice(None) if batch.shaping is None else batch.shaping
    total = np.zeros(chunk.n_rows)
    with np.errstate(all="ignore"):
        for name in sampling.replicates:
            total += chunk.numbers(name)
    means = total[rows] / len(sampling.replicates)
    if not np.abs(means).max(initial=0) <= _LARGEST_WEIGHT:
        for name in sampling.replicates:
            bad = ~(np.abs(chunk.numbers(name)) <= _LARGEST_WEIGHT)
            check_no_gap(name, bad, batch.shaping, "a finite replicate weight")
    weights = np.ones(len(means)) if batch.weights is None else batch.weights[rows]
    pairs = ((weights, weights), (means, means), (means, weights))
    squares = [np.einsum("i,i", first, second) for first, second in pairs]
    return np.array([len(means), weights.sum(), squares[0], means.sum(), *squares[1:]])


def _of_replicates(sampling: Sampling, sums: Vector, weights: str | None) -> Design | None:
    """Replicates average to the weights that they vary; others would give wrong errors."""
    count, weight, squares, total, own_squares, products = sums.tolist()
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
    return replace(Design(sampling), replicate_scale=weight / total)
