"""Terms between the heap and Python."""

from __future__ import annotations

from typing import Any

from godelpy.language import builtin
from godelpy.language.terms import Struct, Var
from godelpy.machine.cells import arity_of, atomic_cell, deref, unbox
from godelpy.machine.layout import CONSTANT, GROUND, LIST, NIL, NONVAR, NOTHING, STRUCT, TAG
from godelpy.machine.scanning import first_variable
from godelpy.machine.state import Machine, reserve, spend
from godelpy.native import inline, native

_STEPS_PER_OBJECT = 20


@inline
def import_value(m: Machine, value: Any) -> int:
    """A value as a cell. This may move the heap."""
    if type(value) is not Struct:
        return import_integers(m, value) if type(value) is list else atomic_cell(m, value)
    if not value.args:
        return functor_cell(m, value.symbol)
    return import_structure(m, value)


@native
def import_integers(m: Machine, numbers: list[Any]) -> int:
    count: int = len(numbers)
    reserve(m, 2 * count)
    spend(m, count)
    cell: int = NIL
    for i in range(count - 1, -1, -1):
        address = m.top
        m.heap[address], m.heap[address + 1] = atomic_cell(m, numbers[i]), cell
        m.top, cell = address + 2, address << 4 | GROUND | LIST
    return cell


@inline
def functor_cell(m: Machine, symbol: Any) -> int:
    cell = m.image.symbol_cells.get(symbol)
    if cell is None:
        cell = m.image.symbol_cell(symbol)
    return cell


@native
def import_structure(m: Machine, value: Any) -> int:
    result: int = NOTHING
    holder: int
    cell: int
    made: dict[int, int] = {}  # by identity, so that shared subterms stay shared
    todo = [(value, -1)]
    while todo:
        term, holder = todo.pop()
        known = made.get(id(term))
        if known is None:
            args = term.args
            count: int = len(args)
            reserve(m, count + 1)
            spend(m, _STEPS_PER_OBJECT)
            address = m.top
            cell = address << 4 | GROUND | LIST
            if term.symbol is not builtin.CONS:
                cell = address << 4 | GROUND | STRUCT
                m.heap[address] = functor_cell(m, term.symbol)
                address += 1
            m.top = address + count
            made[id(term)] = cell
            for i in range(count):
                arg = args[i]
                if type(arg) is Struct and arg.args:
                    todo.append((arg, address + i))
                else:
                    m.heap[address + i] = import_value(m, arg)
        else:
            cell = known
        if holder < 0:
            result = cell
        else:
            m.heap[holder] = cell
    return result


@inline
def export_value(m: Machine, cell: int) -> Any:
    """The value of a ground term, and None for any other."""
    cell = deref(m.heap, cell)
    if cell & TAG == CONSTANT:
        return m.image.symbols[cell >> 3]
    if cell & 4:
        return unbox(m, cell)
    if first_variable(m, cell) != NOTHING:
        return None
    return export_term(m, cell, {})


@native
def export_term(m: Machine, cell: int, variables: dict[int, Var]) -> Any:
    """``variables`` has the Var for each variable's cell, and gains the missing ones."""
    heap = m.heap
    symbols = m.image.symbols
    made: dict[int, Any] = {}
    done: list[Any] = []
    base = m.work.top
    m.work.push_pair(cell, 0)
    while m.work.top > base:
        entered = m.work.pop()
        cell = deref(heap, m.work.pop())
        tag, address = cell & TAG, cell >> 4
        if tag & NONVAR == 0:
            if cell not in variables:
                variables[cell] = Var("_")
            done.append(variables[cell])
        elif tag == CONSTANT:
            done.append(symbols[cell >> 3])
        elif tag != LIST and tag != STRUCT:
            done.append(unbox(m, cell))
        else:
            count = 2 if tag == LIST else arity_of(heap[address])
            if entered:
                spend(m, _STEPS_PER_OBJECT)
                start: int = len(done) - count
                term = Struct(builtin.CONS if tag == LIST else symbols[heap[address] >> 27], tuple(done[start:]))  # type: ignore[arg-type]
                del done[start:]
                done.append(term)
                made[address] = term
            elif address in made:
                done.append(made[address])
            else:
                m.work.push_pair(cell, 1)
                for i in range(count - 1, -1, -1):
                    m.work.push_pair(heap[address + i + (tag == STRUCT)], 0)
    return done[0]
