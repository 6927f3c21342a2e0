"""Shows the events of a trace."""

from __future__ import annotations

from collections.abc import Container

from godelpy import TraceEvent
from godelpy.cli.console import paint

_DEEPEST_INDENT = 16

#: The events of coroutining and pruning get a mark in the margin, so they stand out without colour too.
_PORTS = {
    "call": (" ", "bold"),
    "exit": (" ", "green"),
    "redo": (" ", "dim"),
    "fail": (" ", "red"),
    "suspend": ("*", "yellow"),
    "wake": ("*", "cyan"),
    "commit": ("!", "magenta"),
}


def trace_line(event: TraceEvent, colour: bool) -> str:
    mark, style = _PORTS[event.port]
    indent = "  " * min(max(event.depth - 1, 0), _DEEPEST_INDENT)
    line = f"{mark}{event.depth:>3} {indent}{paint(event.port, style, colour)} {event.text}"
    remarks = [event.detail] if event.detail else []
    if event.place and mark != " ":
        remarks.append(f"({event.place})")
    return f"{line}  {paint('% ' + ' '.join(remarks), 'dim', colour)}" if remarks else line


class Spy:
    """Picks out the events of some predicates, with the commits in their statements."""

    def __init__(self, predicates: Container[str]) -> None:
        self._predicates = predicates
        self._running: dict[int, str | None] = {}

    def wants(self, event: TraceEvent) -> bool:
        if event.port == "commit":
            return self._running.get(event.depth - 1) in self._predicates
        if event.port in ("call", "redo"):
            self._running[event.depth] = event.predicate
        return event.predicate in self._predicates
