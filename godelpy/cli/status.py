"""Exit statuses, and the one that each failure gets."""

from __future__ import annotations

from enum import IntEnum

from godelpy import EvaluationError, Floundered, GodelError, LimitExceeded


class Status(IntEnum):
    """Of several statuses, the highest counts."""

    ANSWERED = 0
    NO_ANSWER = 1
    REJECTED = 2
    FLOUNDERED = 3
    STOPPED = 4
    INTERRUPTED = 130


class UsageError(GodelError):
    """The command line, or a command of the REPL, cannot be followed."""


def status_of(error: Exception) -> Status:
    if isinstance(error, Floundered):
        return Status.FLOUNDERED
    if isinstance(error, GodelError) and not isinstance(error, (EvaluationError, LimitExceeded)):
        return Status.REJECTED
    return Status.STOPPED
