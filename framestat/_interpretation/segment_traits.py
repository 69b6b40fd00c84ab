"""What a segment's name may say: an answer, in few words, and each cluster's share of it.

An answer stands as it was given. A box is only ever named as ticked.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._analysis.fit import Fit
from framestat._frames.answers import MISSING
from framestat._inference.clusters.answers import Given
from framestat._interpretation.naming import Naming
from framestat._support.arrays import Mask, Vector, ratio
from framestat._text.labels import without_marks
from framestat._text.lexicon import is_non_answer, languages, phrases, plain, valued_phrases
from framestat._text.printable import printable
from framestat._text.wording import wording

_BOXES = (("No", "Yes"), ("False", "True"), ("0", "1"), ("false", "true"), ("FALSE", "TRUE"))
_SHORT_QUESTION, _LONG_QUESTION, _LONGEST = 42, 60, 85
_FEWEST_IN_A_GRID = 4
_OF_A_GRID = 1.4
"""A whole grid's gap is the mean of its items', and says more than the widest of them."""
_STEP_NUMBER = re.compile(r"^[-+]?\d+\s*[-–=:.)]\s*(?=[^\W\d])")


@dataclass(frozen=True, eq=False)
class Trait:
    variables: tuple[str, ...]
    subject: str
    kind: str
    """How it is worded: see `told`, under `[notes.name]` in inference.toml."""
    answers: tuple[str, ...]
    shares: Vector
    """Of each cluster, as are the next two."""
    people: Vector
    is_known: Mask
    ease: float
    """Less than 1 if it is hard to understand."""

    @property
    def length(self) -> int:
        return len(self.subject) + sum(len(each) + 3 for each in self.answers)


def traits_of(fit: Fit, every: Sequence[Given]) -> list[Trait]:
    return list(_Reader(fit, every).traits())


class _Reader:
    def __init__(self, fit: Fit, every: Sequence[Given]) -> None:
        self.naming, self.every = Naming(fit, wording()), every
        self.is_prepared = fit.provenance is not None
        names = [each.question.name for each in every]
        self.is_withheld = fit.withheld.test(names) if fit.withheld else lambda _: False
        self.uses = Counter(label for each in every for step in each.steps for label in step)
        self.uses.update(self.naming.label(name).own for name in names)

    def traits(self) -> Iterator[Trait]:
        grids: dict[tuple[str, object], list[Given]] = {}
        for given in self.every:
            name, label = given.question.name, self.naming.label(given.question.name)
            is_box = self._ticked(given) is not None
            yield from [self._box(given)] if is_box else self._answers([given], self._subject(name))
            if label.own and not self.naming.is_ranked(name):
                grids.setdefault((label.stem, is_box or (*given.steps,)), []).append(given)
        for (stem, steps), own in grids.items():
            title = _cut(self.naming.question(own[0].question.name) or stem).rstrip(" :.")
            if len(own) >= _FEWEST_IN_A_GRID and title:
                yield from self._boxes(own, title) if steps is True else self._answers(own, title)

    def _subject(self, name: str) -> str:
        """An item's own words. A question goes by its title if that reads as well, or it must."""
        label, title = self.naming.label(name), self.naming.tag(name)
        text = (label.own or label.text).rstrip(" .:")
        if not self.is_prepared and _is_a_word(name) and len(name) < len(text):
            return printable(name)
        if len(text) <= _SHORT_QUESTION or (label.own and len(text) <= _LONGEST):
            return printable(text)
        is_apt = plain(title) in plain(text) or len(text) > _LONG_QUESTION
        return _cut(
            title if is_apt and not title.endswith("…") and len(title) < len(text) else text
        )

    def _ticked(self, given: Given) -> int | None:
        """The place of the tick, if it is a box, or an item with only a yes and a no."""
        name, labels = given.question.name, [step[0] for step in given.steps if step]
        if len(labels) == 2 and MISSING in labels:
            return 1 - labels.index(MISSING)
        is_asked = not self.naming.is_tick(name) and self.naming.label(name).text.endswith("?")
        pairs = (pair for pair in _BOXES[is_asked:] if {*labels} == {*pair})
        return next((labels.index(yes) for _, yes in pairs), None)

    def _box(self, given: Given) -> Trait:
        """One that stands under several questions needs its own."""
        name = given.question.name
        label, subject = self.naming.label(name), self._subject(name)
        ease = 0.3 ** _is_empty(subject)
        if label.own and self.uses[label.own] > 1:
            subject = _cut(min(label.text, self.naming.tag(name), key=_awkwardness))
        return _trait([given], [[self._ticked(given)]], subject, "ticked", (), ease)

    def _boxes(self, own: Sequence[Given], title: str) -> Iterator[Trait]:
        """For a cluster that ticks far fewer of a question's boxes than the others, or far more."""
        many = _trait(own, [[self._ticked(each)] for each in own], title, "many", (), _OF_A_GRID)
        bases = np.sum([each.weights.sum(axis=1) for each in own], axis=0)
        others = ratio(many.shares @ bases - many.shares * bases, bases.sum() - bases)
        is_many = (many.shares > 1.5 * others) & (many.shares * len(own) >= 2.5)
        is_few = (many.shares < 0.35) & (many.shares < 0.6 * others)
        people = np.min([each.people.sum(axis=1) for each in own], axis=0)
        for kind, shares, holds in (
            ("many", many.shares, is_many),
            ("few", 1 - many.shares, is_few),
        ):
            yield Trait(
                many.variables, title, kind, (), shares, people * holds, many.is_known, many.ease
            )

    def _answers(self, own: Sequence[Given], subject: str) -> Iterator[Trait]:
        """Of one variable, or of a grid's items together."""
        given, is_grid = own[0], len(own) > 1
        name, steps = given.question.name, given.steps
        if not any(steps):
            for at, kind in enumerate(("low", "high")):
                yield _trait(own, [[at]] * len(own), subject, kind, (), _OF_A_GRID**is_grid)
            return
        every = [label for step in steps for label in step]
        is_ordered = given.question.variable.column.ordered or not given.question.answers
        for run in _runs(len(steps), is_ordered):
            labels = [label for at in run for label in steps[at]]
            if any(x == MISSING or self.is_withheld(x) for x in labels):
                continue
            if self.naming.is_ranked(name) and all(map(str.isdecimal, every)):
                kind, answers = _place([*map(int, labels)], max(map(int, every))), list[str]()
            else:
                kind, answers = _worded(labels, every, is_ordered)
            first = labels[0]
            ease = 0.75 ** _is_empty(first) * 0.3 ** is_non_answer(first) * _OF_A_GRID**is_grid
            ease *= 0.6 ** (bool(answers) and not any(map(str.isalpha, "".join(answers))))
            ease *= 0.5 ** (2 * len(labels) > len(every) + 1)
            is_plain = not (is_ordered or is_grid or self.naming.label(name).own)
            is_plain &= len(labels) == self.uses[first] == 1 and _says_enough(first)
            is_plain |= len(answers) == 1 and f" {plain(subject)} " in f" {plain(answers[0])} "
            if kind:
                said = (*map(_cut, answers),)
                trait = _trait(own, [run] * len(own), subject * (not is_plain), kind, said, ease)
                yield _mostly(trait) if is_grid else trait


def _trait(
    own: Sequence[Given],
    places: Sequence[Sequence[int | None]],
    subject: str,
    kind: str,
    answers: tuple[str, ...],
    ease: float,
) -> Trait:
    pairs = [(given, np.array(run)) for given, run in zip(own, places, strict=True)]
    sums = np.sum([given.weights[:, run].sum(axis=1) for given, run in pairs], axis=0)
    people = np.max([given.people[:, run].sum(axis=1) for given, run in pairs], axis=0)
    bases = np.sum([given.weights.sum(axis=1) for given in own], axis=0)
    ease *= 0.3 ** is_non_answer(subject) * 0.45 ** sum(
        each.endswith("…") for each in (subject, *answers)
    )
    names = tuple(given.question.name for given in own)
    return Trait(names, subject, kind, answers, ratio(sums, bases), people, bases > 0, ease)


def _mostly(trait: Trait) -> Trait:
    """A grid is named for an answer only if most of a cluster's answers to it are that one."""
    return replace(trait, people=trait.people * (trait.shares > 0.5))


def _runs(size: int, is_ordered: bool) -> list[list[int]]:
    """Each answer; on a scale, also each end with its neighbours, up to the middle."""
    runs = [[at] for at in range(size)]
    for length in range(2, (size + (size == 3)) // 2 + 1) if is_ordered else ():
        runs += [list(range(length)), list(range(size - length, size))]
    return runs


def _place(places: Sequence[int], last: int) -> str:
    """Of a ranking. Its middle is no name."""
    if max(places) <= last / 2 and min(places) == 1:
        return "first" if len(places) == 1 else "top"
    return "bottom" if min(places) > last / 2 and max(places) == last else ""


def _worded(labels: Sequence[str], every: Sequence[str], is_ordered: bool) -> tuple[str, list[str]]:
    """The kind of wording, and the fewest words that stand for these answers and for no other."""
    rest = [each for each in every if each not in labels]
    replies = {_reply(each) for each in labels}
    if len(replies) == 1 and replies.isdisjoint(["", *map(_reply, rest)]):
        return "answers", [*replies]
    texts = dict(zip(every, without_marks(every), strict=True))
    words = [_STEP_NUMBER.sub("", texts[each]) for each in labels]
    if len(labels) == 1 or not is_ordered:
        return "answers", words
    core = min(words, key=len)
    if all(_is_stronger(each, core) for each in words):
        return "answers", [core]
    end = words[0] if labels[0] == every[0] else words[-1] if labels[-1] == every[-1] else ""
    has_numbers = not all(any(map(str.isalpha, each)) for each in labels)
    if any(map(str.isalpha, end)) and has_numbers and 2 * len(labels) <= len(every):
        return "toward", [end]
    return ("answers", words) if len(words) == 2 else ("run", [words[0], words[-1]])


def _reply(answer: str) -> str:
    """The "Yes" of "Yes, very rude"."""
    first = answer.partition(",")[0]
    return first if first in phrases("answers.yes") or first in phrases("answers.no") else ""


def _is_stronger(answer: str, core: str) -> bool:
    """As "Strongly agree" is of "Agree"."""
    words, own = plain(answer).split(), plain(core).split()
    more = [each for each in words if each not in own]
    is_negated = any(each in phrases("questions.negations") for each in more)
    has_core = bool(own) and len(words) - len(more) == len(own) and core[0].isalpha()
    return has_core and len(more) <= 1 and not is_negated


def _awkwardness(text: str) -> tuple[bool, int]:
    return text.endswith("…"), len(text)


def _cut(text: str) -> str:
    """At a word's end."""
    if len(text := printable(text)) <= _LONGEST:
        return text
    start = text[: _LONGEST - 25]
    return (start.rpartition(" ")[0] or start).rstrip(",;:") + "…"


def _is_a_word(name: str) -> bool:
    """Whether a column's name was written for a reader, as "Age group" was and "AGEGRP" was not."""
    return len(name) > 2 and name.replace(" ", "").isalpha() and name == name.capitalize()


def _is_empty(answer: str) -> bool:
    return any(answer in phrases(f"answers.{key}") for key in ("no", "none", "other"))


def _says_enough(answer: str) -> bool:
    """Whether it can be understood without its question, as "Jazz" can and "Twice" cannot."""
    first = answer.split()[0].rstrip(",") if answer.strip() else ""
    is_bare = any(x in phrases("answers.yes") or _is_empty(x) for x in (answer, first))
    counts = (own for x in languages() for _, own in valued_phrases("quantities.counts", x))
    is_bare = is_bare or any(answer in each for each in counts)
    has_words = sum(map(str.isalpha, answer)) > 2 and not any(map(str.isdigit, answer))
    return has_words and not (is_bare or first in phrases("questions.negations"))
