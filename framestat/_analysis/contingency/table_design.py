"""A cross-table under a design: the covariance of its shares, and its units' own tables."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from framestat._coding.dataset import Batch, Dataset, changed_data
from framestat._coding.design import Design, DesignSummary
from framestat._errors import FramestatError
from framestat._frames.answers import Vocabulary
from framestat._numerics.chance.design_draws import Pools
from framestat._sampling.design_sums import DesignSums, Grouped, sum_by_unit
from framestat._sampling.mean_errors import errors_of
from framestat._support.arrays import Matrix

MOST_CELLS = 2_500


@dataclass(frozen=True, eq=False)
class TableDesign:
    covariance: Matrix
    """Of the cells' shares, row after row."""
    tables: Matrix | None
    """pieces × cells: the sums of weights of each replicate, or of each pool of units.

    None where rows are units.
    """
    pools: Pools | None


def table_design(
    dataset: Dataset, down: Vocabulary, across: Vocabulary
) -> tuple[TableDesign, DesignSummary]:
    """One pass. The dataset has the table's two columns."""
    design, n_cells = dataset.coder.design, len(down) * len(across)
    assert design is not None
    if n_cells > MOST_CELLS:
        raise FramestatError(
            f"under a design, a table of {len(down):,} × {len(across):,} is past the limit of "
            f"{MOST_CELLS:,} cells; group the rare answers"
        )
    first, second = (column.name for column in dataset.coder.columns)

    def measure(rows: Batch) -> Iterator[Grouped]:
        row, column = rows.answers[first].recoded(down), rows.answers[second].recoded(across)
        if min(row.min(initial=0), column.min(initial=0)) < 0:
            raise changed_data()
        yield Grouped(row * len(across) + column, n_cells, np.empty((0, rows.n_rows)))

    (sums,) = sum_by_unit(dataset, measure)
    errors = errors_of(sums, design, MOST_CELLS)
    assert errors.joint is not None
    found = TableDesign(errors.joint.reshape(n_cells, n_cells), *_pieces(sums, design))
    return found, DesignSummary.of(design, errors.freedom)


def _pieces(sums: DesignSums, design: Design) -> tuple[Matrix | None, Pools | None]:
    cells = sums.cells
    if design.sampling.replicates:
        return cells.sums.reshape(-1, cells.n_groups)[1:] * design.replicate_scale, None
    if design.rows_are_units:
        return None, None
    members, pools = Pools(design.strata).fewer()
    cells, tables = cells.pooled(members), np.zeros((len(pools.strata), cells.n_groups))
    tables[cells.units, cells.groups] = cells.sums[:, 0]
    return tables, pools
