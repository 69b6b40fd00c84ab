"""Judging a stream's columns, cutting them and tallying them in one pass, where that can be.

Each step depends on the one before. So they are rehearsed on the first rows, and the passes that
this asks for are run together. The real steps then take a summary only if it is the very one that
they ask for: a wrong guess costs a pass, and never changes a result.
"""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from framestat._analysis.sums.tally import Tally, TooWideError, tally_pass
from framestat._coding.dataset import Coder, Column
from framestat._coding.options import Request
from framestat._coding.roles import Casting, cast_columns, sample_coder
from framestat._errors import FramestatError
from framestat._frames.chunk import Chunk
from framestat._frames.passes import Pass, run_alone, run_together
from framestat._frames.source import Source, Summary

_REHEARSED_ROWS = 10_000


def cast_and_tally(source: Source, request: Request) -> tuple[Casting, Tally | None]:
    """The casting, and its tally if that came with it."""
    if not source.streamed:
        return cast_columns(source, request), None
    try:
        guess, jobs = _rehearse(source, request)
    except FramestatError:  # Polars can fail on the head of a query that it runs whole.
        return cast_columns(source, request), None
    if not jobs:
        return guess, None
    request = replace(request, design=guess.dataset.coder.design)
    guessed = _likely_coder(source, request, guess)
    if guessed is not None:
        jobs.append(tally_pass(guessed))
    ready: dict[Hashable, Any] = {}
    # The steps meet a fault again, one by one, unless it was the guess's.
    with suppress(FramestatError, TooWideError):
        ready = dict(zip((job.key for job in jobs), run_together(source, jobs), strict=True))

    def recall(source: Source, job: Pass[Summary]) -> Summary:
        return ready[job.key] if job.key in ready else run_alone(source, job)

    casting = cast_columns(source, request, recall)
    coder = casting.dataset.coder
    if guessed is None or not ready or not _covers(guessed, coder):
        return casting, None
    return casting, ready[jobs[-1].key].of_columns([column.name for column in coder.columns])


def _rehearse(source: Source, request: Request) -> tuple[Casting, list[Pass[Any]]]:
    """The casting that the first rows suggest. With no pass to ask for, it is the real one."""
    jobs: list[Pass[Any]] = []

    @cache
    def head() -> Chunk:
        names = source.names if request.columns is None else request.columns
        others = (*request.supplementary, *sample_coder(request).names)
        return source.head([*names, *others], _REHEARSED_ROWS)

    def on_head(_: Source, job: Pass[Summary]) -> Summary:
        jobs.append(job)
        return job.summarise(head())

    return cast_columns(source, request, on_head), jobs


def _likely_coder(source: Source, request: Request, guess: Casting) -> Coder | None:
    """None if classes of equal counts are wanted, as the first rows seldom tell their edges."""
    coder = guess.dataset.coder
    for column in coder.columns:
        if column.cuts and isinstance(request.kinds.bins.get(column.name, 0), int):
            return None
    # A wave or a country is constant in the first rows alone.
    kinds = {
        name: source.column_type(name)
        for name, role in guess.roles.items()
        if role.reason in ("constant", "empty")
    }
    coder = coder.plus(
        Column(name, ordered=kind.ordered)
        for name, kind in kinds.items()
        if kind.storage != "number" or request.method == "mca"
    )
    if request.missing == "drop":
        varying = (c.name for c in coder.columns if guess.roles[c.name].reason != "empty")
        coder = replace(coder, complete=tuple(varying))
    return coder if coder.columns else None


def _covers(guessed: Coder, coder: Coder) -> bool:
    """Whether it reads the same rows, and these columns in the same way."""
    same_rows = set(guessed.complete) == set(coder.complete)
    return same_rows and bool(coder.columns) and set(coder.columns) <= set(guessed.columns)
