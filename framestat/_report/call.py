"""The Python call that gives a result again."""

from collections.abc import Iterable, Mapping

from framestat._analysis.calls import Call, call
from framestat._analysis.fit import Fit

_WIDTH = 92


def reproducing_call(fit: Fit) -> str:
    calls = list(fit.calls)
    axes = fit.axes
    if record := axes.rotation:
        constraint = None if record.constraint == "unit" else record.constraint
        options = {"weighting": record.weighting, "constraint": constraint}
        calls.append(call(".rotate", axes.count, record.method, **options))
    if axes.flips:
        calls.append(call(".flip", *sorted(axes.flips)))
    if axes.names:
        calls.append(call(".name_axes", dict(axes.names)))
    return "\n".join(["import framestat", "", "result = (", *map(_written, calls), ")"])


def _written(step: Call) -> str:
    name, given = step.name, [("", value) for value in step.arguments]
    given += [(f"{key}=", value) for key, value in step.options.items()]
    line = f"    {name}({', '.join(key + _literal(value) for key, value in given)})"
    if len(line) <= _WIDTH:
        return line
    lines = [line for key, value in given for line in _argument(key, value)]
    return "\n".join([f"    {name}(", *lines, "    )"])


def _argument(key: str, value: object) -> list[str]:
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


def _items(value: Iterable[object]) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{_literal(key)}: {_literal(each)}" for key, each in value.items()]
    return [_literal(each) for each in value]


def _literal(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(_items(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(_items(value)) + "]"
    if isinstance(value, float) and abs(value) == float("inf"):
        return f'float("{value}")'
    text = repr(value)
    is_plain = text.startswith("'") and '"' not in text
    return f'"{text[1:-1]}"' if is_plain else text
