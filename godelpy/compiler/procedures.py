"""The kinds of procedure, and how each is compiled or run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from godelpy.constraints.linear_forms import LinearForm, simplified
from godelpy.language import builtin
from godelpy.language.errors import EvaluationError
from godelpy.language.literals import Constraint
from godelpy.language.nesting import deep_recursion
from godelpy.language.sets import SetValue
from godelpy.language.symbols import Symbol
from godelpy.language.terms import DIVISIONS, Struct, Term, Var, is_value, may_raise, open_subterms
from godelpy.machine import access
from godelpy.machine import opcodes as op
from godelpy.machine.image import Procedure
from godelpy.machine.integers import IntegerRule
from godelpy.machine.layout import D_ARITY, D_ENTRY
from godelpy.machine.rows import FactTable
from godelpy.machine.state import Machine
from godelpy.primitives.interface import Primitive, Row


class Compiled(Procedure):
    """``make`` adds the procedure's code to the image, given its descriptor, and returns the address."""

    def __init__(self, make: Callable[[int], int], symbol: Symbol | None = None) -> None:
        self.make = make
        self.symbol = symbol

    @deep_recursion
    def compile(self) -> int:
        return self.make(self.descriptor)


class WaitingConstraint(Compiled):
    def __init__(self, make: Callable[[int], int], constraint: Constraint, parameters: Sequence[Var]) -> None:
        super().__init__(make)
        self.constraint, self.parameters = constraint, parameters

    def sides(self, machine: Machine, cells: Sequence[int]) -> tuple[Term, Term, dict[Var, int]]:
        """Both sides as they stand, and the cell of each of their variables."""
        variables: dict[int, Var] = {}
        terms = {p: access.term_of(machine, cell, variables) for p, cell in zip(self.parameters, cells, strict=True)}
        try:
            left, right = (simplified(t, terms, machine.limits) for t in (self.constraint.left, self.constraint.right))
        except EvaluationError as error:
            error.locate(self.constraint.span)
            raise
        return left, right, {variable: cell for cell, variable in variables.items()}

    def last_resort(self, machine: Machine, cells: Sequence[int]) -> tuple[Sequence[int], Iterable[Row]] | None:
        """A division by zero need wait no longer for what is divided."""
        if may_raise(self.constraint.left) or may_raise(self.constraint.right):
            for term in open_subterms(self.sides(machine, cells)[:2]):
                if isinstance(term, Struct) and term.symbol.name in DIVISIONS and term.args[1] == 0:
                    raise EvaluationError("division by zero", self.constraint.span)
        return None


class IntegerConstraint(WaitingConstraint):
    def __init__(self, make: Callable[[int], int], constraint: Constraint, parameters: Sequence[Var]) -> None:
        super().__init__(make, constraint, parameters)
        self.rule = IntegerRule(constraint, parameters)


class PrimitiveCall(Compiled):
    def __init__(self, make: Callable[[int], int], symbol: Symbol, primitive: Primitive) -> None:
        super().__init__(make, symbol)
        self.primitive = primitive
        self.arity = symbol.arity

    def run(self, machine: Machine) -> Iterable[Row]:
        try:
            return self.primitive(machine.host.context, *access.argument_values(machine, self.arity))
        except EvaluationError as error:
            if site := machine.image.sites.get(machine.site):
                error.locate(site.literal.span)
            raise


class Facts(Compiled):
    def __init__(self, make: Callable[[int], int], rows: list[Any]) -> None:
        super().__init__(make)
        self.table = FactTable(rows, len(rows[0]))

    def run(self, machine: Machine) -> Iterable[Row]:
        return self.table.matching(machine)  # type: ignore[no-any-return]


class StoredRows(Compiled):
    """The data of an INPUT predicate that runs top-down."""

    symbol: Symbol

    def run(self, machine: Machine) -> Iterable[Row]:
        return machine.host.relations.stored(self.symbol, access.argument_values(machine, self.symbol.arity))  # type: ignore[no-any-return]


class BottomUp(Compiled):
    """A call that is not safe goes to the procedure ``top_down``, or waits if there is none."""

    symbol: Symbol

    def __init__(self, make: Callable[[int], int], symbol: Symbol, top_down: int | None) -> None:
        super().__init__(make, symbol)
        self.top_down = top_down

    def run(self, machine: Machine) -> Iterable[Row] | int:
        rows: Iterable[Row] | None = machine.host.relations.answers(
            self.symbol, access.argument_values(machine, self.symbol.arity)
        )
        if rows is not None:
            return rows
        access.catch_up(machine)  # the engine may have run other machines, which compile
        if self.top_down is None:
            return access.suspend_call(machine, self.descriptor)
        machine.inferences += 1
        return machine.image.code[self.top_down + D_ENTRY]


class Floundered(Compiled):
    """Stands for a negation, condition or set that could not be decided."""

    def run(self, machine: Machine) -> int:
        notes, machine.notes = machine.notes, None
        return access.suspend_call(machine, self.descriptor, notes or [])


class RationalConstraint(WaitingConstraint):
    def __init__(
        self, make: Callable[[int], int], constraint: Constraint, parameters: Sequence[Var], satisfied: int
    ) -> None:
        super().__init__(make, constraint, parameters)
        self.satisfied = satisfied

    @cached_property
    def form(self) -> LinearForm | None:
        from godelpy.machine.rationals import fixed_form

        return fixed_form(self.constraint)

    def run(self, machine: Machine) -> int:
        try:
            return machine.host.rationals.constrain(  # type: ignore[no-any-return]
                self.constraint, self.form, self.parameters, self.descriptor, self.satisfied
            )
        except EvaluationError as error:
            error.locate(self.constraint.span)
            raise


class Equation(WaitingConstraint):
    """An equation on floats, strings or sets whose evaluated side is not ground."""

    def run(self, machine: Machine) -> int:
        # Other floats may be solutions too, and inside a barrier they would matter.
        if self.constraint.domain is builtin.FLOAT and not access.in_barrier(machine):
            from godelpy.machine.inversion import float_solution

            left, right, cells = self.sides(
                machine, access.argument_cells(machine, machine.image.code[self.descriptor + D_ARITY])
            )
            if isinstance(left, float) and (solution := float_solution(right, left, machine.limits)):
                access.unify_value(machine, cells[solution[0]], solution[1])
                return op.AT_PROCEED
        return access.suspend_call(machine, self.descriptor)

    def last_resort(self, machine: Machine, cells: Sequence[int]) -> tuple[Sequence[int], Iterable[Row]] | None:
        from godelpy.machine.inversion import set_matches, string_splits

        left, right, places = self.sides(machine, cells)
        if not is_value(left) or not isinstance(left, (str, SetValue)):
            return super().last_resort(machine, cells)
        limits = machine.limits
        solutions = string_splits(right, left, limits) if isinstance(left, str) else set_matches(right, left, limits)
        if solutions is None:
            return None
        return list(places.values()), ([solution.get(v) for v in places] for solution in solutions)  # type: ignore[misc]
