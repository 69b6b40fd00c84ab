"""Spreading array work over the cores. NumPy, Arrow and Polars release the interpreter's lock."""

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from types import FrameType
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# The kernels are bound by memory traffic, and each thread holds its own buffers.
_MOST_THREADS = 8
_ROWS_WORTH_THREADS = 30_000
_SIZE_WORTH_BLAS_THREADS = 1_200
# Threads that serve a notebook, a debugger, a progress bar or a worker, and compute nothing.
_HOUSEKEEPERS = (
    *("ipykernel", "IPython", "debugpy", "pydevd", "_pydev", "tqdm"),
    "framestat._cli.workers",
)
_POOL_LOOP = ("concurrent.futures.thread", "_worker")


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def thread_map(work: Callable[[Item], Result], items: Sequence[Item], rows: int) -> list[Result]:
    """`work` on each item, in threads if each call runs over enough `rows` to repay them."""
    threads = min(thread_count(), len(items))
    if threads < 2 or rows < _ROWS_WORTH_THREADS:
        return [work(item) for item in items]
    # A pool per call, as one kept alive would hang a forked process.
    with _one_blas_thread(), ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, items))


@contextmanager
def one_ahead(items: Iterator[Item]) -> Iterator[Iterator[Item]]:
    """The same items, none of them None, each made in a thread while the last is in use."""
    if thread_count() < 2:
        yield items
        return

    def made(pool: ThreadPoolExecutor) -> Iterator[Item]:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item

    with _one_blas_thread(), ThreadPoolExecutor(1) as pool:
        yield made(pool)


def blas_threads_for(size: int) -> AbstractContextManager[object]:
    """One thread for matrices this small, where several would mostly wait for each other.

    They also spin for a while afterwards, which takes the cores from our own threads.
    """
    return _one_blas_thread() if size < _SIZE_WORTH_BLAS_THREADS else nullcontext()


@contextmanager
def uncollected(*, for_good: bool = False) -> Iterator[None]:
    """For work that makes a great many objects which stay in use, so collecting only costs time.

    `for_good`, in a process of our own, keeps all that exists by then out of later collections.
    """
    pauses = gc.isenabled() and _runs_alone()
    if pauses:
        gc.disable()
    try:
        yield
    finally:
        if for_good:
            gc.freeze()
        if pauses:
            gc.enable()


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """threadpoolctl's own `limit` describes each library first, which a small fit would feel."""
    before = [(each, each.num_threads) for each in _blas_libraries()] if _runs_alone() else []
    try:
        for library, _ in before:
            library.set_num_threads(1)
        yield
    finally:
        for library, count in before:
            library.set_num_threads(count)


def _runs_alone() -> bool:
    """What holds for the whole process is changed only if no other thread could see it."""
    own, frames = threading.get_ident(), _current_frames()
    others = [thread for thread in threading.enumerate() if thread.ident != own]
    return all(_keeps_house(each) or _awaits_work(frames.get(each.ident or 0)) for each in others)


def _current_frames() -> dict[int, FrameType]:
    """Python 3.11 hangs if it collects a `threading.local` while it lists the threads' frames."""
    collects = gc.isenabled()
    gc.disable()
    try:
        return sys._current_frames()
    finally:
        if collects:
            gc.enable()


def _awaits_work(frame: FrameType | None) -> bool:
    """An idle worker of a pool, as Dask leaves behind. While we run alone, nobody gives it any."""
    module = frame and frame.f_globals.get("__name__")
    return frame is not None and (module, frame.f_code.co_name) == _POOL_LOOP


def _keeps_house(thread: threading.Thread) -> bool:
    work = getattr(thread, "_target", None) or type(thread)
    return str(getattr(work, "__module__", "")).startswith(_HOUSEKEEPERS)


@cache
def _blas_libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas").lib_controllers
