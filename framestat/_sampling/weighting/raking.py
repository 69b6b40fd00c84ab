"""Raking rows to their targets. Rows that answered alike are one cell, with one factor."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from framestat._errors import FramestatError
from framestat._frames.chunk import describe
from framestat._frames.source import Source
from framestat._frames.tables import Table
from framestat._frames.types import ResultTable, Weights
from framestat._numerics.raking import raked, shares_of
from framestat._sampling.weighting.matching import Answered, Margin, margin_of, neighbour
from framestat._sampling.weighting.targets import Targets
from framestat._support.arrays import Indices, Vector, code_type, ratio
from framestat._text.wording import Note

_MET = 1e-9
_MOST_CELLS_LISTED, _LARGEST_KEY = 1 << 20, 1 << 62


@dataclass(frozen=True, eq=False)
class Raking:
    weights: Vector
    """They add up to what the starting weights did."""
    margins: Sequence[Margin]
    before: Vector
    after: Vector
    """The weight of each cell."""

    def shares(self, margin: Margin) -> list[Vector]:
        """Of its categories, before and after."""
        return [shares_of(margin.codes, x, len(margin.shares)) for x in (self.before, self.after)]

    @property
    def spread(self) -> Note:
        own = self.weights[self.weights > 0]
        own = own / own.mean()
        values = {"least": own.min(), "most": own.max(), "effective": len(own) ** 2 / (own @ own)}
        return Note("fieldwork.spread", {**values, "count": len(own)})


def weighting_table(raking: Raking | None) -> Table:
    margins = raking.margins if raking else ()
    shares = [[each.shares, *raking.shares(each)] for each in margins] if raking else []
    return Table(
        {
            "variable": [each.name for each in margins for _ in each.categories],
            "category": [category for each in margins for category in each.categories],
        },
        dict(
            zip(("target", "before", "after"), np.hstack([np.zeros((3, 0)), *shares]), strict=True)
        ),
    )


def rake(targets: Targets, variables: Mapping[str, Answered], start: Vector | None) -> Raking:
    """A row whose starting weight is 0 takes no part."""
    rows, answers = _cells(list(variables.values()))
    n_cells = answers.shape[1]
    masses = np.bincount(rows, start, n_cells)
    if not (held := np.flatnonzero(masses)).size:
        raise FramestatError("there is nobody to weight: no row has a weight above 0")
    cells = {
        name: replace(own, codes=codes)
        for (name, own), codes in zip(variables.items(), answers[:, held], strict=True)
    }
    margins = [
        margin_of(names, shares, [cells[name] for name in names])
        for names, shares in targets.margins.items()
    ]
    before = masses[held].astype(float)
    after = raked(before, [(each.codes, each.shares) for each in margins])
    _check_met(margins, after, None)

    def by_row(values: np.ndarray) -> np.ndarray:
        every = np.zeros(n_cells, values.dtype)
        every[held] = values
        return every.take(rows)

    weights = by_row(after / before) if start is None else by_row(after / before) * start
    limit = targets.trim and targets.trim * before.sum() / np.count_nonzero(weights)
    if limit and weights.max() > limit:
        if start is None:
            after = raked(after, [(each.codes, each.shares) for each in margins], limit * before)
            weights = by_row(after / before)
        else:
            steps = [(by_row(each.codes), each.shares) for each in margins]
            weights = raked(weights, steps, np.array(limit))
            after = np.bincount(rows, weights, n_cells)[held].astype(float)
        _check_met(margins, after, targets.trim, before.sum())
    return Raking(weights, margins, before, after)


def _cells(variables: Sequence[Answered]) -> tuple[Indices, Indices]:
    """Each row's cell, and each variable's answer in every cell. Some may be empty."""
    sizes = [len(each.labels) for each in variables]
    if math.prod(sizes) > min(_MOST_CELLS_LISTED, len(variables[0].codes)):
        rows = np.zeros(len(variables[0].codes), np.intp)
        for each, size in zip(variables, sizes, strict=True):
            if int(rows.max(initial=0)) * size > _LARGEST_KEY:
                rows = np.unique(rows, return_inverse=True)[1]
            rows = rows * size + each.codes
        _, firsts, rows = np.unique(rows, return_index=True, return_inverse=True)
        return rows, np.array([each.codes[firsts] for each in variables], np.intp)
    cells = np.zeros(len(variables[0].codes), code_type(math.prod(sizes) + 1))
    for each, size in zip(variables, sizes, strict=True):
        cells *= size
        np.add(cells, each.codes, out=cells, casting="unsafe")
    return cells.astype(np.intp), np.indices(sizes).reshape(len(sizes), -1)


def _check_met(
    margins: Sequence[Margin], weights: Vector, trim: float | None, total: float | None = None
) -> None:
    misses = []
    for margin in margins:
        reached = shares_of(margin.codes, weights, len(margin.shares))
        at = int(ratio(margin.shares - reached, margin.shares).argmax())
        misses.append((np.abs(margin.shares - reached).max(), margin, at, reached[at]))
    miss, margin, at, reached = max(misses, key=lambda each: each[0])
    if miss < _MET and (total is None or abs(weights.sum() / total - 1) < _MET):
        return
    category = margin.categories[at]
    others = ", ".join(repr(each.name) for each in margins if each is not margin)
    cause, way_out = f"together with those of {others}", "leave out one of these variables"
    if trim:
        cause, way_out = f"with no weight above {trim:g} times the mean", "raise trim"
    if into := neighbour(category, margin.categories):
        way_out = f"merge it with another answer, such as {into!r}, or {way_out}"
    raise FramestatError(
        f"the targets of {margin.name!r} cannot be met {cause}: {category!r} reaches "
        f"{reached:.2%} and not {margin.shares[at]:.2%}; {way_out}"
    )


def raked_column(source: Source, targets: Targets, weights: Weights | None) -> ResultTable:
    """A frame's weights, as a table of the one column `weight`."""
    names = source.resolve([*dict.fromkeys(n for own in targets.margins for n in own)], "targets")
    source, name = (source, None) if weights is None else source.per_row(weights, "weights")
    chunk = source.collect([*dict.fromkeys([*names, name or names[0]])])
    start = None if name is None else chunk.numbers(name)
    if name and start is not None and not (np.isfinite(start) & (start >= 0)).all():
        raise FramestatError(
            f"{describe(name)} must hold a weight from 0 up in every row; mend or drop the others"
        )
    variables = {
        name: Answered(answers.codes, answers.vocabulary.labels)
        for name, answers in zip(names, chunk.answers(names), strict=True)
    }
    return chunk.keyed({"weight": rake(targets, variables, start).weights}, None, None)
