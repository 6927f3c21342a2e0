"""Declared symbols and their types."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, TypeAlias

from godelpy.language.source import NOWHERE, Span


class Category(Enum):
    BASE = "base"
    CONSTRUCTOR = "constructor"
    CONSTANT = "constant"
    FUNCTION = "function"
    PROPOSITION = "proposition"
    PREDICATE = "predicate"


class Param(NamedTuple):
    """A type parameter."""

    name: str

    def __str__(self) -> str:
        return self.name


class Applied(NamedTuple):
    """A base, or a constructor applied to types."""

    symbol: Symbol
    args: tuple[Type, ...] = ()

    def __str__(self) -> str:
        return self.symbol.name + (f"({','.join(map(str, self.args))})" if self.args else "")


Type: TypeAlias = Param | Applied


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Symbol:
    """One declaration. Symbols are compared by identity.

    ``indicator`` is an operator's form as declared (``yFx``, ``Fy``, ``zPz`` ...) or empty.
    An ``evaluated`` function stands for its value, wherever it occurs.
    """

    category: Category
    name: str
    module: str
    arity: int = 0
    arg_types: tuple[Type, ...] = ()
    result: Type | None = None
    indicator: str = ""
    precedence: int = 0
    evaluated: bool = False
    span: Span = NOWHERE

    @property
    def is_infix(self) -> bool:
        return len(self.indicator) == 3

    @property
    def is_prefix(self) -> bool:
        return len(self.indicator) == 2 and self.indicator[0] in "FP"

    @property
    def is_postfix(self) -> bool:
        return len(self.indicator) == 2 and self.indicator[1] in "FP"

    @property
    def is_type(self) -> bool:
        return self.category is Category.BASE or self.category is Category.CONSTRUCTOR

    @property
    def is_relation(self) -> bool:
        """Whether it heads atoms: a predicate or a proposition."""
        return self.category is Category.PREDICATE or self.category is Category.PROPOSITION

    @property
    def signature(self) -> str:
        """Its type as a declaration writes it, or empty if it has none."""
        parts = [" * ".join(map(str, self.arg_types)), str(self.result or "")]
        return " -> ".join(part for part in parts if part)

    @property
    def declaration(self) -> str:
        """The declaration's text, without the full stop."""
        head = f"{self.category.name} {self.name}"
        if self.category is Category.CONSTRUCTOR:
            return f"{head}{'' if self.name[0].isalpha() else ' '}/{self.arity}"
        indicator = self.indicator + (f"({self.precedence})" if self.precedence else "")
        return " : ".join(part for part in (head, indicator, self.signature) if part)

    def __repr__(self) -> str:
        return f"{self.module}.{self.name}/{self.arity}"


def parameters(type_: Type) -> Iterator[Param]:
    if isinstance(type_, Param):
        yield type_
    else:
        for arg in type_.args:
            yield from parameters(arg)


def instantiate(type_: Type, types: Mapping[Param, Type]) -> Type:
    if isinstance(type_, Param):
        return types.get(type_, type_)
    return Applied(type_.symbol, tuple([instantiate(arg, types) for arg in type_.args])) if type_.args else type_


def argument_types(function: Symbol, result: Type | None) -> tuple[Type, ...]:
    """The types of a function's arguments in a term of type ``result``, as far as that is known."""
    found: dict[Param, Type] = {}
    pairs = [(function.result, result)]
    while pairs:
        declared, actual = pairs.pop()
        if isinstance(declared, Param) and actual is not None:
            found[declared] = actual
        elif isinstance(declared, Applied) and isinstance(actual, Applied):
            pairs += zip(declared.args, actual.args, strict=False)
    return tuple([instantiate(t, found) for t in function.arg_types]) if found else function.arg_types
