"""The package's error and warning, and the checks of arguments that raise them."""

import difflib
import importlib
import os
import sys
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Integral, Real
from types import FrameType, ModuleType
from typing import Any, NamedTuple, cast

import numpy as np

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep
_collected: ContextVar[list[str] | None] = ContextVar("warnings", default=None)
_DISTRIBUTIONS = {"sklearn": "scikit-learn", "docx": "python-docx", "pptx": "python-pptx"}


class WayOut(NamedTuple):
    """Advice in the library's words, which another front door may give in its own."""

    key: str
    words: str


class Message(str):
    """Text that carries the ways out that it names."""

    ways_out: tuple[WayOut, ...] = ()

    def before(self, separator: str) -> "Message":
        start = Message(self.partition(separator)[0])
        start.ways_out = self.ways_out
        return start


def message(*parts: str | WayOut) -> Message:
    """The parts, end to end."""
    joined = Message("".join(part.words if isinstance(part, WayOut) else part for part in parts))
    for part in parts:
        joined.ways_out += (part,) if isinstance(part, WayOut) else getattr(part, "ways_out", ())
    return joined


def keyword(name: str) -> WayOut:
    """An option's name, where it might pass for a plain word."""
    return WayOut(f"option.{name}", name)


def message_of(error: BaseException | str) -> Message:
    """Its text, with its ways out and those of the errors that it quotes."""
    if isinstance(error, str):
        return message(error)
    found, inner = Message(error), cast(BaseException | None, error)
    while inner is not None:
        found.ways_out += getattr(inner.args[0], "ways_out", ()) if inner.args else ()
        inner = inner.__cause__ or inner.__context__
    return found


class FramestatError(ValueError):
    """Bad data or arguments. The message names the cause and the way out."""

    __module__ = "framestat"


class FramestatWarning(UserWarning):
    """Something was done that may surprise. Routine choices go to `result.notes` instead."""

    __module__ = "framestat"


def warn(text: str) -> None:
    """Warn, pointing at the user's line rather than at ours."""
    if (collected := _collected.get()) is not None:
        return collected.append(text)
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, FramestatWarning, stacklevel=level)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Ours go to this list instead. Unlike `catch_warnings`, it leaves other threads alone."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def quoted(items: Iterable[object], limit: int = 8) -> str:
    """The items as a message lists them: 'a', 'b' and 3 more."""
    texts = [repr(item) for item in items]
    shown = ", ".join(texts[:limit])
    return shown if len(texts) <= limit else f"{shown} and {len(texts) - limit} more"


def suggestion(wanted: str, known: Iterable[str]) -> str:
    """The end of a "no such thing" message: the closest name, or else those that exist."""
    names = list(known)
    by_folded = {name.casefold(): name for name in names}
    close = difflib.get_close_matches(wanted.casefold(), by_folded, n=1)
    if not close and len(wanted) > 2:
        close = [name for name in by_folded if name.startswith(wanted.casefold())]
    if close:
        return f"did you mean {by_folded[close[0]]!r}?"
    return f"choose from {quoted(names)}" if names else "there are none"


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def one_or_several(values: object) -> list[Any]:
    """An argument that may be one label or name, or a collection of them."""
    if np.iterable(values) and not isinstance(values, str | bytes):
        return list(values)
    return [values]


def check_choice(option: str, value: object, choices: Sequence[str | None]) -> None:
    if not isinstance(value, str | None) or value not in choices:
        raise FramestatError(f"{option}={value!r} is not known; choose from {quoted(choices)}")


def check_options(given: Iterable[str], known: Collection[str]) -> None:
    for option in given:
        if option not in known:
            raise FramestatError(f"no option {option!r}; {suggestion(option, known)}")


def check_count(option: str, value: object, minimum: int = 1, limit: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise FramestatError(f"{option} must be a whole number from {minimum} up, not {value!r}")
    if limit is not None and int(value) > limit:
        raise FramestatError(f"{option}={value} is past the limit of {limit:,}; ask for fewer")
    return int(value)


class NothingToAnalyseError(FramestatError):
    """An export has too few questions. The message ends with the table of those that it has."""


class MissingExtraError(FramestatError, ImportError):
    """An optional library is needed and not installed."""


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional library, or give the command that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = _DISTRIBUTIONS.get(name := module.partition(".")[0], name)
        raise MissingExtraError(
            f"{purpose} needs {library}, from the extra framestat[{extra}]; "
            f"install it with: pip install {library}"
        ) from error
