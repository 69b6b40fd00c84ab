"""Deriving from a fit the analysis between a variable's groups, or net of them."""

from dataclasses import replace

import numpy as np

from framestat._analysis.axes.shown import Axes
from framestat._analysis.axes.spectrum import HELD_AXES, group_loadings, item_covariances
from framestat._analysis.design_effects import with_errors
from framestat._analysis.fitting import (
    NOTES_ON_AXES,
    completed,
    solved,
    supplemented,
)
from framestat._analysis.groups.group_test import (
    Noise,
    later_p_values,
    noise_of_design,
    noise_of_rows,
    p_value_of,
)
from framestat._analysis.groups.grouping import Grouping
from framestat._analysis.sums.tally import DENSE_LIMIT, Tally, tally_dataset
from framestat._analysis.supplements import Supplement, measure_supplements
from framestat._analysis.survey import SurveyFit
from framestat._coding.dataset import Dataset
from framestat._coding.inventory import Groups, Variable
from framestat._coding.option_table import check_applies
from framestat._errors import FramestatError
from framestat._frames.answers import MISSING
from framestat._frames.types import ColumnName
from framestat._numerics.eigen import TIE
from framestat._numerics.rates import FEWEST_AXES, MOST_AXES
from framestat._support.arrays import Matrix, Vector
from framestat._text.wording import Note


def by_groups(fit: SurveyFit, column: ColumnName, *, net: bool) -> SurveyFit:
    purpose = "net_of" if net else "between"
    check_applies({"method": fit.request.method, "missing": fit.request.missing, purpose: column})
    fit, groups = _with_groups(fit, column, purpose)
    variable = Variable(groups.column, groups.categories)
    dataset = fit.data(purpose).plus([groups.column])
    tally = tally_dataset(dataset).with_products()
    loadings = group_loadings(variable, tally, tally.features(fit.inventory))
    between = np.sum(loadings**2, axis=1)
    _check_some_variance(fit, between @ fit.inventory.metric**2, groups.name, net)
    # The design's effects were those on the earlier axes.
    inventory = replace(fit.inventory, groups=Groups(variable, net), sample=tally.sample)
    notes = [note for note in fit.notes if note.key not in NOTES_ON_AXES]
    if MISSING in groups.categories:
        notes.append(Note("missing_group", {"column": groups.name}))
    split = replace(fit, dataset=dataset, notes=tuple(notes))
    n_held = fit.request.least_axes if net else len(groups.categories)
    split = solved(split, inventory, tally, n_held)
    grouping = _grouping(fit, split, tally, loadings, groups.frequencies)
    if grouping.p_value is None and not net and fit.request.n_axes == "test":
        split = replace(split, request=replace(fit.request, n_axes=None))
    split = completed(replace(split, grouping=grouping), [each.column for each in fit.supplements])
    return _for_a_client(split)


def _with_groups(fit: SurveyFit, column: ColumnName, purpose: str) -> tuple[SurveyFit, Supplement]:
    """The fit with this variable among its supplementary ones."""
    name = fit.data(purpose).source.resolve_one(fit.own_names(column), purpose)
    if fit.grouping:
        raise FramestatError(
            f"this result is already {'net of' if fit.grouping.is_net else 'between the groups of'}"
            f" {fit.grouping.name!r}; call {purpose} on the analysis that it came from. To take "
            "two variables at once, join them in one column"
        )
    if name in [each.name for each in fit.data(purpose).coder.columns]:
        raise FramestatError(
            f"{name!r} is active, and {purpose} needs a variable that is not; "
            "make it supplementary, or name the active columns without it"
        )
    if name not in fit.titles:
        fit = supplemented(fit, [name], None, None, None)
    groups = next(each for each in fit.supplements if each.name == name)
    count, n_rows = len(groups.categories), fit.inventory.sample.n_active
    if groups.column.numeric:
        raise FramestatError(
            f"{name!r} is numeric, and {purpose} needs groups; if its values are codes, give "
            f"the analysis categorical=[{name!r}], or else cut it into classes with "
            f"bins={{{name!r}: 4}}"
        )
    if count == 1:
        raise FramestatError(
            f"{name!r} makes only one group among the active rows, {groups.categories[0]!r}; "
            f"{purpose} needs a variable that has two or more"
        )
    if 2 * np.sum(groups.moments.counts == 1) > n_rows:
        raise FramestatError(
            f"{name!r} makes a group per row, or nearly ({count:,} for {n_rows:,} rows), so its "
            "groups differ as the individuals do; choose a variable with fewer, or merge them"
        )
    if count + len(fit.inventory.active) > DENSE_LIMIT:
        raise FramestatError(
            f"{purpose} takes up to {DENSE_LIMIT:,} groups and categories in all, not {count:,} "
            f"and {len(fit.inventory.active):,}; merge some groups, or group rare answers"
        )
    return fit, groups


def _check_some_variance(fit: SurveyFit, between: float, name: str, net: bool) -> None:
    share = between / fit.inventory.inertias.sum()
    if (1 - share if net else share) < TIE:
        found = "within each group of" if net else "on average in all the groups of"
        raise FramestatError(
            f"the answers are the same {found} {name!r}, so there is no axis; "
            "choose another variable"
        )


def _noise(fit: SurveyFit, dataset: Dataset, groups: Variable, own: Vector) -> Noise | None:
    values = fit.spectrum.values
    if dataset.coder.design is None:
        return noise_of_rows(dataset, fit.principal_projector(MOST_AXES), groups, values, own)
    projector = fit.principal_projector(min(fit.spectrum.n_held, HELD_AXES))
    measured = measure_supplements(dataset, projector, [groups.column])[0]
    return noise_of_design(with_errors(dataset, projector, measured)[1][0], values)


def _grouping(
    whole: SurveyFit, split: SurveyFit, tally: Tally, loadings: Matrix, shares: Vector
) -> Grouping:
    inventory, spectrum = split.inventory, split.spectrum
    assert inventory.groups is not None
    variable, net = inventory.groups.variable, inventory.groups.taken_out
    metric, values = inventory.metric[:, None], whole.spectrum.values
    own = np.sum((loadings * metric) ** 2, axis=0)
    centres, covariances = (loadings / np.sqrt(shares)).T, np.empty((len(loadings), 0))
    if not net:
        coefficients = spectrum.coefficients(inventory)[inventory.active]
        centres, covariances = centres[:0], item_covariances(inventory, tally) @ coefficients
    p_values, size = list[float](), whole.effective_size
    if noise := _noise(whole, split.data("between"), variable, own):
        p_values.append(p_value_of(noise, own.sum()))
        size = (len(shares) - 1) * values.sum() / noise.mean
    if noise and not net:
        vectors = spectrum.vectors(inventory)
        moved = covariances * metric * np.sqrt(spectrum.values)
        places = (loadings * metric).T @ vectors
        p_values += later_p_values(noise, shares, places, vectors, moved, values).tolist()
    return Grouping(
        variable=variable,
        is_net=net,
        between=np.sum(loadings**2, axis=1),
        share=float(own.sum() / values.sum()),
        p_values=np.array(p_values),
        effective_size=float(size),
        centres=centres,
        frequencies=shares,
        covariances=covariances,
    )


def _for_a_client(fit: SurveyFit) -> SurveyFit:
    """Where a questionnaire chose the number of axes, it chooses again, and says nothing stale."""
    provenance = fit.provenance
    if provenance is None or provenance.calls[-1].options.get("n_axes") is not None:
        return fit
    stale = ("fewer_axes", "questionnaire.axis_for_the_map", "questionnaire.axes_capped")
    notes, account = (
        tuple(note for note in own if note.key not in stale)
        for own in (fit.notes, provenance.account)
    )
    count = min(max(fit.chance.last if fit.chance else 0, FEWEST_AXES), fit.axes.count)
    provenance = replace(provenance, account=account)
    return replace(fit, axes=Axes.principal(count), notes=notes, provenance=provenance)
