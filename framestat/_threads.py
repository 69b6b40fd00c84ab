"""Spreading array work over the cores. NumPy, Arrow and Polars release the interpreter's lock."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# The kernels are bound by memory traffic, and each thread holds its own buffers.
_MOST_THREADS = 8
_ROWS_WORTH_THREADS = 30_000


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def thread_map(work: Callable[[Item], Result], items: Sequence[Item], rows: int) -> list[Result]:
    """`work` on each item, in threads if each call runs over enough `rows` to repay them."""
    threads = min(thread_count(), len(items))
    if threads < 2 or rows < _ROWS_WORTH_THREADS:
        return [work(item) for item in items]
    # A pool per call, as one kept alive would hang a forked process.
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, items))
