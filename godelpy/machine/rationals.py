"""Connects rational constraints to the simplex store.

The store has a trail of its own. The heap records how much of it belongs to the current branch,
and the store is wound back to there whenever it is next used, so backtracking pays nothing for it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from godelpy.constraints.linear_forms import LinearForm, difference, simplified
from godelpy.constraints.simplex import Store
from godelpy.language.arithmetic import holds
from godelpy.language.literals import Constraint
from godelpy.language.terms import Struct, Var, open_subterms, rational
from godelpy.machine import access
from godelpy.machine import opcodes as op
from godelpy.machine.state import Machine

Projected = tuple[dict[int, int | Fraction], str, int | Fraction]


class RationalSolver:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.store = Store(machine.limits.poll)

    def constrain(
        self, constraint: Constraint, form: LinearForm | None, parameters: Sequence[Var], waiting: int, satisfied: int
    ) -> int:
        """Run the constraint in the registers, with its ``fixed_form``. Returns the address at which to go on.

        One that is not linear suspends as ``waiting``. One that the store takes keeps a commit's
        scope unsolved until it is ground, by suspending as ``satisfied``.
        """
        m = self.machine
        cells = dict(zip(parameters, access.argument_cells(m, len(parameters)), strict=True))
        known = {p: value for p, cell in cells.items() if (value := access.value_of(m, cell)) is not None}
        if form is None:
            sides = [simplified(side, known, m.limits) for side in (constraint.left, constraint.right)]
            form = difference(*sides)
        else:
            sides, form = [], form.given(known)
        if form is None:
            return access.suspend_call(m, waiting)
        terms: dict[int, Any] = {}
        for parameter, coefficient in form.coefficients.items():
            if total := terms.pop(cells[parameter], 0) + coefficient:
                terms[cells[parameter]] = total
        if not terms:
            return op.AT_PROCEED if holds(constraint.relation, form.constant, 0) else op.FAIL
        whole = any(_is_quotient(term) for term in open_subterms(sides))  # some unknown is an Integer
        if len(terms) == 1 and constraint.relation == "=":
            [(cell, coefficient)] = terms.items()
            value = rational(Fraction(-form.constant) / coefficient)
            if isinstance(value, Fraction) and any(cells[p] == cell for p in _numerators(sides)):
                return op.FAIL
            return op.AT_PROCEED if access.unify_value(m, cell, value) else op.FAIL
        if whole:
            return access.suspend_call(m, waiting)
        self._wind_back()
        if not self._post({self._unknown(cell): c for cell, c in terms.items()}, constraint.relation, -form.constant):
            return op.FAIL
        return access.suspend_call(m, satisfied) if access.in_commit_scope(m) else op.AT_PROCEED

    def bound(self, unknown: int, cell: int) -> bool:
        """Unification has bound one of the store's variables to a number or another variable."""
        self._wind_back()
        value: Any = access.value_of(self.machine, cell)
        if value is not None:
            return self._post({unknown: 1}, "=", value)
        return self._post({unknown: 1, self._unknown(cell): -1}, "=", 0)

    def project(self, cells: Iterable[int]) -> list[Projected]:
        """What the store says about these variables, in terms of their cells."""
        self._wind_back()
        unknowns = [n for cell in cells if (n := access.unknown_of(self.machine, cell)) >= 0]
        return [
            ({access.variable_of(self.machine, n): c for n, c in terms.items()}, relation, constant)
            for terms, relation, constant in (self.store.project(unknowns) if unknowns else ())
        ]

    def _wind_back(self) -> None:
        self.store.undo(access.store_mark(self.machine))

    def _unknown(self, cell: int) -> int:
        m = self.machine
        cell = access.dereferenced(m, cell)
        number = access.unknown_of(m, cell)
        if number < 0:
            number = self.store.new_variable()
            access.make_unknown(m, cell, number)
        return number

    def _post(self, terms: Mapping[int, int | Fraction], relation: str, constant: int | Fraction) -> bool:
        m = self.machine
        if not self.store.post(terms, relation, constant):
            return False
        fixed = self.store.take_fixed()
        access.set_store_mark(m, self.store.mark())
        return all(access.unify_value(m, access.variable_of(m, unknown), value) for unknown, value in fixed)


def fixed_form(constraint: Constraint) -> LinearForm | None:
    """The constraint's form, if it is linear whatever is known, and all its unknowns are Rationals."""
    sides = constraint.left, constraint.right
    return None if any(map(_is_quotient, open_subterms(sides))) else difference(*sides)


def _is_quotient(term: object) -> bool:
    return isinstance(term, Struct) and term.symbol.name == "//"


def _numerators(sides: Sequence[Any]) -> list[Var]:
    quotients = [term for term in open_subterms(sides) if isinstance(term, Struct) and _is_quotient(term)]
    return [term.args[0] for term in quotients if isinstance(term.args[0], Var)]
