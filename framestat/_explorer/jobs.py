"""Long work in the background. There is one job of each kind: a newer one replaces it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from framestat._errors import collected_warnings
from framestat._explorer.messages import explained
from framestat._support import progress

_SECONDS_TO_END = 20


class File(NamedTuple):
    name: str
    content: bytes
    on_fetch: Callable[[], None] | None = None


class _Cancelled(BaseException):
    """No handler of errors on the way may swallow it."""


@dataclass(eq=False)
class Job:
    number: int
    version: int
    """That of the state that it started from."""
    language: str
    share: float | None = None
    """How far it is, where that is known."""
    is_running: bool = True
    is_cancelled: bool = False
    problem: str | None = None
    warnings: list[str] = field(default_factory=list)
    file: File | None = None
    is_fetched: bool = False


class Jobs:
    def __init__(self) -> None:
        self._latest: dict[str, Job] = {}
        self._numbers = count(1)
        # Matplotlib and WeasyPrint are not made for two threads.
        self._writing = threading.Lock()
        self._resampling = threading.Lock()

    def by_kind(self) -> dict[str, Job]:
        return self._latest.copy()

    def start(
        self, kind: str, work: Callable[[], File | None], version: int, language: str
    ) -> None:
        self.cancel(kind)
        job = self._latest[kind] = Job(next(self._numbers), version, language)
        turn = self._resampling if kind == "stability" else self._writing
        name = f"framestat {kind}"
        threading.Thread(target=_run, args=(job, work, turn), name=name, daemon=True).start()

    def cancel(self, kind: str) -> None:
        if job := self._latest.pop(kind, None):
            job.is_cancelled = True

    def close(self) -> None:
        """Waits for a file that is being written, whose folder would else be left behind."""
        for kind in self.by_kind():
            self.cancel(kind)
        if self._writing.acquire(timeout=_SECONDS_TO_END):
            self._writing.release()


def _run(job: Job, work: Callable[[], File | None], turn: "threading.Lock") -> None:
    def follow(done: int, total: int) -> None:
        if job.is_cancelled:
            raise _Cancelled
        job.share = done / total if done < total else None

    progress.listener.set(follow)
    try:
        with turn, collected_warnings() as job.warnings:
            follow(0, 0)
            job.file = work()
    except BaseException as error:  # A panic inside Polars is no Exception.
        job.problem = explained(error)
    job.is_running = False
