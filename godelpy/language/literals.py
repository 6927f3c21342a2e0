"""The normal form that the compiler and the Datalog translation both start from.

A body is a tuple of literals. Quantifiers are gone: every variable is renamed apart, and a literal
that must wait lists the ``free`` variables it waits for. Evaluated terms stand only in a
``Constraint``; everywhere else terms are made of variables, values and free functions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from godelpy.language.formulas import Formula
from godelpy.language.nodes import node
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import SetOf, Term, Var, variables


@node
class Origin:
    """What the user wrote, and the variables that its free variables have become."""

    written: Formula | SetOf
    renaming: Mapping[Var, Var]


@node
class Call:
    symbol: Symbol
    args: tuple[Term, ...]
    span: Span
    domain: Symbol | None = None


@node
class Unify:
    left: Term
    right: Term
    span: Span
    domain: Symbol | None = None


@node
class Differ:
    """``left ~= right``, for all values of the ``universal`` variables."""

    left: Term
    right: Term
    universal: tuple[Var, ...]
    span: Span
    domain: Symbol | None = None


@node
class Constraint:
    """``left relation right``, where the relation is ``=``, ``~=`` or a comparison.

    The evaluated functions in it all belong to ``domain``: Integer, Rational, Float, String or Set.
    Outside Integer and Rational, an equation has its one evaluated term on the right.
    An equation with just one has it there in any domain; ``swapped`` says that it was written on the left.
    """

    relation: str
    left: Term
    right: Term
    domain: Symbol
    span: Span
    swapped: bool = False


@node
class Between:
    """A range over the integers."""

    low: Term
    term: Term
    high: Term
    low_strict: bool
    high_strict: bool
    span: Span


@node
class Choice:
    """A disjunction. With no branches it is False."""

    branches: tuple[Body, ...]
    span: Span


@node
class Negation:
    body: Body
    free: tuple[Var, ...]
    origin: Origin
    span: Span


@node
class Conditional:
    """With ``every``, ``then`` runs for each answer of the condition, and shares variables with it.

    ``free`` are the free variables of the condition alone.
    """

    condition: Body
    then: Body
    otherwise: Body
    every: bool
    free: tuple[Var, ...]
    origin: Origin
    span: Span


@node
class Collect:
    """``result`` is the set of the instances of ``template`` for which ``body`` holds."""

    result: Var
    template: Term
    body: Body
    free: tuple[Var, ...]
    origin: Origin
    span: Span


@node
class Pruned:
    """The scope of a commit."""

    body: Body
    label: int | None
    span: Span


Literal: TypeAlias = Call | Unify | Differ | Constraint | Between | Choice | Negation | Conditional | Collect | Pruned
Body: TypeAlias = tuple[Literal, ...]


@node
class Clause:
    """A statement or goal in normal form."""

    head: tuple[Term, ...]
    body: Body
    span: Span


def own_terms(literal: Literal) -> tuple[Term, ...]:
    """The terms that stand in the literal itself, not in a body within it."""
    match literal:
        case Call():
            return literal.args
        case Unify() | Differ() | Constraint():
            return literal.left, literal.right
        case Between():
            return literal.low, literal.term, literal.high
        case Collect():
            return literal.result, literal.template
    return ()


def bodies(literal: Literal) -> tuple[Body, ...]:
    match literal:
        case Choice():
            return literal.branches
        case Negation() | Collect() | Pruned():
            return (literal.body,)
        case Conditional():
            return literal.condition, literal.then, literal.otherwise
    return ()


def walk(body: Body) -> Iterator[Literal]:
    """Every literal of a body, at any depth, in the order written."""
    stack = list(body[::-1])
    while stack:
        literal = stack.pop()
        yield literal
        for inner in bodies(literal)[::-1]:
            stack += inner[::-1]


def body_variables(body: Body) -> list[Var]:
    """Every variable that occurs in a body, local ones included."""
    return variables(*[term for literal in walk(body) for term in own_terms(literal)])
