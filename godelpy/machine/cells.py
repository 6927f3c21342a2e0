"""Reading and writing single cells."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from godelpy.machine.layout import ARITY, BOX, INT, NEW_VARIABLE, NONVAR, REGISTER, SMALL, TAG, WATCHED
from godelpy.machine.state import Machine, spend
from godelpy.native import Words, inline, native, pure

_BOX_OVERHEAD = 64
_SET_OVERHEAD = 1024


@pure
def deref(heap: Words, cell: int) -> int:
    while cell & NONVAR == 0:
        target = heap[cell >> 4]
        if target == cell:
            break
        cell = target
    return cell


@pure
def arity_of(header: int) -> int:
    return header >> 3 & ARITY


@pure
def small(number: int) -> int:
    return number << 3 | INT


@pure
def fetch(x: Words, operand: int) -> int:
    return x[operand >> 3] if operand & TAG == REGISTER else operand


@pure
def store(heap: Words, x: Words, address: int, operand: int) -> None:
    """Fill a new heap cell from an operand."""
    if operand & TAG == REGISTER:
        heap[address] = x[operand >> 3]
    elif operand & TAG == NEW_VARIABLE:
        heap[address] = x[operand >> 3] = address << 4
    else:
        heap[address] = operand


@inline
def assign(m: Machine, address: int, cell: int) -> None:
    """Change a heap cell until the next backtrack."""
    if address < m.boundary:
        m.trail.push_pair(address, m.heap[address])
    m.heap[address] = cell


@inline
def bind(m: Machine, variable: int, cell: int) -> None:
    assign(m, variable >> 4, cell)
    if variable & TAG == WATCHED:
        m.woken.push(variable >> 4)
        m.limit = -1


@pure
def undo(m: Machine, mark: int) -> None:
    heap, trail, top = m.heap, m.trail.data, m.trail.top
    while top > mark:
        top -= 2
        heap[trail[top]] = trail[top + 1]
    m.trail.top = top


@native
def box(m: Machine, value: Any) -> int:
    size: int = _BOX_OVERHEAD
    kind = type(value)
    if kind is int:
        size += value.bit_length() // 8
    elif kind is str:
        size += len(value)
    elif kind is Fraction:
        size += (value.numerator.bit_length() + value.denominator.bit_length()) // 8
    elif kind is not float:
        size += _SET_OVERHEAD
    spend(m, size >> 6)
    m.box_allowance -= size
    if m.box_allowance < 0:
        m.limit = -1
    number: int = len(m.boxes)
    if m.free_boxes:
        number = m.free_boxes.pop()
        m.boxes[number] = value
    else:
        m.boxes.append(value)
    return number << 3 | BOX


@inline
def unbox(m: Machine, cell: int) -> Any:
    """The Python value of an INT or a BOX."""
    number = cell >> 3
    if cell & TAG == INT:
        return number
    if number >= 0:
        return m.boxes[number]
    return m.image.boxes[-1 - number]


@inline
def atomic_cell(m: Machine, value: Any) -> int:
    """The cell for a number, a string or a set."""
    if type(value) is int and -SMALL <= value < SMALL:
        return small(value)
    return box(m, value)
