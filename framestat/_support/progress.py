"""A progress bar that appears only when work is long and somebody is watching."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_SECONDS_BEFORE_SHOWING = 2.0
_WHOLE = 100

Listener = Callable[[int, int], None]
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
"""In place of the bar, it is told how many steps are done, of how many. It may raise to stop."""


def progress(count: int, description: str) -> Iterable[int]:
    """`range(count)`, with a bar on a terminal or in a notebook once it has run for a while."""
    if listener.get() is not None:
        return _told(count)
    if not _is_watched():
        return range(count)
    from tqdm import tqdm

    return tqdm(range(count), description, leave=False, delay=_SECONDS_BEFORE_SHOWING)


def tell(done: int, count: int) -> None:
    if (told := listener.get()) is not None:
        told(done, count)


@contextmanager
def told_to(told: Listener | None) -> Iterator[None]:
    """None hides the block's progress."""
    token = listener.set(told or (lambda done, count: None))
    try:
        yield
    finally:
        listener.reset(token)


@contextmanager
def in_stages() -> Iterator[None]:
    """All the progress made in the block moves one bar, or reaches the listener as one count."""
    with ExitStack() as stack:
        if (outer := listener.get()) is not None:
            stages = _Stages(lambda done, _: outer(done, _WHOLE))
        elif _is_watched():
            stages = _Stages(stack.enter_context(_bar()))
        else:
            stages = _Stages(lambda *_: None)
        stack.enter_context(told_to(stages))
        yield
        stages(1, 1)


def stage(description: str, until: int) -> None:
    """Begins the stage that ends so many per cent of the way through `in_stages`."""
    if isinstance(stages := listener.get(), _Stages):
        stages.description, stages.start, stages.end = description, stages.end, until
        stages(0, 1)


@dataclass
class _Stages:
    show: Callable[[int, str], None]
    description: str = ""
    start: int = 0
    end: int = 0
    reached: int = 0
    """A stage that has to be done again does not take the bar back."""

    def __call__(self, done: int, count: int) -> None:
        at = self.start + (self.end - self.start) * done // max(count, 1)
        self.reached = max(self.reached, at)
        self.show(self.reached, self.description)


@contextmanager
def _bar() -> Iterator[Callable[[int, str], None]]:
    from tqdm import tqdm

    layout = "{desc:<22} {percentage:3.0f}% {bar} {elapsed}"
    # It appears only at a step, and the last steps may be long ones.
    delay = _SECONDS_BEFORE_SHOWING / 2
    with tqdm(total=_WHOLE, leave=False, delay=delay, bar_format=layout, miniters=0) as bar:

        def show(done: int, description: str) -> None:
            bar.mininterval = 0.1 if description == bar.desc else 0
            bar.set_description_str(description, refresh=False)
            bar.update(done - bar.n)

        yield show


def _told(count: int) -> Iterator[int]:
    for done in range(count):
        tell(done, count)
        yield done
    tell(count, count)


def _is_watched() -> bool:
    # A notebook's stream is no terminal, but it redraws a line like one.
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())
