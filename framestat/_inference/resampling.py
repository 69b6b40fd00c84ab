"""Bootstrap resamples of a fit's rows, each a new set of weights."""

from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.tally import Tally
from framestat._arrays import Vector, ratio
from framestat._coding.rows import Batch
from framestat._inference.held import HeldRows, hold_rows, merge_tallies, stacked
from framestat._inference.refitting import needs_rows, redesigned, refitted
from framestat._numerics.packs import Packs


@dataclass(frozen=True, eq=False)
class RowResampler:
    fit: Fit
    held: HeldRows
    outside: HeldRows | None
    """In a class analysis, the other rows: the whole set's frequencies vary too."""

    @classmethod
    def of(cls, fit: Fit, random: np.random.Generator) -> "RowResampler":
        rows, design, size = fit.data("stability"), fit.design, fit.design.sample.n_active
        held = hold_rows(rows, design, size, random, with_rest=True)
        if fit.whole is None or not (others := fit.whole.n_active - size):
            return cls(fit, held, None)
        outside = hold_rows(rows, design, others, random, with_rest=True, outside_class=True)
        return cls(fit, held, outside)

    def draw(self, random: np.random.Generator) -> Fit | None:
        held, original = self.held, self.fit.design
        rows = reweighted(held, random)
        tally = _tally(rows, held.rest, not needs_rows(original, held.n_rows))
        design = redesigned(original, tally)
        if self.outside is not None:
            everyone = stacked([rows, reweighted(self.outside, random)])
            whole = _tally(everyone, merge_tallies([held.rest, self.outside.rest]), False)
            design = replace(design, scales=redesigned(original, whole).scales)
        return refitted(self.fit, design, tally, rows)

    def effective_sizes(self) -> Vector:
        """Per item, Kish's (Σw)²/Σw² over the held rows that have it."""
        rows, design = self.held.batch, self.fit.design
        weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
        weights = weights / weights.max()
        powers = np.array([weights, weights**2])
        answers = rows.answers.values()
        packs = Packs([a.codes for a in answers], [len(a.vocabulary) for a in answers], rows.n_rows)
        sums = np.empty((len(design.active), 2))
        sums[~design.is_numeric] = packs.sums(powers)
        for item, values in zip(design.numeric_items, rows.numbers.values(), strict=True):
            sums[item] = powers @ ~np.isnan(values)
        return ratio(sums[:, 0] ** 2, sums[:, 1])


def reweighted(held: HeldRows, random: np.random.Generator) -> Batch:
    """Each row's weight times how often it is drawn: n draws among n rows, if all are held.

    If m are held, m²/n draws that each count n/m times vary as much as n draws among all the
    rows would, while the rows that are not held keep their weights.
    """
    size = held.batch.n_rows
    draws = max(round(size * held.share), 1)
    times = np.bincount(random.integers(size, size=draws), minlength=size) * (size / draws)
    weights = held.batch.weights
    return replace(held.batch, weights=times if weights is None else times * weights)


def _tally(rows: Batch, rest: Tally | None, with_products: bool) -> Tally:
    return Tally.of(rows, with_products) if rest is None else rest.merge(Tally.of(rows))
