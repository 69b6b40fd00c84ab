"""The questionnaire: its questions with their answers, and the part that each plays."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from framestat._coding.options import Request
from framestat._explorer.choices import Json
from framestat._explorer.fieldwork import weighting_view
from framestat._explorer.parts import (
    coded_of,
    fitted_parts,
    labels_in,
    named_parts,
    open_doubts,
    passive_answers,
)
from framestat._explorer.phrasing import with_controls
from framestat._explorer.settling import categorical, collectors
from framestat._explorer.snapshot import Snapshot
from framestat._questionnaire.codebook.rules import ANALYSED_ROLES
from framestat._questionnaire.codebook.variables import Variable, leading
from framestat._questionnaire.coded import CodedExport, note
from framestat._questionnaire.tables import reasons_of
from framestat._results.analysis import Analysis
from framestat._support.arrays import Mask
from framestat._text.labels import Labels
from framestat._text.printable import printed
from framestat._text.wording import Note, Wording

_FEWEST_REPLICATES = 3


def survey_view(now: Snapshot, words: Wording) -> Json:
    """Counting the answers reads every row, which a tick should not."""
    found = now.memo.get(("questions", words.language), lambda: _survey_view(now, words))
    return {**found, "notes": [*found["notes"], *_on_the_sample(now, words)]}


def _survey_view(now: Snapshot, words: Wording) -> Json:
    coded, labels = coded_of(now), labels_in(now)
    export = coded.export
    counts = {"rows": export.n_rows, "columns": len(export.columns), "topics": len(coded.topics)}
    numeric = [
        name
        for name, each in coded.variables.items()
        if each.rule.kind == "number" or export.columns[each.rule.columns[0]].storage == "number"
    ]
    assert now.survey is not None
    by_default = {each.said(words) for each in _sample_notes(coded, None, _own_weight(coded))}
    notes = (each for each in now.survey._notes(words) if each not in by_default)
    return {
        "overview": note("overview", **counts, questions=len(coded.questions)).said(words),
        "notes": [with_controls(each, words.language) for each in notes],
        "questions": [_question(coded, name, labels, words) for name in coded.questions],
        "topics": coded.topics,
        "hasCodes": _has_codes(coded, labels),
        "categorical": {each.name: each.labels for each in categorical(coded)},
        "collectors": collectors(coded),
        "titles": {
            name: printed(labels.variables[name].in_full)
            for name, each in coded.variables.items()
            if each.rule.is_analysable and not labels.variables[name].is_code
        },
        "weights": list(dict.fromkeys([*coded.weights, *_first(coded, "weight", numeric)])),
        "weighting": weighting_view(now),
        "design": _first(coded, "design", list(coded.variables)),
        "replicates": _series(numeric),
    }


def _has_codes(coded: CodedExport, labels: Labels) -> bool:
    """Whether most questions lack their words, which a definition would give them."""
    closed = {each.rule.question: each.name for each in categorical(coded)}
    return 2 * sum(labels.variables[name].is_code for name in closed.values()) > len(closed)


def _own_weight(coded: CodedExport) -> str | None:
    return coded.weights[0] if len(coded.weights) == 1 else None


def _sample_notes(coded: CodedExport, request: Request | None, weight: str | None) -> list[Note]:
    notes = coded.unused_design(request)
    if weight is not None:
        return [*notes, coded.on_weight(weight)]
    return [*notes, note("weights_unused", names=coded.weights)] if coded.weights else notes


def _on_the_sample(now: Snapshot, words: Wording) -> list[str]:
    """The questionnaire's own notes tell of the weight that it would choose, not of the user's."""
    choices = now.choices
    request = now.result._fit.request if isinstance(now.result, Analysis) else None
    notes = _sample_notes(coded_of(now), request, choices.weights)
    if request is None and (choices.strata or choices.psu or choices.replicate_weights):
        notes = notes[-1:] if choices.weights else []
    return [with_controls(each.said(words), words.language) for each in notes]


def doubts_view(now: Snapshot, words: Wording) -> Json:
    labels = labels_in(now)
    return [
        {
            "key": key,
            "question": doubt.question,
            "title": printed(labels.questions[doubt.question].text),
            "items": [printed(labels.variables[name].own) for name in doubt.variables]
            if len(doubt.variables) < len(coded_of(now).questions[doubt.question])
            else [],
            "needsOrder": "orders" in doubt.revisions and doubt.stake == "order",
            "readAs": doubt.read_as.said(words),
            "mightBe": doubt.might_be.said(words),
            "why": doubt.why.said(words),
        }
        for key, doubt in open_doubts(now).items()
    ]


def _first(coded: CodedExport, role: str, names: list[str]) -> list[str]:
    return sorted(names, key=lambda name: coded.variables[name].rule.role != role)


def _series(names: Sequence[str]) -> list[list[str]]:
    """Numbered columns, as replicate weights are."""
    by_stem: dict[str, list[str]] = {}
    for name in names:
        if (stem := re.sub(r"\d+$", "", name)) != name:
            by_stem.setdefault(stem, []).append(name)
    return [each for each in by_stem.values() if len(each) >= _FEWEST_REPLICATES]


def _question(coded: CodedExport, name: str, labels: Labels, words: Wording) -> Json:
    variables, question = coded.questions[name], coded.codebook.questions[name]
    rule = leading(variables).rule
    usable, label = [each for each in variables if each.rule.is_analysable], labels.questions[name]
    reasons = reasons_of(rule)
    if rule.filter is not None:
        reasons.append(note("reason.filter", name=rule.filter, answers=list(rule.skipped_by)))
    return {
        "name": name,
        "title": printed(label.text if rule.role in ANALYSED_ROLES else coded.titles[name]),
        "number": label.number if label.number != label.text else "",
        "text": printed(question.text),
        "kind": rule.kind,
        "role": rule.role,
        "topic": question.topic,
        "asked": coded.n_asked(name),
        "reasons": [each.said(words) for each in reasons],
        "items": [_item(each, labels, coded.routed.respondents) for each in usable],
        "answers": _answers(usable, coded.routed.respondents),
    }


def _item(variable: Variable, labels: Labels, rows: Mask) -> Json:
    label = labels.variables[variable.name]
    found: Json = {"name": variable.name, "words": printed(label.own or label.text)}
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
        "isEmpty": now.choices.active == () and not now.choices.is_table,
        "fitted": fitted_parts(now),
        "passive": passive_answers(now),
        "leftOut": {
            name: [each.said(words) for each in summary.treatment]
            for name, summary in zip(coded_of(now).questions, summaries, strict=False)
            if name in named and summary.part == "left out"
        },
    }
