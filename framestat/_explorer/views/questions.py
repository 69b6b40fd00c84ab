"""The questionnaire: its questions with their answers, and the part that each plays."""

import re
from collections import Counter
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from framestat._explorer.choices import Json
from framestat._explorer.parts import coded_of, fitted_parts, named_parts
from framestat._explorer.phrasing import with_controls
from framestat._explorer.settling import categorical
from framestat._explorer.snapshot import Snapshot
from framestat._questionnaire.codebook.variables import Variable, leading
from framestat._questionnaire.coded import CodedExport, note
from framestat._questionnaire.tables import reasons_of
from framestat._results.questionnaire import Questionnaire
from framestat._support.arrays import Mask
from framestat._text.printable import printed
from framestat._text.wording import Wording

_FEWEST_REPLICATES = 3
_VIEWS: WeakKeyDictionary[Questionnaire, dict[str, Json]] = WeakKeyDictionary()
"""By language. Counting the answers reads every row, which a tick should not."""


def survey_view(survey: Questionnaire, words: Wording) -> Json:
    known = _VIEWS.setdefault(survey, {})
    if words.language not in known:
        known[words.language] = _survey_view(survey, words)
    return known[words.language]


def _survey_view(survey: Questionnaire, words: Wording) -> Json:
    coded = survey._coded
    export = coded.export
    counts = {"rows": export.n_rows, "columns": len(export.columns), "topics": len(coded.topics)}
    numeric = [
        name
        for name, each in coded.variables.items()
        if each.rule.kind == "number" or export.columns[each.rule.columns[0]].storage == "number"
    ]
    return {
        "overview": note("overview", **counts, questions=len(coded.questions)).said(words),
        "notes": [with_controls(each, words.language) for each in survey._notes(words)],
        "questions": [_question(coded, name, words) for name in coded.questions],
        "topics": coded.topics,
        "categorical": {each.name: each.labels for each in categorical(coded)},
        "weights": _first(coded, "weight", numeric),
        "design": _first(coded, "design", list(coded.variables)),
        "replicates": _series(numeric),
    }


def _first(coded: CodedExport, role: str, names: list[str]) -> list[str]:
    return sorted(names, key=lambda name: coded.variables[name].rule.role != role)


def _series(names: Sequence[str]) -> list[list[str]]:
    """Numbered columns, as replicate weights are."""
    by_stem: dict[str, list[str]] = {}
    for name in names:
        if (stem := re.sub(r"\d+$", "", name)) != name:
            by_stem.setdefault(stem, []).append(name)
    return [each for each in by_stem.values() if len(each) >= _FEWEST_REPLICATES]


def _question(coded: CodedExport, name: str, words: Wording) -> Json:
    variables, question = coded.questions[name], coded.codebook.questions[name]
    rule = leading(variables).rule
    usable = [each for each in variables if each.rule.is_analysable]
    reasons = reasons_of(rule)
    if rule.filter is not None:
        reasons.append(note("reason.filter", name=rule.filter, answers=list(rule.skipped_by)))
    return {
        "name": name,
        "title": printed(coded.titles[name]),
        "text": printed(question.text),
        "kind": rule.kind,
        "role": rule.role,
        "topic": question.topic,
        "asked": coded.n_asked(name),
        "reasons": [each.said(words) for each in reasons],
        "items": [_item(each, coded.routed.respondents) for each in usable],
        "answers": _answers(usable, coded.routed.respondents),
    }


def _item(variable: Variable, rows: Mask) -> Json:
    found: Json = {"name": variable.name, "words": printed(variable.rule.words or variable.name)}
    if variable.rule.kind == "tick":
        found["ticked"] = int(variable.rows_with(variable.labels[1:2]).sum(where=rows))
        found["answered"] = int(variable.answered.sum(where=rows))
    return found


def _answers(variables: Sequence[Variable], rows: Mask) -> Json:
    """Over all the items. The values of what is not analysed, such as write-ins, are not shown."""
    counts = Counter[str]()
    for each in variables:
        if each.labels:
            own = np.bincount(each.codes[rows & (each.codes >= 0)], minlength=len(each.labels))
            counts.update(dict(zip(each.labels, own.tolist(), strict=True)))
    non_answers = {label for each in variables for label in each.rule.non_answers}
    return [
        {"label": label, "count": counts[label], "nonAnswer": label in non_answers}
        for label in sorted(counts, key=non_answers.__contains__)
    ]


def parts_view(now: Snapshot, words: Wording) -> Json:
    """What is ticked, what the result has of it, and why a ticked question is left out."""
    named, provenance = named_parts(now), now.result and now.result._fit.provenance
    summaries = provenance.questions if provenance else ()
    return {
        "named": named,
        "fitted": fitted_parts(now),
        "leftOut": {
            name: [each.said(words) for each in summary.treatment]
            for name, summary in zip(coded_of(now).questions, summaries, strict=False)
            if name in named and summary.part == "left out"
        },
    }
