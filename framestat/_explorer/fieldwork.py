"""The checks of the fieldwork and the targets: what a click does to them, and what is shown."""

import math
from dataclasses import replace

import numpy as np

from framestat._explorer.choices import Check, Choices, Json, are_texts, list_of
from framestat._explorer.data import Data
from framestat._explorer.parts import coded_of
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.values import columns_of
from framestat._questionnaire.codebook.rules import CHECKS, RAKED
from framestat._sampling.weighting.targets import Targets, crossed, parse_targets
from framestat._text.wording import Wording

_MOST_LISTED = 20


def _is_amount(value: Json) -> bool:
    return type(value) in (int, float) and 0 <= value < 1e15 and math.isfinite(value)


def _is_share(value: Json) -> bool:
    return type(value) is list and len(value) == 2 and are_texts(value[0]) and _is_amount(value[1])


are_shares: Check = list_of(_is_share)


def is_margin(value: Json) -> bool:
    is_shaped = type(value) is dict and value.keys() == {"names", "shares"}
    return is_shaped and are_texts(value["names"]) and are_shares(value["shares"])


def is_trim(value: Json) -> bool:
    return value is None or _is_amount(value)


def _margins(targets: Targets | None) -> tuple[Json, ...]:
    return tuple(
        {"names": list(names), "shares": [[list(key), share] for key, share in shares.items()]}
        for names, shares in (targets.margins.items() if targets else ())
    )


def _with_own_targets(now: Snapshot) -> Choices:
    """Those that a codebook gave become the user's, to change."""
    choices, targets = now.choices, coded_of(now).codebook.targets
    if choices.targets is not None:
        return choices
    return replace(choices, targets=_margins(targets), trim=targets.trim if targets else None)


def with_exclusion(now: Snapshot, check: str, excluded: bool) -> Choices:
    others = set(coded_of(now).codebook.exclude) - {check}
    own = tuple(each for each in CHECKS if each in others or (excluded and each == check))
    return replace(now.choices, exclude=own)


def with_target(now: Snapshot, names: list[str], shares: Json) -> Choices:
    """With no shares, these variables have no target."""
    choices = _with_own_targets(now)
    margins = [each for each in choices.targets or () if each["names"] != names]
    margins += [{"names": names, "shares": shares}] if shares else []
    return replace(choices, targets=tuple(margins))


def with_trim(now: Snapshot, trim: float | None) -> Choices:
    return replace(_with_own_targets(now), trim=trim)


def with_targets_in(now: Snapshot, file: Data) -> Choices:
    with file.path() as path:
        return replace(_with_own_targets(now), targets=_margins(parse_targets(path)))


def checks_view(now: Snapshot, words: Wording, given: dict[str, Json]) -> Json:
    """They are only run when they are looked at."""
    coded = coded_of(now)
    return {
        "checks": [
            {
                "check": check,
                "count": int(outcome.flagged.sum()),
                "share": float(outcome.flagged.mean()),
                "rows": (np.flatnonzero(outcome.flagged)[:_MOST_LISTED] + 1).tolist(),
                "byChance": float(outcome.by_chance),
                "basis": outcome.basis.said(words),
                "isExcluded": check in coded.codebook.exclude,
            }
            for check, outcome in coded.checks.outcomes().items()
        ],
        "absent": [each.said(words) for each in coded.checks.absences()],
    }


def weighting_view(now: Snapshot) -> Json:
    coded = coded_of(now)
    found = {"excluded": sum(int(rows.sum()) for rows in coded.routed.excluded.values())}
    if (raking := coded.raking) is None or now.survey is None or not coded.codebook.targets:
        return {**found, "margins": []}
    table, spread = columns_of(now.survey.weighting), raking.spread.values
    keys = ("variable", "category", "target", "before", "after")
    rows = list(zip(*(table[key] for key in keys), strict=True))
    return {
        **found,
        "margins": [
            {"names": names, "rows": [row[1:] for row in rows if row[0] == crossed(names)]}
            for names in coded.codebook.targets.margins
        ],
        "name": RAKED,
        "trim": coded.codebook.targets.trim,
        "range": [float(spread["least"]), float(spread["most"])],
        "count": spread["count"],
        "effective": float(spread["effective"]),
    }
