"""Other waves beside the open data: the tracker that they make, and what a click does to them."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from framestat._analysis.origin.calls import Call, StandIn, call
from framestat._errors import FramestatError, collected_warnings
from framestat._explorer.applying import effective
from framestat._explorer.choices import Choices, Json
from framestat._explorer.data import Data, Wave
from framestat._explorer.messages import notice, refusal
from framestat._explorer.parts import labels_in
from framestat._explorer.recipe import Runner, opening_calls, sample_options
from framestat._explorer.snapshot import Snapshot
from framestat._questionnaire.labelling import labels_of
from framestat._results.questionnaire import Questionnaire
from framestat._results.tracker import Tracker, waves
from framestat._text.wording import Note

_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


class Opened(NamedTuple):
    """Another wave, prepared as the open data is."""

    calls: list[Call]
    survey: Questionnaire
    notes: list[Note]


def with_wave(now: Snapshot, file: Data) -> Choices:
    """Or with the file of a wave that a saved study names."""
    choices = now.choices
    if file.fingerprint == choices.data.fingerprint:
        raise refusal("same_wave", name=file.name)
    own = choices.waves or (Wave(_label(choices.data.name, ())),)
    added = Wave(_label(file.name, own), file.name, file.fingerprint, file)
    if known := next(
        (x for x in own if x.fingerprint == file.fingerprint or x.name == file.name), None
    ):
        own = tuple(replace(added, label=x.label) if x is known else x for x in own)
    elif file.name == choices.data.name:
        raise refusal("wave_namesake", name=file.name)
    else:
        own = (*own, added)
        are_years = all(_YEAR.fullmatch(each.label) for each in own)
        own = tuple(sorted(own, key=lambda each: each.label)) if are_years else own
    return _checked(now, replace(choices, waves=own))


def _label(name: str | None, others: tuple[Wave, ...]) -> str:
    taken, years = {each.label for each in others}, _YEAR.findall(name or "")
    wanted = [*years[-1:], (name or "df").partition(".")[0], str(name)]
    return next((each for each in wanted if each and each not in taken), f"{name} {len(others)}")


def _place(choices: Choices, label: str) -> int:
    labels = [each.label for each in choices.waves]
    if label not in labels:
        raise refusal("no_longer_offered")
    return labels.index(label)


def renamed(now: Snapshot, label: str, name: str) -> Choices:
    choices, name = now.choices, name.strip()
    own, at = list(choices.waves), _place(choices, label)
    if not name or name in (each.label for each in own if each.label != label):
        raise refusal("wave_name")
    own[at] = replace(own[at], label=name)
    matches = ([v, name if wave == label else wave, column] for v, wave, column in choices.matches)
    return replace(choices, waves=tuple(own), matches=tuple(matches))


def moved_earlier(now: Snapshot, label: str) -> Choices:
    own, at = list(now.choices.waves), _place(now.choices, label)
    own.insert(max(at - 1, 0), own.pop(at))
    return _checked(now, replace(now.choices, waves=tuple(own)))


def removed(now: Snapshot, label: str) -> Choices:
    own = tuple(each for each in now.choices.waves if each.label != label or each.name is None)
    return replace(now.choices, waves=own if len(own) > 1 else (), matches=())


def matched(now: Snapshot, variable: str, label: str, column: str) -> Choices:
    """Without a column, the match is left to the tracker again."""
    others = [each for each in now.choices.matches if each[:2] != [variable, label]]
    matches = (*others, *[[variable, label, column]] * bool(column))
    return _checked(now, replace(now.choices, matches=matches))


def _checked(now: Snapshot, choices: Choices) -> Choices:
    if not lacking(choices):
        tracker_of(replace(now, choices=choices))
    return choices


def lacking(choices: Choices) -> list[str]:
    return [each.name for each in choices.waves if each.name and each.file is None]


def opened(now: Snapshot, file: Data) -> Opened:
    return now.memo.get(("wave", file.name, file.fingerprint), lambda: _opened(now, file))


def _opened(now: Snapshot, file: Data) -> Opened:
    """It takes each step of the open data that names only questions of the same wording."""
    data = replace(file, definition=now.choices.data.definition)
    first, *later = opening_calls(replace(now.choices, data=data))
    runner, calls, n_left = Runner(data), [first], 0
    try:
        survey = runner.run(calls)
    except FramestatError:  # It may be of another format, or have outgrown the definition.
        survey = runner.run(calls := [call(first.name, file.name)])
    for step in later:
        n_left += 1
        if _has_same_questions(step, now, survey):
            with suppress(FramestatError):
                survey = runner.run([*calls, step])
                calls, n_left = [*calls, step], n_left - 1
    notes = [notice("wave_unrevised", name=file.name, count=n_left)] * bool(n_left)
    return Opened(calls, survey, notes)


def _has_same_questions(step: Call, now: Snapshot, survey: Questionnaire) -> bool:
    """A column's name may stand for another question in the next wave."""
    by_name = [each for each in (*step.arguments, *step.options.values()) if type(each) is dict]
    keys = [key for each in by_name for key in each]
    names = [name for key in keys for name in (key if type(key) is tuple else [key])]
    texts = [
        {name: label.in_full for name, label in {**own.questions, **own.variables}.items()}
        for own in (labels_in(now), labels_of(survey._coded))
    ]
    return all(texts[0].get(name) == texts[1].get(name) for name in names)


def variable_for(choices: Choices, wave: Wave) -> str:
    """In the script."""
    return "survey" if wave.name is None else f"wave_{choices.waves.index(wave) + 1}"


def tracker_call(now: Snapshot) -> Call:
    choices, survey = effective(now.choices), now.survey
    if survey is None or not choices.waves or lacking(choices):
        raise refusal("no_waves", names=lacking(choices))
    coded = {
        x.label: (opened(now, x.file).survey if x.file else survey)._coded for x in choices.waves
    }
    sample = sample_options(choices, survey)
    sample.pop("weight_type", None)
    if [sample.get("weights")] == survey._coded.weights:
        del sample["weights"]

    def by_wave(option: str, value: Json) -> Json:
        if option == "replicate_method":
            return value
        names = [] if value is None else value if type(value) is list else [value]
        return {label: value for label, own in coded.items() if {*names} <= own.variables.keys()}

    matches: dict[str, dict[str, str]] = {}
    for variable, label, column in choices.matches:
        matches.setdefault(variable, {})[label] = column
    given = {each.label: StandIn(variable_for(choices, each)) for each in choices.waves}
    options = {option: by_wave(option, value) for option, value in sample.items()}
    return call("framestat.waves", given, matches=matches or None, **options)


def tracker_of(now: Snapshot) -> Tracker:
    own: Any = tracker_call(now)
    surveys = {
        x.label: opened(now, x.file).survey if x.file else now.survey for x in now.choices.waves
    }

    def stack() -> Tracker:
        with collected_warnings():  # Its notes say the same.
            return waves(surveys, **own.options)  # type: ignore[arg-type]

    return now.memo.get((repr(own), *(each.fingerprint for each in now.choices.waves)), stack)
