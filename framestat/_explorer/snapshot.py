"""Some choices with all that follows from them. It never changes, so any thread may read it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from framestat._analysis.origin.calls import Call
from framestat._analysis.privacy import guarded
from framestat._errors import FramestatError, NothingToAnalyseError
from framestat._explorer.applying import effective
from framestat._explorer.choices import Choices
from framestat._explorer.directions import Axes, Resampled, followed, turned
from framestat._explorer.memo import Memo
from framestat._explorer.messages import explained, refusal
from framestat._explorer.recipe import (
    Outcome,
    Runner,
    Subject,
    flip_calls,
    model_calls,
    naming_calls,
    opening_calls,
)
from framestat._explorer.settling import settled
from framestat._interpretation.cautions.remedy import Remedy
from framestat._interpretation.findings.finding import Findings, find
from framestat._results.analysis import Analysis
from framestat._results.questionnaire import Questionnaire


@dataclass(frozen=True, eq=False)
class Snapshot:
    choices: Choices
    runner: Runner
    subject: Subject
    result: Outcome | None = None
    problem: str | None = None
    """Why there is no result."""
    warnings: tuple[str, ...] = ()
    stability: Resampled | None = None
    proven: tuple[Remedy, ...] = ()
    """The remedies that were resampled too, and helped."""
    waiting: tuple[Axes, ...] = ()
    memo: Memo = field(default_factory=Memo)

    @property
    def survey(self) -> Questionnaire | None:
        return self.subject if isinstance(self.subject, Questionnaire) else None

    @property
    def opening(self) -> list[Call]:
        return opening_calls(self.choices)

    @property
    def model(self) -> list[Call]:
        return model_calls(effective(self.choices), self.subject)

    @property
    def steps(self) -> list[Call]:
        """From the subject to the result."""
        return [*self.model, *flip_calls(self.choices), *naming_calls(self.choices)]

    @cached_property
    def findings(self) -> Findings:
        return find(self.shown._fit, self.stability._found if self.stability else None)

    @cached_property
    def shown(self) -> Outcome:
        """The result as the page may have it: groups that are metadata are numbered, not named."""
        result, variables = self.outcome, self.survey._coded.variables if self.survey else {}
        group = variables.get(self.choices.group or "")
        if isinstance(result, Analysis) and group and not group.rule.is_analysable:
            return Analysis(guarded(result._fit))
        return result

    @property
    def outcome(self) -> Outcome:
        if self.result is None:
            raise refusal("no_result", cause=str(self.problem))
        return self.result

    @property
    def named_axes(self) -> tuple[Axes, ...]:
        """Its own, then those whose names are waiting."""
        own = (Axes(self.result, self.survey, self.choices.names),) if self.result else ()
        return (*own, *self.waiting)

    def has_model_of(self, other: "Snapshot") -> bool:
        is_comparable = self.subject is other.subject and not (self.problem or other.problem)
        return is_comparable and self.model == other.model

    def has_axes_of(self, other: "Snapshot") -> bool:
        return self.has_model_of(other) and self.choices.flips == other.choices.flips

    def resampled_as(self, other: "Snapshot") -> "Snapshot":
        """With the bootstrap of another that has the same model."""
        stability = other.stability and turned(other.stability, self.outcome)
        return replace(self, stability=stability, proven=other.proven)


def snapshot_of(choices: Choices, before: Snapshot | None, *, is_new: bool = True) -> Snapshot:
    """Data that cannot be read raises; a model that cannot be fitted leaves a `problem`.

    Choices that are not new, but come back from the history, are taken as they are.
    """
    runner = Runner(choices.data, before.runner if before else None)
    subject = runner.run(opening_calls(choices))
    if before is not None and before.choices.data is not choices.data:
        before = None
    now = Snapshot(choices, runner, subject, waiting=before.waiting if before else ())
    if before and before.subject is subject:
        now = replace(now, memo=before.memo)
    try:
        if is_new:
            earlier = before.survey if before else None
            now = replace(now, choices=settled(choices, subject, earlier))
        if now.choices.active == () and not now.choices.is_table:
            raise refusal("none_active")
        now = _with_axes_counted(now)
        if is_new and before and not now.has_model_of(before):
            bare = runner.run([*now.opening, *now.model])
            flips, names, waiting = followed(before.named_axes, bare, now.survey)
            now = replace(now, choices=replace(now.choices, flips=flips, names=names))
            now = replace(now, waiting=waiting)
        result = runner.run([*now.opening, *now.steps])
    except FramestatError as error:
        # That error goes on with the table of questions, which the page has.
        problem = explained(error)
        if isinstance(error, NothingToAnalyseError):
            problem = problem.before(".\n\n")
        if is_new and before:
            unnamed = replace(now.choices, flips=(), names={})
            now = replace(now, choices=unnamed, waiting=before.named_axes)
        return replace(now, problem=problem, warnings=runner.finish())
    now = replace(now, result=result, warnings=runner.finish())
    return now.resampled_as(before) if before and now.has_model_of(before) else now


def _with_axes_counted(now: Snapshot) -> Snapshot:
    """Two groups are separated by one axis, whatever number was asked for."""
    choices = replace(now.choices, has_one_axis=False)
    unrotated = model_calls(replace(effective(choices), rotation=None), now.subject)
    if choices.rotation and len(now.runner.run([*now.opening, *unrotated])._fit.eigenvalues) == 1:
        choices = replace(choices, has_one_axis=True)
    return replace(now, choices=choices)
