"""What variables, categories and axes are called in sentences and on figures."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import takewhile

from framestat._analysis.fit import Fit
from framestat._frames.answers import MISSING
from framestat._wording import Wording

MOST_IN_A_LEGEND = 12
_SHORTEST_STEM = 24
_SPOKEN_LENGTH = 84
_TAG_LENGTH = 28
_CODE = re.compile(r".*[\d_].*|.{1,2}")
# Control characters, lone surrogates, and the marks that reverse the text after them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+"
)


def printable(text: str) -> str:
    """On one line, without the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text)


def shortened(text: str, length: int) -> str:
    """Cut in the middle, because the questions of a battery differ only at their end."""
    if len(text) <= length:
        return text
    head, tail = text[: length // 3], text[len(text) - (length - length // 3 - 2) :]
    if " " in head[len(head) // 2 :]:
        head = head.rpartition(" ")[0]
    if " " in tail[: len(tail) // 2]:
        tail = tail.partition(" ")[2]
    return f"{head}… {tail}"


class Naming:
    """A CA's two variables are "rows" and "columns" here, whatever their titles."""

    def __init__(self, fit: Fit, words: Wording) -> None:
        self.words = words
        self._fit = fit
        self._columns = {
            variable: words.say(f"findings.set.{variable}") if title is None else title
            for variable, title in fit.titles.items()
        }
        self._spoken: dict[str, str] = {}
        self._positions = {name: at for at, name in enumerate(self._columns)}

    def position(self, variable: str) -> int:
        """Settles the variable's colour and marker."""
        return self._positions[variable]

    def knows(self, variable: str) -> bool:
        return variable in self._positions

    def column(self, variable: str) -> str:
        return printable(self._columns.get(variable, variable))

    def full(self, variable: str) -> str:
        """The question's text, if it is known."""
        column = self._columns.get(variable, variable)
        return printable(self._fit.variable_labels.get(column, column))

    def spoken(self, variable: str) -> str:
        """In a sentence: the column's name, or the question if that name is only a code."""
        if variable not in self._spoken:
            column = self.column(variable)
            text = self._stemless(self.full(variable) if _CODE.fullmatch(column) else column)
            self._spoken[variable] = self._distinct(text, variable, _SPOKEN_LENGTH)
        return self._spoken[variable]

    def mention(self, variable: str) -> str:
        """As a sentence's subject or object, where a question or a common word is quoted."""
        spoken = self.spoken(variable)
        is_phrase = len(spoken.split()) > 3 or spoken.endswith("?") or spoken[:1].islower()
        return self.words.quote(spoken) if is_phrase else spoken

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

    def tag(self, variable: str) -> str:
        """On a map, where there is room for a few words."""
        spoken = self.spoken(variable)
        if len(spoken) <= _TAG_LENGTH:
            return spoken
        return self._distinct(self._stemless(self.column(variable)), variable, _TAG_LENGTH + 12)

    def brief(self, variable: str) -> str:
        """The question without the opening that it shares with others."""
        return self._stemless(self.full(variable))

    @cached_property
    def stems(self) -> list[str]:
        """The long openings that batteries of questions share, where the endings tell them apart.

        Two batteries often ask about the same items, and then the opening is what differs.
        """
        batteries: dict[str, set[str]] = {}
        for text in map(self.full, self._columns):
            batteries.setdefault(text[:_SHORTEST_STEM], set()).add(text)
        endings = {
            stem: [text.removeprefix(stem) for text in texts]
            for texts in batteries.values()
            if len(texts) > 1 and len(stem := _shared_words(texts)) >= _SHORTEST_STEM
        }
        uses = Counter(ending for own in endings.values() for ending in own)
        return [stem for stem, own in endings.items() if all(uses[each] == 1 for each in own)]

    def _stemless(self, text: str) -> str:
        stem = next((stem for stem in self.stems if text.startswith(stem)), None)
        return text if stem is None else "…" + text.removeprefix(stem)

    def _distinct(self, text: str, variable: str, length: int) -> str:
        """Shortened, unless another variable would then read the same."""
        short = shortened(text, length)
        rivals = (self.brief(other) for other in self._columns if other != variable)
        if short != text and any(shortened(rival, length) == short for rival in rivals):
            return text
        return short

    def category(self, label: str) -> str:
        return self.words.say("findings.missing") if label == MISSING else printable(label)

    def quoted(self, label: str) -> str:
        return self.words.quote(shortened(self.category(label), _SPOKEN_LENGTH))

    def point(self, variable: str, label: str, *, alone: bool = False) -> str:
        """A category on a figure, with its variable if it needs it or has no legend (`alone`)."""
        text = shortened(self.category(label), 2 * _TAG_LENGTH)
        if variable not in self._categories:
            return text
        if variable in self._numeric:
            return self.tag(variable)
        if (alone or variable in self._ambiguous) and not self.says(label, variable):
            return self.words.say("findings.point", variable=self.tag(variable), label=text)
        return text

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
            flags = [uses[x] > 1 or _is_code(x) for x in labels if x != MISSING]
            return 2 * sum(flags) >= len(flags)

        return {name for name, labels in self._categories.items() if unclear(labels)}

    def axis(self, index: int) -> str:
        """The axis's number, with its name if it has one."""
        name = printable(self._fit.axes.names.get(index + 1, ""))
        return self.words.say("findings.axis.title", number=index + 1, name=name)


def _shared_words(texts: Iterable[str]) -> str:
    columns = zip(*(text.split(" ")[:-1] for text in texts), strict=False)
    return "".join(f"{words[0]} " for words in takewhile(lambda own: len(set(own)) == 1, columns))


def _is_code(label: str) -> bool:
    wide = any(unicodedata.east_asian_width(letter) == "W" for letter in label)
    return not wide and len(label) == 1 and label.isalnum()
