"""The time and memory that one goal may use."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from functools import cache

from godelpy.language.errors import LimitExceeded

_MEMORY_CHECK_SECONDS = 0.02
_SMALL_REQUEST = 1 << 20


class Limits:
    """Long computations call ``poll`` now and then, and ``reserve`` before a large allocation.

    Memory is the growth of the process's resident set since the goal first asked, so that a
    host program's own data does not count. The clock runs only between ``resume`` and ``pause``.
    """

    def __init__(self, seconds: float | None = None, memory: int | None = None) -> None:
        self.seconds = seconds
        self.memory = memory or physical_memory() // 2
        self.on_poll: Callable[[], None] | None = None
        self._spent = 0.0
        self._since: float | None = time.monotonic()
        self._baseline: int | None = None
        self._next_memory_check = 0.0

    @property
    def elapsed(self) -> float:
        return self._spent + (0.0 if self._since is None else time.monotonic() - self._since)

    def pause(self) -> None:
        self._spent, self._since = self.elapsed, None

    def resume(self) -> None:
        if self._since is None:
            self._since = time.monotonic()

    def poll(self) -> None:
        elapsed = self.elapsed
        if self.seconds is not None and elapsed > self.seconds:
            raise LimitExceeded(f"the time limit of {self.seconds:g} s was reached")
        if elapsed >= self._next_memory_check:
            self._next_memory_check = elapsed + _MEMORY_CHECK_SECONDS
            if self.available() < 0:
                raise self.out_of_memory()
            if self.on_poll:
                self.on_poll()

    def available(self) -> int:
        """The bytes that may still be used."""
        resident = resident_memory()
        if self._baseline is None:
            self._baseline = resident
        return self.memory - max(0, resident - self._baseline)

    def reserve(self, size: int) -> None:
        """Refuse, before it is made, an allocation of ``size`` bytes that would pass the limit."""
        if size >= _SMALL_REQUEST and size > self.available():
            raise self.out_of_memory()

    def out_of_memory(self) -> LimitExceeded:
        return LimitExceeded(f"the memory limit of {self.memory / (1 << 20):,.0f} MiB was reached")


@cache
def physical_memory() -> int:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return 8 << 30


def resident_memory() -> int:
    """The resident set in bytes; its peak where the system tells no more; 0 where it tells nothing."""
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024
