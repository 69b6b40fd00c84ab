"""The simple part of a form's routing: what one earlier answer must be for a question to show."""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from framestat._questionnaire.export.columns import number_in

_LONGEST_LOGIC, _DEEPEST_LOGIC = 5_000, 10
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|\[[^\[\]]*\]|\$\{[^{}]*\}|[()]|\b(?:and|or)\b""", re.I)
COMPARISON = r"""\s*(?P<sign><>|[<>!]?=|[<>])\s*(?P<value>'[^']*'|"[^"]*"|-?\d+(?:\.\d+)?)"""


@dataclass(frozen=True)
class Condition:
    """The field has one of the values ("="), has none of them ("!="), or compares so to the one."""

    key: str
    sign: str
    values: tuple[str, ...]

    @property
    def opposite(self) -> "Condition":
        return replace(self, sign=_OPPOSITES[self.sign])

    def holds_for(self, code: str) -> bool:
        if compare := _COMPARISONS.get(self.sign):
            return compare(number_in(code), number_in(self.values[0]))
        return (code in self.values) == (self.sign == "=")


def compared(key: str, match: re.Match[str]) -> Condition:
    """From a match of `COMPARISON`."""
    return Condition(key, match["sign"].replace("<>", "!="), (match["value"].strip("'\""),))


def either(sides: Sequence[Sequence[Condition]]) -> tuple[Condition, ...]:
    """What holds whichever side does: that a field has one of the answers that the sides allow."""
    if len(sides) == 1:
        return tuple(sides[0])
    allowed = [{each.key: each.values for each in side if each.sign == "="} for side in sides]
    return tuple(
        Condition(key, "=", tuple(value for side in allowed for value in side[key]))
        for key in (allowed[0] if allowed else ())
        if all(key in side for side in allowed)
    )


def conditions_in(
    logic: str, read_test: Callable[[str], Condition | None], depth: int = 0
) -> tuple[Condition, ...]:
    """Those that the logic implies. Whatever `read_test` does not know implies nothing."""
    logic = logic.strip()
    if len(logic) > _LONGEST_LOGIC or depth > _DEEPEST_LOGIC:
        return ()
    for word in ("or", "and"):
        if len(parts := _split(logic, word)) > 1:
            sides = [conditions_in(part, read_test, depth + 1) for part in parts]
            return either(sides) if word == "or" else tuple(c for side in sides for c in side)
    if test := read_test(logic):
        return (test,)
    is_enclosed = logic.startswith("(") and logic.endswith(")")
    return conditions_in(logic[1:-1], read_test, depth + 1) if is_enclosed else ()


def _split(logic: str, word: str) -> list[str]:
    """At the word, outside brackets and quotes."""
    parts, start, depth = [], 0, 0
    for token in _TOKEN.finditer(logic):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth < 0:
            return [""]
        if not depth and token[0].lower() == word:
            parts.append(logic[start : token.start()])
            start = token.end()
    return [*parts, logic[start:]]
