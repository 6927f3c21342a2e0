"""What keeps a statement out of the Datalog fragment, and what it depends on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from godelpy.datalog.translation import set_function
from godelpy.language.literals import (
    Body,
    Call,
    Clause,
    Collect,
    Conditional,
    Differ,
    Negation,
    Pruned,
    bodies,
    own_terms,
    walk,
)
from godelpy.language.modules import CheckedProgram, Definition
from godelpy.language.source import Span
from godelpy.language.terms import Struct, Term, open_subterms


class Obstacle(NamedTuple):
    """``reason`` continues a sentence about the predicate. EVALUATE cannot override one that is ``absolute``."""

    span: Span
    reason: str
    absolute: bool = False


class Dependency(NamedTuple):
    """A call of a user's predicate. It is ``negative`` inside a negation, a condition or an intensional set."""

    call: Call
    negative: bool


def declared_obstacles(definition: Definition) -> Iterator[Obstacle]:
    if definition.evaluate and definition.evaluate.method == "top-down":
        yield Obstacle(definition.evaluate.span, "is declared TopDown", absolute=True)
    for delay in definition.delays:
        yield Obstacle(delay.span, "has a DELAY declaration")


def clause_obstacles(clause: Clause, program: CheckedProgram) -> Iterator[Obstacle]:
    if _builds_terms(clause.head):
        yield Obstacle(clause.span, "has a term with variables in its head")
    for literal in walk(clause.body):
        if isinstance(literal, Pruned):
            yield Obstacle(literal.span, "has a commit", absolute=True)
        elif isinstance(literal, Call) and program.modules[literal.symbol.module].system and not set_function(literal):
            yield Obstacle(literal.span, f"calls the system predicate {literal.symbol.name}")
        elif not isinstance(literal, Collect) and (
            _builds_terms(own_terms(literal)) or (isinstance(literal, Differ) and literal.universal)
        ):
            yield Obstacle(literal.span, "has a term with variables as an argument")


def dependencies(body: Body, program: CheckedProgram) -> Iterator[Dependency]:
    todo = [(literal, False) for literal in reversed(body)]
    while todo:
        literal, negative = todo.pop()
        if isinstance(literal, Call) and not program.modules[literal.symbol.module].system:
            yield Dependency(literal, negative)
        for position, inner in reversed(list(enumerate(bodies(literal)))):
            barred = position == 0 and isinstance(literal, (Negation, Conditional, Collect))
            todo += [(part, negative or barred) for part in reversed(inner)]


def _builds_terms(terms: Iterable[Term]) -> bool:
    return any(isinstance(term, Struct) and not term.symbol.evaluated for term in open_subterms(terms))
