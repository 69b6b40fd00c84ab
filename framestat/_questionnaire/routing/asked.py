"""Who was asked each question, who stopped on the way, and so what an empty box means."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from framestat._questionnaire.codebook.rules import ANALYSED_ROLES
from framestat._questionnaire.codebook.variables import GAP, Variable, by_question, has_blank_for_no
from framestat._questionnaire.export.columns import Export
from framestat._questionnaire.routing.filters import Filter, skipping_rows
from framestat._support.arrays import Indices, Mask

_FEWEST_LEFT = 3
_SHARE_LEFT = 1 / 3
_ALMOST_NOTHING = 0.1
_CROWD = 0.15
_NEAR = 3
_FEWEST_MISSED, _SLIPS = 10, 0.05


@dataclass(frozen=True, eq=False)
class Routed:
    variables: Mapping[str, Variable]
    previews: Mask
    empty: Mask
    """Rows with almost no answer."""
    break_offs: Mask

    @property
    def respondents(self) -> Mask:
        return ~(self.previews | self.empty | self.break_offs)


def route(export: Export, variables: Mapping[str, Variable]) -> Routed:
    n_rows = export.n_rows
    variables = _with_asked(variables)
    ordered = [each for each in variables.values() if each.rule.role in ANALYSED_ROLES]
    # The place of each row's last sign of life.
    last = np.full(n_rows, -1)
    for place, variable in enumerate(ordered):
        last[variable.codes == 1 if variable.rule.kind == "tick" else variable.codes >= 0] = place
    next_owed = _next_owed(ordered, last)
    places = {variable.name: place for place, variable in enumerate(ordered)}
    settled = dict(variables)
    for question in by_question(variables).values():
        if boxes := [each for each in question if each.rule.kind == "tick"]:
            place = min((places[box.name] for box in boxes if box.name in places), default=0)
            went_on = (last >= place) | (next_owed == len(ordered))
            after = ordered[place + len(boxes) :][:_NEAR]
            went_on &= _shown(boxes, ordered[max(place - _NEAR, 0) : place], after)
            settled |= _settled(boxes, went_on, next_owed > place)
    previews = np.zeros(n_rows, bool)
    for rule in (variable.rule for variable in variables.values() if variable.rule.leaves_out):
        column = export.columns[rule.columns[0]]
        previews |= column.rows_with([value in rule.leaves_out for value in column.values])
    empty, stopped = _thin_rows([settled[each.name] for each in ordered], last)
    return Routed(settled, previews, empty & ~previews, stopped & ~empty & ~previews)


def _with_asked(variables: Mapping[str, Variable]) -> dict[str, Variable]:
    found = dict(variables)
    passing: dict[Filter, Mask] = {}
    for name, variable in variables.items():
        rule = variable.rule
        if rule.filter is None:
            continue
        if (key := Filter(rule.filter, rule.skipped_by)) not in passing:
            passing[key] = ~skipping_rows(found, key)
            if (earlier := found[rule.filter].asked) is not None:
                passing[key] &= earlier
        found[name] = replace(variable, asked=passing[key])
    return found


def _is_expected(variable: Variable) -> bool:
    """Whether most of those who are asked answer it, so that a blank says something."""
    responded = variable.codes >= 0
    share = responded if variable.asked is None else responded[variable.asked]
    return len(share) > 0 and share.mean() > 0.5 and variable.rule.kind != "text"


def _next_owed(ordered: list[Variable], last: Indices) -> Indices:
    """For each row, the first question after its last answer that it should have answered."""
    owed = np.full(len(last), len(ordered))
    for place in reversed(range(len(ordered))):
        variable = ordered[place]
        if not has_blank_for_no(variable) and _is_expected(variable):
            owes = (last < place) & ((variable.codes < 0) | (variable.rule.kind != "tick"))
            owed[owes if variable.asked is None else owes & variable.asked] = place
    return owed


def _shown(boxes: list[Variable], before: list[Variable], after: list[Variable]) -> Mask:
    """Where only those who answered a neighbour ever tick, the others did not see the boxes.

    So it is in a split sample, or behind a filter that could not be found.
    """
    has_tick = np.any([box.codes == 1 for box in boxes], axis=0)
    asked = np.ones_like(has_tick) if boxes[0].asked is None else boxes[0].asked
    # A later question that only those with a tick answer may follow from the ticks.
    after = [each for each in after if (each.responded & ~has_tick).sum() >= _FEWEST_LEFT]
    shown = np.ones_like(has_tick)
    for other in (each for each in (*before, *after) if each.responded.any()):
        skipped = asked & shown & (other.codes < 0)
        n_expected = skipped.sum() * has_tick[other.codes >= 0].mean()
        if n_expected >= _FEWEST_MISSED and has_tick[skipped].sum() <= _SLIPS * n_expected:
            shown &= ~skipped
    return shown


def _settled(boxes: list[Variable], went_on: Mask, got_there: Mask) -> dict[str, Variable]:
    """No tick at all is No for those who reached the question, and a gap for the others."""
    has_tick = np.any([box.codes == 1 for box in boxes], axis=0)
    found = {}
    for box in boxes:
        asked = True if box.asked is None else box.asked
        if has_blank_for_no(box):
            codes = np.where(has_tick, box.codes, np.where(asked & went_on, 0, GAP))
        else:
            codes = np.where(has_tick | (asked & (went_on | got_there)), box.codes, GAP)
        found[box.name] = replace(box, codes=codes)
    return found


def _thin_rows(ordered: list[Variable], last: Indices) -> tuple[Mask, Mask]:
    """Rows with almost no answer, and rows that stop well before the end."""
    n_expected, n_given, n_left = np.zeros((3, len(last)), np.intp)
    for place, variable in enumerate(ordered):
        rule = variable.rule
        # A question's boxes are answered, or left, all at once.
        is_further_box = place and rule.kind == "tick" and ordered[place - 1].rule.kind == "tick"
        is_further_box = is_further_box and rule.question == ordered[place - 1].rule.question
        if rule.role == "answer" and _is_expected(variable) and not is_further_box:
            expected = np.ones(len(last), bool) if variable.asked is None else variable.asked
            n_expected += expected
            n_given += variable.responded
            n_left += expected & (last < place) & (variable.codes < 0)
    if not n_expected.any():
        return np.zeros(len(last), bool), np.zeros(len(last), bool)
    stopped = (n_left >= _FEWEST_LEFT) & (n_left > _SHARE_LEFT * n_expected)
    # A crowd that ends at one late place was not asked the rest.
    crowds = np.bincount(last[stopped] + 1, minlength=len(ordered) + 1)[last + 1]
    stopped &= (crowds < _CROWD * len(last)) | (n_given < _SHARE_LEFT * n_expected)
    return (n_given == 0) | (n_given <= _ALMOST_NOTHING * n_expected) & ~stopped, stopped
