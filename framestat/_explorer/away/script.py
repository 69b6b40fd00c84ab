"""The Python script that gives the result again. A label is only ever a literal in it."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import count

import pandas as pd

from framestat._analysis.origin.calls import Call, call
from framestat._errors import FramestatError
from framestat._explorer.choices import Choices, Json
from framestat._explorer.documents import (
    SEGMENTS,
    changes_call,
    report_options,
    segments_brief_call,
    tabulation_call,
)
from framestat._explorer.segments import has_segments, segment_calls
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.waves import opened, tracker_call, variable_for
from framestat._report.call import written_call
from framestat._text.wording import Wording

REPORT, WORKBOOK, BANNER = "report.html", "tables.xlsx", "cross-tables.xlsx"
CHANGES, SEGMENTS_BRIEF = "changes.html", "segments.html"


def output_name(name: str, choices: Choices) -> str:
    """Never that of an input, even on a disk that ignores case."""
    inputs = [each.name for each in choices.data.files] + [each.name for each in choices.waves]
    taken = {str(each).casefold() for each in inputs}
    stem, _, suffix = name.rpartition(".")
    names = (name if number == 1 else f"{stem}-{number}.{suffix}" for number in count(1))
    return next(each for each in names if each.casefold() not in taken)


def workbook_options(choices: Choices, words: Wording) -> dict[str, Json]:
    """Respondents are numbered from 1, as on the page, unless a frame has an index of its own."""
    frame = choices.data.content
    has_index = isinstance(frame, pd.DataFrame) and not frame.index.equals(
        pd.RangeIndex(len(frame))
    )
    has_rows = choices.output.get("individuals", True) and not choices.is_table
    options = {
        "individuals": choices.output.get("individuals"),
        "first_row": 1 if has_rows and not has_index else None,
        "language": _language(words),
    }
    return {key: value for key, value in options.items() if value is not None}


def _language(words: Wording) -> str | None:
    return None if words.language == "en" else words.language


def script_of(now: Snapshot, words: Wording) -> str:
    choices, opening = now.choices, now.opening
    subject = "survey" if now.survey else "table" if opening else "df"
    report = report_options(now, words)
    if report.get("typology") and has_segments(now):
        report["typology"] = SEGMENTS
    writing = [
        call("result.to_excel", output_name(WORKBOOK, choices), **workbook_options(choices, words)),
        call("result.report", output_name(REPORT, choices), **report),
    ]
    source = "frame" if choices.data.name is None else "file"
    needs_numpy = bool(choices.aside) and not choices.is_table
    blocks = [
        f"# {words.say(f'explorer.script.{source}')}",
        "import framestat" + "\nimport numpy" * needs_numpy,
        *([f"{subject} = {_chain(opening)}"] if opening else []),
        f"result = {_chain(_on(subject, now.steps))}",
    ]
    if has_segments(now):
        blocks.append(f"{SEGMENTS} = {_chain(_on('result', segment_calls(now)))}")
        writing.append(_to(SEGMENTS_BRIEF, segments_brief_call(now, words), choices))
    blocks.append("\n".join(_chain([each]) for each in writing))
    if now.survey and "by" in (tabulation := tabulation_call(now)).options:
        banner = call(".to_excel", output_name(BANNER, choices), language=_language(words))
        blocks.append(_chain([tabulation, banner]))
    with suppress(FramestatError):  # Its page says why there is no tracker.
        blocks += _of_waves(now, words) if choices.waves else []
    return "\n\n".join(blocks) + "\n"


def _of_waves(now: Snapshot, words: Wording) -> list[str]:
    choices, tracker, brief = now.choices, tracker_call(now), changes_call(now, words)
    others = [
        f"{variable_for(choices, each)} = {_chain(opened(now, each.file).calls)}"
        for each in choices.waves
        if each.file
    ]
    written = _to(CHANGES, brief, choices)
    return [*others, f"tracker = {_chain([tracker])}\n{_chain([written])}"]


def _on(variable: str, calls: Sequence[Call]) -> list[Call]:
    first, *later = calls
    return [Call(variable + first.name, first.arguments, first.options), *later]


def _to(file: str, step: Call, choices: Choices) -> Call:
    return Call(step.name, (output_name(file, choices),), step.options)


def _chain(calls: Sequence[Call]) -> str:
    lines = [line for each in calls for line in written_call(each).split("\n")]
    if len(calls) == 1:
        return "\n".join(line.removeprefix("    ") for line in lines)
    return "\n".join(["(", *lines, ")"])
