"""Where the records of a text file start, and how many fields each has.

Polars parses the fields, but it pads short rows without a word, reports no line numbers, and
misjudges stray quotes. So the structure is checked here first.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from framestat._errors import FramestatError
from framestat._reading.contents import Guesses, excerpt
from framestat._reading.text import bits


@dataclass(frozen=True)
class Records:
    content: bytes  # quoted as RFC 4180 has it, and ended by a line feed
    boundaries: NDArray[np.int64]  # the line on which each record starts, then one past the last
    widths: NDArray[np.int64]

    @property
    def lines(self) -> NDArray[np.int64]:
        return self.boundaries[:-1]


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
    feeds = bits.positions_of(content, "\n")
    separators = bits.bits_of(content, separator)
    last_lines = np.arange(1, len(feeds) + 1)
    if quote:
        quotes = bits.bits_of(content, quote)
        inside = bits.between_pairs(quotes)
        # An opening quote must follow one of these marks, and a closing quote precede one.
        marks = quotes | separators | bits.bits_of(content, "\n")
        strays = quotes & (inside & ~bits.after(marks) | ~inside & ~bits.before(marks))
        ends_record = ~bits.holds(inside, feeds)
        if strays.any() or not ends_record[-1]:
            return None
        separators &= ~inside
        feeds, last_lines = feeds[ends_record], last_lines[ends_record]
    widths = np.diff(bits.count_below(separators, feeds), prepend=0) + 1
    return Records(content, np.concatenate([[0], last_lines]) + 1, widths)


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
    n_lines = np.diff(records.boundaries)
    suspects = np.flatnonzero((n_lines > 1) & (records.widths > 1))
    if not len(suspects):
        return
    bounds = np.concatenate([[0], bits.positions_of(records.content, "\n")])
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
