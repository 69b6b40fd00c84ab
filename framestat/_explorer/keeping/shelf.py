"""The work on each file, kept from one run to the next in the user's own folder.

Choices name questions and answers. So they are enciphered with a key that comes from the data
file's content: whoever lacks that file learns nothing from them, not even its name.
"""

import hashlib
import json
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from framestat._errors import FramestatError
from framestat._explorer.choices import Choices, Json
from framestat._explorer.data import Data
from framestat._explorer.keeping.record import record_of
from framestat._support.files import replacing

_MOST_OF_A_FILE = 20
_NONCE_BYTES = 16


class Work(NamedTuple):
    name: str
    time: float
    record: Json


def state_folder() -> Path:
    own = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(own or os.path.expanduser("~/.local/state"), "framestat", "explorer")


class Shelf:
    """Where the folder cannot be written, the work is still kept until the end of the run."""

    def __init__(self) -> None:
        self._folder = state_folder()
        self._held: dict[str, dict[str, Work]] = {}
        self.is_lasting = True

    def keep(self, choices: Choices) -> None:
        data = choices.data
        if data.digest is None:
            return
        text = json.dumps({"time": time.time(), "record": record_of(choices)})
        work = Work(choices.work, **json.loads(text))
        self._held.setdefault(str(data.fingerprint), {})[work.name] = work
        nonce = os.urandom(_NONCE_BYTES)
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with replacing(self._folder / f"{data.fingerprint}-{work.name}") as temporary:
                temporary.write_bytes(nonce + _ciphered(text.encode(), data.digest + nonce))
            for path in self._paths(data)[_MOST_OF_A_FILE:]:
                path.unlink()
        except (OSError, FramestatError):
            self.is_lasting = False
        else:
            self.is_lasting = True

    def works_on(self, data: Data) -> list[Work]:
        """The last first."""
        if data.digest is None:
            return []
        found = {}
        for path in self._paths(data):
            with suppress(OSError, ValueError, TypeError):
                content, name = path.read_bytes(), path.name.partition("-")[2]
                plain = _ciphered(content[_NONCE_BYTES:], data.digest + content[:_NONCE_BYTES])
                found[name] = Work(name, **json.loads(plain))
        found |= self._held.get(str(data.fingerprint), {})
        return sorted(found.values(), key=lambda work: -work.time)

    def forget(self, data: Data, names: list[str]) -> None:
        for name in names:
            self._held.get(str(data.fingerprint), {}).pop(name, None)
            with suppress(OSError):
                (self._folder / f"{data.fingerprint}-{name}").unlink()

    def _paths(self, data: Data) -> list[Path]:
        try:
            paths = self._folder.glob(f"{data.fingerprint}-*")
            return sorted(paths, key=lambda path: -path.stat().st_mtime_ns)
        except OSError:
            return []


def _ciphered(content: bytes, secret: bytes) -> bytes:
    """With SHAKE-256 as the key stream. Done twice, it gives the content back."""
    stream = hashlib.shake_256(secret).digest(len(content))
    return (np.frombuffer(content, np.uint8) ^ np.frombuffer(stream, np.uint8)).tobytes()
