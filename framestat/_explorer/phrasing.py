"""The library's messages name keywords and calls. On the page they must name controls."""

import re
from collections.abc import Callable
from functools import cache

from framestat._errors import one_or_several
from framestat._explorer.choices import READING, SETTABLE
from framestat._text.phrasing import Phrasing
from framestat._text.wording import wording

_MARKS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space", ".": "point"}
_MARKS |= {"'": "apostrophe", '"': "quotes", "": "none", "False": "none"}
# What stands in braces is the key of a control's words.
_WAYS_OUT = {
    "as_numbers": "choose {method.mixed} under {step.model}",
    "crosstab": "choose {method.crosstab}",
    "larger_class": "tick more answers under {label.members}",
    "more_questions": "tick more questions",
    "name_labels": "choose the column of {label.labels}",
    "revise_kinds": "change the kinds under {step.data}",
    "revise_question": "change its kind or its role under {step.data}",
    "revise_roles": "change the roles under {step.data}",
    "weights": "choose their column as {label.weights}",
    "write_zero": "{}; for raw data, choose {method.crosstab}",
}


def with_controls(message: str, language: str) -> str:
    return _rephraser(language)(message)


@cache
def _rephraser(language: str) -> Callable[[str], str]:
    words = wording(language)

    def said(*keys: str) -> str | None:
        return next(filter(None, (words.entries.get(f"explorer.{key}") for key in keys)), None)

    def filled(text: str) -> str:
        return re.sub(r"\{([\w.]+)\}", lambda key: words.quote(said(key[1])), text)

    labels = {key: said(f"label.{key}", f"read.{key}") for key in (*SETTABLE, *READING)}
    labels["n_axes"] = labels.pop("axes")

    def given(key: str, value: object) -> str:
        own = [f"{key.removeprefix('n_')}.{value}"]
        own += [f"mark.{_MARKS.get(str(value))}", f"read.{value}"] * (key in READING)
        option = said(*own) or words.listing(one_or_several(value), 3)
        return words.quote(words.say("findings.point", variable=labels[key], label=option))

    keywords = {key: words.quote(label) for key, label in labels.items() if label}
    ways_out = {key: filled(text) for key, text in _WAYS_OUT.items()}
    return Phrasing(keywords, given, ways_out, "choose")
