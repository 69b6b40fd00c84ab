"""The axes that a brief reads. It acts on their cautions, and keeps only what helps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from framestat._analysis.axes.rotation import rotated
from framestat._analysis.survey import SurveyFit
from framestat._errors import FramestatError
from framestat._inference.resampling.stability import bootstrap
from framestat._interpretation.cautions.caution import Caution, Gravity
from framestat._interpretation.cautions.remedy import Remedy
from framestat._interpretation.findings.finding import find
from framestat._questionnaire.calls import fitting_call
from framestat._questionnaire.choice.choosing import choose
from framestat._questionnaire.choice.description import described
from framestat._questionnaire.choice.remedying import Plan, remedied
from framestat._support.arrays import Matrix
from framestat._text.wording import Note

MOST_THEMES = 5
_RESAMPLES, _MANY_ROWS, _FEWER_RESAMPLES = 40, 20_000, 10

_MOST_REMEDIES = 2
_APPLIED = ("aside", "leave_out", "passive", "supplementary", "order")
"""The remedies that need no judgement of what the questions mean."""


@dataclass(frozen=True, eq=False)
class Reading:
    fit: SurveyFit
    sound: Sequence[int]
    """The positions of the axes that stand above chance, recur, and bear no grave caution."""
    unsound: Mapping[int, str]
    """The others that were judged, each with its kind of caution."""
    cautions: Sequence[Caution] = ()
    steps: Sequence[Note] = ()
    """What was done to get there."""


def read_axes(fit: SurveyFit, count: int | None = None) -> Reading:
    """As they stand: the first so many, or all that are shown."""
    findings, judged = find(fit, may_read=True), range(fit.axes.count if count is None else count)
    verdicts: Sequence[str] = ["stable"] * fit.axes.count
    if findings.readable[judged].any():
        is_large = fit.inventory.sample.n_active > _MANY_ROWS
        verdicts = bootstrap(fit, _FEWER_RESAMPLES if is_large else _RESAMPLES).verdicts
    grave = [each for each in findings.cautions if each.gravity > Gravity.BLENDED]
    unsound: dict[int, str] = {}
    for at in judged:
        kinds = [each.kind for each in grave if at + 1 in each.axes]
        kinds += ["chance"] * (not findings.readable[at]) + ["unstable"] * (
            verdicts[at] == "unstable"
        )
        unsound |= {at: kinds[0]} if kinds else {}
    return Reading(fit, [at for at in judged if at not in unsound], unsound, grave)


def settle_axes(plan: Plan) -> Reading:
    """No remedy changes an option that the user gave."""
    given = dict(plan.options)

    def reading_of(plan: Plan) -> Reading:
        choice = choose(plan.coded, plan.questions, plan.options)
        last = fitting_call(plan.questions, plan.options)
        return _best_count(described(plan.coded, choice, last), given)

    reading, steps, tried = reading_of(plan), list[Note](), list[Remedy]()
    for _ in range(_MOST_REMEDIES):
        offered = _remedies(reading)
        remedy = next((x for x in offered if x not in tried), None)
        if remedy is None or len(reading.sound) == MOST_THEMES:
            break
        tried.append(remedy)
        new = remedied(plan, reading.fit, remedy)
        if new is None or any(new.options.get(key) is not given[key] for key in given):
            continue
        try:
            cured = reading_of(new)
        except FramestatError:
            continue
        if len(cured.sound) > len(reading.sound):
            plan, reading = new, cured
            steps.append(Note(remedy.key, {"count": remedy.aside.n_rows if remedy.aside else 0}))
    return replace(reading, steps=[*steps, *reading.steps])


def _remedies(reading: Reading) -> list[Remedy]:
    best = (each for caution in reading.cautions for each in caution.remedies[:1])
    found = [each for each in best if each.key in _APPLIED]
    if (variables := reading.fit.variables).weighted:
        # A long grid is made lighter, which can sink its weaker themes. A given weight stops that.
        found.append(Remedy("equal", {"variable_weights": {variables.names[0]: 1}}))
    return found


def _best_count(fit: SurveyFit, given: Mapping[str, Any]) -> Reading:
    """Of the rotations that give the most sound axes, that of the fewest."""
    n_above = fit.axes.count if fit.chance is None else fit.chance.last
    most = min(n_above, MOST_THEMES, len(fit.eigenvalues))
    counts = [fit.axes.count] if given.get("n_axes") else range(most, 0, -1)
    best = None
    for count in counts:
        if best and count < len(best.sound):
            break
        turned = rotated(fit, count, "varimax", None) if count > 1 else fit
        tried = read_axes(turned, count)
        best = tried if best is None or len(tried.sound) >= max(len(best.sound), 1) else best
        if not tried.unsound:
            break
    if best is None:
        return Reading(fit, [], {0: "chance"})
    kept = len(best.sound) + len(best.unsound)
    is_fewer = kept < most and not given.get("n_axes")
    return replace(best, steps=[Note("fewer", {"tried": most, "kept": kept})] * is_fewer)


def scores(fit: SurveyFit) -> Matrix:
    """axes × all the rows: standard scores, NaN for a row that the analysis does not place."""
    batch = fit.data("a brief").collect()
    placed = batch.supplementary_mask | (True if batch.individuals is None else batch.individuals)
    found = np.full((fit.axes.count, batch.n_rows), np.nan)
    found[:, placed] = fit.projector.standard_coordinates(batch.select(placed))
    return found
