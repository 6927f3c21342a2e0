"""Checked modules and what they hold."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeAlias

from godelpy.language.formulas import Atom, Formula
from godelpy.language.nodes import node
from godelpy.language.source import NOWHERE, Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Value, Var


class Fact(NamedTuple):
    """A statement without a body whose arguments are values."""

    args: tuple[Value, ...]
    span: Span = NOWHERE


@node
class Statement:
    head: Atom
    body: Formula
    span: Span = NOWHERE


@node
class Goal:
    """``shown`` are the variables that an answer gives; ``variables`` all the free ones."""

    body: Formula
    shown: tuple[Var, ...]
    variables: tuple[Var, ...]
    span: Span = NOWHERE


@dataclass(frozen=True, slots=True)
class Instantiated:
    """``GROUND(variable)`` or ``NONVAR(variable)``."""

    variable: Var
    ground: bool


@dataclass(frozen=True, slots=True)
class Junction:
    """All of ``parts``, or any of them. ``TRUE`` is all of none."""

    every: bool
    parts: tuple[Condition, ...]


Condition: TypeAlias = Instantiated | Junction


@node
class Delay:
    """``DELAY atom UNTIL condition``."""

    atom: Atom
    condition: Condition
    span: Span = NOWHERE


@node
class Input:
    """``INPUT P(columns) FROM written_path TABLE table``; ``path`` is resolved against the module."""

    columns: tuple[str, ...] | None = None
    written_path: str | None = None
    path: Path | None = None
    table: str | None = None
    span: Span = NOWHERE


@node
class Evaluate:
    """``EVALUATE P BY Method``, with the method spelled as ``--strategy`` spells it."""

    method: str
    span: Span = NOWHERE


#: The methods of EVALUATE, and the strategy that each names.
METHODS = {
    "BottomUp": "auto",
    "TopDown": "top-down",
    "Naive": "naive",
    "SemiNaive": "semi-naive",
    "Magic": "magic",
    "Alexander": "alexander",
    "Counting": "counting",
    "Linear": "linear",
}


@dataclass(eq=False)
class Definition:
    """All that a module says about one predicate or proposition."""

    symbol: Symbol
    statements: list[Fact | Statement] = field(default_factory=list)
    delays: list[Delay] = field(default_factory=list)
    input: Input | None = None
    evaluate: Evaluate | None = None


class Scope:
    """The symbols accessible in one part of a module, by name."""

    def __init__(self, symbols: Sequence[Symbol] = ()) -> None:
        self.by_name: dict[str, list[Symbol]] = {}
        for symbol in symbols:
            self.add(symbol)

    def add(self, symbol: Symbol) -> None:
        named = self.by_name.setdefault(symbol.name, [])
        if symbol not in named:
            named.append(symbol)

    def named(self, name: str) -> Sequence[Symbol]:
        return self.by_name.get(name, ())

    def symbols(self) -> list[Symbol]:
        return [symbol for named in self.by_name.values() for symbol in named]

    def __contains__(self, symbol: Symbol) -> bool:
        return symbol in self.by_name.get(symbol.name, ())


@dataclass(eq=False)
class Module:
    """``declared`` maps the module's own symbols to where their declarations stand.

    A system module's statements are checked when first asked for: ``complete`` does that.
    """

    name: str
    span: Span
    system: bool = False
    imports: list[Module] = field(default_factory=list)
    declared: dict[Symbol, Span] = field(default_factory=dict)
    exported: Scope = field(default_factory=Scope)
    local: Scope = field(default_factory=Scope)
    definitions: dict[Symbol, Definition] = field(default_factory=dict)
    goals: list[Goal] = field(default_factory=list)
    complete: Callable[[Symbol], None] | None = None

    @property
    def goal_scope(self) -> Scope:
        return self.exported if self.system else self.local

    def definition(self, symbol: Symbol) -> Definition:
        if self.complete:
            self.complete(symbol)
        return self.definitions[symbol]


@node
class CheckedProgram:
    """A main module and all that it depends on, each module after its imports."""

    main: Module
    modules: dict[str, Module]

    def definition(self, symbol: Symbol) -> Definition:
        return self.modules[symbol.module].definition(symbol)

    def user_definitions(self) -> list[Definition]:
        return [d for module in self.modules.values() if not module.system for d in module.definitions.values()]
