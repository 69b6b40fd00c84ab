"""What an SPSS file declares and pyreadstat does not pass on: its weight, and short names."""

import re
import struct
from contextlib import suppress
from pathlib import Path

_HEADER_BYTES = 176
_LONGEST_SEGMENT = 255
_LARGEST_DICTIONARY = 2**26


def declared_weight(file: Path, formats: dict[str, str | None]) -> str | None:
    """The header gives the weight's place among the eight-byte slots that make up a case."""
    with file.open("rb") as stream, suppress(struct.error):
        header = stream.read(_HEADER_BYTES)
        order = "<" if struct.unpack_from("<i", header, 64)[0] in (2, 3) else ">"
        (wanted,) = struct.unpack_from(f"{order}i", header, 76)
        slot = 1
        for name, format in formats.items():
            text = re.fullmatch("A([0-9]+)", format or "")
            if slot == wanted and not text:
                return name
            slot += _n_slots(int(text[1])) if text else 1
    return None


def long_names(file: Path, encoding: str) -> dict[str, str]:
    """Each variable's name by its short one, in lower case, as a response set lists it."""
    with file.open("rb") as stream:
        start = stream.read(_LARGEST_DICTIONARY)
    for order in "<>":
        if (at := start.find(struct.pack(f"{order}3i", 7, 13, 1))) >= 0:
            with suppress(struct.error, LookupError):
                (size,) = struct.unpack_from(f"{order}i", start, at + 12)
                pairs = start[at + 16 : at + 16 + size].decode(encoding, "ignore").split("\t")
                return {own.partition("=")[0].casefold(): own.partition("=")[2] for own in pairs}
    return {}


def _n_slots(width: int) -> int:
    """A string of over 255 bytes is stored as segments of 256, each of which counts for 252."""
    if width <= _LONGEST_SEGMENT:
        return -(-width // 8)
    n_full = -(-width // 252) - 1
    return 32 * n_full + -(-(width - 252 * n_full) // 8)
