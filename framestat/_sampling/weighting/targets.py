"""The shares that a sample should have, from a dict or a file."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from framestat._errors import FramestatError, is_number, quoted
from framestat._frames.answers import MISSING, label_of
from framestat._frames.opening import open_frame
from framestat._reading import read_survey
from framestat._support.files import PathLike
from framestat._support.processes import where_polars_runs

GivenTargets = Mapping[Any, Any] | PathLike
Names = tuple[str, ...]
"""One variable or category, or several that are crossed."""

_CROSS = re.compile(r"\s*×\s*|\s+x\s+")
_DECIMAL_COMMA = re.compile(r",(?=\d+\s?%)")
_ROUNDING, _MOST_ROUNDING = 0.005, 0.02
_NO_COUNTS = 1.5
"""A total under so many times 1 or 100 is meant to be that whole."""
_EXAMPLE = "{'Sex': {'Woman': 0.51, 'Man': 0.49}}"


@dataclass(frozen=True)
class Targets:
    margins: Mapping[Names, Mapping[Names, float]]
    """By variable, then by category. Each variable's add up to 1."""
    trim: float | None = None


def crossed(names: Names) -> str:
    return " × ".join(names)


def parse_targets(given: object, trim: Any = None) -> Targets:
    if trim is not None and not (is_number(trim) and 1 < trim < math.inf):
        raise FramestatError(
            f"trim is the largest weight as a multiple of the mean, a number above 1, not {trim!r}"
        )
    if isinstance(given, str | os.PathLike):
        given = where_polars_runs(_read, given)
    if not isinstance(given, Mapping) or not given:
        raise FramestatError(f"targets must be a file's path, or a dict such as {_EXAMPLE}")
    amounts = {_names(key): _amounts(_names(key), own) for key, own in given.items()}
    totals = [sum(own.values()) for own in amounts.values()]
    # Counts in thousands or millions may be small, but then every variable has the same total.
    is_population = len(totals) > 1 and _NO_COUNTS < min(totals) > 0.995 * max(totals)
    margins = {}
    for (names, own), total in zip(amounts.items(), totals, strict=True):
        whole = 1 if total < _NO_COUNTS else 100
        room = whole * min(_ROUNDING * len(own), _MOST_ROUNDING) + 1e-9
        if total < _NO_COUNTS * whole and abs(total - whole) > room and not is_population:
            raise FramestatError(
                f"the targets of {crossed(names)!r} add up to {total:g}, and not to {whole}; "
                "look for a missing or mistyped one, or divide them by their sum"
            )
        # Shares that are scaled already stay as they are, so that a codebook gives them back.
        total = 1 if math.isclose(total, 1, rel_tol=1e-14) else total
        margins[names] = {category: amount / total for category, amount in own.items()}
    return Targets(margins, None if trim is None else float(trim))


def _names(key: object) -> Names:
    return tuple(map(label_of, key if isinstance(key, tuple) else [key]))


def _amounts(names: Names, given: Any) -> dict[Names, float]:
    where, found = f"the targets of {crossed(names)!r}", {}
    if not hasattr(given, "items") or not len(given) or not names:
        raise FramestatError(f"{where} must give each answer a number, as in {_EXAMPLE}")
    for key, amount in given.items():
        category = _names(key)
        if len(category) != len(names):
            raise FramestatError(
                f"in {where}, {crossed(category)!r} must name one answer to each of {quoted(names)}"
            )
        if MISSING in category:
            raise FramestatError(
                f"{where} include a gap, and people with a gap keep their weight; leave it out"
            )
        if category in found:
            raise FramestatError(f"{where} give {crossed(category)!r} twice; keep one")
        if not (is_number(amount) and 0 <= amount < math.inf):
            raise FramestatError(
                f"in {where}, {crossed(category)!r} must be a number from 0 up, not {amount!r}"
            )
        found[category] = float(amount)
    return found


def _read(path: PathLike) -> dict[Names, dict[Names, object]]:
    """A row for each target, under `variable`, `category` and `target`, or in that order."""
    file = read_survey(path, backend="polars", na_values=[], row_labels=False)
    source = open_frame(file.frame)
    known = {name.casefold(): name for name in source.names}
    names = [known[key] for key in ("variable", "category", "target") if key in known]
    names = names if len(names) == 3 else source.names
    if len(names) != 3:
        raise FramestatError(
            f"{os.fspath(path)!r} must have the columns variable, category and target, and has "
            f"{quoted(names)}; write a row for each answer, such as Sex,Woman,51"
        )
    columns = source.collect(names).answers(names)
    found: dict[Names, dict[Names, object]] = {}
    for cells in zip(*([c.vocabulary.labels[at] for at in c.codes] for c in columns), strict=True):
        variable, category = (tuple(_CROSS.split(cell)) for cell in cells[:2])
        if len(variable) == 1 or len(category) == 1:
            variable, category = cells[:1], cells[1:2]
        if category in (own := found.setdefault(variable, {})):
            raise FramestatError(f"the targets of {cells[0]!r} give {cells[1]!r} twice; keep one")
        try:
            own[category] = float(_DECIMAL_COMMA.sub(".", cells[2]).removesuffix("%"))
        except ValueError:
            own[category] = cells[2]
    return found
