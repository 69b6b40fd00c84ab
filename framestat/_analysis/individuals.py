"""Tables with a row per individual, for the fitted rows and for new ones."""

from collections import defaultdict
from typing import Any, Literal

from framestat._analysis.fit import Fit
from framestat._coding.design import Design
from framestat._coding.rows import Batch, Plan, Rows
from framestat._errors import FramestatError, quoted, warn
from framestat._frames.answers import MISSING
from framestat._frames.opening import open_frame
from framestat._frames.source import RowValues
from framestat._frames.tables import axis_columns

Measure = Literal["coordinates", "standard_coordinates", "contributions", "cos2"]


def individuals_table(fit: Fit, measure: Measure, *, supplementary: bool = False) -> Any:
    compute = getattr(fit.projector, measure)

    def values(batch: Batch) -> RowValues:
        keep = batch.supplementary_mask if supplementary else batch.individuals
        return axis_columns(compute(batch.select(keep))), keep

    return fit.data("a table of individuals").map(values)


def new_rows(design: Design, frame: Any) -> Rows:
    """Another frame, read as the design's variables were."""
    source = open_frame(frame)
    for name in source.resolve(design.names, "the new rows"):
        if source.column_type(name).storage == "other":
            raise FramestatError(f"column {name!r} holds nested values; give it one answer per row")
    return Rows(source, Plan(tuple(variable.column for variable in design.variables)))


class UnseenLabels:
    """Warns once, in whichever batch first holds labels that the fit has not seen."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._warned = False

    def check(self, batch: Batch) -> None:
        unseen = defaultdict(list)
        for variable in () if self._warned else self._design.variables:
            if answers := batch.answers.get(variable.name):
                known = {*variable.categories, MISSING}
                if not known.issuperset(answers.vocabulary.labels):
                    unseen[variable.name] = [x for x in answers.chosen_labels() if x not in known]
        if listed := [f"{quoted(labels)} in {name!r}" for name, labels in unseen.items() if labels]:
            self._warned = True
            warn(f"labels that the fit has not seen count as passive: {'; '.join(listed)}")


def transform(fit: Fit, frame: Any) -> Any:
    projector, unseen = fit.projector, UnseenLabels(fit.design)

    def values(batch: Batch) -> RowValues:
        unseen.check(batch)
        return axis_columns(projector.coordinates(batch)), None

    return new_rows(fit.design, frame).map(values)
