"""In-line evaluation and tests. Code from here jumps to an ``unbound`` label if it meets a variable."""

from __future__ import annotations

from collections.abc import Container

from godelpy.compiler.assembler import Assembler, Label, Target
from godelpy.compiler.registers import Registers, in_register
from godelpy.compiler.terms import TermCoder
from godelpy.language import builtin
from godelpy.language.literals import Body, Choice, Constraint, Differ, Literal, Negation, Unify, own_terms, walk
from godelpy.language.source import Span
from godelpy.language.terms import Struct, Term, Var, is_evaluated, open_subterms, variables
from godelpy.machine import opcodes as op
from godelpy.machine.layout import ABOVE, BELOW, INT, REGISTER, SAME, TAG

#: The outcomes of a comparison under which each relation holds.
OUTCOMES = {"<": BELOW, "=<": BELOW | SAME, "=": SAME, "~=": BELOW | ABOVE, ">=": SAME | ABOVE, ">": ABOVE}

_INSTRUCTIONS = {
    ("+", 2): op.ADD, ("-", 2): op.SUBTRACT, ("*", 2): op.MULTIPLY, ("Div", 2): op.DIVIDE, ("Mod", 2): op.MODULO,
    ("Rem", 2): op.MODULO, ("Min", 2): op.MINIMUM, ("Max", 2): op.MAXIMUM, ("Abs", 1): op.ABSOLUTE,
}  # fmt: skip
_ORDERED = (builtin.INTEGER, builtin.RATIONAL, builtin.FLOAT, builtin.STRING)
_TOTAL = ("+", "-", "*", "Abs", "Min", "Max", "Sign")


def is_test(body: Body, given: Container[Var]) -> bool:
    """Whether a body only compares terms over the given variables, so that it needs no search."""
    return all(
        isinstance(literal, (Constraint, Unify, Differ, Negation, Choice))
        and all(variable in given for variable in variables(*own_terms(literal)))
        for literal in walk(body)
    )


def waits_by_itself(body: Body) -> bool:
    """Whether a test's own instructions notice every unbound variable before they decide or raise."""
    if len(body) != 1 or not isinstance(body[0], (Constraint, Unify, Differ)) or body[0].domain not in _ORDERED:
        return False
    terms = own_terms(body[0])
    if len(variables(*terms)) == 1:
        return True
    operations = [term.symbol for term in open_subterms(terms) if isinstance(term, Struct)]
    return all(symbol.name in _TOTAL and symbol.module != "Floats" for symbol in operations)


class ExpressionCoder:
    """Leaves the registers of all variables as they are until an instruction can no longer jump to ``unbound``."""

    def __init__(self, code: Assembler, registers: Registers, unbound: Target) -> None:
        self.code = code
        self.registers = registers
        self.unbound = unbound
        self._kept = set(registers.where)

    def value(self, term: Term, span: Span) -> tuple[int, Term]:
        """An operand for the value of a term, and the variable or value that stands for it."""
        if not isinstance(term, Struct) or not is_evaluated(term):
            return TermCoder(self.code, self.registers, [term], self._kept).operand(term)
        result = Var("_")
        self.evaluate(result, term, span, self._kept)
        return in_register(self.registers.where[result]), result

    def evaluate(self, result: Var, term: Struct, span: Span, after: Container[Var]) -> None:
        """Compute a term into a new register, which may be that of a variable not needed ``after``."""
        code, symbol = self.code, term.symbol
        values = [self.value(arg, span) for arg in term.args]
        for _, holder in values:
            if isinstance(holder, Var) and holder not in after:
                self.registers.release(holder)
        register, operands = self.registers.allocate(result), [operand for operand, _ in values]
        function = len(code.image.functions)
        code.image.functions.append((symbol, span))
        instruction = _INSTRUCTIONS.get((symbol.name, symbol.arity)) if symbol.module != "Sets" else None
        if symbol.module == "Integers" and (symbol.name, symbol.arity) == ("-", 1):
            instruction, operands = op.SUBTRACT, [code.image.cell(0), *operands]
        if instruction in (op.ADD, op.SUBTRACT) and operands[0] & TAG == REGISTER and operands[1] & TAG == INT:
            addend = code.image.cell((operands[1] >> 3) * (1 if instruction == op.ADD else -1))
            if addend & TAG == INT:
                instruction, operands = op.ADD_SMALL, [operands[0], addend]
        if instruction:
            code.emit(instruction, register, operands[0], operands[-1], self.unbound, function)
        else:
            code.emit(op.APPLY, register, self.unbound, function, len(operands), *operands)

    def test(self, body: Body, otherwise: Target) -> None:
        """Go on if a body that ``is_test`` holds, and jump if it does not."""
        for literal in body:
            self._test(literal, otherwise)

    def _test(self, literal: Literal, otherwise: Target) -> None:
        code, holds = self.code, Label()
        match literal:
            case Negation():
                self.test(literal.body, holds)
                code.emit(op.JUMP, otherwise)
            case Choice():
                for branch in literal.branches:
                    following = Label()
                    self.test(branch, following)
                    code.emit(op.JUMP, holds)
                    code.place(following)
                code.emit(op.JUMP, otherwise)
            case Constraint() | Unify() | Differ():
                relation = (
                    literal.relation if isinstance(literal, Constraint) else "=" if isinstance(literal, Unify) else "~="
                )
                left, right = self.value(literal.left, literal.span)[0], self.value(literal.right, literal.span)[0]
                if literal.domain in _ORDERED:
                    code.emit(op.TEST, left, right, OUTCOMES[relation], otherwise, self.unbound)
                elif relation == "~=":
                    code.emit(op.COMPARE, left, right, otherwise, self.unbound)
                else:
                    code.emit(op.COMPARE, left, right, holds, self.unbound, op.JUMP, otherwise)
                self.registers.keep(self._kept)
        code.place(holds)
