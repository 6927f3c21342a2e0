"""Substitutions, which are never changed once made, and unification with the occurs check."""

from collections import Counter
from collections.abc import Container, Mapping
from typing import TypeGuard

from oracles.syntax import Fn, Term, Var

Substitution = Mapping[Var, Term]

LARGEST_TERM = 60


class OutOfBudget(Exception):
    """The computation is too long, or its terms too large, for so simple an interpreter."""


def walk(term: Term, bindings: Substitution) -> Term:
    while isinstance(term, Var) and term in bindings:
        term = bindings[term]
    return term


def subterms(term: Term, bindings: Substitution) -> list[Term]:
    """Every subterm under the substitution. Sharing can make them exponentially many, hence the limit."""
    found = [walk(term, bindings)]
    for subterm in found:
        if len(found) > LARGEST_TERM:
            raise OutOfBudget
        if isinstance(subterm, Fn):
            found += [walk(arg, bindings) for arg in subterm.args]
    return found


def is_ground(term: Term, bindings: Substitution) -> bool:
    return not any(isinstance(subterm, Var) for subterm in subterms(term, bindings))


def resolve(term: Term, bindings: Substitution) -> Term:
    """Apply the substitution."""
    term = subterms(term, bindings)[0]
    return Fn(term.name, tuple(resolve(arg, bindings) for arg in term.args)) if isinstance(term, Fn) else term


def unify(
    lefts: tuple[Term, ...],
    rights: tuple[Term, ...],
    bindings: Substitution,
    only: Container[Var] | None = None,
    events: Counter[str] | None = None,
) -> Substitution | None:
    """The most general unifier that extends `bindings`. With `only`, all other variables act as constants."""

    def bindable(term: Term) -> TypeGuard[Var]:
        return isinstance(term, Var) and (only is None or term in only)

    result = dict(bindings)
    pairs = list(zip(lefts, rights, strict=True))
    while pairs:
        left, right = (walk(term, result) for term in pairs.pop())
        if left == right:
            continue
        if isinstance(left, Fn) and isinstance(right, Fn) and left.name == right.name:
            pairs += zip(left.args, right.args, strict=True)
            continue
        variable, value = (left, right) if bindable(left) else (right, left)
        if not bindable(variable):
            return None
        if variable in subterms(value, result):
            if events is not None:
                events["occurs check"] += 1
            return None
        result[variable] = value
    return result
