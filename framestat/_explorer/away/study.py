"""The study file that gives the result again: the same calls, as the command line's keys."""

import io
import json
import zipfile

from framestat._analysis.origin.calls import Call
from framestat._explorer.away.script import REPORT, WORKBOOK, output_name
from framestat._explorer.choices import Json
from framestat._explorer.data import private_folder
from framestat._explorer.documents import report_options
from framestat._explorer.keeping.record import reading_digest, record_of
from framestat._explorer.keeping.saved import CODEBOOK, RECORD, STUDY, seal_of
from framestat._explorer.recipe import Members
from framestat._explorer.snapshot import Snapshot
from framestat._questionnaire.codebook.file import toml_value
from framestat._results.questionnaire import Questionnaire
from framestat._text.wording import Wording

_RENAMED = {"n_axes": "axes", "weighting": "rotation_weighting", "method": "rotate"}


def why_no_study(now: Snapshot) -> str | None:
    """The key of the reason."""
    if now.choices.data.name is None:
        return "frame"
    return "aside" if now.choices.aside and not now.choices.is_table else None


def archive_of(now: Snapshot, words: Wording) -> bytes:
    """All the work, for the page to open again; and for the command line, what it can take."""
    files = {}
    if now.result is not None and why_no_study(now) is None:
        files[STUDY] = study_of(now, words).encode()
        if now.survey:
            with private_folder() as folder:
                survey_of_study(now, now.survey).save(folder / CODEBOOK)
                files[CODEBOOK] = (folder / CODEBOOK).read_bytes()
    record = {**record_of(now.choices), "seal": seal_of(files)}
    record |= {"questions": reading_digest(now.survey)} if now.survey else {}
    files[RECORD] = json.dumps(record, indent=1).encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def study_of(now: Snapshot, words: Wording) -> str:
    choices = now.choices
    keys: dict[str, Json] = {"file": choices.data.name, **choices.reading}
    keys |= {"codebook": CODEBOOK} if now.survey else {}
    for step in now.steps:
        options = {_RENAMED.get(key, key): value for key, value in step.options.items()}
        keys |= _of_arguments(step) | options
    keys |= {"focus": choices.focus, "across": choices.across or None}
    keys |= {"output": [output_name(name, choices) for name in (WORKBOOK, REPORT)]}
    keys |= {"individuals": choices.output.get("individuals"), **report_options(now, words)}
    lines = [f"{key} = {toml_value(value)}" for key, value in keys.items() if value is not None]
    return "\n".join([f"# {words.say('explorer.script.study')}", *lines, ""])


def survey_of_study(now: Snapshot, survey: Questionnaire) -> Questionnaire:
    """A study file cannot ask for no weight, so its codebook has none."""
    unused = survey._coded.weights if now.choices.weights is None else []
    if len(unused) != 1:
        return survey
    plain = survey.weight(None) if survey._coded.raking else survey
    own = plain._coded.weights
    return plain.revise(roles={own[0]: "unused"}) if len(own) == 1 else plain


def _of_arguments(step: Call) -> dict[str, Json]:
    name, given = step.name.rpartition(".")[2], list(step.arguments)
    if name in ("mca", "mfa"):
        headings = given.pop(0) if name == "mfa" else None
        return {"method": name, "headings": headings, "questions": given[0] if given else None}
    if name in ("crosstab", "contingency"):
        return {"method": "ca", "columns": given or None}
    if name == "flip":
        return {"flip": given}
    if given and isinstance(first := given[0], Members):
        return {"within": {first.variable: first.answers}}
    if given and isinstance(first, dict):
        return {"axis_names": {str(axis): text for axis, text in first.items()}}
    return {name: first} if given else {}
