"""A fast path for ground facts, which reads them straight from their tokens.

It goes by the declared types and never reports an error: whatever it is unsure of, it leaves to
the general checker, which would give the same fact.
"""

from __future__ import annotations

from godelpy.language.builtin import CONS, FLOAT, INTEGER, LIST, RATIONAL, STRING
from godelpy.language.modules import Fact, Module
from godelpy.language.symbols import Applied, Symbol, Type, argument_types
from godelpy.language.terms import Struct, Value, list_value
from godelpy.semantics.numbers import numeral_value
from godelpy.syntax.parser import Item
from godelpy.syntax.tokens import CELL, Token, string_value, tokens_from

_MAX_DEPTH = 50


class _Unsure(Exception):
    pass


class FactReader:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.scope = module.local
        self.constants: dict[Symbol, Struct] = {}
        self.predicates: dict[str, Symbol] = {}
        self.cells: dict[tuple[str, Type], Value] = {}
        self.tokens: list[Token] = []
        self.position = 0
        self.plain_minus = all(not s.is_prefix or s.evaluated for s in self.scope.named("-"))
        self.notations = {symbol for symbol in (INTEGER, RATIONAL, FLOAT, STRING, CONS) if symbol in self.scope}

    def read(self, item: Item) -> tuple[Symbol, Fact] | None:
        try:
            symbol, args = self._row(item.pieces[0].text) if item.kind == "ROW" else self._fact(item.tokens)
        except (_Unsure, IndexError, OverflowError):
            return None
        return symbol, Fact(args, item.span)

    def _predicate(self, name: str) -> Symbol:
        if name not in self.predicates:
            named = [symbol for symbol in self.scope.named(name) if symbol in self.module.definitions]
            if len(named) != 1 or not named[0].arity:
                raise _Unsure
            self.predicates[name] = named[0]
        return self.predicates[name]

    def _row(self, text: str) -> tuple[Symbol, tuple[Value, ...]]:
        name, _, rest = text.partition("(")
        symbol, cells = self._predicate(name), CELL.findall(rest)
        if len(cells) != symbol.arity:
            raise _Unsure
        return symbol, tuple(map(self._cell, cells, symbol.arg_types))

    def _cell(self, text: str, type_: Type) -> Value:
        base = type_.symbol if isinstance(type_, Applied) and type_.symbol in self.notations else None
        if base is STRING and text[0] == '"':
            return text[1:-1]
        if base is INTEGER and text[0].isdigit():
            return int(text)
        if (text, type_) not in self.cells:
            self.tokens, self.position = tokens_from(text, 0), 0
            self.cells[text, type_] = self._value(type_, 0)
        return self.cells[text, type_]

    def _fact(self, tokens: list[Token]) -> tuple[Symbol, tuple[Value, ...]]:
        if tokens[-1].kind != "CLOSE" or tokens[0].kind != "NAME":
            raise _Unsure
        symbol = self._predicate(tokens[0].text)
        self.tokens, self.position = tokens, 1
        args = self._arguments(symbol.arg_types, 0)
        if self.position != len(tokens):
            raise _Unsure
        return symbol, args

    def _arguments(self, types: tuple[Type, ...], depth: int) -> tuple[Value, ...]:
        args, expected = [], "OPEN"
        for type_ in types:
            self._skip(expected)
            args.append(self._value(type_, depth))
            expected = "COMMA"
        self._skip("CLOSE")
        return tuple(args)

    def _skip(self, kind: str) -> None:
        if self.tokens[self.position].kind != kind:
            raise _Unsure
        self.position += 1

    def _value(self, type_: Type, depth: int) -> Value:
        if not isinstance(type_, Applied) or depth > _MAX_DEPTH:
            raise _Unsure
        token = self.tokens[self.position]
        self.position += 1
        base = type_.symbol
        if base is STRING and token.kind == "STRING" and base in self.notations:
            return string_value(token)
        if (base is INTEGER or base is RATIONAL or base is FLOAT) and base in self.notations:
            negative = token.text == "-" and self.plain_minus
            if negative:
                token = self.tokens[self.position]
                self.position += 1
            if token.kind == "INTEGER" or (token.kind == "DECIMAL" and base is not INTEGER):
                number = numeral_value(token.text, base)
                return 0 - number if negative else number
        elif base is LIST and token.kind == "OPEN_LIST" and CONS in self.notations:
            return self._list(type_.args[0], depth + 1)
        elif token.kind == "NAME":
            return self._structure(token.text, type_, depth + 1)
        raise _Unsure

    def _list(self, element: Type, depth: int) -> Value:
        items: list[Value] = []
        while self.tokens[self.position].kind != "CLOSE_LIST":
            if items:
                self._skip("COMMA")
            items.append(self._value(element, depth))
        self.position += 1
        return list_value(items)

    def _structure(self, name: str, type_: Applied, depth: int) -> Value:
        named = [symbol for symbol in self.scope.named(name) if symbol.result]
        if len(named) != 1 or named[0].evaluated:
            raise _Unsure
        symbol = named[0]
        types = argument_types(symbol, type_) if type_.args else symbol.arg_types
        if not isinstance(symbol.result, Applied) or symbol.result.symbol is not type_.symbol:
            raise _Unsure
        if type_.args and not _is_general(symbol.result):
            raise _Unsure
        if symbol.arity:
            return Struct(symbol, self._arguments(types, depth))
        if symbol not in self.constants:
            self.constants[symbol] = Struct(symbol)
        return self.constants[symbol]


def _is_general(type_: Applied) -> bool:
    """Whether its arguments are distinct parameters, so that it fits every type with its constructor."""
    return not any(isinstance(arg, Applied) for arg in type_.args) and len(set(type_.args)) == len(type_.args)
