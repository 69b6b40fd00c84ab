"""A table of ticks. One person gives many, so its errors take the respondents as the units."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from framestat._analysis.contingency.counts import CountTable, Margin, Ticks, with_supplementary
from framestat._analysis.contingency.table_design import MOST_CELLS, TableDesign
from framestat._coding.dataset import Batch, Column, Dataset
from framestat._coding.design import Design, DesignSummary
from framestat._coding.inventory import Sample
from framestat._coding.sampling import Sampling
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._frames.types import Labels
from framestat._sampling.design_sums import Grouped, sum_by_design
from framestat._sampling.mean_errors import errors_of
from framestat._support.arrays import Indices, Mask, Matrix, ratio

GAP = -1


def tick_table(
    sample: Dataset,
    sampling: Sampling,
    margins: tuple[Margin, Margin],
    ticks: np.ndarray,
    members: Mask | None = None,
    aside: tuple[Labels | None, Labels | None] = (None, None),
) -> CountTable:
    """`ticks` is the frame's rows × rows × columns: 1, 0, or a gap for one outside a cell's base.

    A cell holds its share of its own base, times the weight of all. If one side is groups of
    people, `members` tells whom each cell concerns. `aside` are the supplementary rows and columns.
    """
    if ticks[0].size > MOST_CELLS:
        raise FramestatError(
            f"a table of {ticks.shape[1]:,} × {ticks.shape[2]:,} ticks is past the limit of "
            f"{MOST_CELLS:,} cells; take fewer questions or groups"
        )
    source, position = sample.source.per_row(np.arange(len(ticks)), "the rows")
    source, in_base = source.mask((ticks != GAP).any(axis=(1, 2)), "the base")
    coder = replace(sample.coder, columns=(Column(position, numeric=True),), classes=(in_base,))
    dataset = Dataset(source, coder)
    batch = dataset.collect()
    rows = batch.active()
    if rows.n_rows < 2:
        raise FramestatError("hardly anybody is in the base of these questions; take others")
    kept = rows.numbers[position].astype(np.intp)
    weights = np.ones(len(kept)) if rows.weights is None else rows.weights
    is_known = ticks[kept] != GAP
    bases = np.einsum("i,irc->rc", weights, is_known)
    squares = bases if rows.counted else np.einsum("i,irc->rc", weights**2, is_known)
    shares = ratio(np.einsum("i,irc->rc", weights, ticks[kept] == 1), bases)
    counts = shares * weights.sum()
    # Whole counts stay whole, whatever the division left.
    counts = np.where(np.abs(counts - np.rint(counts)) < 1e-9 * counts, np.rint(counts), counts)
    table = with_supplementary(CountTable(*margins, counts), *aside)
    if min(table.active.shape) < 2:
        return table
    down, across = map(_active_places, margins, (table.rows, table.columns))
    cells = np.ix_(down, across)
    if not bases[cells].all():
        row, column = np.argwhere(bases[cells] == 0)[0]
        raise FramestatError(
            f"nobody in the base was asked about {margins[0].labels[down[row]]!r} under "
            f"{margins[1].labels[across[column]]!r}; leave one of them out"
        )
    values = ticks[:, down][:, :, across].reshape(len(ticks), -1)
    size = Sample.of(batch, rows)
    covariance, design = _covariance(
        dataset, size, values, shares[cells], size.weight / bases[cells]
    )
    wholes = np.full(shares.shape, size.weight)
    if members is not None:
        wholes *= ratio(np.einsum("i,irc->rc", weights, is_known & members[kept]), bases)
    return replace(
        table,
        sample=replace(size, design=design),
        sampling=sampling,
        design=TableDesign(covariance, None, None),
        weights=coder.weights,
        ticks=Ticks(wholes[cells], ratio(bases**2, squares)[cells]),
        notes=(*table.notes, *(design.notes if design else ())),
    )


def _active_places(given: Margin, kept: Margin) -> Indices:
    return Vocabulary(given.labels).positions(kept.keeping(~kept.supplementary).labels)


def _covariance(
    dataset: Dataset, sample: Sample, ticks: np.ndarray, shares: Matrix, scales: Matrix
) -> tuple[Matrix, DesignSummary | None]:
    """Of the cells' shares of the table. `ticks` is the frame's rows × cells."""
    given, position = dataset.coder.design, dataset.coder.columns[0].name
    of_table = (shares / shares.sum()).reshape(-1, 1)

    def measure(rows: Batch) -> Iterator[Grouped]:
        own = ticks[rows.numbers[position].astype(np.intp)].T
        linear = np.where(own == GAP, 0, own - shares.reshape(-1, 1)) * scales.reshape(-1, 1)
        linear -= of_table * linear.sum(axis=0)
        yield Grouped(np.zeros(rows.n_rows, np.intp), 1, linear)

    design = given or Design(
        Sampling(), Vocabulary(("",)), sizes=np.full(1, float(sample.n_active))
    )
    (sums,) = sum_by_design(Dataset(dataset.source, replace(dataset.coder, design=design)), measure)
    errors = errors_of(sums, design)
    summary = None if given is None else DesignSummary.of(given, errors.freedom)
    return errors.own[0] / shares.sum() ** 2, summary
