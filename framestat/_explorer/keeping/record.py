"""The choices as JSON, and back. Every format stays readable: docs/how-it-works/explorer.md."""

import base64
import hashlib
import json
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from weakref import WeakKeyDictionary

from framestat._errors import FramestatError
from framestat._explorer.choices import (
    OUTPUT,
    READING,
    SETTABLE,
    Check,
    Choices,
    Json,
    are_texts,
    checked,
    is_count,
    is_switch,
    is_text,
    list_of,
    optional,
    table_of,
)
from framestat._explorer.data import Data, Wave
from framestat._explorer.fieldwork import is_margin, is_trim
from framestat._explorer.messages import refusal
from framestat._questionnaire.codebook.revision import Revisions
from framestat._questionnaire.definitions.loading import MOST_BYTES
from framestat._results.questionnaire import Questionnaire

FORMAT = 1
_ATTACHED = ("definition", "codebook")
_PACKED: WeakKeyDictionary[Data, str] = WeakKeyDictionary()
"""The work is kept at every click, which should not compress its definition again."""


def _options(checks: Mapping[str, Check]) -> Check:
    return lambda value: checked(value, checks) is not None


def _is_by_number(value: Json) -> bool:
    return table_of(is_text)(value) and all(key.isdecimal() for key in value)


def _are_three(value: Json, check: Check) -> bool:
    return list_of(check)(value) and len(value) == 3


_KEPT: dict[str, Check] = {
    **SETTABLE,
    "reading": _options(READING),
    "output": _options(OUTPUT),
    "revisions": list_of(_options(dict.fromkeys(Revisions.__annotations__, lambda _: True))),
    **dict.fromkeys(["accepted", "active", "supplementary"], are_texts),
    **dict.fromkeys(["was_unticked", "has_one_axis"], is_switch),
    "exclude": are_texts,
    "targets": list_of(is_margin),
    "trim": is_trim,
    "waves": list_of(lambda value: _are_three(value, optional(is_text)) and is_text(value[0])),
    "matches": list_of(lambda value: _are_three(value, is_text)),
    "displaced": optional(is_text),
    "own_headings": table_of(is_text),
    "segment_names": table_of(_is_by_number),
    "passive": table_of(are_texts),
    "aside": list_of(lambda value: type(value) is int),
    "flips": list_of(is_count),
    "names": _is_by_number,
}
"""A record may come from anybody, so it is checked as a request is."""


def record_of(choices: Choices) -> Json:
    """Only what differs from the defaults. It holds no row of the data."""
    data, plain = choices.data, Choices(choices.data, work=choices.work)
    own = {each.name: getattr(choices, each.name) for each in fields(choices)}
    own["waves"] = tuple((each.label, each.name, each.fingerprint) for each in choices.waves)
    return {
        "format": FORMAT,
        "file": data.name,
        "fingerprint": data.fingerprint,
        "choices": {name: value for name, value in own.items() if value != getattr(plain, name)},
        **{key: _packed(file) for key in _ATTACHED if (file := getattr(data, key))},
    }


def reading_digest(survey: Questionnaire) -> str:
    """Of how the questions are read, which a later release may do otherwise."""
    read = [
        (name, each.rule.question, each.rule.kind, each.rule.role, list(each.labels))
        for name, each in survey._coded.variables.items()
    ]
    return hashlib.sha256(json.dumps(read).encode()).hexdigest()


def n_choices(record: Json) -> int:
    """Roughly how much work it holds: each revision, name and setting counts as one."""
    choices = record["choices"]
    listed = ("revisions", "accepted", "names", "passive", "output")
    found = sum(len(value) if key in listed else 1 for key, value in choices.items())
    return found + sum(key in record for key in _ATTACHED)


def choices_of(record: Json, data: Data) -> Choices:
    check_record(record)
    try:
        given = checked(record.get("choices"), _KEPT)
        attached = {key: _unpacked(record.get(key)) for key in _ATTACHED}
    except (ValueError, TypeError, KeyError, zlib.error) as error:
        raise refusal("damaged_study", cause=f"{error!s:.200}") from error
    own: Json = {key: tuple(each) if type(each) is list else each for key, each in given.items()}
    own["passive"] = {name: tuple(labels) for name, labels in own.get("passive", {}).items()}
    own["waves"] = tuple(Wave(*each) for each in own.get("waves", ()))
    own["names"] = {int(axis): name for axis, name in own.get("names", {}).items()}
    return Choices(with_attached(data, attached["definition"], attached["codebook"]), **own)


def with_waves_beside(choices: Choices) -> Choices:
    """With the other waves' files, if they lie unchanged beside data that was named by its path."""
    path = choices.data.content

    def found(wave: Wave) -> Wave:
        if not isinstance(path, Path) or wave.name is None:
            return wave
        with suppress(ValueError):
            file = Data.at(path.with_name(Path(wave.name).name))
            return replace(wave, file=file) if file.fingerprint == wave.fingerprint else wave
        return wave

    return replace(choices, waves=tuple(map(found, choices.waves)))


def with_attached(data: Data, definition: Data | None, codebook: Data | None) -> Data:
    """The same data if nothing changes, so that it is not read again."""
    if (definition, codebook) == (data.definition, data.codebook):
        return data
    return replace(data, definition=definition, codebook=codebook)


def check_record(record: Json) -> None:
    if type(record) is not dict or not is_count(record.get("format")):
        raise refusal("damaged_study", cause="format")
    if record["format"] > FORMAT:
        raise refusal("later_study")


def _packed(file: Data) -> Json:
    if file not in _PACKED:
        _PACKED[file] = base64.b64encode(zlib.compress(file.read())).decode()
    return {"name": file.name, "content": _PACKED[file]}


def _unpacked(packed: Json) -> Data | None:
    if packed is None:
        return None
    inflating = zlib.decompressobj()
    content = inflating.decompress(base64.b64decode(packed["content"]), MOST_BYTES)
    if not inflating.eof:
        raise FramestatError("an attached file is cut short, or too large")
    return Data.uploaded(packed["name"], content)
