"""The library's messages name keywords. On the command line they must name flags."""

import ast
import re
import shlex

from framestat._cli.settings import SETTINGS, flag_of

_RENAMED = {"n_axes": "axes", "weighting": "rotation_weighting"}
_CALLS = {
    "df.mca.questionnaire()": "--prepare",
    "revise the roles if": "mend the roles in a codebook if",
    "df.mca.mixed()": "--method mixed",
    "df.mca(['a', 'b'])": "--columns a,b",
    "df.mca.crosstab(rows, columns)": "--columns ROWS,COLUMNS",
    "df.mca.crosstab": "--columns ROWS,COLUMNS",
    "with labels=": "with --labels",
    "if you trust it, open it with polars.scan_parquet": "if you trust it, pass --stream",
    "write a comparison, such as df['age'] >= 65": "name the answers meant, as in COLUMN=LABELS",
}
_TEXT = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_INSIDE = rf"""(?:{_TEXT}|[^'"\]}}])*"""
_LITERAL = rf"{_TEXT}|\[{_INSIDE}\]|\{{(?:{_INSIDE}\])*{_INSIDE}\}}|True|False|\d+(?:\.\d+)?"
_KEYS = "|".join(sorted([*SETTINGS, *_RENAMED], key=len, reverse=True))
_PLAIN_WORDS = "encoding|separator|sheet"
_PARTS = re.compile(
    rf"(?P<call>{'|'.join(map(re.escape, _CALLS))})"
    rf"|\b(?P<key>{_KEYS})=(?P<value>{_LITERAL})"
    # Quoted text is the user's, and is passed over.
    rf"|(?<!\w)(?:{_TEXT})|“[^”]*”"
    rf"|(?P<lead>\bpass (?:the right |another |header_row or )?)(?P<word>{_PLAIN_WORDS})\b(?!=)"
    rf"|(?<![\w-])(?P<name>(?=[a-z]+_)(?:{_KEYS}))\b"
)


def with_flags(message: str) -> str:
    return _PARTS.sub(_reworded, message)


def _reworded(match: re.Match[str]) -> str:
    if match["call"]:
        return _CALLS[match["call"]]
    if match["word"]:
        return with_flags(match["lead"]) + flag_of(match["word"])
    if match["name"]:
        return flag_of(_RENAMED.get(match["name"], match["name"]))
    if match["key"]:
        try:
            value = ast.literal_eval(match["value"])
        except (ValueError, SyntaxError):
            return match[0]
        return _as_flag(_RENAMED.get(match["key"], match["key"]), value)
    return match[0]


def _as_flag(key: str, value: object) -> str:
    flag, placeholder = flag_of(key), SETTINGS[key].placeholder
    if not placeholder:
        return flag if value else flag_of(f"no_{key}")
    if "none" in placeholder and (value is False or value == ""):
        return f"{flag} none"
    if isinstance(value, dict):
        pairs = (f"{_as_text([name])}={_as_text(each)}" for name, each in value.items())
        return " ".join(f"{flag} {shlex.quote(pair)}" for pair in pairs)
    text = _as_text(value)
    # A bare comma or full stop would pass for the sentence's own.
    return f"{flag} '{text}'" if text in (",", ".") else f"{flag} {shlex.quote(text)}"


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, list):
        return str(value)
    items = (str(item).replace('"', '""') for item in value)
    return ",".join(f'"{item}"' if re.search('[,="]', item) else item for item in items)
