"""The library's messages are English. Each clause is known by its pattern, and said again.

Both are in wording/*/messages.toml. A clause that has no pattern is left as it is.
"""

import re
from functools import cache

from framestat._explorer.choices import READING
from framestat._text.wording import Wording, wording

QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|“[^”]*”|«[^»]*»)"""
_PREFIX = "messages."
_SLOT = re.compile(r"\{\{ ([a-z]+\d?) \}\}|…")
_HOLDS = {"n": r"\d[\d,]*", "q": QUOTED, "file": r"[^:'\"]+\.\w{2,8}"}
_BOUNDARY = re.compile(rf"{QUOTED}|(?P<end>; |\. (?=[A-Z])|\.$)")
_OPTION = re.compile(rf"\b({'|'.join([*READING, 'weight_type'])})\b(?:=({QUOTED}|\d+|False))?")
_LEADING = ("file.named", "file.unread", "file.on_sheet", "file.in_wave")
_LONGEST = 2_000
"""No message of the library has a longer clause, and matching one would take long."""


def clauses_of(text: str) -> list[tuple[str, str]]:
    """Each with the mark that ends it. Quoted text is the user's, and is never cut."""
    found, start = [], 0
    for match in _BOUNDARY.finditer(text):
        if match["end"]:
            found.append((text[start : match.start()], match["end"]))
            start = match.end()
    return [*found, (text[start:], "")] if start < len(text) else found


def translated(text: str, language: str) -> str:
    if language == "en":
        return text
    words = wording(language)
    semicolon = words.entries["explorer.semicolon"]
    clauses = [(_clause(clause, words), end) for clause, end in clauses_of(text)]
    return "".join(
        clause + (semicolon if end == "; " else end)
        for (clause, end), following in zip(clauses, [*clauses[1:], ("", "")], strict=False)
        # Advice in two sentences may have one translation.
        if clause.casefold() != following[0].casefold()
    )


def _clause(text: str, words: Wording) -> str:
    if len(text) > _LONGEST:
        return text
    for key, pattern in patterns():
        if match := pattern.fullmatch(text):
            slots = {name: _slot(name, own, words) for name, own in match.groupdict().items()}
            said = words.say(key, **slots)
            return (
                said[:1].upper() + said[1:] if text[:1].isupper() and "file" not in slots else said
            )
    return text


def _slot(name: str, text: str, words: Wording) -> str:
    kind = name.rstrip("0123456789")
    if kind == "n":
        return words.number(int(text.replace(",", ""))) if "," in text else text
    if kind == "options":
        named = dict.fromkeys(f"{key}={value}" for key, value in _OPTION.findall(text))
        return words.listing(named) or words.quote(words.say("explorer.step.data"))
    return text if kind in _HOLDS else _clause(text, words)


@cache
def patterns() -> list[tuple[str, re.Pattern[str]]]:
    """Those that lead to another clause first, and then those that say most."""
    entries = {k: text for k, text in wording().entries.items() if k.startswith(_PREFIX)}

    def pattern(source: str) -> re.Pattern[str]:
        parts = _SLOT.split(source)
        slots = (
            f"(?P<{name}>{_HOLDS.get(name.rstrip('0123456789'), '.+?')})" if name else ".*?"
            for name in parts[1::2]
        )
        pieces = zip(map(re.escape, parts[::2]), [*slots, ""], strict=True)
        return re.compile("".join(fixed + slot for fixed, slot in pieces), re.IGNORECASE)

    def rank(key: str) -> tuple[bool, int]:
        return key.removeprefix(_PREFIX) not in _LEADING, -len(_SLOT.sub("", entries[key]))

    return [(key, pattern(entries[key])) for key in sorted(entries, key=rank)]
