"""The words that name a table's totals."""

import re

_TOTAL = re.compile(
    r"(?i)(((grand|row|column|col)[ _])?"
    r"(totals?|sum|all|ensemble|somme|totaux|gesamt|insgesamt|summe|totale|totaal)"
    r"|total g[eé]n[eé]ral|__all__|σ):?|total\s*[(:].*"
)


def names_a_total(label: str) -> bool:
    """A name proves nothing: check too that the line holds the sums of the others."""
    return bool(_TOTAL.fullmatch(label.strip()))
