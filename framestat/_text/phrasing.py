"""Messages name Python's keywords and calls. Another front door has its own words for them."""

import ast
import re
from collections.abc import Callable, Iterable, Mapping

from framestat._errors import WayOut, keyword

_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_INSIDE = rf"""(?:{_TEXT}|[^'"\]}}])*"""
_LITERAL = rf"{_TEXT}|\[{_INSIDE}\]|\{{(?:{_INSIDE}\])*{_INSIDE}\}}|True|False|\d+(?:\.\d+)?"
_NOTHING = "(?!)"


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(texts, key=len, reverse=True))) or _NOTHING


class Phrasing:
    """What rewords a message for one front door.

    Args:
        keywords: the words for each. One that is also an English word is only taken for a keyword
            before "=", as the object of "pass", or where the message says that it is one.
        given: the words for a keyword with its value.
        ways_out: by key, where `{}` stands for the library's words. Any other is left as it is.
        verb: what the user does with a keyword here, in place of "pass".
    """

    def __init__(
        self,
        keywords: Mapping[str, str],
        given: Callable[[str, object], str],
        ways_out: Mapping[str, str],
        verb: str = "pass",
    ) -> None:
        self._keywords, self._given, self._verb = keywords, given, verb
        self._ways_out = {keyword(name).key: words for name, words in keywords.items()}
        self._ways_out |= ways_out

    def __call__(self, text: str) -> str:
        carried: tuple[WayOut, ...] = getattr(text, "ways_out", ())
        ways = {
            each.words: self._ways_out[each.key] for each in carried if each.key in self._ways_out
        }
        keys = _any_of(self._keywords)
        parts = re.compile(
            rf"(?<!\w)(?P<way>{_any_of(ways)})(?![\w=])"
            rf"|\b(?P<key>{keys})=(?P<value>{_LITERAL})?"
            # Quoted text is the user's, and is passed over.
            rf"|(?<!\w)(?:{_TEXT})|“[^”]*”|«[^»]*»"
            rf"|\b(?P<verb>[Pp]ass) (?P<objects>(?=(?:{keys})=)"
            rf"|(?:[a-z]+ ){{0,3}}?(?:{keys})(?: or (?:{keys}))*\b(?!=))"
            rf"|(?<![\w-])(?P<name>(?=[a-z]+_)(?:{keys}))\b"
        )
        return parts.sub(lambda match: self._reworded(match, ways), text)

    def _reworded(self, match: re.Match[str], ways: Mapping[str, str]) -> str:
        if match["way"]:
            return ways[match["way"]].replace("{}", match["way"])
        if match["verb"]:
            verb = self._verb.capitalize() if match["verb"].istitle() else self._verb
            objects = (self._keywords.get(word, word) for word in match["objects"].split(" "))
            return " ".join([verb, *objects])
        if not match["value"]:
            return self._keywords.get(match["key"] or match["name"], match[0])
        try:
            value = ast.literal_eval(match["value"])
        except (ValueError, SyntaxError):
            return match[0]
        return self._given(match["key"], value)
