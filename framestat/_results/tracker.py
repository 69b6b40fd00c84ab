"""Several waves of one survey, as one questionnaire."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack

from framestat._coding.sampling import ReplicateMethod
from framestat._errors import FramestatError, check_options
from framestat._frames.tables import Table
from framestat._frames.types import ByColumn, Frame, Label, ResultTable
from framestat._questionnaire.calls import listed
from framestat._questionnaire.codebook.revision import Revisions
from framestat._questionnaire.codebook.selection import QuestionChoice
from framestat._questionnaire.coded import CodedExport
from framestat._questionnaire.preparing import preparer_of
from framestat._questionnaire.waves import account
from framestat._questionnaire.waves.latest import latest_wave
from framestat._questionnaire.waves.opening import SAMPLE, open_waves
from framestat._questionnaire.waves.stacking import Stack, settled
from framestat._reading import ReadOptions
from framestat._results.analysis import Analysis
from framestat._results.questionnaire import BriefOptions, Questionnaire, questionnaire
from framestat._support.files import PathLike
from framestat._text.printable import printable
from framestat._text.wording import Wording

if TYPE_CHECKING:
    from framestat._results.brief import Brief

WaveData = PathLike | Frame | Questionnaire
_WIDTH = 88


class WaveOptions(ReadOptions, total=False):
    """The keyword options of `waves`. Those on the sample may be dicts by wave."""

    weights: str | Mapping[Label, str | None] | None
    strata: str | Mapping[Label, str | None] | None
    psu: str | Mapping[Label, str | None] | None
    replicate_weights: str | Sequence[str] | Mapping[Label, str | Sequence[str]] | None
    replicate_method: ReplicateMethod | Mapping[Label, ReplicateMethod] | None
    codebook: PathLike | None
    definition: PathLike | None
    backend: Literal["pandas", "polars"] | None
    variable_labels: ByColumn[str] | None


def waves(
    data: Mapping[Any, WaveData] | Sequence[WaveData] | WaveData,
    *,
    wave: str | None = None,
    matches: Mapping[str, Mapping[Any, str | None]] | PathLike | Frame | None = None,
    answers: Literal["labels", "codes"] = "labels",
    **options: Unpack[WaveOptions],
) -> "Tracker":
    """Put the rounds of one survey together, to see what changed.

    Args:
        data: `{name: a path, a frame or a questionnaire}`, the earliest first. Or one of those,
            with the column that tells its waves apart as `wave`.
        matches: `{variable: {wave: column}}` for the questions that are the same whatever their
            wording, or None in place of a column to keep one apart. Also as a frame, a CSV file
            or a workbook with the columns variable, wave and column.
        answers: "codes" matches answers by their codes, as for a translated wave.
        options: `weights`, `strata`, `psu` and the replicates, each as a column's name or as
            `{wave: name}`. By default each wave has its own weight. A person's identifier as
            `psu` makes it a panel. The options of `questionnaire` apply to every wave.
    """
    check_options(options, WaveOptions.__annotations__)
    reading: dict[str, Any] = {key: value for key, value in options.items() if key not in SAMPLE}

    def code(one: Any) -> CodedExport:
        return (one if isinstance(one, Questionnaire) else questionnaire(one, **reading))._coded

    return Tracker(open_waves(data, code, wave, matches, answers, options))


def _for_each_wave() -> FramestatError:
    return FramestatError(
        "each wave has its own filters, exclusions and weights; set them in its questionnaire, "
        "and give that to waves"
    )


class Tracker(Questionnaire):
    """The waves of a survey, one below the other, with a variable `wave`. Made by `waves`.

    Every wave weighs the same in its analyses, whose axes rest on the questions that all have.
    """

    _coded: Stack

    def _with(self, coded: CodedExport) -> Self:
        assert isinstance(coded, Stack)
        if coded.codebook.targets or coded.codebook.exclude:
            raise _for_each_wave()
        return type(self)(settled(coded, self._coded.routed))

    @property
    def matches(self) -> ResultTable:
        """What was taken for what. Keys: `variable`, and each `wave` that has it. Columns: its
        `column` and its `text` there; `how` it was matched; and any `doubt`, as a sentence.
        """
        return account.matches_table(self._coded).to(self._library)

    @property
    def changes(self) -> ResultTable:
        """Keys: `variable`, `category`, and each `wave` that asked it. Columns: the `share`; its
        `change` since the last wave that asked it, with that change's `standard_error`; the
        `adjusted_p_value`, for all the changes as one family; the `base`; and a `remark`.
        """
        return self._changes.to(self._library)

    @cached_property
    def _changes(self) -> Table:
        from framestat._brief.tracker.changes import find_changes
        from framestat._brief.tracker.table import changes_table

        return changes_table(find_changes(self._coded, None, {}, set()))

    def _notes(self, words: Wording) -> tuple[str, ...]:
        stack = self._coded
        own = [account.overview(stack), *account.faults_of(stack)]
        return (*(each.said(words) for each in own), *super()._notes(words))

    @cached_property
    def _latest(self) -> CodedExport:
        return latest_wave(self._coded)

    def _analysis(self, *arguments: Any, **options: Any) -> Analysis:
        fit = super()._analysis(*arguments, **options)._fit
        return Analysis(replace(fit, preparer=preparer_of(self._latest)))

    def revise(self, **revisions: Unpack[Revisions]) -> Self:
        """As `Questionnaire.revise`, in every wave at once. `merged` makes changed answers agree.

        Filters and exclusions are each wave's own: give `waves` a questionnaire that has them.
        """
        if revisions.get("filters"):
            raise _for_each_wave()
        return super().revise(**revisions)

    def save(self, path: PathLike) -> None:
        """Write the last wave's codebook, with the tracker's names and labels."""
        Questionnaire(self._latest).save(path)

    def brief(
        self,
        path: PathLike | None = None,
        questions: QuestionChoice | None = None,
        *,
        focus: str | None = None,
        **options: Unpack[BriefOptions],
    ) -> "Brief":
        """What changed, in percentages and plain words, for a reader with no statistics.

        Args:
            path, questions: as in `Questionnaire.brief`.
            focus: the question that leads, whether or not it changed.
            options: as there. `supplementary` names the questions that describe the sample's mix.
        """
        from framestat._brief.tracker.composition import compose_tracker
        from framestat._brief.tracker.story import story_of_tracker
        from framestat._results.brief import make_brief

        check_options(options, BriefOptions.__annotations__)
        if options.get("segments") is not None:
            raise FramestatError("a tracker's brief has no segments; use mca().cluster().brief()")
        tell = partial(story_of_tracker, self._coded, listed(questions), focus)
        return make_brief(path, options, tell, compose_tracker)

    def __repr__(self) -> str:
        own = [account.overview(self._coded), *account.faults_of(self._coded)]
        lines = [textwrap.fill(printable(x.text()), _WIDTH, subsequent_indent="  ") for x in own]
        return "\n".join([*lines, super().__repr__()])
