"""The sampling design that an export seems to hold. It is proposed, and never used unasked.

A name does not tell whether units are nested in other columns, nor how replicates were made.
"""

from collections.abc import Iterable, Sequence

from framestat._lexicon import name_words, phrases
from framestat._patterns import matcher
from framestat._questionnaire.codebook import Codebook, Rule


def proposed_options(codebook: Codebook) -> dict[str, str | list[str]]:
    """Those of `mca` for which exactly one column, or one series of replicates, is found."""
    rules = [rule for rule in codebook.rules.values() if rule.role == "design"]
    replicates = [rule.name for rule in rules if "design.replicate" in rule.reasons]
    found: dict[str, str | list[str]] = {}
    for option in ("strata", "psu"):
        if len(names := _called(rules, codebook, option)) == 1:
            found[option] = names[0]
    if "psu" in found or len({name.rstrip("0123456789") for name in replicates}) != 1:
        return found
    return {"replicate_weights": _shortest(replicates, codebook.rules)}


def _called(rules: Iterable[Rule], codebook: Codebook, option: str) -> list[str]:
    known = phrases(f"names.{option}")
    return [
        rule.name
        for rule in rules
        if any(
            name_words(text) in known
            for text in (rule.name, rule.columns[0], codebook.questions[rule.question].text)
        )
    ]


def _shortest(replicates: Sequence[str], names: Iterable[str]) -> str | list[str]:
    """A pattern or a range that picks these names and no other, or else the list."""
    every, pattern = list(names), replicates[0].rstrip("0123456789") + "*"
    if list(filter(matcher(pattern), every)) == list(replicates):
        return pattern
    first = every.index(replicates[0])
    is_run = every[first : first + len(replicates)] == list(replicates)
    return f"{replicates[0]}:{replicates[-1]}" if is_run else list(replicates)
