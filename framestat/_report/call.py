"""The Python call that gives a result again."""

from collections.abc import Iterable, Mapping
from typing import Any

from framestat._analysis.fit import Fit
from framestat._analysis.origin.calls import Call, StandIn, call
from framestat._text.printable import LONGEST_LABEL, shortened

_WIDTH = 92
_MOST_IN_A_TOPIC = 12
_MORE = StandIn("...")


def reproducing_call(fit: Fit, most_listed: int | None = None) -> str:
    """A list of more than `most_listed` values ends in `...`, as does a text too long to print."""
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
    calls = [_abridged(step, most_listed) for step in calls]
    return "\n".join(["import framestat", "", "result = (", *map(written_call, calls), ")"])


def topic_call(step: Call) -> str:
    step = _abridged(step, _MOST_IN_A_TOPIC)
    return f"survey{step.name}({', '.join(key + _literal(value) for key, value in _given(step))})"


def _abridged(step: Call, most: int | None) -> Call:
    def cut(value: Any) -> Any:
        if isinstance(value, str) and len(value) > LONGEST_LABEL:
            return shortened(value, LONGEST_LABEL)
        if not isinstance(value, Mapping | list | tuple):
            return value
        is_long = most is not None and len(value) > most
        kept = list(value)[: 3 if is_long else None]
        if isinstance(value, Mapping):
            return {cut(key): cut(value[key]) for key in kept} | ({_MORE: _MORE} if is_long else {})
        return [*map(cut, kept), *[_MORE] * is_long]

    options = {key: cut(value) for key, value in step.options.items()}
    return Call(step.name, tuple(map(cut, step.arguments)), options)


def _given(step: Call) -> list[tuple[str, object]]:
    named = [(f"{key}=", value) for key, value in step.options.items()]
    return [*(("", value) for value in step.arguments), *named]


def written_call(step: Call) -> str:
    name, given = step.name, _given(step)
    line = f"    {name}({', '.join(key + _literal(value) for key, value in given)})"
    if len(line) <= _WIDTH:
        return line
    lines = [line for key, value in given for line in _argument(key, value)]
    return "\n".join([f"    {name}(", *lines, "    )"])


def _argument(key: str, value: object, indent: int = 8) -> list[str]:
    margin = " " * indent
    line = f"{margin}{key}{_literal(value)},"
    if len(line) <= _WIDTH or not isinstance(value, list | tuple | dict):
        return [line]
    items, room = _items(value), _WIDTH - indent - 5
    if isinstance(value, dict) and max(map(len, items), default=0) > room:
        entries = (_argument(f"{_literal(k)}: ", each, indent + 4) for k, each in value.items())
        lines = [line for entry in entries for line in entry]
    else:
        lines = [""]
        for item in items:
            if lines[-1] and len(lines[-1]) + len(item) > room:
                lines.append("")
            lines[-1] += f" {item},"
        lines = [f"{margin}   {each}" for each in lines]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return [f"{margin}{key}{opening}", *lines, f"{margin}{closing},"]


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
