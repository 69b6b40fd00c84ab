"""All that the page shows of a state, and its own words."""

from dataclasses import fields

from framestat._explorer import data
from framestat._explorer.applying import effective, reasons
from framestat._explorer.away.files import KINDS, why_no_file
from framestat._explorer.away.script import script_of
from framestat._explorer.choices import MOST_AXES, OFFERED, SETTABLE, Json
from framestat._explorer.documents import has_own_model
from framestat._explorer.jobs import Jobs
from framestat._explorer.keeping.record import n_choices
from framestat._explorer.keeping.saved import Saved
from framestat._explorer.parts import with_titles
from framestat._explorer.phrasing import with_controls
from framestat._explorer.session import State
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views.questions import doubts_view, parts_view, survey_view
from framestat._explorer.views.reading import reading_view
from framestat._explorer.views.tables import counts_view
from framestat._explorer.waves import lacking
from framestat._reading.options import DEFAULT_NA_VALUES
from framestat._text.wording import Wording, languages, wording

_PREFIX = "explorer."
_ALSO_SHOWN = ("output", "passive", "own_headings", "displaced", "matches")


def words_view(words: Wording) -> Json:
    entries = words.entries.items()
    return {
        "language": words.language,
        "languages": {code: wording(code).say("explorer.language") for code in languages()},
        "words": {k.removeprefix(_PREFIX): text for k, text in entries if k.startswith(_PREFIX)},
        "offered": OFFERED,
        "files": KINDS,
        "missingValues": DEFAULT_NA_VALUES,
        "mostBytes": data.MOST_UPLOADED_BYTES,
    }


def state_view(state: State, words: Wording) -> Json:
    read = state.refused or (state.now and state.now.choices)
    return {
        "version": state.version,
        "edition": state.edition,
        "language": words.language,
        "notices": [each.said(words) for each in state.notices],
        "offered": [
            {"name": each.name, "time": each.time, "count": n_choices(each.record)}
            for each in state.offered
        ],
        "study": state.study and _study_view(state.study, words),
        "axesVersion": state.axes_version,
        "canUndo": bool(state.past),
        "canRedo": bool(state.future),
        "refusal": state.refusal and with_controls(state.refusal, words.language),
        "file": read
        and read.data.name
        and {"name": read.data.name, "reading": read.reading, "isRefused": read is state.refused},
        **(_snapshot_view(state.now, words) if state.now else {}),
    }


def _study_view(study: Saved, words: Wording) -> Json:
    names = [study.named("file") or words.say("explorer.keep.its_data")] * (
        study.data is None
    ) + study.lacking(study.data)
    return {"name": study.name, "lacking": names, "hasData": study.data is not None}


def _snapshot_view(now: Snapshot, words: Wording) -> Json:
    choices, result = effective(now.choices), now.result
    shown = [each.name for each in fields(choices) if each.name in (*SETTABLE, *_ALSO_SHOWN)]
    return {
        "name": choices.data.name,
        "definition": choices.data.definition and choices.data.definition.name,
        "codebook": choices.data.codebook and choices.data.codebook.name,
        "waves": [
            {"label": each.label, "name": each.name, "isLacking": each.name in lacking(choices)}
            for each in choices.waves
        ],
        "choices": {name: getattr(choices, name) for name in shown},
        "reasons": reasons(now.choices) | why_no_file(now),
        "problem": now.problem
        and with_titles(with_controls(now.problem, words.language), now, words),
        "warnings": [with_controls(_of_notes(x, now, words), words.language) for x in now.warnings],
        "mostAxes": min(len(result._fit.eigenvalues), MOST_AXES) if result else MOST_AXES,
        "survey": now.survey and survey_view(now, words),
        "doubts": doubts_view(now, words) if now.survey else [],
        "parts": now.survey and parts_view(now, words),
        "table": counts_view(now),
        "reading": result and reading_view(now, words),
        "hasOwnModel": has_own_model(now),
        "script": result and script_of(now, words),
    }


def _of_notes(warning: str, now: Snapshot, words: Wording) -> str:
    """Many warnings quote the result's notes, which every language has."""
    if words.language == "en":
        return warning
    notes = [
        *(now.result._fit.notes if now.result else ()),
        *(now.survey._coded.changes if now.survey else ()),
    ]
    for each in notes:
        warning = warning.replace(each.text(), each.said(words))
    return warning


def jobs_view(jobs: Jobs, words: Wording) -> Json:
    return {
        kind: {
            "number": job.number,
            "version": job.version,
            "language": job.language,
            "running": job.is_running,
            "share": job.share,
            "problem": job.problem and with_controls(job.problem, words.language),
            "warnings": [with_controls(each, words.language) for each in job.warnings],
            "waiting": job.file is not None and not job.is_fetched,
        }
        for kind, job in jobs.by_kind().items()
    }
