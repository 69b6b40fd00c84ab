"""How the supplementary variables differ along the axes.

Each variable is tested as a whole on each axis that is read, and all these tests share one 5%
by Holm's method.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

import numpy as np

from framestat._analysis.fit import Fit
from framestat._analysis.points import Points
from framestat._analysis.supplements import Supplement
from framestat._coding.ordering import is_non_answer
from framestat._inference.groups import typicality
from framestat._inference.precision import precision_of
from framestat._numerics.chance.tails import SIGNIFICANCE, critical_deviate, normal_tail
from framestat._sampling.holm import holm
from framestat._support.arrays import Mask, Matrix, Vector

NOTABLE_GAP = 0.5
LARGE_GAP = 1.0
NOTABLE_CORRELATION = 0.25
"""That of two equal groups at a notable gap."""
FEWEST_IN_A_GROUP = 10

Grade = Literal["large", "notable", "small"]


def grade_of(gap: float) -> Grade:
    return "large" if gap > LARGE_GAP else "notable" if gap > NOTABLE_GAP else "small"


@dataclass(frozen=True, kw_only=True)
class _Tested:
    variable: str
    axis: int
    p_value: float
    """In the end, adjusted for all the tests; 1 on an axis that is not read."""

    @property
    def by_chance(self) -> bool:
        return self.p_value > SIGNIFICANCE


@dataclass(frozen=True, kw_only=True)
class Gap(_Tested):
    """Between a variable's two outermost categories on an axis, in standard deviations."""

    low: str
    high: str
    size: float
    likely: float
    """What is left of it once the groups are drawn together by as much as chance parts them."""
    eta2: float
    binary: bool
    steady: bool
    """Whether ordered categories follow each other along the axis without turning back."""

    @property
    def grade(self) -> Grade:
        return "small" if self.by_chance else grade_of(self.likely)

    @property
    def notable(self) -> bool:
        return self.grade != "small"


@dataclass(frozen=True, kw_only=True)
class Correlation(_Tested):
    value: float
    n_rows: int

    @property
    def notable(self) -> bool:
        return not self.by_chance and abs(self.value) > NOTABLE_CORRELATION


@dataclass(frozen=True, kw_only=True)
class Absence(_Tested):
    """How far those who did not answer lie from those who did, in standard deviations."""

    value: float
    n_rows: int


@dataclass(frozen=True)
class Contrasts:
    """Each the strongest first."""

    gaps: tuple[Gap, ...]
    correlations: tuple[Correlation, ...]
    absences: tuple[Absence, ...]
    """Only those that are notable and beyond chance."""


_Test = TypeVar("_Test", bound=_Tested)


def find_contrasts(fit: Fit, readable: Mask) -> Contrasts:
    turn, tests = fit.turn, list[_Tested]()
    for each in fit.descriptors:
        tests += _correlations(each, turn) if each.column.numeric else _differences(each, turn)
    tests = [_less_the_choice(fit, test) if isinstance(test, Gap) else test for test in tests]
    read = np.array([readable[test.axis - 1] for test in tests], bool)
    p_values = np.ones(len(tests))
    p_values[read] = holm(np.array([test.p_value for test in tests])[read])
    tests = [replace(test, p_value=p) for test, p in zip(tests, p_values.tolist(), strict=True)]

    def of(kind: type[_Test]) -> list[_Test]:
        return [test for test in tests if isinstance(test, kind)]

    absences = [x for x in of(Absence) if not x.by_chance and abs(x.value) > NOTABLE_GAP]
    return Contrasts(
        tuple(sorted(of(Gap), key=lambda x: (x.by_chance, -round(x.likely, 9), -round(x.size, 9)))),
        tuple(sorted(of(Correlation), key=lambda x: (x.by_chance, -round(abs(x.value), 9)))),
        tuple(sorted(absences, key=lambda x: -round(abs(x.value), 9))),
    )


def _less_the_choice(fit: Fit, gap: Gap) -> Gap:
    """An axis that was chosen to part groups also gathers their errors in every other direction."""
    if fit.grouping is None or gap.variable != fit.grouping.name:
        return gap
    found = fit.rates[gap.axis - 1] * fit.grouping.share * fit.grouping.effective_size
    return replace(gap, likely=gap.likely * float(np.sqrt(max(1 - 1 / found, 0))))


def deviates_of(fit: Fit, points: Points) -> Matrix:
    """points × axes: how far each mean point is from the centre, as a normal deviate.

    Test values count rows, and overstate the evidence under unequal weights or a design.
    """
    deviates = points.test_values.copy()
    if fit.individuals:
        sample = fit.individuals.sample
        size = min(sample.kish_size, sample.size_for_means(fit.axes.count))
        deviates *= np.sqrt(size / sample.n_active)
    members = points.by_variable()
    for groups in fit.descriptors:
        if groups.name in members and not groups.column.numeric:
            own = members[groups.name]
            places = groups.vocabulary.positions(tuple(points.labels[own]))
            deviates[own] = typicality(groups, fit.turn)[places]
            if fit.grouping and groups.name == fit.grouping.name:
                deviates[own] = 0
    return deviates


def atypical(fit: Fit, points: Points) -> Mask:
    """points × axes: the categories whose mean point differs from the centre at the 5% level."""
    return np.abs(deviates_of(fit, points)) > critical_deviate(SIGNIFICANCE)


def _differences(groups: Supplement, turn: Matrix) -> Iterator[Gap | Absence]:
    """Non-answers, tiny groups and those inside one sampling unit are no ends of a gap."""
    labels, counts, weights = groups.categories, groups.moments.counts, groups.moments.weights
    silent = np.array([is_non_answer(label) for label in labels], bool)
    precision = precision_of(groups, turn)
    compared = np.flatnonzero(~silent & (counts >= FEWEST_IN_A_GROUP) & precision.testable)
    ranks = np.full(len(labels), -1)
    ranks[list(groups.sequence)] = range(len(groups.sequence))
    if len(compared) > 1:
        p_values, variances = precision.heterogeneity(compared)
    has_absences = min(counts[silent].sum(), counts[~silent].sum()) >= FEWEST_IN_A_GROUP
    absences = precision.apart(silent) if has_absences else np.empty(0)
    for index, (means, eta2) in enumerate(
        zip(groups.means(turn).T, groups.eta2(turn), strict=True)
    ):
        if len(compared) > 1:
            places, order = means[compared], ranks[compared]
            drawn_in = _drawn_in(places, variances[:, index])
            low, high = np.lexsort((places, drawn_in))[[0, -1]]
            steps = np.diff(places[np.argsort(order)][np.sort(order) >= 0])
            is_monotone = len(steps) > 1 and abs(np.sign(steps).sum()) == len(steps)
            yield Gap(
                variable=groups.name,
                axis=index + 1,
                p_value=float(p_values[index]),
                low=labels[compared[low]],
                high=labels[compared[high]],
                size=float(places[high] - places[low]),
                likely=float(drawn_in[high] - drawn_in[low]),
                eta2=float(eta2),
                binary=len(compared) == 2,
                steady=bool(is_monotone and min(order[[low, high]]) >= 0),
            )
        if has_absences:
            contrast = weights / np.where(silent, weights[silent].sum(), -weights[~silent].sum())
            value = float(contrast @ means)
            yield Absence(
                variable=groups.name,
                axis=index + 1,
                p_value=normal_tail(float(absences[index])),
                value=value,
                n_rows=int(counts[silent].sum()),
            )


def _drawn_in(means: Vector, variances: Vector) -> Vector:
    """The means, shrunk by DerSimonian and Laird's variance between groups."""
    precisions = 1 / variances
    deviations = means - np.average(means, weights=precisions)
    statistic, freedom = float(precisions @ deviations**2), len(means) - 1
    scale = precisions.sum() - precisions @ precisions / precisions.sum()
    between = max(statistic - freedom, 0) / scale
    return deviations * between / (between + variances)


def _correlations(numbers: Supplement, turn: Matrix) -> Iterator[Correlation]:
    """On the rows that have a value."""
    deviates = precision_of(numbers, turn).correlations()
    for index, value in enumerate(numbers.correlations(turn)[0].tolist()):
        if np.isfinite(value):
            yield Correlation(
                variable=numbers.name,
                axis=index + 1,
                p_value=normal_tail(float(deviates[index])),
                value=value,
                n_rows=int(numbers.moments.counts[0]),
            )
