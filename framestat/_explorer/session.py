"""The one thing that changes: the current snapshot, with its history. Any thread may use it."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

from framestat._errors import FramestatError
from framestat._explorer import data
from framestat._explorer.changes import side_effects
from framestat._explorer.choices import Choices, Json
from framestat._explorer.edits import edited
from framestat._explorer.jobs import Jobs
from framestat._explorer.keeping.saved import Saved
from framestat._explorer.keeping.shelf import Shelf, Work
from framestat._explorer.messages import refusal
from framestat._explorer.remedies import applied, remedies_for, resampled
from framestat._explorer.snapshot import Snapshot, snapshot_of
from framestat._text.wording import Note, Wording, wording

_MOST_UNDONE = 200


class NoResultError(FramestatError):
    """A choice would leave the open data without a result."""


@dataclass(frozen=True, eq=False)
class State:
    """It is replaced whole, so that a reader needs no lock."""

    version: int = 0
    now: Snapshot | None = None
    edition: int = 0
    """The version at which the choices last changed."""
    axes_version: int = 0
    """And that at which the axes did."""
    past: tuple[Choices, ...] = ()
    future: tuple[Choices, ...] = ()
    notices: tuple[Note, ...] = ()
    """What the last change did besides."""
    refused: Choices | None = None
    """A file that could not be read, and may be with other options."""
    refusal: str | None = None
    offered: tuple[Work, ...] = ()
    """Earlier work on this file, to take up."""
    study: Saved | None = None
    """One that waits for a file."""

    @property
    def snapshot(self) -> Snapshot:
        if self.now is None:
            raise FramestatError(self.refusal) if self.refusal else refusal("no_data")
        return self.now


class Session:
    def __init__(self, language: str | None = None) -> None:
        self.state = State()
        self.language = language
        self.view: Json = {}
        """What the page was showing, for when it is reloaded."""
        self.jobs, self.shelf = Jobs(), Shelf()
        self.changing = threading.RLock()
        self._unsaved: dict[str, Choices] = {}
        self._started = threading.Event()
        self._started.set()

    @property
    def words(self) -> Wording:
        return wording(self.language or "en")

    def start(self, opening: Callable[[], None]) -> None:
        """In the background. Whoever asks for the `ready` state waits for it."""

        def work() -> None:
            try:
                with suppress(FramestatError):  # It is the state's refusal.
                    opening()
            finally:
                self._started.set()

        self._started.clear()
        threading.Thread(target=work, name="framestat opening", daemon=True).start()

    def ready(self) -> State:
        self._started.wait()
        return self.state

    @property
    def has_unsaved_work(self) -> bool:
        return self.state.now is not None and self.state.now.choices.work in self._unsaved

    def mark_saved(self, choices: Choices) -> None:
        with self.changing:
            if self._unsaved.get(choices.work) == choices:
                del self._unsaved[choices.work]

    def edit(self, action: str, given: Json) -> None:
        self.change(lambda now: edited(now, action, given), needs_result=action != "clear")

    def remedy(self, version: Json, caution: Json, key: Json) -> None:
        def apply(now: Snapshot) -> Choices:
            cautions = now.findings.cautions if version == self.state.version else ()
            found = remedies_for(cautions[caution], now) if caution in range(len(cautions)) else []
            for remedy in found:
                if remedy.key == key:
                    return applied(remedy, now)
            raise refusal("caution_gone")

        self.change(apply)

    def change(self, change: Callable[[Snapshot], Choices], *, needs_result: bool = True) -> None:
        """A choice that gives no result is refused, unless there is none to lose."""
        with self.changing:
            before = self.state.snapshot
            if (choices := change(before)) == before.choices:
                return
            now = snapshot_of(choices, before)
            if now.problem and before.result and needs_result:
                raise NoResultError(now.problem)
            self.advance(now, side_effects(before, now))
            self.keep()

    def advance(self, now: Snapshot, notices: Sequence[Note] = (), **changes: Json) -> None:
        past = self.state.past
        if self.state.now is not None:
            past = _within_memory((*past, self.state.now.choices)[-_MOST_UNDONE:])
        self.publish(now=now, past=past, future=(), notices=tuple(notices), **changes)

    def keep(self) -> None:
        choices = self.state.snapshot.choices
        self._unsaved[choices.work] = choices
        self.shelf.keep(choices)

    def undo(self) -> None:
        with self._travelling() as (state, current):
            if state.past:
                self._restore(state.past[-1], state.past[:-1], (current, *state.future))

    def redo(self) -> None:
        with self._travelling() as (state, current):
            if state.future:
                self._restore(state.future[0], (*state.past, current), state.future[1:])

    @contextmanager
    def _travelling(self) -> Iterator[tuple[State, Choices]]:
        with self.changing:
            yield self.state, self.state.snapshot.choices

    def _restore(
        self, choices: Choices, past: tuple[Choices, ...], future: tuple[Choices, ...]
    ) -> None:
        is_same_work = choices.work == self.state.snapshot.choices.work
        now = snapshot_of(choices, self.state.now, is_new=False)
        offered = self.state.offered if is_same_work else ()
        self.publish(now=now, past=past, future=future, offered=offered)
        if is_same_work:
            self.keep()

    def publish(self, **changes: Json) -> None:
        before, now, version = self.state.now, changes.get("now"), self.state.version + 1
        if now and not (before and now.choices is before.choices):
            changes = {"edition": version, "refused": None, "refusal": None, **changes}
        if before and now and not now.has_axes_of(before):
            changes["axes_version"] = version
        if before and now and not now.has_model_of(before):
            self.jobs.cancel("stability")
        self.state = replace(self.state, **{"version": version, "notices": (), **changes})

    def resample(self) -> None:
        asked = self.ready().snapshot
        _ = asked.outcome  # Having none is refused at once.

        def work() -> None:
            done = resampled(asked)
            with self.changing:
                if (now := self.state.now) and now.has_model_of(asked):
                    self.publish(now=now.resampled_as(done))

        self.jobs.start("stability", work, self.state.version, self.words.language)

    def close(self) -> None:
        """Only the last result is kept, for the handle."""
        self.jobs.close()
        self._unsaved = {}
        self.state = replace(self.state, past=(), future=(), refused=None)


def _within_memory(past: tuple[Choices, ...]) -> tuple[Choices, ...]:
    """Undo leads back over other files, while they are no larger than one upload may be."""
    held: dict[int, int] = {}
    for at in reversed(range(len(past))):
        held[id(past[at].data.content)] = past[at].data.n_bytes_held
        if sum(held.values()) > data.MOST_UPLOADED_BYTES:
            return past[at + 1 :]
    return past
