"""Where the records of a text file start, and how many fields each has.

Polars parses the fields, but it pads short rows without a word, reports no line numbers, and
misjudges stray quotes. So the structure is checked here first.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from framestat._errors import FramestatError
from framestat._io.reading.table import Guesses, excerpt

_LINE_FEED = ord("\n")
_BLOCK_BYTES = 2**18


@dataclass(frozen=True)
class Records:
    content: bytes  # quoted as RFC 4180 has it, and ended by a line feed
    lines: NDArray[np.int64]  # the line on which each record starts, from 1
    widths: NDArray[np.int64]


def find_records(content: bytes, separator: str, quote: str) -> Records:
    if not content.endswith(b"\n"):
        content += b"\n"
    if quote and quote.encode() not in content:
        quote = ""
    records = _scan(content, separator, quote)
    if records is None:
        records = _scan(_with_regular_quotes(content, separator, quote), separator, quote)
    assert records is not None
    return records


def _scan(content: bytes, separator: str, quote: str) -> Records | None:
    """The records, or `None` if a quote stands where RFC 4180 allows none."""
    everything = np.frombuffer(content, np.uint8)
    fields_at_ends, lines_at_ends = [], []
    n_fields = n_lines = 0
    is_open = False
    for start in range(0, len(content), _BLOCK_BYTES):
        block = everything[start : start + _BLOCK_BYTES]
        is_mark = (block == ord(separator)) | (block == _LINE_FEED)
        if quote:
            is_mark |= block == ord(quote)
        positions = np.flatnonzero(is_mark)
        marks = block[positions]
        is_feed = marks == _LINE_FEED
        ends = np.flatnonzero(is_feed)
        lines = np.arange(1, len(ends) + 1)
        n_feeds, n_delimiters = len(ends), len(marks)
        if quote and len(marks):
            is_quote = marks == ord(quote)
            is_inside = np.logical_xor.accumulate(is_quote) ^ is_open
            # An opening quote must follow a mark, and a closing one must precede a mark.
            outward = np.where(is_inside[is_quote], start - 1, start + 1)
            neighbours = everything[positions[is_quote] + outward]
            if not np.isin(neighbours, (ord(separator), ord(quote), _LINE_FEED)).all():
                return None
            is_open = bool(is_inside[-1])
            lines = lines[~is_inside[ends]]
            delimiters = is_feed[~(is_inside | is_quote)]
            ends, n_delimiters = np.flatnonzero(delimiters), len(delimiters)
        fields_at_ends.append(n_fields + ends + 1)
        lines_at_ends.append(n_lines + lines)
        n_fields, n_lines = n_fields + n_delimiters, n_lines + n_feeds
    if is_open:
        return None
    first_lines = np.concatenate([[0], *lines_at_ends])[:-1] + 1
    return Records(content, first_lines, np.diff(np.concatenate([[0], *fields_at_ends])))


def _with_regular_quotes(content: bytes, separator: str, quote: str) -> bytes:
    """Drop the blanks around quoted fields, and escape quotes that are part of a text: 5" disk."""
    mark, q = separator.encode(), quote.encode()
    blank = b"" if mark == b" " else b" *+"
    end = re.escape(mark) + b"\n"
    quoted_field = re.compile(
        b'%s("[^"]*+(?:""[^"]*+)*+")%s(?=[%s])'.replace(b'"', q) % (blank, blank, end)
    )
    plain_field = re.compile(b"[^%s]*" % end)
    mended, done = bytearray(), 0
    while (position := content.find(q, done)) >= 0:
        before = max(content.rfind(mark, done, position), content.rfind(b"\n", done, position))
        start = max(done, before + 1)
        mended += content[done:start]
        if match := quoted_field.match(content, start):
            mended += match[1]
        else:
            match = plain_field.match(content, start)
            assert match is not None
            if match[0].lstrip(b" ").startswith(q) and match[0].count(q) % 2:
                line = content.count(b"\n", 0, start) + 1
                raise FramestatError(
                    f"the quote that opens {excerpt(match[0].decode())} on line {line} is not "
                    "closed at the end of a field; the file may be cut off. Mend that line, or "
                    "pass quote='' if quotes are ordinary text here"
                )
            mended += q + match[0].replace(q, q + q) + q
        done = match.end()
    return bytes(mended + content[done:])


def doubt_swallowed_rows(records: Records, separator: str, guesses: Guesses) -> None:
    """Two stray quotes, such as ditto marks, make one record of several whole rows."""
    n_lines = np.diff(records.lines, append=records.content.count(b"\n") + 1)
    suspects = np.flatnonzero((n_lines > 1) & (records.widths > 1))
    if not len(suspects):
        return
    feeds = np.flatnonzero(np.frombuffer(records.content, np.uint8) == _LINE_FEED)
    bounds = np.concatenate([[0], feeds])
    for record in suspects:
        first, count = records.lines[record], n_lines[record]
        if all(
            records.content.count(separator.encode(), bounds[line - 1], bounds[line])
            == records.widths[record] - 1
            for line in range(first, first + count)
        ):
            guesses.doubt(
                f"Quotes join lines {first} to {first + count - 1} into one row, though each "
                "looks like a whole row; pass quote='\"' if that is right, or else quote=''."
            )
            return
