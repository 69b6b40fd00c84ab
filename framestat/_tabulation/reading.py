"""A plan's variables, nets and groups, read from coded rows."""

import re
from collections.abc import Collection, Sequence
from functools import reduce

import numpy as np

from framestat._coding.dataset import Batch
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING, Answers, Vocabulary
from framestat._support.arrays import Codes, Mask, Vector, code_type
from framestat._tabulation.layout import Item, Itemiser, every_share, plain_items
from framestat._tabulation.plan import NOT_ASKED, TICKED, Plan, Split, Variable, net_name, scores_of
from framestat._tabulation.sums import Boxes, Sheet, ticks

MOST_GROUPS = 100
_RANK = re.compile(r"\0[0-9]+\0")


def sheet_of(plan: Plan, rows: Batch) -> Sheet:
    answers: dict[str, Answers] = {}
    numbers: dict[str, Vector] = {}
    for variable in plan.variables:
        if variable.kind == "number":
            values = rows.numbers[variable.name]
            numbers[variable.name] = np.where(_asked(variable, rows), values, np.nan)
        else:
            answers[variable.name] = answers_of(variable, rows)
    for question in plan.questions:
        boxes = {each.name: _box(each, rows).codes for each in question.boxes if question.nets}
        for net, members in question.nets.items():
            codes = np.array([boxes[name] for name in members])
            found = ticks((codes == 1).any(axis=0), (codes == 2).all(axis=0))
            answers[net_name(question.name, net)] = found
    # Their labels tell whether the answers that `where` names exist.
    answers |= {net_name("", each.name): answers_of(each, rows) for each, _ in plan.where}
    by = {split.name: _groups(split, rows) for split in plan.splits}
    return Sheet(rows.n_rows, answers, by, numbers)


def itemiser_of(plan: Plan) -> Itemiser:
    """Nets of answers and the means of scales cost no counting: the answers' sums give them."""
    variables = {each.name: each for each in plan.variables}

    def itemise(name: str, labels: Sequence[str]) -> list[Item]:
        if (variable := variables.get(name)) is None:
            return plain_items(name, labels)
        base = [label for label in labels if label not in plan.set_aside(variable)]
        found = every_share(name, base)
        for net, members in variable.nets_among(labels).items():
            found.append(Item.share(net_name(name, net), "True", members, base))
        if variable.has_mean:
            steps = variable.steps_among(labels)
            scores = zip(steps, scores_of(steps), strict=True)
            found.append(Item.mean(name, {step: score for step, score in scores if step in base}))
        return found

    return itemise


def domain_of(plan: Plan, rows: Batch) -> Mask:
    kept = [rows_with(answers_of(each, rows), labels) for each, labels in plan.where]
    return reduce(np.logical_and, kept)


def answers_of(variable: Variable, rows: Batch) -> Answers:
    if variable.kind == "number":
        found = number_groups(variable, rows.numbers[variable.name])
    else:
        found = rows.answers[variable.name]
    if variable.asked is None:
        return found
    own = found.vocabulary
    levels = own.levels and (*own.levels, NOT_ASKED)
    vocabulary = Vocabulary((*own.labels, NOT_ASKED), own.declared, levels)
    codes: Codes = found.codes.astype(code_type(len(vocabulary)))
    codes[~_asked(variable, rows)] = len(own)
    return Answers(codes, vocabulary)


def number_groups(variable: Variable, numbers: Vector) -> Answers:
    """Its classes, or else each of its values, from the lowest."""
    if variable.cuts is not None:
        return variable.cuts.apply(numbers)
    values, places = np.unique(numbers, return_inverse=True)
    return Answers.from_levels(places, values.tolist())


def rows_with(answers: Answers, labels: Collection[str]) -> Mask:
    return np.array([each in labels for each in answers.vocabulary.labels], bool)[answers.codes]


def check_group_count(name: str, count: int) -> None:
    if count > MOST_GROUPS:
        raise FramestatError(
            f"by={name!r} makes at least {count:,} groups, and a table takes {MOST_GROUPS}; merge "
            "them into fewer, or cut a number into classes first"
        )


def _asked(variable: Variable, rows: Batch) -> Mask:
    if variable.asked is None:
        return np.ones(rows.n_rows, bool)
    return rows_with(rows.answers[variable.asked], ["True"])


def _box(variable: Variable, rows: Batch) -> Answers:
    own = answers_of(variable, rows)
    return ticks(rows_with(own, [TICKED]), rows_with(own, [MISSING, NOT_ASKED]))


def _groups(split: Split, rows: Batch) -> Answers | Boxes:
    if split.overlapping:
        check_group_count(split.name, len(split.variables))
        return Boxes({each.label: _box(each, rows) for each in split.variables})
    parts = []
    for variable in split.variables:
        own = answers_of(variable, rows)
        if len(own.vocabulary) > MOST_GROUPS:
            own = own.without_unused()
            check_group_count(split.name, len(set(own.vocabulary.labels) - {MISSING}))
        aside = {*variable.non_answers, NOT_ASKED}
        if aside & set(own.vocabulary.labels):
            labels = [None if label in aside else label for label in own.vocabulary.labels]
            own = Answers.from_levels(own.codes, labels, declared=own.vocabulary.declared)
        parts.append(own)
    return parts[0] if len(parts) == 1 else _nested(split.name, parts)


def _nested(name: str, parts: Sequence[Answers]) -> Answers:
    """Labels sort by their parts, so a part whose order is declared leads with its rank."""
    codes = np.zeros(len(parts[0].codes), np.intp)
    names: list[tuple[str, ...]] = [()]
    for part in parts:
        own = part.vocabulary
        declared = (label for label in own.levels or own.labels if label != MISSING)
        ranks = {label: rank for rank, label in enumerate(declared)}
        labels = [
            f"\0{ranks[label]}\0{label}" if own.declared and label != MISSING else label
            for label in own.labels
        ]
        cells = codes * len(labels) + part.codes
        met = np.flatnonzero(np.bincount(cells))
        codes = np.searchsorted(met, cells)
        names = [(*names[cell // len(labels)], labels[cell % len(labels)]) for cell in met]
        check_group_count(name, sum(MISSING not in each for each in names))
    return Answers.from_levels(codes, [None if MISSING in n else ", ".join(n) for n in names])


def group_label(label: str) -> str:
    """Without the ranks that put nested groups in order."""
    return _RANK.sub("", label)
