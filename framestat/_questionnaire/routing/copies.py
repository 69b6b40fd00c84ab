"""Questions that a survey repeats in each of its branches, so that everybody meets one copy."""

from collections.abc import Iterable, Sequence

import numpy as np

from framestat._questionnaire.codebook.rules import Codebook
from framestat._questionnaire.codebook.variables import Variable
from framestat._questionnaire.export.columns import Export
from framestat._text.lexicon import plain

_SLIPS = 0.02


def find_copies(
    export: Export, codebook: Codebook, variables: Iterable[Variable]
) -> list[Sequence[Variable]]:
    """Sets of variables with the same words and the same answers, which different people gave."""
    alike: dict[tuple[str, str, str], list[Variable]] = {}
    for variable in variables:
        rule = variable.rule
        if rule.role == "answer" and rule.is_analysable and not variable.responded.all():
            text = export.columns[rule.columns[0]].text
            text = text if " " in text else codebook.questions[rule.question].text
            if " " in text:
                alike.setdefault((plain(text), plain(rule.words), rule.kind), []).append(variable)
    return [own for own in alike.values() if len(own) > 1 and _are_copies(own)]


def _are_copies(variables: Sequence[Variable]) -> bool:
    n_given = np.sum([each.responded for each in variables], axis=0)
    answers = [set(each.labels[: each.n_answers]) for each in variables]
    share_answers = 2 * len(set.intersection(*answers)) >= len(set.union(*answers))
    return share_answers and (n_given > 1).sum() <= _SLIPS * (n_given > 0).sum()
