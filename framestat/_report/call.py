"""The Python call that gives a result again."""

from collections.abc import Iterable, Mapping
from typing import Any

from framestat._analysis.correspondence import TableFit
from framestat._analysis.counts import Margin
from framestat._analysis.survey import SurveyFit
from framestat._coding.options import DEFAULT_BINS, Kinds
from framestat._frames.answers import MISSING
from framestat._frames.chunk import is_attached
from framestat._interpretation.naming import AnyFit

_WIDTH = 92


class _Variable(str):
    """Stands for values that were given as an array or an expression, and have no name."""

    def __repr__(self) -> str:
        return str(self)


def reproducing_call(fit: AnyFit) -> str:
    steps = _table_steps(fit) if isinstance(fit, TableFit) else _survey_steps(fit)
    axes = fit.axes
    if record := axes.rotation:
        constraint = None if record.constraint == "unit" else record.constraint
        options = {"weighting": record.weighting, "constraint": constraint}
        steps.append(_step(".rotate", axes.count, record.method, **options))
    if axes.flips:
        steps.append(_step(".flip", *sorted(axes.flips)))
    if axes.names:
        steps.append(_step(".name_axes", dict(axes.names)))
    return "\n".join(["import framestat", "", "result = (", *steps, ")"])


def _survey_steps(fit: SurveyFit) -> list[str]:
    request = fit.request
    # A column left out as constant can still have decided which rows were dropped.
    read = (
        [column.name for column in fit.dataset.coder.columns]
        if fit.dataset
        else fit.inventory.names
    )
    columns = list(request.columns or read)
    passive: Any = {name: list(labels) for name, labels in request.passive.items()}
    kinds = _kinds(request.kinds, columns)
    if request.default_bins != DEFAULT_BINS:
        kinds["bins"] = request.default_bins
    weights = {name: each for name, each in request.variable_weights.items() if name in columns}
    first = _step(
        "df.mca.mixed" if fit.is_mixed else "df.mca",
        columns,
        n_axes=request.n_axes,
        weights=_column(request.weights, "weights"),
        missing=None if request.missing == "passive" else request.missing,
        passive=passive or list(request.passive_everywhere) or None,
        min_frequency=request.min_frequency,
        **kinds,
        supplementary_rows=_column(request.supplementary_rows, "supplementary_rows"),
        variable_weights=weights or None,
    )
    steps = [first]
    if fit.whole is not None:
        classes = fit.dataset.coder.classes if fit.dataset else ()
        masks = [_column(name, "class_mask") for name in classes] or [_Variable("class_mask")]
        steps += [_step(".within", mask) for mask in masks]
    if names := [each.name for each in fit.supplements]:
        steps.append(_step(".supplement", names, **_kinds(request.kinds, names)))
    return steps


def _column(name: str | None, stand_in: str) -> str | None:
    return _Variable(stand_in) if name is not None and is_attached(name) else name


def _kinds(kinds: Kinds, names: list[str]) -> dict[str, Any]:
    return {
        "categorical": [name for name in names if name in kinds.categorical] or None,
        "numeric": [name for name in names if name in kinds.numeric] or None,
        "bins": {name: kinds.bins[name] for name in names if name in kinds.bins} or None,
    }


def _table_steps(fit: TableFit) -> list[str]:
    table = fit.table
    chosen = not fit.axes.rotation and fit.axes.count != fit.default_n_axes
    options = {
        "n_axes": fit.axes.count if chosen else None,
        "scaling": None if fit.scaling == "principal" else fit.scaling,
    }
    if table.sample is not None:
        weighted = any(note.key == "weighted_table" for note in fit.notes)
        weights = _Variable("weights") if weighted else None
        titles = (table.rows.title, table.columns.title)
        missing = "category" if MISSING in (*table.rows.labels, *table.columns.labels) else None
        return [_step("df.mca.crosstab", *titles, weights=weights, missing=missing, **options)]
    rows, columns = map(_supplementary, (table.rows, table.columns))
    return [
        _step(
            "df.mca.contingency", supplementary_rows=rows, supplementary_columns=columns, **options
        )
    ]


def _supplementary(margin: Margin) -> list[str] | None:
    return list(margin.keeping(margin.supplementary).labels) or None


def _step(name: str, *arguments: Any, **options: Any) -> str:
    given = [("", value) for value in arguments]
    given += [(f"{key}=", value) for key, value in options.items() if value is not None]
    line = f"    {name}({', '.join(key + _literal(value) for key, value in given)})"
    if len(line) <= _WIDTH:
        return line
    lines = [line for key, value in given for line in _argument(key, value)]
    return "\n".join([f"    {name}(", *lines, "    )"])


def _argument(key: str, value: Any) -> list[str]:
    line = f"        {key}{_literal(value)},"
    if len(line) <= _WIDTH or not isinstance(value, list | dict):
        return [line]
    lines = [""]
    for item in _items(value):
        if lines[-1] and len(lines[-1]) + len(item) > _WIDTH - 13:
            lines.append("")
        lines[-1] += f" {item},"
    opening, closing = "[]" if isinstance(value, list) else "{}"
    return [f"        {key}{opening}", *(" " * 11 + each for each in lines), f"        {closing},"]


def _items(value: Iterable[Any]) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{_literal(key)}: {_literal(each)}" for key, each in value.items()]
    return [_literal(each) for each in value]


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(_items(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(_items(value)) + "]"
    if isinstance(value, float) and abs(value) == float("inf"):
        return f'float("{value}")'
    text = repr(value)
    is_plain = text.startswith("'") and '"' not in text
    return f'"{text[1:-1]}"' if is_plain else text
