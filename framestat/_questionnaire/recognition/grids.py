"""What the rows show about columns that share their answers, whatever the words say."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from framestat._numerics.products.cross_products import burt_table
from framestat._questionnaire.export.columns import ExportColumn
from framestat._support.arrays import ratio

_MOST_ITEMS_JUDGED, _MOST_ROWS_JUDGED = 20, 5_000
_FEWEST_REPEATS = 7
_CLEAR = 4
"""Standard errors."""


def is_ranking(columns: Sequence[ExportColumn], answers: Sequence[str]) -> bool:
    """Whether nearly nobody gives the same number twice."""
    if not 2 < len(answers) <= len(columns) or list(answers) != [
        str(number) for number in range(1, len(answers) + 1)
    ]:
        return False
    codes = np.sort([_positions(column, answers, {}) for column in columns], axis=0)
    several = (codes >= 0).sum(axis=0) > 2
    repeats = ((codes[1:] == codes[:-1]) & (codes[1:] >= 0)).any(axis=0)
    return several.sum() >= 10 and repeats[several].mean() < 0.05


def _positions(
    column: ExportColumn, answers: Sequence[str], merged: Mapping[str, str]
) -> np.ndarray:
    known = {answer: at for at, answer in enumerate(answers)}
    found = [known.get(merged.get(value, value), -1) for value in column.values]
    return np.array([*found, -1])[column.codes]


def first_axis_order(
    columns: Sequence[ExportColumn], answers: tuple[str, ...], merged: Mapping[str, str]
) -> tuple[str, ...] | None:
    """The order that most items show on the grid's first axis, if that axis stands alone.

    Unordered answers that go together give several axes of like strength; a scale gives one.
    """
    size = len(answers)
    codes = np.array([_positions(c, answers, merged) for c in columns[:_MOST_ITEMS_JUDGED]])
    codes = codes[:, (codes >= 0).all(axis=0)].astype(np.uint8)
    n_items, n_rows = codes.shape
    if n_rows < 10 * size:
        return None
    shares = burt_table(list(codes), [size] * n_items, n_rows, None) / n_rows
    roots = np.sqrt(shares.diagonal())
    if not roots.all():
        return None
    values, vectors = np.linalg.eigh(shares / np.outer(roots, roots) - np.outer(roots, roots))
    chance = (1 + np.sqrt(n_items * (size - 1) / n_rows)) ** 2
    if values[-1] < 1.1 * chance or values[-2] - 1 > 0.75 * (values[-1] - 1):
        return None
    orders = np.argsort((vectors[:, -1] / roots).reshape(n_items, size), axis=1)
    votes = Counter(min(tuple(order), tuple(order[::-1])) for order in orders.tolist())
    order, count = votes.most_common(1)[0]
    return tuple(answers[at] for at in order) if count >= max(3, 0.6 * n_items) else None


def are_slots(columns: Sequence[ExportColumn], answers: Sequence[str]) -> bool:
    """Whether they hold a first, a second and a third choice: filled in turn, with no repeat."""
    codes = np.array([_positions(column, answers, {}) for column in columns])
    pairs = list(pairwise(codes))
    if any(((a < 0) & (b >= 0)).any() or ((a == b) & (a >= 0)).any() for a, b in pairs):
        return False
    rows = np.sort(codes, axis=0)
    if ((rows[1:] == rows[:-1]) & (rows[1:] >= 0)).any():
        return False
    counts = [np.bincount(own[own >= 0], minlength=len(answers)) for own in codes]
    by_chance = sum(a @ b / max(a.sum(), 1) for a, b in pairwise(counts))
    return bool(by_chance >= _FEWEST_REPEATS)


def last_step_is_apart(columns: Sequence[ExportColumn], answers: Sequence[str]) -> bool:
    """Whether those who give the highest code are not high on the other items, but middling."""
    codes = np.array([_positions(c, answers, {}) for c in columns[:_MOST_ITEMS_JUDGED]])
    codes, last = codes[:, :_MOST_ROWS_JUDGED], len(answers) - 1
    # It follows a scale of 5, 7 or 11 steps, and no item has it for its usual answer.
    if last not in (5, 7, 11) or (codes == last).mean(axis=1).max() > 1 / 3:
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
