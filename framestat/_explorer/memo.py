"""What takes long to find of one subject, kept from one snapshot to the next."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_KEPT = 24


class Memo:
    """Threads that want the same thing wait for one of them to find it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._entries: dict[Hashable, tuple[threading.Lock, list[Any]]] = {}

    def get(self, key: Hashable, find: Callable[[], T]) -> T:
        with self._lock:
            entry = self._entries.pop(key, None) or (threading.Lock(), [])
            self._entries[key] = turn, found = entry
            if len(self._entries) > _MOST_KEPT:
                del self._entries[next(iter(self._entries))]
        with turn:
            if not found:
                found.append(find())
        value: T = found[0]
        return value
