"""What no document, codebook or saved model may show of one person."""

import hashlib
import re

from framestat._errors import check_count

FEWEST_PEOPLE = 5
"""A smaller cluster, segment or group gets no profile, unless `min_group` says so."""
_SEAL = re.compile(r"\[withheld [0-9a-f]{12}\]")


def parse_min_group(value: object) -> int:
    return FEWEST_PEOPLE if value is None else check_count("min_group", value)


def numbered(number: int) -> str:
    """What a document prints in place of a withheld text."""
    return f"[{number}]"


def sealed(text: str) -> str:
    """What a file keeps in place of one. It knows the text again, and does not tell it."""
    if is_sealed(text):
        return text
    return f"[withheld {hashlib.sha256(text.encode(errors='replace')).hexdigest()[:12]}]"


def is_sealed(text: str) -> bool:
    return bool(_SEAL.fullmatch(text))
