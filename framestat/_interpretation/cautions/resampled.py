"""What the bootstrap adds to the cautions: unstable axes, and the planes that hold all the same."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING

from framestat._interpretation.cautions.review import Caution, by_importance
from framestat._support.arrays import Mask

if TYPE_CHECKING:
    from framestat._inference.resampling.stability import Bootstrap


def with_resampling(
    cautions: Iterable[Caution], found: Bootstrap, readable: Mask, *, rotated: bool
) -> tuple[Caution, ...]:
    kept = [_with_plane(each, found) if each.key == "tied" else each for each in cautions]
    told = {number for each in kept if _explains(each) for number in each.axes}
    unstable = [
        number
        for number, verdict in enumerate(found.verdicts, 1)
        if verdict == "unstable" and readable[number - 1] and number not in told
    ]
    for run in () if rotated else _runs(unstable):
        values = {"numbers": run, "apart": False, "last": len(readable)}
        tie = _with_plane(Caution("close_axes", "tied", run, values), found)
        if _explains(tie):
            kept = [each for each in kept if each.key != "tied" or not set(each.axes) & set(run)]
            kept, unstable = [*kept, tie], [number for number in unstable if number not in run]
    if unstable:
        kept.append(Caution("unstable", "unstable", tuple(unstable), {"rotated": rotated}))
    return by_importance(kept)


def _with_plane(tie: Caution, found: Bootstrap) -> Caution:
    """A run that goes on past the shown axes was not resampled as a whole."""
    is_whole = tie.axes == tie.values["numbers"] and len(tie.axes) > 1
    plane = found.span([number - 1 for number in tie.axes]) if is_whole else None
    return replace(tie, values={**tie.values, "plane": plane})


def _explains(caution: Caution) -> bool:
    """Whether it already says all that the instability of its axes means."""
    if caution.key != "tied":
        return caution.kind in ("chance", "few_individuals", "horseshoe")
    plane = caution.values["plane"]
    return caution.values["apart"] if plane is None else plane.verdict != "unstable"


def _runs(numbers: list[int]) -> Iterator[tuple[int, ...]]:
    for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        yield tuple(number for _, number in run)
