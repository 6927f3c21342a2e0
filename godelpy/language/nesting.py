"""The limit on nesting in source text, which lets the passes over formulas recurse."""

from __future__ import annotations

import _thread
import sys
from contextlib import ContextDecorator

MAX_NESTING = 2000

_FRAMES_PER_LEVEL = 16


class _DeepRecursion(ContextDecorator):
    """Raises Python's recursion limit for as long as any thread is inside, and then restores it."""

    def __init__(self) -> None:
        self._lock = _thread.allocate_lock()
        self._users = 0
        self._usual = 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._usual = sys.getrecursionlimit()
                sys.setrecursionlimit(self._usual + MAX_NESTING * _FRAMES_PER_LEVEL)
            self._users += 1

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                sys.setrecursionlimit(self._usual)


deep_recursion = _DeepRecursion()
