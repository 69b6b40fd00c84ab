"""Bootstrap resamples under a design: new weights for its units, or a step along its replicates.

Rows that are all held in memory are reweighted. Of more, one pass sums a tally per pool of units,
or per resample of the replicates, and a resample is then a sum of tallies.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.sums.tally import Tally
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch, Dataset
from framestat._coding.design import Design
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError
from framestat._inference.notes import InferenceNote
from framestat._inference.resampling.row_resampler import RowResampler, Tallies
from framestat._inference.subsample import (
    MOST_SUBSAMPLED_ROWS,
    are_categories,
    in_inventory,
    merge_tallies,
    stacked,
)
from framestat._numerics.chance.design_draws import (
    MOST_POOLS,
    Pools,
    point_freedom,
    replicate_steps,
    stepped,
)
from framestat._numerics.products.unit_sums import members_of
from framestat._support.arrays import Vector, ratio
from framestat._text.wording import Note

_TALLIED_CELLS = 60_000_000
_FEWEST_TALLIES = 30
_MOST_REPLICATE_TALLIES = 100

Draw = Callable[[np.random.Generator], Tallies]


@dataclass(frozen=True, eq=False)
class DesignResampler(RowResampler):
    design: Design
    redraw: Draw
    most_freedom: int

    @property
    def notes(self) -> tuple[Note, ...]:
        kind = "replicates" if self.design.sampling.replicates else "units"
        return (InferenceNote(f"resampled_{kind}"),)

    def tallies(self, random: np.random.Generator) -> Tallies:
        return self.redraw(random)

    @property
    def freedom(self) -> float:
        return self.most_freedom

    def point_freedom(self) -> Vector:
        rows, inventory = self.subsample.batch, self.fit.inventory
        shares = np.ones(len(inventory.active))
        if rows.cells is not None and not self.design.rows_are_units:
            whole = _n_units(rows, np.zeros(rows.n_rows, np.intp), 1)
            answers = [rows.answers[each.name] for each in inventory.variables if not each.numeric]
            own = [_n_units(rows, each.codes, len(each.vocabulary)) for each in answers]
            counts = np.concatenate([np.empty(0), *own])[are_categories(inventory)]
            shares[~inventory.is_numeric] = counts / whole
        return point_freedom(self.freedom, shares)


def row_resampler(fit: SurveyFit, random: np.random.Generator) -> RowResampler:
    """The one that the fit's design calls for."""
    rows, design = RowResampler.of(fit, random), fit.data("stability").coder.design
    if design is None or (summary := fit.inventory.sample.design) is None:
        return rows
    parts = [each for each in (rows.subsample, rows.outside) if each is not None]
    is_held, freedom = all(each.rest is None for each in parts), summary.freedom
    if design.rows_are_units:
        is_counted = any(each.batch.counted for each in parts)
        if not is_held or is_counted or design.sizes.sum() > 10 * MOST_SUBSAMPLED_ROWS:
            return replace(rows, remarks=(InferenceNote("resampled_without_strata"),))
    if is_held:
        redraw = _of_held_rows(rows, design)
    else:
        redraw, most = _of_tallies(fit, design, random)
        freedom = min(freedom, most)
    return DesignResampler(fit, rows.subsample, rows.outside, (), design, redraw, freedom)


def _of_held_rows(rows: RowResampler, design: Design) -> Draw:
    own, others = rows.subsample.batch, rows.outside.batch if rows.outside else None
    everyone = stacked([own, others]) if others else own
    weights = np.ones(everyone.n_rows) if everyone.weights is None else everyone.weights
    reweigh = reweighing(everyone, weights, design)

    def draw(random: np.random.Generator) -> Tallies:
        drawn = reweigh(random)
        outside = others and _weighted(others, drawn[own.n_rows :])
        return rows.tallies_of(_weighted(own, drawn[: own.n_rows]), outside)

    return draw


def reweighing(
    rows: Batch, weights: Vector, design: Design
) -> Callable[[np.random.Generator], Vector]:
    if rows.cells is None:
        replicates = np.array(rows.replicates) * design.replicate_scale
        count, multiplier = len(replicates), design.sampling.multiplier
        return lambda random: stepped(
            weights, replicates, replicate_steps(count, multiplier, random)
        )
    pools, units = Pools(design.strata), rows.cells
    if design.rows_are_units:
        # The rows take the first places of their strata, whose others are outside the analysis.
        sizes, strata = design.sizes.astype(np.intp), design.strata[rows.cells]
        pools, units = (
            Pools(np.repeat(np.arange(len(sizes)), sizes)),
            np.empty(rows.n_rows, np.intp),
        )
        for stratum, members in members_of(strata, len(sizes)):
            units[members] = sizes[:stratum].sum() + np.arange(len(strata[members]))
    return lambda random: weights * pools.draw(random)[units]


def _of_tallies(fit: SurveyFit, design: Design, random: np.random.Generator) -> tuple[Draw, int]:
    """With the degrees of freedom that so many tallies have."""
    dataset, inventory = fit.data("stability"), fit.inventory
    datasets = [dataset]
    if dataset.coder.classes:
        datasets.append(Dataset(dataset.source, replace(dataset.coder, classes=())))
    width = len(inventory.active) + len(inventory.numeric_items)
    width += fit.grouping.n_groups if fit.grouping else 0
    if (most := _TALLIED_CELLS // width**2 // len(datasets)) < _FEWEST_TALLIES:
        raise FramestatError(
            f"under a design, {inventory.sample.n_active:,} rows with {width:,} categories are too "
            "many to resample; analyse fewer variables, or group rare answers"
        )
    split, factors, freedom = (_by_replicate if design.sampling.replicates else _by_pool)(
        design, most, random
    )
    pieces = [_tallied(each, inventory, split) for each in datasets]

    def draw(random: np.random.Generator) -> Tallies:
        drawn = factors(random)
        own, *whole = (
            merge_tallies([tally.times(drawn[at]) for at, tally in each.items() if drawn[at]])
            for each in pieces
        )
        return own, whole[0] if whole else None

    return draw, freedom


_Split = Callable[[Batch], Iterator[tuple[int, Batch]]]
_Plan = tuple[_Split, Callable[[np.random.Generator], Vector], int]


def _by_pool(design: Design, most: int, random: np.random.Generator) -> _Plan:
    places, pools = Pools(design.strata).fewer(min(most, MOST_POOLS))

    def split(rows: Batch) -> Iterator[tuple[int, Batch]]:
        for pool, members in members_of(places[rows.cells], len(pools.strata)):
            yield pool, rows.select(members)

    return split, pools.draw, pools.freedom


def _by_replicate(design: Design, most: int, random: np.random.Generator) -> _Plan:
    sampling, count = design.sampling, min(most, _MOST_REPLICATE_TALLIES)
    size = len(sampling.replicates)
    steps = [replicate_steps(size, sampling.multiplier, random) for _ in range(count)]

    def split(rows: Batch) -> Iterator[tuple[int, Batch]]:
        weights = np.ones(rows.n_rows) if rows.weights is None else rows.weights
        replicates = np.array(rows.replicates) * design.replicate_scale
        for at, own in enumerate(steps if rows.n_rows else ()):
            yield at, _weighted(rows, stepped(weights, replicates, own))

    return split, lambda random: 1.0 * (np.arange(count) == random.integers(count)), count // 2


def _tallied(dataset: Dataset, inventory: Inventory, split: _Split) -> dict[int, Tally]:
    def summarise(batch: Batch) -> dict[int, Tally]:
        return {at: Tally.of(rows) for at, rows in split(in_inventory(batch.active(), inventory))}

    def merge(first: dict[int, Tally], second: dict[int, Tally]) -> dict[int, Tally]:
        return first | {
            at: first[at].merge(own) if at in first else own for at, own in second.items()
        }

    return dict(sorted(dataset.with_design().reduce(summarise, merge).items()))


def _weighted(rows: Batch, weights: Vector) -> Batch:
    return Batch(rows.n_rows, rows.answers, rows.numbers, weights)


def _n_units(rows: Batch, codes: np.ndarray, size: int) -> Vector:
    """Per category, Kish's number of the units that it lies in."""
    assert rows.cells is not None
    pairs, places = np.unique(rows.cells * size + codes, return_inverse=True)
    totals = np.bincount(places, rows.weights) * 1.0
    first, second = (np.bincount(pairs % size, totals**power, size) for power in (1, 2))
    return ratio(first**2, second)
