"""Runs goals of one checked program on the machine and the engine, each of which may call the other."""

from __future__ import annotations

import _thread
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from godelpy.api.answers import Heading, floundering
from godelpy.compiler.linker import Linker
from godelpy.datalog.analysis import Analysis
from godelpy.engine.database import Database
from godelpy.engine.evaluation import Evaluation
from godelpy.language.diagnostics import Diagnostic
from godelpy.language.errors import EvaluationError, GodelError
from godelpy.language.limits import Limits
from godelpy.language.literals import Call, Clause
from godelpy.language.modules import CheckedProgram, Goal
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Value, Var, is_value
from godelpy.machine.search import Search
from godelpy.machine.state import Machine
from godelpy.primitives.interface import Context

#: A machine that has grown beyond this many cells is not kept for the next goal.
_LARGEST_IDLE_MACHINE = 1 << 21


@dataclass(frozen=True, eq=False)
class Prepared:
    """A checked goal. The head of each of its ``clauses`` is the shown variables, then the other given ones."""

    goal: Goal
    heading: Heading
    warnings: tuple[Diagnostic, ...]
    clauses: dict[tuple[str, ...], Clause] = field(default_factory=dict)


class Runtime:
    """Whoever runs a goal holds ``lock``, one step at a time."""

    def __init__(self, program: CheckedProgram, analysis: Analysis) -> None:
        self.program = program
        self.analysis = analysis
        self.lock = _thread.RLock()
        #: Whether a goal is at work. It is set and cleared in line, since Ctrl-C can strike at the start of any call.
        self.busy = False
        self._linkers: dict[tuple[str, bool], tuple[Linker, list[Machine]]] = {}
        self._calls: dict[Call, Clause] = {}

    def require_idle(self) -> None:
        """A goal's callbacks run while the cores hold pointers into code and tables, which another goal could move."""
        if self.busy:
            raise GodelError("a goal cannot run from within a callback of a goal of the same program")

    def linker(self, strategy: str, traced: bool) -> tuple[Linker, list[Machine]]:
        """The code for a strategy, and the idle machines that have it loaded."""
        key = strategy if strategy in ("auto", "top-down") else "magic", traced
        if key not in self._linkers:
            self._linkers[key] = Linker(self.program, lambda s: self.analysis.runs_bottom_up(s, strategy), traced), []
        return self._linkers[key]

    def forget_code(self) -> None:
        """Let go of what old goals compiled to. Goals that are running keep theirs."""
        self._linkers = {}

    def system_symbol(self, module: str, name: str, arity: int) -> Symbol:
        return next(s for s in self.program.modules[module].local.named(name) if s.result and s.arity == arity)

    def clause_calling(self, call: Call) -> Clause:
        if call not in self._calls:
            args = tuple(Var(arg.name if isinstance(arg, Var) else "_") for arg in call.args)
            self._calls[call] = Clause(args, (Call(call.symbol, args, call.span, call.domain),), call.span)
        return self._calls[call]


class Run:
    """What one goal uses while it lasts."""

    def __init__(
        self,
        runtime: Runtime,
        database: Database,
        strategy: str,
        engine: str,
        limits: Limits,
        note: Callable[[str], None],
    ) -> None:
        self.runtime = runtime
        self.strategy = strategy
        self.context = Context(limits, runtime.system_symbol)
        self.evaluation = Evaluation(database, strategy, engine, limits, self.call_top_down, note)
        if engine != "memory":
            from godelpy.sql.engines import call_in_sql

            self.evaluation.other_engine = call_in_sql
        self._finished_inferences = 0
        self._searches: dict[Search, list[Machine]] = {}

    @property
    def inferences(self) -> int:
        return self._finished_inferences + sum(search.machine.inferences for search in self._searches)

    def start(self, clause: Clause, args: Sequence[Value | None], tracer: Any = None) -> Search:
        linker, idle = self.runtime.linker(self.strategy, tracer is not None)
        descriptor = linker.goal(clause, frozenset([n for n, arg in enumerate(args) if arg is None]))
        machine = idle.pop() if idle else Machine(linker.image, self.context.limits)
        search = Search(machine, descriptor, args, self.context, self.evaluation, tracer)
        self._searches[search] = idle
        return search

    def finish(self, search: Search) -> None:
        idle, machine = self._searches.pop(search), search.machine
        self._finished_inferences += machine.inferences
        machine.host = machine.tracer = machine.rows = machine.notes = None
        machine.boxes = []
        if machine.capacity + machine.frames.size + machine.choices.size + machine.trail.size < _LARGEST_IDLE_MACHINE:
            idle.append(machine)

    def close(self) -> None:
        """Release the machines and close the files. Every file is closed, even if one fails to."""
        for search in list(self._searches):
            self.finish(search)
        cleanups, self.context.cleanups = self.context.cleanups, []
        failure = None
        for cleanup in cleanups:
            try:
                cleanup()
            except EvaluationError as error:
                failure = failure or error
        if failure:
            raise failure

    def call_top_down(self, call: Call, args: Sequence[Value | None]) -> Iterator[Sequence[Value]]:
        """The answers of a call that a bottom-up rule makes. They must be ground."""
        clause = self.runtime.clause_calling(call)
        search = self.start(clause, args)
        try:
            while search.advance():
                branch, name = search.branch(), call.symbol.name
                if branch.waiting:
                    report = floundering(Heading((), self.runtime.program.main.goal_scope), (), branch.waiting)
                    reasons = "; ".join(literal.diagnostic.message for literal in report.literals)
                    raise EvaluationError(f"{name} floundered in a bottom-up rule: {reasons}", call.span, "floundered")
                if not all(map(is_value, branch.values)):
                    raise EvaluationError(f"{name} gave a bottom-up rule an answer that is not ground", call.span)
                yield branch.values  # type: ignore[misc]
        finally:
            if search in self._searches:
                self.finish(search)
