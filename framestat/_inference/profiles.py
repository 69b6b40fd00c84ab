"""What sets groups of individuals apart: their answers, against everybody's."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.supplements import Supplement
from framestat._coding.dataset import Batch, Column, merge_each
from framestat._coding.inventory import Inventory
from framestat._frames.answers import Answers, Vocabulary
from framestat._inference.design_profiles import design_test_values
from framestat._inference.subsample import recoded
from framestat._numerics.products.moments import GroupMoments
from framestat._support.arrays import Indices, Mask, Matrix, Vector, code_type, ratio
from framestat._tabulation.sums import Sums


@dataclass(frozen=True, eq=False)
class CategoryProfiles:
    """Active, passive and supplementary categories. The matrices are groups × categories."""

    keys: list[tuple[str, str]]
    roles: list[str]
    frequencies: Matrix
    """The category's share of the group."""
    overall: Vector
    captured: Matrix
    """The group's share of the category."""
    test_values: Matrix


@dataclass(frozen=True, eq=False)
class NumericProfiles:
    """The matrices are groups × numeric variables; NaN where a group has no value."""

    names: list[str]
    roles: list[str]
    means: Matrix
    overall: Vector
    test_values: Matrix


@dataclass(frozen=True, eq=False)
class Profiles:
    categories: CategoryProfiles
    numeric: NumericProfiles


def describe_groups(
    fit: Fit, classify: Callable[[Batch], Indices], count: int
) -> tuple[Supplement, Profiles]:
    """One pass over the active rows: the groups as a supplementary variable, and their answers.

    A row whose group is −1 counts nowhere.
    """
    individuals = fit.individuals_for("typology")
    inventory, projector = individuals.inventory, individuals.principal_projector
    labels = {v.name: v.labels for v in inventory.variables if not v.numeric}
    labels |= {s.name: s.categories for s in fit.supplements if not s.column.numeric}
    numeric = [v.name for v in inventory.variables if v.numeric]
    numeric += [s.name for s in fit.supplements if s.column.numeric]

    vocabulary = Vocabulary(tuple(str(number) for number in range(1, count + 1)), declared=True)

    def summarise(batch: Batch) -> list[GroupMoments | Sums]:
        rows = batch.active()
        if (members := classify(rows)).min(initial=0) < 0:
            rows, members = rows.select(members >= 0), members[members >= 0]
        answers = {name: recoded(rows.answers[name], own) for name, own in labels.items()}
        groups = Answers(members.astype(code_type(count)), vocabulary)

        def moments(values: Matrix) -> GroupMoments:
            present: Mask = ~np.isnan(values[0])
            weights = None if rows.weights is None else rows.weights[present]
            codes = groups.codes[present]
            return GroupMoments.measure(values[:, present], codes, count, weights, rows.counted)

        scores = moments(projector.standard_coordinates(rows))
        numbers = [moments(rows.numbers[name][None]) for name in numeric]
        return [scores, Sums.of_groups(answers, groups, [rows.weights]), *numbers]

    dataset = individuals.data("cluster").plus(each.column for each in fit.supplements)
    scores, crossings, *numbers = dataset.reduce(summarise, merge_each)
    assert isinstance(scores, GroupMoments)
    assert isinstance(crossings, Sums)
    groups = Supplement(Column("cluster"), vocabulary, scores)
    measured = [each for each in numbers if isinstance(each, GroupMoments)]
    categories = _category_profiles(inventory, labels, crossings.values[:, :, 0].T, scores)
    numerics = _numeric_profiles(inventory, numeric, measured, count)
    if dataset.coder.design is None:
        return groups, Profiles(categories, numerics)
    has_rest = bool(scores.counts.sum() < inventory.sample.n_active)
    of_categories, of_numbers = design_test_values(
        dataset,
        classify,
        scores,
        categories.keys,
        categories.frequencies,
        numeric,
        measured,
        has_rest,
    )
    # An answer that a group lacks shows no error there, so none beats independent rows.
    scale = np.sqrt(inventory.sample.kish_size / inventory.sample.n_active)
    return groups, Profiles(
        replace(categories, test_values=_weaker(of_categories, categories.test_values * scale)),
        replace(numerics, test_values=_weaker(of_numbers, numerics.test_values * scale)),
    )


def _weaker(first: Matrix, second: Matrix) -> Matrix:
    return np.sign(second) * np.minimum(np.abs(first), np.abs(second))


def _category_profiles(
    inventory: Inventory, labels: dict[str, tuple[str, ...]], crossed: Matrix, groups: GroupMoments
) -> CategoryProfiles:
    sizes = groups.weights
    keys = [(name, label) for name, categories in labels.items() for label in categories]
    active, own = set(inventory.keys(inventory.active_categories)), set(inventory.names)
    roles = [
        "active" if key in active else "passive" if key[0] in own else "supplementary"
        for key in keys
    ]
    chosen = np.flatnonzero(crossed.any(axis=0))
    crossed = crossed[:, chosen]
    frequencies, overall = ratio(crossed, sizes[:, None]), crossed.sum(axis=0) / sizes.sum()
    variances = np.where(overall < 1 - 1e-12, overall * (1 - overall), 0)
    shares = (sizes / sizes.sum())[:, None]
    return CategoryProfiles(
        [keys[at] for at in chosen],
        [roles[at] for at in chosen],
        frequencies,
        overall,
        crossed / crossed.sum(axis=0),
        _test_values(frequencies - overall, variances, shares, groups.counts.sum()),
    )


def _numeric_profiles(
    inventory: Inventory, names: list[str], measured: list[GroupMoments], count: int
) -> NumericProfiles:
    means, test_values = np.full((2, count, len(names)), np.nan)
    overall = np.full(len(names), np.nan)
    for at, moments in enumerate(measured):
        if (seen := moments.counts > 0).any():
            shares, own = moments.weights[seen] / moments.weights.sum(), moments.means[seen, 0]
            overall[at] = own[0] + shares @ (own - own[0])
            gaps = own - overall[at]
            variance = shares @ (moments.covariances[seen, 0, 0] + gaps**2)
            means[seen, at] = own
            test_values[seen, at] = _test_values(gaps, variance, shares, moments.counts.sum())
    roles = ["active" if name in inventory.names else "supplementary" for name in names]
    return NumericProfiles(names, roles, means, overall, test_values)


def _test_values(gaps: Matrix, variances: Vector, shares: Matrix, n_rows: int) -> Matrix:
    """y·√((n − 1)·f/(1 − f)), y being the group's gap from the mean in standard deviations."""
    return ratio(gaps, np.sqrt(variances)) * np.sqrt((n_rows - 1) * ratio(shares, 1 - shares))
