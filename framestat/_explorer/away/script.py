"""The Python script that gives the result again. A label is only ever a literal in it."""

from collections.abc import Sequence

from framestat._analysis.calls import Call, call
from framestat._explorer.choices import Choices, Json
from framestat._explorer.snapshot import Snapshot
from framestat._report.call import written_call
from framestat._text.wording import Wording

REPORT, WORKBOOK = "report.html", "tables.xlsx"


def report_options(choices: Choices, language: str) -> dict[str, Json]:
    own = {key: value for key, value in choices.output.items() if key != "individuals"}
    return own if language == "en" else {**own, "language": language}


def workbook_options(choices: Choices) -> dict[str, Json]:
    return {key: value for key, value in choices.output.items() if key == "individuals"}


def script_of(now: Snapshot, words: Wording) -> str:
    choices, opening = now.choices, now.opening
    subject = "survey" if now.survey else "table" if opening else "df"
    first, *later = now.steps
    steps = [Call(subject + first.name, first.arguments, first.options), *later]
    writing = [
        call("result.to_excel", WORKBOOK, **workbook_options(choices)),
        call("result.report", REPORT, **report_options(choices, words.language)),
    ]
    source = "frame" if choices.data.name is None else "file"
    needs_numpy = bool(choices.aside) and not choices.is_table
    blocks = [
        f"# {words.say(f'explorer.script.{source}')}",
        "import framestat" + "\nimport numpy" * needs_numpy,
        *([f"{subject} = {_chain(opening)}"] if opening else []),
        f"result = {_chain(steps)}",
        "\n".join(_chain([each]) for each in writing),
    ]
    return "\n\n".join(blocks) + "\n"


def _chain(calls: Sequence[Call]) -> str:
    lines = [line for each in calls for line in written_call(each).split("\n")]
    if len(calls) == 1:
        return "\n".join(line.removeprefix("    ") for line in lines)
    return "\n".join(["(", *lines, ")"])
