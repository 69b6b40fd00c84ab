"""The arguments of a questionnaire's methods, as a report's call gives them again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from framestat._analysis.origin.calls import Call, StandIn, call
from framestat._errors import one_or_several
from framestat._questionnaire.choice.headings import HeadingChoice
from framestat._questionnaire.codebook.selection import QuestionChoice


def listed(questions: QuestionChoice | None) -> QuestionChoice | None:
    """An iterator can be read only once."""
    if not isinstance(questions, str | int | None) and np.iterable(questions):
        return list(questions)
    return questions


def fitting_call(
    questions: QuestionChoice | None,
    options: Mapping[str, Any],
    headings: HeadingChoice | None = None,
) -> Call:
    arguments = () if questions is None else (literal("questions", questions),)
    last = call(".mca", *arguments)
    if headings is not None:
        last = call(".mfa", literal("headings", headings), *arguments)
    return replace(last, options={key: literal(key, each) for key, each in options.items()})


def table_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """As they are used, and as the report's call shows them."""
    given = dict(options)
    for key in given.keys() & {"supplementary_rows", "supplementary_columns"}:
        given[key] = None if given[key] is None else one_or_several(given[key])
    return given, {
        key: literal("labels" if "supplementary" in key else key, given[key]) for key in given
    }


def literal(option: str, value: Any) -> Any:
    """A value as the report's call shows it. An array has only a stand-in there."""
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {literal(option, key): literal(option, each) for key, each in value.items()}
    if isinstance(value, list | tuple | set) and option not in ("weights", "supplementary_rows"):
        return [literal(option, each) for each in value]
    return StandIn(option)
