"""The one thing that changes: the current snapshot, with its history. Any thread may use it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from framestat._errors import FramestatError
from framestat._explorer.choices import READING, Choices, Json, checked
from framestat._explorer.data import Data
from framestat._explorer.edits import edited, merged_options
from framestat._explorer.jobs import Jobs, explained
from framestat._explorer.opening import first_snapshot
from framestat._explorer.remedies import applied, remedies_for, resampled
from framestat._explorer.snapshot import Snapshot, snapshot_of
from framestat._text.wording import Wording, wording

_MOST_UNDONE = 200


@dataclass(frozen=True, eq=False)
class State:
    """It is replaced whole, so that a reader needs no lock."""

    version: int = 0
    now: Snapshot | None = None
    axes_version: int = 0
    """The version at which the axes last changed."""
    past: tuple[Choices, ...] = ()
    future: tuple[Choices, ...] = ()
    refused: Choices | None = None
    """A file that could not be read, and may be with other options."""
    refusal: str | None = None

    @property
    def snapshot(self) -> Snapshot:
        if self.now is None:
            raise FramestatError(self.refusal or "there is no data yet; drop a file on the page")
        return self.now


class Session:
    def __init__(self, language: str | None = None) -> None:
        self.state = State()
        self.language = language
        self.view: Json = {}
        """What the page was showing, for when it is reloaded."""
        self.jobs = Jobs()
        self._changing = threading.Lock()
        self._started = threading.Event()
        self._started.set()

    @property
    def words(self) -> Wording:
        return wording(self.language or "en")

    def start(self, data: Data) -> None:
        """Opens the data in the background. Whoever asks for the `ready` state waits for that."""

        def work() -> None:
            try:
                self.open(Choices(data))
            except FramestatError:
                pass  # It is the state's refusal.
            finally:
                self._started.set()

        self._started.clear()
        threading.Thread(target=work, name="framestat opening", daemon=True).start()

    def ready(self) -> State:
        self._started.wait()
        return self.state

    def take(self, file: Data) -> None:
        """A survey's definition goes with the data that is open, and any other file replaces it."""
        if not file.is_definition:
            return self.open(Choices(file))
        with self._changing:
            if self.state.now is None:
                raise FramestatError(
                    f"{file.name!r} defines a survey, and holds no answers; drop the export "
                    "first, and then this file"
                )
            last = self.state.now.choices
            data = replace(last.data, definition=file)
            now = snapshot_of(Choices(data, last.reading, output=last.output), None)
            self._advance(now, tuple(each for each in self.state.past if each.data is last.data))

    def open(self, choices: Choices) -> None:
        with self._changing:
            try:
                now = first_snapshot(choices)
            except BaseException as error:  # A panic inside Polars is no Exception.
                refused = None if choices.data.name is None else choices
                self._publish(refused=refused, refusal=explained(error))
                raise FramestatError(explained(error)) from error
            # Undo leads back to the last file, but older ones are let go.
            last = self.state.now and self.state.now.choices.data
            self._advance(now, tuple(each for each in self.state.past if each.data is last))

    def read_again(self, given: Json) -> None:
        """The questions may then be others, so the choices start afresh."""
        choices = self.state.refused or self.state.snapshot.choices
        if choices.data.name is None:
            raise FramestatError("these options are for a file, and the data is a frame")
        reading = merged_options(choices.reading, checked(given, READING))
        self.open(Choices(choices.data, reading, output=choices.output))

    def edit(self, action: str, given: Json) -> None:
        self._change(lambda now: edited(now, action, given))

    def remedy(self, version: Json, caution: Json, key: Json) -> None:
        def apply(now: Snapshot) -> Choices:
            cautions = now.findings.cautions if version == self.state.version else ()
            found = remedies_for(cautions[caution], now) if caution in range(len(cautions)) else []
            for remedy in found:
                if remedy.key == key:
                    return applied(remedy, now)
            raise FramestatError("the result has changed since that caution; read them again")

        self._change(apply)

    def _change(self, change: Callable[[Snapshot], Choices]) -> None:
        """A choice that gives no result is refused, unless there is none to lose."""
        with self._changing:
            before = self.state.snapshot
            if (choices := change(before)) == before.choices:
                return
            now = snapshot_of(choices, before)
            if now.problem and before.result:
                raise FramestatError(now.problem)
            self._advance(now, self.state.past)

    def _advance(self, now: Snapshot, past: tuple[Choices, ...]) -> None:
        if self.state.now is not None:
            past = (*past, self.state.now.choices)[-_MOST_UNDONE:]
        self._publish(now=now, past=past, future=(), refused=None, refusal=None)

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
        with self._changing:
            yield self.state, self.state.snapshot.choices

    def _restore(
        self, choices: Choices, past: tuple[Choices, ...], future: tuple[Choices, ...]
    ) -> None:
        now = snapshot_of(choices, self.state.now, is_new=False)
        self._publish(now=now, past=past, future=future, refused=None, refusal=None)

    def _publish(self, **changes: Json) -> None:
        before, now, version = self.state.now, changes.get("now"), self.state.version + 1
        if before and now and not now.has_axes_of(before):
            changes["axes_version"] = version
            self.jobs.cancel("stability")
        self.state = replace(self.state, version=version, **changes)

    def resample(self) -> None:
        asked = self.ready().snapshot
        _ = asked.outcome  # Having none is refused at once.

        def work() -> None:
            done = resampled(asked)
            with self._changing:
                if (now := self.state.now) and now.has_axes_of(asked):
                    self._publish(now=replace(now, stability=done.stability, proven=done.proven))

        self.jobs.start("stability", work, self.state.version)

    def close(self) -> None:
        """Only the last result is kept, for the handle."""
        self.jobs.close()
        self.state = replace(self.state, past=(), future=(), refused=None)
