"""Puts off the enumeration of a range until the end of the run of integer constraints it stands in."""

from __future__ import annotations

from godelpy.language.builtin import INTEGER
from godelpy.language.literals import Between, Body, Constraint, Differ, Literal, Unify, body_variables
from godelpy.language.nodes import node
from godelpy.language.terms import Var, variables


@node
class Restriction(Between):
    """A range that only posts its bounds."""


def schedule_ranges(body: Body, existing: set[Var]) -> Body:
    """``existing`` are the variables that may be bound or constrained when the body starts."""
    if not any(isinstance(literal, Between) for literal in body):
        return body
    seen = set(existing)
    result: list[Literal] = []
    run: list[Literal] = []
    definitions = 0  # how many literals at the end of the run only give a new variable its value

    def end_run() -> None:
        constraining, rest = run[: len(run) - definitions], run[len(run) - definitions :]
        ranges = [literal for literal in constraining if isinstance(literal, Between)]
        if ranges and ranges[0] is not constraining[-1]:
            constraining = [*(_restriction(x) if isinstance(x, Between) else x for x in constraining), *ranges]
        result.extend([*constraining, *rest])
        run.clear()

    for literal in body:
        if isinstance(literal, Between) or (
            isinstance(literal, (Constraint, Unify, Differ)) and literal.domain is INTEGER
        ):
            run.append(literal)
            definitions = definitions + 1 if _defines(literal, seen) else 0
        else:
            end_run()
            definitions = 0
            result.append(literal)
        seen.update(body_variables((literal,)))
    end_run()
    return tuple(result)


def _defines(literal: Literal, seen: set[Var]) -> bool:
    if not isinstance(literal, Constraint) or literal.relation != "=" or not isinstance(literal.left, Var):
        return False
    return literal.left not in seen and all(variable in seen for variable in variables(literal.right))


def _restriction(literal: Between) -> Restriction:
    return Restriction(literal.low, literal.term, literal.high, literal.low_strict, literal.high_strict, literal.span)
