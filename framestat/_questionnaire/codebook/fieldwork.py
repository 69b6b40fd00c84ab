"""What a codebook says of the fieldwork: whom to leave out, and the targets to weight to."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from framestat._errors import FramestatError, one_or_several, suggestion
from framestat._questionnaire.codebook.rules import CHECKS, RAKED, Check
from framestat._sampling.weighting.targets import Names, Targets, crossed, parse_targets


def parse_exclude(given: object) -> tuple[Check, ...]:
    wanted = one_or_several(given)
    for each in wanted:
        if not isinstance(each, str) or each not in CHECKS:
            raise FramestatError(
                f"exclude takes the names of checks, not {each!r:.60}; "
                + suggestion(str(each), CHECKS)
            )
    return tuple(check for check in CHECKS if check in wanted)


def renamed_targets(targets: Targets, names: Mapping[str, str]) -> Targets:
    if RAKED in names.values():
        raise FramestatError(f"{RAKED!r} is the weight that the targets give; choose another name")
    margins = {
        tuple(names.get(name, name) for name in own): shares
        for own, shares in targets.margins.items()
    }
    return replace(targets, margins=margins)


def targets_in(document: Mapping[str, Any], known: Collection[str]) -> Targets | None:
    """Those of a codebook's file."""
    given: dict[Names, object] = {}
    for table in document.get("target", ()):
        names = tuple(map(str, table.get("variables", ())))
        for name in (each for each in names if each not in known):
            raise FramestatError(
                f"a [[target]] names no variable {name!r}; {suggestion(name, known)}"
            )
        if names in given:
            raise FramestatError(f"{crossed(names)!r} has two [[target]] tables; keep one")
        given[names] = dict(_flattened(table.get("shares", {})))
    if not given and "trim" in document:
        raise FramestatError("the codebook has a trim and no [[target]]; remove the trim")
    return parse_targets(given, document.get("trim")) if given else None


def _flattened(shares: Mapping[str, Any], above: Names = ()) -> Iterator[tuple[Names, object]]:
    for key, own in shares.items():
        is_table = isinstance(own, dict)
        yield from _flattened(own, (*above, key)) if is_table else [((*above, key), own)]
