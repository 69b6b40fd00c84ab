"""A caution's remedies, as changes to the choices."""

from dataclasses import replace
from itertools import islice

from framestat._explorer.choices import MOST_AXES, Choices, Json, choice_of
from framestat._explorer.edits import with_passive
from framestat._explorer.parts import coded_of, with_parts
from framestat._explorer.snapshot import Snapshot, snapshot_of
from framestat._inference.regions import most_contributing
from framestat._interpretation.cautions.caution import Caution
from framestat._interpretation.cautions.outcome import has_helped, sound_axes
from framestat._interpretation.cautions.remedy import Remedy
from framestat._questionnaire.choice.remedying import (
    answers_behind,
    answers_of,
    has_gaps,
    orders_of,
)

_RESAMPLES = 200
_MOST_TRIALS = 3
_STEPS = {"unrelated": "model", "unrelated_table": "model"}


def remedies_for(caution: Caution, now: Snapshot) -> list[Remedy]:
    """Once the axes have been resampled, a rotation is only offered if it was seen to help."""
    return [
        each
        for each in _applicable(caution, now)
        if now.stability is None or not each.needs_trial or each in now.proven
    ]


def _applicable(caution: Caution, now: Snapshot) -> list[Remedy]:
    """Those that would change something. Rows are only looked for once the button is pressed."""
    return [each for each in caution.remedies if each.aside or applied(each, now) != now.choices]


def resampled(now: Snapshot) -> Snapshot:
    """With its bootstrap, and for each caution the first rotation that helps, if any does."""
    now = replace(now, stability=now.outcome.stability(_RESAMPLES))

    def helps(remedy: Remedy, caution: Caution) -> bool:
        tried = snapshot_of(applied(remedy, now), now)
        if tried.result is None:
            return False
        tried = replace(tried, stability=tried.result.stability(_RESAMPLES))
        before, after = now.findings, tried.findings
        # Merely to show one unstable axis less is not worth a button.
        is_cured = all(each.kind not in (caution.kind, "unstable") for each in after.cautions)
        has_gained = len(sound_axes(after)) > len(sound_axes(before))
        return has_helped(before, after) and (is_cured or has_gained)

    proven: list[Remedy] = []
    for caution in now.findings.cautions:
        trials = [each for each in _applicable(caution, now) if each.needs_trial][:_MOST_TRIALS]
        proven += islice((each for each in trials if each in proven or helps(each, caution)), 1)
    return replace(now, proven=tuple(proven))


def step_for(caution: Caution, now: Snapshot) -> str | None:
    """Where to go if the remedy takes the user's own judgement."""
    return _STEPS.get(caution.key) if now.survey else None


def applied(remedy: Remedy, now: Snapshot) -> Choices:
    choices = now.choices
    if remedy.count > MOST_AXES:
        return choices
    if remedy.places:
        if not (orders := orders_of(coded_of(now), remedy)):
            return choices
        choices = replace(choices, revisions=(*choices.revisions, {"orders": orders}))
    if remedy.left_out:
        choices = with_parts(now, remedy.left_out, None)
    if remedy.supplementary:
        choices = with_parts(now, remedy.supplementary, "supplementary")
    if remedy.equal_weights:
        method = "mca" if choices.method == "mfa" else choices.method
        choices = replace(with_parts(now, [], None), method=method, equal_weights=True)
    if remedy.passive:
        choices = with_passive(choices, answers_behind(coded_of(now), remedy.passive))
        choices = replace(choices, missing=None) if has_gaps(remedy.passive) else choices
    if remedy.aside:
        rows = most_contributing(now.outcome._fit, *remedy.aside)
        choices = replace(choices, aside=tuple(sorted({*choices.aside, *rows.tolist()})))
    if remedy.among and (members := answers_of(coded_of(now), remedy.among)):
        choices = replace(choices, scope="within", group=remedy.among.variable, members=members)
    changes = _as_choices(remedy, choices)
    for side, label in remedy.supplementary_points:
        key = f"supplementary_{side}"
        changes[key] = (*changes.get(key, getattr(choices, key)), label)
    return replace(choices, **changes)


def _as_choices(remedy: Remedy, choices: Choices) -> dict[str, Json]:
    changes: dict[str, Json] = {}
    for name, value in remedy.options.items():
        if name == "within":
            changes["scope"] = "all"
        elif name == "net_of":
            changes |= {"scope": name, "group": value}
        elif (name, value) == ("scales", "numbers") and choices.method != "mfa":
            changes["method"] = "mixed"
        else:
            changes[choice_of(name)] = value
    return changes
