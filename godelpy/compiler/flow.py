"""The mechanics of control in a statement's code: calls, saved registers, and paths that join."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from godelpy.compiler.assembler import Assembler, Label
from godelpy.compiler.registers import Registers, in_register, parallel_moves
from godelpy.compiler.terms import TermCoder
from godelpy.language.terms import Term, Var, open_subterms
from godelpy.machine import opcodes as op
from godelpy.machine.image import Site


class Onward(NamedTuple):
    """What follows a literal: the variables needed, the next call's ``hints``, and whether that is nothing at all."""

    needed: frozenset[Var]
    hints: Mapping[Var, int]
    last: bool


class Join:
    """Where the paths through a literal meet. The first to arrive decides which register holds what."""

    def __init__(self, onward: Onward, touched: Iterable[Var]) -> None:
        self.label = Label()
        self.onward = onward
        self.touched = list(touched)
        self.registers: Registers | None = None


class Flow:
    """Emits code while keeping ``registers`` true of the point reached."""

    def __init__(self, code: Assembler, registers: Registers) -> None:
        self.code = code
        self.registers = registers
        self._deferred: list[tuple[Label, Registers, Callable[[], None]]] = []

    def defer(self, label: Label, registers: Registers, emit: Callable[[], None]) -> None:
        """Emit a rare path later, out of the way of the common one."""
        self._deferred.append((label, registers, emit))

    def emit_deferred(self) -> None:
        while self._deferred:
            label, self.registers, emit = self._deferred.pop()
            self.code.place(label)
            emit()

    def wake(self) -> None:
        """Let woken literals run. Calls and returns do that by themselves."""
        if self.registers.may_wake:
            self.code.emit(op.WAKE)
            self.code.emit_registers(self.registers.where.values())
            self.registers.may_wake = False

    def fresh_arguments(self, args: Sequence[Term]) -> frozenset[int]:
        registers = self.registers
        occurrences = Counter(term for term in open_subterms(args) if isinstance(term, Var))
        return frozenset(
            n
            for n, arg in enumerate(args)
            if isinstance(arg, Var) and occurrences[arg] == 1 and (arg not in registers or arg in registers.fresh)
        )

    def call(self, opcode: int, descriptor: int, site: Site, onward: Onward) -> None:
        code, registers = self.code, self.registers
        coder = TermCoder(code, registers, site.args, {*onward.needed, *[a for a in site.args if isinstance(a, Var)]})
        moves = {n: coder.operand(arg, hint=n)[0] for n, arg in enumerate(site.args)}
        saved = [variable for variable in registers.where if variable in onward.needed]
        back = Label()
        loads = parallel_moves(code.image, moves, max([registers.base, *registers.where.values()]) + 1)
        if not onward.last:
            code.emit(op.INVOKE, back)
            code.emit_registers(registers.where[variable] for variable in saved)
            code.emit(*loads)
        elif loads[0]:
            code.emit(op.EXECUTE, *loads)
        code.mark_site(site)
        code.emit(opcode, descriptor)
        if not onward.last:
            registers.hints = onward.hints
            code.place(back)
            code.emit_registers(registers.reload(saved))

    def fork(self, needed: Collection[Var]) -> tuple[Label, Registers]:
        """Leave a choice point. ``resume`` starts the code that backtracking to it runs."""
        alternative, saved = Label(), self.registers.copy()
        saved.keep(needed)
        self.code.emit(op.FORK, alternative)
        return alternative, saved

    def resume(self, fork: tuple[Label, Registers]) -> None:
        alternative, self.registers = fork
        self.code.place(alternative)
        self.code.emit(op.ALTERNATIVE)
        self.code.emit_registers(self.registers.where.values())

    def arrive(self, join: Join, jump: bool = True) -> None:
        """End a path through a literal. Nothing is left to do if the literal was the last."""
        if join.onward.last:
            return
        code, registers = self.code, self.registers
        registers.keep(join.onward.needed)
        for variable in join.touched:
            if variable in join.onward.needed and variable not in registers:
                code.emit(op.NEW, registers.allocate(variable))
                code.heap += 1
        if join.registers is None:
            join.registers = registers.copy()
            join.registers.fresh.difference_update(join.touched)
        else:
            if not join.registers.may_wake:
                self.wake()
            moves = {register: in_register(registers.where[v]) for v, register in join.registers.where.items()}
            loads = parallel_moves(code.image, moves, max([registers.base, *moves, *registers.where.values()]) + 1)
            code.emit(*((op.LOAD_MANY, *loads) if loads[0] else ()))
        if jump:
            code.emit(op.JUMP, join.label)

    def meet(self, join: Join) -> None:
        """End the last path that is not deferred, and go on after the literal."""
        if not join.onward.last:
            self.arrive(join, jump=False)
            assert join.registers
            self.code.place(join.label)
            self.registers = join.registers.copy()
