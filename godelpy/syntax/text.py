"""Source files, however they were saved."""

from __future__ import annotations

from pathlib import Path

from godelpy.data.decoding import decode
from godelpy.language.diagnostics import Diagnostic, error, warning
from godelpy.language.errors import ProgramError
from godelpy.language.source import Source, Span


def source_of(name: str, text: str) -> Source:
    return Source(name, text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def read_source(path: Path, report: list[Diagnostic]) -> Source:
    try:
        text, guessed = decode(path.read_bytes())
    except (OSError, ValueError) as fault:
        raise ProgramError([unreadable(str(path), getattr(fault, "strerror", None) or str(fault))]) from None
    source = source_of(str(path), text)
    if guessed:
        first = next((i for i, character in enumerate(source.text) if not character.isascii()), 0)
        message = "this file is not UTF-8 or UTF-16, so it is read as Windows-1252"
        report.append(warning("encoding", message, Span(source, first, first + 1), "save it as UTF-8"))
    return source


def unreadable(name: str, reason: str, hint: str | None = None) -> Diagnostic:
    return error("unreadable-file", f"cannot read {name}: {reason}", Span(Source(name, ""), 0, 0), hint)
