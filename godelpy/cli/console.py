"""Standard output for answers, and standard error for everything else."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from godelpy import Diagnostic, EvaluationError, GodelError, ProgramError, Statistics
from godelpy.cli.status import Status, status_of

#: Work shows its progress once it has been silent for this long.
QUIET_SECONDS = 2.0

_REDRAW_SECONDS = 0.1
_UNBUFFERED_WRITES = 100
_CODES = {
    "bold": "1",
    "dim": "2",
    "red": "1;31",
    "green": "1;32",
    "yellow": "1;33",
    "magenta": "1;35",
    "cyan": "1;36",
}


class OutputFailed(BaseException):
    """Standard output takes no more. Like an interrupt, this ends the command and not just one goal."""


def has_colour(stream: TextIO) -> bool:
    return _has_cursor(stream) and not os.environ.get("NO_COLOR")


def _has_cursor(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if colour else text


class Console:
    """Keeps the two streams in order, and a line of progress out of their way."""

    def __init__(self) -> None:
        self.colour = has_colour(sys.stderr)
        self._screen = sys.stderr if _has_cursor(sys.stderr) else None
        self._writes = 0
        self._next_progress = 0.0
        self._showing_progress = self._within_line = False

    def write(self, text: str) -> None:
        """Write to standard output. A flood of answers is buffered, and ``progress`` then flushes it."""
        self._writes += 1
        try:
            if self._within_line:
                sys.stdout.write("\n")
            sys.stdout.write(text)
        except OSError as error:
            raise OutputFailed from error
        if self._writes <= _UNBUFFERED_WRITES:
            self.flush()

    def flush(self) -> None:
        try:
            sys.stdout.flush()
        except OSError as error:
            raise OutputFailed from error

    def say(self, text: str) -> None:
        """Write a line to standard error."""
        self.flush()
        sys.stderr.write("\n" * self._within_line + text + "\n")
        sys.stderr.flush()

    def remark(self, label: str, style: str, text: str) -> None:
        self.say(f"{paint(label, style, self.colour)}: {text}")

    def note(self, text: str) -> None:
        """A remark, which may call itself a warning."""
        if text.startswith("warning: "):
            self.remark("warning", "yellow", text.removeprefix("warning: "))
        else:
            self.remark("note", "cyan", text)

    def diagnose(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.say(diagnostic.render(self.colour))

    def attempt(self, work: Callable[[], Status]) -> Status:
        """Do some work. If it fails, say why, and give the status of the failure."""
        try:
            return work()
        except BrokenPipeError as error:
            raise OutputFailed from error
        except Exception as error:
            return self.report(error)

    def report(self, error: Exception) -> Status:
        if isinstance(error, ProgramError):
            self.diagnose(error.diagnostics)
        elif isinstance(error, EvaluationError):
            self.diagnose([error.diagnostic])
        elif isinstance(error, GodelError) and ": error[" in str(error):  # it has its place already
            self.say(str(error))
        elif isinstance(error, GodelError):
            self.remark("error", "red", str(error))
        elif isinstance(error, MemoryError):
            self.remark("error", "red", "the machine ran out of memory")
        elif os.environ.get("GODEL_DEBUG"):
            import traceback

            self.say("".join(traceback.format_exception(error)).rstrip())
        else:
            self.remark("internal error", "red", f"{type(error).__name__}: {error}")
            self.remark("  hint", "green", "this is a bug in godelpy; set GODEL_DEBUG=1 to see where it is")
        return status_of(error)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Within this, ``progress`` may be called, and what a program writes to the terminal is noticed."""
        streams = sys.stdout, sys.stderr
        self._writes, self._next_progress = 0, time.monotonic() + QUIET_SECONDS
        sys.stdout, sys.stderr = (_Watched(s, self._before_text) if s.isatty() else s for s in streams)
        try:
            yield
        finally:
            if self._within_line:
                self.write("")
            self.hide_progress()
            sys.stdout, sys.stderr = streams
            self.flush()

    def progress(self, stats: Statistics) -> None:
        self.flush()
        if self._screen and not self._within_line and time.monotonic() >= self._next_progress:
            self._next_progress = time.monotonic() + _REDRAW_SECONDS
            self._showing_progress = True
            # Line wrap is off meanwhile, so that one carriage return always finds the start.
            self._screen.write(f"\r\x1b[?7l{paint(_progress_text(stats), 'dim', self.colour)}\x1b[K\x1b[?7h")
            self._screen.flush()

    def hide_progress(self) -> None:
        self._next_progress = time.monotonic() + QUIET_SECONDS
        if self._screen and self._showing_progress:
            self._showing_progress = False
            self._screen.write("\r\x1b[K")
            self._screen.flush()

    def _before_text(self, text: str) -> None:
        self.hide_progress()
        self._within_line = not text.endswith("\n")


def _progress_text(stats: Statistics) -> str:
    parts = [f"{stats.seconds:.0f} s"]
    if stats.rounds or stats.derived:
        parts += [f"round {stats.rounds:,}", f"{stats.derived:,} tuples"]
    if stats.inferences:
        parts.append(f"{stats.inferences:,} inferences")
    if stats.stratum:
        parts.append(f"stratum {stats.stratum}")
    return ", ".join(parts)


class _Watched:
    """A terminal stream that announces what is about to be written to it."""

    def __init__(self, stream: TextIO, announce: Callable[[str], None]) -> None:
        self._stream = stream
        self._announce = announce

    def write(self, text: str) -> int:
        if text:
            self._announce(text)
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
