"""Alternatives that are data rather than statements: rows of values, and ranges of integers."""

from __future__ import annotations

from typing import Any

from godelpy.machine import opcodes as op
from godelpy.machine.bounds import bound_of, narrow
from godelpy.machine.cells import bind, box, deref, small, unbox
from godelpy.machine.control import load_arguments, pop_choice, save_arguments
from godelpy.machine.layout import CHOICE_SIZE, INT, NONVAR, SMALL, TAG, W_HIGH, W_LOW, WATCHED
from godelpy.machine.state import Machine, refresh, spend
from godelpy.machine.transfer import export_value, import_value
from godelpy.machine.unification import unify
from godelpy.native import native, record

_STEPS_PER_ROW = 20
_WIDE_RANGE = 1000


@native
def deliver(m: Machine, rows: Any, arity: int) -> int:
    """Offer rows as the answers to the call in the registers. Returns the address at which to go on."""
    if type(rows) is list or type(rows) is tuple:
        if not rows:
            return op.FAIL
        if len(rows) == 1:
            return unify_row(m, rows[0], arity)
    else:
        rows = iter(rows)
    m.x[arity] = box(m, rows)
    m.x[arity + 1] = small(0)
    save_arguments(m, arity + 2, op.AT_NEXT_ROW)
    return op.AT_NEXT_ROW


@native
def next_row(m: Machine) -> int:
    arity = load_arguments(m) - 2
    rows = unbox(m, m.x[arity])
    if type(rows) is list or type(rows) is tuple:
        position = m.x[arity + 1] >> 3
        row = rows[position]
        m.choices.data[m.choice + CHOICE_SIZE + arity + 1] = small(position + 1)
        if position + 1 == len(rows):
            pop_choice(m)
    else:
        row = next(rows, None)
        if len(m.code_array) != m.code_size:  # other machines have run, and compiled
            refresh(m)
        if row is None:
            pop_choice(m)
            return op.FAIL
    return unify_row(m, row, arity)


@native
def unify_row(m: Machine, row: Any, arity: int) -> int:
    spend(m, _STEPS_PER_ROW)
    for i in range(arity):
        value = row[i]
        if value is not None:
            cell = import_value(m, value)
            if not unify(m, m.x[i], cell):
                return op.FAIL
    return op.AT_PROCEED


@native
def restrict(m: Machine, low_strict: int, high_strict: int) -> bool:
    """Narrow the middle of the range in the registers by whichever of its ends are known."""
    first, last = deref(m.heap, m.x[0]), deref(m.heap, m.x[2])
    m.narrowings = 3
    low = unbox(m, first) + low_strict if first & NONVAR else None
    high = unbox(m, last) - high_strict if last & NONVAR else None
    return narrow(m, m.x[1], low, high)


@native
def enumerate_range(m: Machine, low_strict: int, high_strict: int) -> int:
    """Run the range in the registers, whose ends are known. Returns the address at which to go on."""
    first, term, last = deref(m.heap, m.x[0]), deref(m.heap, m.x[1]), deref(m.heap, m.x[2])
    if first & TAG == INT and last & TAG == INT:
        if term & TAG == INT:
            return op.AT_PROCEED if (first >> 3) + low_strict <= term >> 3 <= (last >> 3) - high_strict else op.FAIL
        if term & NONVAR == 0 and term & TAG != WATCHED:
            return enumerate_small(m, term, (first >> 3) + low_strict, (last >> 3) - high_strict)
    low, high = unbox(m, first) + low_strict, unbox(m, last) - high_strict
    if term & NONVAR == 0 and m.unsolved_system and high - low > _WIDE_RANGE:
        if not m.host.solve_equations_on(term):
            return op.FAIL
        term = deref(m.heap, term)
    if term & NONVAR:
        return op.AT_PROCEED if low <= unbox(m, term) <= high else op.FAIL
    known_low, known_high = bound_of(m, term, W_LOW), bound_of(m, term, W_HIGH)
    low = low if known_low is None else max(low, known_low)
    high = high if known_high is None else min(high, known_high)
    if -SMALL < low < SMALL and -SMALL < high < SMALL:
        return enumerate_small(m, term, low, high)
    m.x[0] = term
    return deliver(m, zip(range(low, high + 1), strict=True), 1)


@native
def enumerate_small(m: Machine, variable: int, low: int, high: int) -> int:
    if low > high:
        return op.FAIL
    if low < high:
        m.x[0], m.x[1], m.x[2] = variable, small(low + 1), small(high)
        save_arguments(m, 3, op.AT_NEXT_INTEGER)
    bind(m, variable, small(low))
    return op.AT_PROCEED


@native
def next_integer(m: Machine) -> None:
    choices, saved = m.choices.data, m.choice + CHOICE_SIZE
    variable, value = choices[saved], choices[saved + 1]
    if value == choices[saved + 2]:
        pop_choice(m)
    else:
        choices[saved + 1] = small((value >> 3) + 1)
    bind(m, variable, value)


@record
class FactTable:
    """A long run of ground facts, kept as rows in their order. Each pattern of ground arguments gets an index."""

    rows: list[Any]
    arity: int
    indexes: dict[Any, Any]

    def __init__(self, rows: list[Any], arity: int) -> None:
        self.rows = rows
        self.arity = arity
        self.indexes = {}

    def matching(self, m: Machine) -> Any:
        """The rows that agree with the ground arguments in the registers."""
        columns, key = [], []
        for i in range(self.arity):
            value = export_value(m, m.x[i])
            if value is not None:
                columns.append(i)
                key.append(value)
        if not columns:
            return self.rows
        pattern = tuple(columns)
        index = self.indexes.get(pattern)
        if index is None:
            index = {}
            for row in self.rows:
                index.setdefault(tuple([row[column] for column in columns]), []).append(row)
            self.indexes[pattern] = index
        return index.get(tuple(key), ())
