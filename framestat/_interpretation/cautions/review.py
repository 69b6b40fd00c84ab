"""What an expert would warn of before reading the axes: every kind's test, in turn."""

from collections.abc import Iterable

from framestat._interpretation.cautions import (
    chance,
    close_axes,
    collector,
    few_individuals,
    horseshoe,
    rare_category,
    response_style,
    single_variable,
    skipped,
    unstable,
)
from framestat._interpretation.cautions.caution import Caution
from framestat._interpretation.cautions.evidence import Evidence

# The first explanation of an axis is the most telling, so a test may defer to those before it.
_TESTED = (
    few_individuals.KIND,
    skipped.FILTER,
    skipped.NON_RESPONSE,
    response_style.KIND,
    chance.KIND,
    horseshoe.KIND,
    rare_category.KIND,
    single_variable.KIND,
    collector.KIND,
    close_axes.KIND,
    unstable.KIND,
)
KINDS = tuple(kind.name for kind in sorted(_TESTED, key=lambda kind: -kind.gravity))
"""From the one that most misleads a reader to the one that least does."""


def review(evidence: Evidence) -> tuple[Caution, ...]:
    """The gravest first."""
    found: list[Caution] = []
    for kind in _TESTED:
        found += kind.test(evidence, tuple(found))
    return tuple(sorted(found, key=lambda each: (KINDS.index(each.kind), each.axes)))


def gravities(cautions: Iterable[Caution], n_axes: int) -> list[int]:
    """Per shown axis, that of its gravest caution; 0 if it has none."""
    found = [0] * n_axes
    for caution in cautions:
        for number in caution.axes:
            found[number - 1] = max(found[number - 1], caution.gravity)
    return found
