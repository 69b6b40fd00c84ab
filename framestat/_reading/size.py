"""How many cells a file holds, told without reading them."""

import csv
import io
import zlib
from pathlib import Path

from framestat._errors import FramestatError
from framestat._reading.columnar import stored_cells
from framestat._reading.contents import Guesses
from framestat._reading.labelled.files import declared_cells
from framestat._reading.local_file import detect_format, is_gzip, is_zip, reading
from framestat._reading.options import ReadRequest
from framestat._reading.text.separators import detect_separator
from framestat._support.files import PathLike

_PACKED_SAMPLE, _SAMPLE = 2**16, 2**21
_TIGHTEST_PACKING = 200
_MARGIN = 1.2


def has_over(path: PathLike, n_cells: int, options: ReadRequest) -> bool:
    """Whether it surely has more cells. Where that is in doubt, reading the file will tell."""
    with reading(path) as file:
        if file.stat().st_size * _TIGHTEST_PACKING < n_cells or is_zip(file):
            return False
        format = options.format or detect_format(file)
        if format in ("parquet", "feather"):
            return stored_cells(file, format) > n_cells
        if format == "csv":
            return _text_cells(file, n_cells) > _MARGIN * n_cells
        # Asking takes a process, so only where each cell could have a byte of its own.
        is_large = format != "excel" and file.stat().st_size > n_cells
        return is_large and declared_cells(file, format, options) > n_cells


def _text_cells(file: Path, n_cells: int) -> float:
    size = file.stat().st_size
    with file.open("rb") as stream:
        if is_gzip(file):
            packed = stream.read(_PACKED_SAMPLE)
            try:
                start = zlib.decompressobj(wbits=31).decompress(
                    packed, _TIGHTEST_PACKING * _PACKED_SAMPLE
                )
            except zlib.error:
                return 0
            size = size * len(start) // len(packed)
        else:
            start = stream.read(_SAMPLE)
    if size < n_cells:
        return 0
    lines = start[: start.rfind(b"\n") + 1]
    try:
        separator = detect_separator(lines, '"', Guesses()) if lines else ","
        rows = csv.reader(io.StringIO(lines.decode("latin-1"), newline=""), delimiter=separator)
        return sum(map(len, rows)) / len(start) * size
    except (FramestatError, csv.Error):
        return 0
