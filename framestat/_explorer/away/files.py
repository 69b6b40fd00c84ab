"""What can be taken away. Each is written by the public call, then held in memory."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from framestat._document.formats import SUFFIXES
from framestat._errors import check_choice
from framestat._explorer.away.script import script_of, workbook_options
from framestat._explorer.away.study import archive_of, why_no_study
from framestat._explorer.choices import (
    Check,
    Json,
    checked,
    is_count,
    is_switch,
    is_text,
    list_of,
    one_of,
    optional,
)
from framestat._explorer.data import private_folder
from framestat._explorer.documents import (
    brief_of,
    changes_of,
    look_of,
    report_options,
    segments_brief_of,
    tabulation_of,
)
from framestat._explorer.jobs import File
from framestat._explorer.keeping.saved import CODEBOOK
from framestat._explorer.messages import refusal
from framestat._explorer.segments import has_segments, segments_of
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.waves import lacking
from framestat._text.wording import Wording


class _Order(NamedTuple):
    path: Path
    now: Snapshot
    words: Wording
    shown: dict[str, Json]


class _Kind(NamedTuple):
    name: str
    write: Callable[[_Order], object]
    why_not: Callable[[Snapshot], str | None]
    """The key of the reason."""


def _without_result(now: Snapshot) -> str | None:
    return None if now.result else "no_result"


def _without_survey(now: Snapshot) -> str | None:
    return None if now.survey else "counts"


def _without_brief(now: Snapshot) -> str | None:
    return None if now.survey else "table"


def _without_waves(now: Snapshot) -> str | None:
    return None if now.survey and now.choices.waves and not lacking(now.choices) else "no_waves"


def _without_segments(now: Snapshot) -> str | None:
    return None if has_segments(now) else "no_segments"


def _segments(order: _Order) -> None:
    now, path, language = order.now, order.path, order.words.language
    if path.suffix == ".framestat":
        segments_of(now).save(path)
    elif path.suffix == ".xlsx":
        segments_of(now).to_excel(path, language=language)
    else:
        segments_brief_of(now, order.words).write(path)


def _typing_tool(order: _Order) -> None:
    typology = segments_of(order.now)
    count = min(order.now.choices.typing_questions, len(typology._fit.inventory.names))
    typology.typing_tool(count).to_excel(order.path, language=order.words.language)


def _brief(order: _Order) -> None:
    brief_of(order.now, order.words).write(order.path)


def _changes(order: _Order) -> None:
    changes_of(order.now, order.words).write(order.path)


def _report(order: _Order) -> None:
    options = report_options(order.now, order.words)
    if options.get("typology") and has_segments(order.now):
        options["typology"] = segments_of(order.now)
    order.now.outcome.report(order.path, **options)


def _workbook(order: _Order) -> None:
    order.now.outcome.to_excel(order.path, **workbook_options(order.now.choices, order.words))


def _banner(order: _Order) -> None:
    tabulation = tabulation_of(order.now, order.words)
    look = look_of(order.now, order.words, of_axes=False)
    if order.path.suffix == ".xlsx":
        own = {key: look[key] for key in ("title", "language", "paper") if key in look}
        tabulation.to_excel(order.path, **own)
    else:
        tabulation.report(order.path, **look)


def _figure(order: _Order) -> None:
    from framestat._explorer.away.figures import draw

    draw(order.path, order.now, order.words.language, **order.shown)


def _script(order: _Order) -> None:
    order.path.write_text(script_of(order.now, order.words), encoding="utf-8")


def _archive(order: _Order) -> None:
    order.path.write_bytes(archive_of(order.now, order.words))


def _codebook(order: _Order) -> None:
    assert order.now.survey is not None
    order.now.survey.save(order.path)


# Markdown is no one file, as its pictures lie beside it.
_DOCUMENTS = [suffix[1:] for suffix in SUFFIXES if suffix != ".md"]
_KINDS = {
    **{f"brief_{x}": _Kind(f"brief.{x}", _brief, _without_brief) for x in _DOCUMENTS},
    **{f"changes_{x}": _Kind(f"changes.{x}", _changes, _without_waves) for x in _DOCUMENTS},
    **{
        f"segments_{x}": _Kind(f"segments.{x}", _segments, _without_segments)
        for x in (*_DOCUMENTS, "xlsx", "framestat")
    },
    "typing": _Kind("typing-tool.xlsx", _typing_tool, _without_segments),
    **{x: _Kind(f"report.{x}", _report, _without_result) for x in _DOCUMENTS if x != "pptx"},
    **{
        f"banner_{x}": _Kind(f"cross-tables.{x}", _banner, _without_survey)
        for x in (*_DOCUMENTS, "xlsx")
    },
    **{x: _Kind(f"figure.{x}", _figure, _without_result) for x in ("svg", "png")},
    "xlsx": _Kind("tables.xlsx", _workbook, _without_result),
    "model": _Kind("model.framestat", lambda x: x.now.outcome.save(x.path), _without_result),
    "codebook": _Kind(CODEBOOK, _codebook, _without_survey),
    "study": _Kind("study.zip", _archive, lambda now: why_no_study(now) or _without_result(now)),
    "work": _Kind("study.zip", _archive, lambda _: None),
    "script": _Kind("analysis.py", _script, _without_result),
}
KINDS = list(_KINDS)
SAVING = ("study", "work")
"""The kinds that open again with all the work."""
_FIGURE: dict[str, Check] = {
    "figure": one_of("categories", "individuals", "scree"),
    "axes": list_of(is_count),
    "points": list_of(lambda value: type(value) is int and abs(value) < 2**31),
    "threshold": optional(lambda value: type(value) in (int, float)),
    "hue": one_of("contribution", "cos2"),
    "by": optional(lambda value: value is True or is_text(value)),
    **dict.fromkeys(["contributing", "supplementary", "passive"], is_switch),
    **dict.fromkeys(["ellipses", "confidence"], is_switch),
}


def why_no_file(now: Snapshot) -> dict[str, str]:
    """The key of each reason, by kind."""
    return {key: reason for key, kind in _KINDS.items() if (reason := kind.why_not(now))}


def writer(key: str, now: Snapshot, words: Wording, figure: Json) -> Callable[[], File]:
    """What is wrong with the request is raised here, and the rest when it is called."""
    check_choice("file", key, list(_KINDS))
    kind = _KINDS[key]
    if reason := kind.why_not(now):
        raise refusal("not_offered", reason=words.say(f"explorer.reason.{reason}"))
    shown, name = checked(figure, _FIGURE), kind.name
    if key == "work" and now.choices.data.name:
        name = f"{now.choices.data.name.partition('.')[0]} {name}".strip()

    def write() -> File:
        with private_folder() as folder:
            kind.write(_Order(folder / kind.name, now, words, shown))
            return File(name, (folder / kind.name).read_bytes())

    return write
