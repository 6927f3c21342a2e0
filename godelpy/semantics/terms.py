"""Checks the terms and atoms of one statement.

Overloaded names cannot be resolved until the whole statement has been seen, so checking a term
returns a *builder*: a function that makes the term once the solver has settled.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias, TypeVar

from godelpy.language import builtin
from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.formulas import Formula
from godelpy.language.modules import Module, Scope
from godelpy.language.nesting import MAX_NESTING
from godelpy.language.source import Source, Span
from godelpy.language.symbols import Applied, Param, Symbol
from godelpy.language.terms import EMPTY_LIST, SetOf, Struct, Term, Var, make_list
from godelpy.semantics import type_errors
from godelpy.semantics.inference import (
    Choice,
    Compound,
    Option,
    Partial,
    Solver,
    Stage,
    Unknown,
    fresh,
    head_of,
    resolve,
)
from godelpy.semantics.misreadings import Misreading
from godelpy.semantics.numbers import numeral_value
from godelpy.semantics.operators import Alternatives, Application, Reading, term_reading
from godelpy.semantics.type_errors import Place
from godelpy.syntax import trees
from godelpy.syntax.faults import SyntaxFault, too_deep
from godelpy.syntax.tokens import Token, string_value

T = TypeVar("T")
Builder: TypeAlias = Callable[[], T]
#: A symbol that has been chosen, with its arguments and the type of the last.
Applying: TypeAlias = Builder[tuple[Symbol, tuple[Term, ...], Partial | None]]

#: The order in which numbers default.
_NUMBER_RANK = {"Rationals": 1, "Integers": 2, "Floats": 3}
_OTHER_RANK = 4


class Setting(NamedTuple):
    """Where a statement stands. ``calls`` collects the first call of each predicate."""

    module: Module
    scope: Scope
    report: list[Diagnostic]
    broken: set[str]
    calls: dict[Symbol, Span]


@dataclass(eq=False)
class Occurrences:
    variable: Var
    type: Unknown = field(default_factory=Unknown)
    count: int = 0
    typed_at: Span | None = None


@dataclass(eq=False)
class Layer:
    """The variables of a statement, quantifier or set. One that ``captures`` owns every new name."""

    captures: bool
    variables: dict[str, Occurrences] = field(default_factory=dict)


class TermChecker:
    def __init__(self, setting: Setting, source: Source) -> None:
        self.setting = setting
        self.scope = setting.scope
        self.source = source
        self.solver = Solver()
        self.layers = [Layer(captures=True)]
        self.all_variables: list[Occurrences] = []
        self.failed = False
        self.depth = 0
        self._numerals: dict[tuple[Unknown, str], None] = {}

    def formula(self, node: trees.Node, commits: bool) -> Builder[Formula]:
        raise NotImplementedError

    def span(self, node: Reading | trees.Barred) -> Span:
        return Span(self.source, node.start, node.end)

    def complain(self, *diagnostics: Diagnostic) -> Builder[T]:
        """Report errors. The result stands in for a builder, and is never called."""
        self.setting.report.extend(diagnostics)
        self.failed = True
        return NotImplemented  # type: ignore[no-any-return]

    def misread(self, items: Sequence[trees.Item], as_atom: bool) -> Builder[T]:
        if not any(isinstance(item, Token) and item.text in self.setting.broken for item in items):
            self.complain(*Misreading(items, as_atom, self.source, self.setting.module, self.scope).explain())
            for item in items:  # the arguments may hold errors of their own
                if isinstance(item, trees.Group) and len(items) == 2:
                    for arg in item.items:
                        if isinstance(arg, trees.Sequence) and len(item.items) > 1:
                            self.term(arg, Unknown(), None)
        return self.complain()

    def descend(self, node: Reading) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise too_deep(node.start, node.start + 1)

    def expect(
        self,
        node: Reading,
        found: Partial,
        expected: Partial,
        place: Place | None,
        origin: tuple[Span, str] | None = None,
    ) -> None:
        if not self.solver.unify(found, expected):
            if place and place.symbol.name in self.setting.broken:
                self.complain()
            else:
                self.complain(type_errors.mismatch(self.span(node), found, expected, place, origin))

    def offer(self, choice: Choice) -> None:
        if not self.solver.offer(choice):
            self.complain(type_errors.no_option(choice))

    def needs(self, symbol: Symbol, notation: str, node: Reading) -> bool:
        if symbol not in self.scope:
            hint = f"add `IMPORT {symbol.module}.`"
            self.complain(
                error("missing-import", f"{notation} needs the module {symbol.module}", self.span(node), hint)
            )
        return symbol in self.scope

    # Terms

    def term(self, node: Reading, expected: Partial, place: Place | None) -> Builder[Term]:
        if isinstance(node, trees.Sequence):
            reading = term_reading(node.items, self.scope)
            if reading is None:
                return self.misread(node.items, as_atom=False)
            node = reading
        if isinstance(node, Token):
            return self._token(node, expected, place)
        self.descend(node)
        try:
            match node:
                case Application():
                    return _structure(self.application(node, expected, place))
                case Alternatives():
                    return _structure(self.alternatives(node.readings, expected))
                case trees.Group() if len(node.items) == 1:
                    return self.term(node.items[0], expected, place)
                case trees.Group():
                    return self.complain(error("syntax", "these arguments follow no name", self.span(node)))
                case trees.Collection():
                    return self._collection(node, expected, place)
                case trees.SetBuilder():
                    return self._intensional_set(node, expected, place)
            return self.complain(error("category", "this is a formula, but a term is needed here", self.span(node)))
        finally:
            self.depth -= 1

    def new_variable(self, token: Token) -> Occurrences:
        entry = Occurrences(Var(token.text, self.span(token)))
        self.all_variables.append(entry)
        return entry

    def _variable(self, token: Token) -> Occurrences:
        if token.text[0] != "_":
            for layer in reversed(self.layers):
                if layer.captures and token.text not in layer.variables:
                    layer.variables[token.text] = self.new_variable(token)
                if token.text in layer.variables:
                    return layer.variables[token.text]
        return self.new_variable(token)

    def _token(self, token: Token, expected: Partial, place: Place | None) -> Builder[Term]:
        if token.kind == "VARIABLE":
            entry = self._variable(token)
            entry.count += 1
            if isinstance(resolve(entry.type), Unknown):
                entry.typed_at = self.span(token)
            origin = entry.typed_at and (entry.typed_at, f"{token.text} has that type because of its use here")
            self.expect(token, entry.type, expected, place, origin)
            return lambda: entry.variable
        if token.kind == "STRING":
            if self.needs(builtin.STRING, "a string", token):
                self.expect(token, Applied(builtin.STRING), expected, place)
            return lambda: string_value(token)
        return self._numeral(token, expected, place)

    def _numeral(self, token: Token, expected: Partial, place: Place | None) -> Builder[Term]:
        whole = token.kind == "INTEGER"
        preferred = (builtin.RATIONAL, builtin.INTEGER, builtin.FLOAT) if whole else (builtin.FLOAT, builtin.RATIONAL)
        bases = [base for base in preferred if base in self.scope]
        known = resolve(expected)
        if not bases:
            self.needs(
                builtin.INTEGER if whole else builtin.FLOAT, "a numeral" if whole else "a decimal numeral", token
            )
        elif len(bases) == 1:
            self.expect(token, Applied(bases[0]), expected, place)
        elif not isinstance(known, Unknown):
            if head_of(known) not in bases:
                kind = "a number" if whole else "a Float or a Rational"
                self.complain(type_errors.mismatch(self.span(token), kind, expected, place, None))
        elif (known, token.kind) not in self._numerals:
            self._numerals[known, token.kind] = None
            self.choose_number(bases, known, Stage.NUMBER if whole else Stage.DECIMAL, token, "this numeral")

        def build() -> Term:
            base = head_of(expected)
            assert base
            try:
                return numeral_value(token.text, base)
            except OverflowError as fault:
                raise SyntaxFault(str(fault), token.start, token.end, code="numeral") from None

        return build

    def choose_number(self, bases: Sequence[Symbol], type_: Partial, stage: Stage, node: Reading, subject: str) -> None:
        options = [Option(base, rank, [(type_, Applied(base))]) for rank, base in enumerate(bases)]
        self.offer(Choice(options, stage, self.span(node), subject, [type_]))

    def _element_type(self, constructor: Symbol, node: Reading, expected: Partial, place: Place | None) -> Partial:
        element = Unknown()
        if self.needs(
            builtin.CONS if constructor is builtin.LIST else builtin.INC, f"{constructor.name.lower()} notation", node
        ):
            self.expect(node, Compound(constructor, (element,)), expected, place)
        return element

    def _collection(self, node: trees.Collection, expected: Partial, place: Place | None) -> Builder[Term]:
        if node.label:
            return self.complain(error("category", "this is a commit, but a term is needed here", self.span(node)))
        constructor = builtin.SET if node.braces else builtin.LIST
        element = self._element_type(constructor, node, expected, place)
        items = [self.term(item, element, None) for item in node.items]
        tail = self.term(node.tail, Compound(constructor, (element,)), None) if node.tail else None

        def build() -> Term:
            elements = [item() for item in items]
            if not node.braces:
                return make_list(elements, tail() if tail else EMPTY_LIST)
            rest = tail() if tail else Struct(builtin.NULL)
            return Struct(builtin.INC, (*elements, rest)) if elements else rest

        return build

    def _intensional_set(self, node: trees.SetBuilder, expected: Partial, place: Place | None) -> Builder[Term]:
        element = self._element_type(builtin.SET, node, expected, place)
        layer = Layer(captures=True)
        self.layers.append(layer)
        template = self.term(node.template, element, None)
        layer.captures = False
        body = self.formula(node.body, commits=False)
        self.layers.pop()
        local = tuple(entry.variable for entry in layer.variables.values())
        return lambda: SetOf(local, template(), body(), self.span(node))

    # Applications, of functions and of predicates

    def _types_of(self, symbol: Symbol) -> tuple[list[Partial], Partial | None]:
        unknowns: dict[Param, Unknown] = {}
        return [fresh(arg, unknowns) for arg in symbol.arg_types], symbol.result and fresh(symbol.result, unknowns)

    def application(self, node: Application, expected: Partial | None, place: Place | None) -> Applying:
        candidates = node.candidates
        if expected is not None and len(candidates) > 1:
            results = [self._types_of(symbol)[1] for symbol in candidates]
            fitting = [
                s for s, r in zip(candidates, results, strict=True) if r and self.solver.could_unify(r, expected)
            ]
            candidates = fitting or candidates
        if len(candidates) == 1:
            symbol = candidates[0]
            types, result = self._types_of(symbol)
            if result and expected is not None:
                self.expect(node, result, expected, place, (symbol.span, symbol.declaration))
            args = [self.term(arg, types[n], Place(symbol, n)) for n, arg in enumerate(node.args)]
            self._restrict_aggregate(symbol, node, types)
            return lambda: (symbol, tuple([arg() for arg in args]), types[-1] if types else None)
        types = [Unknown() for _ in node.args]
        args = [self.term(arg, type_, None) for arg, type_ in zip(node.args, types, strict=True)]
        choice = self._overloading(node, candidates, types, expected)
        self.offer(choice)
        return lambda: (choice.chosen, tuple([arg() for arg in args]), types[-1] if types else None)

    def _number_choices(self, symbol: Symbol, node: Application, types: list[Partial]) -> list[Choice]:
        """Total and Mean are declared for any type, but take only numbers."""
        if symbol.module != "Aggregates" or symbol.name not in ("Total", "Mean"):
            return []
        bases = [builtin.RATIONAL, *([builtin.INTEGER] if symbol.name == "Total" else []), builtin.FLOAT]
        options = [Option(b, rank, [(types[1], Applied(b))]) for rank, b in enumerate(bases) if b in self.scope]
        return [Choice(options, Stage.NUMBER, self.span(node.name), f"the values of {symbol.name}", [types[1]])]

    def _restrict_aggregate(self, symbol: Symbol, node: Application, types: list[Partial]) -> None:
        for choice in self._number_choices(symbol, node, types):
            self.offer(choice)

    def _overloading(
        self, node: Application, candidates: list[Symbol], types: list[Partial], expected: Partial | None
    ) -> Choice:
        options = []
        for symbol in candidates:
            declared, result = self._types_of(symbol)
            equations = list(zip(declared, types, strict=True))
            if result and expected is not None:
                equations.append((result, expected))
            own = symbol.module == self.setting.module.name
            rank = 0 if own else _NUMBER_RANK.get(symbol.module, _OTHER_RANK)
            options.append(Option(symbol, rank, equations, self._number_choices(symbol, node, types)))
        best = min(option.rank for option in options)
        stage = Stage.OWN_SYMBOL if best == 0 else Stage.NONE if best == _OTHER_RANK else Stage.NUMBER
        involved = types if expected is None else [*types, expected]
        return Choice(options, stage, self.span(node.name), f"`{node.name.text}`", involved)

    def alternatives(self, readings: Sequence[Reading], expected: Partial | None) -> Applying:
        """Several shapes over the same operands. Each operand is checked once, whatever the shape."""
        operands: dict[tuple[int, int], tuple[Partial, Builder[Term]]] = {}

        def operand(node: Reading) -> tuple[Partial, Builder[Term]]:
            while isinstance(node, trees.Group) and len(node.items) == 1:
                node = node.items[0]
            if (node.start, node.end) not in operands:
                type_ = Unknown()
                operands[node.start, node.end] = type_, self.term(node, type_, None)
            return operands[node.start, node.end]

        def applied(node: Application, result: Partial | None, choices: list[Choice]) -> Applying:
            self.descend(node)
            types: list[Partial] = []
            args = []
            for arg in node.args:
                type_: Partial = Unknown()
                if isinstance(arg, Application):
                    build = _structure(applied(arg, type_, choices))
                else:
                    type_, build = operand(arg)
                types.append(type_)
                args.append(build)
            self.depth -= 1
            choice = self._overloading(node, node.candidates, types, result)
            choices.append(choice)
            return lambda: (choice.chosen, tuple([arg() for arg in args]), types[-1] if types else None)

        options = []
        for reading in readings:
            assert isinstance(reading, Application)
            choices: list[Choice] = []
            builder = applied(reading, expected, choices)
            own_symbols = sum(choice.stage is Stage.OWN_SYMBOL for choice in choices)
            options.append(Option((reading, builder), -own_symbols, (), choices))
        shape = Choice(options, Stage.OWN_SYMBOL, self.span(readings[0]), "", [type_ for type_, _ in operands.values()])
        self.offer(shape)
        return lambda: shape.chosen[1]()


def _structure(applying: Applying) -> Builder[Term]:
    return lambda: Struct(*applying()[:2])
