"""Finds where each goal or command ends, in text that may still be being typed."""

from __future__ import annotations

import re

_PIECE = re.compile(r'%[^\n]*|"(?:[^"\\]++|\\.)*+"?|[^\W\d]\w*|[0-9]+\.[0-9]+|\S', re.DOTALL)
_BLANK = re.compile(r"(?:[\s\ufeff]++|%[^\n]*+)*+")
_COMMAND = re.compile(r";[ \t]*([a-z]*)[ \t]*")
_NEXT_COMMAND = re.compile(r"\n(?=;[a-z])")
_EMPTY_LINE = re.compile(r"\n[ \t\r]*\n")
_TAKES_GOAL = ("explain", "why", "type", "t")


def first_word(text: str) -> str:
    """The first word or sign, comments aside."""
    return next((piece[0] for piece in _PIECE.finditer(text) if piece[0][0] != "%"), "")


def split(text: str) -> tuple[list[str], str]:
    """The finished entries of some whole lines, and the start of an unfinished one.

    A goal ends at its full stop. A command ends with its line, but its goal or statement may go on.
    ``;add`` alone on a line takes all up to an empty line. A command cuts short whatever precedes it.
    """
    entries, start = [], 0
    while (start := _after_blanks(text, start)) < len(text):
        end = _command_end(text, start) if text[start] == ";" else _goal_end(text, start)
        if end is None:
            break
        entries.append(text[start:end].strip())
        start = end
    return entries, text[start:]


def all_entries(text: str) -> list[str]:
    """The entries of a text to which no more will be added."""
    entries, rest = split(text + "\n")
    return [*entries, rest.strip()] if rest else entries


def _after_blanks(text: str, start: int) -> int:
    blanks = _BLANK.match(text, start)
    return blanks.end() if blanks else start


def _goal_end(text: str, start: int) -> int | None:
    for piece in _PIECE.finditer(text, start):
        if piece[0] == ".":
            return piece.end()
        if piece.start() > start and _NEXT_COMMAND.match(text, piece.start() - 1):
            return piece.start()
    return None


def _command_end(text: str, start: int) -> int | None:
    command = _COMMAND.match(text, start)
    assert command
    if command[1] == "add" and not text[command.end() :].partition("\n")[0].strip():
        ends = [end.end() for ending in (_EMPTY_LINE, _NEXT_COMMAND) if (end := ending.search(text, start))]
        return min(ends, default=None)
    for line_end in re.compile("\n").finditer(text, start):
        if _NEXT_COMMAND.match(text, line_end.start()) or _is_whole(command[1], text[command.end() : line_end.end()]):
            return line_end.end()
    return None


def _is_whole(command: str, argument: str) -> bool:
    pieces = [piece[0] for piece in _PIECE.finditer(argument) if piece[0][0] != "%"]
    if pieces[-1:] == ["."] or command not in ("add", *_TAKES_GOAL):
        return True
    unclosed = sum(map(pieces.count, "([{")) > sum(map(pieces.count, ")]}"))
    return command != "add" and not unclosed and pieces[-1:] != ["&"]
