"""Whether a variable can be compared with what it was in the last wave that asked it."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from framestat._questionnaire.choice.categories import is_catch_all_box
from framestat._questionnaire.codebook.variables import Variable
from framestat._support.arrays import Indices, Mask
from framestat._text.lexicon import phrases

_BY_CHANCE = 1e-3
"""Under this chance that a wave would show nobody with an answer, it was not offered there."""
_MOST_UNSHARED = 0.5
_SELDOM_TYPED = 0.03


class Step(NamedTuple):
    wave: int
    since: int | None = None
    change: Literal["answers", "options"] | None = None
    """What is no longer the same: its own answers, or the other options of its question."""
    is_compared: bool = False
    lone_boxes: frozenset[str] = frozenset()
    """Those of its question that only one of the two waves offered."""


def find_steps(
    variables: Mapping[str, Variable], waves: Indices, respondents: Mask, n_waves: int
) -> dict[str, list[Step]]:
    counts = {name: _counts(each, waves, respondents, n_waves) for name, each in variables.items()}
    options: dict[tuple[str, int], set[str]] = {}
    for name, variable in variables.items():
        if variable.rule.traits.has_options and not _is_other(variable):
            for at in np.flatnonzero(counts[name].any(axis=1)).tolist():
                options.setdefault((variable.rule.question, at), set()).add(name)

    def step(variable: Variable, since: int, at: int) -> Step:
        rule, own = variable.rule, counts[variable.name]
        if rule.kind != "tick" and _have_changed(own[since], own[at]):
            return Step(at, since, "answers")
        before, after = (options.get((rule.question, wave), set()) for wave in (since, at))
        if not rule.traits.has_options or before == after:
            return Step(at, since, None, True)
        # A box is a question of its own. A rank, or "Other", depends on the rest of the list.
        if rule.kind != "tick" or is_remainder(variable):
            return Step(at, since, "options")
        sizes = own[[since, at]].sum(axis=1)
        lone = [x for x in before ^ after if _was_offered(counts[x][[since, at], -1], sizes)]
        return Step(at, since, "options" if lone else None, True, frozenset(lone))

    found = {}
    for name, variable in variables.items():
        asked = np.flatnonzero(counts[name].any(axis=1)).tolist()
        later = (step(variable, *pair) for pair in pairwise(asked))
        found[name] = [*map(Step, asked[:1]), *later]
    return found


def is_remainder(variable: Variable) -> bool:
    """Whether it is a box such as "Other" or "None of these"."""
    return is_catch_all_box(variable) or _is_other(variable)


def _is_other(variable: Variable) -> bool:
    rule = variable.rule
    words = rule.words or rule.name
    return rule.kind == "tick" and (rule.gathers_others or words in phrases("answers.other"))


def _counts(variable: Variable, waves: Indices, respondents: Mask, n_waves: int) -> Indices:
    """waves × answers. A number has one answer."""
    rows, size = variable.answered & respondents, max(variable.n_answers, 1)
    cells = waves[rows] * size + variable.codes[rows]
    return np.bincount(cells, minlength=n_waves * size).reshape(n_waves, size)


def _was_offered(ticks: Indices, sizes: Indices) -> bool:
    """Of a box that one of two waves lacks: whether it is more than chance, or than typing."""
    at = ticks.argmax()
    chance = (sizes[at] / sizes.sum()) ** ticks[at]
    return bool(chance < _BY_CHANCE and ticks[at] >= _SELDOM_TYPED * sizes[at])


def _have_changed(before: Indices, after: Indices) -> bool:
    """Whether one wave lacks an answer that too many gave in the other for that to be chance."""
    for own, other in ((before, after), (after, before)):
        lone = own[other == 0]
        chance = (own.sum() / (own.sum() + other.sum())) ** lone.max(initial=0)
        if chance < _BY_CHANCE or (
            lone.sum() > _MOST_UNSHARED * own.sum() and other.sum() >= own.sum()
        ):
            return True
    return False
