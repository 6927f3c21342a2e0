"""What a solver's constraints say about some of their variables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import gcd
from typing import TypeAlias

from godelpy.constraints.elimination import Inexpressible, eliminate
from godelpy.constraints.rows import Rational, Row, quotient
from godelpy.constraints.solver import Constraint, Solver
from godelpy.constraints.tableau import Tableau

Projected: TypeAlias = tuple[dict[int, Rational], str, Rational]

_CONVERSES = {">": "<", ">=": "=<"}
_READING_ORDER = ("=", ">", ">=", "<", "=<", "~=")


def project(solver: Solver, variables: Sequence[int]) -> list[Projected]:
    """See ``Store.project``. The solver is only read."""
    shown = list(dict.fromkeys(variables))
    while shown:
        view = _View(solver, shown)
        try:
            found = [_readable(c) for c in view.constraints()]
        except Inexpressible as error:
            shown.append(view.hidden_variable(error.disequality))
            continue
        found.sort(key=_reading_order)
        return [({shown[x]: c for x, c in terms.items()}, relation, bound) for terms, relation, bound in found]
    return []


class _View:
    """A solver's constraints, rewritten so that as many parameters as can be are shown variables.

    The shown variables are numbered from 0 and the solver's parameters after them. A shown
    variable that earlier ones determine gives an equation; any other replaces a parameter.
    """

    def __init__(self, solver: Solver, shown: Sequence[int]) -> None:
        self._solver = solver
        self._kept = len(shown)
        self._numbers: dict[int, int] = {}
        self._replaced = Tableau(solver.poll)
        self._sources: dict[Constraint, Row | None] = {}
        self._equations: list[Constraint] = []
        for number, variable in enumerate(shown):
            row = self._translated(solver.expressed(Row({variable: 1}))).minus(number)
            if hidden := [x for x in row.terms if x >= self._kept]:
                parameter = self._replaced.cheapest(hidden)
                self._replaced.eliminate(parameter, row.solved_for(parameter))
            else:
                self._equations.append(Constraint(row, "="))

    def constraints(self) -> Iterator[Constraint]:
        yield from self._equations
        if len(self._equations) == self._kept:
            return
        for (row, relation), source in self._solver.restrictions():
            self._sources[Constraint(self._translated(row).primitive(), relation)] = source
        for system in _components(list(self._sources)):
            yield from eliminate(system, self._kept, self._solver.poll)

    def hidden_variable(self, disequality: Constraint) -> int:
        """A variable that the disequality was written with and that the shown ones do not determine."""
        source = self._sources[disequality]
        assert source is not None
        rows = {x: self._translated(self._solver.expressed(Row({x: 1}))) for x in source.terms}
        return min(x for x, row in rows.items() if any(y >= self._kept for y in row.terms))

    def _translated(self, row: Row) -> Row:
        self._solver.poll()
        numbers = self._numbers
        terms = {numbers.setdefault(x, self._kept + len(numbers)): c for x, c in row.terms.items()}
        return Row(terms, row.constant, row.denominator).expanded(self._replaced.rows)


def _components(system: Sequence[Constraint]) -> Iterator[list[Constraint]]:
    """Split a system into parts that share no variable."""
    users: defaultdict[int, list[int]] = defaultdict(list)
    for index, constraint in enumerate(system):
        for x in constraint.row.terms:
            users[x].append(index)
    while users:
        members: set[int] = set()
        pending = users.popitem()[1]
        while pending:
            if (index := pending.pop()) not in members:
                members.add(index)
                for x in system[index].row.terms:
                    pending += users.pop(x, ())
        yield [system[index] for index in sorted(members)]


def _readable(constraint: Constraint) -> Projected:
    row, relation = constraint
    divisor = gcd(*row.terms.values())
    if row.terms[min(row.terms)] < 0:
        divisor, relation = -divisor, _CONVERSES.get(relation, relation)
    return {x: row.terms[x] // divisor for x in sorted(row.terms)}, relation, quotient(-row.constant, divisor)


def _reading_order(constraint: Projected) -> tuple[bool, int, list[int], int, list[Rational], Rational]:
    terms, relation, bound = constraint
    return (
        relation != "=",
        len(terms),
        list(terms),
        _READING_ORDER.index(relation),
        list(terms.values()),
        bound,
    )
