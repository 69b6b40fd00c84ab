"""What would make axes by sheer repetition: one very long question, or a variable given twice."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import combinations

import numpy as np

from framestat._questionnaire.codebook.variables import Variable
from framestat._support.arrays import Indices, Mask

_LONG_GRID = 8
_LEAD = 1.5
"""How much stronger than the other questions' first axis a long question's may be."""
_WORTH_SAYING = 0.7
_FEWEST_ROWS, _FIRST_ROWS = 50, 500
_ROWS_PER_ANSWER = 10


def lightened(
    questions: Mapping[str, str], strength: Callable[[list[str]], float]
) -> dict[str, float]:
    """The question that far outnumbers all the others together, with its variables' weight.

    `questions` gives each variable's, and `strength` the first eigenvalue of some variables.
    """
    sizes = Counter(questions.values())
    ((longest, size),) = sizes.most_common(1)
    if size < _LONG_GRID or not 2 <= sizes.total() - size <= size * 2 / 3:
        return {}
    own = strength([name for name, question in questions.items() if question == longest])
    rest = strength([name for name, question in questions.items() if question != longest])
    weight = round(max(_LEAD * rest / own, size**-0.5), 2)
    return {longest: weight} if weight < _WORTH_SAYING else {}


def recodings(variables: Sequence[Variable], rows: Mask, kept: Collection[str]) -> list[str]:
    """Those whose every answer follows from that to another question, as a wave's from its year."""
    positions = np.flatnonzero(rows)
    labelled = [each for each in variables if each.labels]
    found: list[str] = []
    for one, other in combinations(labelled, 2):
        if one.rule.question == other.rule.question or {one.name, other.name} & set(found):
            continue
        for fine, coarse in ((one, other), (other, one)):
            if coarse.name not in kept and _settles(fine, coarse, positions):
                found.append(coarse.name)
                break
    return found


def settled_by(others: Sequence[Variable], variables: Sequence[Variable], rows: Mask) -> list[str]:
    """Those of `variables` whose every answer follows from that to one of the `others`."""
    positions = np.flatnonzero(rows)
    return [
        coarse.name
        for coarse in variables
        if coarse.labels and any(_settles(fine, coarse, positions) for fine in others)
    ]


def _settles(fine: Variable, coarse: Variable, rows: Indices) -> bool:
    return (
        fine.n_answers >= coarse.n_answers
        and _n_exceptions(fine, coarse, rows[:_FIRST_ROWS]) == 0
        and _follows(fine, coarse, rows)
    )


def _crossed(fine: Variable, coarse: Variable, rows: Indices) -> Indices:
    rows = rows[fine.answered[rows] & coarse.answered[rows]]
    cells = fine.codes[rows].astype(np.intp) * len(coarse.labels) + coarse.codes[rows]
    counts = np.bincount(cells, minlength=len(fine.labels) * len(coarse.labels))
    return counts.reshape(len(fine.labels), -1)


def _n_exceptions(fine: Variable, coarse: Variable, rows: Indices) -> int:
    counts = _crossed(fine, coarse, rows)
    return int(counts.sum() - counts.max(axis=1).sum())


def _follows(fine: Variable, coarse: Variable, rows: Indices) -> bool:
    """Chance could do it among few people, or where nearly all give one answer."""
    counts = _crossed(fine, coarse, rows)
    enough = max(_FEWEST_ROWS, _ROWS_PER_ANSWER * counts.any(axis=1).sum())
    n_both, n_minority = counts.sum(), counts.sum() - counts.sum(axis=0).max()
    is_evident = n_both >= max(enough, 0.8 * coarse.answered[rows].sum()) and n_minority >= 10
    return bool(is_evident and n_both == counts.max(axis=1).sum())
