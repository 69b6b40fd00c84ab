"""Bootstrap resamples of a fit's rows, each a new set of weights."""

from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.headings import balanced
from framestat._analysis.sums.tally import Tally
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._inference.notes import InferenceNote
from framestat._inference.resampling.imputed_replicates import imputed_tallies
from framestat._inference.resampling.replicates import needs_rows, replicate, rescaled
from framestat._inference.resampling.resampler import Solution
from framestat._inference.subsample import (
    Subsample,
    are_categories,
    draw_subsample,
    merge_tallies,
    stacked,
)
from framestat._support.arrays import Indices, Matrix, Vector, ratio
from framestat._text.wording import Note

Tallies = tuple[Tally | None, Tally | None]
"""A resample's sums, if it has any row; and in a class analysis, those of the whole set."""


@dataclass(frozen=True, eq=False)
class RowResampler:
    fit: SurveyFit
    subsample: Subsample
    outside: Subsample | None
    """In a class analysis, the other rows: the whole set's frequencies vary too."""
    remarks: tuple[Note, ...]

    @classmethod
    def of(cls, fit: SurveyFit, random: np.random.Generator) -> "RowResampler":
        dataset, inventory, size = (
            fit.data("stability"),
            fit.inventory,
            fit.inventory.sample.n_active,
        )
        subsample = draw_subsample(
            dataset, inventory, size, random, with_rest=True, with_design=True
        )
        if fit.whole is None or not (others := fit.whole.n_active - size):
            return cls(fit, subsample, None, ())
        outside = draw_subsample(
            dataset, inventory, others, random, with_rest=True, outside_class=True, with_design=True
        )
        return cls(fit, subsample, outside, ())

    def draw(self, random: np.random.Generator) -> SurveyFit | None:
        tally, whole = self.tallies(random)
        if tally is None or not tally.sample.n_active:
            return None
        inventory = everyone = rescaled(self.fit.inventory, tally)
        if whole is not None:
            everyone = rescaled(self.fit.inventory, whole)
        if sums := self.fit.heading_sums:
            tally = tally.with_products()
            everyone = balanced(everyone, (whole or tally).with_products(), sums.members)
        if everyone is not inventory:
            inventory = replace(inventory, variables=everyone.variables, scales=everyone.scales)
        return replicate(self.fit, inventory, tally)

    def tallies(self, random: np.random.Generator) -> Tallies:
        rows = reweighted(self.subsample, random)
        return self.tallies_of(rows, reweighted(self.outside, random) if self.outside else None)

    def tallies_of(self, rows: Batch, others: Batch | None) -> Tallies:
        """From the held rows with new weights, inside the class and outside."""
        subsample = self.subsample
        if self.fit.inventory.imputation is not None:
            return imputed_tallies(self.fit.inventory, rows, others)
        tally = _tally(rows, subsample.rest, not needs_rows(self.fit.inventory, subsample.n_rows))
        if self.outside is None or others is None:
            return tally, None
        rest = merge_tallies([subsample.rest, self.outside.rest])
        return tally, _tally(stacked([rows, others]), rest, False)

    @property
    def active(self) -> Indices:
        return np.flatnonzero(self.fit.inventory.active)

    @property
    def share(self) -> float:
        return self.subsample.share

    @property
    def notes(self) -> tuple[Note, ...]:
        values = {"count": self.subsample.batch.n_rows}
        return (InferenceNote("resampled_sample", values),) * (self.share < 1) + self.remarks

    @property
    def freedom(self) -> float:
        return np.inf

    def point_freedom(self) -> Vector:
        return np.full(len(self.fit.inventory.active), np.inf)

    def original(self) -> Solution:
        return _solution(self.fit)

    def solve(self, random: np.random.Generator) -> Solution | None:
        return _solution(drawn) if (drawn := self.draw(random)) else None

    def spreads(self) -> Matrix:
        inventory = self.fit.inventory
        is_category = inventory.active & ~inventory.is_numeric
        in_class = np.where(is_category, ratio(inventory.centres, inventory.scales**2), 1)
        return in_class[:, None, None] ** 2 * np.linalg.inv(self.fit.axes.correlations)

    def effective_sizes(self) -> Vector:
        """Per item, Kish's (Σw)²/Σw² over the held rows that have it."""
        rows, inventory = self.subsample.batch, self.fit.inventory
        weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
        powers = (
            np.array([weights] * 2) if rows.counted else (weights / weights.max()) ** [[1], [2]]
        )
        names = [each.name for each in inventory.variables if not each.numeric]
        sums = np.empty((len(inventory.active), 2))
        sums[~inventory.is_numeric] = rows.packs(names).sums(powers)[are_categories(inventory)]
        for item, values in zip(inventory.numeric_items, rows.numbers.values(), strict=True):
            sums[item] = powers @ ~np.isnan(values)
        return ratio(sums[:, 0] ** 2, sums[:, 1])


def reweighted(subsample: Subsample, random: np.random.Generator) -> Batch:
    """Each row's weight times how often it is drawn: n draws among n rows, if all are held.

    If m are held, m²/n draws that each count n/m times vary as much as n draws among all the
    rows would, while the rows that are not held keep their weights.
    """
    rows, size = subsample.batch, subsample.batch.n_respondents
    draws = max(round(size * subsample.share), 1)
    if rows.repeats is not None:
        drawn = random.multinomial(draws, rows.repeats / rows.repeats.sum())
        return Batch(rows.n_rows, rows.answers, rows.numbers, drawn * (size / draws))
    times = np.bincount(random.integers(size, size=draws), minlength=size) * (size / draws)
    weights = times if rows.weights is None else times * rows.weights
    return Batch(rows.n_rows, rows.answers, rows.numbers, weights)


def _tally(rows: Batch, rest: Tally | None, with_products: bool) -> Tally:
    return Tally.of(rows, with_products) if rest is None else rest.merge(Tally.of(rows))


def _solution(fit: SurveyFit) -> Solution:
    inventory = fit.inventory
    present = np.where(inventory.is_numeric, inventory.active, inventory.counts > 0)
    return Solution(fit.directions, fit.variances, fit.coordinates, present)
