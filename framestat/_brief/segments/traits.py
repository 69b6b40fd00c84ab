"""The answers that tell one segment from the others."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from framestat._brief.findings.claims import SMALLEST_GAP, Family, is_recoding
from framestat._brief.survey.answers import Answer, nameable
from framestat._brief.survey.items import Item, Survey
from framestat._brief.survey.shares import Share, Shares
from framestat._support.arrays import Vector
from framestat._tabulation.estimates import SMALLEST_BASE

_MOST_ANSWERS = 15
_REPEATED = 0.88
"""What each further item of one question is worth."""
_LESS_OFTEN, _OUT_OF_STEP = 0.8, 0.75
_BY_MISTAKE = 0.03
_LUCK = 1.5
"""Standard errors taken off a gap before it is ranked, so that a few people's does not lead."""


def worth_counting(survey: Survey, item: Item) -> list[Answer]:
    """A box as ticked; each answer; and on a scale, each end with its neighbours."""
    if item.is_residual or len(item.labels) < 2:
        return []
    if item.kind == "tick":
        return [Answer(item, (1,))]
    named = [at for at in nameable(survey, item) if not item.is_other(at)]
    if not item.is_ordered:
        commonest = sorted(named, key=lambda at: -item.counts[at])[:_MOST_ANSWERS]
        return [Answer(item, (at,)) for at in sorted(commonest)]
    steps = item.steps
    lengths = range(2, (len(steps) + (len(steps) == 3)) // 2 + 1)
    runs: list[tuple[int, ...]] = [(at,) for at in steps] if len(steps) <= _MOST_ANSWERS else []
    runs = [(steps[0],), (steps[-1],)] if item.kind == "rank" else runs
    runs += [tuple(own) for length in lengths for own in (steps[:length], steps[-length:])]
    return [Answer(item, run) for run in runs]


def defining(
    shares: Shares, column: int, named: Sequence[Collection[str]], fewest: int
) -> list[Share]:
    """One for each variable. First comes one for each part of what the segment is `named`."""
    merits = _merits(shares, column)
    merits *= [_ease(each) * (not each.item.is_background) for each in shares.answers]
    merits *= _in_step(shares.answers, merits)
    found = _best_of_each(shares, column, merits, fewest)
    uses, worths = Counter[str](), {}
    for share, merit in found.items():
        item = share.answer.item
        worths[share] = merit * _REPEATED ** uses[item.question]
        uses[item.question] += 1
    ranked = sorted(found, key=lambda each: -round(worths[each], 9))
    first = (next((x for x in ranked if x.answer.item.name in own), None) for own in named)
    told = list(dict.fromkeys([*filter(None, first), *ranked]))
    return [
        x for at, x in enumerate(told) if not any(_follows(x, earlier) for earlier in told[:at])
    ]


def _follows(share: Share, earlier: Share) -> bool:
    """Whether a box is rarer only because it cannot be ticked with one that is commoner."""
    box, other = share.answer.item, earlier.answer.item
    are_boxes = box.kind == other.kind == "tick" and box.question == other.question
    if not (are_boxes and share.gap < 0 < earlier.gap):
        return False
    both = np.count_nonzero((box.codes == 1) & (other.codes == 1))
    return bool(both <= _BY_MISTAKE * min(box.counts[1], other.counts[1]))


def _ease(answer: Answer) -> float:
    """A long question is hard to read, and a code says little."""
    item = answer.item
    is_coded = item.kind != "bands" and not any(map(str.isalpha, "".join(item.labels)))
    return (0.6 if is_coded and not item.label.own else 1) / (
        1 + (len(item.label.in_full) / 400) ** 2
    )


def _in_step(answers: Sequence[Answer], merits: Vector) -> Vector:
    """A grid reads best if its items are told by the same answers, so those count for more."""
    sums = defaultdict[object, float](float)
    keys = [(each.item.question, *each.labels) for each in answers]
    for key, merit in zip(keys, merits.tolist(), strict=True):
        sums[key] += merit**2
    sides = [(each.item.question, 0 in each.chosen) for each in answers]
    best: dict[object, float] = {}
    for key, side in zip(keys, sides, strict=True):
        best[side] = max(best.get(side, 0), sums[key])
    is_best = [sums[key] == best[side] for key, side in zip(keys, sides, strict=True)]
    return np.where(is_best, 1, _OUT_OF_STEP)


def clear_differences(family: Family, column: int, fewest: int) -> list[Share]:
    """One for each variable, the widest first."""
    merits = _merits(family.shares, column) * family.sure[:, column]
    found = _best_of_each(family.shares, column, merits, max(fewest, SMALLEST_BASE))
    return [x for x in found if x.group and not is_recoding(x.answer, x.group)]


def _merits(shares: Shares, column: int) -> Vector:
    """Where an answer is rarer, another is commoner and says more. A box has no other."""
    gaps = shares.gaps[:, column]
    merits = np.maximum(
        np.abs(gaps) - _LUCK * shares.errors_at_half[:, column], 0.01 * np.abs(gaps)
    )
    rarer = [_LESS_OFTEN if each.item.kind == "tick" else 0.3 for each in shares.answers]
    brevity = [0.97 ** len(each.chosen) for each in shares.answers]
    return np.where(gaps > 0, 1, rarer) * brevity * merits * (np.abs(gaps) >= SMALLEST_GAP)


def _best_of_each(shares: Shares, column: int, merits: Vector, fewest: int) -> dict[Share, float]:
    found: dict[Item, tuple[Share, float]] = {}
    for row in _ranked(merits):
        if (item := shares.answers[row].item) not in found:
            share = shares.at(row, column)
            if share.other and min(share.base, share.other.base) >= fewest:
                found[item] = share, float(merits[row])
    return dict(found.values())


def _ranked(merits: Vector) -> Iterable[int]:
    order: list[int] = np.argsort(-merits.round(9), kind="stable").tolist()
    return order[: np.count_nonzero(merits)]
