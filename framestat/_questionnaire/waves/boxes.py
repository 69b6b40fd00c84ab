"""One base for a question's boxes in every wave.

Where an empty box is a blank, each wave guesses from its own data who never saw the question. Two
guesses that differ would move every share, though nobody had changed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from framestat._questionnaire.choice.categories import is_catch_all_box
from framestat._questionnaire.codebook.variables import GAP, has_blank_for_no
from framestat._questionnaire.waves.answers import Pooled
from framestat._questionnaire.waves.rounds import Wave
from framestat._questionnaire.waves.threads import Thread
from framestat._text.wording import Note

_UNEVEN = 0.03
"""Of the respondents: how many more may be outside the base in one wave than in another."""


def on_one_base(
    threads: Sequence[Thread], found: Mapping[str, Pooled], waves: Sequence[Wave]
) -> dict[str, Pooled]:
    """The boxes that are counted only among those who ticked one, which needs no guess."""
    questions: dict[str, list[Thread]] = {}
    for thread in threads:
        if (rule := found[thread.name].rule).kind == "tick" and rule.is_analysable:
            questions.setdefault(thread.question, []).append(thread)
    changed = {}
    for boxes in (own for own in questions.values() if len(own) > 1 and _is_guessed(own, threads)):
        has_tick, outside = {}, []
        # Whoever ticks a new "Not applicable" would have left the question blank before.
        n_waves = max(len(box.members) for box in boxes)
        usual = [
            box
            for box in boxes
            if len(box.members) == n_waves or not is_catch_all_box(box.members[box.first])
        ]
        for at, wave in enumerate(waves):
            if own := [x[at] for box in usual if at in (x := found[box.name].values)]:
                codes = np.max(own, axis=0)
                has_tick[at] = codes == 1
                outside.append(np.mean(codes[wave.coded.routed.respondents[wave.rows]] < 0))
        if np.ptp(outside) <= _UNEVEN:
            continue
        for box in boxes:
            pooled = found[box.name]
            values = {
                at: np.where(has_tick[at], x, GAP) if box in usual and at in has_tick else x
                for at, x in pooled.values.items()
            }
            changed[box.name] = replace(pooled, values=values)
            box.remarks |= dict.fromkeys(values, Note("waves.doubt.ticked"))
    return changed


def _is_guessed(boxes: Sequence[Thread], threads: Sequence[Thread]) -> bool:
    """It is not where No is written out, nor where every wave has the same filter."""
    members = [(at, each) for box in boxes for at, each in box.members.items()]
    if not any(has_blank_for_no(each) for _, each in members):
        return False
    filters = {(at, each.rule.filter) for at, each in members}
    return not any(
        filters <= {(at, each.name) for at, each in thread.members.items()} for thread in threads
    )
