"""Real axes that a sample of this size cannot tell apart."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from framestat._interpretation.cautions.caution import (
    Caution,
    Gravity,
    Kind,
    axes_of,
    unexplained_instability,
)
from framestat._interpretation.cautions.evidence import Evidence, bearers
from framestat._interpretation.cautions.remedy import first_axes, rotation_of
from framestat._interpretation.cautions.ties import Tie, clear_stops, find_ties


def _test(evidence: Evidence, earlier: Sequence[Caution]) -> Iterator[Caution]:
    fit = evidence.fit
    real = evidence.artefacts.real
    if not fit.axes.rotation:
        real[[number - 1 for number in axes_of(earlier, Gravity.MISTAKEN)]] = False
    ties, last = find_ties(fit, real), fit.axes.count
    if fit.axes.rotation:
        # A rotation does not depend on how its own axes were told apart, only on where they stop.
        yield from (_cut(evidence, tie) for tie in ties if tie.start < last < tie.stop)
        return
    found = [_tied(evidence, tie) for tie in ties if tie.start < last]
    # Unstable neighbours are tied too, if the bootstrap finds that their plane holds.
    for run in _runs(unexplained_instability(evidence, [*earlier, *found])):
        if (blended := _tied(evidence, run)).explains_instability:
            found = [each for each in found if not set(each.axes) & set(blended.axes)] + [blended]
    yield from found


def _tied(evidence: Evidence, tie: Tie) -> Caution:
    fit, stability, numbers = evidence.fit, evidence.stability, range(tie.start + 1, tie.stop + 1)
    last = fit.axes.count
    # A run that goes on past the shown axes was not resampled as a whole.
    is_whole = tie.stop <= last and len(numbers) > 1
    plane = stability.span(range(tie.start, tie.stop)) if stability and is_whole else None
    counts = [count for count in _steady_counts(evidence) if count >= tie.stop]
    count = last if last in counts else min(counts, default=0)
    # Whoever resamples can try a rotation that is not sure to help.
    to_try = count or (last if stability and is_whole else 0)
    remedies = [rotation_of(to_try, "varimax")] if to_try else []
    if tie.start and not count:
        remedies.append(first_axes(tie.start))
    values = {
        "numbers": tuple(numbers),
        "apart": tie.is_apart and len(numbers) < len(fit.eigenvalues),
        "last": last,
        "plane": plane,
        "to_rotate": count,
        "before": tie.start,
    }
    holds = tie.is_apart if plane is None else plane.verdict != "unstable"
    shown = numbers[: last - tie.start]
    return KIND.caution("tied", shown, values, remedies, explains_instability=holds)


def _cut(evidence: Evidence, tie: Tie) -> Caution:
    fit, counts = evidence.fit, _steady_counts(evidence)
    assert fit.axes.rotation is not None
    axes = bearers(fit, range(tie.start, fit.axes.count))
    # Fewer must still leave room for the axes that the tie does not touch.
    n_untouched = fit.axes.count - len(axes)
    fewer = max((count for count in counts if n_untouched <= count <= tie.start), default=0)
    count = min((count for count in counts if count >= tie.stop), default=fewer)
    remedies = [rotation_of(count, fit.axes.rotation.method)] if count else []
    values = {
        "numbers": tuple(range(tie.start + 1, tie.stop + 1)),
        "apart": tie.is_apart,
        "last": fit.axes.count,
        "plane": None,
        "to_rotate": count,
    }
    return KIND.caution("tied_cut", axes, values, remedies)


def _steady_counts(evidence: Evidence) -> list[int]:
    """How many leading axes span a space that another sample would give again."""
    fit, stability, real = evidence.fit, evidence.stability, evidence.artefacts.real
    counts = clear_stops(fit, real)
    if stability is None:
        return counts
    # Where the bootstrap has seen that space, it has the last word.
    seen = [fit.axes.count] if fit.axes.rotation else range(1, fit.axes.count + 1)
    held = [n for n in seen if real[n - 1] and stability.span(range(n)).verdict != "unstable"]
    return sorted({*counts} - {*seen} | {*held})


def _runs(numbers: list[int]) -> Iterator[Tie]:
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield Tie(run[0] - 1, run[-1], False)


KIND = Kind("close_axes", Gravity.BLENDED, _test)
