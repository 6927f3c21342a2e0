"""The streams of a running goal: the standard ones, and the files that it has opened."""

from __future__ import annotations

import errno
import sys
from collections.abc import Callable
from contextlib import ExitStack
from itertools import count
from typing import Literal, TextIO, cast
from weakref import WeakKeyDictionary

from godelpy.language.errors import EvaluationError
from godelpy.language.limits import Limits
from godelpy.language.terms import Struct, Term
from godelpy.primitives.interface import Context

#: The local functions of IO that make a stream of a file's number.
INPUT_FILE, OUTPUT_FILE = "InputFile", "OutputFile"

#: The limits are polled after this many characters of one read.
_CHUNK = 1 << 16

#: Numbers are never reused, so a stream that outlives its goal cannot stand for another file.
_file_numbers = count(1)

#: What was read from a standard input and put back. It belongs to the stream, not to one goal.
_put_back: WeakKeyDictionary[TextIO, list[str]] = WeakKeyDictionary()


def _failure(action: str, name: str, error: Exception) -> EvaluationError:
    if isinstance(error, UnicodeDecodeError):
        return EvaluationError(f"cannot {action} {name}: it is not {error.encoding.upper()} text")
    return EvaluationError(f"cannot {action} {name}: {getattr(error, 'strerror', None) or error}")


class Reader:
    """A text stream with look-ahead. ``ahead`` holds the characters put back, the next one last."""

    def __init__(self, file: TextIO, name: str, limits: Limits, ahead: list[str]) -> None:
        self.file = file
        self.name = name
        self._limits = limits
        self._ahead = ahead

    def _fetch(self, read: Callable[[int], str], size: int) -> str:
        if self._ahead:
            return self._ahead.pop()
        try:
            return read(size)
        except (OSError, ValueError) as error:
            raise _failure("read", self.name, error) from None

    def character(self) -> str:
        """The next character, or the empty string at the end."""
        return self._fetch(self.file.read, 1)

    def peek(self) -> str:
        self._ahead.append(self.character())
        return self._ahead[-1]

    def put_back(self, text: str) -> None:
        self._ahead += text[::-1]

    def accept(self, characters: str) -> str:
        """Read the next character if it is one of these."""
        return self.character() if (found := self.peek()) and found in characters else ""

    def run_of(self, wanted: Callable[[str], bool]) -> str:
        """Read for as long as the characters are wanted."""
        run = []
        while (found := self.character()) and wanted(found):
            run.append(found)
            if not len(run) % _CHUNK:
                self._limits.poll()
        self._ahead.append(found)
        return "".join(run)

    def line(self) -> str:
        """The rest of the line, with its line end."""
        pieces = [self._fetch(self.file.readline, _CHUNK)]
        while pieces[-1] and pieces[-1][-1] not in "\r\n":
            self._limits.poll()
            pieces.append(self._fetch(self.file.readline, _CHUNK))
        if pieces[-1].endswith("\r"):
            pieces.append(self.accept("\n"))
        return "".join(pieces)

    def close(self) -> None:
        self.file.close()


class Writer:
    """A text stream to write to. A broken pipe on StdOut is left for the caller to end quietly on."""

    def __init__(self, file: TextIO, name: str) -> None:
        self.file = file
        self.name = name

    def _attempt(self, action: Callable[..., object], *args: str) -> None:
        try:
            action(*args)
        except (OSError, ValueError) as error:
            if isinstance(error, BrokenPipeError) and self.name == "StdOut":
                raise
            raise _failure("write to", self.name, error) from None

    def write(self, text: str) -> None:
        self._attempt(self.file.write, text)

    def flush(self) -> None:
        self._attempt(self.file.flush)

    def close(self) -> None:
        self._attempt(self.file.close)


class Streams:
    """Finds the reader or writer that a stream term stands for."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._files: dict[Term, Reader | Writer] = {}  # by number
        self._stdin: Reader | None = None
        self._at_terminal = False
        context.cleanups.append(self._close_all)

    @staticmethod
    def of(context: Context) -> Streams:
        streams = context.resources.get("IO")
        if not isinstance(streams, Streams):
            streams = context.resources["IO"] = Streams(context)
        return streams

    def open(self, path: str, mode: Literal["r", "w", "a"]) -> Struct | None:
        """A stream for the file, or None if it cannot be opened."""
        name = f'"{path}"'
        try:
            file = open(path, mode, encoding="utf-8", newline="")  # noqa: SIM115
        except (OSError, ValueError) as error:
            if getattr(error, "errno", None) in (errno.EMFILE, errno.ENFILE):  # no fault of this file
                raise _failure("open", name, error) from None
            return None
        function = self._context.symbol("IO", INPUT_FILE if mode == "r" else OUTPUT_FILE, 1)
        stream = Struct(function, (next(_file_numbers),))
        self._files[stream.args[0]] = (
            Reader(file, name, self._context.limits, []) if mode == "r" else Writer(file, name)
        )
        return stream

    def reader(self, stream: Struct) -> Reader:
        if stream.args:
            return cast(Reader, self._file(stream))
        file = self._standard("StdIn")
        if self._stdin is None or self._stdin.file is not file:
            self._stdin = Reader(file, "StdIn", self._context.limits, _put_back.setdefault(file, []))
            self._at_terminal = file.isatty()
        if self._at_terminal:  # so that a prompt shows before the wait for its reply
            Writer(self._standard("StdOut"), "StdOut").flush()
        return self._stdin

    def writer(self, stream: Struct) -> Writer:
        if stream.args:
            return cast(Writer, self._file(stream))
        return Writer(self._standard(stream.symbol.name), stream.symbol.name)

    def close(self, stream: Struct) -> None:
        """Close a file. The standard streams stay open."""
        if stream.args:
            file = self._file(stream)
            del self._files[stream.args[0]]
            file.close()

    def _file(self, stream: Struct) -> Reader | Writer:
        file = self._files.get(stream.args[0])
        if file is None:
            raise EvaluationError("the stream has been closed")
        return file

    def _standard(self, name: str) -> TextIO:
        file: TextIO | None = getattr(self._context, name.lower()) or getattr(sys, name.lower())
        if file is None or getattr(file, "closed", False):
            raise EvaluationError(f"{name} is closed")
        return file

    def _close_all(self) -> None:
        """Close every file, even if closing one of them fails."""
        with ExitStack() as closing:
            while self._files:
                closing.callback(self._files.popitem()[1].close)
