"""Code that builds terms and unifies them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Sequence

from godelpy.compiler.assembler import Assembler
from godelpy.compiler.registers import Registers, in_register
from godelpy.language.builtin import CONS
from godelpy.language.terms import Struct, Term, Var, open_subterms, variables
from godelpy.machine import opcodes as op
from godelpy.machine.layout import CONSTANT, INT, NEW_VARIABLE, TAG


class TermCoder:
    """Compiles the terms of one literal or head.

    It counts the occurrences of each variable down as it meets them. A variable is dead, and its
    register free, when none is left and it is not needed ``after`` the literal.
    """

    def __init__(self, code: Assembler, registers: Registers, terms: Iterable[Term], after: Container[Var]) -> None:
        self.code = code
        self.registers = registers
        self.after = after
        self.left = Counter(term for term in open_subterms(terms) if isinstance(term, Var))

    def _is_dead(self, variable: Var) -> bool:
        return self.left[variable] <= 0 and variable not in self.after

    def _release_dead(self, terms: Iterable[Term]) -> None:
        for term in terms:
            if isinstance(term, Var) and self._is_dead(term):
                self.registers.release(term)

    def _temporary(self) -> Var:
        temporary = Var("_")
        self.left[temporary] = 1
        return temporary

    # Building

    def operand(self, term: Term, hint: int | None = None) -> tuple[int, Term]:
        """An operand for a term, and the variable or value that now stands for it. Releases nothing."""
        if isinstance(term, Struct) and not term.ground:
            temporary = self._temporary()
            self.build(temporary, term, hint=hint)
            term = temporary
        if not isinstance(term, Var):
            return self.code.image.cell(term), term  # type: ignore[arg-type]
        if term not in self.registers:
            self.code.emit(op.NEW, self.registers.allocate(term, hint))
            self.code.heap += 1
        self.left[term] -= 1
        self.registers.fresh.discard(term)
        return in_register(self.registers.where[term]), term

    def build(self, target: Var, term: Struct, hint: int | None = None) -> None:
        """Make a term in a new register for ``target``."""
        args = self._flattened(term)
        operands = self._operands(args)
        self._release_dead(args)
        self._emit_build(self.registers.allocate(target, hint), term, operands)

    def _flattened(self, term: Struct) -> list[Term]:
        """Build the compound arguments of a term, innermost first, and return its arguments."""
        stack: list[tuple[Struct, list[Term]]] = [(term, list(term.args))]
        while True:
            parent, args = stack[-1]
            inner = [n for n, arg in enumerate(args) if isinstance(arg, Struct) and not arg.ground]
            if inner:  # the last first, so that a list needs few registers
                child = args[inner[-1]]
                assert isinstance(child, Struct)
                args[inner[-1]] = self._temporary()
                stack.append((child, [args[inner[-1]], *child.args]))
                continue
            if len(stack) == 1:
                return args
            stack.pop()
            temporary, *args = args
            operands = self._operands(args)
            self._release_dead(args)
            assert isinstance(temporary, Var)
            self._emit_build(self.registers.allocate(temporary), parent, operands)

    def _operands(self, args: Sequence[Term]) -> list[int]:
        operands = []
        for arg in args:
            if isinstance(arg, Var) and arg not in self.registers:
                self.left[arg] -= 1
                operands.append(self.registers.allocate(arg) << 3 | NEW_VARIABLE)
            else:
                operands.append(self.operand(arg)[0])
        return operands

    def _emit_build(self, register: int, term: Struct, operands: list[int]) -> None:
        self.code.heap += len(operands) + 1
        if term.symbol is CONS:
            self.code.emit(op.BUILD_LIST, register, *operands)
        else:
            self.code.emit(op.BUILD_STRUCT, register, self.code.image.symbol_cell(term.symbol), *operands)

    # Unifying

    def unify(self, pairs: Sequence[tuple[Term, Term]]) -> None:
        todo = list(pairs)[::-1]
        while todo:
            left, right = todo.pop()
            if not isinstance(left, Var) or (isinstance(right, Var) and self._rank(right) < self._rank(left)):
                left, right = right, left
            if isinstance(left, Var):
                todo += self._unify_variable(left, right)[::-1]
            elif isinstance(left, Struct) and isinstance(right, Struct) and left.symbol is right.symbol:
                todo += zip(left.args[::-1], right.args[::-1], strict=True)
            elif isinstance(left, Struct) or left != right:
                self.code.emit(op.JUMP, op.FAIL)

    def _rank(self, variable: Var) -> int:
        """Of two variables, the one to bind is the lower."""
        return 0 if variable not in self.registers else 1 if variable in self.registers.fresh else 2

    def _unify_variable(self, variable: Var, term: Term) -> list[tuple[Term, Term]]:
        """Returns the pairs of subterms that are left to unify."""
        registers = self.registers
        if term is variable:
            self.left[variable] -= 2
            return []
        self.left[variable] -= 1
        if self._rank(variable) < 2 and isinstance(term, Struct) and variable in variables(term):
            self.code.emit(op.JUMP, op.FAIL)
        elif variable not in registers:
            self._define(variable, term)
        elif variable in registers.fresh:
            self._bind_fresh(variable, term)
        elif isinstance(term, Struct) and not term.ground:
            return self._match(variable, term)
        else:
            operand, term = self.operand(term)
            register = registers.where[variable]
            if operand & TAG in (INT, CONSTANT):
                self.code.emit(op.GET_CONSTANT, register, operand)
            else:
                self.code.emit(op.UNIFY, in_register(register), operand)
            registers.may_wake = True
            self._release_dead([variable, term])
        return []

    def _define(self, variable: Var, term: Term) -> None:
        registers = self.registers
        if self._is_dead(variable):
            self.left.subtract(part for part in open_subterms([term]) if isinstance(part, Var))
            self._release_dead(variables(term))
        elif isinstance(term, Struct) and not term.ground:
            self.build(variable, term)
        elif isinstance(term, Var) and term in registers and self.left[term] == 1 and term not in self.after:
            self.left[term] = 0
            registers.rename(term, variable)
        else:
            operand, term = self.operand(term)
            self._release_dead([term])
            self.code.emit(op.LOAD, registers.allocate(variable), operand)

    def _bind_fresh(self, variable: Var, term: Term) -> None:
        registers = self.registers
        register = registers.where[variable]
        registers.fresh.remove(variable)
        occurrences = Counter(part for part in open_subterms([term]) if isinstance(part, Var))
        # Once the variable is dead, the new variables of its value can be reached only by their own names.
        new = [v for v, n in occurrences.items() if n == 1 and v not in registers] if self._is_dead(variable) else []
        if isinstance(term, Struct) and term.symbol is CONS and not term.ground:
            args = self._flattened(term)
            self._release_dead([variable])
            self.code.emit(op.BIND_LIST, register, *self._operands(args))
            self.code.heap += 2
            self._release_dead(args)
        else:
            operand, term = self.operand(term)
            self.code.emit(op.BIND, register, operand)
            self._release_dead([variable, term])
        registers.fresh.update(v for v in new if v in registers)

    def _match(self, variable: Var, term: Struct) -> list[tuple[Term, Term]]:
        registers = self.registers
        register = registers.where[variable]
        self._release_dead([variable])
        targets: list[Var] = []
        pairs: list[tuple[Term, Term]] = []
        for arg in term.args:
            if isinstance(arg, Var) and arg not in registers and arg is not variable:
                self.left[arg] -= 1
                targets.append(arg)
            else:
                targets.append(self._temporary())
                pairs.append((targets[-1], arg))
            registers.allocate(targets[-1])
        functor = (
            (op.GET_LIST, register)
            if term.symbol is CONS
            else (op.GET_STRUCT, register, self.code.image.symbol_cell(term.symbol))
        )
        self.code.emit(*functor, *[registers.where[target] for target in targets])
        self.code.heap += len(targets) + 1
        registers.may_wake = True
        self._release_dead(targets)
        return pairs
