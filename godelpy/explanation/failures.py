"""For a fact that does not hold: how far each rule gets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from godelpy.datalog.rules import Aggregate, Literal, Predicate, Rule, Test, variables_of
from godelpy.explanation.proofs import builds_argument, store_of
from godelpy.explanation.workspace import Bindings, Row, Workspace
from godelpy.language.terms import Var


@dataclass(frozen=True)
class Attempt:
    """The first literals of a rule ``hold`` under the ``bindings``. Under none does the ``failed`` one hold as well.

    Nothing has failed if the head does not match.
    """

    rule: Rule
    hold: tuple[Literal, ...] = ()
    failed: Literal | None = None
    bindings: Bindings | None = None


def attempts(predicate: Predicate, row: Row, workspace: Workspace) -> Iterator[Attempt]:
    for rule in predicate.rules:
        if not store_of(rule):
            yield _attempt(rule, row, workspace)


def _attempt(rule: Rule, row: Row, workspace: Workspace) -> Attempt:
    call = workspace.new(rule.head.args)
    workspace.add(call.predicate, row)
    body = list(_in_steps(rule, workspace.in_order(rule)))
    rule = replace(rule, body=tuple(body))
    for length in reversed(range(max(len(body), 1))):  # the whole body is known to fail
        solutions = workspace.solutions(call, body[:length])
        workspace.fixpoint([solutions]).run()
        if workspace.made[solutions.head.predicate].count:
            hold = tuple(literal for literal in body[:length] if not builds_argument(literal))
            return Attempt(rule, hold, body[length], workspace.complete(solutions, 0))
    return Attempt(rule)


def _in_steps(rule: Rule, body: list[Literal]) -> Iterator[Literal]:
    """An aggregate whose result is given is computed and then compared, so that its true value is shown."""
    bound = set(variables_of(rule.head))
    for literal in body:
        if isinstance(literal, Aggregate) and bound.issuperset(variables_of(literal)):
            yield replace(literal, result=(actual := Var("_")))
            yield Test("=", actual, literal.result, literal.span)
        else:
            yield literal
        bound.update(variables_of(literal))
