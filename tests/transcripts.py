"""Runs the command in this process, and gives what a terminal would show."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout
from unittest.mock import patch

from godelpy.cli.main import main

PROMPT = re.compile(r"\[(\w+)\] <- ")


class _Keyboard(io.StringIO):
    """Standard input made of a REPL's prompt lines. Each appears on the screen when it is read."""

    def __init__(self, lines, screen):
        super().__init__("".join(f"{line}\n" for line in lines))
        self._screen = screen

    def readline(self, size=-1):
        line = super().readline(size)
        self._screen.write(line)
        return PROMPT.sub("", line, count=1)


def transcript(arguments, typed=()):
    """The exit status, and the typed lines, standard output and standard error in the order they came."""
    screen = io.StringIO()
    with (
        patch("godelpy.COMPILED", True),  # keeps the note on interpreted engines out
        patch("sys.stdin", _Keyboard(typed, screen)),
        redirect_stdout(screen),
        redirect_stderr(screen),
    ):
        return main(arguments), screen.getvalue()
