"""A REDCap data dictionary, as it is downloaded or as the API gives it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from framestat._errors import FramestatError
from framestat._questionnaire.definitions.conditions import (
    COMPARISON,
    Condition,
    compared,
    conditions_in,
)
from framestat._questionnaire.definitions.fields import (
    Answer,
    Definition,
    Field,
    Form,
    definition_of,
    shown_text,
    told_apart,
)
from framestat._reading.cells import Rows
from framestat._text.lexicon import plain

_HEADERS = {
    "name": ("variable field name", "field name"),
    "form": ("form name",),
    "section": ("section header",),
    "type": ("field type",),
    "label": ("field label",),
    "choices": ("choices calculations", "select choices"),
    "validation": ("text validation type",),
    "identifier": ("identifier",),
    "logic": ("branching logic",),
    "matrix": ("matrix group name",),
    "ranking": ("matrix ranking",),
    "annotation": ("field annotation",),
}
_FIXED_CHOICES = {"yesno": "1, Yes | 0, No", "truefalse": "1, True | 0, False"}
_FORMS: dict[str, Form] = {
    **dict.fromkeys(("radio", "dropdown", "yesno", "truefalse"), "one"),
    **dict.fromkeys(("text", "notes"), "typed"),
    **dict.fromkeys(("file", "descriptive"), "platform"),
    "checkbox": "many",
    "slider": "slider",
    "calc": "computed",
}
_PERSONAL = ("email", "phone", "ssn", "mrn")
_TEST = re.compile(r"\[(?P<name>\w+)(?:\((?P<box>[^()]+)\))?\]" + COMPARISON)
_PIPED = re.compile(r"\[[a-z]\w*_\w+(?::[\w-]+)*\]|\{[a-z]\w*(?::icons)?\}")


def _positions(header: Sequence[str]) -> dict[str, int]:
    titles = [plain(cell.replace("_", " ")) for cell in header]
    return {
        key: at
        for key, starts in _HEADERS.items()
        for at, title in enumerate(titles)
        if title.startswith(starts)
    }


def is_dictionary(header: Sequence[str]) -> bool:
    return _positions(header).keys() >= {"name", "form", "type", "label"}


def read_dictionary(rows: Rows) -> Definition:
    places = _positions(rows[0])
    entries = [
        dict.fromkeys(_HEADERS, "") | {key: row[at].strip() for key, at in places.items()}
        for row in rows[1:]
    ]
    return definition_of("", _fields([entry for entry in entries if entry["name"]]))


def _fields(entries: Sequence[Mapping[str, str]]) -> Iterator[Field]:
    stems: dict[str, str] = {}
    for entry in entries:
        field = _field(entry)
        if entry is entries[0] and field.form in ("typed", "number"):
            # REDCap numbers its records in the first field.
            field = replace(field, form="personal")
        if (matrix := entry["matrix"]) and field.form in ("one", "many"):
            stem = stems.setdefault(matrix, _text(entry["section"]))
            field = replace(field, text=stem, item=field.text, is_ordered=len(field.answers) > 3)
            if field.form == "one":
                is_ranking = entry["ranking"].lower() == "y"
                field = replace(field, question=matrix, form="place" if is_ranking else "one")
            else:
                field = replace(field, text=field.label, item="")
        yield field
        for answer in field.answers if field.form == "many" else ():
            yield replace(
                field,
                form="box",
                names=(f"{field.key}___{re.sub(r'[^a-z0-9]', '_', answer.code.lower())}",),
                item=answer.label,
                answers=(answer,),
                headings=(f"{field.headings[0]} (choice={answer.label})",),
            )
    for form in dict.fromkeys(entry["form"] for entry in entries):
        for name in (f"{form}_complete", f"{form}_timestamp"):
            yield Field(name, (name,), "platform")


def _field(entry: Mapping[str, str]) -> Field:
    name, kind, validation = entry["name"], entry["type"].lower(), entry["validation"].lower()
    form = _FORMS.get(kind, "unknown")
    if kind == "text" and validation.startswith(("integer", "number")):
        form = "number"
    is_personal = entry["identifier"].lower() == "y" or validation.startswith(_PERSONAL)
    if form == "typed" and is_personal:
        form = "personal"
    elif re.search(r"@CALC(TEXT|DATE)", entry["annotation"]):
        form = "computed"
    choices = _FIXED_CHOICES.get(kind, entry["choices"]) if form in ("one", "many") else ""
    if form in ("one", "many") and "," not in choices:
        raise FramestatError(
            f"the field {name[:60]!r} lacks its choices, such as '1, Yes | 0, No'; "
            "download the dictionary again"
        )
    pairs = (choice.partition(",") for choice in re.split(r"\||\n", choices) if "," in choice)
    text = _text(entry["label"])
    return Field(
        name,
        (name,),
        form,
        text,
        question=name,
        answers=told_apart(Answer(code.strip(), _text(label)) for code, _, label in pairs),
        # A survey's queue and its stop actions route too, and are in no dictionary.
        shown_if=conditions_in(entry["logic"], _test) or None,
        section=entry["form"].replace("_", " ").capitalize(),
        headings=(text,),
    )


def _text(markup: str) -> str:
    return _PIPED.sub("…", shown_text(markup)).removesuffix(" …")


def _test(logic: str) -> Condition | None:
    if (match := _TEST.fullmatch(logic)) is None:
        return None
    condition = compared(match["name"], match)
    if match["box"] is None:
        return condition
    if condition.holds_for("1") == condition.holds_for("0"):
        return None
    return Condition(match["name"], "=" if condition.holds_for("1") else "!=", (match["box"],))
