"""The public calls that give a survey's fit again."""

from framestat._analysis.fit import Fit
from framestat._analysis.headings import Members
from framestat._analysis.origin.calls import (
    Call,
    StandIn,
    call,
    column_or_stand_in,
    sampling_options,
)
from framestat._coding.options import DEFAULT_BINS, Kinds, Request


def survey_calls(
    fit: Fit, request: Request, members: Members | None, *, is_class: bool
) -> list[Call]:
    """`members` are those of the headings, in a multiple factor analysis."""
    individuals, groups = fit.individuals_for("a survey's call"), fit.grouping and fit.grouping.name
    dataset, inventory = individuals.dataset, individuals.inventory
    # A column left out as constant can still have decided which rows were dropped.
    read = (
        [column.name for column in dataset.coder.columns if column.name != groups]
        if dataset
        else inventory.names
    )
    columns = list(request.columns or read)
    passive = {name: list(labels) for name, labels in request.passive.items()}
    kinds = _kinds(request.kinds, columns)
    if request.default_bins != DEFAULT_BINS:
        kinds["bins"] = request.default_bins
    weights = {name: each for name, each in request.variable_weights.items() if name in columns}
    headings = {h: list(own) for h, own in (members or {}).items()}
    first = call(
        "df.mca.mfa" if headings else "df.mca.mixed" if request.method == "mixed" else "df.mca",
        headings or columns,
        n_axes=request.n_axes,
        weights=column_or_stand_in(request.weights, "weights"),
        **sampling_options(request.sampling),
        missing=None if request.missing == "passive" else request.missing,
        impute_axes=inventory.imputation and inventory.imputation.filling.n_axes,
        passive=passive or list(request.passive_everywhere) or None,
        min_frequency=request.min_frequency,
        **kinds,
        supplementary_rows=column_or_stand_in(request.supplementary_rows, "supplementary_rows"),
        variable_weights=weights or None,
    )
    calls, names = [first], [each.name for each in fit.supplements]
    if fit.provenance is not None:
        calls = list(fit.provenance.calls)
        names = [name for name in names if name not in request.supplementary]
    if is_class:
        classes = dataset.coder.classes if dataset else ()
        masks = [column_or_stand_in(name, "class_mask") for name in classes] or [
            StandIn("class_mask")
        ]
        calls += [call(".within", mask) for mask in masks]
    kinds = _kinds(request.kinds, names)
    if names and (names != [groups] or any(kinds.values())):
        calls.append(call(".supplement", names, **kinds))
    if fit.grouping:
        calls.append(call(".net_of" if fit.grouping.is_net else ".between", groups))
    return calls


def _kinds(kinds: Kinds, names: list[str]) -> dict[str, object]:
    return {
        "categorical": [name for name in names if name in kinds.categorical] or None,
        "numeric": [name for name in names if name in kinds.numeric] or None,
        "bins": {name: kinds.bins[name] for name in names if name in kinds.bins} or None,
    }
