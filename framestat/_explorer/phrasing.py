"""The library's messages name keywords and calls. On the page they must name controls."""

import re
from collections.abc import Callable
from functools import cache

from framestat._errors import one_or_several
from framestat._explorer.choices import READING, SETTABLE
from framestat._explorer.messages import Said
from framestat._explorer.translating import QUOTED, clauses_of, translated
from framestat._text.phrasing import Phrasing
from framestat._text.wording import wording

_KEYWORD = re.compile(r"\b[a-z_]{3,}=\S")
_MARKS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space", ".": "point"}
_MARKS |= {"'": "apostrophe", '"': "quotes", "": "none", "False": "none"}
# What stands in braces is the key of a control's words.
_WAYS_OUT = {
    "as_numbers": "choose {method.mixed} under {step.model}",
    "crosstab": "choose {method.crosstab}",
    "larger_class": "tick more answers under {label.members}",
    "more_questions": "tick more questions",
    "name_labels": "choose the column of {label.labels}",
    "revise_question": "change its kind or its role under {step.data}",
    "revise_roles": "change the roles under {step.data}",
    "weights": "choose their column as {label.weights}",
    "write_zero": "{}; for raw data, choose {method.crosstab}",
}


def with_controls(message: str, language: str) -> str:
    if isinstance(message, Said):
        return message.note.text(language)
    text = message if language == "en" else translated(message, language)
    return _without_code(_rephraser(language)(text))


def _without_code(text: str) -> str:
    """Advice that still names a keyword is for Python, as the page has no such control."""

    def is_code(piece: str) -> bool:
        return bool(_KEYWORD.search(re.sub(QUOTED, "", piece)))

    kept: list[tuple[str, str]] = []
    for clause, end in clauses_of(text):
        pieces = clause.split(", or ")
        if not kept or not is_code(pieces[0]):
            kept.append((", or ".join(pieces[:1] + [x for x in pieces[1:] if not is_code(x)]), end))
        else:
            kept[-1] = (kept[-1][0].rstrip(), end)
    return "".join(clause + end for clause, end in kept)


@cache
def _rephraser(language: str) -> Callable[[str], str]:
    words = wording(language)

    def said(*keys: str) -> str | None:
        return next(filter(None, (words.entries.get(f"explorer.{key}") for key in keys)), None)

    def filled(text: str) -> str:
        return re.sub(r"\{([\w.]+)\}", lambda key: words.quote(said(key[1])), text)

    labels = {key: said(f"label.{key}", f"read.{key}") for key in (*SETTABLE, *READING)}
    labels["n_axes"], labels["n_clusters"] = labels.pop("axes"), labels.pop("segments")

    def given(key: str, value: object) -> str:
        own = [f"{key.removeprefix('n_')}.{value}", f"segment_{key}.{value}"]
        own += [f"mark.{_MARKS.get(str(value))}", f"read.{value}"] * (key in READING)
        values = (
            [x for own in value.values() for x in one_or_several(own)]
            if type(value) is dict
            else value
        )
        option = said(*own) or words.listing(one_or_several(values), 3) or said("none")
        return words.quote(words.say("findings.point", variable=labels[key], label=option))

    keywords = {key: words.quote(label) for key, label in labels.items() if label}
    ways_out = {key: filled(text) for key, text in _WAYS_OUT.items()}
    return Phrasing(keywords, given, ways_out, "choose")
