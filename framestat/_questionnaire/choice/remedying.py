"""A caution's remedy in a questionnaire's own terms, and the analysis that it leads to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from framestat._analysis.axes.shown import RotationMethod
from framestat._analysis.fit import Fit
from framestat._analysis.origin.calls import call
from framestat._coding.options import labels_of
from framestat._frames.answers import MISSING
from framestat._frames.opening import open_frame
from framestat._inference.regions import most_contributing
from framestat._interpretation.cautions.remedy import Remedy, Respondents
from framestat._questionnaire.choice.choosing import with_variable_names
from framestat._questionnaire.codebook.revision import revised
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.coded import CodedExport
from framestat._support.arrays import Mask


@dataclass(frozen=True, eq=False)
class Plan:
    """What `Questionnaire(coded).mca(questions, **options)` takes, and the rotation after it."""

    coded: CodedExport
    questions: QuestionChoice | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    rotate: RotationMethod | None = None


def remedied(plan: Plan, fit: Fit, remedy: Remedy) -> Plan | None:
    """`fit` is the plan's own. None if the remedy has nothing to change in the plan."""
    coded, changes = plan.coded, dict(remedy.options)
    orders = orders_of(coded, remedy)
    if fit.variables is None or "within" in changes or (remedy.places and not orders):
        return None
    if orders:
        calls = (*coded.calls, call(".revise", orders=orders))
        coded = replace(revised(coded, {"orders": orders}), calls=calls)
    rotate, questions = changes.pop("rotate", plan.rotate), plan.questions
    if gone := {*remedy.left_out, *remedy.supplementary}:
        questions = [name for name in fit.variables.names if name not in gone]
        placed = [each.name for each in fit.supplements if each.name not in gone]
        changes["supplementary"] = [*placed, *remedy.supplementary]
    if answers := answers_behind(coded, remedy.passive):
        changes["passive"] = _with_passive(plan, answers)
    if has_gaps(remedy.passive):
        changes["missing"] = None
    if (aside := _rows_aside(plan, fit, remedy)) is not None:
        changes["supplementary_rows"] = aside
    if remedy.equal_weights:
        changes["variable_weights"] = dict.fromkeys(fit.variables.names, 1)
    is_same = aside is None and all(plan.options.get(k) == v for k, v in changes.items())
    if is_same and not orders and not gone and rotate == plan.rotate:
        return None
    options = {**plan.options, **changes}
    options = {key: each for key, each in options.items() if changes.get(key, True) is not None}
    return Plan(coded, questions, options, rotate)


def answers_behind(
    coded: CodedExport, categories: Iterable[tuple[str, str]]
) -> list[tuple[str, str]]:
    """A category may be several of the export's answers, which the analysis merged."""
    return [
        (name, label)
        for name, category in categories
        for label in coded.variables[name].labels
        if f" / {label} / " in f" / {category} / "
    ]


def has_gaps(categories: Iterable[tuple[str, str]]) -> bool:
    return any(category == MISSING for _, category in categories)


def answers_of(coded: CodedExport, respondents: Respondents) -> tuple[str, ...]:
    variable = coded.variables[respondents.variable]
    return tuple(x for x in variable.labels[: variable.n_answers] if x not in respondents.without)


def orders_of(coded: CodedExport, remedy: Remedy) -> dict[str, list[str]]:
    """Every answer of each single choice that the remedy makes a scale of, from its low end."""
    orders = {}
    for name, places in remedy.places.items():
        variable = coded.variables[name]
        if variable.rule.kind == "single" and variable.n_answers > 2:
            answers = variable.labels[: variable.n_answers]
            orders[name] = sorted(answers, key=lambda label: places.get(label, 0))
    return orders


def _with_passive(plan: Plan, answers: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    given = with_variable_names(plan.coded, plan.options).get("passive")
    if isinstance(given, Mapping):
        pairs = [(name, label) for name, own in given.items() for label in labels_of(own)]
    else:
        labels = () if given is None else labels_of(given)
        pairs = [
            (n, x) for n, own in plan.coded.variables.items() for x in labels if x in own.labels
        ]
    passive: dict[str, list[str]] = {}
    for name, label in dict.fromkeys([*pairs, *answers]):
        passive.setdefault(name, []).append(label)
    return passive


def _rows_aside(plan: Plan, fit: Fit, remedy: Remedy) -> Mask | None:
    """With those that already are. Whoever is not `among` the respondents shapes no axis."""
    coded = plan.coded
    if remedy.aside:
        heaviest = most_contributing(fit, *remedy.aside)
        rows = np.isin(np.arange(len(coded.routed.respondents)), heaviest)
    elif remedy.among and (answers := answers_of(coded, remedy.among)):
        rows = ~coded.variables[remedy.among.variable].rows_with(answers)
    else:
        return None
    if (given := with_variable_names(coded, plan.options).get("supplementary_rows")) is None:
        return rows
    source, name = open_frame(coded.frame).mask(given, "supplementary_rows")
    return rows | source.collect([name]).flags(name)
