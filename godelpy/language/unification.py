"""Unification of source terms, for the checker and the specialiser. The machine has its own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from godelpy.language.terms import Struct, Term, Var, substitute, variables


def unify(lefts: Sequence[Term], rights: Sequence[Term]) -> dict[Var, Term] | None:
    """The idempotent most general unifier of two sequences of terms, or None. Every function is taken as free."""
    bindings: dict[Var, Term] = {}
    pairs = list(zip(lefts, rights, strict=True))[::-1]
    while pairs:
        left, right = (_walk(term, bindings) for term in pairs.pop())
        if left is right:
            continue
        if isinstance(left, Var) or isinstance(right, Var):
            variable, term = (left, right) if isinstance(left, Var) else (right, left)
            assert isinstance(variable, Var)
            term = substitute(term, bindings)
            if variable in variables(term):
                return None
            bindings = {v: substitute(t, {variable: term}) for v, t in bindings.items()} | {variable: term}
        elif isinstance(left, Struct) and isinstance(right, Struct):
            if left.symbol is not right.symbol or len(left.args) != len(right.args):
                return None
            pairs += zip(left.args[::-1], right.args[::-1], strict=True)
        elif type(left) is not type(right) or left != right:
            return None
    return bindings


def _walk(term: Term, bindings: Mapping[Var, Term]) -> Term:
    return bindings.get(term, term) if isinstance(term, Var) else term
