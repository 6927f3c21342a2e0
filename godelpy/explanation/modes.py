"""The calls that top-down code can be expected to hand to the engine.

This is an estimate: it takes each literal to ground its variables, from left to right.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from godelpy.datalog.rules import Pattern, Predicate
from godelpy.explanation.survey import Survey
from godelpy.language.literals import Body, Call, Clause, Conditional, Unify, bodies, body_variables
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Var, variables


class Modes:
    """Follows each top-down predicate once for each pattern that it is called with."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._seen: set[tuple[Symbol, Pattern]] = set()

    def of_goal(self, goal: Clause) -> Iterator[tuple[Predicate, Pattern]]:
        return self.of_calls(_calls(goal.body, set()))

    def of_calls(self, calls: Iterable[tuple[Symbol, Pattern]]) -> Iterator[tuple[Predicate, Pattern]]:
        queue = list(calls)
        for symbol, pattern in queue:
            entry = self._survey.analysis.entries.get(symbol)
            if entry is None or (symbol, pattern) in self._seen:
                continue
            self._seen.add((symbol, pattern))
            if predicate := self._survey.engine_predicate(symbol, pattern):
                yield predicate, pattern
            elif entry.forced and entry.definition.evaluate:  # it waits, perhaps for all its arguments
                queue.append((symbol, (True,) * symbol.arity))
            else:
                for clause in entry.clauses:
                    given = [arg for arg, bound in zip(clause.head, pattern, strict=True) if bound]
                    queue += _calls(clause.body, set(variables(*given)))


def _calls(body: Body, bound: set[Var]) -> Iterator[tuple[Symbol, Pattern]]:
    for literal in body:
        if isinstance(literal, Call):
            yield literal.symbol, tuple([bound.issuperset(variables(arg)) for arg in literal.args])
        inner = bodies(literal)
        if isinstance(literal, Conditional):
            inner = (*literal.condition, *literal.then), literal.otherwise
        for part in inner:
            yield from _calls(part, bound.union(getattr(literal, "free", ())))
        sides = (literal.left, literal.right) if isinstance(literal, Unify) else ()
        if not sides or any(bound.issuperset(variables(side)) for side in sides):
            bound.update(body_variables((literal,)))
