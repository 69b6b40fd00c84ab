"""A survey file a part at a time, so that memory does not grow with its rows.

Parquet and CSV files come in batches. The other formats are read whole.
"""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO

import polars as pl

from framestat._cli.arguments.settings import READING, Settings, given
from framestat._cli.console import Console
from framestat._cli.survey import Survey, open_survey
from framestat._errors import FramestatError
from framestat._frames.in_memory import polars_errors
from framestat._reading import SurveyFile, file_format, read_survey
from framestat._reading.local_file import DAMAGE_ADVICE, is_gzip
from framestat._support.files import scratch_folder

BATCH_CELLS = 2_000_000
BATCH_BYTES = 8 << 20
_OPENING_RECORDS = 200
_LINE = re.compile(r"(?<=[Ll]ine )\d+")


def batches_of(settings: Settings, console: Console, key: str | None) -> Iterator[Survey]:
    """Each holds its rows in memory. In a CSV file that is cut up, the `key` stays text."""
    path = settings["file"].expanduser()
    format = settings.get("format") or file_format(path)
    if format == "csv" and settings.get("stream", True) and _can_be_cut(path, settings):
        yield from _of_text(path, settings, console, key)
        return
    is_streamed = format == "parquet" and settings.get("stream", True)
    survey = open_survey({**settings, "stream": is_streamed}, console)
    if isinstance(whole := survey.whole, pl.DataFrame):
        yield survey
        return
    size = max(BATCH_CELLS // len(whole.collect_schema()), 1)
    with polars_errors(repr(str(path))):
        n_rows = whole.select(pl.len()).collect().item()
    for start in range(0, max(n_rows, 1), size):
        with polars_errors(repr(str(path))):
            rows = whole.slice(start, size).collect(engine="streaming")
        yield replace(survey, whole=rows)


def _opened(path: Path) -> IO[bytes]:
    return gzip.open(path) if is_gzip(path) else path.open("rb")  # type: ignore[return-value]


def _can_be_cut(path: Path, settings: Settings) -> bool:
    """Whether it is longer than a batch, and a line feed's byte is a line feed."""
    try:
        with _opened(path) as stream:
            start = stream.read(BATCH_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        return False  # The reader says what is wrong with it.
    is_wide = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in start
    return (
        len(start) > BATCH_BYTES
        and b"\n" in start
        and not is_wide
        and "footer_rows" not in settings
    )


def _of_text(path: Path, settings: Settings, console: Console, key: str | None) -> Iterator[Survey]:
    """Each batch is read behind the file's first records, so its header is understood alike."""
    options = given(settings, READING)
    quote = options.get("quote", '"').encode()
    with scratch_folder() as folder, _opened(path) as stream:
        part, n_lines = folder / "part.csv", 0

        def read(content: bytes, *, is_last: bool = False) -> SurveyFile[pl.DataFrame]:
            part.write_bytes(content)
            own = options if is_last else {**options, "footer_rows": 0}
            try:
                return read_survey(part, backend="polars", **own)
            except FramestatError as error:
                raise FramestatError(in_file(str(error).replace(str(part), str(path)))) from None

        def in_file(text: str) -> str:
            n_opening = opening.count(b"\n")
            return _LINE.sub(lambda m: str(int(m[0]) + n_lines * (int(m[0]) > n_opening)), text)

        opening = b"".join(_records(stream, quote, 1, path) for _ in range(_OPENING_RECORDS))
        first = read(opening)
        if key in first.frame.columns:
            options["text_columns"] = [*options.get("text_columns", ()), key]
        options.setdefault("row_labels", first.row_labels is not None)
        for guess in (each for each in first.guesses if each not in first.doubts):
            console.note(guess)
        block, n_read = _records(stream, quote, BATCH_BYTES, path), 0
        while True:
            following = _records(stream, quote, BATCH_BYTES, path)
            file = read(opening + block, is_last=not following)
            if (file.frame.columns, file.header_rows) != (first.frame.columns, first.header_rows):
                raise FramestatError(
                    f"the parts of {str(path)!r} are not read alike; pass stream=False, or say "
                    "how it is read with header_row and separator"
                )
            file = replace(file, doubts=tuple(map(in_file, file.doubts)))
            for doubt in file.doubts:
                console.warn(doubt)
            yield Survey(file.frame[n_read:], file.variable_labels, file.row_labels, structure=file)
            if not following:
                return
            n_lines += block.count(b"\n")
            block, n_read = following, first.frame.height


def _records(stream: IO[bytes], quote: bytes, size: int, path: Path) -> bytes:
    """So many bytes, and the rest of their last record: up to a line's end outside quotes."""
    try:
        lines = [stream.read(size - 1) + stream.readline()]
        n_quotes = lines[0].count(quote) if quote else 0
        # A quote that stays open for longer than any answer is a stray one, as in 5" disk.
        while n_quotes % 2 and len(lines) < 1_000 and (line := stream.readline()):
            lines.append(line)
            n_quotes += line.count(quote)
    except (OSError, EOFError, zlib.error) as error:
        raise FramestatError(f"cannot read {str(path)!r} ({error}); {DAMAGE_ADVICE}") from error
    return b"".join(lines)
