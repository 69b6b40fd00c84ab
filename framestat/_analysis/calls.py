"""The public calls that give a fit again, as data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from framestat._analysis.contingency.counts import Margin
from framestat._coding.options import DEFAULT_BINS, Kinds
from framestat._coding.sampling import Sampling
from framestat._frames.answers import MISSING
from framestat._frames.chunk import is_attached

if TYPE_CHECKING:
    from framestat._analysis.contingency.correspondence import TableFit
    from framestat._analysis.survey import SurveyFit


@dataclass(frozen=True)
class Call:
    name: str
    arguments: tuple[object, ...]
    options: Mapping[str, object]


class StandIn(str):
    """Stands for values that were given as an array or an expression, and have no name."""

    def __repr__(self) -> str:
        return str(self)


def call(name: str, /, *arguments: object, **options: object) -> Call:
    """An option of None is left at its default."""
    return Call(name, arguments, {key: each for key, each in options.items() if each is not None})


def survey_calls(fit: SurveyFit) -> list[Call]:
    request, groups = fit.request, fit.grouping and fit.grouping.name
    # A column left out as constant can still have decided which rows were dropped.
    read = (
        [column.name for column in fit.dataset.coder.columns if column.name != groups]
        if fit.dataset
        else fit.inventory.names
    )
    columns = list(request.columns or read)
    passive = {name: list(labels) for name, labels in request.passive.items()}
    kinds = _kinds(request.kinds, columns)
    if request.default_bins != DEFAULT_BINS:
        kinds["bins"] = request.default_bins
    weights = {name: each for name, each in request.variable_weights.items() if name in columns}
    headings = fit.heading_sums and {h: list(own) for h, own in fit.heading_sums.members.items()}
    first = call(
        "df.mca.mfa" if headings else "df.mca.mixed" if fit.is_mixed else "df.mca",
        headings or columns,
        n_axes=request.n_axes,
        weights=_column(request.weights, "weights"),
        **sampling_options(request.sampling),
        missing=None if request.missing == "passive" else request.missing,
        impute_axes=fit.inventory.imputation and fit.inventory.imputation.filling.n_axes,
        passive=passive or list(request.passive_everywhere) or None,
        min_frequency=request.min_frequency,
        **kinds,
        supplementary_rows=_column(request.supplementary_rows, "supplementary_rows"),
        variable_weights=weights or None,
    )
    calls, names = [first], [each.name for each in fit.supplements]
    if fit.provenance is not None:
        calls = list(fit.provenance.calls)
        names = [name for name in names if name not in request.supplementary]
    if fit.whole is not None:
        classes = fit.dataset.coder.classes if fit.dataset else ()
        masks = [_column(name, "class_mask") for name in classes] or [StandIn("class_mask")]
        calls += [call(".within", mask) for mask in masks]
    kinds = _kinds(request.kinds, names)
    if names and (names != [groups] or any(kinds.values())):
        calls.append(call(".supplement", names, **kinds))
    if fit.grouping:
        calls.append(call(".net_of" if fit.grouping.is_net else ".between", groups))
    return calls


def sampling_options(sampling: Sampling) -> dict[str, object]:
    return {
        "weight_type": sampling.weight_type,
        "strata": _column(sampling.strata, "strata"),
        "psu": _column(sampling.psu, "psu"),
        "replicate_weights": _replicates(sampling.replicates),
        "replicate_method": sampling.method,
    }


def _replicates(names: tuple[str, ...]) -> object:
    """Columns that are numbered from 1 need not be listed."""
    stem = names[0].removesuffix("1") if names else ""
    numbered = tuple(f"{stem}{at + 1}" for at in range(len(names)))
    if len(names) > 3 and stem.isidentifier() and names == numbered:
        return StandIn(f"[f'{stem}{{i}}' for i in range(1, {len(names) + 1})]")
    return list(names) or None


def _column(name: str | None, stand_in: str) -> str | None:
    return StandIn(stand_in) if name is not None and is_attached(name) else name


def _kinds(kinds: Kinds, names: list[str]) -> dict[str, object]:
    return {
        "categorical": [name for name in names if name in kinds.categorical] or None,
        "numeric": [name for name in names if name in kinds.numeric] or None,
        "bins": {name: kinds.bins[name] for name in names if name in kinds.bins} or None,
    }


def table_calls(fit: TableFit) -> list[Call]:
    table = fit.table
    chosen = not fit.axes.rotation and fit.axes.count != fit.default_n_axes
    rows, columns = map(_supplementary, (table.rows, table.columns))
    options = {
        "supplementary_rows": rows,
        "supplementary_columns": columns,
        "n_axes": fit.axes.count if chosen else None,
        "scaling": None if fit.scaling == "principal" else fit.scaling,
    }
    if table.sample is not None:
        weighted = table.squared_weights is not None or table.sampling.counted
        weights = (_column(table.weights, "weights") or StandIn("weights")) if weighted else None
        titles = (table.rows.title, table.columns.title)
        missing = "category" if MISSING in (*table.rows.labels, *table.columns.labels) else None
        given = {"weights": weights, **sampling_options(table.sampling), "missing": missing}
        return [call("df.mca.crosstab", *titles, **given, **options)]
    return [call("df.mca.contingency", **options)]


def _supplementary(margin: Margin) -> list[str] | None:
    return list(margin.keeping(margin.supplementary).labels) or None
