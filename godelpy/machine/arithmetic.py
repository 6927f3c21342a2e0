"""The slow paths of evaluation and comparison, for values that are not small integers."""

from __future__ import annotations

from typing import Any

from godelpy.language.arithmetic import apply
from godelpy.language.errors import EvaluationError
from godelpy.language.sets import SetValue
from godelpy.machine import opcodes as op
from godelpy.machine.cells import atomic_cell, box, fetch, small, unbox
from godelpy.machine.layout import ABOVE, BELOW, BOX, CONSTANT, INT, NOTHING, SAME, SMALL, TAG, UNORDERED
from godelpy.machine.state import Machine
from godelpy.machine.transfer import export_value
from godelpy.native import inline, native, pure

_HALF_WORD = 1 << 30
_MODEST_BITS = 1 << 16


@pure
def small_result(opcode: int, a: int, b: int) -> int:
    """The cell for an operation on two small integers; NOTHING if it is an error or may be large."""
    if opcode == op.MULTIPLY:
        narrow_operands = -_HALF_WORD < a < _HALF_WORD and -_HALF_WORD < b < _HALF_WORD
        return small(a * b) if narrow_operands or abs(float(a) * float(b)) < SMALL // 2 else NOTHING
    if opcode == op.MINIMUM:
        return small(min(a, b))
    if opcode == op.MAXIMUM:
        return small(max(a, b))
    if a == -SMALL:
        return NOTHING
    if opcode == op.ABSOLUTE:
        return small(-a if a < 0 else a)
    if b == 0:
        return NOTHING
    return small(a // b if opcode == op.DIVIDE else a % b)


@native
def compute(m: Machine, opcode: int, function: int, a: int, b: int) -> int:
    """One of the operations that have an instruction, on numbers of any type and size."""
    left, right = unbox(m, a), unbox(m, b)
    if opcode == op.ADD or opcode == op.SUBTRACT or opcode == op.MULTIPLY:
        if type(left) is float:
            p: float = left
            q: float = right
            result = (p + q if opcode == op.ADD else p - q if opcode == op.SUBTRACT else p * q) + 0.0
            if result - result == 0.0:  # neither infinite nor NaN
                return box(m, result)
        elif type(left) is int and type(right) is int:
            if opcode != op.MULTIPLY:
                return atomic_cell(m, left + right if opcode == op.ADD else left - right)
            if left.bit_length() + right.bit_length() < _MODEST_BITS:
                return atomic_cell(m, left * right)
    elif (opcode == op.DIVIDE or opcode == op.MODULO) and b & TAG == INT and right:
        return atomic_cell(m, left // right if opcode == op.DIVIDE else left % right)
    return apply_function(m, function, (left,) if opcode == op.ABSOLUTE else (left, right))


@native
def apply_function(m: Machine, function: int, args: Any) -> int:
    symbol, span = m.image.functions[function]
    try:
        return atomic_cell(m, apply(symbol, args, m.limits))
    except EvaluationError as error:
        error.locate(span)
        raise


@native
def apply_to_operands(m: Machine, function: int, operands: int) -> int:
    """Any evaluated function. NOTHING if one of the operands, which follow their count, is not ground."""
    args = []
    for i in range(m.code[operands]):
        value = export_value(m, fetch(m.x, m.code[operands + 1 + i]))
        if value is None:
            return NOTHING
        args.append(value)
    return apply_function(m, function, args)


@inline
def order(m: Machine, a: int, b: int) -> int:
    """BELOW, SAME or ABOVE for two dereferenced numbers, strings or constants; otherwise UNORDERED."""
    tag = a & TAG
    if tag == b & TAG and (tag == INT or tag == CONSTANT):
        return BELOW if a < b else SAME if a == b else ABOVE
    if (tag != INT and tag != BOX) or (b & TAG != INT and b & TAG != BOX):
        return UNORDERED
    return order_values(unbox(m, a), unbox(m, b))


@native
def order_values(left: Any, right: Any) -> int:
    if type(left) is SetValue:
        return UNORDERED
    return BELOW if left < right else SAME if left == right else ABOVE
