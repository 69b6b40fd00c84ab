"""Spreading array work over the cores. NumPy, Arrow and Polars release the interpreter's lock."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# The kernels are bound by memory traffic, and each thread holds its own buffers.
_MOST_THREADS = 8
_ROWS_WORTH_THREADS = 30_000
_SIZE_WORTH_BLAS_THREADS = 1_200


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def thread_map(work: Callable[[Item], Result], items: Sequence[Item], rows: int) -> list[Result]:
    """`work` on each item, in threads if each call runs over enough `rows` to repay them."""
    threads = min(thread_count(), len(items))
    if threads < 2 or rows < _ROWS_WORTH_THREADS:
        return [work(item) for item in items]
    # A pool per call, as one kept alive would hang a forked process.
    with _ONE_BLAS_THREAD, ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, items))


def blas_threads_for(size: int) -> AbstractContextManager[None]:
    """One thread for matrices this small, where several would mostly wait for each other.

    They also spin for a while afterwards, which takes the cores from our own threads.
    """
    return _ONE_BLAS_THREAD if size < _SIZE_WORTH_BLAS_THREADS else nullcontext()


class _OneBlasThread:
    """The setting belongs to the process, so the last caller to leave restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._callers = 0
        self._limit: Any = None

    def __enter__(self) -> None:
        with self._lock:
            if not self._callers:
                self._limit = _blas_libraries().limit(limits=1)
            self._callers += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._callers -= 1
            if not self._callers:
                self._limit.restore_original_limits()


_ONE_BLAS_THREAD = _OneBlasThread()


@cache
def _blas_libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
