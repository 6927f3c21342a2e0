"""Datalog rules: flat conjunctions, whose atoms have only variables and values as arguments."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from godelpy.language.literals import Between, Call
from godelpy.language.nodes import node
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Term, Value, Var, may_raise, variables

Argument: TypeAlias = Var | Value
#: For each argument, whether it is bound.
Pattern: TypeAlias = tuple[bool, ...]


@dataclass(eq=False)
class Predicate:
    """A predicate of the program, a helper of one, or one that a rewrite made.

    ``owner`` is the user's predicate that it comes from. One that is ``stored`` has no rules: its
    tuples are the owner's ``"facts"`` or its INPUT ``"data"``. A predicate is ``finite`` if it is
    in the Datalog fragment, so that computing all of it ends and has no effects.
    """

    name: str
    arity: int
    owner: Symbol | None = None
    stored: str | None = None
    helper: bool = False
    finite: bool = True
    rules: list[Rule] = field(default_factory=list, repr=False)
    #: The predicates that it is mutually recursive with, itself included.
    component: tuple[Predicate, ...] = field(default=(), repr=False)
    recursive: bool = False
    #: One more than the greatest height of the predicates of other components that it uses.
    height: int = 0

    @property
    def free(self) -> Pattern:
        return (False,) * self.arity


@node
class Atom:
    predicate: Predicate
    args: tuple[Argument, ...]
    span: Span = NOWHERE


@node
class Negated:
    """No tuple matches. Variables of the atom that are not ``free`` occur once, and match anything."""

    atom: Atom
    free: tuple[Var, ...]
    span: Span = NOWHERE


@node
class Test:
    """A comparison, ``=`` or ``~=``. An equation binds one side if that has no evaluated function."""

    relation: str
    left: Term
    right: Term
    span: Span = NOWHERE


@node
class OnSet:
    """``result In set``, if ``function`` is ``In``; otherwise a fold of language/aggregates.py over a set value."""

    function: str
    set: Argument
    result: Argument
    span: Span = NOWHERE


@node
class Aggregate:
    """``function`` (a fold, or ``Set``) over the instances of ``template`` for the tuples that match ``atom``.

    The atom's variables are distinct, and each is ``free`` or in the template. So distinct tuples
    of one group give distinct instances, and a group needs no set to be built.
    """

    function: str
    result: Argument
    template: Term
    atom: Atom
    free: tuple[Var, ...]
    span: Span = NOWHERE


@node
class External:
    """A call to top-down code. Its inputs are the arguments that the literals to its left bind."""

    call: Call
    args: tuple[Argument, ...]
    span: Span = NOWHERE


Literal: TypeAlias = Atom | Negated | Test | Between | OnSet | Aggregate | External


@node
class Rule:
    """``span`` is that of the statement it comes from."""

    head: Atom
    body: tuple[Literal, ...]
    span: Span = NOWHERE


def variables_of(literal: Literal) -> list[Var]:
    """The variables that a literal shares with its rule. Once it has run, they are all bound."""
    match literal:
        case Atom() | External():
            return variables(*literal.args)
        case Negated():
            return list(literal.free)
        case Test():
            return variables(literal.left, literal.right)
        case Between():
            return variables(literal.low, literal.term, literal.high)
        case OnSet():
            return variables(literal.set, literal.result)
        case Aggregate():
            return variables(*literal.free, literal.result)


def variables_in(literals: Iterable[Literal]) -> list[Var]:
    return list(dict.fromkeys(variable for literal in literals for variable in variables_of(literal)))


def is_partial(literal: Literal) -> bool:
    """Whether it has arithmetic that could be an error."""
    return isinstance(literal, Test) and (may_raise(literal.left) or may_raise(literal.right))


def atom_of(literal: Literal) -> Atom | None:
    """The atom whose relation a literal reads."""
    return literal if isinstance(literal, Atom) else literal.atom if isinstance(literal, (Negated, Aggregate)) else None


def pattern_of(args: Sequence[Argument], bound: Container[Var]) -> Pattern:
    return tuple([not isinstance(arg, Var) or arg in bound for arg in args])


def bound_part(args: Sequence[Argument], pattern: Pattern) -> tuple[Argument, ...]:
    return tuple([arg for arg, bound in zip(args, pattern, strict=True) if bound])


def free_part(args: Sequence[Argument], pattern: Pattern) -> tuple[Argument, ...]:
    return tuple([arg for arg, bound in zip(args, pattern, strict=True) if not bound])


def adornment(pattern: Pattern) -> str:
    """As the literature writes it: ``bf``."""
    return "".join("b" if bound else "f" for bound in pattern)


def recursive_atoms(rule: Rule) -> list[Atom]:
    component = rule.head.predicate.component
    return [literal for literal in rule.body if isinstance(literal, Atom) and literal.predicate.component is component]


def beneath(predicate: Predicate) -> list[Predicate]:
    """A predicate and all that it depends on, nearest first."""
    found, seen = [predicate], {predicate}
    for above in found:
        for rule in above.rules:
            for atom in map(atom_of, rule.body):
                if atom and atom.predicate not in seen:
                    seen.add(atom.predicate)
                    found.append(atom.predicate)
    return found
