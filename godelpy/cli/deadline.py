"""A backstop for the time limit."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable
from typing import Any, TypeVar

from godelpy import LimitExceeded

T = TypeVar("T")

#: The engines get this long to stop by themselves, which leaves their state in better order.
_GRACE_SECONDS = 0.25


class Deadline:
    """Stops what the engines' own checks cannot: one huge multiplication, say, or the printing of answers.

    Python handles signals inside its big-number operations, so a timer's handler can raise there.
    """

    def __init__(self, seconds: float | None) -> None:
        self._seconds = seconds
        self._start = time.monotonic()
        self._held = False
        self._restore: Any = None

    def __enter__(self) -> Deadline:
        if self._seconds is not None and hasattr(signal, "setitimer"):
            try:
                self._restore = signal.signal(signal.SIGALRM, self._on_alarm) or signal.SIG_DFL
            except ValueError:  # only the main thread has signals
                return self
            signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS, _GRACE_SECONDS)
        return self

    def __exit__(self, *exception: object) -> None:
        self._disarm()

    def _disarm(self) -> None:
        self._held = True
        if self._restore is not None:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, self._restore)

    def excluding(self, wait: Callable[..., T], *args: Any) -> T:
        """Wait for a reader or a user, off the clock. So no line is cut short, either."""
        if self._seconds is None:
            return wait(*args)
        self._check(0)
        self._held, began = True, time.monotonic()
        try:
            return wait(*args)
        finally:
            self._start += time.monotonic() - began
            self._held = False

    def _on_alarm(self, *_: object) -> None:
        if not self._held:
            self._check(_GRACE_SECONDS)

    def _check(self, grace: float) -> None:
        if self._seconds is not None and time.monotonic() - self._start > self._seconds + grace:
            self._disarm()
            raise LimitExceeded(f"the time limit of {self._seconds:g} s was reached")
