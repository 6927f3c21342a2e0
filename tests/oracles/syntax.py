"""Terms and formulas, with the few traversals that every oracle needs."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Var:
    """A named variable. Renaming apart keeps the name and changes the serial."""

    name: str
    serial: int = 0


@dataclass(frozen=True)
class Anonymous:
    """`_`, which is never a free variable."""


@dataclass(frozen=True)
class Fn:
    """A constant or a function. The name `{}` makes the set of its arguments."""

    name: str
    args: tuple[Term, ...] = ()


@dataclass(frozen=True)
class SetOf:
    """`{template : body}`."""

    template: Term
    body: Formula


@dataclass(frozen=True)
class Atom:
    """A call, of a built-in predicate too; also a test such as NONVAR in a DELAY condition."""

    name: str
    args: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Range:
    """`low =< term =< high`, with `<` at an open end."""

    low: Term
    term: Term
    high: Term
    open_low: bool = False
    open_high: bool = False


@dataclass(frozen=True)
class And:
    parts: tuple[Formula, ...]


@dataclass(frozen=True)
class Or:
    parts: tuple[Formula, ...]


@dataclass(frozen=True)
class Not:
    body: Formula


@dataclass(frozen=True)
class Some:
    variables: tuple[Var, ...]
    body: Formula


@dataclass(frozen=True)
class All:
    variables: tuple[Var, ...]
    body: Formula


@dataclass(frozen=True)
class Implies:
    premise: Formula
    conclusion: Formula


@dataclass(frozen=True)
class Iff:
    left: Formula
    right: Formula


@dataclass(frozen=True)
class If:
    """A conditional. With `some` it is `IF SOME [some] condition THEN then`, which quantifies over both."""

    condition: Formula
    then: Formula
    otherwise: Formula = Atom("True")
    some: tuple[Var, ...] = ()


@dataclass(frozen=True)
class Commit:
    """`{body}_label`. `V | W` is a conjunction that starts with a commit labelled BAR."""

    body: Formula
    label: int | str | None = None


Term = Var | Anonymous | Fn | SetOf | int | str
Formula = Atom | Range | And | Or | Not | Some | All | Implies | Iff | If | Commit

ANY = Anonymous()
NIL = Fn("Nil")
TRUE = Atom("True")
FALSE = Atom("False")
BAR = "|"

ARITHMETIC: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "Div": operator.floordiv,
    "Mod": operator.mod,
    "Abs": abs,
    "Max": max,
    "Min": min,
}
COMPARISONS: dict[str, Callable[..., bool]] = {
    "<": operator.lt,
    "=<": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def atom(name: str, *args: Term) -> Atom:
    return Atom(name, args)


def fn(name: str, *args: Term) -> Fn:
    return Fn(name, args)


def make_list(elements: Iterable[Term], tail: Term = NIL) -> Term:
    for element in reversed(list(elements)):
        tail = fn("Cons", element, tail)
    return tail


def conjoin(*parts: Formula) -> Formula:
    """The flat conjunction of the parts; True if there are none."""
    flat = [inner for part in parts for inner in (part.parts if isinstance(part, And) else (part,))]
    if len(flat) > 1:
        return And(tuple(flat))
    return flat[0] if flat else TRUE


def children(node: Term | Formula) -> tuple[Term | Formula, ...]:
    """The terms and formulas directly inside a node, in the order they are written."""
    match node:
        case Fn(_, parts) | Atom(_, parts) | And(parts) | Or(parts):
            return parts
        case Not(body) | Some(_, body) | All(_, body) | Commit(body):
            return (body,)
        case SetOf(first, second) | Implies(first, second) | Iff(first, second):
            return (first, second)
        case Range(first, second, third) | If(first, second, third):
            return (first, second, third)
    return ()


def nodes(node: Term | Formula) -> Iterator[Term | Formula]:
    """A node and everything inside it."""
    yield node
    for child in children(node):
        yield from nodes(child)


def free_variables(*roots: Term | Formula) -> tuple[Var, ...]:
    """The free variables, in order of first appearance."""
    found: list[Var] = []
    for node in roots:
        match node:
            case Var():
                found.append(node)
            case Some(bound, body) | All(bound, body):
                found += [v for v in free_variables(body) if v not in bound]
            case SetOf(template, body):
                found += free_variables(Some(free_variables(template), body))
            case If(condition, then, otherwise, some):
                found += free_variables(Some(some, And((condition, then))), otherwise)
            case _:
                found += free_variables(*children(node))
    return tuple(dict.fromkeys(found))


def rename_term(term: Term, names: Mapping[Var, Var]) -> Term:
    match term:
        case Var():
            return names.get(term, term)
        case Fn(name, args):
            return Fn(name, tuple(rename_term(arg, names) for arg in args))
        case SetOf(template, body):
            return SetOf(template, rename(body, names, free_variables(template)))
    return term


def rename(formula: Formula, names: Mapping[Var, Var], bound: tuple[Var, ...] = ()) -> Formula:
    """Replace the free variables, other than those in `bound`, by new ones."""
    if bound:
        names = {old: new for old, new in names.items() if old not in bound}
    match formula:
        case Atom(name, args):
            return Atom(name, tuple(rename_term(arg, names) for arg in args))
        case Range(low, term, high):
            low, term, high = (rename_term(part, names) for part in (low, term, high))
            return replace(formula, low=low, term=term, high=high)
        case And(parts) | Or(parts):
            return type(formula)(tuple(rename(part, names) for part in parts))
        case Not(body) | Commit(body):
            return replace(formula, body=rename(body, names))
        case Some(variables, body) | All(variables, body):
            return type(formula)(variables, rename(body, names, variables))
        case Implies(left, right) | Iff(left, right):
            return type(formula)(rename(left, names), rename(right, names))
        case If(condition, then, otherwise, some):
            return If(rename(condition, names, some), rename(then, names, some), rename(otherwise, names), some)


def negate(formula: Formula) -> Formula:
    """The negation, pushed inward by the Lloyd-Topor rules. It stops at atoms, SOME and conditionals."""
    match formula:
        case Not(body):
            return body
        case And(parts):
            return Or(tuple(map(negate, parts)))
        case Or(parts):
            return And(tuple(map(negate, parts)))
        case Implies(premise, conclusion):
            return And((premise, negate(conclusion)))
        case Iff():
            return negate(unabbreviate(formula))
        case All(variables, body):
            return Some(variables, negate(body))
    return Not(formula)


def unabbreviate(formula: All | Implies | Iff) -> Formula:
    """What ALL, `->` and `<->` stand for."""
    match formula:
        case All():
            return Not(negate(formula))
        case Implies(premise, conclusion):
            return If(premise, conclusion)
        case Iff(left, right):
            return And((Implies(left, right), Implies(right, left)))
