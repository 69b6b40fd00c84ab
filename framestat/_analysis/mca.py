"""Making a fit, and deriving one from another by adding variables or taking a class."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from framestat._analysis.axes import ROTATION_NOTES, Axes
from framestat._analysis.design_effects import with_errors
from framestat._analysis.preparation import Preparation, prepare, sample_notes
from framestat._analysis.spectrum import find_spectrum
from framestat._analysis.supplements import Supplement, measure_supplements
from framestat._analysis.survey import SurveyFit, WholeCloud
from framestat._analysis.tally import Tally, tally_dataset
from framestat._coding.dataset import Column, Dataset
from framestat._coding.inventory import Inventory
from framestat._coding.options import Kinds, Request, check_not_active
from framestat._coding.roles import supplementary_columns
from framestat._errors import FramestatError
from framestat._frames.opening import columns_of, open_frame
from framestat._frames.source import Source
from framestat._frames.types import BinsByColumn, Columns, Frame, RowMask
from framestat._numerics.rates import MOST_AXES
from framestat._wording import Note

_NOTES_OF_THE_WHOLE = (
    *ROTATION_NOTES,
    *("missing_dropped", "weightless", "supplementary_rows", "partial_spectrum"),
    *("class_analysis", "absent_from_class", "axes_tested", "sampling.few_degrees"),
)


def fit_frame(source: Source, request: Request) -> SurveyFit:
    prepared = prepare(source, request)
    return fit_prepared(source, prepared, prepared.casting.supplementary)


def fit_prepared(source: Source, prepared: Preparation, columns: Sequence[Column]) -> SurveyFit:
    """With these supplementary columns."""
    request = prepared.request
    spectrum = find_spectrum(prepared.inventory, prepared.tally, request.least_axes)
    fit = SurveyFit(
        request,
        prepared.inventory,
        spectrum,
        prepared.casting.dataset,
        axes=Axes.principal(1),
        library=source.library,
        notes=prepared.notes,
    )
    return _completed(fit, columns)


def supplemented(
    fit: SurveyFit,
    columns: Columns | Frame,
    categorical: Columns | None,
    numeric: Columns | None,
    bins: BinsByColumn | None,
) -> SurveyFit:
    dataset, labels = fit.data("supplement"), fit.variable_labels
    source = dataset.source
    given = columns_of(columns)
    names = source.resolve_patterns(columns, "supplement") if given is None else list(given)
    check_not_active(names, [column.name for column in dataset.coder.columns])
    if given is not None:
        if taken := set(names) & set(dataset.coder.names):
            raise FramestatError(f"the analysis already uses a column {min(taken)!r}; rename it")
        source = source.with_columns(given, "the frame of supplementary variables")
        if hasattr(columns, "columns"):
            labels = {**open_frame(columns).variable_labels, **labels}
    kinds = fit.request.kinds.overridden_by(Kinds.parse(source, categorical, numeric, bins))
    dataset = Dataset(source, dataset.coder)
    added, notes = supplementary_columns(dataset, names, kinds)
    request = replace(fit.request, kinds=kinds, variable_labels=labels)
    earlier = [n for n in fit.notes if not (n.key == "binned" and n.values["column"] in names)]
    return _with_supplements(
        replace(fit, request=request, dataset=dataset, notes=(*earlier, *notes)), added
    )


def grouped_by(fit: SurveyFit, column: object) -> tuple[SurveyFit, Supplement]:
    """The groups that a column makes, be it active, supplementary or neither."""
    known = {each.name: each for each in fit.supplements}
    name = column if isinstance(column, str) and column in known else None
    if name is None:
        dataset = fit.data("a cloud by a variable that is not supplementary")
        name = dataset.source.resolve_one(column, "by")
        if active := [v.column for v in fit.inventory.variables if v.name == name]:
            projector = fit.individuals.principal_projector
            measured = measure_supplements(dataset, projector, active)[0]
            known[name] = with_errors(dataset, projector, measured)[1][0]
        elif name not in known:
            fit = supplemented(fit, [name], None, None, None)
            known[name] = fit.supplements[-1]
    if known[name].column.numeric:
        raise FramestatError(
            f"by={name!r} is numeric, and groups need categories; cut it into classes first, "
            f"as in supplement({name!r}, bins={{{name!r}: 4}})"
        )
    return fit, known[name]


def within(fit: SurveyFit, mask: RowMask) -> SurveyFit:
    """Class specific analysis: the class's centre and covariances, in the whole set's metric."""
    dataset = fit.data("within")
    source, name = dataset.source.mask(mask, "the mask")
    dataset = Dataset(source, replace(dataset.coder, classes=(*dataset.coder.classes, name)))
    tally = tally_dataset(dataset)
    if tally.sample.n_active < 2:
        found = "only one active row" if tally.sample.n_active else "no active rows: it is empty"
        raise FramestatError(f"the class has {found}; choose a mask that is true for more rows")
    inventory = recentred(fit.inventory, tally)
    whole = fit.whole or WholeCloud(fit.directions, fit.inventory.sample.n_active)
    notes = [note for note in fit.notes if note.key not in _NOTES_OF_THE_WHOLE]
    notes += [Note("class_analysis", {"count": tally.sample.n_active, "whole": whole.n_active})]
    if len(absent := np.flatnonzero(fit.inventory.active & ~inventory.active)):
        notes += [Note("absent_from_class", {"categories": [*map(list, inventory.keys(absent))]})]
    spectrum = find_spectrum(inventory, tally, fit.request.least_axes)
    notes += sample_notes(tally.sample)
    part = SurveyFit(
        fit.request,
        inventory,
        spectrum,
        dataset,
        whole=whole,
        axes=fit.axes,
        library=fit.library,
        notes=tuple(notes),
        provenance=fit.provenance,
    )
    return _completed(part, [each.column for each in fit.supplements])


def recentred(inventory: Inventory, tally: Tally) -> Inventory:
    """With other rows' margins but the same scales. Absent categories get no column."""
    counts, centres, variances = tally.margins(tally.features(inventory))
    active = inventory.active & ((counts > 0) | inventory.is_numeric)
    return Inventory(
        inventory.variables, active, counts, centres, variances, inventory.scales, tally.sample
    )


def holding(fit: SurveyFit, count: int) -> SurveyFit:
    """The same fit, knowing its first `count` principal axes, if that many exist."""
    spectrum = fit.spectrum
    if count > spectrum.n_held and (
        spectrum.n_held < len(spectrum.values) or not spectrum.complete
    ):
        tally = tally_dataset(fit.data(f"going beyond {spectrum.n_held} axes"))
        fit = replace(fit, spectrum=find_spectrum(fit.inventory, tally, count))
    count = min(count, fit.spectrum.n_held)
    measured = [each.n_held for each in fit.supplements]
    if fit.supplementary_rows is not None:
        measured.append(fit.supplementary_rows.means.shape[1])
    if min(measured, default=count) < count:
        fit.data(f"placing the supplementary elements on more than {min(measured)} axes")
        return _with_supplements(fit, [each.column for each in fit.supplements], count)
    return fit


def _completed(fit: SurveyFit, columns: Sequence[Column]) -> SurveyFit:
    """The test of the axes needs the design's effects, which else come with the supplements."""
    if fit.request.n_axes == "test":
        fit = _with_supplements(fit, ()) if fit.request.sampling.names else fit
    fit = _with_supplements(_with_default_axes(fit), columns)
    design = fit.inventory.sample.design
    return replace(fit, notes=(*fit.notes, *design.notes)) if design else fit


def _with_default_axes(fit: SurveyFit) -> SurveyFit:
    count, notes = fit.axes_for(fit.request.n_axes)
    if not fit.spectrum.complete:
        notes.append(Note("partial_spectrum", {"count": len(fit.eigenvalues)}))
    return replace(fit, axes=Axes.principal(count), notes=(*fit.notes, *notes))


def _with_supplements(fit: SurveyFit, columns: Sequence[Column], count: int = 0) -> SurveyFit:
    has_rows = fit.inventory.sample.n_supplementary > 0
    if not columns and not has_rows and not fit.request.sampling.names:
        return fit
    count = min(max(count, fit.axes.count, MOST_AXES), fit.spectrum.n_held)
    dataset, projector = fit.data("supplement"), fit.principal_projector(count)
    if not columns and not has_rows:
        return replace(fit, inventory=with_errors(dataset, projector, ())[0])
    measured, extra = measure_supplements(dataset, projector, columns)
    inventory, measured = with_errors(dataset, projector, measured)
    by_name = {each.name: each for each in (*fit.supplements, *measured)}
    notes = [note for note in fit.notes if note.key != "supplementary_constant"]
    flat = [
        n for n, s in by_name.items() if s.column.numeric and not s.moments.covariances[0, -1, -1]
    ]
    notes += [Note("supplementary_constant", {"columns": flat})] if flat else []
    return replace(
        fit,
        inventory=inventory,
        supplements=tuple(by_name.values()),
        supplementary_rows=extra if has_rows else None,
        notes=tuple(notes),
    )
