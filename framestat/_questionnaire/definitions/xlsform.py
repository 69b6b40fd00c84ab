"""An XLSForm, as KoboToolbox, ODK, SurveyCTO and Ona use it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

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
from framestat._reading.cells import Rows, from_header

Entry = Mapping[str, str]

_DEEPEST_GROUP = 50
_SYNONYMS = {"relevance": "relevant", "caption": "label", "value": "name", "list name": "list_name"}
_SELECT = re.compile(
    r"(?P<how>select[_ ]one|select1|select[_ ]multiple|select all that apply|rank)"
    r"(?P<external>[_ ]from[_ ]file|_external)?(?: from)? (?P<list>\S+)(?P<other> or[_ ].*other)?"
)
_GROUP = re.compile(r"(begin|end)[_ ](group|repeat|score|rank|kobomatrix)\b.*")
_FORMS: dict[str, Form] = {
    **dict.fromkeys(("integer", "int", "decimal"), "number"),
    **dict.fromkeys(("text", "string"), "typed"),
    **dict.fromkeys(("calculate", "calculate_here", "hidden"), "computed"),
    **dict.fromkeys(("geopoint", "geotrace", "geoshape", "barcode", "email"), "personal"),
    **dict.fromkeys(("start", "end", "today", "deviceid", "username", "phonenumber"), "platform"),
    **dict.fromkeys(("simserial", "subscriberid", "start-geopoint", "audit", "note"), "platform"),
    **dict.fromkeys(("image", "photo", "audio", "video", "file", "acknowledge"), "platform"),
    "range": "slider",
}
_POINT_PARTS = ("latitude", "longitude", "altitude", "precision", "accuracy")
_NAME = r"\$\{(?P<name>[^{}]+)\}"
_TEST = re.compile(_NAME + COMPARISON)
_SELECTED = re.compile(rf"""selected\s*\(\s*{_NAME}\s*,\s*['"]?(?P<value>[^'"()]*)['"]?\s*\)""")
_NEGATED = re.compile(r"not\s*\((.*)\)", re.DOTALL)
_MARKDOWN = re.compile(r"\*+|__+|^#+ *", re.MULTILINE)


@dataclass(frozen=True)
class _Group:
    entry: Entry
    kind: str
    labels: tuple[str, ...]
    shown_if: tuple[Condition, ...]


def is_form(sheets: Mapping[str, Rows]) -> bool:
    survey = _sheet(sheets, "survey")
    return bool(survey) and {"type", "name"} <= set(map(_key, survey[0]))


def read_form(sheets: Mapping[str, Rows]) -> Definition:
    settings = next(iter(_entries(sheets, "settings")), {})
    language = settings.get("default_language", "")
    lists: dict[str, list[Answer]] = {}
    for entry in _entries(sheets, "choices"):
        if entry.get("name"):
            label, *others = _labels(entry, language) or ("",)
            answer = Answer(entry["name"], label, aliases=tuple(others))
            lists.setdefault(entry.get("list_name", ""), []).append(answer)
    answers = {name: told_apart(own) for name, own in lists.items()}
    fields = _fields(_entries(sheets, "survey"), answers, language)
    return definition_of(settings.get("form_title", ""), fields)


def _sheet(sheets: Mapping[str, Rows], name: str) -> Rows:
    rows = next((rows for own, rows in sheets.items() if own.strip().lower() == name), [])
    return from_header(rows, lambda row: "name" in map(_key, row)) or rows


def _key(header: str) -> str:
    """A translation is headed "label::Français (fr)", or by older forms "label:Français"."""
    key, _, language = header.strip().lower().partition(":")
    key = _SYNONYMS.get(key.strip(), key.strip())
    return f"{key}::{language.strip(': ')}" if language else key


def _entries(sheets: Mapping[str, Rows], name: str) -> list[Entry]:
    header, *rows = _sheet(sheets, name) or [[]]
    keys = list(map(_key, header))
    return [{k: cell.strip() for k, cell in zip(keys, row, strict=True) if cell} for row in rows]


def _labels(entry: Entry, language: str) -> tuple[str, ...]:
    """That in the form's default language first."""
    keys = [key for key in entry if key.partition("::")[0] == "label"]
    keys.sort(key=lambda key: key != f"label::{language.lower()}")
    texts = (shown_text(_MARKDOWN.sub("", entry[key])) for key in keys)
    return tuple(dict.fromkeys(filter(None, texts)))


def _fields(
    entries: Sequence[Entry], lists: Mapping[str, tuple[Answer, ...]], language: str
) -> Iterator[Field]:
    groups: list[_Group] = []
    for entry in entries:
        kind, labels = " ".join(entry.get("type", "").split()), _labels(entry, language)
        shown_if = conditions_in(entry.get("relevant", ""), _test)
        if group := _GROUP.fullmatch(kind.lower()):
            if len(groups) == (0 if group[1] == "end" else _DEEPEST_GROUP):
                raise FramestatError(
                    "its groups do not begin and end in pairs; mend the sheet 'survey'"
                )
            opened = _Group(entry, group[2], labels, shown_if)
            groups = groups[:-1] if group[1] == "end" else [*groups, opened]
        elif kind and (name := entry.get("name")):
            shown_if += tuple(each for own in groups for each in own.shown_if)
            is_routed = any("relevant" in own for own in (entry, *(g.entry for g in groups)))
            field = Field(
                name,
                (name, "/".join([*(own.entry.get("name", "") for own in groups), name])),
                _FORMS.get(kind.lower(), "unknown"),
                next(iter(labels), ""),
                question=name,
                shown_if=shown_if or (None if is_routed else ()),
                section=next((own.labels[0] for own in reversed(groups) if own.labels), ""),
                headings=(*labels, *_under_groups(labels, groups)),
            )
            field = _with_answers(field, kind, entry, groups[-1] if groups else None, lists)
            yield field
            yield from _parts(field, kind)


def _under_groups(labels: Sequence[str], groups: Sequence[_Group]) -> Iterator[str]:
    for at, label in enumerate(labels if groups else ()):
        above = (g.labels[at] if at < len(g.labels) else g.entry.get("name", "") for g in groups)
        yield "/".join([*above, label])


def _with_answers(
    field: Field,
    kind: str,
    entry: Entry,
    group: _Group | None,
    lists: Mapping[str, tuple[Answer, ...]],
) -> Field:
    around = group.entry if group else {}
    if kind == "rank__level":
        # A column for each place, which recognition turns into ranks.
        answers = lists.get(around.get("kobo--rank-items", ""), ())
        return replace(field, text=field.section, item=field.text, answers=answers)
    if kind == "score__row":
        kind = f"select_one {around.get('kobo--score-choices')}"
    if (select := _SELECT.fullmatch(kind)) is None or select["external"] or "$" in select["list"]:
        return field
    if select["list"] not in lists:
        raise FramestatError(
            f"the question {field.key[:60]!r} takes its answers from {select['list'][:60]!r}, "
            "which the sheet 'choices' does not list; download the form again"
        )
    how, answers = select["how"], lists[select["list"]]
    if select["other"]:
        answers = told_apart([*answers, Answer("other", "Other")])
    form: Form = "order" if how == "rank" else "one" if how.endswith(("one", "1")) else "many"
    looks = entry.get("appearance", "").split()
    if "label" in looks:
        return replace(field, form="platform")
    field = replace(field, form=form, answers=answers, is_ordered="likert" in looks)
    is_row = "list-nolabel" in looks or "table-list" in around.get("appearance", "")
    if form == "one" and group and (is_row or group.kind == "score"):
        stem = next(iter(group.labels), "")
        return replace(field, question=around.get("name", ""), text=stem, item=field.text)
    return field


def _parts(field: Field, kind: str) -> Iterator[Field]:
    """The further columns that an export makes of one question."""
    for answer in field.answers if field.form == "many" else ():
        words = (answer.label, *answer.aliases)[:4]
        yield replace(
            field,
            form="box",
            names=tuple(f"{name}/{answer.code}" for name in field.names),
            item=answer.label,
            answers=(answer,),
            headings=tuple(f"{text}/{own}" for text in field.headings[:8] for own in words),
        )
    for part in _POINT_PARTS if kind.endswith("geopoint") else ():
        names = (f"{name}_{part}" for name in (*field.names, *field.headings))
        yield Field(f"{field.key} {part}", tuple(names), "personal")


def _test(logic: str) -> Condition | None:
    if negated := _NEGATED.fullmatch(logic):
        inner = _plain_test(negated[1].strip())
        return inner.opposite if inner else None
    return _plain_test(logic)


def _plain_test(logic: str) -> Condition | None:
    if match := _SELECTED.fullmatch(logic):
        return Condition(match["name"], "=", (match["value"].strip(),))
    return compared(match["name"], match) if (match := _TEST.fullmatch(logic)) else None
