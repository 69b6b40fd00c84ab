"""A progress bar that appears only when work is long and somebody is watching."""

import sys
from collections.abc import Iterable

_SECONDS_BEFORE_SHOWING = 2.0


def progress(count: int, description: str) -> Iterable[int]:
    """`range(count)`, with a bar on a terminal or in a notebook once it has run for a while."""
    if not _is_watched():
        return range(count)
    from tqdm import tqdm

    return tqdm(range(count), description, leave=False, delay=_SECONDS_BEFORE_SHOWING)


def _is_watched() -> bool:
    # A notebook's stream is no terminal, but it redraws a line like one.
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())
