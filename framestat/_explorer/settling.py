"""Choices that agree with the questionnaire: what it no longer has goes, and blanks are filled."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from framestat._explorer.choices import Choices
from framestat._explorer.messages import refusal
from framestat._explorer.recipe import Subject
from framestat._frames.answers import MISSING
from framestat._questionnaire.codebook.variables import Variable
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.fieldwork.collectors import collectors_in
from framestat._questionnaire.routing.topics import asked_rows
from framestat._results.questionnaire import Questionnaire


def settled(choices: Choices, subject: Subject, earlier: Questionnaire | None) -> Choices:
    if not isinstance(subject, Questionnaire):
        return choices
    coded = subject._coded
    if subject is not earlier:
        choices = pruned(choices, coded)
        if coded.weights != (earlier._coded.weights if earlier else []):
            choices = _weighted(choices, coded, earlier._coded.weights if earlier else [])
    if choices.method == "crosstab":
        return _crossed(choices, coded)
    return choices if choices.scope == "all" else _grouped(choices, coded)


def categorical(coded: CodedExport) -> list[Variable]:
    return [each for each in coded.variables.values() if each.rule.is_categorical and each.labels]


def collectors(coded: CodedExport) -> list[str]:
    """Interviewers, devices and modes. They are metadata, and can still make groups."""
    return [each.name for each in collectors_in(coded.export, coded.codebook)]


def pruned(choices: Choices, coded: CodedExport) -> Choices:
    def usable(names: tuple[str, ...] | None) -> tuple[str, ...] | None:
        known = filter(coded.selector.is_name, names or ())
        kept = (n for n in known if any(r.is_analysable for r in coded.selector.one(n, "")))
        return None if names is None else tuple(kept)

    def column(name: str | None) -> str | None:
        return name if name in coded.variables else None

    passive = {name: _answers(coded, name, labels) for name, labels in choices.passive.items()}
    return replace(
        choices,
        active=usable(choices.active),
        supplementary=usable(choices.supplementary),
        passive={name: labels for name, labels in passive.items() if labels},
        weights=choices.weights if choices.weights in coded.weights else column(choices.weights),
        strata=column(choices.strata),
        psu=column(choices.psu),
        replicate_weights=tuple(filter(column, choices.replicate_weights)),
        members=_answers(coded, choices.group, choices.members),
        displaced=next(iter(usable(_alone(choices.displaced)) or ()), None),
        focus=next(iter(usable(_alone(choices.focus)) or ()), None),
        across=usable(choices.across) or (),
    )


def _alone(name: str | None) -> tuple[str, ...]:
    return () if name is None else (name,)


def _answers(coded: CodedExport, name: str | None, labels: Iterable[str]) -> tuple[str, ...]:
    """As they are now called, if they were merged."""
    if (variable := coded.variables.get(name or "")) is None:
        return ()
    now = (each if each in variable.labels else variable.rule.merged.get(each) for each in labels)
    return tuple(dict.fromkeys(each for each in now if each and each in variable.labels))


def _weighted(choices: Choices, coded: CodedExport, before: list[str]) -> Choices:
    """A column that alone gets or keeps the role of weight is used; one that loses it is not."""
    if len(added := [name for name in coded.weights if name not in before]) == 1:
        return replace(choices, weights=added[0])
    if len(coded.weights) == 1 and choices.weights in (None, *before):
        return replace(choices, weights=coded.weights[0])
    is_gone = choices.weights in before and choices.weights not in coded.weights
    return replace(choices, weights=None) if is_gone else choices


def _crossed(choices: Choices, coded: CodedExport) -> Choices:
    """By default, two variables that have enough answers for a map, and that most were asked."""

    def rank(each: Variable) -> tuple[bool, int]:
        return each.n_answers < 3, -int(asked_rows(each, coded.routed.respondents).sum())

    variables = sorted(categorical(coded), key=rank)
    names = [each.name for each in variables]
    if len(names) < 2:
        raise refusal("too_few_to_cross")
    rows, columns = choices.rows, choices.columns
    rows = rows if rows in names else next(name for name in names if name != columns)
    columns = columns if columns in names else next(name for name in names if name != rows)

    def in_table(name: str, other: str, labels: tuple[str, ...]) -> tuple[str, ...]:
        variable, has_gaps = coded.variables[name], choices.missing == "category"
        crossed = asked_rows(coded.variables[other], coded.routed.respondents)
        crossed = crossed & ((coded.variables[other].codes >= 0) | has_gaps)
        given = [x for x in _answers(coded, name, labels) if variable.rows_with([x])[crossed].any()]
        return (*given, *[MISSING] * (has_gaps and MISSING in labels))

    return replace(
        choices,
        rows=rows,
        columns=columns,
        supplementary_rows=in_table(rows, columns, choices.supplementary_rows),
        supplementary_columns=in_table(columns, rows, choices.supplementary_columns),
    )


def _grouped(choices: Choices, coded: CodedExport) -> Choices:
    """By default, the first background variable, and its most common answer.

    A filter may have one answer among those who are analysed, and so comes last.
    """
    if choices.scope != "within" and choices.group in collectors(coded):
        return choices
    filters = {each.rule.filter for each in coded.variables.values()}
    variables = sorted(
        categorical(coded), key=lambda each: (each.name in filters, each.rule.role != "background")
    )
    if not variables:
        raise refusal("no_groups")
    group = next((each for each in variables if each.name == choices.group), variables[0])
    members = _answers(coded, group.name, choices.members)
    if choices.scope == "within" and not members:
        members = (group.labels[np.bincount(group.codes[group.answered], minlength=1).argmax()],)
    return replace(choices, group=group.name, members=members)
