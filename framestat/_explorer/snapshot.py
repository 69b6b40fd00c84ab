"""Some choices with all that follows from them. It never changes, so any thread may read it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from framestat._analysis.calls import Call
from framestat._errors import FramestatError, NothingToAnalyseError, message_of
from framestat._explorer.applying import effective
from framestat._explorer.choices import Choices
from framestat._explorer.directions import followed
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
from framestat._results.questionnaire import Questionnaire

if TYPE_CHECKING:
    from framestat._results.stability import CorrespondenceStability, Stability


@dataclass(frozen=True, eq=False)
class Snapshot:
    choices: Choices
    runner: Runner
    subject: Subject
    result: Outcome | None = None
    problem: str | None = None
    """Why there is no result."""
    warnings: tuple[str, ...] = ()
    stability: "Stability | CorrespondenceStability | None" = None
    proven: tuple[Remedy, ...] = ()
    """The remedies that were resampled too, and helped."""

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
        return find(self.outcome._fit, self.stability._found if self.stability else None)

    @property
    def outcome(self) -> Outcome:
        if self.result is None:
            raise FramestatError(f"there is no result yet: {self.problem}")
        return self.result

    def has_model_of(self, other: "Snapshot") -> bool:
        return self.subject is other.subject and self.model == other.model

    def has_axes_of(self, other: "Snapshot") -> bool:
        return self.has_model_of(other) and self.choices.flips == other.choices.flips


def snapshot_of(choices: Choices, before: Snapshot | None, *, is_new: bool = True) -> Snapshot:
    """Data that cannot be read raises; a model that cannot be fitted leaves a `problem`.

    Choices that are not new, but come back from the history, are taken as they are.
    """
    runner = Runner(choices.data, before.runner if before else None)
    subject = runner.run(opening_calls(choices))
    if before is not None and before.choices.data is not choices.data:
        before = None
    now = Snapshot(choices, runner, subject)
    try:
        if is_new:
            earlier = before.survey if before else None
            now = replace(now, choices=settled(choices, subject, earlier))
        if is_new and before and before.result and not now.has_model_of(before):
            bare = runner.run([*now.opening, *now.model])
            flips, names = followed(before.result, before.survey, bare, now.survey)
            now = replace(now, choices=replace(now.choices, flips=flips, names=names))
        result = runner.run([*now.opening, *now.steps])
    except FramestatError as error:
        # That error goes on with the table of questions, which the page has.
        problem = message_of(error)
        if isinstance(error, NothingToAnalyseError):
            problem = problem.before(".\n\n")
        return replace(now, problem=problem, warnings=runner.finish())
    if before and now.has_axes_of(before):
        now = replace(now, stability=before.stability, proven=before.proven)
    return replace(now, result=result, warnings=runner.finish())
