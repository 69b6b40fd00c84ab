"""Making a fit, and deriving one from another by adding variables or taking a class."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from framestat._analysis.axes.shown import ROTATION_NOTES, Axes
from framestat._analysis.axes.spectrum import find_spectrum
from framestat._analysis.design_effects import with_errors
from framestat._analysis.headings import Members, balanced, sum_headings
from framestat._analysis.imputation.completed import CompletedTally, tally_for
from framestat._analysis.imputation.imputing import COUNTING_NOTES, counting_notes
from framestat._analysis.preparation import Preparation, prepare, sample_notes
from framestat._analysis.sums.tally import DENSE_LIMIT, Tally
from framestat._analysis.supplements import measure_supplements
from framestat._analysis.survey import SurveyFit, WholeCloud
from framestat._analysis.withheld import without_swept
from framestat._coding.dataset import Column, Dataset
from framestat._coding.inventory import Inventory
from framestat._coding.option_table import check_applies
from framestat._coding.options import Kinds, Request, check_not_active
from framestat._coding.roles import supplementary_columns
from framestat._errors import FramestatError, WayOut, message
from framestat._frames.opening import columns_of, open_frame
from framestat._frames.row_keys import warn_of_repeats
from framestat._frames.source import Source
from framestat._frames.types import BinsByColumn, Columns, Frame, RowMask
from framestat._numerics.rates import MOST_AXES
from framestat._text.wording import Note

NOTES_ON_AXES = (*ROTATION_NOTES, "partial_spectrum", "axes_tested", "sampling.few_degrees")
_LARGER_CLASS = WayOut("larger_class", "choose a mask that is true for more rows")
_NOTES_OF_THE_WHOLE = (
    *NOTES_ON_AXES,
    *COUNTING_NOTES,
    *("missing_dropped", "weightless", "supplementary_rows", "class_analysis", "absent_from_class"),
)


def fit_frame(source: Source, request: Request, headings: Members | None = None) -> SurveyFit:
    if headings:
        check_applies({"method": "mfa", "missing": request.missing})
    prepared = prepare(source, request)
    warn_of_repeats(source, request.key)
    return fit_prepared(source, prepared, prepared.casting.supplementary, headings)


def fit_prepared(
    source: Source,
    prepared: Preparation,
    columns: Sequence[Column],
    headings: Members | None = None,
) -> SurveyFit:
    """With these supplementary columns."""
    request, inventory, tally = prepared.request, prepared.inventory, prepared.tally
    if headings:
        if len(inventory.active) > DENSE_LIMIT:
            raise FramestatError(
                f"mfa takes up to {DENSE_LIMIT:,} categories, not {len(inventory.active):,}; "
                "group rare answers, or use fewer columns"
            )
        tally = tally.with_products()
        inventory = balanced(inventory, tally, headings)
    spectrum = find_spectrum(inventory, prepared.tally, request.least_axes)
    fit = SurveyFit(
        request,
        inventory,
        spectrum,
        prepared.casting.dataset,
        heading_sums=sum_headings(headings, inventory, tally, spectrum) if headings else None,
        axes=Axes.principal(1),
        library=source.library,
        notes=prepared.notes,
    )
    return completed(fit, columns)


def solved(fit: SurveyFit, inventory: Inventory, tally: Tally, n_axes: int) -> SurveyFit:
    """The fit with the axes of this inventory, holding at least so many."""
    sums = fit.heading_sums
    tally = tally.with_products() if inventory.groups else tally
    spectrum = find_spectrum(inventory, tally, n_axes)
    sums = sums and sum_headings(sums.members, inventory, tally.with_products(), spectrum)
    return replace(fit, inventory=inventory, spectrum=spectrum, heading_sums=sums)


def supplemented(
    fit: SurveyFit,
    columns: Columns | Frame,
    categorical: Columns | None,
    numeric: Columns | None,
    bins: BinsByColumn | None,
) -> SurveyFit:
    dataset, labels = fit.data("supplement"), fit.variable_labels
    source = dataset.source
    columns, categorical = fit.own_names(columns), fit.own_names(categorical)
    numeric, bins = fit.own_names(numeric), fit.own_names(bins)
    given = columns_of(columns)
    names = source.resolve_patterns(columns, "supplement") if given is None else list(given)
    if fit.withheld and given is None and isinstance(columns, str | list | tuple):
        names = without_swept(names, columns, fit.withheld.private, "supplement")
    groups = fit.grouping and fit.grouping.name
    check_not_active(names, [each.name for each in dataset.coder.columns if each.name != groups])
    if given is not None:
        if taken := set(names) & set(dataset.coder.names):
            raise FramestatError(f"the analysis already uses a column {min(taken)!r}; rename it")
        source = source.with_columns(given, "the frame of supplementary variables")
        if hasattr(columns, "columns"):
            labels = {**open_frame(columns).variable_labels, **labels}
    forced = Kinds.parse(source, categorical, numeric, bins)
    if groups and forced.settles(groups):
        raise FramestatError(
            f"{groups!r} makes the groups of this analysis, so it cannot be read in another way; "
            "supplement the earlier analysis with it, and start from that"
        )
    names = [name for name in names if name != groups]
    kinds = fit.request.kinds.overridden_by(forced)
    dataset = Dataset(source, dataset.coder)
    added, notes = supplementary_columns(dataset, names, kinds)
    request = replace(fit.request, kinds=kinds, variable_labels=labels)
    earlier = [n for n in fit.notes if not (n.key == "binned" and n.values["column"] in names)]
    return _with_supplements(
        replace(fit, request=request, dataset=dataset, notes=(*earlier, *notes)), added
    )


def within(fit: SurveyFit, mask: RowMask) -> SurveyFit:
    """Class specific analysis: the class's centre and covariances, in the whole set's metric."""
    dataset = fit.data("within")
    if fit.grouping:
        step = "net_of" if fit.grouping.is_net else "between"
        raise FramestatError(
            f"a class has its own groups' means; call within first, as in "
            f"within(mask).{step}({fit.grouping.name!r})"
        )
    source, name = dataset.source.mask(fit.own_names(mask), "the mask")
    dataset = Dataset(source, replace(dataset.coder, classes=(*dataset.coder.classes, name)))
    tally = tally_for(fit.inventory, dataset)
    if tally.sample.n_active < 2:
        found = "only one active row" if tally.sample.n_active else "no active rows: it is empty"
        raise FramestatError(message(f"the class has {found}; ", _LARGER_CLASS))
    inventory = recentred(fit.inventory, tally)
    whole = fit.whole or WholeCloud(fit.directions, fit.inventory.sample.n_active)
    notes = [note for note in fit.notes if note.key not in _NOTES_OF_THE_WHOLE]
    notes += [Note("class_analysis", {"count": tally.sample.n_active, "whole": whole.n_active})]
    if len(absent := np.flatnonzero(fit.inventory.active & ~inventory.active)):
        notes += [Note("absent_from_class", {"categories": [*map(list, inventory.keys(absent))]})]
    notes += [*sample_notes(tally.sample), *counting_notes(inventory, fit.request)]
    part = solved(fit, inventory, tally, fit.request.least_axes)
    part = replace(part, dataset=dataset, whole=whole, notes=tuple(notes))
    return completed(part, [each.column for each in fit.supplements])


def recentred(inventory: Inventory, tally: Tally) -> Inventory:
    """With other rows' margins but the same scales. Absent categories get no column."""
    counts, centres, variances = tally.margins(tally.features(inventory))
    active = inventory.active & ((counts > 0) | inventory.is_numeric)
    if isinstance(tally, CompletedTally):
        return replace(tally.onto(inventory), active=active)
    return Inventory(
        inventory.variables, active, counts, centres, variances, inventory.scales, tally.sample
    )


def holding(fit: SurveyFit, count: int) -> SurveyFit:
    """The same fit, knowing its first `count` principal axes, if that many exist."""
    spectrum = fit.spectrum
    if count > spectrum.n_held and (
        spectrum.n_held < len(spectrum.values) or not spectrum.complete
    ):
        tally = tally_for(fit.inventory, fit.data(f"going beyond {spectrum.n_held} axes"))
        fit = solved(fit, fit.inventory, tally, count)
    count = min(count, fit.spectrum.n_held)
    measured = [each.n_held for each in fit.supplements]
    if fit.supplementary_rows is not None:
        measured.append(fit.supplementary_rows.means.shape[1])
    if min(measured, default=count) < count:
        fit.data(f"placing the supplementary elements on more than {min(measured)} axes")
        return _with_supplements(fit, [each.column for each in fit.supplements], count)
    return fit


def completed(fit: SurveyFit, columns: Sequence[Column]) -> SurveyFit:
    """From a new spectrum: the axes to show, and these supplementary columns on them."""
    fit = replace(fit, axes=Axes.principal(1), supplements=(), supplementary_rows=None)
    # The test of the axes needs the design's effects, which else come with the supplements.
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
    # A labelled file's categories are all in the order of their codes, which may mean nothing.
    columns = [
        replace(each, ordered=False)
        if each.name in dataset.source.nominal and each.cuts is None
        else each
        for each in columns
    ]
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
