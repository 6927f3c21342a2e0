"""Compiles one statement, goal or waiting literal.

A literal that might have to wait is compiled twice over: in line, for when it need not; and as a
call to a procedure of its own, which can be suspended. That procedure is compiled only if used.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Protocol

from godelpy.compiler.assembler import Assembler, Label, Target
from godelpy.compiler.expressions import ExpressionCoder, is_test, waits_by_itself
from godelpy.compiler.flow import Flow, Join, Onward
from godelpy.compiler.ranges import schedule_ranges
from godelpy.compiler.registers import Registers
from godelpy.compiler.terms import TermCoder
from godelpy.language.builtin import SET
from godelpy.language.literals import (
    Between,
    Body,
    Call,
    Choice,
    Clause,
    Collect,
    Conditional,
    Constraint,
    Differ,
    Literal,
    Negation,
    Pruned,
    Unify,
    bodies,
    body_variables,
    own_terms,
    walk,
)
from godelpy.language.terms import Struct, Term, Var, variables
from godelpy.machine import opcodes as op
from godelpy.machine.image import Alternative, Image, Site
from godelpy.machine.layout import BARRIER_SIZE, NOTHING, SCOPE_SIZE, ZERO

Barred = Negation | Conditional | Collect

_END = Onward(frozenset(), {}, last=True)


class Linker(Protocol):
    """Finds the descriptors of the procedures that code calls."""

    image: Image
    traced: bool

    def predicate(self, call: Call, fresh: frozenset[int]) -> tuple[int, int]:
        """CALL or ENTER, and the descriptor."""

    def auxiliary(self, literal: Literal, args: tuple[Term, ...]) -> int: ...

    def floundered(self, arity: int) -> int: ...


def compile_clause(
    linker: Linker,
    clause: Clause,
    fresh: frozenset[int] = frozenset(),
    shared_labels: Mapping[int, int] | None = None,
    ready: Literal | None = None,
) -> Alternative:
    """``shared_labels`` numbers the labels that several statements carry. ``ready`` need not wait."""
    # With no statements left to try, a label has nothing to drop, and its commit may cost nothing.
    trusted = tried = _ClauseCompiler(linker, clause, {}, ready).compile(fresh)
    compiler = _ClauseCompiler(linker, clause, shared_labels, ready) if shared_labels else None
    if compiler and compiler.labels:
        tried = compiler.compile(fresh)
    linker.image.statements[trusted] = clause.span
    return Alternative(tried, trusted, frozenset(compiler.labels.values() if compiler else ()))


def compile_constraint(linker: Linker, constraint: Constraint, parameters: Sequence[Var], *otherwise: int) -> int:
    """A constraint's own procedure: evaluate it if it is ground, and else run the instruction ``otherwise``."""
    clause = Clause(tuple(parameters), (constraint,), constraint.span)
    compiler = _ClauseCompiler(linker, clause, {}, None)
    for register, parameter in enumerate(parameters):
        compiler.registers.put(parameter, register)
    unbound = Label()
    compiler.evaluate(constraint, frozenset(parameters), unbound)
    compiler.code.emit(op.PROCEED)
    compiler.code.place(unbound)
    compiler.code.emit(*otherwise)
    return compiler.code.finish()


class _ClauseCompiler(Flow):
    def __init__(self, linker: Linker, clause: Clause, shared_labels: Mapping[int, int], ready: Literal | None) -> None:
        literals = list(walk(clause.body))
        base = max([len(clause.head), 3, *[len(literal.args) for literal in literals if isinstance(literal, Call)]])
        super().__init__(Assembler(linker.image), Registers(linker.image, base))
        self.linker = linker
        self.clause = clause
        self.ready = ready
        self.members = Counter(x.label for x in literals if isinstance(x, Pruned) and x.label is not None)
        self.labels = {label: shared_labels[label] for label in self.members if label in shared_labels}
        #: Stand-ins for values that commits need: the call's choice point, and the first scope of each group.
        self.own_choice = Var("_")
        self.leaders = {label: Var("_") for label, count in self.members.items() if count > 1}

    def compile(self, fresh: frozenset[int]) -> int:
        code, registers, clause = self.code, self.registers, self.clause
        arguments = [Var("_") for _ in clause.head]
        for register, argument in enumerate(arguments):
            registers.put(argument, register)
        registers.fresh = {arguments[n] for n in fresh}
        if self.labels:
            code.emit(op.OWN_CHOICE, registers.allocate(self.own_choice))
        # Plain variables come first, as they cost nothing; outputs last, when the inputs have matched.
        order = sorted(range(len(arguments)), key=lambda n: (n in fresh, not isinstance(clause.head[n], Var)))
        registers.hints = _hints(clause.body, {})
        coder = TermCoder(code, registers, [*arguments, *clause.head], self._needs(clause.body))
        coder.unify([(arguments[n], clause.head[n]) for n in order])
        self.body(clause.body, _END)
        self.emit_deferred()
        return code.finish()

    def _uses(self, body: Body) -> list[Var]:
        used = body_variables(body)
        if self.members:
            for literal in walk(body):
                if isinstance(literal, Pruned) and literal.label is not None:
                    used += [self.own_choice] if literal.label in self.labels else []
                    used += [self.leaders[literal.label]] if literal.label in self.leaders else []
        return used

    def _needs(self, body: Body, after: frozenset[Var] = frozenset()) -> frozenset[Var]:
        return after.union(self._uses(body))

    def body(self, body: Body, onward: Onward) -> None:
        body = schedule_ranges(body, self.registers.where.keys() - self.registers.fresh)
        steps = [onward]
        for literal in reversed(body):
            steps.append(Onward(self._needs((literal,), steps[-1].needed), _hints((literal,), steps[-1].hints), False))
        steps.reverse()
        ended = False
        for literal, before, after in zip(body, steps, steps[1:], strict=False):
            self.registers.keep(before.needed)
            self.registers.hints = before.hints
            ended = self.literal(literal, after)
        if onward.last and not ended:
            self.code.emit(op.PROCEED)

    def literal(self, literal: Literal, onward: Onward) -> bool:
        """Returns whether every path has returned or made the last call, if ``onward.last`` asks for that."""
        if isinstance(literal, Call):
            opcode, descriptor = self.linker.predicate(literal, self.fresh_arguments(literal.args))
            self.call(opcode, descriptor, Site(literal, literal.args), onward)
            return True
        if isinstance(literal, Between):
            self.call_auxiliary(literal, onward)
            return True
        self.wake()
        match literal:
            case Unify():
                TermCoder(self.code, self.registers, own_terms(literal), onward.needed).unify(
                    [(literal.left, literal.right)]
                )
            case Constraint() | Differ():
                self.comparison(literal, onward._replace(last=False))
            case Pruned():
                self.commit(literal, onward._replace(last=False))
            case Collect():
                self.barred(literal, onward._replace(last=False))
            case Negation() | Conditional():
                self.barred(literal, onward)
                return True
            case Choice():
                self.disjunction(literal, onward)
                return True
        return False

    # Literals that may wait

    def call_auxiliary(self, literal: Literal, onward: Onward) -> None:
        args: tuple[Term, ...] = own_terms(literal)
        if isinstance(literal, Constraint) or (isinstance(literal, Differ) and literal.universal):
            args = tuple(v for v in variables(*args) if v not in getattr(literal, "universal", ()))
        elif isinstance(literal, Barred):
            outer = [v for v in body_variables((literal,)) if v in self.registers or v in onward.needed]
            args = tuple(dict.fromkeys([*literal.free, *outer]))
        self.call(op.ENTER, self.linker.auxiliary(literal, args), Site(literal, args), onward)

    def otherwise_call(self, literal: Literal, join: Join) -> Label:
        """A label that calls the literal's own procedure, from the registers as they are now."""

        def emit() -> None:
            self.call_auxiliary(literal, join.onward)
            self.arrive(join)

        label = Label()
        self.defer(label, self.registers.copy(), emit)
        return label

    def may_be_bound(self, inputs: Sequence[Var]) -> bool:
        return all(variable in self.registers and variable not in self.registers.fresh for variable in inputs)

    def comparison(self, literal: Constraint | Differ, onward: Onward) -> None:
        touched = variables(literal.left, literal.right)
        if not self.may_be_bound(variables(literal.right) if _assigns(literal) else touched):
            self.call_auxiliary(literal, onward)
            return
        join = Join(onward, touched)
        self.evaluate(literal, onward.needed, self.otherwise_call(literal, join))
        self.meet(join)

    def evaluate(self, literal: Constraint | Differ, needed: frozenset[Var], unbound: Target) -> None:
        coder = ExpressionCoder(self.code, self.registers, unbound)
        if not _assigns(literal):
            coder.test((literal,), op.FAIL)
            return
        assert isinstance(literal.right, Struct)
        left = literal.left
        result = left if isinstance(left, Var) and left not in self.registers else Var("_")
        coder.evaluate(result, literal.right, literal.span, needed.union(variables(left)))
        if result is not left:
            TermCoder(self.code, self.registers, [left, result], needed).unify([(left, result)])

    def barred(self, literal: Barred, onward: Onward) -> None:
        """A negation, conditional or intensional set: wait until its free variables are ground, then search."""
        code = self.code
        if not self.may_be_bound(literal.free):
            self.call_auxiliary(literal, onward)
            return
        join = Join(onward, body_variables((literal,)))
        condition = bodies(literal)[0]
        simple = not isinstance(literal, Collect) and is_test(condition, literal.free)
        unbound: Target = op.FAIL
        if literal is not self.ready and literal.free:
            unbound = self.otherwise_call(literal, join)
            for variable in () if simple and waits_by_itself(condition) else literal.free:
                code.emit(op.AWAIT_GROUND, self.registers.where[variable], unbound)
        if isinstance(literal, Collect):
            self.collect(literal, join)
            return
        then, otherwise = bodies(literal)[1:] or (None, ())
        if simple:
            refuted, saved = Label(), self.registers.copy()
            ExpressionCoder(code, self.registers, unbound).test(condition, refuted)
            self.branch(then, join)
            code.place(refuted)
            self.registers = saved
        else:
            self.search(literal, condition, then, otherwise, join)
        self.body(otherwise, onward)
        self.meet(join)

    def branch(self, body: Body | None, join: Join) -> None:
        """A path that is not the last through its literal. None fails."""
        if body is None:
            self.code.emit(op.JUMP, op.FAIL)
        else:
            self.body(body, join.onward)
            self.arrive(join)

    def search(self, literal: Barred, condition: Body, then: Body | None, otherwise: Body, join: Join) -> None:
        """Everything up to the start of the ELSE part."""
        every = isinstance(literal, Conditional) and literal.every
        reported = join.onward.needed.union(literal.free)
        fork = self.open_barrier(self._needs(otherwise, reported))
        if then is None:
            self.solve(condition, frozenset(), {})
        else:
            self.solve(
                condition, self._needs(then, reported if every else join.onward.needed), _hints(then, join.onward.hints)
            )
        self.code.emit(*((op.ACCEPT, self.floundering(literal, join)) if every else (op.CONCLUDE,)))
        self.branch(then, join)
        self.resume(fork)
        self.code.emit(op.REFUTED, self.floundering(literal, join))

    def collect(self, literal: Collect, join: Join) -> None:
        fork = self.open_barrier(join.onward.needed.union(literal.free, [literal.result]))
        self.solve(literal.body, frozenset(variables(literal.template)), {})
        operand, _ = TermCoder(self.code, self.registers, [literal.template], ()).operand(literal.template)
        self.code.emit(op.COLLECT, operand)
        self.resume(fork)
        floundered, result = self.floundering(literal, join), Var("_")
        self.code.emit(op.COLLECTED, self.registers.allocate(result), floundered)
        self.registers.hints = join.onward.hints
        TermCoder(self.code, self.registers, [literal.result, result], join.onward.needed).unify(
            [(literal.result, result)]
        )
        self.meet(join)

    def open_barrier(self, needed: frozenset[Var]) -> tuple[Label, Registers]:
        self.code.emit(op.OPEN_BARRIER)
        self.code.heap += BARRIER_SIZE
        return self.fork(needed)

    def solve(self, body: Body, needed: frozenset[Var], hints: Mapping[Var, int]) -> None:
        """A barrier's body, and then the last resorts for whatever it has left waiting."""
        self.body(body, Onward(needed, hints, last=False))
        self.registers.keep(needed)
        self.wake()
        code, quiet, back = self.code, Label(), Label()
        code.emit(op.IF_QUIET, quiet, op.PUSH, back)
        code.emit_registers(self.registers.where.values())
        code.emit(op.JUMP, op.AT_SETTLE)
        code.place(back)
        code.emit_registers(self.registers.where.values())
        code.place(quiet)

    def floundering(self, literal: Barred, join: Join) -> Label:
        """A label that goes on past the literal, leaving it to wait for ever."""

        def emit() -> None:
            args: tuple[Term, ...] = (*literal.free, 0)  # the last is for a note on what floundered
            self.call(op.ENTER, self.linker.floundered(len(args)), Site(literal, args), join.onward)
            self.arrive(join)

        label = Label()
        self.defer(label, self.registers.copy(), emit)
        return label

    # Control

    def disjunction(self, literal: Choice, onward: Onward) -> None:
        if not literal.branches:
            self.code.emit(op.JUMP, op.FAIL)
            return
        join = Join(onward, body_variables((literal,)))
        needed = [onward.needed]
        for branch in literal.branches[:0:-1]:
            needed.append(self._needs(branch, needed[-1]))
        for branch in literal.branches[:-1]:
            fork = self.fork(needed.pop())
            self.branch(branch, join)
            self.resume(fork)
        self.body(literal.branches[-1], onward)
        self.meet(join)

    def commit(self, literal: Pruned, onward: Onward) -> None:
        tests_only = all(isinstance(x, (Constraint, Differ)) for x in literal.body)
        if not tests_only or literal.label in self.leaders or not self.may_be_bound(body_variables(literal.body)):
            self.scope(literal, onward)
            return

        # Tests that are decided at once leave no alternatives, so they need no scope.
        def emit() -> None:
            self.scope(literal, onward)
            self.arrive(join)

        join, undecided = Join(onward, body_variables(literal.body)), Label()
        if literal.body:
            self.defer(undecided, self.registers.copy(), emit)
        ExpressionCoder(self.code, self.registers, undecided).test(literal.body, op.FAIL)
        if literal.label in self.labels or self.linker.traced:
            self.code.mark_site(Site(literal, ()))
            self.code.emit(op.COMMIT, *self._statements_to_drop(literal))
        self.meet(join)

    def _statements_to_drop(self, literal: Pruned) -> tuple[int, int]:
        if literal.label not in self.labels:
            return ZERO, 0
        return self.registers.where[self.own_choice] << 3, self.labels[literal.label]

    def scope(self, literal: Pruned, onward: Onward) -> None:
        code, registers = self.code, self.registers
        leader = self.leaders.get(literal.label) if literal.label is not None else None
        first = leader is None or leader not in registers
        known_leader = NOTHING if first or leader is None else registers.where[leader] << 3
        code.mark_site(Site(literal, ()))
        code.emit(op.OPEN_SCOPE, *self._statements_to_drop(literal))
        code.emit(registers.allocate(leader if leader and first else Var("_")), known_leader)
        code.emit(self.members.get(literal.label, 1) if literal.label is not None else 1)
        code.heap += SCOPE_SIZE
        self.body(literal.body, onward)
        self.registers.keep(onward.needed)
        self.wake()
        code.emit(op.CLOSE_SCOPE)


def _assigns(literal: Constraint | Differ) -> bool:
    """Whether it is an equation that is run by evaluating its right side and unifying."""
    if not isinstance(literal, Constraint) or literal.relation != "=":
        return False
    return isinstance(literal.left, Var) or literal.domain is SET


def _hints(body: Body, following: Mapping[Var, int]) -> Mapping[Var, int]:
    """The register in which the first call, on some path, wants each variable."""
    hints: dict[Var, int] = {}
    for literal in body:
        if isinstance(literal, Call):
            return {arg: n for n, arg in enumerate(literal.args) if isinstance(arg, Var)} | hints
        for inner in bodies(literal):
            hints = {**_hints(inner, {}), **hints}
    return {**following, **hints} if hints else following
