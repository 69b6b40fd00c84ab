"""The library's messages name Python's keywords. Another front door has its own words for them."""

import ast
import re
from collections.abc import Callable, Iterable, Mapping

_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_INSIDE = rf"""(?:{_TEXT}|[^'"\]}}])*"""
_LITERAL = rf"{_TEXT}|\[{_INSIDE}\]|\{{(?:{_INSIDE}\])*{_INSIDE}\}}|True|False|\d+(?:\.\d+)?"


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(texts, key=len, reverse=True)))


def rephraser(
    keywords: Mapping[str, str], given: Callable[[str, object], str], phrases: Mapping[str, str]
) -> Callable[[str], str]:
    """What rewords a message.

    Args:
        keywords: the words for each. Without a value, only one that is no English word is replaced.
        given: the words for a keyword with its value.
        phrases: whatever else is replaced, such as calls.
    """
    keys = _any_of(keywords)
    parts = re.compile(
        rf"(?P<phrase>{_any_of(phrases)})(?!=)"
        rf"|\b(?P<key>{keys})=(?P<value>{_LITERAL})"
        # Quoted text is the user's, and is passed over.
        rf"|(?<!\w)(?:{_TEXT})|“[^”]*”|«[^»]*»"
        rf"|(?<![\w-])(?P<name>(?=[a-z]+_)(?:{keys}))\b"
    )

    def reworded(match: re.Match[str]) -> str:
        if match["phrase"]:
            return phrases[match["phrase"]]
        if not match["key"]:
            return keywords.get(match["name"], match[0])
        try:
            value = ast.literal_eval(match["value"])
        except (ValueError, SyntaxError):
            return match[0]
        return given(match["key"], value)

    return lambda message: parts.sub(reworded, message)
