"""Choosing among names by a pattern, such as "Q41*", or a range, such as "trust_1:trust_6"."""

import re
from collections.abc import Callable, Container, Sequence


def is_pattern(text: str) -> bool:
    return "*" in text


def matcher(pattern: str) -> Callable[[str], bool]:
    """Only `*` is special, as questions end in "?" and items stand in brackets."""
    first, *middle, last = pattern.casefold().split("*")

    def matches(name: str) -> bool:
        text = name.casefold()
        if not (text.startswith(first) and text.endswith(last)) or len(text) < len(first + last):
            return False
        rest = text[len(first) : len(text) - len(last)]
        for part in middle:
            _, found, rest = rest.partition(part) if part else ("", "*", rest)
            if not found:
                return False
        return True

    return matches


def range_of(text: str, places: Callable[[str], Sequence[int]]) -> range | None:
    """From the first place of one name to the last of another; None if the text is no range."""
    for colon in re.finditer(":", text):
        first, last = places(text[: colon.start()].strip()), places(text[colon.end() :].strip())
        if first and last:
            return range(min(*first, *last), max(*first, *last) + 1)
    return None


def unknown_end(text: str, known: Container[str]) -> str:
    """What to report of a name that is not known: of a range with one right end, the other."""
    first, colon, last = (part.strip() for part in text.partition(":"))
    if colon and (first in known) != (last in known):
        return last if first in known else first
    return text
