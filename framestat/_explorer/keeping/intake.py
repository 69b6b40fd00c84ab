"""What a file does to the session: data, a definition, a codebook, or a study.

With `asks`, nothing replaces work that was not saved: the page puts the question, and asks again.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from framestat._errors import FramestatError
from framestat._explorer.changes import side_effects
from framestat._explorer.choices import READING, Choices, Json, checked
from framestat._explorer.data import Data
from framestat._explorer.edits import merged_options
from framestat._explorer.keeping.record import choices_of, with_attached, with_waves_beside
from framestat._explorer.keeping.reopening import reopened
from framestat._explorer.keeping.saved import Saved, is_codebook, saved_in
from framestat._explorer.messages import explained, notice, refusal, said
from framestat._explorer.opening import first_snapshot, lost_choices, restored
from framestat._explorer.session import Session
from framestat._explorer.snapshot import snapshot_of
from framestat._explorer.waves import lacking, with_wave


class WouldReplaceError(FramestatError):
    """Its message is the question to put to the user."""


def take(session: Session, file: Data, *, asks: bool = False) -> None:
    with session.changing:
        study = session.state.study
        if saved := saved_in(file):
            return open_study(session, saved, None, asks=asks)
        key = "codebook" if is_codebook(file) else "definition" if file.is_definition else None
        if study and (
            name := file.name if file.name in study.lacking(None) else study.named(key or "")
        ):
            return open_study(session, study.with_file(file, name), study.data, asks=asks)
        if key:
            return attach(session, file, key, asks=asks)
        if study:
            return open_study(session, study, file, asks=asks)
        if (now := session.state.now) and file.name in lacking(now.choices):
            return session.change(lambda now: with_wave(now, file))
        _check_may_replace(session, asks, "ask_file", file)
        open_data(session, Choices(file))


def open_data(session: Session, choices: Choices) -> None:
    with session.changing:
        with _kept_if_refused(session, choices):
            now = first_snapshot(choices)
        session.advance(now, offered=tuple(session.shelf.works_on(choices.data)), study=None)


def attach(session: Session, file: Data, key: str, *, asks: bool = False) -> None:
    """The questions are then others, so the choices start afresh."""
    with session.changing:
        if session.state.now is None:
            raise refusal("export_first", name=file.name, is_codebook=key == "codebook")
        last = session.state.now.choices
        data = with_attached(last.data, *((file, None) if key == "definition" else (None, file)))
        now = snapshot_of(Choices(data, last.reading, output=last.output), None)
        _check_may_replace(session, asks, "ask_afresh", file)
        session.advance(now, [notice("attached", name=file.name)])
        session.keep()


def read_again(session: Session, given: Json, *, asks: bool = False) -> None:
    """The choices are kept if the file still has the same questions."""
    with session.changing:
        state = session.state
        last = state.refused or state.snapshot.choices
        if last.data.name is None:
            raise refusal("not_a_file")
        reading = merged_options(last.reading, checked(given, READING))
        if not state.refused and (before := state.snapshot).survey and before.result:
            with suppress(FramestatError):
                now = snapshot_of(replace(last, reading=reading), before)
                variables = now.survey._coded.variables if now.survey else {}
                if now.result and variables.keys() == before.survey._coded.variables.keys():
                    session.advance(now, side_effects(before, now))
                    return session.keep()
        choices = Choices(last.data, reading, output=last.output)
        with _kept_if_refused(session, choices):
            now = first_snapshot(choices)
        is_same_file = state.now is not None and state.now.choices.data is last.data
        _check_may_replace(session, asks and is_same_file, "ask_reading", last.data)
        offered = state.offered if is_same_file else tuple(session.shelf.works_on(last.data))
        session.advance(now, offered=offered)
        session.keep()


def open_study(session: Session, saved: Saved, data: Data | None, *, asks: bool = False) -> None:
    """On the data that is open, if the study is of it. Else it waits for what it lacks."""
    with session.changing:
        now = session.state.now
        if data is None and now and saved.is_of(now.choices.data):
            data = now.choices.data
        if data is None or saved.lacking(data):
            return session.publish(study=replace(saved, data=data), refusal=None)
        _check_may_replace(session, asks, "ask_study", Data(saved.name, b""))
        with _kept_if_refused(session, None):
            found, notices = reopened(saved, data, now)
        session.advance(found, notices, offered=(), study=None)


def use_open_data(session: Session, *, asks: bool = False) -> None:
    """For a study that waits for another file, as that of an earlier wave does."""
    with session.changing:
        if session.state.study is None:
            raise refusal("no_longer_offered")
        open_study(session, session.state.study, session.state.snapshot.choices.data, asks=asks)


def take_up(session: Session, name: Json) -> None:
    """The work in hand stays on the shelf, if there is any."""
    with session.changing:
        before = session.state.snapshot
        work = next((each for each in session.state.offered if each.name == name), None)
        if work is None:
            raise refusal("no_longer_offered")
        choices = choices_of(work.record, before.choices.data)
        choices = replace(with_waves_beside(choices), work=work.name)
        now = restored(choices, before)
        session.advance(now, lost_choices(choices, now) or [notice("taken_up")], offered=())
        session.keep()


def offer(session: Session) -> None:
    with session.changing:
        choices = session.state.snapshot.choices
        works = [each for each in session.shelf.works_on(choices.data) if each.name != choices.work]
        if not works:
            raise refusal("no_earlier_work")
        session.publish(offered=tuple(works))


def forget(session: Session) -> None:
    with session.changing:
        state = session.state
        session.shelf.forget(state.snapshot.choices.data, [each.name for each in state.offered])
        session.publish(offered=())


def _check_may_replace(session: Session, asks: bool, key: str, file: Data) -> None:
    if asks and session.has_unsaved_work:
        current = session.state.snapshot.choices.data.name
        is_kept = current is not None and session.shelf.is_lasting
        question = said("ask", kind=key, name=file.name, current=current or "df", is_kept=is_kept)
        raise WouldReplaceError(question)


@contextmanager
def _kept_if_refused(session: Session, choices: Choices | None) -> Iterator[None]:
    try:
        yield
    except BaseException as error:  # A panic inside Polars is no Exception.
        refused = choices if choices and choices.data.name is not None else None
        session.publish(refused=refused, refusal=explained(error))
        raise FramestatError(explained(error)) from error
