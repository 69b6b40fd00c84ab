"""Which categories of a variable form a sequence, and in what order."""

import re
from collections.abc import Sequence
from itertools import pairwise

from framestat._frames.answers import MISSING

_NON_ANSWER = re.compile(
    r"(?:-?\d+[.):]?\s+)?(?:"
    r"\(?missing\)?|n/?a|n\.a\.|dk|dk/\w+|(?:i )?(?:don.?t|do not) know\b.*|not sure|unknown"
    r"|no (?:answer|response|reply|opinion)|not (?:stated|answered|applicable|asked)|non.?response"
    r"|refus(?:ed|al)?|declined|skipped|can.?t (?:say|choose)|(?:prefer|rather) not\b.*"
    r"|nsp|nspp|(?:je )?ne sai[st] pas\b.*|ne se prononce pas|sans (?:réponse|opinion|avis)"
    r"|non.?réponse|non renseignée?|non concernée?|inconnue?|manquante?"
    r"|wei(?:ß|ss) nicht|keine angabe|no sabe\b.*|ns/nc|non so|weet niet)",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(?:(?<![\w.%)\]])(?<![\d%] )[-−])?\d+(?:[.,]\d+)?")
_THOUSANDS = re.compile(r"(?<=\d)[, \u00a0\u202f](?=\d{3}(?!\d))")
_BELOW = re.compile(r"(?i)[<≤]|\b(?:under|below|less|fewer|up to|moins|inf\w*|jusqu\w*)\b")
_ABOVE = re.compile(r"(?i)[>≥+]|\b(?:over|above|more|older|plus|sup\w*)\b")


def is_non_answer(label: str) -> bool:
    """Whether the label says that no answer was given, as "Don't know" does."""
    return bool(_NON_ANSWER.fullmatch(label.replace("_", " ").strip()))


def sequence_of(labels: Sequence[str], declared: bool) -> tuple[int, ...]:
    """The positions of the ordered categories, in their order; empty if there is no order.

    An order is either declared, or evident from ranges such as "<9", "10-19" and ">=60". Bare
    numbers, and names such as "Region 3", may be mere codes and are not taken for one.
    """
    answers = [at for at, label in enumerate(labels) if not is_non_answer(label)]
    if declared:
        return tuple(answers) if len(answers) > 2 else ()
    spans = {at: span for at in answers if (span := _span(labels[at]))}
    if len(spans) < 3 or len(answers) - len(spans) > len(spans) // 3:
        return ()
    order = sorted(spans, key=spans.__getitem__)
    overlap = any(spans[a][1] > spans[b][0] or spans[a] == spans[b] for a, b in pairwise(order))
    has_range = any(low < high for low, high in spans.values())
    return tuple(order) if has_range and not overlap else ()


def display_order(labels: Sequence[str], sequence: Sequence[int]) -> list[int]:
    """The sequence, then the categories outside it, with missing answers last."""
    rest = [at for at in range(len(labels)) if at not in sequence]
    return [*sequence, *sorted(rest, key=lambda at: labels[at] == MISSING)]


def _span(label: str) -> tuple[float, float] | None:
    is_interval = label[:1] in "([" and label[-1:] in ")]"
    found = _NUMBER.findall(label if is_interval else _THOUSANDS.sub("", label))
    numbers = [float(text.replace(",", ".").replace("−", "-")) for text in found]
    if len(numbers) == 2 and numbers[0] <= numbers[1]:
        return numbers[0], numbers[1]
    if len(numbers) != 1:
        return None
    if _BELOW.search(label):
        return -float("inf"), numbers[0]
    return numbers[0], float("inf") if _ABOVE.search(label) else numbers[0]
