"""The rows that a model is given to place, as a frame or a file, and their clusters."""

import os
from collections.abc import Sequence

import numpy as np
import pandas as pd
import polars as pl

from framestat._analysis.individuals import UnseenLabels, key_for, new_dataset
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch
from framestat._coding.inventory import Inventory
from framestat._errors import FramestatError, quoted, warn
from framestat._frames.opening import open_frame
from framestat._frames.source import RowValues
from framestat._frames.types import ColumnName, Frame, ResultTable
from framestat._inference.clusters.classifiers import Classifier
from framestat._support.arrays import Indices
from framestat._support.files import PathLike
from framestat._support.privacy import parse_min_group


def opened(data: PathLike | Frame, fit: SurveyFit, names: Sequence[str]) -> Frame:
    """A frame as it is. A file is read, and if it lacks these variables, by the fit's codebook."""
    if not isinstance(data, str | os.PathLike):
        return data
    from framestat._questionnaire.export.columns import read_export
    from framestat._questionnaire.opening import Opening
    from framestat._questionnaire.preparing import CodebookPreparer
    from framestat._reading import read

    if not isinstance(fit.preparer, CodebookPreparer):
        frame: Frame = read(data, backend=fit.library)
        return frame
    file = Opening.of_file(data, fit.library, None, {})
    if {*names} <= {*(source := open_frame(file.frame)).names} and not file.labels:
        return file.frame
    return fit.preparer.coded(read_export(source, file.labels, file.structure)).frame


def predicted(
    fit: SurveyFit,
    inventory: Inventory,
    classifier: Classifier,
    data: PathLike | Frame,
    key: ColumnName | None,
    whose: str,
) -> ResultTable:
    """`whose` says what needs the inventory's variables, if some are absent."""
    names, groups = inventory.names, inventory.groups
    names = names + ([groups.variable.name] if groups and groups.taken_out else [])
    given = opened(data, fit, names)
    frame = fit.preparer.prepared(given, names) if fit.preparer else given
    present = {*open_frame(given).names, *open_frame(frame).names}
    if absent := [name for name in names if name not in present]:
        made = fit.preparer.variables if fit.preparer else {}
        columns = {name: column for column, name in made.items()}
        absent = [columns.get(name, name) for name in absent]
        raise FramestatError(
            f"the new rows have no column {quoted(absent, 5)}, and so lack {len(absent)} of the "
            f"{len(names)} questions of {whose}; add them, named as in the survey"
        )
    rows = new_dataset(inventory, frame, key_for(fit, frame, fit.own_names(key)))
    typist = _Typist(inventory, classifier, rows.source.streamed)
    table = rows.map(typist)
    return whole_numbers(table, rows.source.streamed or typist.has_warned)


class _Typist:
    """It warns once, in whichever batch first has rows with too few answers."""

    def __init__(self, inventory: Inventory, classifier: Classifier, in_batches: bool) -> None:
        self._unseen, self._classify = UnseenLabels(inventory), classifier
        self._in_batches, self.has_warned = in_batches, False

    def __call__(self, batch: Batch) -> RowValues:
        self._unseen.check(batch)
        clusters = self._classify(batch)
        if (count := np.count_nonzero(clusters < 0)) and not self.has_warned:
            self.has_warned = True
            warn(
                f"{count:,} of {batch.n_rows:,} rows{' in one batch' * self._in_batches} "
                f"{'gets' if count == 1 else 'get'} no cluster, as gaps and passive answers leave "
                "under half of the answers"
            )
        return {"cluster": np.where(clusters < 0, np.nan, clusters + 1)}, None


def whole_numbers(table: ResultTable, has_gaps: bool) -> ResultTable:
    if isinstance(table, pl.DataFrame | pl.LazyFrame):
        table = table.with_columns(pl.col("cluster").cast(pl.Int64))
        return table["cluster"] if isinstance(table, pl.DataFrame) else table
    table = table.astype({"cluster": pd.Int64Dtype() if has_gaps else np.int64})
    return table["cluster"] if isinstance(table, pd.DataFrame) or len(table.columns) == 1 else table


def check_none_is_small(sizes: Indices | None, min_group: int | None, what: str) -> None:
    """A model cannot place anybody in a cluster without describing it."""
    fewest = parse_min_group(min_group)
    if sizes is not None and (size := int(sizes.min())) < fewest:
        raise FramestatError(
            f"cluster {int(sizes.argmin()) + 1} has {size} {'person' if size == 1 else 'people'}, "
            f"whose answers {what} would give away; ask for fewer clusters, set those rows aside "
            f"with supplementary_rows, or pass min_group={size}"
        )
