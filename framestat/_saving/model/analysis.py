"""The entries of an MCA, a PCAMIX, or an analysis derived from them."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from framestat._analysis.axes.spectrum import Spectrum
from framestat._analysis.supplements import Supplement
from framestat._analysis.survey import SurveyFit, WholeCloud
from framestat._coding.cuts import Cuts
from framestat._coding.dataset import Column
from framestat._coding.inventory import Groups, Inventory, Sample, Variable
from framestat._frames.answers import MISSING, Vocabulary
from framestat._frames.tables import Library
from framestat._numerics.products.moments import GroupMoments
from framestat._saving.model import derived, parts
from framestat._saving.model.archive import Archive, Arrays
from framestat._saving.model.design import read_errors, with_design, write_design, write_errors
from framestat._saving.model.entries import JsonEntry, require
from framestat._saving.model.imputation import with_imputation, write_imputation
from framestat._saving.model.options import read_edge, read_options, write_options
from framestat._saving.model.parts import Json
from framestat._saving.model.preparer import read_preparer, write_preparer
from framestat._saving.model.provenance import read_provenance, write_provenance
from framestat._text.wording import Note

# The mean and covariance of one or two rows would give those rows away, and no table shows them.
_FEWEST_SUPPLEMENTARY_ROWS = 3


def write_analysis(fit: SurveyFit, arrays: Arrays) -> Json:
    inventory, extra, sums = fit.inventory, fit.supplementary_rows, fit.heading_sums
    arrays |= {
        "items/active": inventory.active,
        "items/counts": inventory.counts,
        "items/means": inventory.centres,
        "items/variances": inventory.variances,
        "items/scales": inventory.scales,
        "items/covariances": fit.spectrum.covariances,
        "axis_sums": fit.spectrum.values,
    }
    supplementary = [
        _write_supplement(each, f"supplementary/{position}", arrays)
        for position, each in enumerate(fit.supplements)
    ]
    if extra is not None and extra.counts[0] >= _FEWEST_SUPPLEMENTARY_ROWS:
        write_moments(extra, "supplementary_rows", arrays)
    if fit.whole is not None:
        arrays["whole_cloud"] = fit.whole.directions
    return {
        "options": write_options(fit.request, fit.axes.count),
        "sample": parts.write_sample(inventory.sample),
        **write_design(inventory.sample),
        "variables": [
            {**_write_column(each.column, each.categories), "weight": each.weight}
            for each in inventory.variables
        ],
        "all_axes_computed": fit.spectrum.complete,
        "supplementary": supplementary,
        "supplementary_rows": "supplementary_rows/means" in arrays,
        "whole_cloud": fit.whole and {"active": fit.whole.n_active},
        **({"headings": derived.write_headings(sums, arrays)} if sums else {}),
        **({"groups": derived.write_grouping(fit, arrays)} if fit.grouping else {}),
        **write_imputation(inventory, arrays),
        **({"provenance": write_provenance(fit.provenance)} if fit.provenance else {}),
        **write_preparer(fit),
    }


def read_analysis(
    model: JsonEntry,
    archive: Archive,
    library: Library,
    notes: tuple[Note, ...],
    variable_labels: dict[str, str],
) -> SurveyFit:
    request = read_options(model["options"], model["method"].value, variable_labels)
    sample = with_design(parts.read_sample(model["sample"]), model["design"], request.sampling)
    require(sample.effects or not sample.design, "the design's effects are missing")
    inventory = _read_inventory(model["variables"], archive, sample)
    inventory = with_imputation(inventory, model["imputation"], archive)
    is_imputed = inventory.imputation is not None
    require(is_imputed == (request.missing == "impute"), "the imputation and the options differ")
    require(
        request.method == "mixed" or not inventory.is_numeric.any(), "an MCA has a numeric item"
    )
    spectrum = _read_spectrum(archive, inventory, model["all_axes_computed"].flag())
    axes = parts.read_axes(model["axes"], archive, spectrum.n_held)
    supplements = tuple(
        _read_supplement(entry, archive, f"supplementary/{position}", axes.count, sample)
        for position, entry in enumerate(model["supplementary"].each())
    )
    names = [*inventory.names, *(each.name for each in supplements)]
    require(len(set(names)) == len(names), "two variables have the same name")
    extra = whole = None
    if model["supplementary_rows"].flag():
        extra = read_moments(archive, "supplementary_rows", 1, axes.count)
    if model["whole_cloud"].value is not None:
        whole = WholeCloud(
            directions=archive.numbers("whole_cloud", (len(inventory.active), None), -1.001, 1.001),
            n_active=model["whole_cloud"]["active"].count(inventory.sample.n_active),
        )
    fit = SurveyFit(
        request=request,
        inventory=inventory,
        spectrum=spectrum,
        axes=axes,
        library=library,
        notes=notes,
        dataset=None,
        supplements=supplements,
        supplementary_rows=extra,
        whole=whole,
        provenance=model["provenance"].optional(read_provenance),
        preparer=model["codebook"].optional(lambda own: read_preparer(own, model["blanks"])),
    )
    if model["headings"].value is not None:
        sums = derived.read_headings(model["headings"], archive, inventory, spectrum.n_held)
        fit = replace(fit, heading_sums=sums)
    if model["groups"].value is not None:
        fit = _with_grouping(fit, model["groups"], archive)
    _check_coherent(fit)
    return fit


def _with_grouping(fit: SurveyFit, entry: JsonEntry, archive: Archive) -> SurveyFit:
    known = {each.name: each for each in fit.supplements if len(each.categories) > 1}
    groups = known[entry["variable"].choice(list(known))]
    variable, n_items = Variable(groups.column, groups.categories), len(fit.inventory.active)
    grouping = derived.read_grouping(entry, archive, variable, n_items, fit.spectrum.n_held)
    inventory = replace(fit.inventory, groups=Groups(variable, grouping.is_net))
    return replace(fit, inventory=inventory, grouping=grouping)


def _write_column(column: Column, categories: tuple[str, ...]) -> Json:
    cuts = column.cuts
    return {
        "name": column.name,
        "numeric": column.numeric,
        "ordered": column.ordered,
        "categories": categories,
        "cuts": cuts and {"edges": cuts.edges, "first_edge_inside": cuts.first_edge_inside},
        **({"recoding": dict(column.recoding)} if column.recoding else {}),
    }


def _read_column(entry: JsonEntry) -> tuple[Column, tuple[str, ...]]:
    recoding = entry["recoding"]
    column = Column(
        name=entry["name"].text(),
        numeric=entry["numeric"].flag(),
        cuts=entry["cuts"].optional(_read_cuts),
        ordered=entry["ordered"].flag(),
        recoding=tuple(() if recoding.value is None else recoding.by_name(JsonEntry.text).items()),
    )
    categories = entry["categories"].names()
    entry.require(column.numeric != bool(categories), "either numeric or given categories")
    if column.cuts is not None:
        are_classes = categories and set(categories) <= {*column.cuts.labels, MISSING}
        entry["categories"].require(are_classes, "a list of the classes that the cuts give")
    return column, categories


def _read_cuts(entry: JsonEntry) -> Cuts:
    edges = tuple(map(read_edge, entry["edges"].each()))
    inside = entry["first_edge_inside"].flag()
    increasing = all(low < high for low, high in pairwise(edges))
    entry["edges"].require(increasing and (edges or not inside), "a list of increasing numbers")
    return Cuts(edges=edges, first_edge_inside=inside)


def _read_inventory(entry: JsonEntry, archive: Archive, sample: Sample) -> Inventory:
    variables = tuple(
        Variable(*_read_column(each), weight=each["weight"].number(1e-13, 1e13))
        for each in entry.each()
    )
    entry.require(len(variables) > 1, "a list of at least two variables")
    shape = (sum(len(variable.categories) or 1 for variable in variables),)
    inventory = Inventory(
        variables=variables,
        active=archive.flags("items/active", shape),
        counts=archive.counts("items/counts", shape, sample.n_active),
        centres=archive.numbers("items/means", shape, -1e101, 1e101),
        variances=archive.numbers("items/variances", shape, 0),
        scales=archive.numbers("items/scales", shape, 0, 1e101),
        sample=sample,
    )
    frequencies = inventory.centres[~inventory.is_numeric]
    require(np.all((frequencies >= 0) & (frequencies <= 1.001)), "a frequency is not from 0 to 1")
    require(inventory.active[inventory.is_numeric].all(), "a numeric variable is passive")
    require(inventory.active.sum() > inventory.is_whole.sum(), "too few items are active")
    return inventory


def _read_spectrum(archive: Archive, inventory: Inventory, complete: bool) -> Spectrum:
    values = archive.numbers("axis_sums", (None,), 1e-100, 1e100)
    parts.require_decreasing(values, "axis_sums")
    covariances = archive.numbers("items/covariances", (len(inventory.active), None), -1e101, 1e101)
    require(
        covariances.shape[1] <= len(values) <= inventory.active.sum(),
        "the numbers of axes and of items do not agree",
    )
    return Spectrum(values=values, covariances=covariances, complete=complete)


def write_moments(moments: GroupMoments, folder: str, arrays: Arrays) -> None:
    arrays[f"{folder}/counts"] = moments.counts
    arrays[f"{folder}/weights"] = moments.weights
    arrays[f"{folder}/means"] = moments.means
    arrays[f"{folder}/covariances"] = moments.covariances
    if moments.squared_weights is not None:
        arrays[f"{folder}/squared_weights"] = moments.squared_weights
    if moments.by_squares is not None:
        arrays[f"{folder}/by_squares/means"] = moments.by_squares[0]
        arrays[f"{folder}/by_squares/covariances"] = moments.by_squares[1]


def read_moments(archive: Archive, folder: str, n_groups: int, least_width: int) -> GroupMoments:
    means = archive.numbers(f"{folder}/means", (n_groups, None), -1e101, 1e101)
    width = means.shape[1]
    require(width >= least_width, f"the array {folder}/means has too few axes")
    covariances = archive.numbers(f"{folder}/covariances", (n_groups, width, width))
    require(
        covariances.diagonal(axis1=1, axis2=2).min() >= 0,
        f"the array {folder}/covariances has a negative variance",
    )
    by_squares = None
    if archive.has(f"{folder}/by_squares/means"):
        by_squares = (
            archive.numbers(f"{folder}/by_squares/means", means.shape, -1e101, 1e101),
            archive.numbers(f"{folder}/by_squares/covariances", covariances.shape),
        )
    moments = GroupMoments(
        counts=archive.counts(f"{folder}/counts", (n_groups,)),
        weights=archive.numbers(f"{folder}/weights", (n_groups,), 0, 1e120),
        means=means,
        covariances=covariances,
        squared_weights=archive.squared_weights(f"{folder}/squared_weights", (n_groups,)),
        by_squares=by_squares,
    )
    require(
        np.all(moments.kish_sizes <= 1.001 * moments.counts),
        f"the array {folder}/squared_weights does not match the weights",
    )
    return moments


def _write_supplement(supplement: Supplement, folder: str, arrays: Arrays) -> Json:
    entry, moments = _write_column(supplement.column, supplement.categories), supplement.moments
    write_moments(moments, folder, arrays)
    if supplement.errors is not None:
        return {**entry, "errors": write_errors(supplement.errors, folder, arrays)}
    return entry


def _read_supplement(
    entry: JsonEntry, archive: Archive, folder: str, n_axes: int, sample: Sample
) -> Supplement:
    column, categories = _read_column(entry)
    moments = read_moments(archive, folder, len(categories) or 1, n_axes + column.numeric)
    require(column.numeric or moments.weights.min() > 0, "a supplementary category is empty")
    vocabulary = Vocabulary(categories, declared=not column.numeric)
    supplement = Supplement(column=column, vocabulary=vocabulary, moments=moments)
    if sample.design is None:
        return supplement
    shape = (len(moments.counts), supplement.n_held)
    errors = read_errors(entry["errors"], archive, folder, shape, sample.design)
    return replace(supplement, errors=errors)


def _check_coherent(fit: SurveyFit) -> None:
    """Values that are each in range may still not belong together."""
    inventory, spectrum = fit.inventory, fit.spectrum
    sums = np.sum((spectrum.covariances * inventory.metric[:, None]) ** 2, axis=0)
    parts.require_about(sums, spectrum.values[: len(sums)], "the axes do not match their variances")
    total, found = fit.inertias.sum(), spectrum.values.sum()
    parts.require_about(
        total if spectrum.complete else min(total, found), found, "the variances do not add up"
    )
    shown = [fit.coordinates, fit.contributions, fit.means, fit.eta2, fit.test_values**2]
    shown += [fit.projector.coefficients, inventory.metric**2]
    shown += [each.means(fit.turn) ** 2 for each in fit.supplements]
    require(all(np.isfinite(table).all() for table in shown), "its tables are not finite")
