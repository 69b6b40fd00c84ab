"""Which character separates the fields of a text file."""

import re
from collections import Counter
from itertools import islice

from framestat._errors import FramestatError
from framestat._reading.contents import Guesses

SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "vertical bars"}
ONE_COLUMN = "\0"  # decoded text holds none, so nothing is split

_DECLARATION = re.compile(rb'"?sep=([\t -~])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_SAMPLE_BYTES = 2**20
_SAMPLE_LINES = 500


def without_declaration(content: bytes) -> tuple[bytes, str | None]:
    """Blank out Excel's `sep=;` line, keeping the lines' numbers, and give its separator."""
    match = _DECLARATION.match(content)
    if match is None or match[1] == b'"':
        return content, None
    return content[match.end() :], match[1].decode()


def detect_separator(content: bytes, quote: str, guesses: Guesses) -> str:
    """The candidate that splits the most lines into the same number of fields."""
    lines = _sample_lines(content, quote)
    shares = {mark: share for mark in SEPARATOR_NAMES if (share := _regularity(lines, mark))}
    if not shares:
        finding = "No comma, semicolon, tab or bar separates fields, so there is one column"
        if len(lines) > 2 and all(" " in line.strip() for line in lines):
            guesses.doubt(f"{finding}; if spaces separate them, pass separator=' '.")
        else:
            guesses.note(f"{finding}.")
        return ONE_COLUMN
    if len(shares) > 1 and "," in shares and _are_commas_inside_values(lines, list(shares)):
        del shares[","]
    best = [mark for mark, share in shares.items() if share == max(shares.values())]
    if len(best) > 1 and best[-1] == "|":
        best.pop()
    if len(best) > 1 and best[0] != "\t":
        raise FramestatError(
            "both semicolons and commas split every line evenly from line 1 on; "
            "pass separator=';' or separator=','"
        )
    guesses.note(f"Fields are separated by {SEPARATOR_NAMES[best[0]]}.")
    return best[0]


def _sample_lines(content: bytes, quote: str) -> list[str]:
    """The first lines that are not blank, with each quoted field reduced to a letter."""
    sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
    if quote and quote in sample:
        field = f"{quote}[^{quote}]*+(?:{quote}{quote}[^{quote}]*+)*+{quote}"
        sample = re.sub(rf"(?<![^\n\t;,|]) ?{field}", "q", sample)
    lines = sample.split("\n")
    if len(content) > _SAMPLE_BYTES and len(lines) > 1:
        lines.pop()
    return list(islice(filter(str.strip, lines), _SAMPLE_LINES))


def _regularity(lines: list[str], mark: str) -> float:
    """The share of lines with the usual count of this mark; 0 if it can be no separator."""
    counts = [line.count(mark) for line in lines]
    frequencies = Counter(filter(None, counts))
    if not frequencies:
        return 0.0
    ends_as_table = len(counts) > 1 and counts[-1] == counts[-2] > 0
    if not (counts[0] or ends_as_table or frequencies.total() >= len(lines) / 2):
        return 0.0
    return max(frequencies.values()) / len(lines)


def _are_commas_inside_values(lines: list[str], marks: list[str]) -> bool:
    """Whether every comma is a decimal mark or punctuation, and a rival is on those lines too."""
    with_commas = [line for line in lines if "," in line]
    return not any(re.search(r"(?<!\d),(?! )|,(?![\d ])", line) for line in with_commas) and any(
        mark != "," and sum(mark in line for line in with_commas) > 0.9 * len(with_commas)
        for mark in marks
    )
