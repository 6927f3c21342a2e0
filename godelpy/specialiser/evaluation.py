"""Runs the built-in literals and system predicates that have their inputs."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from godelpy.language.arithmetic import holds
from godelpy.language.builtin import INTEGER, RATIONAL
from godelpy.language.errors import EvaluationError
from godelpy.language.literals import Between, Call, Clause, Constraint, Differ, Literal, Unify
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, Var, is_evaluated, is_value, make_list
from godelpy.primitives.interface import Context
from godelpy.primitives.registry import primitive
from godelpy.semantics.normal_form import fold
from godelpy.specialiser.branches import unifier
from godelpy.specialiser.delays import residual_delays
from godelpy.specialiser.survey import IO_MODULES, Survey


def simplified(literal: Constraint | Differ | Between) -> Literal | bool:
    """The literal's truth, or else what is left of it. A computation that raises an error is left."""
    match literal:
        case Constraint():
            return _constraint(literal)
        case Differ():
            bindings = unifier((literal.left,), (literal.right,), lambda v: v not in literal.universal)
            if bindings is None:
                return True
            return literal if any(v not in literal.universal for v in bindings) else False
        case Between(low=int(low), term=int(number), high=int(high)):
            return low + literal.low_strict <= number <= high - literal.high_strict
    return literal


def _constraint(literal: Constraint) -> Literal | bool:
    left, right = fold(literal.left), fold(literal.right)
    if is_value(left) and is_value(right):
        return holds(literal.relation, left, right)  # type: ignore[arg-type]
    if literal.relation == "=":
        if not is_evaluated(left) and not is_evaluated(right):
            return Unify(left, right, literal.span, literal.domain)
        if literal.domain in (INTEGER, RATIONAL) and (solved := _solved(left, right)):
            return Unify(*solved, literal.span, literal.domain)
    return replace(literal, left=left, right=right)


def _solved(total: Term, expression: Term) -> tuple[Var, int] | None:
    """The unknown of ``5 = n+1`` or ``5 = n-1``, with its value."""
    match total, expression:
        case int(), Struct(symbol=Symbol(name="+" | "-" as sign), args=(Var() as unknown, int(step))):
            assert isinstance(total, int)
            return unknown, total - step if sign == "+" else total + step
    return None


def primitive_facts(call: Call, survey: Survey, most: int) -> list[Clause] | None:
    """The answers of a call as facts; None if it could wait, act, raise an error or give too many."""
    symbol, program = call.symbol, survey.program
    definition = program.definition(symbol)
    if symbol.module in IO_MODULES or definition.statements:
        return None
    if symbol.module == "Numbers" and symbol.name.endswith("String") and not is_value(call.args[1]):
        return None  # a number gives one numeral, but an instance of the call may bring another
    if residual_delays(definition.delays, Struct(symbol, call.args)):
        return None

    def declared(module: str, name: str, arity: int) -> Symbol:
        return next(s for s in program.modules[module].declared if (s.name, s.arity) == (name, arity))

    inputs = [arg if is_value(arg) else None for arg in call.args]
    try:
        rows = list(islice(primitive(symbol, call.domain)(Context(survey.limits, declared), *inputs), most + 1))
    except EvaluationError:
        return None
    if any(isinstance(value, str) and "\r" in value for row in rows for value in row):
        return None  # source text has no way to write it
    heads = [
        tuple([Var("_") if v is None else make_list(v) if isinstance(v, list) else v for v in row]) for row in rows
    ]
    return None if len(rows) > most else [Clause(head, (), call.span) for head in heads]
