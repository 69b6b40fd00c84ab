"""What can be taken away. Each is written by the public call, then held in memory."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import cast

from framestat._coding.sampling import SamplingOptions
from framestat._document.formats import SUFFIXES
from framestat._document.options import DocumentOptions
from framestat._errors import FramestatError, check_choice
from framestat._explorer.away.script import report_options, script_of, workbook_options
from framestat._explorer.away.study import CODEBOOK, STUDY, study_of, survey_of_study, why_no_study
from framestat._explorer.choices import (
    Check,
    Json,
    checked,
    is_count,
    is_switch,
    is_text,
    one_of,
    optional,
)
from framestat._explorer.data import private_folder
from framestat._explorer.jobs import File
from framestat._explorer.parts import grouping_by
from framestat._explorer.snapshot import Snapshot
from framestat._results.analysis import Analysis
from framestat._results.questionnaire import Questionnaire
from framestat._text.wording import Wording

_BRIEFS = {f"brief_{suffix[1:]}": f"brief{suffix}" for suffix in SUFFIXES}
NAMES = {
    **_BRIEFS,
    **{suffix[1:]: f"report{suffix}" for suffix in SUFFIXES},
    "xlsx": "tables.xlsx",
    "svg": "figure.svg",
    "png": "figure.png",
    "model": "model.framestat",
    "codebook": CODEBOOK,
    "study": "study.zip",
    "script": "analysis.py",
}
_FIGURE: dict[str, Check] = {
    "figure": one_of("categories", "individuals", "scree"),
    "axes": lambda value: type(value) is list and all(map(is_count, value)),
    "threshold": optional(lambda value: type(value) in (int, float)),
    "hue": one_of("contribution", "cos2"),
    "by": optional(is_text),
    **dict.fromkeys(["contributing", "supplementary", "passive", "ellipses"], is_switch),
}
_DOTS_PER_INCH = 200


def why_no_file(now: Snapshot) -> dict[str, str]:
    """The key of each reason, by kind."""
    found = {"study": why_no_study(now), "codebook": None if now.survey else "counts"}
    found |= dict.fromkeys(_BRIEFS, "table" if now.choices.is_table else None)
    return {kind: reason for kind, reason in found.items() if reason}


def writer(kind: str, now: Snapshot, words: Wording, figure: Json) -> Callable[[], File]:
    """What is wrong with the request is raised here, and the rest when it is called."""
    check_choice("file", kind, list(NAMES))
    if reason := why_no_file(now).get(kind):
        raise FramestatError(words.say(f"explorer.reason.{reason}"))
    if kind not in ("codebook", *_BRIEFS) and now.result is None:
        raise FramestatError(f"there is no result yet: {now.problem}")
    shown = checked(figure, _FIGURE)

    def write() -> File:
        with private_folder() as folder:
            _write(kind, folder / NAMES[kind], now, words, shown)
            return File(NAMES[kind], (folder / NAMES[kind]).read_bytes())

    return write


def _write(kind: str, path: Path, now: Snapshot, words: Wording, shown: dict[str, Json]) -> None:
    if kind == "codebook" and now.survey:
        now.survey.save(path)
    elif kind in _BRIEFS and now.survey:
        _write_brief(path, now, now.survey, words.language)
    elif kind == "script":
        path.write_text(script_of(now, words), encoding="utf-8")
    elif kind == "study":
        path.write_bytes(_study(path.parent, now, words))
    elif kind == "model":
        now.outcome.save(path)
    elif kind == "xlsx":
        now.outcome.to_excel(path, **workbook_options(now.choices))
    elif kind in ("svg", "png"):
        _draw(path, now, words.language, **shown)
    else:
        now.outcome.report(path, **report_options(now.choices, words.language))


def _write_brief(path: Path, now: Snapshot, survey: Questionnaire, language: str) -> None:
    """It settles its own axes, unless the user has chosen any part of the model."""
    look = report_options(now.choices, language)
    look = {key: look[key] for key in DocumentOptions.__annotations__ if key in look}
    first, *later = now.steps
    sample = {"weights", *SamplingOptions.__annotations__}
    if later or first.name != ".mca" or first.arguments or first.options.keys() - sample:
        cast(Analysis, now.outcome).brief(path, **look)
    else:
        survey.brief(path, **{**first.options, **look})


def _study(folder: Path, now: Snapshot, words: Wording) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(STUDY, study_of(now, words))
        if now.survey:
            survey_of_study(now, now.survey).save(folder / CODEBOOK)
            archive.write(folder / CODEBOOK, CODEBOOK)
    return buffer.getvalue()


def _draw(
    path: Path, now: Snapshot, language: str, figure: str = "categories", **shown: Json
) -> None:
    """The report's drawing of what the page shows."""
    from matplotlib.figure import Figure

    def given(*keys: str) -> dict[str, Json]:
        return {key: shown[key] for key in keys if key in shown}

    plot: Json = now.outcome.plot
    sheet = Figure(figsize=(7.5, 6.2), layout="constrained", facecolor="white")
    ax = sheet.add_subplot()
    if figure == "scree":
        plot.scree(ax=ax, language=language)
    elif figure == "individuals" and not now.choices.is_table:
        by = grouping_by(now, shown["by"]) if shown.get("by") else None
        plot.individuals(**given("axes", "ellipses"), by=by, ax=ax, language=language)
    elif now.findings.active.numeric.all():
        plot.circle(**given("axes"), ax=ax, language=language)
    else:
        which = "contributing" if shown.get("contributing") else "all"
        options = given("axes", "threshold", "hue", "supplementary", "passive")
        plot.categories(**options, which=which, ax=ax, language=language)
    sheet.savefig(path, dpi=_DOTS_PER_INCH)
