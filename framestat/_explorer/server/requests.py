"""All that the page can ask for, by name. Each takes a JSON object and gives one."""

from collections.abc import Callable

from framestat._errors import check_choice
from framestat._explorer.away.files import writer
from framestat._explorer.choices import Json, are_texts
from framestat._explorer.edits import ACTIONS
from framestat._explorer.session import Session
from framestat._explorer.snapshot import Snapshot
from framestat._explorer.views import cloud, tables
from framestat._explorer.views.state import jobs_view, state_view, words_view
from framestat._text.wording import Wording, languages

Answer = Callable[[Session, dict[str, Json]], Json]


def _state(session: Session, given: dict[str, Json]) -> Json:
    return {
        **state_view(session.ready(), session.words),
        "jobs": jobs_view(session.jobs, session.words),
    }


def _start(session: Session, given: dict[str, Json]) -> Json:
    """Until a language is chosen, the browser's own is taken."""
    if "language" in given:
        check_choice("language", given["language"], languages())
        session.language = given["language"]
    elif session.language is None and are_texts(given.get("preferred")):
        codes = (each.partition("-")[0] for each in given["preferred"])
        session.language = next((code for code in codes if code in languages()), None)
    return {**words_view(session.words), "view": session.view}


def _keep_view(session: Session, given: dict[str, Json]) -> Json:
    session.view = given
    return {}


def _changing(change: Callable[[Session, dict[str, Json]], None]) -> Answer:
    def answer(session: Session, given: dict[str, Json]) -> Json:
        session.ready()
        change(session, given)
        return _state(session, {})

    return answer


def _edit(action: str) -> Answer:
    return _changing(lambda session, given: session.edit(action, given))


def _about_result(view: Callable[[Snapshot, Wording, dict[str, Json]], Json]) -> Answer:
    """The answer says which state it is of, so that the page can drop a stale one."""

    def answer(session: Session, given: dict[str, Json]) -> Json:
        state = session.ready()
        return {**view(state.snapshot, session.words, given), "version": state.version}

    return answer


def _job(start: Callable[[Session, dict[str, Json]], None]) -> Answer:
    def answer(session: Session, given: dict[str, Json]) -> Json:
        start(session, given)
        return jobs_view(session.jobs, session.words)

    return answer


def _write(session: Session, given: dict[str, Json]) -> None:
    state, kind = session.ready(), str(given.get("kind"))
    work = writer(kind, state.snapshot, session.words, given.get("shown", {}))
    session.jobs.start(kind, work, state.version)


def _remedy(session: Session, given: dict[str, Json]) -> None:
    session.remedy(given.get("version"), given.get("caution"), given.get("key"))


REQUESTS: dict[str, Answer] = {
    "start": _start,
    "view": _keep_view,
    "state": _state,
    **{action: _edit(action) for action in ACTIONS},
    "reading": _changing(Session.read_again),
    "remedy": _changing(_remedy),
    "undo": _changing(lambda session, _: session.undo()),
    "redo": _changing(lambda session, _: session.redo()),
    "cloud": _about_result(cloud.cloud_view),
    "ellipses": _about_result(cloud.ellipses_view),
    "region": _about_result(cloud.region_view),
    "table": _about_result(tables.table_view),
    "jobs": _job(lambda session, _: None),
    "resample": _job(lambda session, _: session.resample()),
    "write": _job(_write),
    "cancel": _job(lambda session, given: session.jobs.cancel(str(given.get("kind")))),
}
