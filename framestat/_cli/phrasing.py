"""The library's messages name keywords. On the command line they must name flags."""

import re
import shlex

from framestat._cli.settings import SETTINGS, flag_of
from framestat._text.phrasing import rephraser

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
_CALLS |= {
    f"pass {lead}{word}": f"pass {lead.replace('header_row', '--header-row')}{flag_of(word)}"
    for lead in ("", "the right ", "another ", "header_row or ")
    for word in ("encoding", "separator", "sheet")
}


def _as_flag(key: str, value: object) -> str:
    key = _RENAMED.get(key, key)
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


with_flags = rephraser(
    {key: flag_of(_RENAMED.get(key, key)) for key in (*SETTINGS, *_RENAMED)}, _as_flag, _CALLS
)
