"""What pyreadstat misses in a Stata file: its version, its end, and its long strings.

pyreadstat does not decode long strings, and loses those that are not stored in order.
"""

import re
import shutil
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Literal

from framestat._errors import FramestatError
from framestat._reading.local_file import damaged
from framestat._support.files import scratch_folder

_OLDEST, _NEWEST = 104, 119
_HEADER = re.compile(
    rb"<stata_dta><header><release>(\d{3})</release><byteorder>([LM])SF.*?</header><map>(.{112})",
    re.DOTALL,
)
_LONG_STRING, _BINARY = 32768, 129
_WIDTHS = {_LONG_STRING: 8, 65526: 8, 65527: 4, 65528: 4, 65529: 2, 65530: 1}
_BYTES_FOR_THE_COLUMN = {117: 4, 118: 2, 119: 3}  # of the eight that refer to a long string

LongStrings = dict[int, list[str | None]]  # by the column's position


@dataclass(frozen=True)
class _Map:
    release: int
    order: Literal["<", ">"]
    starts: tuple[int, ...]

    def section(self, stream: BinaryIO, number: int, tag: str) -> bytes:
        start, stop = self.starts[number] + len(tag) + 2, self.starts[number + 1] - len(tag) - 3
        stream.seek(start)
        return stream.read(max(0, stop - start))


def check_whole(file: Path) -> None:
    """Its version and its end, without decoding any of its data."""
    with file.open("rb") as stream:
        _checked_map(stream, file.stat().st_size)


@contextmanager
def without_long_strings(file: Path, encoding: str | None) -> Iterator[tuple[Path, LongStrings]]:
    """A file that pyreadstat can read, and the columns that it will find empty there."""
    with file.open("rb") as stream:
        sections = _checked_map(stream, file.stat().st_size)
        try:
            strings = _long_strings(stream, sections, encoding) if sections else {}
        except (struct.error, KeyError, ZeroDivisionError) as error:
            raise damaged("stata", "a long string is missing") from error
    if not (sections and strings):
        yield file, {}
        return
    with scratch_folder() as folder:
        copy = Path(shutil.copyfile(file, folder / "table.dta"))
        with copy.open("r+b") as stream:
            stream.seek(sections.starts[10])
            stream.write(b"<strls></strls>")
        yield copy, strings


def _checked_map(stream: BinaryIO, size: int) -> _Map | None:
    start = stream.read(1024)
    header = _HEADER.match(start)
    release = int(header[1]) if header else start[0]
    if (header or release in (102, 103)) and not _OLDEST <= release <= _NEWEST:
        raise FramestatError(
            f"it is in Stata's format {release}, which is not supported; in Stata, "
            + ("run frunalias, then " if release > _NEWEST else "open it, then ")
            + "save it with saveold"
        )
    # Value labels come last, and pyreadstat does not miss those that a cut took away.
    stream.seek(max(0, size - 64))
    if start.startswith(b"<stata_dta>") and b"</stata_dta>" not in stream.read():
        raise damaged("stata", "its end is missing")
    if header is None or release not in _BYTES_FOR_THE_COLUMN:
        return None
    order: Literal["<", ">"] = "<" if header[2] == b"L" else ">"
    starts = struct.unpack(f"{order}14Q", header[3])
    return _Map(release, order, starts) if max(starts) <= size else None


def _long_strings(stream: BinaryIO, sections: _Map, encoding: str | None) -> LongStrings:
    described = sections.section(stream, 2, "variable_types")
    types = struct.unpack_from(f"{sections.order}{len(described) // 2}H", described)
    if _LONG_STRING not in types:
        return {}
    texts = _stored_texts(sections.section(stream, 10, "strls"), sections, encoding)
    widths = [_WIDTHS.get(kind, kind) for kind in types]
    data, step = sections.section(stream, 9, "data"), sum(widths)
    return {
        position: [
            texts[data[at : at + 8]] for at in range(sum(widths[:position]), len(data), step)
        ]
        for position, kind in enumerate(types)
        if kind == _LONG_STRING
    }


def _stored_texts(stored: bytes, sections: _Map, encoding: str | None) -> dict[bytes, str | None]:
    """Each text under the eight bytes that stand for it in a row. Binary contents are no text."""
    head = struct.Struct(f"{sections.order}3sI{'I' if sections.release == 117 else 'Q'}BI")
    order: Literal["little", "big"] = "little" if sections.order == "<" else "big"
    n_bytes = _BYTES_FOR_THE_COLUMN[sections.release]
    texts: dict[bytes, str | None] = {bytes(8): None}
    at = 0
    while stored.startswith(b"GSO", at):
        _, column, row, kind, length = head.unpack_from(stored, at)
        at += head.size + length
        content = stored[at - length : at].removesuffix(b"\0")
        key = (column % 256**n_bytes).to_bytes(n_bytes, order)
        key += (row % 256 ** (8 - n_bytes)).to_bytes(8 - n_bytes, order)
        texts[key] = None if kind == _BINARY and b"\0" in content else _decoded(content, encoding)
    return texts


def _decoded(content: bytes, encoding: str | None) -> str:
    """Stata 13 wrote Windows-1252, and other programs write UTF-8 in that format too."""
    try:
        return content.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError):
        return content.decode("cp1252", "replace")
