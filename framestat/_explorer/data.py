"""What is explored: a frame, a file named on the command line, or a file dropped on the page."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from framestat._errors import FramestatError
from framestat._frames.types import Frame
from framestat._questionnaire.definitions import loading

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

    @classmethod
    def uploaded(cls, name: str, content: bytes) -> "Data":
        if _NOT_IN_A_NAME.search(name) or not name.strip(". ") or name.startswith("~"):
            raise FramestatError(f"{name!r:.80} is no plain name of a file; rename the file")
        if len(name.encode(errors="replace")) > _LONGEST_NAME:
            raise FramestatError(f"the name {name!r:.40}… is too long; rename the file")
        return cls(name, content)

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


@contextmanager
def private_folder() -> Iterator[Path]:
    """One that only this user can read, and that no message names."""
    with tempfile.TemporaryDirectory(prefix="framestat-", ignore_cleanup_errors=True) as folder:
        try:
            yield Path(folder)
        except FramestatError as error:
            start = repr(folder + os.sep)[1:-1]
            raise type(error)(str(error).replace(start, "")) from error
