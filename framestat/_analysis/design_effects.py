"""What a design does to the errors of the axes and of the supplementary variables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from framestat._analysis.axes.projection import Projector
from framestat._analysis.supplements import Supplement
from framestat._coding.dataset import Batch, Dataset, changed_data
from framestat._coding.design import Design, DesignEffects, DesignSummary
from framestat._coding.inventory import Inventory, Sample
from framestat._sampling.design_sums import DesignSums, Grouped, StratumSums, sum_by_design
from framestat._sampling.mean_errors import errors_of
from framestat._support.arrays import Matrix, ratio

_SQUARED_AXES = 3
_LEAST_SPREAD = 0.2
"""Of the squares of an axis, which hardly vary if it has two poles and nothing between."""


def with_errors(
    dataset: Dataset, projector: Projector, supplements: Sequence[Supplement]
) -> tuple[Inventory, tuple[Supplement, ...]]:
    """The projector's inventory and these variables, with their errors: one pass, under a design.

    The design's effects on the axes are measured unless the inventory has them.
    """
    inventory, design = projector.inventory, dataset.coder.design
    summary = inventory.sample.design
    if design is None or (summary and not supplements):
        return inventory, tuple(supplements)

    def measure(rows: Batch) -> Iterator[Grouped]:
        scores = projector.standard_coordinates(rows)
        yield from (_grouped(each, scores, rows) for each in supplements)
        if summary is None:
            everyone, squares = np.zeros(rows.n_rows, np.uint8), scores[:_SQUARED_AXES] ** 2
            yield Grouped(everyone, 1, scores)
            yield Grouped(everyone, 1, np.vstack([squares, squares**2]))

    found = sum_by_design(dataset.plus(each.column for each in supplements), measure)
    measured = tuple(
        replace(each, errors=errors_of(sums, design).take(np.arange(len(each.moments.counts))))
        for each, sums in zip(supplements, found, strict=False)
    )
    if summary is None:
        summary = _summary(found[-2], found[-1], design, inventory.sample)
    return replace(inventory, sample=replace(inventory.sample, design=summary)), measured


def _grouped(supplement: Supplement, scores: Matrix, rows: Batch) -> Grouped:
    """A number gives its products with the scores, whose means are its covariances with them."""
    if not supplement.column.numeric:
        groups = rows.answers[supplement.name].recoded(supplement.vocabulary)
        if groups.min(initial=0) < 0:
            raise changed_data()
        return Grouped(groups, len(supplement.categories), scores)
    moments, values = supplement.moments, rows.numbers[supplement.name]
    standard = ratio(values - moments.means[0, -1], np.sqrt(moments.covariances[0, -1, -1]))
    products = (scores - moments.means[0, :-1, None]) * np.nan_to_num(standard)
    return Grouped(np.isnan(values).view(np.uint8), 2, products)


def _summary(
    scores: DesignSums | StratumSums,
    powers: DesignSums | StratumSums,
    design: Design,
    sample: Sample,
) -> DesignSummary:
    """From the sums of the scores, and of the leading ones' squares and fourth powers."""
    errors = errors_of(scores, design)
    of_squares = np.split(errors_of(powers, design).own[0].diagonal(), 2)[0]
    totals = powers.cells.sums[0] if design.sampling.replicates else powers.cells.totals()[0]
    spreads = np.maximum(np.split(totals[1:] / totals[0], 2)[1] - 1, _LEAST_SPREAD)
    size, of_scores = sample.kish_size, errors.own[0].diagonal().copy()
    effects = DesignEffects(of_scores, of_squares / spreads * size, min(errors.n_units, size))
    return DesignSummary.of(design, errors.freedom, effects)
