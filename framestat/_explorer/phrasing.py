"""The library's messages name keywords and calls. On the page they must name controls."""

import re
from collections.abc import Callable
from functools import cache

from framestat._errors import one_or_several
from framestat._explorer.choices import READING, SETTABLE
from framestat._text.phrasing import rephraser
from framestat._text.wording import wording

_MARKS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space", ".": "point"}
_MARKS |= {"'": "apostrophe", '"': "quotes", "": "none", "False": "none"}
# What stands in braces is the key of a control's words.
_PHRASES = {
    "drop or convert them and name the labels' column with labels=, or use "
    "df.mca.crosstab(rows, columns) for raw data": "for raw data, choose {method.crosstab}",
    ", pass numeric= or scales='numbers' to mca": ", choose {method.mixed} under {step.model}",
    "name their column with weights=": "choose their column as {label.weights}",
    "write 0 if nobody is there": "write 0 if nobody is there; for raw data, choose "
    "{method.crosstab}",
    "revise the roles": "change the roles under {step.data}",
    "revise the kinds": "change the kinds under {step.data}",
    "; name more questions": "; tick more questions",
    ", or give headings that divide this one": "",
    "choose a mask that is true for more rows": "tick more answers under {label.members}",
    ". Pass ": ". Choose ",
    "; pass ": "; choose ",
    ", pass ": ", choose ",
    "or pass ": "or choose ",
    # A caution has a button for these.
    ' (n_axes="test")': "",
    " (supplementary_rows)": "",
    "numbers (mixed)": "numbers",
    "nombres (mixed)": "nombres",
}
_REVISING = re.compile(r"call revise\(roles=.*\)$", re.DOTALL)


def with_controls(message: str, language: str) -> str:
    return _rephraser(language)(message)


@cache
def _rephraser(language: str) -> Callable[[str], str]:
    words = wording(language)

    def said(*keys: str) -> str | None:
        return next(filter(None, (words.entries.get(f"explorer.{key}") for key in keys)), None)

    def filled(text: str) -> str:
        return re.sub(r"\{(.+?)\}", lambda key: words.quote(said(key[1])), text)

    labels = {key: said(f"label.{key}", f"read.{key}") for key in (*SETTABLE, *READING)}
    labels["n_axes"] = labels.pop("axes")

    def given(key: str, value: object) -> str:
        own = [f"{key.removeprefix('n_')}.{value}"]
        own += [f"mark.{_MARKS.get(str(value))}", f"read.{value}"] * (key in READING)
        option = said(*own) or words.listing(one_or_several(value), 3)
        return words.quote(words.say("findings.point", variable=labels[key], label=option))

    rephrased = rephraser(
        {key: words.quote(label) for key, label in labels.items() if label},
        given,
        {phrase: filled(text) for phrase, text in _PHRASES.items()},
    )
    instead = filled("change its kind or its role under {step.data}")
    return lambda message: rephrased(_REVISING.sub(instead, message))
