"""The store of linear constraints over the rationals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from godelpy.constraints.projection import Projected, project
from godelpy.constraints.rows import Poll, Rational, Row
from godelpy.constraints.solver import Constraint, Solver

_CONVERSES = {"<": ">", "=<": ">="}


class Store(Solver):
    """Linear constraints over the variables 0, 1, 2 ..., decided exactly as they are posted.

    ``mark`` gives a point to which ``undo`` returns; 0 is the empty store. When ``post`` fails, or
    ``poll`` raises in it, the store must be undone to an earlier mark before it is used again.
    """

    def __init__(self, poll: Poll) -> None:
        super().__init__(poll)
        self._births: list[int] = []

    def new_variable(self) -> int:
        variable = len(self._births)
        self._births.append(self.mark())
        self.tableau.trail.append((variable, None))
        return variable

    def undo(self, mark: int) -> None:
        super().undo(mark)
        births = self._births
        while births and births[-1] >= mark:
            births.pop()

    def post(self, coefficients: Mapping[int, Rational], relation: str, constant: Rational) -> bool:
        """Add ``sum(c * x) relation constant``, and say whether there is still a solution.

        The relation is one of ``=``, ``~=``, ``<``, ``=<``, ``>`` and ``>=``.
        """
        if relation == "=" and len(coefficients) == 1:
            [(variable, coefficient)] = coefficients.items()
            known = self.tableau.rows.get(variable)
            if coefficient == 1 and known and not known.terms:
                return known.constant == constant.numerator and known.denominator == constant.denominator
        row = Row.of(coefficients, -constant)
        if relation in _CONVERSES:
            return self.add(Constraint(-row, _CONVERSES[relation]))
        return self.add(Constraint(row, relation))

    def project(self, variables: Sequence[int]) -> list[Projected]:
        """What the store says about these variables, in the form that ``post`` takes.

        No constraint is redundant and equations come first. Coefficients are coprime integers, in
        the order of ``variables``, and the first is positive. Another variable of the store
        appears only where a disequality cannot be said without it; read it as existential.
        """
        return project(self, variables)
