"""Short names for a map, in the questions' own words and in their own order."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile

from framestat._text.debris import SENTENCE_END
from framestat._text.labels import capitalised
from framestat._text.lexicon import is_set, languages, phrases, plain, shared_start

LONGEST_NAME = 40
_LONGEST_TITLE, _CUT_TITLE, _WHOLE_QUESTION = 66, 48, 85
_ASIDE = re.compile(r"\s*\([^()]*\)")
_NUMBERING = re.compile(r"^(?:[A-Z]{0,2}\d+[a-z]?[.):]\s+)")
_MARKS = re.compile(r'[¿¡?!"“”«»*]')
_LONGEST_TAG = 16
_MOST_WORDS = 80


def without_instructions(text: str) -> str:
    """The question without "Tick all that apply" and the like."""
    instructions = phrases("questions.instructions")
    text = _ASIDE.sub(lambda aside: "" if instructions.find(aside[0]) else aside[0], text)
    first, *rest = SENTENCE_END.split(text)
    return " ".join([first, *(each for each in rest if not instructions.find(each))]).strip()


def without_shared_opening(items: Sequence[str]) -> list[str]:
    """Long items of one question, less an opening such as "Star Wars: "."""
    if len(items) < 2 or max(map(len, items)) <= LONGEST_NAME - _LONGEST_TAG // 2:
        return list(items)
    shared = shared_start(list(items))
    cut = max(shared.rfind(": "), shared.rfind(" - ") + 1)
    return [item[cut + 2 :] if cut > 0 and item[cut + 2 :] else item for item in items]


class Shortener:
    """Drops the small words of the survey's language, and then cuts the end off."""

    def __init__(self, texts: Iterable[str]) -> None:
        words = Counter(word for text in set(texts) if " " in text for word in plain(text).split())

        def hits(language: str) -> int:
            own = (phrases(f"questions.{key}", language) for key in ("fillers", "links"))
            return sum(words[plain(word)] for each in own for word in each.phrases)

        language = max(languages(), key=hits)
        self._fillers = phrases("questions.fillers", language)
        self._links = phrases("questions.links", language)
        self._has_headlines = is_set("questions.headlines", language)

    def __call__(self, text: str, longest: int = LONGEST_NAME) -> str:
        core = without_instructions(text) or text
        if len(core) > longest:
            core = self._core(core)
        if len(core) <= longest:
            return core
        if not self._has_headlines and len(rest := self._after_opening(core)) <= longest:
            return rest
        return self._cut(self._words(core), longest) or core[: longest - 1] + "…"

    def title(self, text: str) -> str:
        """For a sentence, where there is more room than on a map and grammar matters."""
        core = self._core(without_instructions(text) or text)
        if self._has_headlines:
            sizes = (LONGEST_NAME, _LONGEST_TITLE)
            names = [*(self(text, size) for size in sizes), core]
            whole = (name for name in names if name[-1:] != "…" and len(name) < _WHOLE_QUESTION)
            return next(whole, self(text, _CUT_TITLE))
        if len(core) <= _LONGEST_TITLE:
            return core
        words = core[:_LONGEST_TITLE].split()[:-1] or [core[: _LONGEST_TITLE - 1]]
        while len(words) > 1 and (words[-1] in self._links or words[-1] in self._fillers):
            words.pop()
        return " ".join(words).rstrip(",;:.") + "…"

    def _after_opening(self, text: str) -> str:
        words, kept = _bare_words(text), self._words(text)
        first = next((word for word in kept if word not in self._links), None)
        return capitalised(" ".join(words[words.index(first) :])).rstrip(",;:.") if first else text

    def apart(self, text: str, rivals: Sequence[str], longest: int) -> str:
        """A name that skips to where the text differs from others that begin like it."""
        words = self._words(text)
        shared = max(_n_shared(words, self._words(rival)) for rival in rivals)
        if not 1 < shared < len(words):
            return self(text, longest)
        head = self._cut(words[:shared], longest // 2).removesuffix("…")
        tail = self._cut(words[shared:], longest - len(head) - 2)
        first = next((word for word in words[shared:] if word not in self._links), "")
        return f"{head}… {first[:1]}{tail[1:]}" if head and tail else self(text, longest)

    def tag(self, question: str, rivals: Iterable[str]) -> str:
        """Its first word or two that the other questions do not have."""
        taken = {word for rival in rivals for word in plain(self._core(rival)).split()}
        words = self._words(self._core(question))
        own = [word not in self._links and plain(word) not in taken for word in words]
        if not any(own):
            return self(question, _LONGEST_TAG)
        start = own.index(True)
        pair = " ".join(words[start : start + 2])
        tag = pair if all(own[start : start + 2]) and len(pair) <= _LONGEST_TAG else words[start]
        return capitalised(tag[:_LONGEST_TAG].rstrip(",;:."))

    @staticmethod
    def _core(text: str) -> str:
        """The sentence that asks, without its asides."""
        sentences = SENTENCE_END.split(_NUMBERING.sub("", text))
        core = next((each for each in sentences if "?" in each), sentences[0])
        if (start := core.rfind("¿")) > 0:
            core = "¿" + capitalised(core[start + 1 :])
        return _ASIDE.sub("", core) or core

    def _words(self, text: str) -> list[str]:
        words = _bare_words(text)
        dropped = set()
        for at, word in enumerate(words):
            if " ".join(words[at : at + 2]) in self._fillers and at + 1 < len(words):
                dropped |= {at, at + 1}
            # A lone capital, as in "Episode I" or "Plan A", is no small word.
            elif word in self._fillers and word not in self._links and not (at and word.isupper()):
                dropped.add(at)
        return [word for at, word in enumerate(words) if at not in dropped]

    def _cut(self, words: Sequence[str], longest: int) -> str:
        kept: list[str] = []
        is_cut = False
        for word in words:
            if word in self._links and (not kept or kept[-1] in self._links):
                continue
            if is_cut := len(" ".join([*kept, word])) >= longest:
                break
            kept.append(word)
        clauses = [at + 1 for at, word in enumerate(kept) if word[-1] in ",;:" and at > 1]
        if is_cut and clauses:
            kept = kept[: clauses[-1]]
        while kept and kept[-1] in self._links:
            kept.pop()
        name = capitalised(" ".join(kept).rstrip(",;:."))
        return name + "…" * (is_cut and bool(name))


def _bare_words(text: str) -> list[str]:
    return _MARKS.sub("", text.rpartition("?")[0] or text).split()[:_MOST_WORDS]


def _n_shared(first: Sequence[str], second: Sequence[str]) -> int:
    return sum(
        1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))
    )
