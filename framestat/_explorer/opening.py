"""The first analysis of new data: of its main topic, or of the table of counts that it is."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from framestat._coding.scan import MOST_ANSWER_CODES
from framestat._errors import FramestatError
from framestat._explorer.choices import Choices
from framestat._explorer.messages import notice, refusal
from framestat._explorer.recipe import Runner, opening_calls
from framestat._explorer.settling import pruned, settled
from framestat._explorer.snapshot import Snapshot, snapshot_of
from framestat._text.wording import Note

_MOST_ROWS_OF_A_TABLE = 200
_FEWEST_TO_REVISE = 3


def first_snapshot(choices: Choices) -> Snapshot:
    """It lacks a result only if a revision of the questions could still give one."""
    import scipy.optimize  # noqa: F401  (Or the first tick would wait for it, to match the axes.)

    survey = snapshot_of(choices, None)
    assert survey.survey is not None
    export = survey.survey._coded.export
    if export.n_rows <= _MOST_ROWS_OF_A_TABLE:
        with suppress(FramestatError):
            table = snapshot_of(replace(choices, method="counts"), None)
            if table.result and (not survey.result or _holds_counts(table)):
                return table
    if survey.problem and min(export.n_rows, len(export.columns)) < _FEWEST_TO_REVISE:
        key = "few_columns" if len(export.columns) < _FEWEST_TO_REVISE else "few_rows"
        sizes = {"columns": len(export.columns), "rows": export.n_rows}
        raise refusal(key, name=choices.data.name or "df", **sizes)
    return survey


def restored(choices: Choices, before: Snapshot | None) -> Snapshot:
    """Of choices that were kept. They are checked against the data, and else taken as they are."""
    runner = Runner(choices.data, before.runner if before else None)
    opened = Snapshot(choices, runner, runner.run(opening_calls(choices)))
    if opened.survey:
        choices = settled(pruned(choices, opened.survey._coded), opened.subject, opened.survey)
    return snapshot_of(choices, replace(opened, problem="not fitted"), is_new=False)


def lost_choices(kept: Choices, now: Snapshot) -> list[Note]:
    """A notice of the questions that kept choices name, and that the data no longer has."""

    def named(own: Choices) -> list[str]:
        return [*(own.active or ()), *(own.supplementary or ()), *own.passive, *own.across]

    lost = [name for name in dict.fromkeys(named(kept)) if name not in named(now.choices)]
    return [notice("choices_lost", names=lost)] * bool(lost)


def _holds_counts(table: Snapshot) -> bool:
    """A small survey in codes is a table of numbers too, but of small ones."""
    contingency = table.outcome._fit.contingency
    assert contingency is not None
    return bool(np.median(contingency.counts.max(axis=0)) > MOST_ANSWER_CODES)
