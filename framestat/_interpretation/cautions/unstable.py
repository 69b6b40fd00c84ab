"""Axes that the bootstrap does not find again."""

from collections.abc import Iterator, Sequence

from framestat._interpretation.cautions.caution import (
    Caution,
    Gravity,
    Kind,
    unexplained_instability,
)
from framestat._interpretation.cautions.chance import larger_samples
from framestat._interpretation.cautions.evidence import Evidence
from framestat._interpretation.cautions.remedy import Remedy, first_axes, rotation_of
from framestat._interpretation.cautions.ties import find_ties


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    if numbers := unexplained_instability(evidence, earlier):
        remedies = [*_fewer_axes(evidence, numbers), *larger_samples(evidence.fit)]
        yield KIND.caution(
            "unstable", numbers, {"rotated": bool(evidence.fit.axes.rotation)}, remedies
        )


def _fewer_axes(evidence: Evidence, unstable: Sequence[int]) -> Iterator[Remedy]:
    """Of rotated axes, never fewer than now hold."""
    axes = evidence.fit.axes
    if axes.rotation is None:
        if unstable[0] > 1:
            yield first_axes(unstable[0] - 1)
        return
    n_holding = int(evidence.readable.sum()) - len(unstable)
    for count in range(axes.count - 1, max(n_holding, 2) - 1, -1):
        yield rotation_of(count, axes.rotation.method)
    if n_holding <= 1 and all(
        tie.start for tie in find_ties(evidence.fit, evidence.artefacts.real)
    ):
        yield first_axes(1)


KIND = Kind("unstable", Gravity.UNSTEADY, _test)
