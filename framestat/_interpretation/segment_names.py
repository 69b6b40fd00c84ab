"""A name for each segment, made of the answers that its members give most beyond the others.

An answer stands as it was given. A box is only ever named as ticked.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from framestat._analysis.fit import Fit
from framestat._frames.answers import MISSING
from framestat._inference.clusters.answers import Given
from framestat._inference.clusters.typology import Partition, Recalled
from framestat._inference.notes import InferenceNote
from framestat._interpretation.naming import Naming
from framestat._support.arrays import Vector, ratio
from framestat._support.privacy import FEWEST_PEOPLE
from framestat._text.labels import Label, numbered_apart
from framestat._text.lexicon import phrases
from framestat._text.printable import printable
from framestat._text.wording import Note, Wording, wording

_BOXES = (("No", "Yes"), ("False", "True"), ("0", "1"), ("false", "true"), ("FALSE", "TRUE"))
_SHORT, _LONGEST_SUBJECT = 56, 70
_MOST_PARTS = 3
_SMALLEST_GAP = 0.05
_NEARLY_AS_TELLING = 0.6


@dataclass(frozen=True)
class _Trait:
    """What a name may say, and the share of each cluster of which it is true."""

    question: str
    subject: str
    kind: str
    """Of "answers", "run", "high", "low", "few", and "ticked", where the subject says all."""
    answers: tuple[str, ...]
    merits: tuple[float, ...]

    @property
    def length(self) -> int:
        return len(self.subject) + sum(len(each) + 2 for each in self.answers)


def names_of(fit: Fit, partition: Partition, fewest: int = 1) -> dict[int, Note]:
    """By number: those that were given, and else their own, but for under `fewest` people."""
    names = {at + 1: _numbered(at) for at in range(partition.count)}
    if names.keys() - partition.given_names.keys():
        own = zip(names, own_names(fit, partition), partition.sizes, strict=True)
        names |= {number: name for number, name, size in own if size >= fewest}
    return names | {n: Note("verbatim", {"text": x}) for n, x in partition.given_names.items()}


def said(names: Mapping[int, Note], words: Wording) -> list[str]:
    """No two are alike."""
    notes = names.values()
    return numbered_apart([x.said(words) for x in notes], [x.key == "verbatim" for x in notes])


def own_names(fit: Fit, partition: Partition) -> Sequence[Note]:
    if isinstance(partition.known, Recalled):
        return partition.known.names
    return [
        InferenceNote("name.told", {"parts": _parts(own)}) if own else _numbered(at)
        for at, own in enumerate(_chosen(fit, partition))
    ]


def named_variables(fit: Fit, partition: Partition) -> list[set[str]]:
    """Those that each cluster's own name speaks of."""
    return [{each.question for each in own} for own in _chosen(fit, partition)]


def _chosen(fit: Fit, partition: Partition) -> list[list[_Trait]]:
    traits = list(_traits(Naming(fit, wording()), partition.inquiry("names").answers))
    sizes = enumerate(partition.sizes)
    return [_name(traits, at) if size >= FEWEST_PEOPLE else [] for at, size in sizes]


def _numbered(at: int) -> Note:
    return InferenceNote("name.numbered", {"number": at + 1})


def _name(traits: Sequence[_Trait], at: int) -> list[_Trait]:
    def appeal(trait: _Trait) -> float:
        return round(trait.merits[at] / (1 + (trait.length / 90) ** 2), 9)

    ranked = sorted((x for x in traits if x.merits[at] > 0), key=lambda each: -appeal(each))
    chosen: list[_Trait] = []
    for trait in ranked:
        if len(chosen) == _MOST_PARTS or appeal(trait) < _NEARLY_AS_TELLING * appeal(ranked[0]):
            break
        is_new = all(trait.question != each.question for each in chosen)
        if not chosen or (is_new and _length([*chosen, trait]) <= _SHORT):
            chosen.append(trait)
    return chosen


def _parts(traits: Sequence[_Trait]) -> list[dict[str, object]]:
    """Subjects with the same answers share them."""
    subjects: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for each in traits:
        own = subjects.setdefault((each.kind, each.answers), [])
        own += [each.subject] * bool(each.subject and each.subject not in own)
    return [
        {"kind": kind, "answers": list(answers), "subjects": own}
        for (kind, answers), own in subjects.items()
    ]


def _length(traits: Sequence[_Trait]) -> int:
    return len(InferenceNote("name.told", {"parts": _parts(traits)}).text())


def _traits(naming: Naming, every: Sequence[Given]) -> Iterator[_Trait]:
    uses = Counter(label for each in every for step in each.steps for label in step)
    boxes: dict[str, list[tuple[Given, int]]] = {}
    for given in every:
        name, steps = given.question.name, given.steps
        label, labels = naming.label(name), tuple(step[0] for step in steps if step)
        subject = _subject(label)
        if (ticked := _ticked(naming, name, labels)) is not None:
            boxes.setdefault(_cut(label.stem) if label.own else "", []).append((given, ticked))
            ease = 0.3 if subject in phrases("answers.other") else 1
            yield _Trait(name, subject, "ticked", (), _merits(given, [ticked], ease))
        elif not labels:
            for at, kind in enumerate(("low", "high")):
                yield _Trait(name, subject, kind, (), _merits(given, [at]))
        else:
            is_ordered = given.question.variable.column.ordered or not given.question.answers
            for run in _runs(len(steps), is_ordered):
                answers = tuple(_cut(label) for at in run for label in steps[at])
                first = steps[run[0]][0]
                is_plain = not is_ordered and uses[first] == 1 and _says_enough(first, label)
                kind = "run" if len(answers) > 2 else "answers"
                ends = (answers[0], answers[-1]) if kind == "run" else answers
                ease = 0.75 if _is_a_refusal(first) else 1
                merits = _merits(given, run, 0 if first == MISSING else ease)
                yield _Trait(name, "" if is_plain else subject, kind, ends, merits)
    for stem, own in boxes.items():
        if len(own) > 1:
            yield _Trait(stem, stem * (len(stem) <= _SHORT), "few", (), _merits_of_few(own))


def _ticked(naming: Naming, name: str, labels: tuple[str, ...]) -> int | None:
    """The place of the tick, if the variable is a box, or an item with only a yes and a no."""
    if len(labels) == 2 and MISSING in labels:
        return 1 - labels.index(MISSING)
    for no, yes in _BOXES:
        is_box = no != "No" or naming.is_tick(name) or not naming.label(name).text.endswith("?")
        if set(labels) == {no, yes} and is_box:
            return labels.index(yes)
    return None


def _runs(size: int, is_ordered: bool) -> list[list[int]]:
    """Each answer; on a scale, also each end with its neighbours, up to the middle."""
    runs = [[at] for at in range(size)]
    for length in range(2, size // 2 + 1) if is_ordered else ():
        runs += [list(range(length)), list(range(size - length, size))]
    return runs


def _merits(given: Given, chosen: Sequence[int], ease: float = 1) -> tuple[float, ...]:
    """How far each cluster is above the others, and above the next one; less if few say so."""
    sums, bases = given.weights[:, chosen].sum(axis=1), given.weights.sum(axis=1)
    is_named = given.people[:, chosen].sum(axis=0).max() >= FEWEST_PEOPLE
    return tuple(ease * is_named * _lead(ratio(sums, bases), bases))


def _merits_of_few(boxes: Sequence[tuple[Given, int]]) -> tuple[float, ...]:
    """For the cluster that leaves most of a question's boxes blank, where the others do not."""
    ticks = sum(given.weights[:, at] for given, at in boxes)
    bases = np.sum([given.weights.sum(axis=1) for given, _ in boxes], axis=0)
    shares = ratio(ticks, bases)
    is_few = (shares < 0.35) & (shares < 0.6 * ratio(np.sum(ticks) - ticks, bases.sum() - bases))
    return tuple(is_few * (bases > 0) * _lead(1 - shares, bases))


def _lead(shares: Vector, bases: Vector) -> Vector:
    gaps = shares - ratio(shares @ bases - shares * bases, bases.sum() - bases)
    rivals = np.array([np.delete(shares, at).max() for at in range(len(shares))])
    merits = (2 * gaps + np.minimum(shares - rivals, gaps)) / 3 * np.minimum(shares / 0.6, 1)
    return np.where(gaps >= _SMALLEST_GAP, np.maximum(merits, 0.01 * gaps), 0)


def _subject(label: Label) -> str:
    return _cut(label.own or label.text)


def _cut(text: str) -> str:
    """At a word's end."""
    if len(text := printable(text)) <= _LONGEST_SUBJECT:
        return text
    start = text[:_LONGEST_SUBJECT]
    return (start.rpartition(" ")[0] or start).rstrip(",;:") + "…"


def _is_a_refusal(answer: str) -> bool:
    return answer in phrases("answers.no") or answer in phrases("answers.other")


def _says_enough(answer: str, label: Label) -> bool:
    """Whether it can be understood without its question, as "Jazz" can and "Twice" cannot."""
    first = answer.split()[0]
    is_bare = answer in phrases("answers.yes") or _is_a_refusal(answer) or _is_a_refusal(first)
    is_negative = first in phrases("questions.negations")
    has_words = sum(map(str.isalpha, answer)) > 2 and not any(map(str.isdigit, answer))
    return has_words and not (is_bare or is_negative or label.own)
