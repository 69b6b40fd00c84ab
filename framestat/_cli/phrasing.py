"""The library's messages name keywords. On the command line they must name flags."""

import re
import shlex

from framestat._cli.arguments.settings import SETTINGS, flag_of, key_of
from framestat._coding.option_table import OPTIONS
from framestat._text.phrasing import Phrasing

_WAYS_OUT = {
    "ca": "--method ca",
    "columns": "--columns a,b",
    "comparison": "name the answers meant, as in COLUMN=LABELS",
    "crosstab": "use --columns ROWS,COLUMNS",
    "mixed": "--method mixed",
    "questionnaire": "--prepare",
    "revise_question": "change its kind or its role in a codebook",
    "revise_roles": "mend the roles in a codebook",
    "scan_parquet": "pass --stream",
}


def _as_flag(key: str, value: object) -> str:
    key = key_of(key)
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


with_flags = Phrasing(
    {key: flag_of(key_of(key)) for key in (*SETTINGS, *OPTIONS)}, _as_flag, _WAYS_OUT
)
