"""Evaluated functions as SQL expressions that have exactly their values.

A database evaluates expressions in whatever order it likes, so for the engines arithmetic is
*total*: where there is no value, or none that fits, it gives NULL, and the engine looks for those.
A single query has no one to look, so its arithmetic stops the query.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence

from godelpy.datalog.rules import Aggregate, Literal, Test
from godelpy.language.builtin import FLOAT, INTEGER, RATIONAL, STRING
from godelpy.language.terms import Struct, Term, Var, is_value, open_subterms
from godelpy.sql.dialects import Dialect
from godelpy.sql.errors import Refusal
from godelpy.sql.sorts import Sort, evident_sort

_DIVISIONS = ("Div", "Mod", "Rem", "/")
_GREATEST_EXPONENT = 8
#: SQL has no way to name a part of an expression, so some parts are written several times over.
_LONGEST_EXPRESSION = 200_000


def _operations(literal: Literal) -> list[Struct]:
    parts = open_subterms([literal.left, literal.right]) if isinstance(literal, Test) else ()
    return [part for part in parts if isinstance(part, Struct) and evident_sort(part) in (INTEGER, RATIONAL, FLOAT)]


def may_fail(literal: Literal) -> bool:
    """Whether it may divide by zero or overflow."""
    return bool(_operations(literal)) or (isinstance(literal, Aggregate) and literal.function == "Total")


def may_divide_by_zero(literal: Literal) -> bool:
    return any(part.symbol.name in _DIVISIONS and _may_be_zero(part.args[1]) for part in _operations(literal))


def _may_be_zero(term: Term) -> bool:
    return not is_value(term) or term == 0


class Arithmetic:
    """``reached`` gives the conditions under which a left-to-right reading comes to the term being translated."""

    def __init__(
        self, dialect: Dialect, total: bool, variable: Callable[[Var], str], reached: Callable[[], Sequence[str]]
    ) -> None:
        self.dialect, self.total, self.variable, self.reached = dialect, total, variable, reached

    def term(self, term: Term) -> str:
        if isinstance(term, Var):
            return self.variable(term)
        if is_value(term):
            return self.dialect.literal(term)  # type: ignore[arg-type]
        sort = evident_sort(term)
        if not isinstance(term, Struct) or not term.symbol.evaluated or sort is None:
            raise Refusal("it builds or takes apart a term, and SQL holds terms only whole")
        sql = self._function(term, sort)
        if len(sql) > _LONGEST_EXPRESSION:
            raise Refusal("its arithmetic is nested too deeply")
        return sql

    def narrowed(self, sql: str, sort: Sort) -> str:
        """An exact result of any width, in the type of its sort."""
        if self.dialect.wide_type is None:
            return sql
        return f"{'TRY_' * self.total}CAST({sql} AS {self.dialect.type(sort)})"

    def check_exact(self, sort: Sort) -> None:
        if sort is RATIONAL and self.dialect.wide_type is None:
            raise Refusal("SQLite has no exact arithmetic on Rationals")

    def _function(self, term: Struct, sort: Sort) -> str:
        name = term.symbol.name
        self.check_exact(sort)
        args = [self.term(arg) for arg in term.args]
        match name, args:
            case "++", [a, b] if sort is STRING:
                return f"({a} || {b})"
            case "+" | "-" | "*", [a, b] if sort in (INTEGER, FLOAT) or (sort is RATIONAL and name != "*"):
                return self._operator(a, name, b, sort)
            case "-", [a]:
                return self._operator("0", "-", a, sort)
            case "Abs", [a]:
                return f"CASE WHEN {a} < 0 THEN {self._operator('0', '-', a, sort)} ELSE {a} END"
            case "Sign", [a]:
                return self.dialect.cast(f"CASE WHEN {a} < 0 THEN -1 WHEN {a} > 0 THEN 1 WHEN {a} = 0 THEN 0 END", sort)
            case "Min" | "Max", [a, b]:  # LEAST and GREATEST would pass over a NULL
                lesser, greater = (a, b) if name == "Min" else (b, a)
                return f"CASE WHEN {a} <= {b} THEN {lesser} WHEN {a} > {b} THEN {greater} END"
            case "Div" | "Mod" | "Rem", [a, b]:
                return self._floored(a, b, self._divisor(b, term.args[1]), name == "Div")
            case "/", [a, b] if sort is FLOAT:
                return self._operator(a, "/", self._divisor(b, term.args[1]), sort)
            case "^", [a, b] if sort is INTEGER and b.isdigit() and 1 <= int(b) <= _GREATEST_EXPONENT:
                power = a
                for _ in range(int(b) - 1):
                    power = self._operator(power, "*", a, sort)
                return power
        raise Refusal(f"SQL has no exact form of the function {name} of {term.symbol.module}")

    def _operator(self, a: str, operator: str, b: str, sort: Sort) -> str:
        dialect = self.dialect
        if sort is FLOAT:
            result = f"({dialect.cast(a, sort)} {operator} {b})"
            failure = "NULL" if self.total else dialect.failure("float overflow")
            infinite = f"abs({result}) > {dialect.literal(sys.float_info.max)}"
            return f"CASE WHEN {infinite} THEN {failure} ELSE {result} END" if failure else result
        if dialect.wide_type is None:
            return self._still_integer(f"({a} {operator} {b})")
        if sort is RATIONAL:
            return self.narrowed(f"{dialect.cast(a, sort)} {operator} {dialect.cast(b, sort)}", sort)
        if self.total:
            return self.narrowed(f"CAST({a} AS {dialect.wide_type}) {operator} {b}", sort)
        return f"({dialect.cast(a, sort)} {operator} {b})"

    def _still_integer(self, sql: str) -> str:
        """SQLite goes over to floats where integers overflow."""
        return f"CASE typeof({sql}) WHEN 'real' THEN {self.dialect.failure('integer overflow')} ELSE {sql} END"

    def _divisor(self, sql: str, term: Term) -> str:
        """Zero becomes NULL in rows that the rule as written does not reach."""
        if not _may_be_zero(term):
            return sql
        if self.total:
            return f"NULLIF({sql}, 0)"
        failure, reached = self.dialect.failure("division by zero") or sql, " AND ".join(self.reached()) or "TRUE"
        return f"CASE WHEN {sql} <> 0 THEN {sql} WHEN {reached} THEN {failure} END"

    def _floored(self, a: str, b: str, divisor: str, quotient: bool) -> str:
        """SQL's division rounds toward zero, and Gödel's downward."""
        if self.dialect.wide_type is None:
            rounded_up = f"{a} % {b} <> 0 AND ({a} < 0) <> ({b} < 0)"
            if quotient:
                return self._still_integer(f"({a} / {divisor} - ({rounded_up}))")
            return f"({a} % {divisor} + {b} * ({rounded_up}))"
        wide = f"CAST({a} AS {self.dialect.wide_type})"
        modulus = f"({wide} % {divisor} + {b}) % {divisor}"
        return self.narrowed(f"({wide} - {modulus}) {self.dialect.divide} {divisor}" if quotient else modulus, INTEGER)
