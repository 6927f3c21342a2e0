"""What is known at one point of a statement's code: where each variable is, and which are fresh.

A variable is *fresh* if it is unbound, nothing waits for it, and no other live term or waiting
literal can reach it. Binding one needs no occurs check and wakes nothing. A call tells its callee
which arguments are fresh, and the callee is compiled once for each such pattern.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping

from godelpy.language.terms import Var
from godelpy.machine.image import Image
from godelpy.machine.layout import REGISTER, TAG


def in_register(register: int) -> int:
    """The operand for a register."""
    return register << 3 | REGISTER


class Registers:
    """A variable that is in no register does not exist yet, or is no longer needed.

    Registers below ``base`` are those that calls pass arguments in. They go only to a variable that
    ``hints`` says the next call wants there, which saves moving it.
    """

    def __init__(self, image: Image, base: int) -> None:
        self.image = image
        self.base = base
        self.where: dict[Var, int] = {}
        self.fresh: set[Var] = set()
        self.hints: Mapping[Var, int] = {}
        #: Whether a unification since the last check may have woken a literal.
        self.may_wake = False
        self._used: set[int] = set()
        self._lowest_free = base

    def copy(self) -> Registers:
        other = Registers(self.image, self.base)
        other.where, other.fresh, other._used = dict(self.where), set(self.fresh), set(self._used)
        other.hints, other.may_wake = self.hints, self.may_wake
        return other

    def __contains__(self, variable: Var) -> bool:
        return variable in self.where

    def put(self, variable: Var, register: int) -> int:
        self.where[variable] = register
        self._used.add(register)
        self.image.registers = max(self.image.registers, register + 1)
        return register

    def allocate(self, variable: Var, hint: int | None = None) -> int:
        register = self.hints.get(variable, hint)
        if register is None or register in self._used:
            register = self._lowest_free
            while register in self._used:
                register += 1
            self._lowest_free = register
        return self.put(variable, register)

    def release(self, variable: Var) -> None:
        register = self.where.pop(variable, None)
        self.fresh.discard(variable)
        if register is not None:
            self._used.discard(register)
            if self.base <= register < self._lowest_free:
                self._lowest_free = register

    def rename(self, old: Var, new: Var) -> None:
        self.where[new] = self.where.pop(old)
        if old in self.fresh:
            self.fresh.remove(old)
            self.fresh.add(new)

    def keep(self, needed: Container[Var]) -> None:
        for variable in [variable for variable in self.where if variable not in needed]:
            self.release(variable)

    def reload(self, variables: Iterable[Var]) -> list[int]:
        """Choose registers anew for variables that come back from a frame or a choice point."""
        variables = list(variables)
        self.where, self._used, self._lowest_free = {}, set(), self.base
        self.fresh.intersection_update(variables)
        self.may_wake = False
        return [self.allocate(variable) for variable in variables]


def parallel_moves(image: Image, moves: Mapping[int, int], spare: int) -> list[int]:
    """A count and so many moves, which give each register its operand as if all at once.

    Registers from ``spare`` on are free.
    """
    pending = {target: operand for target, operand in moves.items() if operand != in_register(target)}
    loads: list[int] = []
    while pending:
        needed = {operand >> 3 for operand in pending.values() if operand & TAG == REGISTER}
        free = [target for target in pending if target not in needed]
        for target in free:
            loads += target, pending.pop(target)
        if not free:  # only cycles are left
            saved = in_register(next(iter(pending)))
            loads += spare, saved
            image.registers = max(image.registers, spare + 1)
            pending = {
                target: in_register(spare) if operand == saved else operand for target, operand in pending.items()
            }
    return [len(loads) // 2, *loads]
