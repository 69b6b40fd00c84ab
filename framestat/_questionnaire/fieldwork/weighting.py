"""A questionnaire's respondents, raked to its codebook's targets."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from framestat._analysis.origin.calls import Call, StandIn, call
from framestat._errors import FramestatError, WayOut, message, quoted
from framestat._frames.answers import MISSING, label_of
from framestat._questionnaire.codebook.rules import RAKED, Codebook
from framestat._questionnaire.codebook.selection import Selector
from framestat._questionnaire.codebook.variables import Variable
from framestat._questionnaire.routing.asked import Routed
from framestat._sampling.weighting.matching import Answered
from framestat._sampling.weighting.raking import Raking, rake
from framestat._sampling.weighting.targets import Targets


def with_targets(codebook: Codebook, targets: Targets | None) -> Codebook:
    """A target may name a question, or a column of the export."""
    if targets is None:
        return replace(codebook, targets=None)
    if RAKED in codebook.rules:
        raise FramestatError(f"the data has a {RAKED!r} already; rename it, with revise(names=...)")
    selector = Selector(codebook)
    margins = {
        tuple(selector.only(name, "targets") for name in names): shares
        for names, shares in targets.margins.items()
    }
    if len(margins) < len(targets.margins):
        raise FramestatError("the targets name one variable in two ways; keep one")
    return replace(codebook, targets=replace(targets, margins=margins))


def weighting_call(given: object, targets: Targets | None) -> Call:
    """A report prints the targets in a table, so its call only stands in for them."""
    shown = Path(given).name if isinstance(given, str | os.PathLike) else StandIn("targets")
    return call(".weight", targets and shown, trim=targets and targets.trim)


def rake_respondents(targets: Targets, routed: Routed, weights: Sequence[str]) -> Raking:
    """`weights` are the file's own. Every other row of the export gets 0."""
    if len(weights) > 1:
        raise FramestatError(
            message(
                f"raking starts from the file's weight, and it has several: {quoted(weights)}; ",
                WayOut("revise_roles", "revise the roles"),
                " so that the others are 'unused'",
            )
        )
    start = routed.respondents.astype(float)
    if weights and (own := routed.variables[weights[0]].numbers) is not None:
        start *= np.where(own > 0, own, 0)
    names = dict.fromkeys(name for own in targets.margins for name in own)
    return rake(targets, {name: _answered(routed, name) for name in names}, start)


def _answered(routed: Routed, name: str) -> Answered:
    variable: Variable | None = routed.variables.get(name)
    if variable is None:
        raise FramestatError(f"the targets name {name!r}, which the data lacks; give new targets")
    if not variable.rule.is_analysable:
        raise FramestatError(
            message(
                f"the targets name {name!r}, whose answers are not read; ",
                WayOut("revise_question", f"call revise(roles={{{name!r}: 'background'}})"),
            )
        )
    if variable.numbers is not None:
        numbers, codes = np.unique(variable.numbers, return_inverse=True)
        return Answered(codes, [*map(label_of, numbers.tolist())])
    rule = variable.rule
    return Answered(variable.codes + 1, (MISSING, *variable.labels), rule.non_answers, rule.merged)
