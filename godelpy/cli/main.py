"""The ``godel`` command."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, TextIO

import godelpy
from godelpy.cli.commands import COMMANDS
from godelpy.cli.console import Console, OutputFailed
from godelpy.cli.options import parse
from godelpy.cli.status import Status

#: Loading makes many objects and few cycles, so Python's usual 700 would mostly waste time.
_ALLOCATIONS_PER_COLLECTION = 100_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Follow a command line, and return the exit status. With none given, the process is ours to set up."""
    if arguments is not None:
        return _follow(arguments)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Arrow imports NumPy, whose idle threads would spin
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    _prepare_streams()
    status = _follow(sys.argv[1:])
    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except (OSError, KeyboardInterrupt):  # Python would try again as it exits, and complain
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()
    return status


def _prepare_streams() -> None:
    """UTF-8 whatever the locale, and buffered: an unbuffered write that a signal cuts short loses text."""
    sys.stdin = _reopened(sys.stdin, "r", errors="strict")
    sys.stdout = _reopened(sys.stdout, "w", errors="backslashreplace")
    sys.stderr = _reopened(sys.stderr, "w", errors="backslashreplace", buffering=1)


def _reopened(stream: TextIO | None, mode: Literal["r", "w"], errors: str, buffering: int = -1) -> TextIO:
    """``stream`` is None if the caller has closed it."""
    file = os.devnull if stream is None else stream.fileno()
    return open(file, mode, buffering, "utf-8", errors, newline="\n", closefd=stream is None)


def _follow(arguments: Sequence[str]) -> int:
    console = Console()
    try:
        return int(console.attempt(lambda: _dispatch(arguments, console)))
    except KeyboardInterrupt:
        _last_words("interrupted")
        return int(Status.INTERRUPTED)
    except (OutputFailed, OSError) as failure:
        cause = failure.__cause__ or failure
        if isinstance(cause, BrokenPipeError):
            return int(Status.ANSWERED)
        _last_words(f"error: cannot write the output: {getattr(cause, 'strerror', cause)}")
        return int(Status.STOPPED)


def _dispatch(arguments: Sequence[str], console: Console) -> Status:
    try:
        options = parse(arguments)
    except SystemExit:  # after --help or --version
        return Status.ANSWERED
    if not godelpy.COMPILED and options.command != "check" and os.environ.get("GODEL_INTERPRETED", "") in ("", "0"):
        advice = "reinstall godelpy with a C compiler at hand, or set GODEL_INTERPRETED=1 to accept this"
        console.note(f"the engines run interpreted, which is much slower; {advice}")
    return COMMANDS[options.command](options, console)


def _last_words(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr)
