"""What variables are called, in full, in a sentence and on a map."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

from framestat._analysis.origin.provenance import Citation, Provenance
from framestat._text.labels import (
    Asked,
    Label,
    is_a_name,
    labelled,
    labelled_columns,
    opening_words,
    says_little,
    split_number,
    told_apart,
)
from framestat._text.printable import clipped, printed, shortened
from framestat._text.wording import Wording

_SHORTEST_STEM = 24
SPOKEN_LENGTH = 84
_LONGEST_SPOKEN = 220
"""Of a questionnaire's own words. Nearly every question is said whole."""
_OWN_WORDS_LENGTH = 60
TAG_LENGTH, _LONG_TAG_LENGTH = 28, 40
TRAILING = " \u00a0:"
_UNCITED = Citation("", "")


class VariableNames:
    """No two variables are cited alike. A CA's two are "rows" and "columns" here."""

    def __init__(
        self,
        titles: Mapping[str, str | None],
        variable_labels: Mapping[str, str],
        words: Wording,
        provenance: Provenance | None = None,
    ) -> None:
        self.words, self._variable_labels = words, variable_labels
        self._columns = {
            variable: words.say(f"findings.set.{variable}") if title is None else title
            for variable, title in titles.items()
        }
        self._positions = {name: at for at, name in enumerate(self._columns)}
        cited = provenance.citations if provenance else {}
        self._provenance = provenance
        self._citations = {name: cited[name] for name in self._columns if name in cited}

    def _say(self, key: str, /, **values: object) -> str:
        return self.words.say(f"naming.{key}", **values)

    def position(self, variable: str) -> int:
        return self._positions[variable]

    def knows(self, variable: str) -> bool:
        return variable in self._positions

    def label(self, variable: str) -> Label:
        """Its number, its stem and its own words, apart and whole."""
        return self._labels[variable]

    @cached_property
    def _labels(self) -> Mapping[str, Label]:
        known = _labels_in(self._provenance) if self._provenance else {}
        texts = {
            variable: self._variable_labels.get(column, column)
            for variable, column in self._columns.items()
            if variable not in known
        }
        return {**known, **labelled_columns(texts)}

    def _citation(self, variable: str) -> Citation:
        return self._citations.get(variable, _UNCITED)

    def question(self, variable: str) -> str:
        """The name of the question that it is an item or a box of, or else nothing."""
        return printed(self._citation(variable).question.rstrip(TRAILING))

    def asked(self, variable: str) -> str:
        """That question in its own words; nothing if the file gives none."""
        if not self.question(variable):
            return ""
        label = self.label(variable)
        return "" if label.is_code else printed(clipped(label.stem, _LONGEST_SPOKEN))

    def is_tick(self, variable: str) -> bool:
        return self._citation(variable).is_tick

    def column(self, variable: str) -> str:
        return printed(self._columns.get(variable, variable))

    def _text(self, variable: str) -> str:
        if variable in self._citations:
            label = self.label(variable)
            return self.column(variable) if label.is_code else printed(label.own or label.stem)
        column = self._columns.get(variable, variable)
        text = self._variable_labels.get(column)
        return printed(column if text is None else split_number(text, column)[1])

    def _under(self, text: str, variable: str) -> str:
        question = self.asked(variable)
        is_said = question.casefold() in text.casefold()
        return text if is_said else self._say("under", text=text, question=question)

    def _titled(self, text: str, variable: str) -> str:
        column = self.column(variable)
        if text in column:
            return column
        return self.words.say("findings.point", variable=column, label=text)

    def full(self, variable: str) -> str:
        """The question's text, if it is known; an item's, with its question."""
        return self._fulls.get(variable) or self._text(variable)

    def short(self, variable: str) -> str:
        """The question without the opening that it shares with others; an item's own words."""
        return self._shorts.get(variable) or self._text(variable)

    def spoken(self, variable: str) -> str:
        """In a sentence: the column's name, or the question if that name is only a code."""
        return self._spokens.get(variable) or self.column(variable)

    def tag(self, variable: str) -> str:
        """On a map, where there is room for a few words."""
        return self._tags.get(variable) or self.column(variable)

    @cached_property
    def _fulls(self) -> dict[str, str]:
        def choices(variable: str) -> list[str]:
            text = self._under(self._text(variable), variable)
            return [text, self._titled(text, variable)]

        return _told_apart(self._columns, choices)

    @cached_property
    def _shorts(self) -> dict[str, str]:
        def choices(variable: str) -> list[str]:
            text = self._stemless(self._text(variable))
            return [text, self._under(text, variable), self._titled(text, variable)]

        return _told_apart(self._columns, choices)

    @cached_property
    def _spokens(self) -> dict[str, str]:
        def choices(variable: str) -> list[str]:
            column = self.column(variable)
            if variable in self._citations:
                own = self._own_words(variable)
                return [own, self._under(own, variable), printed(self.label(variable).text), column]
            text = self._stemless(self._text(variable) if says_little(column) else column)
            return [shortened(text, SPOKEN_LENGTH), text, column]

        return _told_apart(self._columns, choices)

    @cached_property
    def _tags(self) -> dict[str, str]:
        def choices(variable: str) -> list[str]:
            spoken, column = self.spoken(variable), self.column(variable)
            if variable in self._citations:
                short = printed(self._citations[variable].title) or column
                is_better = len(spoken) <= _LONG_TAG_LENGTH or is_a_name(short)
                return [clipped(spoken, _OWN_WORDS_LENGTH) if is_better else short, short, column]
            column = self._stemless(column)
            short = spoken if len(spoken) <= TAG_LENGTH else shortened(column, _LONG_TAG_LENGTH)
            return [short, column]

        return _told_apart(self._columns, choices)

    def _own_words(self, variable: str) -> str:
        """Those of an item, a box or a question."""
        return clipped(self.words.answer(self._text(variable)), _LONGEST_SPOKEN)

    def mention(self, variable: str) -> str:
        """As a sentence's subject or object, where a question or a common word is quoted."""
        spoken = self.spoken(variable)
        return self.words.quote(spoken) if is_phrase(spoken) else spoken

    def mentions(self, variables: Iterable[str], limit: int) -> str:
        """A list of variables, all of them quoted if one is."""
        names = [(self.spoken(each), self.mention(each)) for each in variables]
        is_plain = all(spoken == mention for spoken, mention in names[: limit + 1])
        texts = (spoken if is_plain else self.words.quote(spoken) for spoken, _ in names)
        return self.words.listing(texts, limit)

    def says(self, label: str, variable: str) -> bool:
        """Whether the label names its variable, as "No sugar" does."""
        name, text = (
            re.findall(r"[^\W_]+", each.casefold()) for each in (self.tag(variable), label)
        )
        return len("".join(name)) > 2 and f" {' '.join(name)} " in f" {' '.join(text)} "

    @cached_property
    def stems(self) -> list[str]:
        """The long openings that batteries of questions share, where the endings tell them apart.

        Two batteries often ask about the same items, and then the opening is what differs.
        """
        batteries: dict[str, set[str]] = {}
        for text in (self._text(each) for each in self._columns if each not in self._citations):
            batteries.setdefault(text[:_SHORTEST_STEM], set()).add(text)
        endings = {
            stem: [text.removeprefix(stem) for text in texts]
            for texts in batteries.values()
            if len(texts) > 1 and len(stem := opening_words(texts)) >= _SHORTEST_STEM
        }
        uses = Counter(ending for own in endings.values() for ending in own)
        return [stem for stem, own in endings.items() if all(uses[each] == 1 for each in own)]

    def _stemless(self, text: str) -> str:
        stem = next((stem for stem in self.stems if text.startswith(stem)), None)
        return text if stem is None else "…" + text.removeprefix(stem)


def _labels_in(provenance: Provenance) -> Mapping[str, Label]:
    """Those of an older model are made from its citations."""
    if provenance.labels:
        return provenance.labels
    asked: dict[str, Asked] = {}
    for name, cited in provenance.citations.items():
        key = cited.question or name
        items = {**asked[key].items} if key in asked else {}
        items[name] = cited.words if cited.question else ""
        asked[key] = Asked(key, cited.question or cited.words, items)
    return labelled(asked.values()).variables


def _told_apart(variables: Iterable[str], choices: Callable[[str], list[str]]) -> dict[str, str]:
    return told_apart({variable: choices(variable) for variable in variables})


def is_phrase(text: str) -> bool:
    return len(text.split()) > 3 or text.endswith("?") or text[:1].islower()
