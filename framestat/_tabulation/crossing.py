"""Every answer against every group: the one count behind tables, profiles and findings."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from framestat._coding.census import find_design
from framestat._coding.dataset import Batch, Column, Dataset
from framestat._coding.design import Design
from framestat._coding.options import Request, parse_request
from framestat._coding.roles import sample_coder
from framestat._coding.sampling import SamplingOptions
from framestat._errors import FramestatError
from framestat._frames.passes import Runner, run_alone
from framestat._frames.source import Source
from framestat._sampling.mean_errors import FewUnits
from framestat._support.arrays import Indices, Mask, Matrix, ratio
from framestat._support.threads import blas_threads_for, thread_map
from framestat._tabulation.estimates import (
    Differences,
    Estimates,
    compared,
    design_effect,
    worth_of,
)
from framestat._tabulation.layout import Banner, Itemiser, Powers, Reader, Stub, plain_items
from framestat._tabulation.passes import (
    PEOPLE,
    SCALED_SQUARES,
    SQUARES,
    WEIGHTS,
    Counted,
    Measure,
    count_sums,
)
from framestat._tabulation.sums import Sheet, Sums
from framestat._tabulation.variances import Variances, of_layers, row_products


@dataclass(frozen=True, eq=False)
class Crossing:
    items: list[tuple[str, str]]
    """Each variable with each of its answers, or with "" for its mean."""
    groups: list[tuple[str, str]]
    """Each `by` variable with each of its groups."""
    totals: Estimates
    """Per item."""
    inside: Estimates
    """items × groups."""
    others: Estimates
    """items × groups: among those who are known to be outside the group."""
    against_others: Differences
    pairs: Mapping[str, Differences]
    """If asked, for each `by`: items × pairs of its groups, as `np.triu_indices` orders them."""
    everyone: Estimates
    """The base and the weight of all the rows, whatever they answered."""
    members: Estimates
    """The same per group."""
    people: Mapping[str, Mapping[str, Indices]]
    """For every label that a variable has, in its base or not: its count in all, then by group."""

    @cached_property
    def item_at(self) -> dict[tuple[str, str], int]:
        return {key: at for at, key in enumerate(self.items)}

    @cached_property
    def group_at(self) -> dict[tuple[str, str], int]:
        return {key: at for at, key in enumerate(self.groups)}


def open_sample(source: Source, options: Mapping[str, Any], base: str | None = None) -> Dataset:
    """The rows with the `weights` and the design that these options give, and no variable yet.

    `base` names a mask of the rows that count, if not all do.
    """
    return with_design_found(*weighted_rows(source, options, base))


def weighted_rows(
    source: Source, options: Mapping[str, Any], base: str | None = None
) -> tuple[Source, Request]:
    """The options on the sample, as an analysis of no column would take them."""
    own = {key: options.get(key) for key in ("weights", *SamplingOptions.__annotations__)}
    source, request = parse_request(source, "mca", (), own)
    return source, replace(request, base=base)


def with_design_found(source: Source, request: Request, run: Runner = run_alone) -> Dataset:
    coder = sample_coder(request)
    return Dataset(source, replace(coder, design=find_design(source, coder, request.sampling, run)))


def cross_columns(
    sample: Dataset, variables: Sequence[str], by: Sequence[str] = (), *, pairs: bool = False
) -> Crossing:
    """Of columns of answers. Rows of weight 0, or that the dataset sets aside, are in no base."""

    def measure(rows: Batch) -> Sheet:
        answers, groups = ({name: rows.answers[name] for name in each} for each in (variables, by))
        return Sheet(rows.n_rows, answers, groups)

    known = {column.name for column in sample.coder.columns}
    unread = [Column(name) for name in (*variables, *by) if name not in known]
    return cross(sample.plus(unread), measure, pairs=pairs)


def cross(
    dataset: Dataset,
    measure: Measure,
    *,
    pairs: bool = False,
    itemise: Itemiser = plain_items,
    domain: Callable[[Batch], Mask] | None = None,
) -> Crossing:
    """Of whatever `measure` makes of the active rows, or of those in a `domain` of the design."""
    with blas_threads_for(1):
        counted = count_sums(dataset, measure, pairs, domain)
        if 0 < counted.plain.values[0, 0, WEIGHTS] < 1e-100:
            raise FramestatError("the weights are too close to 0 to compute with; rescale them")
        stub = Stub.of(counted.plain, itemise)
        estimator = _Estimator(counted, stub, dataset.coder.design, pairs)
        inside, others, apart, pairings = zip(*map(estimator.of, estimator.banners), strict=True)
    cells = Estimates.side_by_side(inside)
    banners = estimator.banners[1:]
    # The first item and the first group are everyone.
    return Crossing(
        [(item.name, item.label) for item in stub.items[1:]],
        [(str(banner.name), group) for banner in banners for group in banner.groups],
        cells[1:, 0],
        cells[1:, 1:],
        Estimates.side_by_side(others)[1:, 1:],
        Differences.side_by_side(apart)[1:, 1:],
        {str(b.name): own[1:] for b, own in zip(banners, pairings[1:], strict=True) if own},
        cells[0, 0],
        cells[0, 1:],
        _people(counted.plain, estimator.banners),
    )


def _people(sums: Sums, banners: Sequence[Banner]) -> dict[str, dict[str, Indices]]:
    columns = np.concatenate([banner.places_in(sums) for banner in banners])
    counts = iter(np.rint(sums.values[:, columns, PEOPLE]).astype(np.intp))
    found = {key: {label: next(counts) for label in own.labels} for key, own in sums.down.items()}
    return {str(key[1]): own for key, own in found.items() if key[:1] == ("answer",)}


def _layered(
    reader: Reader, sums: Sums, design: Design, with_pairs: bool, banner: Banner
) -> Variances:
    inside, outside = map(reader.ratios, banner.sides(sums))
    return of_layers(inside, outside, design, with_pairs)


class _Estimator:
    def __init__(
        self, counted: Counted, stub: Stub, design: Design | None, with_pairs: bool
    ) -> None:
        self.counted, self.design, self.with_pairs = counted, design, with_pairs
        self.stub, self.banners = stub, Banner.all_of(counted.plain)
        self.reader = stub.reader(counted.plain)
        self.has_units = design is not None and not design.rows_are_units
        self.n_units, self.freedom = np.inf, np.inf
        self.likeness: Matrix | None = None
        """Per item, the correlation of two people in one sampling unit, as everyone shows it."""
        self.layered: dict[Banner, list[Variances]] = {banner: [] for banner in self.banners}
        if design is None:
            return
        for part, banners, sums in counted.tiles(stub, self.banners, design):
            of_banner = partial(_layered, part.reader(sums), sums, design, with_pairs)
            found = thread_map(of_banner, banners, sums.values.size // len(banners))
            for banner, variances in zip(banners, found, strict=True):
                self.layered[banner].append(variances)
        if design.sampling.replicates:
            self.n_units, self.freedom = len(design.sampling.replicates), design.freedom
        elif self.has_units:
            weights = counted.cell_weights
            present = np.bincount(np.sort(design.strata), weights > 0)
            self.n_units = max(float(ratio(weights.sum() ** 2, weights @ weights)), 1)
            self.freedom = design.freedom_of(present)

    def of(self, banner: Banner) -> tuple[Estimates, Estimates, Differences, Differences | None]:
        """The groups, their others, the differences from those, and the pairs'. Everyone first."""
        sums = [self.reader.powers(each) for each in banner.sides(self.counted.plain)]
        if self.design is None:
            own = np.zeros(sums[0].bases.shape[:2])
            layered = Variances(own, own, own, np.zeros((len(own), 1)), own, own)
        else:
            layered = Variances.concatenate(self.layered.pop(banner))
        inside = self._estimates(sums[0], layered.inside, layered.inside_units)
        others = self._estimates(sums[1], layered.outside, layered.outside_units)
        are_means = self.stub.are_means
        apart = compared(inside, others, layered.between, 0, are_means, self.freedom)
        if not self.with_pairs:
            return inside, others, apart, None
        first, second = (inside[:, at] for at in np.triu_indices(len(banner.groups), 1))
        covariance, shared = layered.pairs, np.zeros_like(layered.pairs)
        if banner.overlapping:
            both = self.reader.powers(banner.overlaps(self.counted.plain))
            weights = first.weight * second.weight
            covariance = covariance + ratio(self._of_rows(both, first.value, second.value), weights)
            shared = ratio(both.layer(SQUARES).bases, weights)
        pairs = compared(first, second, covariance, shared, are_means, self.freedom)
        return inside, others, apart, pairs

    def _of_rows(self, sums: Powers, first: Matrix, second: Matrix) -> Matrix:
        if self.has_units:
            return np.zeros(first.shape)
        means = np.nan_to_num(first), np.nan_to_num(second)
        if self.design is not None:
            return row_products(sums.layer(SCALED_SQUARES), *means)
        size = self.counted.n_sampled
        return row_products(sums.layer(SQUARES), *means) * size / max(size - 1, 1)

    def _estimates(self, sums: Powers, layered: Matrix, units: Matrix) -> Estimates:
        people, weighted = sums.layer(PEOPLE), sums.layer(WEIGHTS)
        weights, are_means = weighted.bases, self.stub.are_means[:, None]
        values = ratio(weighted.values, weights)
        variances = layered + ratio(self._of_rows(sums, values, values), weights**2)
        variances = np.where(variances > 1e-24 * values**2, variances, 0)
        kish = ratio(weights**2, sums.layer(SQUARES).bases)
        shares, few = np.where(are_means, 0, np.minimum(values, 1)), None
        freedom, stretch = np.where(are_means, kish - 1, np.inf), np.ones_like(kish)
        if self.design is not None and self.has_units:
            excess = None if self.design.sampling.replicates else np.ones(1)
            few = FewUnits.of(np.minimum(units, kish), self.n_units, int(self.freedom), excess)
            freedom, stretch = few.freedom, few.stretch
            if self.likeness is None:
                effect = design_effect(shares, variances, kish, few)
                self.likeness = np.clip(ratio(effect - 1, kish / few.units - 1), 0, 1)
        base, is_empty = np.rint(people.bases).astype(np.intp), weights <= 0
        return Estimates(
            np.where(is_empty, np.nan, np.where(are_means, values, shares)),
            np.where(is_empty, np.nan, np.sqrt(variances)),
            np.rint(np.where(are_means, base, people.values)).astype(np.intp),
            base,
            weights,
            kish,
            worth_of(shares, variances, kish, few, 0 if self.likeness is None else self.likeness),
            freedom,
            stretch,
        )
