"""What categories and axes are called, beside their variables, in sentences and on figures."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from framestat._frames.answers import MISSING
from framestat._interpretation.hues import Hues
from framestat._interpretation.variable_names import (
    SPOKEN_LENGTH,
    TAG_LENGTH,
    TRAILING,
    is_phrase,
)
from framestat._text.labels import is_a_lone_sign
from framestat._text.printable import LONGEST_LABEL, printable, printed, shortened
from framestat._text.wording import Note

_LISTED_LENGTH = 120
_UNTICKED, _TICKED = "No", "Yes"


class Naming(Hues):
    def category(self, label: str) -> str:
        if label == MISSING:
            return self.words.say("findings.missing")
        first, mark, last = label.partition(" … ")
        if mark and label in self._merged:
            label = self._say("run", first=first, last=last, count=3, places=False)
        return printed(self.words.answer(label))

    @cached_property
    def _merged(self) -> set[str]:
        """The labels that were made up for several steps of a scale."""
        variables = self._fit.variables.inventory.variables if self._fit.variables else ()
        columns = [each.column for each in variables] + [x.column for x in self._fit.supplements]
        pairs = {pair for column in columns for pair in column.recoding}
        return {into for _, into in pairs} - {label for label, _ in pairs}

    def quoted(self, label: str) -> str:
        return self.words.quote(shortened(self.category(label), 2 * SPOKEN_LENGTH))

    def is_box(self, variable: str, label: str | None) -> bool:
        return self.is_tick(variable) and label in (_TICKED, _UNTICKED)

    def is_unticked(self, variable: str, label: str) -> bool:
        return self.is_tick(variable) and label == _UNTICKED

    def _box(self, words: str, label: str | None) -> str:
        return self._say("unticked", box=words) if label == _UNTICKED else words

    def _answered(self, asked: str, answer: str) -> str:
        """A question mark needs no colon after it."""
        if asked.endswith("?"):
            return f"{asked} {answer}"
        return self.words.say("findings.point", variable=asked, label=answer)

    def answer(self, variable: str, label: str) -> str:
        """A category in a table, where its variable or its question stands beside it."""
        if self.is_box(variable, label):
            return self._box(self.item(variable), label)
        return self.category(label)

    def end(self, variable: str, high: bool = True, *, quoted: bool = True) -> str:
        """An end of a scale in words that is read as numbers; for any other variable, nothing."""
        ends = self._citation(variable).ends
        if ends and self.is_ranked(variable) and "1" in ends:
            return self._say("first" if ends[high] == "1" else "last")
        # "Toward 6" says less than "high values".
        if ends is None or not any(map(str.isalpha, "".join(ends))):
            return ""
        return (self.quoted if quoted else self.category)(ends[high])

    @cached_property
    def _rankings(self) -> set[str]:
        questions = self._fit.provenance.questions if self._fit.provenance else ()
        return {printed(each.name.rstrip(TRAILING)) for each in questions if each.kind == "rank"}

    def run(self, variable: str, labels: Sequence[str], *, quoted: bool = False) -> str:
        """Neighbouring steps of a scale, or places in a ranking."""
        has_words = any(map(str.isalpha, "".join(labels)))
        name = self.quoted if has_words and (quoted or len(labels) > 1) else self.category
        ends = {"first": name(labels[0]), "last": name(labels[-1])}
        return self._say("run", **ends, count=len(labels), places=self.is_ranked(variable))

    def is_ranked(self, variable: str) -> bool:
        return self.question(variable) in self._rankings

    def heading(self, variable: str, *, short: bool = False) -> str:
        """Over a question's items: its words, with the high end if its scales all have the same."""
        question = self.question(variable)
        end = self._shared_ends.get(question)
        question = question if short else self.asked(variable) or question
        return self._say("scale", variable=question, end=end) if end else question

    @cached_property
    def _shared_ends(self) -> dict[str, str]:
        ends: dict[str, set[str]] = {}
        for variable in filter(self.question, self._citations):
            ends.setdefault(self.question(variable), set()).add(self.end(variable, quoted=False))
        return {question: own.pop() for question, own in ends.items() if len(own) == 1}

    def entry(self, variable: str, label: str | None) -> str:
        """A point in a table, under its `heading` if any. A numeric variable has no label."""
        item = self.item(variable)
        if label is None:
            is_said = self.question(variable) in self._shared_ends
            end = "" if is_said else self.end(variable, quoted=False)
            return self._say("scale", variable=item, end=end) if end else item
        if self.is_box(variable, label) or not self.question(variable):
            return self.answer(variable, label)
        return self._answered(item, self.category(label))

    def arrow(self, variable: str, high: bool = True) -> str:
        """A numeric variable on a figure, at one of its ends."""
        end = shortened(self.end(variable, high, quoted=False), TAG_LENGTH)
        tag = self.tag(variable)
        return self._say("scale", variable=tag, end=end) if end else tag

    def point(self, variable: str, label: str, *, alone: bool = False) -> str:
        """A category on a figure, with its variable if it needs it or has no legend (`alone`)."""
        text = self.category(label)
        text = shortened(_folded(text) if variable in self._citations else text, 2 * TAG_LENGTH)
        if variable not in self._categories:
            return text
        if variable in self._numeric:
            return self.arrow(variable)
        if self.is_box(variable, label):
            return self._box(self.tag(variable), label)
        alone = alone or not self.is_keyed(variable) or variable in self._ambiguous
        if alone and not self.says(label, variable):
            return self._answered(self.tag(variable), text)
        return text

    def cited(self, variable: str) -> str:
        """Quoted, with its question if it is an item or a box."""
        return self._under(self.words.quote(self.item(variable)), variable)

    def pair(self, variable: str, label: str) -> str:
        """One category in a sentence."""
        return self.phrases([(variable, label)])[0]

    def phrases(self, points: Iterable[tuple[str, str | None]], *, low: bool = False) -> list[str]:
        """For a sentence. A point is a variable with a category, or with None if it is numeric.

        Points that can share a phrase do: the boxes of a question, the items that have the same
        answers, and scales with the same end, which is the high one unless `low`.
        """
        chosen: dict[str, list[str | None]] = {}
        for variable, label in points:
            chosen.setdefault(variable, []).append(label)
        sharing: dict[tuple[str, str, tuple[str | None, ...]], list[str]] = {}
        for variable, labels in chosen.items():
            is_box = len(labels) == 1 and self.is_box(variable, labels[0])
            end = self.end(variable, not low) if labels == [None] else ""
            key = (self.question(variable), end, () if is_box else tuple(labels))
            sharing.setdefault(key, []).append(variable)
        phrases = []
        for (_, end, shared), variables in sharing.items():
            if not shared:
                ticked, blank = (
                    [self.words.quote(self.item(x)) for x in variables if chosen[x] == [label]]
                    for label in (_TICKED, _UNTICKED)
                )
                text = self._say("boxes", ticked=ticked, blank=blank)
            elif shared == (None,):
                side = "low" if low else "high"
                text = self._say("toward" if end else side, end=end, items=self._items(variables))
            else:
                text = self._answers(variables, [label for label in shared if label is not None])
            question = self.asked(variables[0])
            is_said = all(question.casefold() in self.item(x).casefold() for x in variables)
            phrases.append(text if is_said else self._say("under", text=text, question=question))
        # Without its variable, a category could seem to belong to the one that follows it.
        closing = self.words.entries["format.quotes"][1]
        return sorted(phrases, key=lambda phrase: phrase.endswith(closing))

    def _answers(self, variables: Sequence[str], labels: Sequence[str]) -> str:
        listed = self.words.listing(map(self.quoted, labels))
        if self.question(variables[0]):
            return self._say("items", labels=listed, items=self._items(variables))
        is_plain = all(self.says(label, variable) for label in labels for variable in variables)
        if is_plain or self._fit.variables is None:
            return listed
        names = list(map(self.spoken, variables))
        return self.words.say("findings.group", labels=listed, variables=names)

    def listed(self, variable: str) -> str:
        """In a list that shows what is a box or a rank, so that only like ones are namesakes."""
        own = self._own_words(variable)
        is_alone = self.question(variable) and self._namesakes[own, self._form(variable)] == 1
        return own if is_alone else self.spoken(variable)

    def _form(self, variable: str) -> tuple[bool, bool]:
        return self.is_tick(variable), self.is_ranked(variable) and variable in self._numeric

    @cached_property
    def _namesakes(self) -> Counter[tuple[str, tuple[bool, bool]]]:
        return Counter((self._own_words(x), self._form(x)) for x in self._citations)

    def item(self, variable: str) -> str:
        """Without the question, which is given once for all its items."""
        own, spoken = self._own_words(variable), self.spoken(variable)
        return own if spoken == self._under(own, variable) else spoken

    def _items(self, variables: Sequence[str]) -> list[str]:
        texts = list(map(self.item, variables))
        return list(map(self.words.quote, texts)) if any(map(is_phrase, texts)) else texts

    @cached_property
    def _categories(self) -> dict[str, tuple[str, ...]]:
        fit = self._fit
        variables = fit.variables.inventory.variables if fit.variables else ()
        active = {variable.name: variable.categories for variable in variables}
        return {**active, **{each.name: each.categories for each in fit.supplements}}

    @cached_property
    def _numeric(self) -> set[str]:
        return {name for name, labels in self._categories.items() if not labels}

    @cached_property
    def _ambiguous(self) -> set[str]:
        """Variables whose labels are mostly those of others, or are mere codes."""
        uses = Counter(label for labels in self._categories.values() for label in labels)

        def unclear(labels: Iterable[str]) -> bool:
            flags = [uses[x] > 1 or is_a_lone_sign(x) for x in labels if x != MISSING]
            return 2 * sum(flags) >= len(flags)

        return {name for name, labels in self._categories.items() if unclear(labels)}

    def note(self, note: Note) -> str:
        """With its lists cut short."""
        return printable(Note(note.key, _cut(note.values)).said(self.words.terse))

    def axis(self, index: int) -> str:
        """The axis's number, with its name if it has one."""
        name = printed(self._fit.axes.names.get(index + 1, ""))
        return self.words.say("findings.axis.title", number=index + 1, name=name)


def _cut(value: Any, length: int = LONGEST_LABEL) -> Any:
    """A note's values, with no label beyond the longest that is printed, or in a list is read."""
    if isinstance(value, Mapping):
        return {key: _cut(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_cut(each, _LISTED_LENGTH) for each in value]
    return shortened(value, length) if isinstance(value, str) else value


def _folded(label: str) -> str:
    """Two merged steps in fewer words: "Agree / Strongly agree" is "(Strongly) agree"."""
    short, *longer = sorted(label.split(" / "), key=len)
    if len(longer) == 1 and longer[0].lower().endswith(f" {short.lower()}"):
        return f"({longer[0][: -len(short) - 1]}) {longer[0][-len(short) :]}"
    return label
