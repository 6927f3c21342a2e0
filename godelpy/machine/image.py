"""A compiled program: what all the machines that run it share. It only ever grows."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from godelpy.language import builtin
from godelpy.language.literals import Literal
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import EMPTY_LIST, Struct, Term, Value
from godelpy.machine import layout
from godelpy.machine import opcodes as op

if TYPE_CHECKING:
    from godelpy.machine.state import Machine
    from godelpy.primitives.interface import Row

#: The routines whose addresses opcodes.py names.
_ROUTINES = (
    op.BACKTRACK, op.DISCARD, op.PROCEED, op.NEXT_ROW, op.NEXT_INTEGER, op.EXHAUSTED,
    *(0, op.PUSH, op.TO_ANSWER + 6, 0, op.JUMP, op.AT_SETTLE, 0, op.ANSWER),
    *(2, 0, 1, op.RUN_GOAL),
    *(3, 0, 1, 2, op.RUN_WOKEN),
    *(1, 0, op.END_WOKEN),
    *(1, 0, op.RESTORE_SCOPE, op.SETTLE),
)  # fmt: skip


class Procedure:
    """What a call calls: a predicate, or a literal that cannot be run in line."""

    descriptor = 0
    symbol: Symbol | None = None

    def compile(self) -> int:
        """Add its code to the image and return the address. Called on first use."""
        raise NotImplementedError

    def run(self, machine: Machine) -> Iterable[Row] | int:
        """For a HOST instruction: the answers, or the address at which to go on."""
        raise NotImplementedError

    def last_resort(self, machine: Machine, cells: Sequence[int]) -> tuple[Sequence[int], Iterable[Row]] | None:
        """When nothing else can run: some variables of a waiting call, and the values to try for them."""
        return None


class Site(NamedTuple):
    """The literal that a call instruction stands for, and the terms it passes."""

    literal: Literal
    args: tuple[Term, ...]


class Alternative(NamedTuple):
    """A statement's code: where it starts with and without a choice point, and its shared labels."""

    tried: int
    trusted: int
    labels: frozenset[int]


class Image:
    def __init__(self) -> None:
        self.code = array("q", _ROUTINES)
        #: The cells of ground terms: ``static[i]`` has the address ``-1 - i``. Likewise ``boxes``.
        self.static = array("q")
        self.boxes: list[Value] = []
        self.box_cells: dict[tuple[type, Value], int] = {}
        #: By number: a constant as a value, and a function as its symbol.
        self.symbols: list[Struct | Symbol | None] = [None, EMPTY_LIST, None, None, None]
        self.symbol_cells: dict[Symbol, int] = {builtin.NIL: layout.NIL}
        self.functions: list[tuple[Symbol, Span]] = []
        self.procedures: dict[int, Procedure] = {}
        self.sites: dict[int, Site] = {}
        #: Where the statement that starts at an address was written.
        self.statements: dict[int, Span] = {}
        #: The most heap cells and registers that code uses between two checks.
        self.margin = 64
        self.registers = 8
        self._chains: dict[tuple[Alternative, ...], int] = {}
        self._remaining: dict[int, tuple[Sequence[Alternative], int]] = {}
        self._pruned: dict[tuple[int, int], int] = {}
        self._compounds: dict[Struct, int] = {}

    def append(self, words: Iterable[int]) -> int:
        address = len(self.code)
        self.code.extend(words)
        return address

    def describe(self, procedure: Procedure, arity: int, test: int = 0) -> int:
        descriptor = procedure.descriptor = len(self.code)
        self.append([descriptor + layout.D_COMPILE, arity, test, op.COMPILE, descriptor])
        self.procedures[descriptor] = procedure
        self.registers = max(self.registers, arity + 3)
        return descriptor

    def symbol_cell(self, symbol: Symbol) -> int:
        """A constant's cell, or a function's header."""
        if symbol not in self.symbol_cells:
            number = len(self.symbols)
            self.symbols.append(symbol if symbol.arity else Struct(symbol))
            header = number << 27 | symbol.arity << 3 | layout.HEADER
            self.symbol_cells[symbol] = header if symbol.arity else number << 3 | layout.CONSTANT
        return self.symbol_cells[symbol]

    def cell(self, value: Value) -> int:
        """The cell for a ground term of the program."""
        if not isinstance(value, Struct) or not value.args:
            return self._atomic_cell(value)
        stack = [value]
        while stack:
            term = stack[-1]
            missing = [a for a in term.args if isinstance(a, Struct) and a.args and a not in self._compounds]
            if missing:
                stack += missing
            elif stack.pop() not in self._compounds:
                args: Any = term.args
                cells = [self._compounds[a] if getattr(a, "args", ()) else self._atomic_cell(a) for a in args]
                is_list = term.symbol is builtin.CONS
                self.static.extend(cells[::-1] if is_list else [*cells[::-1], self.symbol_cell(term.symbol)])
                self._compounds[term] = (
                    -len(self.static) << 4 | layout.GROUND | (layout.LIST if is_list else layout.STRUCT)
                )
        return self._compounds[value]

    def _atomic_cell(self, value: Value) -> int:
        if isinstance(value, Struct):
            return self.symbol_cell(value.symbol)
        if isinstance(value, int) and -layout.SMALL <= value < layout.SMALL:
            return value << 3 | layout.INT
        key = type(value), value
        if key not in self.box_cells:
            self.boxes.append(value)
            self.box_cells[key] = -len(self.boxes) << 3 | layout.BOX
        return self.box_cells[key]

    def chain(self, alternatives: Sequence[Alternative]) -> int:
        """The code that a choice point resumes at to try these statements in turn."""
        key = tuple(alternatives)
        if key not in self._chains:
            words: list[int] = []
            common = key[-1].labels
            for position in reversed(range(len(key))):
                common &= key[position].labels
                last = position == len(key) - 1
                words += (
                    min(common, default=0),
                    key[position].trusted if last else key[position].tried,
                    op.TRUST if last else op.RETRY,
                )
            address = self._chains[key] = self.append(reversed(words))
            self._remaining.update({address + 3 * position: (key, position) for position in range(len(key))})
        return self._chains[key]

    def without_label(self, chain: int, label: int) -> int:
        """The same for those statements of a chain that lack a label."""
        if (chain, label) not in self._pruned:
            alternatives, first = self._remaining[chain]
            kept = [alternative for alternative in alternatives[first:] if label not in alternative.labels]
            self._pruned[chain, label] = self.chain(kept) if kept else op.AT_DISCARD
        return self._pruned[chain, label]

    def untried(self, chain: int) -> list[Span]:
        """The statements that a choice point has left, given where it resumes."""
        alternatives, first = self._remaining.get(chain, ((), 0))
        return [self.statements[alternative.trusted] for alternative in alternatives[first:]]
