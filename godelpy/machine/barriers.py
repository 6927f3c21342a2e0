"""The searches inside negations, conditions and intensional sets, and what happens when nothing else can run.

A barrier is opened just before the choice point that leads to "no more answers", so backtracking
within the search leaves it standing. Its free variables are ground, so the search can neither
wake a literal outside nor be woken by one: it has floundered if it ends with more literals
waiting than it began with.
"""

from __future__ import annotations

from godelpy.language.sets import SetValue
from godelpy.machine import opcodes as op
from godelpy.machine.cells import box, small, unbox
from godelpy.machine.control import cut_to, push_frame
from godelpy.machine.layout import (
    ANSWERED,
    B_CHOICE,
    B_NOTES,
    B_OUTCOME,
    B_WAITING,
    BARRIER,
    BARRIER_SIZE,
    FLOUNDERED,
    G_FIRST_CONSTRAINT,
    NO_ANSWER,
    NOTHING,
    P_PREVIOUS,
    PARENT,
    STRUCT,
)
from godelpy.machine.rows import deliver
from godelpy.machine.state import Machine
from godelpy.machine.transfer import export_value
from godelpy.native import inline, native, pure


@pure
def open_barrier(m: Machine) -> None:
    heap, address = m.heap, m.top
    heap[address] = BARRIER
    heap[address + PARENT] = m.scope
    heap[address + B_WAITING] = small(m.waiting)
    heap[address + B_CHOICE] = small(m.choice)
    heap[address + B_OUTCOME] = small(NO_ANSWER)
    heap[address + B_NOTES] = NOTHING
    m.top = address + BARRIER_SIZE
    m.scope = address << 4 | STRUCT


@pure
def is_quiet(m: Machine) -> bool:
    """Whether the current barrier's search, or the whole goal, has no literal waiting."""
    return m.waiting == (0 if m.scope == NOTHING else m.heap[(m.scope >> 4) + B_WAITING] >> 3)


@pure
def leave_barrier(m: Machine) -> int:
    """Returns the barrier's address."""
    address = m.scope >> 4
    m.scope = m.heap[address + PARENT]
    return address


@native
def note_floundering(m: Machine) -> None:
    address = m.scope >> 4
    if m.heap[address + B_OUTCOME] != small(FLOUNDERED):
        m.heap[address + B_OUTCOME] = small(FLOUNDERED)
        notes = box(m, m.host.waiting_literals(address))
        m.heap[address + B_NOTES] = notes


@inline
def conclude(m: Machine) -> bool:
    """A branch of the search has ended. If it is an answer, that ends the search."""
    if not is_quiet(m):
        note_floundering(m)
        return False
    cut_to(m, m.heap[leave_barrier(m) + B_CHOICE] >> 3)
    return True


@inline
def accept(m: Machine) -> bool:
    """A branch of an ``IF SOME`` condition has ended, so its ELSE part will not run. Is it an answer?"""
    quiet = is_quiet(m)
    address = leave_barrier(m)
    m.heap[address + B_OUTCOME] = small(ANSWERED)
    older = m.heap[address + B_CHOICE] >> 3
    if m.choices.data[m.choice + P_PREVIOUS] == older:
        cut_to(m, older)
    m.notes = None
    return quiet


@native
def collect_member(m: Machine, member: int) -> None:
    address = m.scope >> 4
    value = export_value(m, member)
    if value is None or not is_quiet(m):
        note_floundering(m)
        return
    if m.heap[address + B_NOTES] == NOTHING:
        members = box(m, set())
        m.heap[address + B_NOTES] = members
    if m.heap[address + B_OUTCOME] != small(FLOUNDERED):
        unbox(m, m.heap[address + B_NOTES]).add(value)


@inline
def outcome_of_search(m: Machine) -> int:
    """Leave a barrier whose search is exhausted. ``m.notes`` gets its notes."""
    address = leave_barrier(m)
    notes = m.heap[address + B_NOTES]
    m.notes = None if notes == NOTHING else unbox(m, notes)
    return m.heap[address + B_OUTCOME] >> 3


@native
def collected_set(m: Machine) -> int:
    members, m.notes = m.notes, None
    return box(m, SetValue(members or ()))


@native
def settle(m: Machine) -> int:
    """Nothing else can run: try a last resort, and come back here. Returns the address at which to go on."""
    first = m.heap[G_FIRST_CONSTRAINT]
    if is_quiet(m) or first == NOTHING:
        return op.AT_PROCEED
    resort = m.host.last_resort(max(first, m.scope) >> 4)
    if resort is None:
        return op.AT_PROCEED
    cells, rows, scope = resort
    start = push_frame(m, 1, op.TO_SETTLE)
    m.frames.data[start] = m.scope
    m.scope = scope
    for i in range(len(cells)):
        m.x[i] = cells[i]
    return deliver(m, rows, len(cells))
