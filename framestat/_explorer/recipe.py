"""The public calls that some choices stand for. The screen runs them; the script prints them."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from framestat._analysis.origin.calls import Call, StandIn, call
from framestat._coding.option_table import OPTIONS
from framestat._errors import collected_warnings
from framestat._explorer.choices import Choices, Json
from framestat._explorer.data import Data
from framestat._explorer.messages import refusal
from framestat._frames.types import Frame
from framestat._reading import read
from framestat._results.analysis import Analysis
from framestat._results.correspondence import CorrespondenceAnalysis
from framestat._results.questionnaire import Questionnaire, questionnaire

Outcome = Analysis | CorrespondenceAnalysis
Subject = Questionnaire | Frame
"""What is analysed: a frame is a table of counts."""

_OPENERS: dict[str, Callable[..., Subject]] = {
    "framestat.read": read,
    "framestat.questionnaire": questionnaire,
}


@dataclass(frozen=True, repr=False)
class Members:
    """The rows that gave some answers. It prints as the expression that `rows` evaluates."""

    variable: str
    answers: tuple[str, ...]
    test: str
    """The method, which each library spells in its own way."""

    def rows(self, survey: Questionnaire) -> object:
        among = getattr(survey.frame[self.variable], self.test)(list(self.answers))
        return among.fill_null(False) if self.test == "is_in" else among

    def __repr__(self) -> str:
        among = f"survey.frame[{self.variable!r}].{self.test}({list(self.answers)!r})"
        return among + ".fill_null(False)" * (self.test == "is_in")


@dataclass(frozen=True, repr=False)
class Positions:
    """The same, for rows that are known by their place."""

    positions: tuple[int, ...]

    def rows(self, survey: Questionnaire) -> object:
        return np.isin(np.arange(len(survey.frame)), self.positions)

    def __repr__(self) -> str:
        return f"numpy.isin(numpy.arange(len(survey.frame)), {list(self.positions)!r})"


def opening_calls(choices: Choices) -> list[Call]:
    """From the data to the subject. A frame of counts needs none."""
    name, definition, codebook = choices.data.name, choices.data.definition, choices.data.codebook
    if choices.method == "counts":
        return [] if name is None else [call("framestat.read", name, **choices.reading)]
    first = call(
        "framestat.questionnaire",
        name or StandIn("df"),
        definition=definition and definition.name,
        codebook=codebook and codebook.name,
        **choices.reading,
    )
    revisions = (call(".revise", **each) for each in choices.revisions)
    return [first, *revisions, *fieldwork_calls(choices)]


def fieldwork_calls(choices: Choices) -> list[Call]:
    """To ask for nothing is only needed where a codebook may ask for something."""

    def key(names: list[str]) -> object:
        return names[0] if len(names) == 1 else tuple(names)

    calls, has_codebook = [], choices.data.codebook is not None
    if choices.exclude or (has_codebook and choices.exclude is not None):
        calls.append(call(".revise", exclude=list(choices.exclude)))
    if choices.targets:
        margins = {key(x["names"]): {key(k): n for k, n in x["shares"]} for x in choices.targets}
        calls.append(call(".weight", margins, trim=choices.trim))
    elif has_codebook and choices.targets is not None:
        calls.append(call(".weight", None))
    return calls


def model_calls(choices: Choices, subject: Subject) -> list[Call]:
    """From the subject to the axes, before the user turns any round."""
    if not isinstance(subject, Questionnaire):
        calls = [call(".mca.contingency", labels=choices.labels, **_of_tables(choices))]
    elif choices.method == "crosstab":
        options = {**_of_respondents(choices), **_of_tables(choices)}
        first = call(".crosstab", choices.rows, choices.columns, **options)
        calls = [_unweighted_if_chosen(first, choices, subject)]
    else:
        calls = [_survey_call(choices, subject), *_scope_calls(choices, subject)]
    if choices.rotation:
        constraint = _unless_default("constraint", choices.constraint)
        options = {"weighting": choices.weighting, "constraint": constraint}
        calls.append(call(".rotate", method=choices.rotation, **options))
    return calls


def flip_calls(choices: Choices) -> list[Call]:
    return [call(".flip", *choices.flips)] if choices.flips else []


def naming_calls(choices: Choices) -> list[Call]:
    return [call(".name_axes", dict(choices.names))] if choices.names else []


def _unless_default(option: str, value: Json) -> Json:
    return None if value == OPTIONS[option].default else value


def _of_respondents(choices: Choices) -> dict[str, Json]:
    replicates = list(choices.replicate_weights) or None
    return {
        "weights": choices.weights,
        "weight_type": choices.weight_type,
        "strata": choices.strata,
        "psu": choices.psu,
        "replicate_weights": replicates,
        "replicate_method": replicates and choices.replicate_method,
        "missing": choices.missing,
    }


def sample_options(choices: Choices, survey: Questionnaire) -> dict[str, Json]:
    """The weight and the design, for what counts answers and has no axes."""
    options = {key: each for key, each in _of_respondents(choices).items() if key != "missing"}
    return dict(_unweighted_if_chosen(call("", **options), choices, survey).options)


def _of_tables(choices: Choices) -> dict[str, Json]:
    return {
        "supplementary_rows": list(choices.supplementary_rows) or None,
        "supplementary_columns": list(choices.supplementary_columns) or None,
        "n_axes": choices.axes,
        "scaling": _unless_default("scaling", choices.scaling),
    }


def _survey_call(choices: Choices, survey: Questionnaire) -> Call:
    active, supplementary = choices.active, choices.supplementary
    found = call(
        ".mfa" if choices.method == "mfa" else ".mca",
        *_what_is_active(choices, survey),
        supplementary=None if supplementary is None else list(supplementary),
        **_of_respondents(choices),
        impute_axes=choices.impute_axes,
        scales="numbers" if choices.method == "mixed" else choices.scales,
        passive={name: list(labels) for name, labels in choices.passive.items()} or None,
        min_frequency=choices.min_frequency,
        variable_weights=dict.fromkeys(active, 1) if active and choices.equal_weights else None,
        supplementary_rows=Positions(choices.aside) if choices.aside else None,
        n_axes=choices.axes,
        key=_row_labels(survey),
    )
    return _unweighted_if_chosen(found, choices, survey)


def _row_labels(survey: Questionnaire) -> str | None:
    """A file's own names for its rows, by which the command line's workbook goes too."""
    column = getattr(survey._coded.export.structure, "row_labels", None)
    found = (v.name for v in survey._coded.variables.values() if v.rule.columns == (column,))
    return next(found, None) if column else None


def _what_is_active(choices: Choices, survey: Questionnaire) -> list[object]:
    named: list[object] = [] if choices.active is None else [list(choices.active)]
    if choices.method != "mfa":
        return named
    if not (choices.has_own_headings and choices.active):
        return [choices.headings, *named]
    # A question that is under none of the user's headings is one by itself.
    coded, headings = survey._coded, dict[str, list[str]]()
    for name in choices.active:
        question = coded.selector.one(name, "the question")[0].question
        heading = choices.own_headings.get(question, coded.titles[question])
        headings.setdefault(heading, []).append(name)
    if len(headings) < 2:
        raise refusal("one_heading")
    return [headings]


def _unweighted_if_chosen(found: Call, choices: Choices, survey: Questionnaire) -> Call:
    if choices.weights is None and survey._coded.weights:
        return Call(found.name, found.arguments, {**found.options, "weights": None})
    return found


def _scope_calls(choices: Choices, survey: Questionnaire) -> list[Call]:
    if choices.scope != "within":
        return [] if choices.scope == "all" else [call(f".{choices.scope}", choices.group)]
    test = "is_in" if survey._library == "polars" else "isin"
    return [call(".within", Members(str(choices.group), choices.members, test))]


@dataclass(frozen=True)
class _Step:
    value: Any
    warnings: tuple[str, ...]


class Runner:
    """Makes the calls. What an earlier runner got from the same first calls is taken from it."""

    def __init__(self, data: Data, earlier: "Runner | None" = None) -> None:
        self._data = data
        self._known = earlier._steps if earlier and earlier._data is data else {}
        self._steps: dict[str, _Step] = {}

    def run(self, calls: Sequence[Call]) -> Any:
        value, key, survey = self._data.content, "", None
        for each in calls:
            key += repr(each)
            if (step := self._steps.get(key) or self._known.get(key)) is None:
                with collected_warnings() as warnings:
                    step = _Step(self._made(each, value, survey), tuple(warnings))
            self._steps[key], value = step, step.value
            survey = value if isinstance(value, Questionnaire) else survey
        return value

    def finish(self) -> tuple[str, ...]:
        """Lets go of the earlier runner's results, and gives the warnings of this one's calls."""
        self._known = {}
        return tuple(dict.fromkeys(text for step in self._steps.values() for text in step.warnings))

    def _made(self, step: Call, value: Any, survey: Questionnaire | None) -> object:
        if opener := _OPENERS.get(step.name):
            with ExitStack() as files:
                data, own = self._data, dict(step.options)
                for key in own.keys() & {"definition", "codebook"}:
                    own[key] = files.enter_context(getattr(data, key).path())
                return opener(
                    value if data.name is None else files.enter_context(data.path()), **own
                )

        def given(argument: object) -> object:
            if survey is not None and isinstance(argument, Members | Positions):
                return argument.rows(survey)
            return argument

        options = {key: given(each) for key, each in step.options.items()}
        return attrgetter(step.name[1:])(value)(*map(given, step.arguments), **options)
