"""The REPL: at a terminal, or reading a script."""

from __future__ import annotations

import io
import sys
from argparse import Namespace

from godelpy.cli.console import Console
from godelpy.cli.entries import all_entries, split
from godelpy.cli.repl.commands import follow
from godelpy.cli.repl.session import Session
from godelpy.cli.status import Status


def start(options: Namespace, console: Console) -> Status:
    if sys.stdin.isatty():
        from godelpy.cli.repl.terminal import converse

        return converse(options, console)
    return _read_script(Session(options, console, options.target))


def _read_script(session: Session) -> Status:
    """Follow each entry as soon as it is whole, so that another program can hold a dialogue through pipes."""
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="surrogateescape")
    status, pending, at_end = Status.ANSWERED, "", False
    while not at_end:
        line = sys.stdin.readline()
        pending, at_end = pending + line, not line
        if at_end or "." in line or ";" in line or pending.lstrip().startswith(";"):
            entries, pending = (all_entries(pending), "") if at_end else split(pending)
            for entry in entries:
                status = max(status, follow(session, entry))
                if session.finished:
                    return status
    return status
