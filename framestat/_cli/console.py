"""What the command says: results on standard output, and all else on standard error."""

import re
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from tqdm import tqdm

from framestat._cli.arguments.values import UsageError
from framestat._cli.phrasing import with_flags
from framestat._errors import (
    FramestatError,
    FramestatWarning,
    MissingExtraError,
    NothingToAnalyseError,
    message_of,
)
from framestat._support.progress import told_to

# Labels come from a file, and must not be able to steer a terminal.
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Console:
    def __init__(self, quiet: bool = False, tracebacks: bool = False) -> None:
        self._quiet, self._tracebacks = quiet, tracebacks
        self._bar: Any = None
        self._subject = ""
        self._said: set[str] = set()
        self.has_failed = self.has_cautioned = False

    def show(self, text: str) -> None:
        _write(text, sys.stdout)

    def note(self, message: str) -> None:
        if not self._quiet:
            self._say("note", with_flags(message))

    def warn(self, message: str, as_lines: bool = False) -> None:
        self._say("warning", with_flags(message), as_lines)

    def caution(self, message: str) -> None:
        self.has_cautioned = True
        self._say("caution", with_flags(message))

    def fail(self, error: BaseException) -> None:
        self.has_failed = True
        if self._tracebacks:
            _write("".join(traceback.format_exception(error)), sys.stderr)
        self._say(
            "error", _explained(error), isinstance(error, MissingExtraError | NothingToAnalyseError)
        )

    @contextmanager
    def showing_warnings(self) -> Iterator[None]:
        with warnings.catch_warnings():
            warnings.simplefilter("always", FramestatWarning)
            warnings.showwarning = lambda message, *_, **__: self.warn(message_of(message))
            yield

    @contextmanager
    def attempt(self, subject: str | None = None) -> Iterator[None]:
        """Work whose failure is reported, under its subject, and does not stop the rest."""
        outer, self._subject = self._subject, subject or self._subject
        try:
            yield
        except BrokenPipeError:
            raise
        except Exception as error:
            self.fail(error)
        finally:
            self._subject = outer

    @contextmanager
    def progress(self, n_steps: int) -> Iterator[None]:
        """A bar, on a terminal only."""
        layout = "{desc:<40.40} {bar} {percentage:3.0f}% {elapsed}"
        hidden = self._quiet or not (sys.stderr and sys.stderr.isatty())
        self._bar = tqdm(total=n_steps, leave=False, bar_format=layout, disable=hidden, miniters=0)
        with self._bar:
            yield

    @contextmanager
    def step(self, doing: str) -> Iterator[None]:
        """The progress of the work inside it moves the same bar."""
        bar, start = self._bar, round(self._bar.n)
        bar.set_description_str(_one_line(doing))

        def advance(done: int, count: int) -> None:
            bar.update(max(start + done / max(count, 1) - bar.n, 0))

        try:
            with told_to(advance):
                yield
        finally:
            advance(1, 1)

    def _say(self, level: str, message: str, as_lines: bool = False) -> None:
        """One line, but for a table or instructions on what to install."""
        line = ": ".join(filter(None, ["framestat", level, self._subject, message]))
        line = line if as_lines else _one_line(line)
        if line not in self._said:
            self._said.add(line)
            _write(line, sys.stderr)


def _explained(error: BaseException) -> str:
    if isinstance(error, UsageError):
        is_librarys = isinstance(error.__cause__, FramestatError)
        return with_flags(message_of(error)) if is_librarys else str(error)
    if isinstance(error, FramestatError):
        return with_flags(message_of(error))
    if isinstance(error, MemoryError):
        return "out of memory; name fewer --columns, or save the data as Parquet, which is streamed"
    return f"unexpected {type(error).__name__}: {error!s:.300}; --traceback shows where it arose"


def _one_line(text: str) -> str:
    return _CONTROLS.sub("?", " ".join(text.splitlines()))


def _write(text: str, stream: TextIO) -> None:
    """A scheduler's locale may lack a label's letters, which is no reason to fail."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    printable = _CONTROLS.sub("?", text).encode(encoding, "backslashreplace").decode(encoding)
    tqdm.write(printable, stream)
    stream.flush()
