"""Integer constraints, as far as they need Python: non-linear ones, systems of equations, and labelling."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias
from typing import Literal as Exactly

from godelpy.constraints.linear_forms import difference, simplified
from godelpy.language.errors import EvaluationError
from godelpy.language.limits import Limits
from godelpy.language.literals import Constraint
from godelpy.language.terms import Term, Var, variables
from godelpy.machine import access
from godelpy.machine.layout import HALF_WORD, MOST_TERMS, NONVAR
from godelpy.machine.state import Machine

#: A coefficient for each argument, and a constant: their sum is 0 for an equation, else at most 0.
Form: TypeAlias = tuple[Sequence[Any], Any]
Bounds: TypeAlias = tuple[int | None, int | None]

#: What one term of a system costs in the credit that bounds.py keeps.
_COST_PER_TERM = 20
_LARGEST_RELAXATION = 300


class IntegerRule:
    """One constraint of the program. Methods get the ``values`` of its arguments, with None for a variable."""

    def __init__(self, constraint: Constraint, parameters: Sequence[Var]) -> None:
        self.constraint = constraint
        self.parameters = parameters
        self.is_equation = constraint.relation == "="
        self.form = self._form(constraint.left, constraint.right)
        self.small_form = _as_words(self.form) if self.form else None
        defined = constraint.left if constraint.left not in variables(constraint.right) else None
        coefficients = self.form[0] if self.form else [int(parameter is defined) for parameter in parameters]
        #: For each argument: whether the others settle it, and whether it then always has a value.
        self.determines = [self.is_equation and c != 0 for c in coefficients]
        self.determines_always = [self.is_equation and abs(c) == 1 for c in coefficients]

    def _form(self, left: Term, right: Term) -> Form | None:
        relation = self.constraint.relation
        form = difference(right, left) if relation in (">", ">=") else difference(left, right)
        if form is None:
            return None
        return [form.coefficients.get(p, 0) for p in self.parameters], form.constant + (relation in ("<", ">"))

    def _sides(self, cells: Sequence[int], values: Sequence[Any], limits: Limits) -> tuple[Term, Term]:
        """Both sides with what is known filled in. Aliased arguments become the first of them."""
        first = dict(zip(cells[::-1], self.parameters[::-1], strict=False))
        bindings = {
            parameter: (first[cells[n]] if cells else parameter) if values[n] is None else values[n]
            for n, parameter in enumerate(self.parameters)
        }
        try:
            return simplified(self.constraint.left, bindings, limits), simplified(
                self.constraint.right, bindings, limits
            )
        except EvaluationError as error:
            error.locate(self.constraint.span)
            raise

    def form_given(self, values: Sequence[Any], limits: Limits, quietly: bool) -> Form | Exactly[False] | None:
        """None if it is still not linear. ``quietly``, an error in a ground part gives False."""
        try:
            return self._form(*self._sides((), values, limits))
        except EvaluationError:
            if quietly:
                return False
            raise

    def roots(self, cells: Sequence[int], values: Sequence[Any], limits: Limits) -> list[list[int | None]] | None:
        """The solutions of an equation with one unknown as rows, if they can be found."""
        if not self.is_equation or len({c for c, value in zip(cells, values, strict=True) if value is None}) != 1:
            return None
        from godelpy.constraints.roots import solutions

        roots = solutions(*self._sides(cells, values, limits), limits.poll)
        return None if roots is None else [[root if value is None else None for value in values] for root in roots]

    def narrowed(
        self, cells: Sequence[int], values: Sequence[Any], bounds: Sequence[Bounds], limits: Limits
    ) -> list[tuple[int, Bounds]] | None:
        from godelpy.constraints.intervals import narrow

        left, right = self._sides(cells, values, limits)
        tighter = narrow(self.constraint.relation, left, right, dict(zip(self.parameters, bounds, strict=True)))
        return None if tighter is None else [(cells[self.parameters.index(v)], b) for v, b in tighter.items()]


def _as_words(form: Form) -> array[int] | None:
    coefficients, constant = form
    fitting = len(coefficients) < MOST_TERMS and all(0 < abs(c) < HALF_WORD for c in coefficients)
    return array("q", [*coefficients, constant]) if fitting and abs(constant) < HALF_WORD else None


def _rule_and_cells(m: Machine, suspension: int) -> tuple[IntegerRule | None, list[int]]:
    descriptor, cells = access.goal_parts(m, access.suspension_parts(m, suspension)[0])
    return getattr(m.image.procedures[descriptor], "rule", None), cells


class _Linear(NamedTuple):
    """The sum of the terms, by variable's cell, equals the bound or is at most that."""

    terms: dict[int, int]
    bound: int
    is_equation: bool


def _connected(m: Machine, suspensions: Iterable[int], inequalities: bool) -> Iterator[_Linear]:
    """The waiting linear equations, and perhaps inequalities, that share variables with these, however indirectly."""
    todo = list(suspensions)
    seen, reached = set(todo), set()
    for suspension in todo:
        rule, cells = _rule_and_cells(m, suspension)
        if rule is None or not (rule.is_equation or inequalities):
            continue
        values: list[Any] = [access.value_of(m, cell) for cell in cells]
        form = rule.form or rule.form_given(values, m.limits, quietly=True)
        if not form:
            continue
        terms: dict[int, int] = {}
        constant = form[1]
        for cell, value, coefficient in zip(cells, values, form[0], strict=True):
            if value is not None:
                constant += coefficient * value
                continue
            terms[cell] = terms.get(cell, 0) + coefficient
            if cell not in reached:
                reached.add(cell)
                others = [other for other in dict.fromkeys(access.suspensions_on(m, cell)) if other not in seen]
                seen.update(others)
                todo += others
        yield _Linear({cell: c for cell, c in terms.items() if c}, -constant, rule.is_equation)


def solve_on_credit(m: Machine, suspension: int) -> bool:
    """Solve an equation's system, unless that costs too much now. False if it has no solution."""
    equations = []
    for equation in _connected(m, [suspension], inequalities=False):
        m.credit -= _COST_PER_TERM * (len(equation.terms) + 1)
        if m.credit < 0:
            m.unsolved_system = True
            return True
        equations.append(equation)
    return _solve(m, equations)


def solve_in_full(m: Machine, suspensions: Iterable[int]) -> bool:
    """What is worth doing before a long enumeration, or before floundering. False if there is no solution."""
    system = list(_connected(m, suspensions, inequalities=True))
    return _solve(m, [linear for linear in system if linear.is_equation]) and _has_rational_solution(m, system)


def _solve(m: Machine, equations: Sequence[_Linear]) -> bool:
    """Bind the variables that the equations determine."""
    if len(equations) < 2:
        return True
    from godelpy.constraints.diophantine import solve

    determined = solve([(terms, bound) for terms, bound, _ in equations], m.limits.poll)
    return determined is not None and all(access.unify_value(m, cell, value) for cell, value in determined.items())


def _has_rational_solution(m: Machine, system: Sequence[_Linear]) -> bool:
    """This refutes at once what narrowing would take a step for each value to refute, such as ``x < y & y < x``."""
    if not 1 < len(system) <= _LARGEST_RELAXATION or all(linear.is_equation for linear in system):
        return True
    from godelpy.constraints.simplex import Store

    store = Store(m.limits.poll)
    unknowns = {cell: store.new_variable() for cell in dict.fromkeys(c for linear in system for c in linear.terms)}
    return all(
        store.post({unknowns[cell]: c for cell, c in terms.items()}, "=" if is_equation else "=<", bound)
        for terms, bound, is_equation in system
        if terms
    )


def narrowest_variable(m: Machine, suspensions: Sequence[int]) -> tuple[int, int, int] | None:
    """Among the variables of waiting integer constraints, the one with the fewest values, and its bounds."""
    best = None
    for suspension in suspensions:
        rule, cells = _rule_and_cells(m, suspension)
        for cell in cells if rule else ():
            if not cell & NONVAR:
                low, high = access.bounds_of(m, cell)
                if low is not None and high is not None and (best is None or high - low < best[2] - best[1]):
                    best = cell, low, high
    return best
