"""Neighbouring columns that belong together, by their headings and by their values."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from framestat._analysis.sums.dummies import one_hot_sets
from framestat._questionnaire.export.column_titles import Heading, is_code
from framestat._questionnaire.export.columns import Export, ExportColumn
from framestat._questionnaire.recognition.non_answers import MOST_CODES, non_answers_among
from framestat._questionnaire.recognition.roles import is_background
from framestat._questionnaire.recognition.spellings import MOST_ANSWERS, spelling_key
from framestat._questionnaire.recognition.ticks import (
    ONE_HOT_COVER,
    are_one_hot,
    box_in,
    ticked_rows,
)
from framestat._support.arrays import Mask

Run = list[ExportColumn]
_FEWEST_NAMELESS = 3
"""Without a shared heading, it takes this many alike to make a question."""


@dataclass(frozen=True)
class Block:
    columns: Sequence[ExportColumn]
    form: Literal["boxes", "one_hot", "spread_grid", "items"]
    heading: Heading | None
    """The first column's, if the others share its stem."""


def find_blocks(
    export: Export, headings: Mapping[str, Heading], set_aside: Collection[str]
) -> Iterator[Block]:
    """Every column that is not set aside is in one block."""
    dummies = _dummies([c for c in export.columns.values() if c.name not in set_aside], headings)
    yield from dummies
    set_aside = {*set_aside, *(column.name for block in dummies for column in block.columns)}
    nameless: Run = []
    for run in _by_stem(export, headings, set_aside):
        heading = headings[run[0].name]
        groups = [run] if run[0].name in set_aside else _by_values(run)
        for group in groups:
            if len(group) == 1 and group[0].name not in set_aside and not heading.is_marked:
                nameless += group
                continue
            yield from _nameless_blocks(nameless)
            nameless = []
            if spread_items(group, headings):
                yield Block(group, "spread_grid", heading)
            elif group[0].name not in set_aside:
                yield _block(group, heading)
    yield from _nameless_blocks(nameless)


def _dummies(columns: Run, headings: Mapping[str, Heading]) -> list[Block]:
    """Columns of 0 and 1 that fill each row once, whatever their names."""
    binary = {column.name: column for column in columns if _is_binary(column)}
    ones = {name: column.codes == 1 for name, column in binary.items()}
    shares = {name: float(own.mean()) for name, own in ones.items()}
    n_rows = len(columns[0].codes) if columns else 0
    found = []
    for names in one_hot_sets(shares, lambda a, b: bool((ones[a] & ones[b]).any()), n_rows):
        if sum(shares[name] for name in names) >= ONE_HOT_COVER:
            own = min((headings[name] for name in names), key=lambda heading: len(heading.stem))
            is_shared = own.stem and all(headings[n].stem.startswith(own.stem) for n in names)
            found.append(
                Block([binary[name] for name in names], "one_hot", own if is_shared else None)
            )
    return found


def spread_items(
    columns: Sequence[ExportColumn], headings: Mapping[str, Heading]
) -> dict[str, dict[str, ExportColumn]]:
    """A grid with a column for each item and answer, as "Paths - Good"; empty for any other."""
    items: dict[str, dict[str, ExportColumn]] = {}
    given: dict[str, Mask] = {}
    for column in columns:
        item, _, answer = headings[column.name].item.rpartition(" - ")
        if not item or (box := box_in(column)) is None or box.is_yes_or_no:
            return {}
        ticked = ticked_rows(column, box)
        if answer in items.setdefault(item, {}) or (ticked & given.get(item, False)).any():
            return {}
        items[item][answer], given[item] = column, ticked | given.get(item, False)
    return items if len(items) > 1 and all(len(own) > 1 for own in items.values()) else {}


def _by_stem(
    export: Export, headings: Mapping[str, Heading], set_aside: Collection[str]
) -> Iterator[Run]:
    """A write-in among a question's items does not end the question."""
    run: Run = []
    for name, column in export.columns.items():
        stem = headings[name].stem
        if run and stem and stem == headings[run[0].name].stem and run[0].name not in set_aside:
            run += [] if name in set_aside else [column]
        else:
            yield from [run] if run else []
            run = [column]
    yield from [run] if run else []


def _runs(columns: Run, goes_with: Callable[[Run, ExportColumn], bool]) -> list[Run]:
    runs: list[Run] = []
    for column in columns:
        if runs and goes_with(runs[-1], column):
            runs[-1].append(column)
        else:
            runs.append([column])
    return runs


def _by_values(run: Run) -> list[Run]:
    if all(map(box_in, run)):
        return [run]

    def goes_with(earlier: Run, column: ExportColumn) -> bool:
        if not column.values or (_is_box(column) and _is_box(earlier[-1])):
            return True
        return any(_overlap(each, column) >= 0.5 for each in earlier[-3:])

    return _runs(run, goes_with)


def _is_box(column: ExportColumn) -> bool:
    box = box_in(column)
    return box is not None and not box.is_yes_or_no


def _is_binary(column: ExportColumn) -> bool:
    return set(column.values) in ({"0", "1"}, {"False", "True"})


def _answers(column: ExportColumn) -> set[str]:
    gaps = non_answers_among(column.frequencies)
    return {spelling_key(value) for value in column.values if value not in gaps}


def _overlap(first: ExportColumn, second: ExportColumn, of: Callable[..., int] = min) -> float:
    """The share of their answers that two columns have in common. Measurements are all alike."""
    are_wide = [c.storage == "number" and len(c.values) > MOST_CODES + 3 for c in (first, second)]
    if any(are_wide):
        return float(first.storage == second.storage and of is min and (all(are_wide)))
    if max(len(first.values), len(second.values)) > MOST_ANSWERS:
        return 0.0
    mine, theirs = _answers(first), _answers(second)
    # Two answers that a scale of nine also has do not make it the same scale.
    smaller, larger = sorted(map(len, (mine, theirs)))
    if not smaller or (smaller == 2 < larger - 1 and first.storage == "number"):
        return 0.0
    return len(mine & theirs) / of(smaller, larger)


def _block(columns: Run, heading: Heading | None) -> Block:
    boxes = [box for column in columns if (box := box_in(column))]
    if len(boxes) < len(columns) or not any(box.on for box in boxes):
        return Block(columns, "items", heading)
    if are_one_hot(columns, boxes):
        return Block(columns, "one_hot", heading)
    if any(box.on and not box.is_yes_or_no for box in boxes):
        is_constant = len(columns) == 1 and columns[0].n_filled == len(columns[0].codes)
        return Block(columns, "items" if is_constant and not boxes[0].off else "boxes", heading)
    are_boxes = (heading and heading.is_marked) or any(
        b.on in (("1",), ("True",)) and b.off for b in boxes
    )
    return Block(columns, "boxes" if are_boxes and len(columns) > 1 else "items", heading)


def _nameless_blocks(columns: Run) -> Iterator[Block]:
    def goes_with(earlier: Run, column: ExportColumn) -> bool:
        last = earlier[-1]
        if _is_lone_box(last) or _is_lone_box(column):
            return _is_lone_box(last) and _is_lone_box(column)
        # Without a heading, only what the same people answered is one question.
        if np.mean((last.codes < 0) != (column.codes < 0)) > (0.1 if _is_binary(last) else 0.3):
            return False
        least = 0.8 if column.storage == "number" else 0.7
        return any(_overlap(each, column, max) >= least for each in earlier[-2:])

    for run in _runs(columns, goes_with):
        if _is_lone_box(run[0]):
            yield _block(run, None)
            continue
        for part in _without_background(run):
            are_boxes = len(part) >= _FEWEST_NAMELESS and all(
                _is_binary(c) and is_item(c) for c in part
            )
            yield Block(part, "boxes" if are_boxes else "items", None)


def _is_lone_box(column: ExportColumn) -> bool:
    box = box_in(column)
    has_no_tick = box and (box.off or column.n_filled < len(column.codes))
    return bool(box and box.on and has_no_tick and not box.is_yes_or_no)


def is_item(column: ExportColumn) -> bool:
    """Whether the heading could be that of a row of a grid, being no question and no number."""
    return not is_code(column.text) and "?" not in column.text


def _without_background(run: Run) -> list[Run]:
    """Codes for education that follow a grid are not one of its items, though they look alike."""
    flags = [is_background([column.title, column.text], column, ()) for column in run]
    if not all(flags) and run[0].storage not in ("number", "boolean"):
        return [run]
    inner = np.flatnonzero(np.logical_not(flags))
    first, last = (inner[0], inner[-1] + 1) if len(inner) else (0, 0)
    parts = [*([each] for each in run[:first]), run[first:last], *([each] for each in run[last:])]
    return [part for part in parts if part]


def pooled_values(columns: Sequence[ExportColumn]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for column in columns:
        counts.update(column.frequencies)
    return counts
