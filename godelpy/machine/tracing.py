"""Turns what a machine does into events in the user's own terms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from godelpy.language.source import NOWHERE, Span
from godelpy.language.terms import Var
from godelpy.machine import access
from godelpy.machine import opcodes as op
from godelpy.machine.floundering import Activation, Waiting, activation, waiting_literal
from godelpy.machine.layout import D_ARITY, NONVAR
from godelpy.machine.state import Machine

PORTS = ("call", "exit", "redo", "fail")


@dataclass(frozen=True)
class Step:
    """``port`` is one of ``PORTS``, ``suspend``, ``wake`` or ``commit``."""

    port: str
    depth: int
    span: Span
    literal: Activation | None = None
    waiting: Waiting | None = None
    #: For a commit: the statements that it dropped, and how many other choice points.
    dropped: tuple[Span, ...] = ()
    others: int = 0


class Tracer:
    """Only code compiled for tracing reports ports, so an ordinary run pays nothing for them."""

    def __init__(self, report: Callable[[Step], None]) -> None:
        self.report = report
        self.depth = 0
        #: The Var for each variable's cell. Watching a variable gives it a new cell, so all its cells are kept.
        self.variables: dict[int, Var] = {}
        self._collections = 0
        self._resumptions: list[tuple[int, int]] = []

    def known_variables(self, m: Machine) -> dict[int, Var]:
        if m.collections != self._collections:  # the collector has moved them
            self._collections, self.variables = m.collections, {}
        top = access.exchange_traced_top(m)
        self.variables = {cell: variable for cell, variable in self.variables.items() if cell >> 4 < top}
        for cell, variable in list(self.variables.items()):
            if not (now := access.dereferenced(m, cell)) & NONVAR:
                self.variables.setdefault(now, variable)
        return self.variables

    def port(self, m: Machine, descriptor: int, port: int, depth: int) -> int:
        """Returns the depth of the call, which the code keeps for its other ports."""
        name = PORTS[port]
        if name == "call":
            depth = self.depth + 1
        self.depth = depth if name in ("call", "redo") else depth - 1
        cells = access.argument_cells(m, m.image.code[descriptor + D_ARITY])
        literal = activation(m, descriptor, cells, m.site if name == "call" else 0, self.known_variables(m))
        self.report(Step(name, depth, literal.span, literal))
        return depth

    def suspended(self, m: Machine, suspension: int) -> None:
        waiting = waiting_literal(m, suspension, self.known_variables(m))
        self.report(Step("suspend", self.depth + 1, waiting.literal.span, waiting.literal, waiting))

    def woken(self, m: Machine, goal: int, site: int) -> None:
        literal = activation(m, *access.goal_parts(m, goal), site, self.known_variables(m))
        self.report(Step("wake", self.depth + 1, literal.span, literal))

    def pruned(self, before: int, after: int) -> None:
        self._resumptions.append((before, after))

    def committed(self, m: Machine, address: int) -> None:
        image, dropped, others = m.image, [], 0
        for before, after in self._resumptions:
            kept = image.untried(after)
            dropped += [span for span in image.untried(before) if span not in kept]
            is_ours = (
                image.code[before] == op.ALTERNATIVE and image.code[before + 2 + image.code[before + 1]] == op.TRACE
            )
            others += not image.untried(before) and not is_ours
        self._resumptions = []
        site = image.sites.get(address)
        if site and site.literal.span.source.is_system:
            return
        self.report(
            Step("commit", self.depth + 1, site.literal.span if site else NOWHERE, None, None, tuple(dropped), others)
        )
