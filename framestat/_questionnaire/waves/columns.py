"""A codebook's columns, found in a later wave's export."""

import re
from collections.abc import Collection, Iterable

from framestat._questionnaire.codebook.rules import Codebook, Rule
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._questionnaire.waves.matching import Candidate, match
from framestat._questionnaire.waves.wordings import answer_key, asked_in
from framestat._text.lexicon import is_non_answer

_NAMESAKE = re.compile(r"(.+)[_.]\d+", re.DOTALL)
_MOST_ANSWERS = 60
_OF_THE_PLATFORM = ("weight", "design", "metadata")


def matched_columns(export: Export, codebook: Codebook) -> tuple[dict[str, str], dict[str, str]]:
    """The codebook's columns with the export's: those that are the same, and those that may be."""
    rules = {column: rule for rule in codebook.rules.values() for column in rule.columns}
    if {n: codebook.labels.get(n, "") for n in rules} == {
        n: x.label for n, x in export.columns.items()
    }:
        return {name: name for name in rules}, {}
    old = [
        _candidate(at, name, codebook.labels.get(name, ""), rules, _listed(rule), rule)
        for at, (name, rule) in enumerate(rules.items())
    ]
    new = [
        _candidate(at, name, own.label, export.columns, _given(own), None, other_name)
        for at, (name, own) in enumerate(export.columns.items())
        for other_name in [export.structure.other_names.get(name)]
    ]
    found = match(old, new)
    pairs, doubts = (
        {old[before].names[0]: new[after].names[0] for after, (before, _) in own.items()}
        for own in (found.pairs, found.doubts)
    )
    used = {*pairs.values(), *doubts.values()}
    doubts = {n: n for n in rules.keys() - pairs.keys() - used if n in export.columns} | doubts
    return (
        {name: pairs[name] for name in rules if name in pairs},
        {name: doubts[name] for name in rules if name in doubts and rules[name].is_analysable},
    )


def _candidate(
    at: int,
    name: str,
    label: str,
    names: Collection[str],
    answers: Iterable[str],
    rule: Rule | None,
    other_name: str | None = None,
) -> Candidate:
    """A weight's label may well hold the year, and it is the weight all the same."""
    numbered = _NAMESAKE.fullmatch(name)
    title = numbered[1] if numbered and numbered[1] in names and " " in name else name
    text = asked_in(label or title, name.partition(". ")[0] if label else "")
    return Candidate(
        (name, *filter(None, [other_name])),
        (text,) * bool(text),
        bool(label and text) and label != name and not (rule and rule.role in _OF_THE_PLATFORM),
        frozenset(answer_key(each) for each in answers if not is_non_answer(each)),
        at - 1 if at else None,
    )


def _listed(rule: Rule) -> list[str]:
    """As the column writes them."""
    if not rule.traits.lists_answers or rule.separator or len(rule.columns) > 1:
        return []
    return [*rule.answers, *rule.merged]


def _given(column: ExportColumn) -> list[str]:
    """Not what one person may have typed."""
    if len(column.values) > _MOST_ANSWERS:
        return []
    return [value for value, count in column.frequencies.items() if count > 1]
