"""A name for each segment, made of the answers that its members give most beyond the others."""

from collections.abc import Mapping, Sequence

import numpy as np

from framestat._inference.clusters.typology import Partition, Recalled
from framestat._inference.notes import InferenceNote
from framestat._interpretation.segment_traits import Trait, traits_of
from framestat._support.arrays import Vector, ratio
from framestat._support.privacy import FEWEST_PEOPLE
from framestat._text.labels import capitalised, numbered_apart
from framestat._text.wording import Note, Wording

_SHORT, _LONG, _MOST_PARTS = 60, 85, 3
_SMALLEST_GAP = 0.05
_MOST_OF_THEM = 0.6
_NEARLY_AS_TELLING = 0.55


def cluster_names(partition: Partition, fewest: int = 1) -> dict[int, Note]:
    """By number: those that were given, and else their own, but for under `fewest` people."""
    names = {at + 1: _numbered(at) for at in range(partition.count)}
    if names.keys() - partition.given_names.keys():
        own = zip(names, own_names(partition), partition.sizes, strict=True)
        names |= {number: name for number, name, size in own if size >= fewest}
    return names | {n: Note("verbatim", {"text": x}) for n, x in partition.given_names.items()}


def said(names: Mapping[int, Note], words: Wording) -> list[str]:
    """No two are alike."""
    are_given = [each.key == "verbatim" for each in names.values()]
    texts = zip((each.said(words) for each in names.values()), are_given, strict=True)
    return numbered_apart([x if is_given else capitalised(x) for x, is_given in texts], are_given)


def own_names(partition: Partition) -> Sequence[Note]:
    """A cluster of under five people has only its number."""
    if isinstance(partition.known, Recalled):
        return partition.known.names
    return [_told(own) if own else _numbered(at) for at, own in enumerate(_chosen(partition))]


def named_variables(partition: Partition) -> list[list[tuple[str, ...]]]:
    """For each part of each cluster's own name, those that it speaks of."""
    return [[each.variables for each in own] for own in _chosen(partition)]


def _numbered(at: int) -> Note:
    return InferenceNote("name.numbered", {"number": at + 1})


def _chosen(partition: Partition) -> list[list[Trait]]:
    """By the fit that made the clusters, which alone knows what it withholds."""
    inquiry = partition.inquiry("names")
    traits = traits_of(inquiry.search.held.fit, inquiry.answers)
    sizes = partition.groups.frequencies * (partition.sizes >= FEWEST_PEOPLE)
    found = [_telling(traits, sizes, at) if size else [] for at, size in enumerate(sizes)]
    # A name that is all in another's needs more.
    return [
        _telling(traits, sizes, at, len(own) + 1)
        if own and sum({*own} <= {*other} for other in found) > 1
        else own
        for at, own in enumerate(found)
    ]


def _telling(traits: Sequence[Trait], sizes: Vector, at: int, n_needed: int = 1) -> list[Trait]:
    """Each further part is to tell the cluster from those that the name so far would also fit."""
    rivals = np.where(np.arange(len(sizes)) == at, 0, sizes)
    left = [
        each
        for each in traits
        if each.people[at] >= FEWEST_PEOPLE and _gap(each, rivals, at) >= _SMALLEST_GAP
    ]
    chosen: list[Trait] = []
    least = 0.0
    while left and len(chosen) < _MOST_PARTS:
        appeals = np.round([_appeal(each, rivals, at) for each in left], 9)
        bound, longest = (0.0, _LONG) if len(chosen) < n_needed else (least, _SHORT)
        ranked = (left[x] for x in np.argsort(-appeals, kind="stable") if appeals[x] > bound)
        fitting = (x for x in ranked if not chosen or len(_told([*chosen, x]).text()) <= longest)
        if (best := next(fitting, None)) is None:
            break
        chosen.append(best)
        least = least or _NEARLY_AS_TELLING * appeals.max()
        rivals = rivals * np.clip(best.shares / best.shares[at], 0.05, 1)
        left = [x for x in left if not {*x.variables} & {*best.variables} and not _repeats(x, best)]
    return chosen


def _repeats(one: Trait, other: Trait) -> bool:
    short, long = sorted((one.subject.casefold(), other.subject.casefold()), key=len)
    return (one.kind, one.answers) == (other.kind, other.answers) and short in long


def _gap(trait: Trait, rivals: Vector, at: int) -> float:
    others = rivals * trait.is_known
    return float(trait.shares[at] - trait.shares @ others / others.sum()) if others.any() else 0.0


def _appeal(trait: Trait, rivals: Vector, at: int) -> float:
    """How far it is above the others, and above the next one; less if few say so, or at length."""
    gap, share = _gap(trait, rivals, at), trait.shares[at]
    likeness = ratio(rivals, rivals.max()) ** 0.25
    lead = share - np.max(trait.shares * likeness)
    merit = max((2 * gap + min(lead, gap)) / 3 * min(share / _MOST_OF_THEM, 1), 0.01 * gap)
    return float(trait.ease * merit / (1 + (trait.length / 75) ** 3))


def _told(traits: Sequence[Trait]) -> Note:
    """Subjects with the same answers share them, unless a comma would run them together."""
    alike: dict[object, list[Trait]] = {}
    for each in traits:
        alike.setdefault((each.kind, each.answers, "," in each.subject and each), []).append(each)
    parts = [
        {
            "kind": own[0].kind,
            "answers": list(own[0].answers),
            "subjects": [each.subject for each in own if each.subject],
        }
        for own in alike.values()
    ]
    return InferenceNote("name.told", {"parts": parts})
