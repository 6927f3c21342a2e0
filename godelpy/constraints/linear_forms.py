"""Arithmetic terms as linear forms, where they are linear."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from godelpy.language.arithmetic import apply
from godelpy.language.limits import Limits
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, Var, is_value, rational, rebuild


class LinearForm(NamedTuple):
    coefficients: dict[Var, int | Fraction]
    constant: int | Fraction

    def given(self, values: Mapping[Var, Any]) -> LinearForm:
        known = sum(c * values[variable] for variable, c in self.coefficients.items() if variable in values)
        return LinearForm(
            {v: c for v, c in self.coefficients.items() if v not in values}, rational(self.constant + known)
        )


def simplified(term: Term, bindings: Mapping[Var, Term], limits: Limits) -> Term:
    """The term with its variables replaced and its ground subterms evaluated."""

    def node(symbol: Symbol, args: tuple[Term, ...]) -> Term:
        if symbol.evaluated and all(map(is_value, args)):
            return apply(symbol, args, limits)  # type: ignore[arg-type]
        return Struct(symbol, args)

    return rebuild(term, lambda leaf: bindings.get(leaf, leaf), node)  # type: ignore[arg-type]


def difference(left: Term, right: Term) -> LinearForm | None:
    """``left - right`` over the integers or the rationals, or None if it is not linear as it stands."""
    coefficients: dict[Var, int | Fraction] = {}
    constant: int | Fraction = 0
    todo: list[tuple[Term, int | Fraction]] = [(right, -1), (left, 1)]
    while todo:
        term, factor = todo.pop()
        match term, *getattr(term, "args", ()):
            case (int() | Fraction() as number,):
                constant += factor * number
            case (Var() as variable,):
                coefficients[variable] = coefficients.get(variable, 0) + factor
            case Struct(symbol=Symbol(name="+")), first, second:
                todo += (second, factor), (first, factor)
            case Struct(symbol=Symbol(name="-")), first, second:
                todo += (second, -factor), (first, factor)
            case Struct(symbol=Symbol(name="-")), only:
                todo.append((only, -factor))
            case Struct(symbol=Symbol(name="*")), int() | Fraction() as number, other:
                todo.append((other, factor * number))
            case Struct(symbol=Symbol(name="*")), other, int() | Fraction() as number:
                todo.append((other, factor * number))
            case Struct(symbol=Symbol(name="/" | "//")), other, int() | Fraction() as number if number:
                todo.append((other, rational(Fraction(factor) / number)))
            case Struct(symbol=Symbol(name="^")), other, 1:
                todo.append((other, factor))
            case _:
                return None
    return LinearForm({variable: rational(c) for variable, c in coefficients.items() if c}, rational(constant))
