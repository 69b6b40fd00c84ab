"""The words that name a table's totals."""

import re

from framestat._text.lexicon import phrases


def names_a_total(label: str) -> bool:
    """A name proves nothing: check too that the line holds the sums of the others."""
    opening = re.split(r"[(:]", label, maxsplit=1)[0]
    return label in phrases("totals.names") or opening in phrases("totals.glossed")
