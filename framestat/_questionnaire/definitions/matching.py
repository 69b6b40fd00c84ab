"""Which field of a definition each column of an export holds."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from framestat._errors import FramestatError, quoted
from framestat._questionnaire.definitions.fields import Definition, Field
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._text.lexicon import plain

_NO_LETTER = re.compile(r"[\W_]")
_LEAST_SHARE = 0.2
_MOST_RIVALS = 50
_ALIKE = 0.5
_FEWEST_WORDS = 3


def name_key(name: str) -> str:
    """Stata and R rewrite a name's capitals and marks, and each platform joins groups its way."""
    return _NO_LETTER.sub("_", name.strip().casefold()).strip("_")


def _text_key(text: str) -> str:
    return _NO_LETTER.sub("", text.casefold())


def matched(export: Export, definition: Definition) -> dict[str, Field]:
    """By the platform's identifiers, by names, and last by texts that stand in place of names."""
    ids = export.structure.import_ids
    ways: list[tuple[Callable[[Field], Iterable[str]], Callable[[ExportColumn], str]]] = [
        (lambda field: field.ids, lambda column: ids.get(column.name, "")),
        (lambda field: field.names, lambda column: column.title),
        (lambda field: map(name_key, field.names), lambda column: name_key(column.title)),
        (lambda field: map(_text_key, field.headings), lambda column: _text_key(column.title)),
    ]
    found: dict[str, Field] = {}
    for keys_of, key_of in ways:
        taken = set(found.values())
        index: dict[str, list[tuple[int, Field]]] = {}
        for field in (each for each in definition.fields if each not in taken):
            for rank, key in enumerate(keys_of(field)):
                index.setdefault(key, []).append((rank, field))
        for name, column in export.columns.items():
            free = index.get(key_of(column) or "\0", []) if name not in found else []
            free[:] = [(rank, field) for rank, field in free if field not in taken]
            # The order in which a question's rows were shown is exported under names like theirs.
            if free and not ids.get(name, "").partition("_DO")[1]:
                found[name] = _likeliest(column, free[:_MOST_RIVALS])
                taken.add(found[name])
    return {name: found[name] for name in export.columns if name in found}


def _likeliest(column: ExportColumn, rivals: Sequence[tuple[int, Field]]) -> Field:
    def fit(rival: tuple[int, Field]) -> tuple[bool, float, int]:
        rank, field = rival
        has_item = bool(field.item) and _text_key(column.label).endswith(_text_key(field.item))
        return has_item, round(_likeness(column, field), 1), -rank

    return max(rivals, key=fit)[1] if len(rivals) > 1 else rivals[0][1]


def _likeness(column: ExportColumn, field: Field) -> float:
    """The share of words that the export's text and the definition's have in common."""
    own = set(plain(column.label).split())
    theirs = (set(plain(text).split()) for text in (field.label, *field.headings))
    return max(len(own & each) / max(min(len(own), len(each)), 1) for each in theirs)


def same_texts(export: Export, fields: Mapping[str, Field]) -> dict[str, bool]:
    """For each column of which both give the question, whether it is the same question."""
    return {
        name: _likeness(export.columns[name], field) >= _ALIKE
        for name, field in fields.items()
        if min(len(export.columns[name].label.split()), len(field.label.split())) >= _FEWEST_WORDS
        and field.form != "unknown"
    }


def check_same_survey(
    export: Export, definition: Definition, fields: Mapping[str, Field], at_odds: Sequence[str]
) -> None:
    """Names such as Q1 and age recur in all surveys, so texts and answers must agree as well.

    An export may hold a small part of its survey, which only the same texts can show.
    """
    asked = [f for f in definition.fields if f.form not in ("platform", "personal", "computed")]
    found = set(asked).intersection(fields.values())
    share = max(
        len({field.key for field in found}) / max(len({field.key for field in asked}), 1),
        len(found) / len(export.columns),
    )
    n_filled = sum(f in found and bool(export.columns[name].values) for name, f in fields.items())
    if asked and share < _LEAST_SHARE and not any(same_texts(export, fields).values()):
        lacking = dict.fromkeys(field.names[0] for field in asked if field not in found)
        cause = f"the data lacks most of its questions, such as {quoted(lacking, 3)}"
    elif not fields:
        cause = "the data has none of its columns"
    elif 2 * len(at_odds) >= n_filled > 0:
        cause = f"the data has other questions or answers in {quoted(at_odds, 3)}"
    else:
        return
    raise FramestatError(
        f"the definition seems to be another survey's: {cause}; give the one that was exported "
        "with the data, or leave it out"
    )
