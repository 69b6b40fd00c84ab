"""A study that was saved, or written by hand: its files, and which of them are still lacking."""

import hashlib
import io
import json
import os
import tomllib
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath

from framestat._explorer.choices import Json, is_text
from framestat._explorer.data import Data
from framestat._explorer.keeping.record import check_record
from framestat._explorer.messages import refusal

STUDY, CODEBOOK, RECORD = "study.toml", "codebook.toml", "explorer.json"
_MOST_BYTES = 50_000_000
_BESIDE = ("codebook", "definition", "targets")


@dataclass(frozen=True)
class Saved:
    name: str
    keys: Mapping[str, Json] = field(default_factory=dict)
    """Those of the command line."""
    record: Json = None
    """All that the page had. None if there is none, or if the study file was edited since."""
    files: Mapping[str, Data] = field(default_factory=dict)
    """Those that it names, by their name without a folder."""
    is_on_disk: bool = False
    """Whether the user named it by its path, and did not drop it."""
    data: Data | None = None
    """Its data, where that has come before its other files."""

    def named(self, key: str) -> str | None:
        """A study that is dropped leads to no path: its files are only known by their names."""
        written = self.keys.get(
            key, self.record and self.record.get(key) if key == "file" else None
        )
        return PureWindowsPath(written).name if is_text(written) else None

    def is_of(self, data: Data) -> bool:
        return self.is_exactly_of(data) or self.named("file") in (None, data.name)

    def is_exactly_of(self, data: Data) -> bool:
        return bool(self.record) and self.record.get("fingerprint") == data.fingerprint

    def has_record_for(self, data: Data) -> bool:
        """On other data, a codebook tells better than revisions do how to read the questions."""
        return self.is_exactly_of(data) or (bool(self.record) and not self.keys)

    def lacking(self, data: Data | None) -> list[str]:
        if data is not None and self.has_record_for(data):
            return []
        return [name for key in _BESIDE if (name := self.named(key)) and name not in self.files]

    def beside(self, key: str) -> Data | None:
        return self.files.get(self.named(key) or "")

    def with_file(self, file: Data, name: str) -> "Saved":
        return replace(self, files={**self.files, name: file})


def seal_of(files: Mapping[str, bytes]) -> str:
    """By which a study file or a codebook that was edited by hand is known."""
    return hashlib.sha256(files.get(STUDY, b"") + files.get(CODEBOOK, b"")).hexdigest()


def is_codebook(file: Data) -> bool:
    return _is_toml(file) and "question" in _keys(str(file.name), file.read())


def saved_in(file: Data) -> Saved | None:
    """None if the file is something else than a study."""
    name = str(file.name)
    if _is_toml(file):
        return None if is_codebook(file) else _saved(name, {STUDY: file.read()})
    if name.lower().endswith(".json") and b'"choices"' in file.read()[:1_000]:
        return _saved(name, {RECORD: file.read()})
    return _in_archive(name, file.read()) if name.lower().endswith(".zip") else None


def saved_at(path: Path) -> tuple[Saved, Data | None]:
    """With its data, if that is where it says. Its paths count, as the user named this file."""
    file = Data.at(path)
    if (saved := saved_in(file)) is None:
        raise refusal("no_study", name=path.name)
    if _is_toml(file):
        near = (path.with_name(name) for name in (RECORD, CODEBOOK))
        own = {each.name: Data.at(each).read() for each in near if each.is_file()}
        saved = replace(_saved(path.name, {**own, STUDY: file.read()}), files={})

    places = {key: _place(saved, key, path.parent) for key in ("file", *_BESIDE)}
    for key in _BESIDE:
        if (name := saved.named(key)) and name not in saved.files:
            saved = saved.with_file(Data.at(places[key]), name)
    data = Data.at(places["file"]) if os.path.isfile(places["file"]) else None
    return replace(saved, is_on_disk=True), data


def _place(saved: Saved, key: str, folder: Path) -> Path:
    written = saved.keys.get(key)
    return folder / os.path.expanduser(written if type(written) is str else saved.named(key) or "")


def _is_toml(file: Data) -> bool:
    return str(file.name).lower().endswith(".toml")


def _in_archive(name: str, content: bytes) -> Saved | None:
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {PureWindowsPath(each.filename).name: each for each in archive.infolist()}
            if not members.keys() & {STUDY, RECORD}:
                return None
            if sum(each.file_size for each in members.values()) > _MOST_BYTES:
                raise refusal("large_study", name=name)
            files = {key: archive.read(each) for key, each in members.items() if key}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError) as error:
        raise refusal("damaged_study", cause=f"{error!s:.200}") from error
    return _saved(name, files)


def _saved(name: str, files: Mapping[str, bytes]) -> Saved:
    record = None
    if RECORD in files:
        try:
            record = json.loads(files[RECORD])
        except (ValueError, RecursionError) as error:
            raise refusal("damaged_study", cause=f"{error!s:.200}") from error
        check_record(record)
    if record and STUDY in files and record.get("seal") != seal_of(files):
        record = None
    keys = _keys(name, files[STUDY]) if STUDY in files else {}
    saved = Saved(name, {key.replace("-", "_"): value for key, value in keys.items()}, record)
    wanted = files.keys() & set(map(saved.named, _BESIDE))
    return replace(saved, files={key: Data.uploaded(key, files[key]) for key in wanted})


def _keys(name: str, content: bytes) -> dict[str, Json]:
    try:
        return tomllib.loads(content.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise refusal("not_toml", name=name, cause=f"{error!s:.200}") from error
