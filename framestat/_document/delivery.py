"""From a written document to its file, and to the folder of pictures that one may need.

A picture is named by a digest of its content, so a new one never takes an old one's place. The
pictures go first and the document last: whenever the writing stops, the document that is there
has all its own.
"""

import hashlib
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote_to_bytes

from framestat._errors import FramestatError, warn
from framestat._support.files import PathLike, replacing

FOLDER = "\0"
"""Stands for the pictures' folder in a document's text, which can hold no such character."""
_PICTURE = re.compile(rb"[a-z]+(?:-\d+)?-[0-9a-f]{10}\.(?:png|jpeg|svg)")


class Written(NamedTuple):
    content: bytes
    n_pages: int = 0
    """Where the writer makes the pages itself."""
    warning: str = ""
    """It waits for the delivery, as a draft may be written and thrown away."""
    pictures: Mapping[str, bytes] | None = None
    """By `picture_name`, in a format that keeps them beside it."""


def picture_name(stem: str, content: bytes, kind: str) -> str:
    return f"{stem}-{_digest(content)}.{kind}"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:10]


@contextmanager
def delivering(path: PathLike) -> Iterator[Callable[[Written], None]]:
    """An unwritable path fails on entry, before any long work."""
    with ExitStack() as afterwards, replacing(path) as temporary:

        def deliver(written: Written) -> None:
            if written.warning:
                warn(written.warning)
            content = written.content
            if written.pictures is not None:
                target = Path(os.path.realpath(Path(path).expanduser()))
                folder = target.with_name(f"{target.stem}-pictures")
                new = {name for name in written.pictures if not (folder / name).exists()}
                afterwards.callback(_tidy, folder, new | _pictures_in(target), target.suffix)
                _store(folder, {name: written.pictures[name] for name in new})
                content = content.replace(FOLDER.encode(), quote(os.fsencode(folder.name)).encode())
            temporary.write_bytes(content)

        yield deliver


def _store(folder: Path, pictures: Mapping[str, bytes]) -> None:
    if not pictures:
        return
    if os.path.lexists(folder) and not folder.is_dir():
        raise FramestatError(
            f"cannot put the pictures in {str(folder)!r}: it is not a folder; move it, or give "
            "the document another name"
        )
    folder.mkdir(exist_ok=True)
    for name, content in pictures.items():
        with replacing(folder / name) as temporary:
            temporary.write_bytes(content)


def _pictures_in(document: Path) -> set[str]:
    if not document.is_file():
        return set()
    return {name.decode() for name in _PICTURE.findall(document.read_bytes())}


def _tidy(folder: Path, names: set[str], suffix: str) -> None:
    """Removes those of these pictures that are as they were written, and that no document beside
    the folder shows: the earlier ones after a success, and the new ones after a failure."""
    if not names:
        return
    with suppress(OSError):
        for document in folder.parent.iterdir():
            if document.suffix.lower() == suffix.lower() and folder.name in _text_of(document):
                names = names - _pictures_in(document)
        for picture in (folder / name for name in names):
            if picture.is_file() and picture.stem.endswith(_digest(picture.read_bytes())):
                picture.unlink()
        folder.rmdir()


def _text_of(document: Path) -> str:
    """With its links decoded. Others may show the same picture from a folder of their own."""
    return os.fsdecode(unquote_to_bytes(document.read_bytes())) if document.is_file() else ""
