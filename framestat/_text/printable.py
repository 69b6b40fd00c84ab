"""A user's text, made fit to print."""

import re
import unicodedata

LONGEST_LABEL = 500
"""Of anything that is printed: a label, a name or a question."""
# Control characters, lone surrogates, and the marks that reverse the text after them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+"
)
_SENTENCE_END = re.compile(r"(?<=\w{3}[.:!])\s+")


def printable(text: str) -> str:
    """On one line, without the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text)


def shortened(text: str, length: int) -> str:
    """Cut in the middle, because the questions of a battery differ only at their end."""
    if len(text) <= length:
        return text
    head, tail = text[: length // 3], text[len(text) - (length - length // 3 - 2) :]
    if " " in head[len(head) // 2 :]:
        head = head.rpartition(" ")[0]
    if " " in tail[: len(tail) // 2]:
        tail = tail.partition(" ")[2]
    return f"{head}… {tail}"


def clipped(text: str, length: int) -> str:
    """With no word dropped from its middle: less what precedes the question, or else its end."""
    if len(text) <= length:
        return text
    starts = [end.end() for end in _SENTENCE_END.finditer(text, 0, max(text.rfind("?"), 0))]
    if start := next((at for at in starts if len(text) - at < length), 0):
        return f"…{text[start:]}"
    head = text[:length]
    return (head.rpartition(" ")[0] if " " in head[length // 2 :] else head[:-1]).rstrip(
        ",;:. "
    ) + "…"


def printed(label: str) -> str:
    """A user's label as any page or figure may hold it."""
    text = printable(shortened(label, LONGEST_LABEL))
    # Without a left-to-right mark, the punctuation and numbers after it would be turned round too.
    return text + "\u200e" if runs_from_the_right(text) else text


def runs_from_the_right(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(x) in ("R", "AL") for x in text)
