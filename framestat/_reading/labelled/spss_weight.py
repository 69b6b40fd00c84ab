"""The weight that an SPSS file declares, which pyreadstat does not pass on."""

import re
import struct
from contextlib import suppress
from pathlib import Path

_HEADER_BYTES = 176
_LONGEST_SEGMENT = 255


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


def _n_slots(width: int) -> int:
    """A string of over 255 bytes is stored as segments of 256, each of which counts for 252."""
    if width <= _LONGEST_SEGMENT:
        return -(-width // 8)
    n_full = -(-width // 252) - 1
    return 32 * n_full + -(-(width - 252 * n_full) // 8)
