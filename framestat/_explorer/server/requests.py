"""All that the page can ask for, by name. Each takes a JSON object and gives one."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from framestat._errors import FramestatError, check_choice
from framestat._explorer.away.files import SAVING, writer
from framestat._explorer.choices import Json, are_texts
from framestat._explorer.data import Data
from framestat._explorer.edits import ACTIONS
from framestat._explorer.fieldwork import checks_view, with_targets_in
from framestat._explorer.jobs import File
from framestat._explorer.keeping import intake
from framestat._explorer.messages import said
from framestat._explorer.session import Session, State
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views import cloud, crossing, documents, segments, tables, waves
from framestat._explorer.views.state import jobs_view, state_view, words_view
from framestat._explorer.waves import with_wave
from framestat._text.wording import Wording, languages

Given = dict[str, Json]


class Tab(NamedTuple):
    """What a request tells of the page that sent it."""

    edition: int | None = None
    """That of the choices which it shows."""
    asks: bool = False
    """Whether the user is to be asked before any work is replaced."""


class StaleError(FramestatError):
    """Another tab has changed the choices since this one was drawn."""


Answer = Callable[[Session, Given, Tab], Json]
Change = Callable[[Session, Given, Tab], None]


def _as_seen(session: Session, tab: Tab) -> State:
    state = session.ready()
    if tab.edition not in (None, state.edition):
        raise StaleError(said("stale"))
    return state


def _state(session: Session, given: Given, tab: Tab) -> Json:
    return {
        **state_view(session.ready(), session.words),
        "isUnsaved": session.has_unsaved_work,
        "isKept": session.shelf.is_lasting,
        "jobs": jobs_view(session.jobs, session.words),
    }


def _start(session: Session, given: Given, tab: Tab) -> Json:
    """Until a language is chosen, the browser's own is taken."""
    if "language" in given:
        check_choice("language", given["language"], languages())
        session.language = given["language"]
    elif session.language is None and are_texts(given.get("preferred")):
        codes = (each.partition("-")[0] for each in given["preferred"])
        session.language = next((code for code in codes if code in languages()), None)
    return {**words_view(session.words), "view": session.view}


def _keep_view(session: Session, given: Given, tab: Tab) -> Json:
    session.view = given
    return {}


def _changing(change: Change) -> Answer:
    def answer(session: Session, given: Given, tab: Tab) -> Json:
        session.ready()
        with session.changing:
            _as_seen(session, tab)
            change(session, given, tab)
        return _state(session, {}, tab)

    return answer


def _edit(action: str) -> Answer:
    return _changing(lambda session, given, _: session.edit(action, given))


def _about_result(view: Callable[[Snapshot, Wording, Given], Json]) -> Answer:
    """The answer says which state it is of, so that the page can drop a stale one."""

    def answer(session: Session, given: Given, tab: Tab) -> Json:
        state = session.ready()
        return {**view(state.snapshot, session.words, given), "version": state.version}

    return answer


def _job(start: Change) -> Answer:
    def answer(session: Session, given: Given, tab: Tab) -> Json:
        start(session, given, tab)
        return jobs_view(session.jobs, session.words)

    return answer


def _write(session: Session, given: Given, tab: Tab) -> None:
    state, kind = _as_seen(session, tab), str(given.get("kind"))
    write = writer(kind, state.snapshot, session.words, given.get("shown", {}))

    def work() -> File:
        saved = (lambda: session.mark_saved(state.snapshot.choices)) if kind in SAVING else None
        return write()._replace(on_fetch=saved)

    session.jobs.start(kind, work, state.version, session.words.language)


def _resample(session: Session, given: Given, tab: Tab) -> None:
    _as_seen(session, tab)
    session.resample()


def _remedy(session: Session, given: Given, tab: Tab) -> None:
    session.remedy(given.get("version"), given.get("caution"), given.get("key"))


_DISMISSED: dict[str, Given] = {
    "refusal": {"refusal": None, "refused": None},
    "offer": {"offered": ()},
    "study": {"study": None},
}


def _dismiss(session: Session, given: Given, tab: Tab) -> None:
    check_choice("what", what := given.get("what", ""), list(_DISMISSED))
    session.state = replace(session.state, **_DISMISSED[what])


@_changing
def uploaded(session: Session, given: Given, tab: Tab) -> None:
    file, role = Data.uploaded(given.get("name", ""), given["content"]), given.get("as")
    check_choice("as", role, [None, "definition", "targets", "wave"])
    if role is None:
        intake.take(session, file, asks=tab.asks)
    elif role == "definition":
        intake.attach(session, file, role, asks=tab.asks)
    else:
        session.change(lambda now: (with_wave if role == "wave" else with_targets_in)(now, file))


REQUESTS: dict[str, Answer] = {
    "start": _start,
    "view": _keep_view,
    "state": _state,
    **{action: _edit(action) for action in ACTIONS},
    "reading": _changing(
        lambda session, given, tab: intake.read_again(session, given, asks=tab.asks)
    ),
    "remedy": _changing(_remedy),
    "undo": _changing(lambda session, *_: session.undo()),
    "redo": _changing(lambda session, *_: session.redo()),
    "dismiss": _changing(_dismiss),
    "offer": _changing(lambda session, *_: intake.offer(session)),
    "take_up": _changing(lambda session, given, _: intake.take_up(session, given.get("name"))),
    "forget": _changing(lambda session, *_: intake.forget(session)),
    "use_open_data": _changing(
        lambda session, _, tab: intake.use_open_data(session, asks=tab.asks)
    ),
    "cloud": _about_result(cloud.cloud_view),
    "ellipses": _about_result(cloud.ellipses_view),
    "region": _about_result(cloud.region_view),
    "table": _about_result(tables.table_view),
    "document": _about_result(documents.document_view),
    "pictures": _about_result(documents.pictures_view),
    "segments": _about_result(segments.segments_view),
    "solutions": _about_result(segments.solutions_view),
    "matches": _about_result(waves.matches_view),
    "checks": _about_result(checks_view),
    "crossing": _about_result(crossing.crossing_view),
    "jobs": _job(lambda *_: None),
    "resample": _job(_resample),
    "write": _job(_write),
    "cancel": _job(lambda session, given, _: session.jobs.cancel(str(given.get("kind")))),
}
