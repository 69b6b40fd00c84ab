"""What a definition states, in the same terms for every platform."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

from framestat._errors import FramestatError
from framestat._questionnaire.definitions.conditions import Condition
from framestat._text.debris import without_html

MOST_FIELDS = 100_000
_LONGEST_MARKUP, _LONGEST_TEXT = 50_000, 2_000
_MOST_ALIASES = 50
_UNSEEN = re.compile(r"(?is)<(style|script)\b.*?(?:</\1>|$)|<!--.*?(?:-->|$)")
_TIGHT_NUMBER = re.compile(r"^[A-Z]{1,2}\d+[a-z]?\.(?=[^\W\d]{2})")
_PIPED = re.compile(r"\$\{[^{}]{0,200}\}")

Form = Literal[
    "one",  # one of its answers
    "many",  # several of its answers in one cell
    "order",  # its answers in one cell, from the first place to the last
    "box",  # a tick for its only answer
    "place",  # an item's place in a ranking
    "number",
    "slider",
    "typed",  # words or a number
    "personal",  # something by which the respondent could be found
    "platform",
    "computed",  # by the form, or passed to it
    "unknown",
]


@dataclass(frozen=True)
class Answer:
    code: str
    label: str
    is_missing: bool = False
    aliases: tuple[str, ...] = ()
    """What an export may write in place of the label, such as its translations."""
    key: str = ""
    """By which conditions name it, if not by its code."""


@dataclass(frozen=True, eq=False)
class Field:
    """A column that an export of the survey may have."""

    key: str
    """By which conditions name it. A question's boxes share the key of their joined cell."""
    names: tuple[str, ...]
    """That its column may have, the likeliest first."""
    form: Form
    text: str = ""
    item: str = ""
    """Its own words, where the question has several columns."""
    question: str = ""
    """The code that the fields of one question share."""
    answers: tuple[Answer, ...] = ()
    is_ordered: bool = False
    """Whether the platform shows the answers as the steps of a scale."""
    shown_if: tuple[Condition, ...] | None = None
    """Some of the conditions that must all hold; none if all are asked; None if that is unknown."""
    section: str = ""
    ids: tuple[str, ...] = ()
    """The platform's own identifiers, which some exports give in a further header row."""
    headings: tuple[str, ...] = ()
    """Texts that an export may have in place of the name, or beside it."""

    @property
    def label(self) -> str:
        return " - ".join(filter(None, (self.text, self.item)))


@dataclass(frozen=True)
class Definition:
    title: str
    fields: tuple[Field, ...]


def definition_of(title: str, fields: Iterable[Field]) -> Definition:
    kept = tuple(islice(fields, MOST_FIELDS + 1))
    if len(kept) > MOST_FIELDS:
        raise FramestatError(
            f"it defines over {MOST_FIELDS:,} columns, which no export has; leave the definition "
            "out, or give a table of the columns' names and texts"
        )
    if not kept:
        raise FramestatError("it defines no question; export the definition again")
    return Definition(shown_text(title), kept)


def shown_text(markup: str) -> str:
    """What the respondents read, with an ellipsis where the platform filled something in."""
    text = without_html(_UNSEEN.sub(" ", markup[:_LONGEST_MARKUP]))
    if _PIPED.fullmatch(text):
        # Only its name tells it from the other answers.
        text = f"[{text[2:-1].rpartition('/')[2]}]"
    text = _TIGHT_NUMBER.sub(r"\g<0> ", _PIPED.sub("…", text))
    return "".join(filter(str.isprintable, text[:_LONGEST_TEXT])).strip()


def told_apart(answers: Iterable[Answer]) -> tuple[Answer, ...]:
    """Each with a code and a label of its own: a scale's middle steps often have no words."""
    by_code: dict[str, Answer] = {}
    for answer in answers:
        if (first := by_code.setdefault(answer.code, answer)).label != answer.label:
            # An export of codes cannot tell them apart.
            by_code[answer.code] = replace(
                first,
                label=f"{first.label} / {answer.label}"[:_LONGEST_TEXT],
                aliases=(*first.aliases[:_MOST_ALIASES], first.label, answer.label),
            )
    uses = Counter(answer.label or answer.code for answer in by_code.values())
    return tuple(
        replace(each, label=each.code)
        if not each.label
        else replace(each, label=f"{each.label} ({each.code})", aliases=(each.label, *each.aliases))
        if uses[each.label] > 1
        else each
        for each in by_code.values()
    )
