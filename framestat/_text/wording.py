"""Sentences by key. Each language is a folder of TOML files under templates/wording."""

import os
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from framestat._errors import FramestatError, quoted

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the templates inside the package; a checkout has them beside it.
TEMPLATES = _PACKAGE / "_templates"
if not TEMPLATES.is_dir():
    TEMPLATES = _PACKAGE.parent / "templates"

MOST_NAMED = 6
"""In a sentence of the findings, a longer list of names ends in a count."""

Language = str | os.PathLike[str]
"""The code of a language that is shipped, or a folder of TOML files."""


@dataclass(frozen=True)
class Note:
    """A choice that was made, as data: the key of its sentence, and JSON values to fill it."""

    key: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def text(self, language: Language = "en") -> str:
        return self.said(wording(language))

    def said(self, words: "Wording") -> str:
        clauses = {
            name: Note(*own["note"]).said(words)
            for name, own in self.values.items()
            if isinstance(own, Mapping) and own.keys() == {"note"}
        }
        return words.say(f"notes.{self.key}", **{**self.values, **clauses})

    def as_clause(self) -> dict[str, Any]:
        """As a value of another note, to be said in the same language."""
        return {"note": [self.key, dict(self.values)]}


class Wording:
    """One language's sentences, which are Jinja templates, and its way of writing numbers."""

    def __init__(self, language: str, entries: Mapping[str, Any], most_listed: int = 30) -> None:
        import jinja2

        self.language = language
        self.entries = entries
        self.most_listed = most_listed
        self.filters: dict[str, Callable[..., str]] = {
            "number": self.number,
            "percent": self.percent,
            "spelled": self.spelled,
            "quote": self.quote,
            "listing": self.listing,
            "pair": self.pair,
        }
        # A sentence is compiled for a use or two, which would not repay optimising it.
        self._jinja = jinja2.Environment(undefined=jinja2.StrictUndefined, optimized=False)
        self._jinja.filters.update(self.filters)
        self._compiled: dict[str, jinja2.Template] = {}

    def say(self, key: str, /, **values: object) -> str:
        """Plain text, not markup. The key is `file.table.entry`."""
        import jinja2

        source = self.entries[key]
        if "{" not in source:
            return source.strip()
        try:
            if key not in self._compiled:
                self._compiled[key] = self._jinja.from_string(source)
            return self._compiled[key].render(values).strip()
        except jinja2.TemplateError as error:
            raise FramestatError(
                f"the sentence {key!r} of language {self.language!r} cannot be filled: {error}; "
                f"correct it, using the values {quoted(values, 20)}"
            ) from error

    def __reduce__(self) -> tuple[object, ...]:
        return Wording, (self.language, self.entries, self.most_listed)

    @cached_property
    def terse(self) -> "Wording":
        """The same sentences, with no list longer than a reader takes in."""
        return Wording(self.language, self.entries, MOST_NAMED)

    def overlaid(self, prefix: str) -> "Wording":
        """With each entry under this prefix in place of the one that the rest of its key names."""
        near = self.entries
        near = near.beside(prefix) if isinstance(near, _ShippedEntries) else near
        own = {k.removeprefix(prefix): v for k, v in near.items() if k.startswith(prefix)}
        if all(self.entries.get(key) == entry for key, entry in own.items()):
            return self
        return Wording(self.language, {**self.entries, **own}, self.most_listed)

    def number(self, value: float, decimals: int = 0, signed: bool = False) -> str:
        """With fixed decimals and a true minus sign. What rounds to zero has no sign."""
        digits = f"{abs(value):,.{decimals}f}"
        sign = "" if not digits.strip("0.,") else "−" if value < 0 else "+" if signed else ""
        marks = {",": self.entries["format.thousands"], ".": self.entries["format.decimal"]}
        return sign + digits.translate(str.maketrans(marks))

    def percent(self, share: float, decimals: int = 1) -> str:
        return self.number(100 * share, decimals) + self.entries["format.percent"]

    def spelled(self, count: int) -> str:
        """A small count as a word."""
        small = self.entries["format.small_numbers"]
        return small[count] if 0 <= count < len(small) else self.number(count)

    def quote(self, text: object) -> str:
        opening, closing = self.entries["format.quotes"]
        return f"{opening}{text}{closing}"

    def answer(self, label: str) -> str:
        """As it is, but for "Other", under which rare and typed answers are pooled."""
        return self.say("format.other") if label == "Other" else label

    def pair(self, category: Iterable[str]) -> str:
        """A category with its variable."""
        variable, label = category
        return self.say("format.pair", variable=variable, label=label)

    def listing(self, items: Iterable[object], limit: int = 30) -> str:
        """a, b and c; or, past the limit, a, b and 7 more."""
        texts = [str(item) for item in items]
        limit = min(limit, self.most_listed)
        if len(texts) > limit + 1:
            texts = [*texts[:limit], self.say("format.more", count=len(texts) - limit)]
        start = self.entries["format.comma"].join(texts[:-1])
        return f"{start}{self.entries['format.and']}{texts[-1]}" if start else "".join(texts)


def paragraph(*sentences: str) -> str:
    """The sentences that are not empty, one after another."""
    return " ".join(sentence for sentence in sentences if sentence)


def languages() -> list[str]:
    return sorted(folder.name for folder in (TEMPLATES / "wording").iterdir() if folder.is_dir())


def read_entries(folder: Path, pattern: str = "*.toml") -> dict[str, Any]:
    """The entries of a folder's TOML files, under dotted keys that begin with the file's stem."""
    return {
        key: value
        for file in sorted(folder.glob(pattern))
        for key, value in flattened(file.stem, tomllib.loads(file.read_text(encoding="utf-8")))
    }


def flattened(prefix: str, table: Mapping[str, object]) -> Iterable[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from flattened(f"{prefix}.{key}", value)
        else:
            yield f"{prefix}.{key}", value


class _ShippedEntries(Mapping[str, Any]):
    """A file is read when a key first names it: a summary needs few of them."""

    def __init__(self, language: str) -> None:
        self._language = language

    def beside(self, key: str) -> Mapping[str, Any]:
        """Those of the files that could hold this key."""
        return _shipped_entries(self._language, key.partition(".")[0])

    def __getitem__(self, key: str) -> Any:
        return self.beside(key)[key]

    def __iter__(self) -> Iterator[str]:
        stems = _stems("en") | _stems(self._language)
        return (key for stem in sorted(stems) for key in self.beside(stem))

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _stems(language: str) -> set[str]:
    files = (TEMPLATES / "wording" / language).glob("*.toml")
    return {file.name.partition(".")[0] for file in files}


@cache
def _shipped_entries(language: str, stem: str) -> dict[str, Any]:
    folder = TEMPLATES / "wording" / language
    own = read_entries(folder, f"{stem}.*toml") if stem in _stems(language) else {}
    return own if language == "en" else _shipped_entries("en", stem) | own


@cache
def _shipped(language: str) -> Wording:
    return Wording(language, _ShippedEntries(language))


def wording(language: Language = "en") -> Wording:
    """A shipped language, or a folder named by its language's code.

    What a folder lacks comes from the shipped language of that code, or else from English.
    """
    shipped = languages()
    if isinstance(language, str) and language in shipped:
        return _shipped(language)
    folder = Path(language).expanduser() if isinstance(language, str | os.PathLike) else None
    if folder is None or not language or not os.path.isdir(folder):
        raise FramestatError(
            f"language={language!r} is not known; choose from {quoted(shipped)}, or give the "
            f"path of a translated copy of the folder {str(TEMPLATES / 'wording' / 'en')!r}"
        )
    code = folder.resolve().name
    base = _shipped(code if code in shipped else "en").entries
    try:
        own = read_entries(folder)
    except (OSError, ValueError) as error:
        raise FramestatError(
            f"cannot read the wording in {str(folder)!r}: {error}; its files must be TOML in UTF-8"
        ) from error
    if not own.keys() & base.keys():
        raise FramestatError(
            f"the folder {str(folder)!r} holds no wording; copy into it the files of "
            f"{str(TEMPLATES / 'wording' / 'en')!r}, and translate them"
        )
    for key in own.keys() & base.keys():
        if type(own[key]) is not type(base[key]):
            raise FramestatError(f"{key!r} in {str(folder)!r} must be written like {base[key]!r}")
    return Wording(code, {**base, **own})
