"""Python's values for Gödel's, and the conversions between them. Neither direction recurses on a term."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from godelpy.api.term import Term
from godelpy.language import builtin, terms
from godelpy.language.errors import DataError
from godelpy.language.modules import Scope
from godelpy.language.sets import SetValue
from godelpy.language.symbols import Applied, Param, Symbol, Type, argument_types
from godelpy.language.terms import Struct, Value, Var
from godelpy.semantics.inference import Compound, Partial, Solver, Unknown, finished, fresh, head_of, resolve


@dataclass(frozen=True, slots=True)
class Variable:
    """What an answer leaves unbound, under the name that its text uses."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class Opaque:
    """A term whose symbol is local to another module. It can be passed back to the program it came from."""

    type: str
    _term: terms.Term = field(repr=False)
    _type: Type = field(repr=False)

    def __str__(self) -> str:
        return f"<{self.type}>"


def to_python(
    term: terms.Term, type_: Type | None, scope: Scope, name: Callable[[Var], str], ordered: bool = False
) -> Any:
    """If ``ordered``, a set becomes a list in standard order."""
    done: list[Any] = []
    # Either a term to convert, or how to combine the last so many results.
    todo: list[tuple[Any, Any, bool]] = [(term, type_, False)]
    while todo:
        item, type_, frozen = todo.pop()
        if callable(item):
            start = len(done) - type_
            done[start:] = [item(done[start:])]
            continue
        inner = type_.args[0] if isinstance(type_, Applied) and type_.args else None
        parts: Sequence[tuple[Any, Any]]
        combine: Callable[[list[Any]], Any]
        if isinstance(item, SetValue) and ordered:
            parts, combine = [(member, inner) for member in item.ordered], list
        elif isinstance(item, SetValue):
            parts, combine, frozen = [(member, inner) for member in item.unordered], frozenset, True
        elif not isinstance(item, Struct):
            whole = isinstance(type_, Applied) and type_.symbol is builtin.RATIONAL and isinstance(item, int)
            done.append(Variable(name(item)) if isinstance(item, Var) else Fraction(item) if whole else item)
            continue
        elif item.symbol is builtin.CONS or item.symbol is builtin.NIL:
            elements, tail = terms.split_list(item)
            parts, combine = [(element, inner) for element in elements], tuple if frozen else list
            if isinstance(tail, Var):
                parts, combine = [*parts, (tail, type_)], _partial_list
        elif item.symbol in scope:
            parts, combine = (
                list(zip(item.args, argument_types(item.symbol, type_), strict=True)),
                _term_maker(item.symbol),
            )
        else:
            known = type_ if isinstance(type_, Applied) else item.symbol.result
            assert known
            done.append(Opaque(str(known), item, known))
            continue
        todo.append((combine, len(parts), frozen))
        todo += [(part, part_type, frozen) for part, part_type in reversed(parts)]
    return done[0]


def _term_maker(symbol: Symbol) -> Callable[[list[Any]], Term]:
    return lambda args: Term(symbol.name, args)


def _partial_list(parts: list[Any]) -> Any:
    tail = parts.pop()
    for element in reversed(parts):
        tail = Term("Cons", (element, tail))
    return tail


class Importer:
    """Checks Python values against types. A type parameter stands for one type throughout."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.solver = Solver()
        self.parameters: dict[Param, Unknown] = {}

    def value(self, given: Any, type_: Type, what: str) -> Value:
        """``what`` names the value in an error."""
        done: list[Any] = []
        todo: list[tuple[bool, Any, Any]] = [(False, given, fresh(type_, self.parameters))]
        entered: set[int] = set()
        while todo:
            finishing, item, expected = todo.pop()
            if finishing:
                combine, count = expected
                entered.discard(id(item))
                done[len(done) - count :] = [combine(done[len(done) - count :])]
                continue
            try:
                if id(item) in entered:
                    raise ValueError("it contains itself")
                parts, combine = self._step(item, expected)
            except (ValueError, OverflowError) as fault:
                raise DataError(f"{what}: {fault}") from None
            if parts:
                entered.add(id(item))
            todo.append((True, item, (combine, len(parts))))
            todo += [(False, part, part_type) for part, part_type in reversed(parts)]
        return done[0]  # type: ignore[no-any-return]

    def _step(self, item: Any, expected: Partial) -> tuple[list[tuple[Any, Partial]], Callable[[list[Value]], Value]]:
        """The parts of a value with their types, and how to make the value from theirs."""
        base = head_of(expected)
        if isinstance(item, (list, tuple, set, frozenset)):
            is_list, element = isinstance(item, (list, tuple)), Unknown()
            self._require(Compound(builtin.LIST if is_list else builtin.SET, (element,)), expected, item)
            return [(part, element) for part in item], terms.list_value if is_list else SetValue
        if isinstance(item, Term) or (isinstance(item, str) and base and self._names_constant(item, base)):
            symbol, types = self._function(item if isinstance(item, Term) else Term(item), expected)
            return list(zip(getattr(item, "args", ()), types, strict=True)), lambda args: Struct(symbol, tuple(args))
        value = self._atomic(item, base, expected)
        return [], lambda _: value

    def _names_constant(self, name: str, base: Symbol) -> bool:
        return any(not s.arity and s.result == Applied(base) for s in self.scope.named(name))

    def _atomic(self, item: Any, base: Symbol | None, expected: Partial) -> Value:
        if isinstance(item, Opaque) and terms.is_value(item._term):
            self._require(fresh(item._type, {}), expected, item)
            return item._term  # type: ignore[return-value]
        if isinstance(item, str):
            self._require(Applied(builtin.STRING), expected, item)
            return str(item)
        if isinstance(item, numbers.Integral) and not isinstance(item, bool):
            self._require(
                Applied(base if base in (builtin.RATIONAL, builtin.FLOAT) else builtin.INTEGER), expected, item
            )
            return float(item) if base is builtin.FLOAT else int(item)
        if (isinstance(item, numbers.Rational) and not isinstance(item, bool)) or type(item).__name__ == "Decimal":
            self._require(Applied(builtin.RATIONAL), expected, item)
            return terms.rational(Fraction(item))
        if isinstance(item, numbers.Real) and not isinstance(item, bool):
            self._require(Applied(builtin.FLOAT), expected, item)
            if not math.isfinite(item):
                raise ValueError(f"a Float is finite, and {item} is not")
            return float(item) + 0.0
        raise self._mismatch(expected, item)

    def _function(self, term: Term, expected: Partial) -> tuple[Symbol, list[Partial]]:
        named = [s for s in self.scope.named(term.name) if s.result and s.arity == len(term.args) and not s.evaluated]
        if not named:
            raise ValueError(f"there is no {'function' if term.args else 'constant'} {term.name}/{len(term.args)}")
        fitting = [s for s in named if s.result and self.solver.could_unify(fresh(s.result, {}), expected)]
        if len(fitting) > 1:
            raise ValueError(f"{term.name} is ambiguous here")
        symbol, unknowns = (fitting or named)[0], dict[Param, Unknown]()
        assert symbol.result
        self._require(fresh(symbol.result, unknowns), expected, term)
        return symbol, [fresh(arg, unknowns) for arg in symbol.arg_types]

    def _require(self, found: Partial, expected: Partial, item: Any) -> None:
        if not self.solver.unify(found, expected):
            raise self._mismatch(expected, item)

    def _mismatch(self, expected: Partial, item: Any) -> ValueError:
        import reprlib

        wanted = "a Gödel value" if isinstance(resolve(expected), Unknown) else finished(expected, {})
        shown = reprlib.repr(item) if not isinstance(item, int) or item.bit_length() < 200 else "a long number"
        return ValueError(f"expected {wanted}, but got {shown} ({type(item).__name__})")


#: The Python class whose instances are values of a base as they stand.
PLAIN: dict[Type | None, type] = {Applied(builtin.INTEGER): int, Applied(builtin.STRING): str}
