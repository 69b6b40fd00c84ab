"""Tables with a row per individual, for the fitted rows and for new ones."""

from itertools import compress
from typing import Literal

import numpy as np

from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Batch, Coder, Dataset
from framestat._coding.inventory import Inventory, Variable
from framestat._errors import FramestatError, quoted, warn
from framestat._frames.answers import MISSING
from framestat._frames.opening import open_frame
from framestat._frames.row_keys import warn_of_repeats
from framestat._frames.source import RowValues
from framestat._frames.tables import axis_columns
from framestat._frames.types import ColumnName, Frame, ResultTable
from framestat._support.privacy import is_sealed

Measure = Literal["coordinates", "standard_coordinates", "contributions", "cos2"]
UNSEEN = "labels that the fit has not seen count as passive"
_MANY_ROWS = 30
"""Among so many, a label that one row has may be what that person typed."""


def individuals_table(
    fit: SurveyFit, measure: Measure, *, supplementary: bool = False
) -> ResultTable:
    compute = getattr(fit.projector, measure)

    def values(batch: Batch) -> RowValues:
        keep = batch.supplementary_mask if supplementary else batch.individuals
        return axis_columns(compute(batch.select(keep))), keep

    return fit.data("a table of individuals").map(values)


def _variables_read(inventory: Inventory) -> tuple[Variable, ...]:
    groups = inventory.groups
    return (*inventory.variables, *([groups.variable] if groups and groups.taken_out else ()))


def new_dataset(inventory: Inventory, frame: Frame, key: ColumnName | None = None) -> Dataset:
    """Another frame, read as the inventory's variables were."""
    source = open_frame(frame)
    read = _variables_read(inventory)
    for name in source.resolve([variable.name for variable in read], "the new rows"):
        if source.column_type(name).storage == "other":
            raise FramestatError(f"column {name!r} holds nested values; give it one answer per row")
    columns = tuple(variable.column for variable in read)
    labels = [label for each in read for label in (*each.categories, *dict(each.column.recoding))]
    aliases = tuple((label, label) for label in labels if is_sealed(label))
    own_key = None if key is None else source.resolve_one(key, "key")
    return Dataset(source, Coder(columns, key=own_key, aliases=aliases))


def key_for(fit: SurveyFit, frame: Frame, key: ColumnName | None) -> ColumnName | None:
    """The key that was asked for; else the fit's own, if the new rows have it."""
    own = fit.request.key
    return own if key is None and own is not None and own in open_frame(frame).names else key


class UnseenLabels:
    """Warns once, in whichever batch first holds labels that the fit has not seen."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self._warned = False

    def check(self, batch: Batch) -> None:
        if self._warned or not (unseen := unseen_labels(self._inventory, batch)):
            return
        self._warned, listed = True, []
        for name, counts in unseen.items():
            named = [x for x, count in counts.items() if count > 1 or batch.n_rows < _MANY_ROWS]
            lone = [f"{len(counts) - len(named):,} given only once"] * (len(named) < len(counts))
            listed.append(f"{' and '.join([quoted(named)] * bool(named) + lone)} in {name!r}")
        warn(f"{UNSEEN}: {'; '.join(listed)}")


def unseen_labels(inventory: Inventory, batch: Batch) -> dict[str, dict[str, int]]:
    """By variable, each with the number of its rows."""
    found = {}
    for variable in inventory.variables:
        found[variable.name] = dict(batch.unscored.get(variable.name, {}))
        if answers := batch.answers.get(variable.name):
            labels = answers.vocabulary.labels
            if new := set(compress(labels, variable.positions(labels) < 0)) - {MISSING}:
                counts = np.bincount(answers.codes, minlength=len(labels)).tolist()
                found[variable.name] = {
                    x: count for x, count in zip(labels, counts, strict=True) if count and x in new
                }
    return {name: own for name, own in found.items() if own}


def transform(fit: SurveyFit, frame: Frame, key: ColumnName | None = None) -> ResultTable:
    projector, unseen = fit.projector, UnseenLabels(fit.inventory)

    def values(batch: Batch) -> RowValues:
        unseen.check(batch)
        return axis_columns(projector.coordinates(batch)), None

    if fit.preparer:
        frame = fit.preparer.prepared(frame, [each.name for each in _variables_read(fit.inventory)])
    if fit.provenance and (absent := sorted({*fit.inventory.names} - {*open_frame(frame).names})):
        way_out = (
            "add the export's columns for those questions"
            if fit.preparer
            else "for a raw export, pass fs.questionnaire(export, codebook=...).frame"
        )
        raise FramestatError(
            f"the new rows lack {quoted(absent, 3)}, which a questionnaire prepared; " + way_out
        )
    rows = new_dataset(fit.inventory, frame, key_for(fit, frame, fit.own_names(key)))
    warn_of_repeats(rows.source, rows.coder.key)
    return rows.map(values)
