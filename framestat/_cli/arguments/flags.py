"""The settings that `brief` and `tabulate` take, under the headings of their help."""

from framestat._cli.arguments.settings import (
    DOCUMENT,
    FIELDWORK,
    FOCUS,
    LANGUAGE,
    OUTPUT,
    SAMPLE,
    SEGMENTS,
    TABULATING,
    key_of,
    named,
)
from framestat._coding.options import Options
from framestat._document.formats import SUFFIXES

_LOOK = (LANGUAGE, *(each for each in DOCUMENT if each.key != "title"))
_OF_A_FIT = named("scales", *map(key_of, Options.__annotations__))

BRIEF = {
    "brief": (
        *named(
            output=f"a file to write, as {', '.join(SUFFIXES)}; may repeat. "
            "Without it, the first page is printed",
            title="default: the survey's own, or the file's name",
        ),
        FOCUS,
        SEGMENTS,
        *_LOOK,
    ),
    "questions": named(
        "codebook",
        "definition",
        questions="those to tell of: names, patterns, ranges or a topic (default: all)",
        columns="the same",
        supplementary="the groups to compare (default: the background questions)",
    ),
    "fieldwork": FIELDWORK,
    "sample": SAMPLE,
    "analysis": tuple(each for each in _OF_A_FIT if each not in (*SAMPLE, *named("supplementary"))),
}
TABULATION = {
    "tables": (*TABULATING, *named(by="separate tables for each answer to this question")),
    "output": (OUTPUT, LANGUAGE, *DOCUMENT),
    "questions": named(
        "codebook",
        "definition",
        "variable_labels",
        questions="those to tabulate: names, patterns, ranges or a topic (default: all)",
        columns="in their place, columns to take as they are",
        prepare="whether the file goes through the questionnaire "
        "(default: unless columns are named)",
    ),
    "fieldwork": FIELDWORK,
    "sample": SAMPLE,
}
