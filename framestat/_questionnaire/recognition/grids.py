"""What the rows show about columns that share their answers, whatever the words say."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise

import numpy as np

from framestat._questionnaire.export.columns import ExportColumn
from framestat._support.arrays import ratio

_MOST_ITEMS_JUDGED, _MOST_ROWS_JUDGED = 20, 5_000
_FEWEST_REPEATS = 7
_MOST_SLIPS = 0.3
"""Where each place is asked for on its own, a few people name an option twice."""
_CLEAR = 4
"""Standard errors."""


def pooled_values(columns: Sequence[ExportColumn]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for column in columns:
        counts.update(column.frequencies)
    return counts


def is_ranking(columns: Sequence[ExportColumn], answers: Sequence[str]) -> bool:
    """Whether nearly nobody gives the same number twice."""
    if not 2 < len(answers) <= len(columns) or list(answers) != [
        str(number) for number in range(1, len(answers) + 1)
    ]:
        return False
    codes = np.sort([places_in(column, answers, {}) for column in columns], axis=0)
    several = (codes >= 0).sum(axis=0) > 2
    repeats = ((codes[1:] == codes[:-1]) & (codes[1:] >= 0)).any(axis=0)
    # Of those who rate four things on four steps, nine in ten repeat one by chance.
    most_repeats = 0.2 if len(answers) > 3 and (codes >= 0).all(axis=0).mean() > 0.5 else 0.05
    return several.sum() >= 10 and repeats[several].mean() < most_repeats


def is_partly_ranked(columns: Sequence[ExportColumn], places: Sequence[str]) -> bool:
    """Whether most of those who rank leave some options blank, as in "Your top three"."""
    is_placed = np.array([places_in(column, places, {}) >= 0 for column in columns])
    is_blank = np.array([column.codes < 0 for column in columns])
    return bool(is_blank[:, is_placed.any(axis=0)].any(axis=0).mean() > 0.5)


def places_in(
    column: ExportColumn, answers: Sequence[str], merged: Mapping[str, str]
) -> np.ndarray:
    """Each row's place among the answers, or −1."""
    known = {answer: at for at, answer in enumerate(answers)}
    found = [known.get(merged.get(value, value), -1) for value in column.values]
    return np.array([*found, -1])[column.codes]


def exclude_each_other(first: ExportColumn, second: ExportColumn, answers: Sequence[str]) -> bool:
    """Whether hardly anybody gives the same answer in both."""
    n_repeats, by_chance = _repeats(*(places_in(each, answers, {}) for each in (first, second)))
    return n_repeats <= _MOST_SLIPS * by_chance


def _repeats(first: np.ndarray, second: np.ndarray) -> tuple[int, float]:
    """The rows with the same answer in both, and as many as chance would make."""
    both = (first >= 0) & (second >= 0)
    size = max(first.max(), second.max()) + 1
    mine, theirs = (np.bincount(own[both], minlength=size) for own in (first, second))
    return int((first == second)[both].sum()), float(mine @ theirs / max(both.sum(), 1))


def are_slots(columns: Sequence[ExportColumn], answers: Sequence[str]) -> bool:
    """Whether they hold a first, a second and a third choice: filled in turn, with no repeat."""
    codes = [places_in(column, answers, {}) for column in columns]
    if any(((first < 0) & (second >= 0)).any() for first, second in pairwise(codes)):
        return False
    pairs = combinations(codes[:_MOST_ITEMS_JUDGED], 2)
    n_repeats, by_chance = np.sum([_repeats(*pair) for pair in pairs], axis=0)
    return bool(by_chance >= _FEWEST_REPEATS * (1 + n_repeats))


def add_up_alike(columns: Sequence[ExportColumn]) -> bool:
    """Whether nearly everybody shares out the same sum among them."""
    if len(columns) < 3 or any(column.stored_numbers is None for column in columns):
        return False
    values = np.array([np.append(c.numbers, 0)[c.codes[:_MOST_ROWS_JUDGED]] for c in columns])
    sums, counts = np.unique(values.sum(axis=0)[values.any(axis=0)], return_counts=True)
    if counts.sum() < 20 or counts.max() < 0.9 * counts.sum():
        return False
    # Ranks add up alike too, but are never 0.
    return bool(sums[counts.argmax()] >= 10 and (values[:, values.any(axis=0)] == 0).mean() > 0.02)


def last_step_is_apart(columns: Sequence[ExportColumn], answers: Sequence[str]) -> bool:
    """Whether those who give the highest code are not high on the other items, but middling."""
    # It follows a scale of 5, 7 or 11 steps, and no item has it for its usual answer.
    if (last := len(answers) - 1) not in (5, 7, 11):
        return False
    items = columns[:_MOST_ITEMS_JUDGED]
    codes = np.array([places_in(column, answers, {})[:_MOST_ROWS_JUDGED] for column in items])
    if (codes == last).mean(axis=1).max() > 1 / 3:
        return False
    on_scale = (codes >= 0) & (codes < last)
    means = ratio((codes * on_scale).sum(axis=1), on_scale.sum(axis=1))
    centred = np.where(on_scale, codes - means[:, None], 0)
    unit = ratio(centred, np.linalg.norm(centred, axis=1, keepdims=True))
    links = unit @ unit.T
    np.fill_diagonal(links, 0)
    known = np.abs(links) @ on_scale
    expected = ratio(links @ centred, known)
    below, before, top = (expected[(codes == last - back) & (known > 0)] for back in (2, 1, 0))
    if min(len(below), len(before), len(top)) < 20:
        return False
    error = np.sqrt(before.var() / len(before) + top.var() / len(top))
    return bool(top.mean() < below.mean() and before.mean() - top.mean() > _CLEAR * error)
