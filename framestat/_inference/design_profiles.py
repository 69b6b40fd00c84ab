"""Under a design, the tests of what sets groups of individuals apart.

The tabulation tests the same differences by another statistic. A typology keeps this one, because
its test values are released numbers.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

import numpy as np

from framestat._coding.dataset import Batch, Dataset
from framestat._frames.answers import Vocabulary
from framestat._numerics.products.moments import GroupMoments
from framestat._sampling.design_precision import DesignPrecision
from framestat._sampling.design_sums import Grouped, sum_by_design
from framestat._sampling.mean_errors import errors_of
from framestat._support.arrays import Indices, Matrix, ratio

_CATEGORIES_AT_ONCE = 6


def design_test_values(
    dataset: Dataset,
    classify: Callable[[Batch], Indices],
    groups: GroupMoments,
    keys: Sequence[tuple[str, str]],
    frequencies: Matrix,
    names: Sequence[str],
    numbers: Sequence[GroupMoments],
    has_rest: bool,
) -> tuple[Matrix, Matrix]:
    """groups × categories, and groups × numeric variables: one pass over the active rows.

    `frequencies` are the groups' shares of the categories that have these `keys`. `has_rest`
    says whether some rows are in no group.
    """
    design, count = dataset.coder.design, len(groups.counts)
    assert design is not None
    overall = groups.weights @ frequencies / groups.weights.sum()
    spreads = np.sqrt(np.maximum(overall * (1 - overall), 0))
    runs = [
        own[start : start + _CATEGORIES_AT_ONCE]
        for own in (list(g) for _, g in groupby(range(len(keys)), lambda at: keys[at][0]))
        for start in range(0, len(own), _CATEGORIES_AT_ONCE)
    ]
    scales = [_centre_and_spread(each) for each in numbers]

    def measure(rows: Batch) -> Iterator[Grouped]:
        members = classify(rows)
        n_groups = count + has_rest
        members = np.where(members < 0, count, members)
        for run in runs:
            labels = Vocabulary(tuple(keys[at][1] for at in run))
            chosen = rows.answers[keys[run[0]][0]].recoded(labels) == np.arange(len(run))[:, None]
            yield Grouped(members, n_groups, ratio(chosen, spreads[run, None]))
        for name, (centre, spread) in zip(names, scales, strict=True):
            values = ratio(rows.numbers[name] - centre, spread)
            present = ~np.isnan(rows.numbers[name])
            yield Grouped(np.where(present, members, count), count + 1, np.nan_to_num(values)[None])

    sums = sum_by_design(dataset, measure)

    def deviates(at: int, own: GroupMoments, means: Matrix, total: float) -> Matrix:
        errors = errors_of(sums[at], design).take(np.arange(count))
        shares = ratio(own.weights, total)
        return DesignPrecision(means, own.covariances, shares, own.kish_sizes, errors).typicality()

    total = float(groups.weights.sum())
    of_categories = [
        deviates(at, groups, ratio(frequencies[:, run], spreads[run]), total)
        for at, run in enumerate(runs)
    ]
    of_numbers = [
        deviates(at, own, ratio(own.means - centre, spread), total)
        for at, (own, (centre, spread)) in enumerate(zip(numbers, scales, strict=True), len(runs))
    ]
    none = np.empty((count, 0))
    return np.hstack([none, *of_categories]), np.hstack([none, *of_numbers])


def _centre_and_spread(moments: GroupMoments) -> tuple[float, float]:
    shares = ratio(moments.weights, moments.weights.sum())
    centre = float(shares @ moments.means[:, 0])
    variance = shares @ (moments.covariances[:, 0, 0] + (moments.means[:, 0] - centre) ** 2)
    return centre, float(np.sqrt(variance))
