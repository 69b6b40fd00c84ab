"""Many small eigenproblems in a row, on a machine whose cores may be busy."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any

_SIZE_WORTH_THREADS = 1_000


def blas_threads_for(size: int) -> AbstractContextManager[Any]:
    """One thread for small matrices, where several would mostly wait for each other."""
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1, "blas") if size < _SIZE_WORTH_THREADS else nullcontext()
