"""Solving an integer equation in one unknown."""

from __future__ import annotations

from functools import reduce
from itertools import product
from typing import NamedTuple

from godelpy.constraints.polynomials import Polynomial, integer_roots, minus, plus, times, value_at
from godelpy.constraints.powers import exact_roots, floor_log
from godelpy.constraints.rows import Poll
from godelpy.language.terms import Struct, Term, Var, open_subterms

_MAX_DEGREE = 64
_MAX_PIECES = 256


class _CannotSay(Exception):
    """The equation is of no form solved here, or may have infinitely many roots."""


class _Piece(NamedTuple):
    """What a term equals where none of the conditions is negative."""

    polynomial: Polynomial
    conditions: tuple[Polynomial, ...] = ()


def solutions(left: Term, right: Term, poll: Poll = lambda: None) -> list[int] | None:
    """All roots of ``left = right`` in ascending order, or None if they cannot be listed.

    The equation has one unknown, and its ground subterms are ints. Operations with a known operand
    are undone from the outside in. What remains, if the unknown occurs more than once, is solved
    if it is a polynomial of modest degree, or falls into such pieces at ``Abs``, ``Max`` and ``Min``.
    """
    if isinstance(left, int):
        left, right = right, left
    try:
        if not isinstance(right, int):
            return sorted(_roots(_combine("-", _pieces(left, poll), _pieces(right, poll)), 0, poll))
        values = {right}
        while values and isinstance(left, Struct):
            poll()
            unknown = [arg for arg in left.args if not isinstance(arg, int)]
            if len(unknown) != 1 or left.symbol.name in ("Max", "Min"):
                pieces = _pieces(left, poll)
                return sorted({root for value in values for root in _roots(pieces, value, poll)})
            values = {operand for value in values for operand in _undo(left, value)}
            left = unknown[0]
        return sorted(values)
    except _CannotSay:
        return None


def _undo(term: Struct, value: int) -> list[int]:
    """The values of a term's only unknown operand that give the term this value."""
    match term.symbol.name, *term.args:
        case ("+", int(known), _) | ("+", _, int(known)):
            return [value - known]
        case "-", int(known), _:
            return [known - value]
        case "-", _, int(known):
            return [value + known]
        case "-", _:
            return [-value]
        case ("*", 0, _) | ("*", _, 0):
            return _all_or_none(value == 0)
        case ("*", int(known), _) | ("*", _, int(known)):
            return [] if value % known else [value // known]
        case "Abs", _:
            return [-value, value] if value >= 0 else []
        case "^", _, 0:
            return _all_or_none(value == 1)
        case "^", _, int(degree) if degree > 0:
            return exact_roots(value, degree)
        case "^", 0, _:
            return [0] if value == 1 else _all_or_none(value == 0)
        case "^", (1 | -1) as base, _:
            return _all_or_none(value in (1, base))
        case "^", int(base), _:
            exponent = floor_log(abs(value) or 1, abs(base))
            return [exponent] if base**exponent == value else []
    raise _CannotSay


def _all_or_none(holds: bool) -> list[int]:
    if holds:
        raise _CannotSay
    return []


def _roots(pieces: list[_Piece], value: int, poll: Poll) -> set[int]:
    found: set[int] = set()
    for polynomial, conditions in pieces:
        roots = integer_roots(minus(polynomial, [value]), poll)
        if roots is None:
            raise _CannotSay
        found.update(x for x in roots if all(value_at(condition, x) >= 0 for condition in conditions))
    return found


def _pieces(term: Term, poll: Poll) -> list[_Piece]:
    done: dict[int, list[_Piece]] = {}

    def pieces_of(term: Term) -> list[_Piece]:
        if isinstance(term, int):
            return [_Piece([term])]
        return [_Piece([0, 1])] if isinstance(term, Var) else done[id(term)]

    for node in reversed(list(open_subterms([term]))):
        if isinstance(node, Struct):
            poll()
            done[id(node)] = _combine(node.symbol.name, *map(pieces_of, node.args))
    return pieces_of(term)


def _combine(name: str, *operands: list[_Piece]) -> list[_Piece]:
    pieces = []
    for choice in product(*operands):
        inherited = tuple(condition for piece in choice for condition in piece.conditions)
        for polynomial, conditions in _apply(name, *[piece.polynomial for piece in choice]):
            pieces.append(_Piece(polynomial, inherited + conditions))
        if len(pieces) > _MAX_PIECES:
            raise _CannotSay
    return pieces


def _apply(name: str, *operands: Polynomial) -> list[_Piece]:
    match name, *operands:
        case "+", list(p), list(q):
            return [_Piece(plus(p, q))]
        case "-", list(p), list(q):
            return [_Piece(minus(p, q))]
        case "-", list(p):
            return [_Piece(minus([0], p))]
        case "*", list(p), list(q) if len(p) + len(q) - 2 <= _MAX_DEGREE:
            return [_Piece(times(p, q))]
        case "^", list(p), [int(exponent)] if 0 <= exponent * max(1, len(p) - 1) <= _MAX_DEGREE:
            return [_Piece(reduce(times, [p] * exponent, [1]))]
        case "Abs", list(p):
            return _apply("Max", p, minus([0], p))
        case "Max", list(p), list(q):
            return [_Piece(p, (minus(p, q),)), _Piece(q, (minus(q, p),))]
        case "Min", list(p), list(q):
            return [_Piece(p, (minus(q, p),)), _Piece(q, (minus(p, q),))]
    raise _CannotSay
