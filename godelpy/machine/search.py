"""One goal on one machine: its branches, and the services that the machine calls back for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any, Protocol

from godelpy.language.limits import Limits
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Term, Value, Var
from godelpy.machine import access
from godelpy.machine import opcodes as op
from godelpy.machine.floundering import Waiting, waiting_literal
from godelpy.machine.integers import narrowest_variable, solve_in_full, solve_on_credit
from godelpy.machine.loop import run
from godelpy.machine.state import Machine
from godelpy.primitives.interface import Context, Row

if TYPE_CHECKING:
    from godelpy.machine.rationals import RationalSolver

#: A range this narrow is enumerated without first solving the equations that were put off.
_NARROW_RANGE = 1000

LinearConstraint = tuple[dict[Var, int | Fraction], str, int | Fraction]


class Relations(Protocol):
    """The machine's view of the database. ``args`` has None for each argument that is not ground."""

    def answers(self, symbol: Symbol, args: Sequence[Value | None]) -> Iterable[Row] | None:
        """The answers of a call, computed bottom-up; None if the call is not safe."""

    def stored(self, symbol: Symbol, args: Sequence[Value | None]) -> Iterable[Row]:
        """The matching rows of an INPUT predicate's data."""


@dataclass(frozen=True, slots=True)
class Branch:
    """The end of a branch: an answer, unless literals are still ``waiting``."""

    values: Sequence[Term]
    constraints: Sequence[LinearConstraint] = ()
    waiting: Sequence[Waiting] = ()


class Search:
    def __init__(
        self,
        machine: Machine,
        descriptor: int,
        args: Sequence[Value | None],
        context: Context,
        relations: Relations,
        tracer: Any = None,
    ) -> None:
        self.machine = machine
        self.context = context
        self.relations = relations
        self._rationals: RationalSolver | None = None
        machine.host, machine.tracer = self, tracer
        self._next = access.start(machine, descriptor, args, context.limits)

    @property
    def limits(self) -> Limits:
        return self.context.limits

    def advance(self) -> bool:
        """Run to the end of the next branch. False if there is none."""
        address, self._next = self._next, op.FAIL
        return run(self.machine, address)

    @property
    def floundered(self) -> bool:
        return self.machine.waiting > 0

    def branch(self) -> Branch:
        """Where ``advance`` has stopped."""
        m = self.machine
        variables: dict[int, Var] = {}
        values = [access.term_of(m, cell, variables) for cell in access.goal_parts(m, m.goal)[1]]
        if m.waiting:
            return Branch(values, (), [waiting_literal(m, s, variables) for s in access.suspensions_since(m, 0)])
        if not self._rationals or not variables:
            return Branch(values)
        return Branch(
            values,
            [
                ({variables.setdefault(cell, Var("_")): c for cell, c in terms.items()}, relation, constant)
                for terms, relation, constant in self._rationals.project(list(variables))
            ],
        )

    # What the machine and its procedures call.

    @property
    def rationals(self) -> RationalSolver:
        if self._rationals is None:
            from godelpy.machine.rationals import RationalSolver

            self._rationals = RationalSolver(self.machine)
        return self._rationals

    def unknown_bound(self, unknown: int, cell: int) -> bool:
        return self.rationals.bound(unknown, cell)

    def solve_equations(self, suspension: int) -> bool:
        return solve_on_credit(self.machine, suspension)

    def solve_equations_on(self, variable: int) -> bool:
        return solve_in_full(self.machine, access.suspensions_on(self.machine, variable))

    def waiting_literals(self, since: int) -> list[Waiting]:
        variables: dict[int, Var] = {}
        return [waiting_literal(self.machine, s, variables) for s in access.suspensions_since(self.machine, since)]

    def last_resort(self, since: int) -> tuple[Sequence[int], Iterable[Row], int] | None:
        """Variables, rows of values to try for them, and the scope that this choice belongs to."""
        m = self.machine
        suspensions = access.suspensions_since(m, since)
        narrowest = narrowest_variable(m, suspensions)
        if narrowest is None or (m.unsolved_system and narrowest[2] - narrowest[1] > _NARROW_RANGE):
            if not solve_in_full(m, suspensions):
                return (), (), m.scope
            if m.woken.top:
                return (), [()], m.scope
        if narrowest:
            # The choice is inside a commit only if every literal that waits for the variable is.
            variable, low, high = narrowest
            scopes = [access.suspension_parts(m, s)[2] for s in access.suspensions_on(m, variable)]
            scope = reduce(lambda first, second: access.common_scope(m, first, second), scopes)
            return [variable], zip(range(low, high + 1), strict=True), scope
        for suspension in suspensions:
            goal, _, scope = access.suspension_parts(m, suspension)
            descriptor, cells = access.goal_parts(m, goal)
            if resort := m.image.procedures[descriptor].last_resort(m, cells):
                return *resort, scope
        return None
