"""Gives every predicate and waiting literal of a program its procedure, on demand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby

from godelpy.compiler import procedures, waiting
from godelpy.compiler.assembler import Assembler, Label
from godelpy.compiler.clauses import compile_clause, compile_constraint
from godelpy.compiler.indexing import Candidate, Delay, candidate, compile_index
from godelpy.compiler.procedures import Compiled
from godelpy.compiler.ranges import Restriction
from godelpy.language import builtin
from godelpy.language.literals import (
    Between,
    Call,
    Clause,
    Collect,
    Conditional,
    Constraint,
    Differ,
    Literal,
    Negation,
    Pruned,
    walk,
)
from godelpy.language.modules import CheckedProgram, Definition, Fact
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Term, Var
from godelpy.machine import layout
from godelpy.machine import opcodes as op
from godelpy.machine.image import Alternative, Image, Procedure
from godelpy.machine.tracing import PORTS
from godelpy.primitives.registry import primitive
from godelpy.semantics.normal_form import normalise

#: A run of this many facts becomes a table instead of code.
_TABLE_SIZE = 200
_GENERAL: frozenset[int] = frozenset()


class Linker:
    """``bottom_up`` tells the predicates whose calls go to the engine. With ``traced``, calls report their ports."""

    def __init__(self, program: CheckedProgram, bottom_up: Callable[[Symbol], bool], traced: bool = False) -> None:
        self.program = program
        self.bottom_up = bottom_up
        self.traced = traced
        self.image = Image()
        self._descriptors: dict[Hashable, int] = {}
        self._clauses: dict[Symbol, list[Clause | Alternative]] = {}

    def _once(self, key: Hashable, arity: int, make: Callable[[], tuple[Procedure, int]]) -> int:
        """The descriptor for a key; ``make`` gives its procedure and its waiting test."""
        if key not in self._descriptors:
            procedure, test = make()
            self._descriptors[key] = self.image.describe(procedure, arity, test)
        return self._descriptors[key]

    def _emit(self, *words: int) -> int:
        return self.image.append(words)

    def _hosted(self, descriptor: int) -> int:
        return self._emit(op.HOST, descriptor)

    def goal(self, clause: Clause, fresh: frozenset[int]) -> int:
        procedure = Compiled(lambda _: compile_clause(self, clause, fresh).trusted)
        return self._once((clause, fresh), len(clause.head), lambda: (procedure, 0))

    # Predicates

    def predicate(self, call: Call, fresh: frozenset[int]) -> tuple[int, int]:
        symbol = call.symbol
        definition, module = self.program.definition(symbol), self.program.modules[symbol.module]
        if module.system and not definition.statements:
            opcode, descriptor = (
                op.ENTER,
                self._primitive(definition, call.domain if module.name == "Aggregates" else None),
            )
        elif not module.system and self.bottom_up(symbol):
            opcode, descriptor = op.ENTER, self._bottom_up(definition)
        else:
            opcode, descriptor = op.CALL, self._top_down(definition, _GENERAL if self.traced else fresh)
        # What happens inside a system module is not the user's concern.
        if self.traced and not call.span.source.is_system:
            return op.ENTER, self._traced(definition, opcode, descriptor)
        return opcode, descriptor

    def _delay_test(self, definition: Definition) -> int:
        return waiting.delay_test(self.image, definition.delays) if definition.delays else 0

    def _after_delay(self, definition: Definition, descriptor: int, *words: int) -> int:
        return self._emit(*((op.DELAY, descriptor) if definition.delays else ()), *words)

    def _primitive(self, definition: Definition, domain: Symbol | None) -> int:
        symbol = definition.symbol

        def make() -> tuple[Procedure, int]:
            def code(descriptor: int) -> int:
                return self._after_delay(definition, descriptor, op.HOST, descriptor)

            return procedures.PrimitiveCall(code, symbol, primitive(symbol, domain)), self._delay_test(definition)

        return self._once((symbol, domain, "primitive"), symbol.arity, make)

    def _bottom_up(self, definition: Definition) -> int:
        symbol = definition.symbol

        def make() -> tuple[Procedure, int]:
            top_down = None if definition.evaluate else self._top_down(definition, _GENERAL)
            procedure = procedures.BottomUp(self._hosted, symbol, top_down)
            call = self.image.describe(procedure, symbol.arity, waiting.plain_test(self.image, layout.T_CHANGE))
            return Compiled(lambda d: self._after_delay(definition, d, op.HOST, call), symbol), self._delay_test(
                definition
            )

        return self._once((symbol, "bottom-up"), symbol.arity, make)

    def _top_down(self, definition: Definition, fresh: frozenset[int]) -> int:
        symbol = definition.symbol

        def code(_: int) -> int:
            delay = None
            if definition.delays:
                # A call that waits may have its arguments seen by others, so it wakes as one with none fresh.
                sufficient = [n for n in waiting.sufficient_arguments(definition.delays) if n not in fresh]
                delay = Delay(self._top_down(definition, _GENERAL), tuple(sufficient))
            candidates = list(self._candidates(definition, fresh))
            return compile_index(self.image, symbol.arity, candidates, delay) if candidates or delay else op.FAIL

        return self._once((symbol, fresh), symbol.arity, lambda: (Compiled(code, symbol), self._delay_test(definition)))

    def _candidates(self, definition: Definition, fresh: frozenset[int]) -> Iterator[Candidate]:
        if definition.symbol not in self._clauses:
            self._clauses[definition.symbol] = list(self._statements(definition))
        statements = self._clauses[definition.symbol]
        carried = Counter(label for s in statements if isinstance(s, Clause) for label in _labels(s))
        shared = {label: n for n, label in enumerate([label for label in carried if carried[label] > 1], start=1)}
        for statement in statements:
            if isinstance(statement, Alternative):
                yield Candidate(statement)
            else:
                yield candidate(self.image, statement, compile_clause(self, statement, fresh, shared), fresh)

    def _statements(self, definition: Definition) -> Iterator[Clause | Alternative]:
        def table(procedure: Procedure, span: Span) -> Alternative:
            address = self._hosted(self.image.describe(procedure, definition.symbol.arity))
            self.image.statements[address] = span
            return Alternative(address, address, frozenset())

        if definition.input:
            yield table(procedures.StoredRows(self._hosted, definition.symbol), definition.input.span)
        for kind, group in groupby(definition.statements, type):
            statements = list(group)
            if kind is Fact and len(statements) >= _TABLE_SIZE:
                rows = [fact.args for fact in statements if isinstance(fact, Fact)]
                yield table(procedures.Facts(self._hosted, rows), statements[0].span)
            else:
                yield from map(normalise, statements)

    def _traced(self, definition: Definition, opcode: int, callee: int) -> int:
        """A procedure that calls another and reports its four ports."""
        symbol = definition.symbol
        saved = range(symbol.arity + 1)

        def make(descriptor: int) -> int:
            code, back = Assembler(self.image), Label()
            resumes = {"fail": Label(), "redo": Label()}
            code.emit(*((op.DELAY, descriptor) if definition.delays else ()))
            code.emit(op.TRACE, descriptor, PORTS.index("call"), op.FORK, resumes["fail"], op.PUSH, back)
            code.emit_registers(saved)
            code.emit(opcode, callee)
            code.place(back)
            code.emit_registers(saved)
            code.emit(op.TRACE, descriptor, PORTS.index("exit"), op.FORK, resumes["redo"], op.PROCEED)
            for port, label in resumes.items():
                code.place(label)
                code.emit(op.ALTERNATIVE)
                code.emit_registers(saved)
                code.emit(op.TRACE, descriptor, PORTS.index(port), op.BACKTRACK)
            return code.finish()

        return self._once(
            (callee, "traced"), symbol.arity, lambda: (Compiled(make, symbol), self._delay_test(definition))
        )

    # Literals

    def floundered(self, arity: int) -> int:
        def make() -> tuple[Procedure, int]:
            return procedures.Floundered(self._hosted), waiting.plain_test(self.image, layout.T_NEVER)

        return self._once(("floundered", arity), arity, make)

    def auxiliary(self, literal: Literal, args: tuple[Term, ...]) -> int:
        """The procedure for a literal that cannot be run in line, called with ``args``."""
        if isinstance(literal, Between):
            key: Hashable = isinstance(literal, Restriction), literal.low_strict, literal.high_strict
        else:
            key = "~=" if isinstance(literal, Differ) and not literal.universal else (literal, args)
        return self._once(key, len(args), lambda: self._auxiliary(literal, args))

    def _auxiliary(self, literal: Literal, args: tuple[Term, ...]) -> tuple[Procedure, int]:
        image = self.image
        match literal:
            case Restriction():
                return Compiled(lambda _: self._emit(op.RESTRICT, literal.low_strict, literal.high_strict)), 0
            case Between():
                enumerate_ = op.ENUMERATE, literal.low_strict, literal.high_strict
                return Compiled(lambda d: self._emit(op.DELAY, d, *enumerate_)), waiting.groundness_test(image, (0, 2))
            case Differ():
                return Compiled(lambda d: self._emit(op.DIFFER, d)), waiting.difference_test(image, literal, args)
            case Constraint():
                return self._constraint(literal, [arg for arg in args if isinstance(arg, Var)])
            case Negation() | Conditional() | Collect():

                def make(descriptor: int) -> int:
                    start = compile_clause(self, Clause(args, (literal,), literal.span), ready=literal).trusted
                    return self._emit(op.DELAY, descriptor, op.JUMP, start)

                return Compiled(make), waiting.groundness_test(image, range(len(literal.free)))
        raise AssertionError("every other literal is run in line")

    def _constraint(self, constraint: Constraint, parameters: Sequence[Var]) -> tuple[Procedure, int]:
        image, everything = self.image, range(len(parameters))

        def otherwise(opcode: int, *more: int) -> Callable[[int], int]:
            return lambda descriptor: compile_constraint(self, constraint, parameters, opcode, descriptor, *more)

        if constraint.domain is builtin.RATIONAL:
            test = waiting.groundness_test(image, everything, layout.T_SATISFIED)
            satisfied = image.describe(Compiled(lambda _: op.AT_PROCEED), len(parameters), test)
            procedure: Procedure = procedures.RationalConstraint(otherwise(op.HOST), constraint, parameters, satisfied)
            return procedure, waiting.plain_test(image, layout.T_CHANGE)
        if constraint.domain is builtin.INTEGER and constraint.relation != "~=":
            procedure = procedures.IntegerConstraint(otherwise(op.CONSTRAIN), constraint, parameters)
            return procedure, waiting.plain_test(image, layout.T_INTEGER)
        if constraint.relation == "=":
            return procedures.Equation(otherwise(op.HOST), constraint, parameters), waiting.plain_test(
                image, layout.T_CHANGE
            )
        return Compiled(otherwise(op.DELAY)), waiting.groundness_test(image, everything)


def _labels(clause: Clause) -> set[int]:
    return {literal.label for literal in walk(clause.body) if isinstance(literal, Pruned) and literal.label is not None}
