"""What is explored: a frame, a file named on the command line, or a file dropped on the page."""

import hashlib
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from framestat._errors import FramestatError
from framestat._explorer.messages import refusal
from framestat._frames.types import Frame
from framestat._questionnaire.definitions import loading
from framestat._reading.local_file import reading

MOST_UPLOADED_BYTES = 500_000_000
_LONGEST_NAME = 200
_NOT_IN_A_NAME = re.compile(r"[/\\\x00-\x1f\x7f]")
_NOT_ON_EVERY_DISK = re.compile(
    r'[<>:"|?*]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Data:
    name: str | None
    """The file's, without its folder; None for a frame."""
    content: Frame | Path | bytes
    definition: "Data | None" = None
    codebook: "Data | None" = None

    @classmethod
    def uploaded(cls, name: str, content: bytes) -> "Data":
        if _NOT_IN_A_NAME.search(name) or not name.strip(". ") or name.startswith("~"):
            raise refusal("no_plain_name", name=f"{name!r:.80}")
        if len(name.encode(errors="replace")) > _LONGEST_NAME:
            raise refusal("long_name", name=name[:40])
        return cls(name, content)

    @classmethod
    def at(cls, path: Path) -> "Data":
        if not os.path.isfile(path):
            raise FramestatError(f"there is no file {os.fspath(path)!r}; check its name and folder")
        return cls(path.name, Path(os.path.abspath(path)))

    @cached_property
    def digest(self) -> bytes | None:
        """Of a file's content. A frame has none."""
        if isinstance(self.content, Path):
            with reading(self.content) as path, path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").digest()
        return hashlib.sha256(self.content).digest() if isinstance(self.content, bytes) else None

    @property
    def fingerprint(self) -> str | None:
        """It tells the file from others, and does not give its digest away."""
        return (self.digest and hashlib.sha256(b"name" + self.digest).hexdigest()[:32]) or None

    @property
    def files(self) -> list["Data"]:
        """All that is read."""
        return [each for each in (self, self.definition, self.codebook) if each]

    @property
    def n_bytes_held(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else 0

    def read(self) -> bytes:
        if isinstance(self.content, bytes):
            return self.content
        with self.path() as path, reading(path) as file:
            return file.read_bytes()

    @property
    def is_definition(self) -> bool:
        if not isinstance(self.content, bytes) or len(self.content) > loading.MOST_BYTES:
            return False
        with self.path() as path:
            return loading.is_definition(path)

    @contextmanager
    def path(self) -> Iterator[Path]:
        """An upload is on the disk only while it is read, so that not even a crash leaves it."""
        if isinstance(self.content, Path):
            yield self.content
            return
        assert isinstance(self.content, bytes)
        with private_folder() as folder:
            path = folder / _NOT_ON_EVERY_DISK.sub("_", str(self.name))
            path.write_bytes(self.content)
            yield path


@dataclass(frozen=True)
class Wave:
    """The open data is the one with no `name`. A saved study only names the others."""

    label: str
    name: str | None = None
    fingerprint: str | None = None
    file: Data | None = None


@contextmanager
def private_folder() -> Iterator[Path]:
    """One that only this user can read, and that no message names."""
    with tempfile.TemporaryDirectory(prefix="framestat-", ignore_cleanup_errors=True) as folder:
        try:
            yield Path(folder)
        except FramestatError as error:
            start = repr(folder + os.sep)[1:-1]
            raise type(error)(str(error).replace(start, "")) from error
